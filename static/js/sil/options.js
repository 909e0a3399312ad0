// Options for a design. The server works them out; adopting one is an ordinary edit.
import "./frame.js";
import { config, studyUrl } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { all, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { showToolbar } from "../grid/toolbar.js";

const form = /** @type {HTMLFormElement} */ (one("#refresher"));

/** A blank shows the value that the design has, and a refused input is marked. */
function markInputs() {
  const designed = JSON.parse(document.getElementById("outcomes")?.dataset.designed ?? "{}");
  for (const input of /** @type {HTMLInputElement[]} */ (all("tbody input", form))) {
    const [name, column] = [input.name.slice(0, -1), input.name.slice(-1)];
    input.placeholder = designed[form[`group${column}`].value]?.[name] ?? "";
    input.ariaInvalid = form.querySelector(`[data-for="${input.name}"]`) ? "true" : null;
  }
}

/** @param {MouseEvent} event */
async function adopt(event) {
  const { steps } = /** @type {HTMLElement} */ (event.target).dataset;
  // While an answer is on its way, the button still holds what was typed before.
  if (!steps || form.matches(".htmx-request")) return;
  const refused = (await store.edit(JSON.parse(steps))).find((result) => result.status !== "ok");
  if (refused) toast(refused.message ?? "", true);
  else location.assign(studyUrl(`sil/functions/${config.function}/#design`));
}

form.addEventListener("click", adopt);
document.addEventListener("htmx:afterOnLoad", markInputs);
markInputs();
showToolbar();
