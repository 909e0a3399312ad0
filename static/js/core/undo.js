// The server keeps each person's undo stack. Only edits that never left the browser are undone here.
import { ask, toast } from "./dialogs.js";
import { isReversal, store } from "./store.js";
import { format } from "./text.js";

/** @typedef {import("./outbox.js").Edit} Edit */
/** An edit made on this page. `show` takes the cursor back to where it was made. @typedef {{edit: Edit, show?: () => unknown, isWithdrawn?: boolean}} Done */

/** @type {Record<"undo" | "redo", Done[]>} */
const stacks = { undo: [], redo: [] };
/** Records that this page's undo has taken away, or brought back. @type {Set<string>} */
const reversedKeys = new Set();
/** @type {() => Done["show"]} */
let markPlace = () => undefined;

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
  const records = await askServer({ op, on_conflict: "refuse", edit: done?.edit.id, quiet: true });
  for (const [, key] of records ?? []) reversedKeys.add(key);
  if (!records?.length) stacks[opposite] = stacks[opposite].filter((each) => each !== done);
  // Undo also takes back what was typed and refused.
  for (const step of done?.edit.steps ?? []) {
    if (step.note && store.problems.get(step.note.cell)?.step === step) store.dismiss(step.note.cell);
  }
  if (records) document.dispatchEvent(new CustomEvent("guideword:reversed", { detail: { records, isShown: !!done } }));
}

/**
 * @param {import("./records.js").Step} step
 * @returns {Promise<[string, string][] | undefined>} the kinds and keys of the records that changed
 */
async function askServer(step) {
  const [result] = await store.edit([step]);
  if (result.status === "ok") {
    if (step.on_conflict !== "skip") say(step.op, result.said);
    return result.records;
  }
  const { expected, said, records, can_overwrite, overwriting } = result.details ?? {};
  const title = step.op === "undo" ? gettext("Undo") : gettext("Redo");
  if (result.status === "elsewhere") {
    const [kind, key] = records[0] ?? [];
    const isInSight = kind !== "study" && store.records.get(kind, key);
    const question = format(gettext("That edit was not made on this page: %(edit)s."), { edit: said });
    /** @type {[string, boolean][]} */
    const answers = [
      [gettext("Leave it as it is"), false],
      [title, true],
    ];
    return isInSight || (await ask(title, question, answers)) ? askServer({ ...step, expected }) : undefined;
  }
  if (result.status !== "conflict") return void toast(result.message ?? "", result.status !== "nothing");
  /** @type {[string, string][]} */
  const answers = [[gettext("Leave it as it is"), "skip"]];
  if (can_overwrite) answers.push([overwriting ?? gettext("Overwrite their work"), "overwrite"]);
  const answer = await ask(title, result.message, answers);
  return answer ? askServer({ ...step, expected, on_conflict: answer }) : undefined;
}

/**
 * @param {string} op
 * @param {string} [edit] in words
 */
function say(op, edit) {
  if (!edit) toast(op === "undo" ? gettext("Undone.") : gettext("Redone."));
  else toast(format(op === "undo" ? gettext("Undone: %(edit)s.") : gettext("Redone: %(edit)s."), { edit }));
}

/** @param {Edit} edit which the server has not seen, so cannot put into words */
function typedIn(edit) {
  const note = edit.steps.find((step) => step.note)?.note;
  return note && `${note.label}, “${note.typed.slice(0, 60)}”`;
}

/** @param {Done} [done] absent for an edit from before a reload */
function withdraw(done) {
  const last = store.outbox.edits.at(-1);
  if (!last || last.tried || isReversal(last) || last.steps[0]?.op === "discard_refused") return false;
  // One that waits from another tab or page is not in sight here.
  if (!store.outbox.isFromHere(last)) return false;
  done?.show?.();
  store.withdraw();
  stacks.undo.pop();
  stacks.redo.push({ ...done, edit: last, isWithdrawn: true });
  say("undo", typedIn(last));
  return true;
}

/** @param {Done} [done] */
function sendAgain(done) {
  if (!done?.isWithdrawn) return false;
  const rest = stacks.redo.slice(0, -1);
  store.edit(done.edit.steps, done.edit.seen);
  stacks.undo[stacks.undo.length - 1].show = done.show;
  stacks.redo = rest;
  say("redo", typedIn(done.edit));
  done.show?.();
  return true;
}
