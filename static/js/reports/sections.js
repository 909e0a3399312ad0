// The report's outline, and the editor of the team's own sections.
import "../core/study.js";
import { canEdit, config } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { all, button, coalesced, h, one, reconcile } from "../core/dom.js";
import { saveFields, showFields } from "../core/fields.js";
import { deleting, store, updating } from "../core/store.js";
import { newKey } from "../core/text.js";
import { entriesOf, stored } from "./outline.js";
import { bindRecords, change, only, post } from "./records.js";

/** @typedef {import("./outline.js").Entry} Entry */

const KIND = "report_section";
const { titles, front, movable, usual } = config.outline;
const text = /** @type {HTMLTextAreaElement} */ (one("#editor textarea"));
/** @type {Map<string, HTMLElement>} */
const lines = new Map();
let chosen = new URLSearchParams(location.search).get("at") ?? store.records.all(KIND)[0]?.key ?? "";
/** @type {string | undefined} */
let previewed;

const entries = () => entriesOf(movable, only("report_settings")?.order ?? [], store.records.all(KIND));
const idOf = (/** @type {Entry} */ entry) => entry.name ?? `own ${entry.own.key}`;
const chosenSection = () => store.records.get(KIND, chosen);

/** @param {Entry} entry */
function stateOf({ name = "", own }) {
  if (own) return { title: own.title, included: !own.hidden, appendix: !!own.appendix };
  return { title: "", included: true, ...usual[name], ...only("report_settings")?.sections?.[name] };
}

/** @type {(entry: Entry, field: "title" | "included" | "appendix", value: any) => void} */
function set({ name, own }, field, value) {
  if (name) change("report_settings", { sections: { [name]: { [field]: value } } });
  else store.edit([updating(own, field === "included" ? { hidden: !value } : { [field]: value })]);
}

/** @type {(id: string, by: 1 | -1) => void} */
function move(id, by) {
  const list = entries();
  const at = list.findIndex((each) => idOf(each) === id);
  if (!list[at + by]) return;
  [list[at], list[at + by]] = [list[at + by], list[at]];
  const { order, places } = stored(list);
  const focused = document.activeElement;
  store.batch(() => {
    if (list[at].name && list[at + by].name) change("report_settings", { order });
    const after = (/** @type {number} */ index) => places[index - 1]?.own.key ?? null;
    store.edit(places.map(({ own, before }, index) => ({ ...updating(own, { before }), after: after(index) })));
  });
  if (focused instanceof HTMLElement) focused.focus();
}

/** @param {Entry} entry */
function newLine(entry) {
  const [id, disabled] = [idOf(entry), !canEdit];
  const moves = !entry.name || movable.includes(entry.name);
  /** @type {(field: "included" | "appendix", label: string) => HTMLElement} */
  const box = (field, label) => {
    const onchange = (/** @type {any} */ event) => set(entry, field, event.target.checked);
    return h("input", { type: "checkbox", name: field, "aria-label": label, disabled, onchange });
  };
  const rename = (/** @type {any} */ event) => set(entry, "title", event.target.value);
  const usualTitle = titles[entry.name ?? ""];
  const title = entry.name
    ? h("input", { placeholder: usualTitle, "aria-label": usualTitle, maxlength: 200, disabled, onchange: rename })
    : button("", () => choose(entry.own.key), { class: "quiet own" });
  if (entry.name === "attachments") title.setAttribute("readonly", "");
  title.classList.add("title");
  return h(
    "li",
    { "data-id": id },
    box("included", gettext("Included")),
    title,
    moves && h("label", {}, box("appendix", gettext("Appendix")), gettext("Appendix")),
    moves && canEdit && button("↑", () => move(id, -1), { class: "quiet", "aria-label": gettext("Move up") }),
    moves && canEdit && button("↓", () => move(id, 1), { class: "quiet", "aria-label": gettext("Move down") }),
  );
}

/** @param {Entry} entry */
function lineOf(entry) {
  const line = lines.get(idOf(entry)) ?? newLine(entry);
  const [state, title] = [stateOf(entry), one(".title", line)];
  lines.set(idOf(entry), line);
  for (const box of line.querySelectorAll("input")) if (box.type === "checkbox") box.checked = !!state[box.name];
  if (!(title instanceof HTMLInputElement)) title.textContent = `✎ ${state.title ?? "…"}`;
  else if (document.activeElement !== title) title.value = state.title;
  line.classList.toggle("left-out", !state.included);
  line.ariaCurrent = entry.own?.key === chosen ? "true" : null;
  return line;
}

const preview = coalesced(async () => {
  const asked = text.value;
  if (asked === previewed || !chosenSection()) return;
  previewed = asked;
  const html = await post("report/preview/", { text: asked }).then(
    (response) => response.text(),
    () => undefined,
  );
  if (html === undefined) previewed = undefined;
  // The server has escaped all that was typed.
  else if (asked === previewed) one("#preview").innerHTML = html;
}, 300);

function draw() {
  const [section, named] = [chosenSection(), (/** @type {string} */ name) => ({ name })];
  reconcile(one("#outline"), [...front.map(named), ...entries(), named("attachments")].map(lineOf));
  one("#editor").hidden = !section;
  one("#nothing-chosen").hidden = !!section;
  one("#unread").hidden = !section?.starter || section.accepted;
  preview();
}

/** @param {string} key */
function choose(key) {
  saveFields();
  chosen = key;
  for (const field of all("#editor [data-field]")) field.dataset.key = key;
  showFields();
  draw();
}

/** @param {string} starter */
function add(starter) {
  const key = newKey();
  const values = starter
    ? { starter }
    : { title: gettext("Executive summary"), before: entries().find((each) => each.name)?.name };
  if (!starter && store.records.all(KIND).some((each) => each.title === values.title)) {
    Object.assign(values, { title: gettext("New section"), before: "" });
  }
  store.edit([{ op: "create", kind: KIND, key, values }]);
  choose(key);
  one("details.menu").removeAttribute("open");
  if (!starter) /** @type {HTMLInputElement} */ (one("#editor input")).select();
}

/** @param {string} markdown */
function insert(markdown) {
  text.focus();
  text.setRangeText(markdown, text.selectionStart, text.selectionEnd, "end");
  text.dispatchEvent(new Event("input", { bubbles: true }));
  saveFields();
}

/** @param {(section: any) => import("../core/store.js").Step} step */
function edit(step) {
  const section = chosenSection();
  if (section) store.edit([step(section)]);
}

if (canEdit) {
  for (const each of all("[data-add]")) each.addEventListener("click", () => add(each.dataset.add ?? ""));
  one("#accept").addEventListener("click", () => edit((section) => updating(section, { accepted: true })));
  one("#delete-section").addEventListener("click", () => {
    edit(deleting);
    toast(gettext("Deleted. Ctrl+Z brings it back."));
  });
  one("#insert-table").addEventListener("click", () => insert("\n\n| A | B |\n| --- | --- |\n|   |   |\n\n"));
  one("#figure").addEventListener("change", (/** @type {any} */ { target }) => {
    if (target.value) insert(`{{${target.value}}}`);
    target.value = "";
  });
}
text.addEventListener("input", preview);
// Live figures follow the study.
store.onChanges(() => {
  if (text.value.includes("{{")) previewed = undefined;
});
bindRecords(({ name }) => insert(`\n\n![${gettext("Caption")}](${name})\n\n`));
choose(chosen);
store.watch(draw);
