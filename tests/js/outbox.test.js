import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { nextRequest, settled } from "./page.js";

const { Outbox } = await import("../../static/js/core/outbox.js");
const { forThisTab } = await import("../../static/js/core/storage.js");

const typing = (notes) => [{ op: "update", kind: "row", key: "row1", values: { notes }, note: { cell: "a" } }];
const ids = (request) => request.edits.map((edit) => edit.id);
let answered;

function newOutbox() {
  const store = { sequence: () => 10, absorb: async () => {}, changed() {} };
  return new Outbox({ ...store, answered: (_edit, results) => answered.push(results[0].status) });
}

beforeEach(() => {
  answered = [];
  for (const key of Object.keys(localStorage)) localStorage.removeItem(key);
});

test("an edit is kept until it is answered, and its note stays in the browser", async () => {
  newOutbox().add(typing("a"), 10);
  const request = await nextRequest();
  assert.equal(request.edits[0].steps[0].note, undefined);
  assert.equal(newOutbox().edits.length, 1);
  await request.answer();
  assert.deepEqual([newOutbox().edits, answered], [[], ["ok"]]);
});

for (const [status, body, link] of [
  [0, "", "unreachable"],
  [503, "", "unreachable"],
  [200, "<html>A hotel's sign-in page", "unreachable"],
  [401, "", "signed-out"],
]) {
  test(`after an answer of ${status} the same edits go again, in order`, async (t) => {
    t.mock.timers.enable({ apis: ["setTimeout"] });
    const outbox = newOutbox();
    const sent = [outbox.add(typing("a"), 10).id, outbox.add(typing("b"), 10).id];
    await (await nextRequest()).end(status, body);
    assert.deepEqual([outbox.link, answered], [link, []]);
    t.mock.timers.tick(2000);
    for (const id of sent) {
      const again = await nextRequest();
      assert.deepEqual(ids(again), [id]);
      await again.answer();
    }
    assert.deepEqual([outbox.link, outbox.edits], ["ready", []]);
  });
}

test("an edit that the server can never take does not hold up the next", async () => {
  const outbox = newOutbox();
  outbox.add(typing("too long"), 10);
  const first = await nextRequest();
  outbox.add(typing("b"), 10);
  await first.end(413);
  await (await nextRequest()).answer();
  assert.deepEqual(answered, ["failed", "ok"]);
});

test("only an edit that has never left can be withdrawn", async () => {
  const outbox = newOutbox();
  outbox.add(typing("sent"), 10);
  const request = await nextRequest();
  const waiting = outbox.add(typing("waiting"), 10);
  assert.deepEqual([outbox.withdraw(), outbox.withdraw()], [waiting, undefined]);
  await request.answer();
});

test("with the server away, an edit stays where it can be withdrawn, and goes once the server answers", async (t) => {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  document.body.dataset.live = "lost";
  t.after(() => delete document.body.dataset.live);
  const outbox = newOutbox();
  const slip = outbox.add(typing("slip"), 10);
  await (await nextRequest()).end(0);
  assert.deepEqual([outbox.link, outbox.withdraw()], ["unreachable", slip]);
  const meant = outbox.add(typing("meant"), 10);
  t.mock.timers.tick(2000);
  await (await nextRequest()).end(400);
  const request = await nextRequest();
  assert.deepEqual(ids(request), [meant.id]);
  await request.answer();
});

test("the study's own key replaces a made-up one, in waiting edits and in later ones", async () => {
  const outbox = newOutbox();
  outbox.add([{ op: "cite", target: "madeUp" }], 10);
  const request = await nextRequest();
  outbox.add([{ op: "update", values: { layers: ["madeUp", "other"] } }], 10);
  await request.answer({ status: "ok", aliases: { madeUp: "own" } });
  const next = await nextRequest();
  assert.deepEqual(next.edits[0].steps[0].values.layers, ["own", "other"]);
  await next.answer();
  const later = [{ op: "uncite", target: "madeUp" }];
  outbox.useKnownKeys(later);
  assert.deepEqual(later, [{ op: "uncite", target: "own" }]);
});

test("a tab keeps its name through a reload, and a duplicate of it gets another", async () => {
  assert.equal(forThisTab("name", "first"), "first");
  assert.equal(sessionStorage.getItem("name"), null);
  dispatchEvent(new Event("pagehide"));
  await settled();
  assert.equal(forThisTab("name", "second"), "first");
});
