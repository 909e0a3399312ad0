// The server keeps each person's undo stack. Only edits that never left the browser are undone here.
import { ask, toast } from "./dialogs.js";
import { store } from "./store.js";

/** @typedef {import("./outbox.js").Edit} Edit */
/** An edit made on this page. `show` takes the cursor back to where it was made. @typedef {{edit: Edit, show?: () => unknown, isWithdrawn?: boolean}} Done */

/** @type {Record<"undo" | "redo", Done[]>} */
const stacks = { undo: [], redo: [] };
/** Records that this page's undo has taken away, or brought back. @type {Set<string>} */
const reversedKeys = new Set();
/** @type {() => Done["show"]} */
let markPlace = () => undefined;

/** @param {Edit} edit */
const isReversal = (edit) => edit.steps.some((step) => step.op === "undo" || step.op === "redo");

store.addEventListener("posted", (event) => {
  const edit = /** @type {CustomEvent} */ (event).detail;
  if (isReversal(edit)) return;
  stacks.undo.push({ edit, show: markPlace() });
  stacks.redo = [];
});

/** @param {typeof markPlace} mark gives a function that returns to the cursor's present place */
export function markPlacesWith(mark) {
  markPlace = mark;
}

/** While one is on its way, the page shows what is about to go. */
export function isReversing() {
  return store.outbox.edits.some(isReversal);
}

/**
 * Whether the user's own undo may take this record from under their typing.
 * @param {string} key
 */
export function mayBeUndone(key) {
  return reversedKeys.has(key) || isReversing();
}

/** @param {"undo" | "redo"} op */
export async function reverse(op) {
  const done = stacks[op].at(-1);
  if (op === "undo" ? withdraw(done) : sendAgain(done)) return;
  if (store.outbox.link !== "ready" || document.body.dataset.live === "lost") {
    toast(gettext("That edit is on the server, which is out of reach."), true);
    return;
  }
  const opposite = op === "undo" ? "redo" : "undo";
  stacks[opposite].push(...stacks[op].splice(-1));
  done?.show?.();
  const records = await askServer(op, "refuse", done?.edit.id);
  for (const [, key] of records ?? []) reversedKeys.add(key);
  if (!records?.length) stacks[opposite] = stacks[opposite].filter((each) => each !== done);
  // Undo also takes back what was typed and refused.
  for (const step of done?.edit.steps ?? []) {
    if (step.note && store.problems.get(step.note.cell)?.step === step) store.dismiss(step.note.cell);
  }
  if (records) document.dispatchEvent(new CustomEvent("guideword:reversed", { detail: { records, isShown: !!done } }));
}

/**
 * @param {"undo" | "redo"} op
 * @param {string} onConflict
 * @param {string} [edit] the one that this page expects it to be
 * @returns {Promise<[string, string][] | undefined>} the kinds and keys of the records that changed
 */
async function askServer(op, onConflict, edit) {
  const [result] = await store.edit([{ op, on_conflict: onConflict, edit, quiet: true }]);
  if (result.status === "ok") {
    if (onConflict !== "skip") toast(op === "undo" ? gettext("Undone.") : gettext("Redone."));
    return result.records;
  }
  if (result.status !== "conflict") return void toast(result.message ?? "", result.status !== "nothing");
  /** @type {[string, string][]} */
  const answers = [[gettext("Leave it as it is"), "skip"]];
  if (result.details.can_overwrite) answers.push([gettext("Overwrite their work"), "overwrite"]);
  const answer = await ask(op === "undo" ? gettext("Undo") : gettext("Redo"), result.message, answers);
  return answer ? askServer(op, answer) : undefined;
}

/** @param {Done} [done] absent for an edit from before a reload */
function withdraw(done) {
  const last = store.outbox.edits.at(-1);
  if (!last || last.tried || isReversal(last)) return false;
  done?.show?.();
  store.withdraw();
  stacks.undo.pop();
  stacks.redo.push({ ...done, edit: last, isWithdrawn: true });
  return true;
}

/** @param {Done} [done] */
function sendAgain(done) {
  if (!done?.isWithdrawn) return false;
  const rest = stacks.redo.slice(0, -1);
  store.edit(done.edit.steps, done.edit.seen);
  stacks.undo[stacks.undo.length - 1].show = done.show;
  stacks.redo = rest;
  done.show?.();
  return true;
}
