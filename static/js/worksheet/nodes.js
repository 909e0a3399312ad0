// Creating, describing, copying and deleting nodes.
import { canEdit, config } from "../core/config.js";
import { ask, openDialog, toast } from "../core/dialogs.js";
import { button, h, select } from "../core/dom.js";
import { saveFields, showFields } from "../core/fields.js";
import { numberOf } from "../core/numbering.js";
import { deleting, store } from "../core/store.js";
import { format, newKey } from "../core/text.js";
import { sayWhatIsLeftOut } from "./copying.js";
import { fromLibrary } from "./library.js";
import { opening } from "./opening.js";
import { words } from "./words.js";

/** @typedef {import("../grid/types.js").Item} Item */

export const DETAILS = {
  design_intent: gettext("Design intent"),
  boundaries: gettext("Boundaries"),
  operating_conditions: gettext("Operating conditions"),
  drawings: gettext("Drawing references"),
};

/** @param {() => void} created */
export function openNewNode(created) {
  const title = h("input", { name: "title", required: true, pattern: ".*\\S.*", autofocus: true, autocomplete: "off" });
  const intent = h("input", { name: "design_intent", autocomplete: "off" });
  /** @type {[string, string][]} */
  const grids = [...Object.entries(config.gridNames), ["", gettext("None: I will type them")]];
  const library = select(grids, grids[0][0], { name: "library" });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    const key = newKey();
    const values = { title: title.value.toWellFormed(), design_intent: intent.value.toWellFormed() };
    const note = { cell: `${key}/title`, typed: `${values.title}\n${values.design_intent}`, label: words.newNode };
    store.edit([{ op: "create", kind: "node", key, values, note }, ...fromLibrary(key, library.value)]);
    dialog.close();
    opening.open(key);
    created();
  };
  const form = h(
    "form",
    { class: "stack", onsubmit },
    h("label", {}, gettext("Title"), title),
    h("label", {}, DETAILS.design_intent, intent),
    h("label", {}, gettext("Deviations"), library),
    h("div", { class: "actions" }, h("button", { class: "primary" }, gettext("Create"))),
  );
  const dialog = openDialog(words.newNode, [form]);
}

/** @param {Item} node */
export function openNodeDetails(node) {
  const bound = (/** @type {string} */ field) => ({ "data-kind": "node", "data-key": node.key, "data-field": field });
  const dialog = openDialog(`${words.node} ${numberOf(node)}`, [
    h("label", {}, gettext("Title"), h("input", bound("title"))),
    ...Object.entries(DETAILS).map(([field, label]) => h("label", {}, label, h("textarea", bound(field)))),
    h(
      "div",
      { class: "actions" },
      button(gettext("Done"), () => dialog.close(), { class: "primary" }),
      canEdit && h("small", {}, gettext("Each field saves by itself.")),
    ),
  ]);
  dialog.addEventListener("close", saveFields);
  showFields();
}

/** @param {Item} node */
export async function copyNode(node) {
  const target = newKey();
  const title = format(gettext("%(title)s (copy)"), node);
  const [result] = await store.edit([{ op: "duplicate", kind: "node", key: node.key, target, values: { title } }]);
  if (result.status !== "ok") return;
  sayWhatIsLeftOut(node);
  if (opening.node?.key === node.key) opening.open(target);
}

/** @param {Item} node */
export async function deleteNode(node) {
  const question = format(gettext("Delete “%(title)s” with all that is in it?"), node);
  if (!(await ask(gettext("Delete the node"), question, [[gettext("Delete"), true]]))) return;
  store.edit([deleting(node)]);
  toast(gettext("Deleted. Ctrl+Z brings it back."));
}
