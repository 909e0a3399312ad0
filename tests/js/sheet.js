// A worksheet with no table, on the stub page. Import it first.
import { PAGE } from "./page.js";

const under = (parent, more) => ({ parent, ordered: true, references: { [parent]: parent }, links: {}, ...more });
Object.assign(PAGE.kinds, {
  node: { parent: null, ordered: true, references: {}, links: {} },
  deviation: under("node"),
  cause: under("deviation"),
  row: under("cause", { links: { safeguards: "safeguard" } }),
});
PAGE.form = { columns: [], stages: {}, numbering: { node: "n", row: "r", recommendation: "R", frozen: false } };
PAGE.data.records = { study: [{ id: 1, key: "study", form: {}, extra_columns: [] }] };
Object.assign(globalThis, { pgettext: (_context, text) => text });
Object.assign(location, { search: "" });
Object.assign(document, { documentElement: { lang: "en", dataset: {} } });
Object.assign(HTMLElement.prototype, { remove() {} });
globalThis.Node = HTMLElement;
globalThis.navigator ??= { platform: "" };

const { store } = await import("../../static/js/core/store.js");
const { Grid } = await import("../../static/js/grid/grid.js");
const { Cursor } = await import("../../static/js/grid/cursor.js");
const { readBlock } = await import("../../static/js/grid/blocks.js");
const { pasteBlock } = await import("../../static/js/grid/pasting.js");
const { citingCells } = await import("../../static/js/worksheet/citing.js");
const { linesOf } = await import("../../static/js/worksheet/lines.js");
const { pastingBelow } = await import("../../static/js/worksheet/pasting.js");

let count = 0;

function make(kind, values) {
  const key = `${kind}${++count}`;
  store.edit([{ op: "create", kind, key, values }]);
  return key;
}

const text = (id, level, field) => ({
  id,
  label: id,
  owner: level === "row" ? undefined : (line) => line.keyOf[level],
  cell: (line) => ({ text: line[level]?.[field] ?? "", write: (typed) => line.setAt(level, { [field]: typed }) }),
});

/** `deviations` gives each one's causes, and theirs their consequences. `null` closes a deviation. */
export function sheet(deviations) {
  const node = make("node", {});
  for (const [name, causes] of Object.entries(deviations)) {
    const deviation = make("deviation", { node, text: name, no_credible_cause: !causes });
    for (const [words, consequences] of Object.entries(causes ?? {})) {
      const cause = make("cause", { deviation, text: words });
      for (const consequence of consequences) make("row", { cause, consequence });
    }
  }
  const leftovers = [];
  const grid = Object.assign(Object.create(Grid.prototype), {
    columns: [
      text("deviation", "deviation", "text"),
      text("cause", "cause", "text"),
      text("consequence", "row", "consequence"),
      { id: "safeguards", label: "safeguards", cell: citingCells("safeguard") },
      { id: "risk", label: "risk", shows: ["Tolerable"], cell: () => ({}) },
      text("notes", "row", "notes"),
      text("remark", "deviation", "notes"),
    ],
    sheet: { pasteBelow: pastingBelow(() => grid) },
    leftovers: { add: (more) => leftovers.push(...more.map((each) => each.text)) },
    moved() {},
    refresh() {
      grid.lines = linesOf(store.records.get("node", node));
    },
  });
  grid.cursor = new Cursor(grid);
  grid.refresh();
  return {
    grid,
    leftovers,
    paste(line, column, block) {
      grid.cursor.put(line, grid.columnIndex(column));
      pasteBlock(
        grid,
        readBlock(block).map((row) => row.map((each) => ({ text: each }))),
      );
      grid.refresh();
    },
    /** Each line but the spare one, with "|" between its cells. */
    texts() {
      grid.refresh();
      const read = (cell) => cell.entries?.map((entry) => entry.text).join("+") ?? cell.text ?? "";
      const lines = grid.lines.slice(0, -1).map((line) => grid.columns.map((column) => read(column.cell(line))));
      return lines.map((cells) => cells.join("|").replace(/\|+$/, ""));
    },
    lastEdit: () => store.outbox.edits.at(-1),
  };
}
