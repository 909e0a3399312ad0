import assert from "node:assert/strict";
import { test } from "node:test";
import { align } from "../../static/js/grid/aligning.js";
import { sheet } from "./sheet.js";

const { fillDown } = await import("../../static/js/grid/filling.js");
const { dropping } = await import("../../static/js/assist/dragging.js");
const { store } = await import("../../static/js/core/store.js");

const AHEAD = [{ id: "s" }, { id: "risk", shows: ["Tolerable"] }, { id: "fuzzy", shows: [] }, { id: "action" }];
const landing = (...rows) =>
  align(AHEAD, rows)
    .columns.map(({ id }) => id)
    .join(" ");

test("a name of a class stays on the risk, however it is worded", () => {
  for (const name of ["TBD", "Very high", "Not yet assessed", "As low as reasonably practicable", "Risco muito alto"]) {
    assert.equal(landing(["3", name]), "s risk", name);
  }
});

test("a sentence passes over calculated columns, unless the block shows that it has them", () => {
  assert.equal(landing(["3", "Test the deluge"], ["2", "TBD later"]), "s action");
  assert.equal(landing(["3", "Very high", "Fit alarm"]), "s risk action");
  assert.equal(landing(["3", "Ask the owner"], ["2", "Tolerable"]), "s risk");
  assert.equal(landing(["3", "Ask the owner", "Fit an alarm"]), "s risk action");
  assert.equal(landing(["3", "Tolerable", "1,83", "Fit an alarm"]), "s risk fuzzy action");
});

test("blank and repeated causes continue, and a blank line makes no row", () => {
  const { paste, texts } = sheet({ "No flow": {}, "More flow": {} });
  paste(0, "cause", "Shut\tA\n\tB\n\t\nShut\tC\nPlugged\tD\n");
  assert.deepEqual(texts(), ["No flow|Shut|A", "No flow|Shut|B", "No flow|Shut|C", "No flow|Plugged|D", "More flow"]);
});

test("a closed deviation is neither renamed by a paste nor opened by filling down", () => {
  const { grid, paste, texts } = sheet({ "No flow": { Shut: ["A"] }, "More flow": null, Leak: {} });
  grid.cursor.put(0, 1);
  grid.cursor.put(3, 1, { extend: true });
  fillDown(grid);
  paste(0, "deviation", "No flow\nReverse flow\n");
  assert.deepEqual(texts(), ["No flow|Shut|A", "Reverse flow", "More flow", "Leak|Shut"]);
});

test("a second text for a merged cell, and what is past the edge, are left over", () => {
  const { paste, texts, leftovers } = sheet({ "No flow": { Shut: ["A", "B"] } });
  paste(0, "notes", "n1\tfirst\tedge\nn2\tsecond\n");
  assert.deepEqual(texts(), ["No flow|Shut|A|||n1|first", "No flow|Shut|B|||n2|first"]);
  assert.deepEqual(leftovers, ["edge", "second"]);
});

test("an entry that moves down the block is cited again before it is dropped", () => {
  const { paste, texts, lastEdit } = sheet({ "No flow": { Shut: ["A", "B"] } });
  paste(0, "safeguards", "Bund");
  paste(0, "safeguards", "Foam\nBund\n");
  assert.deepEqual(texts(), ["No flow|Shut|A|Foam", "No flow|Shut|B|Bund"]);
  assert.deepEqual(
    lastEdit().steps.map(({ op }) => op),
    ["cite", "cite", "uncite"],
  );
});

test("every text of any block is in the sheet or is left over", () => {
  let seed = 7;
  const random = (below) => {
    seed = (seed * 48271) % 2147483647;
    return seed % below;
  };
  for (let round = 0; round < 60; round++) {
    const { grid, paste, texts, leftovers } = sheet({ One: { Shut: ["A", "B"], Open: [] }, Two: null, Three: {} });
    const width = 1 + random(8);
    const rows = Array.from({ length: 1 + random(7) }, (_row, r) =>
      Array.from({ length: width }, (_cell, c) =>
        random(4) ? `<t${round}x${r}x${c}${" and so on".repeat(random(2))}>` : "",
      ),
    );
    paste(random(grid.lines.length), grid.columns[random(7)].id, rows.map((row) => `${row.join("\t")}\n`).join(""));
    const kept = [...texts(), ...leftovers].join();
    for (const text of rows.flat()) assert.ok(kept.includes(text), `${text} of ${JSON.stringify(rows)}`);
  }
});

test("a row dropped on a deviation with no cause gets one there", () => {
  const { grid, texts } = sheet({ One: { Shut: ["A", "B", "C"] }, Two: {} });
  store.edit(dropping(grid.lines[2].row, grid.lines[0], false));
  store.edit(dropping(grid.lines[0].row, grid.lines[3], true));
  assert.deepEqual(texts(), ["One|Shut|C", "One|Shut|B", "Two||A"]);
});
