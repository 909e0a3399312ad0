import assert from "node:assert/strict";
import { test } from "node:test";
import { nextRequest, PAGE } from "./page.js";

const { Records } = await import("../../static/js/core/records.js");
const { store, updating } = await import("../../static/js/core/store.js");

const row = (key = "row1") => store.records.get("row", key);
const typing = (notes) => ({ ...updating(row(), { notes }), note: { cell: "notes", typed: notes, label: "Notes" } });
const change = (after, ahead = 1) => ({
  sequence: store.sequence + ahead,
  kind: "row",
  id: 1,
  key: "row1",
  action: "update",
  after,
});

store.start();

test("an edit shows at once, over what others do meanwhile, and gives way to the server's value", async () => {
  store.edit([typing(" mine ")]);
  const request = await nextRequest();
  store.receive([change({ consequence: "Theirs" })]);
  store.start();
  assert.deepEqual([row().notes, row().consequence, store.isUnsettled(row(), ["notes"])], [" mine ", "Theirs", true]);
  await request.answer({ status: "ok" }, [change({ notes: "mine" })]);
  assert.deepEqual([row().notes, store.isUnsettled(row(), ["notes"])], ["mine", false]);
});

test("refused text is kept as a problem, and discarding it tells the server", async () => {
  const before = row().notes;
  store.edit([typing("bad")]);
  await (await nextRequest()).answer({ status: "invalid", message: "No." });
  assert.deepEqual([row().notes, store.problems.get("notes").typed], [before, "bad"]);
  assert.ok(store.isUnsettled(row(), ["notes"]));
  store.dismiss("notes");
  const request = await nextRequest();
  assert.equal(request.edits[0].steps[0].op, "discard_refused");
  await request.answer();
  assert.deepEqual(Object.keys(localStorage), []);
});

test("a change is followed once, and a gap asks for the data again", () => {
  const next = change({ notes: "once" });
  assert.deepEqual([store.receive([next]), store.receive([next]), store.sequence], [true, true, next.sequence]);
  assert.deepEqual([store.receive([change({ notes: "later" }, 2)]), store.sequence], [false, next.sequence]);
});

test("a batch is one edit", async () => {
  store.batch(() => {
    for (const key of ["row1", "row2"]) store.edit([updating(row(key), { notes: "both" })]);
  });
  const request = await nextRequest();
  assert.deepEqual(
    request.edits.map((edit) => edit.steps.length),
    [2],
  );
  await request.answer();
});

test("random steps leave the look-ups as a plain list would have them", () => {
  let seed = 7;
  const below = (count) => {
    seed = (seed * 48271) % 2147483647;
    return seed % count;
  };
  const records = new Records(PAGE.data.records);
  const cause = records.get("cause", "cause");
  const order = ["row1", "row2"];
  for (let number = 0; number < 400; number++) {
    const op = ["create", "create", "update", "delete"][order.length > 1 ? below(4) : 0];
    const key = op === "create" ? `new${number}` : order.splice(below(order.length), 1)[0];
    const place = below(order.length + 1);
    records.tryOut({ op, kind: "row", key, after: order[place - 1] ?? null, values: { cause: "cause" } });
    if (op !== "delete") order.splice(place, 0, key);
    const shown = records.children("row", cause).map((each) => [each.key, each.position]);
    assert.deepEqual(
      shown,
      order.map((each, index) => [each, index + 1]),
    );
    assert.equal(records.get("row", key)?.key, op === "delete" ? undefined : key);
  }
});
