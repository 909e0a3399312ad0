// A study's checklists, one at a time.
import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { canEdit, config } from "../core/config.js";
import { ask, openDialog, toast } from "../core/dialogs.js";
import { button, fill, h, one, select } from "../core/dom.js";
import { deleting, store, updating } from "../core/store.js";
import { format, newKey } from "../core/text.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { questionColumns, stateOf } from "./questions.js";

const KIND = "checklist_question";
const linked = new URLSearchParams(location.search).get("at");
let chosen = store.records.byId("checklist", store.records.get(KIND, linked)?.checklist)?.key ?? linked;
/** The one that this page has asked the server for. */
let awaited = "";

const current = () => store.records.get("checklist", chosen) ?? store.records.all("checklist").at(0);
const questions = () => store.records.children(KIND, current());

const grid = registerGrid(one("#sheet"), {
  kind: KIND,
  records: questions,
  editable: () => canEdit && !!current(),
  adding: { column: "text", prompt: gettext("Type a question…"), values: () => ({ checklist: current()?.key }) },
  columns: questionColumns,
});
const picker = select([], "", { "aria-label": gettext("Checklist"), onchange: () => open(picker.value, false) });

/** Starts at the first question that has no answer. @type {(key: string, takesFocus?: boolean) => void} */
function open(key, takesFocus = true) {
  [chosen, awaited] = [key, ""];
  history.replaceState(null, "", `?at=${encodeURIComponent(key)}`);
  draw();
  grid.refresh();
  const next = questions().find((each) => !each.answer) ?? questions().at(0);
  if (!next || !grid.goTo(next.key, "answer")) grid.cursor.put(0, grid.columnIndex("text"));
  if (takesFocus) grid.focus();
  else picker.focus();
}

function draw() {
  const [all, checklist] = [store.records.all("checklist"), current()];
  const options = all.map(({ key, title }) => h("option", { value: key }, title));
  if (picker.innerHTML !== options.map((each) => each.outerHTML).join("")) fill(picker, options);
  picker.value = checklist?.key ?? "";
  picker.hidden = one("#sheet").hidden = !checklist;
  one("#no-checklists").hidden = !!checklist;
  one("#shipped").hidden = !checklist?.library;
  const states = questions().map(stateOf);
  const done = states.filter((state) => state !== "unanswered").length;
  const count = states.filter((state) => state === "unaddressed").length;
  const concerns = ngettext("%(count)s concern to address", "%(count)s concerns to address", count);
  fill(
    one("#progress"),
    states.length > 0 && format(gettext("%(done)s of %(total)s answered"), { done, total: states.length }),
    count > 0 && h("span", { class: "chip danger" }, format(concerns, { count })),
  );
}

/** @type {(title: string, fields: HTMLElement[], action: string, submit: () => unknown) => void} */
function askFor(title, fields, action, submit) {
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    if (!dialog.open) return;
    dialog.close();
    submit();
  };
  const actions = h("div", { class: "actions" }, h("button", { class: "primary" }, action));
  const dialog = openDialog(title, [h("form", { class: "stack", onsubmit }, fields, actions)]);
}

const titleField = (value = "") => h("input", { value, required: true, pattern: ".*\\S.*", maxlength: 300 });

function add() {
  const used = store.records.all("checklist").map((each) => each.library);
  const first = Object.keys(config.shipped).find((name) => !used.includes(name)) ?? "";
  const title = titleField(config.shipped[first]);
  const library = select([...Object.entries(config.shipped), ["", gettext("None: I will type them")]], first, {
    onchange: () => Object.assign(title, { value: config.shipped[library.value] ?? "" }),
  });
  const fields = [h("label", {}, gettext("Questions"), library), h("label", {}, gettext("Title"), title)];
  askFor(gettext("Add a checklist"), fields, gettext("Create"), () => {
    const [key, values] = [newKey(), { title: title.value.toWellFormed(), library: library.value }];
    awaited = key;
    store.edit([{ op: "add_checklist", kind: "checklist", key, values }]);
  });
  title.select();
  title.focus();
}

function rename() {
  const checklist = current();
  if (!checklist) return;
  const title = titleField(checklist.title);
  askFor(gettext("Rename the checklist"), [h("label", {}, gettext("Title"), title)], gettext("Save"), () =>
    store.edit([updating(checklist, { title: title.value.toWellFormed() })]),
  );
}

async function remove() {
  const checklist = current();
  const question = checklist && format(gettext("Delete “%(title)s” with all that is in it?"), checklist);
  if (!checklist || !(await ask(gettext("Delete the checklist"), question, [[gettext("Delete"), true]]))) return;
  store.edit([deleting(checklist)]);
  toast(gettext("Deleted. Ctrl+Z brings it back."));
}

/** @param {1 | -1} by */
function turn(by) {
  const all = store.records.all("checklist");
  const next = all[all.findIndex((each) => each.key === current()?.key) + by];
  if (next) open(next.key);
}

const group = gettext("Checklists");
addCommands(
  { group, keys: "Alt+N", label: gettext("Add a checklist"), writes: true, place: "bar", run: add },
  { group, label: gettext("Rename the checklist"), writes: true, place: "menu", run: rename },
  { group, label: gettext("Delete the checklist"), writes: true, place: "menu", run: remove },
  { group, keys: "Alt+PageDown", label: gettext("Next checklist"), run: () => turn(1) },
  { group, keys: "Alt+PageUp", label: gettext("Previous checklist"), run: () => turn(-1) },
);
if (canEdit) one("#no-checklists").append(button(gettext("Add a checklist"), add, { class: "primary" }));
showToolbar(grid);
one("#toolbar").prepend(picker);
store.watch(() => {
  // Its questions may arrive a moment after it.
  const added = store.records.get("checklist", awaited);
  if (added && (!added.library || store.records.children(KIND, added).length)) open(awaited);
  else draw();
});
const first = current();
if (first && !store.records.get(KIND, linked)) open(first.key);
