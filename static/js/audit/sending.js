import { toast } from "../core/dialogs.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";

/**
 * Sends a dialog's form. Keeps the dialog, and what was typed in it, if anything is refused.
 * @param {HTMLElement} form
 * @param {import("../core/records.js").Step[]} steps
 * @param {(first: any) => string} done what to say, given the first step's result
 */
export async function send(form, steps, done) {
  const submit = one("[type=submit]", form);
  submit.toggleAttribute("disabled", true);
  const results = await store.edit(steps.map((step) => ({ ...step, quiet: true })));
  submit.toggleAttribute("disabled", false);
  const textContent = [...new Set(results.flatMap((result) => result.message ?? []))].join(" ");
  if (textContent && form.isConnected) Object.assign(one("[role=alert]", form), { hidden: false, textContent });
  else {
    form.closest("dialog")?.close();
    toast(textContent || done(results[0]), !!textContent);
  }
}
