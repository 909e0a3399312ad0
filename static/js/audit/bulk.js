// Setting the same owner, date, status or response on many actions, as one edit.
import { openDialog, toast } from "../core/dialogs.js";
import { button, fill, h, select } from "../core/dom.js";
import { numberOf } from "../core/numbering.js";
import { store, updating } from "../core/store.js";
import { format } from "../core/text.js";
import { knownOwners, settableStatuses } from "./actions.js";

/** @typedef {import("../core/records.js").Item} Item */

/**
 * @param {Item[]} selected
 * @param {Item[]} shown
 */
export function openBulkEdit(selected, shown) {
  if (!shown.length) return;
  const scopes = /** @type {[string, string][]} */ ([
    ["selected", format(gettext("The selected lines (%(count)s)"), { count: selected.length })],
    ["shown", format(gettext("All the lines shown (%(count)s)"), { count: shown.length })],
  ]);
  const scope = select(scopes.slice(selected.length ? 0 : 1), "selected");
  const refusals = h("div", { class: "notice error", role: "alert", hidden: true });
  const owners = knownOwners().map(({ text }) => h("option", { value: text }));

  const apply = async (/** @type {Event} */ event) => {
    event.preventDefault();
    const filled = [...new FormData(form)].map(([name, value]) => [name, String(value).toWellFormed().trim()]);
    const values = Object.fromEntries(filled.filter(([, value]) => value));
    const actions = scope.value === "shown" ? shown : selected;
    if (!Object.keys(values).length) return dialog.close();
    const results = await store.edit(actions.map((action) => ({ ...updating(action, values), quiet: true })));
    const refused = actions.map((action, at) => ({ action, ...results[at] })).filter((each) => each.status !== "ok");
    if (!refused.length) {
      dialog.close();
      return toast(gettext("Changed. Ctrl+Z takes it back."));
    }
    const reasons = [...Map.groupBy(refused, (each) => each.message)].map(([message, group]) =>
      h("p", {}, `${group.map((each) => numberOf(each.action)).join(", ")}: ${message}`),
    );
    const counts = { done: actions.length - refused.length, total: actions.length };
    const summary = format(gettext("%(done)s of %(total)s were changed."), counts);
    fill(refusals, h("b", {}, summary), reasons);
    refusals.hidden = false;
    if (!dialog.open) toast(`${summary} ${refused[0].message}`, true);
  };
  const form = h(
    "form",
    { class: "stack", onsubmit: apply },
    h("label", {}, gettext("Apply to"), scope),
    h(
      "div",
      { class: "fields" },
      h(
        "label",
        {},
        gettext("Owner"),
        h("input", { name: "owner", list: "owners", autocomplete: "off", autofocus: true }),
      ),
      h("label", {}, gettext("Due date"), h("input", { name: "due", type: "date" })),
    ),
    h("label", {}, gettext("Status"), select([["", ""], ...settableStatuses()], "", { name: "status" })),
    h("label", {}, gettext("Response"), h("textarea", { name: "response" })),
    h("datalist", { id: "owners" }, owners),
    h("p", { class: "muted" }, gettext("A field that you leave blank stays as it is.")),
    refusals,
    h(
      "div",
      { class: "actions" },
      h("button", { type: "submit", class: "primary" }, gettext("Apply")),
      button(gettext("Cancel"), () => dialog.close()),
    ),
  );
  const dialog = openDialog(gettext("Edit several actions"), [form]);
}
