// One action in full: its rows, its response and status, and its evidence.
import { config, studyUrl } from "../core/config.js";
import { dayText } from "../core/dates.js";
import { openDialog } from "../core/dialogs.js";
import { button, h, select } from "../core/dom.js";
import { numberOf } from "../core/numbering.js";
import { store, updating } from "../core/store.js";
import { isUnfinished, mayAnswer, notesOn, priorityChip, settableStatuses } from "./actions.js";
import { evidencePanel } from "./evidence.js";

/** @typedef {import("../core/records.js").Item} Item */

/** By action, what was typed into a dialog that was then dismissed. @type {Map<string, string>} */
const drafts = new Map();

/** @param {Item} action */
function background(action) {
  const rows = notesOn(action).rows.map(([id, number, consequence]) =>
    h("li", {}, h("a", { href: studyUrl(`go/row/${id}/`) }, number), ` ${consequence}`),
  );
  const facts = [
    [gettext("Owner"), action.owner],
    [gettext("Due date"), dayText(action.due)],
    [gettext("Closed by"), action.closed_by && `${action.closed_by}, ${dayText(action.closed_on)}`],
    [gettext("Verified by"), action.verified_by && `${action.verified_by}, ${dayText(action.verified_on)}`],
  ].flatMap(([label, value]) => (value ? `${label}: ${value}` : []));
  return [
    h("p", { class: "text" }, action.text),
    h("p", { class: "muted" }, priorityChip(action), ` ${facts.join(" · ")}`),
    rows.length > 0 && h("ul", { "aria-label": gettext("Rows") }, rows),
  ];
}

/**
 * @param {Item} action
 * @param {string} [wanted] the status to offer
 */
export function openAnswer(action, wanted = action.status ?? "open") {
  const [seen, writable, cell] = [store.sequence, mayAnswer(action), `${action.key}/response`];
  const typed = drafts.get(action.key) ?? store.problems.get(cell)?.typed ?? action.response ?? "";
  const response = h("textarea", { name: "response", readonly: !writable, autofocus: true }, typed);
  const status = select(writable ? settableStatuses() : config.statuses, wanted, {
    name: "status",
    disabled: !writable,
  });
  const label = h("span");
  const followStatus = () => {
    response.required = !isUnfinished(status.value);
    label.textContent =
      status.value === "rejected" ? gettext("Reason for rejecting it") : gettext("Response: what was done");
  };
  status.addEventListener("change", followStatus);
  response.addEventListener("input", () => drafts.set(action.key, response.value));
  followStatus();

  const save = (/** @type {Event} */ event) => {
    event.preventDefault();
    response.value = response.value.toWellFormed().trim();
    if (!form.reportValidity()) return;
    // The response goes with a new status, so that nobody verifies words that have changed since they read them.
    const values = { response: response.value, ...(status.value !== action.status && { status: status.value }) };
    const note = { cell, typed: response.value, label: `${numberOf(action)} · ${gettext("Response")}` };
    if (values.status || values.response !== action.response) store.edit([{ ...updating(action, values), note }], seen);
    drafts.delete(action.key);
    dialog.close();
  };
  const evidence = evidencePanel(() => store.records.get("recommendation", action.key) ?? action);
  const form = h(
    "form",
    { class: "stack", onsubmit: save },
    h("label", {}, label, response),
    h("label", {}, gettext("Status"), status),
    evidence.element,
    writable &&
      h(
        "div",
        { class: "actions" },
        h("button", { type: "submit", class: "primary" }, gettext("Save")),
        button(gettext("Cancel"), () => dialog.close()),
      ),
  );
  response.addEventListener("keydown", (event) => {
    if (writable && event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
  store.watch(evidence.draw);
  const dialog = openDialog(numberOf(action), [...background(action), form], "answer");
  dialog.addEventListener("close", () => store.removeEventListener("update", evidence.draw));
}
