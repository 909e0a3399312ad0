// The server keeps each person's undo stack. Only edits that never left the browser are undone here.
import { ask, toast } from "./dialogs.js";
import { store } from "./store.js";

/** @type {import("./outbox.js").Edit[]} */
let withdrawn = [];
let lastEdit = "";

/**
 * @param {"undo" | "redo"} op
 * @param {string} [onConflict]
 */
export async function reverse(op, onConflict = "refuse") {
  if (reverseLocally(op)) return;
  if (store.outbox.link !== "ready" || document.body.dataset.live === "lost") {
    toast(gettext("That edit is on the server, which is out of reach."), true);
    return;
  }
  const [result] = await store.edit([{ op, on_conflict: onConflict, quiet: true }]);
  if (result.status === "ok") {
    if (onConflict !== "skip") toast(op === "undo" ? gettext("Undone.") : gettext("Redone."));
    document.dispatchEvent(new CustomEvent("guideword:reversed", { detail: result.records }));
  } else if (result.status === "conflict") {
    /** @type {[string, string][]} */
    const answers = [[gettext("Leave it as it is"), "skip"]];
    if (result.details.can_overwrite) answers.push([gettext("Overwrite their work"), "overwrite"]);
    const answer = await ask(op === "undo" ? gettext("Undo") : gettext("Redo"), result.message, answers);
    if (answer) await reverse(op, answer);
  } else toast(result.message ?? "", result.status !== "nothing");
}

/** @param {"undo" | "redo"} op */
function reverseLocally(op) {
  if (lastEdit !== store.outbox.edits.at(-1)?.id) withdrawn = [];
  const isReversal = store.outbox.edits.at(-1)?.steps.some((step) => step.op === "undo" || step.op === "redo");
  const edit = op === "redo" ? withdrawn.pop() : !isReversal && store.withdraw();
  if (!edit) return false;
  if (op === "undo") withdrawn.push(edit);
  else store.edit(edit.steps, edit.seen);
  lastEdit = store.outbox.edits.at(-1)?.id ?? "";
  return true;
}
