// The form editor.
import "../core/study.js";
import { canEdit, config } from "../core/config.js";
import { ask } from "../core/dialogs.js";
import { all, coalesced, fill, h, one } from "../core/dom.js";
import { formOf } from "../core/form.js";
import { store, updating } from "../core/store.js";
import { reverse } from "../core/undo.js";
import { columnTable, otherColumns } from "./columns.js";
import { FormDraft } from "./draft.js";
import { outlookOf, previewTable, warningsOf } from "./preview.js";

const stored = () => formOf(config.form, store.study);
const field = (/** @type {string} */ name) => /** @type {HTMLInputElement} */ (one(`#form-editor input[name=${name}]`));
const PATTERNS = /** @type {const} */ (["node", "row", "recommendation"]);

let draft = new FormDraft(stored());
let [basis, seen, untouched, isSaving] = ["", 0, "", false];
/** @type {Record<string, string[]>} */
let examples = {};

const asText = () => JSON.stringify(draft.sent());
const isChanged = () => asText() !== untouched;

/** @type {(errors: string[], warnings?: string[]) => void} */
function showNotes(errors, warnings = []) {
  const notes = (/** @type {string[]} */ texts, /** @type {string} */ tone) =>
    texts.map((text) => h("p", { class: `notice ${tone}` }, text));
  fill(one("#form-notes"), notes(errors, "error"), notes(warnings, "warning"));
}

async function lookAhead() {
  const asked = asText();
  const outlook = await outlookOf(draft.sent());
  if (asked !== asText()) return outlook;
  examples = outlook.examples;
  for (const each of all("[data-example]")) each.textContent = examples[each.dataset.example ?? ""]?.join(", ") ?? "";
  fill(one("#preview"), previewTable(draft, examples));
  showNotes(outlook.errors, warningsOf(outlook));
  return outlook;
}
const lookAheadSoon = coalesced(lookAhead, 300);

function showState() {
  one("#form-bar").hidden = !isChanged();
  if (isChanged()) one("#form-saved").hidden = true;
  one("#add-column").toggleAttribute(
    "disabled",
    draft.columns.filter((each) => each.type).length >= config.mostOwnColumns,
  );
  fill(one("#preview"), previewTable(draft, examples));
  if (canEdit) lookAheadSoon();
}

/** @type {import("./columns.js").Redraw} */
function draw(column, name = "label") {
  fill(one("#columns"), columnTable(draft, draw));
  fill(one("#others"), otherColumns(draft, draw));
  const place = column && draft.columns.indexOf(column);
  all(`#columns [data-place="${place}"] [name="${name}"]`)[0]?.focus();
  showState();
}

function startAgain() {
  draft = new FormDraft(stored());
  [basis, seen, untouched] = [JSON.stringify(stored()), store.sequence, asText()];
  for (const name of PATTERNS)
    Object.assign(field(name), { value: draft.numbering[name], placeholder: config.form.numbering[name] });
  field("frozen").checked = draft.numbering.frozen;
  const stages = Object.entries(config.form.stages).map(([stage, usual]) => {
    const input = h("input", { name: stage, value: draft.stages[stage], placeholder: usual, maxlength: 200 });
    input.addEventListener("input", () => Object.assign(draft.stages, { [stage]: input.value }));
    return h("label", {}, String(usual), input);
  });
  fill(one("#stages"), stages);
  showNotes([]);
  draw();
}

async function save() {
  const form = draft.sent();
  const outlook = await lookAhead();
  if (outlook.errors.length) return;
  if (JSON.stringify(stored()) !== basis)
    return showNotes([gettext("Someone else has changed the form. Discard your changes to see theirs.")]);
  const warnings = warningsOf(outlook).map((text) => h("p", {}, text));
  const question = h("div", { class: "stack" }, warnings, h("p", { class: "muted" }, gettext("You can undo this.")));
  if (warnings.length && !(await ask(gettext("Save the form"), question, [[gettext("Save the form"), true]]))) return;
  const [result] = await store.edit([{ ...updating(store.study, { form }), quiet: true }], seen);
  await store.reload().catch(() => {});
  if (result.status !== "ok") return showNotes([result.message ?? ""]);
  startAgain();
  one("#form-saved").hidden = false;
}

for (const name of PATTERNS) {
  field(name).addEventListener("input", () => Object.assign(draft.numbering, { [name]: field(name).value }));
}
field("frozen").addEventListener("input", () => Object.assign(draft.numbering, { frozen: field("frozen").checked }));
one("#form-editor").addEventListener("input", showState);
one("#add-column").addEventListener("click", () => draw(draft.add()));
one("#discard").addEventListener("click", startAgain);
one("#save").addEventListener("click", async () => {
  if (isSaving) return;
  isSaving = true;
  await save().finally(() => {
    isSaving = false;
  });
});
one("#undo").addEventListener("click", () => {
  one("#form-saved").hidden = true;
  reverse("undo");
});
addEventListener("beforeunload", (event) => isChanged() && event.preventDefault());
startAgain();
store.watch(() => JSON.stringify(stored()) !== basis && !isChanged() && startAgain());
