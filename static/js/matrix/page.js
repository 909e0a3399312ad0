// The matrix editor.
import "../core/study.js";
import { canEdit, config } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { all, fill, h, one, select } from "../core/dom.js";
import { matrix } from "../core/matrix.js";
import { store, updating } from "../core/store.js";
import { readBlock } from "../grid/blocks.js";
import { Draft } from "./draft.js";
import { History } from "./history.js";
import { findMoves } from "./moves.js";
import { painting } from "./painting.js";
import { pasteMatrix } from "./pasting.js";
import { scaleTables } from "./scales.js";

const form = one("#matrix-editor");
const stored = () => JSON.stringify(matrix());
let draft = new Draft(matrix(), store.study.matrix, true);
let [basis, seen, untouched] = ["", 0, ""];
let isSaving = false;
const history = new History(
  () => draft,
  (restored) => {
    draft = restored;
    draw();
  },
);

const isChanged = () => JSON.stringify(draft.definition()) !== untouched;

function showState() {
  one("#save-bar").hidden = !isChanged();
  const isComplete = draft.definition().cells.flat().every(Boolean) && draft.likelihoods[1].lower_limit;
  one("#no-fuzzy").hidden = !!isComplete;
}

function draw() {
  for (const [scale, content] of Object.entries(scaleTables(draft, draw))) fill(one(`#${scale}`), content);
  fill(one("#cells"), painting(draft, showState));
  const options = [
    ["shape", gettext("Shape of the terms")],
    ["defuzzifier", gettext("Defuzzifier")],
  ].map(([name, label]) => {
    const choice = select(Object.entries(config.fuzzyOptions[name]), draft.fuzzy[name], { name });
    choice.addEventListener("input", () => Object.assign(draft.fuzzy, { [name]: choice.value }));
    return h("label", {}, label, choice);
  });
  fill(one("#fuzzy-options"), options);
  for (const part of all("[data-fmea]")) part.hidden = part.dataset.fmea !== String(!!draft.limits);
  one("#categories-differ").hidden = !draft.categories.length;
  history.note();
  showState();
}

function startAgain() {
  draft = new Draft(matrix(), store.study.matrix, true);
  [basis, seen, untouched] = [stored(), store.sequence, JSON.stringify(draft.definition())];
  history.startAgain();
  fill(one("#refusal"));
  const isSplit =
    matrix().severities.some((level) => level.tolerable_frequencies) || matrix().categories.some((each) => each.limits);
  if (isSplit) one("#categories-differ").setAttribute("open", "");
  draw();
}

/** @param {string} message */
function refuse(message) {
  fill(one("#refusal"), h("p", { class: "notice error", role: "alert" }, message));
}

/** A second click must not move the levels a second time. */
async function saveOnce() {
  if (isSaving || !isChanged()) return;
  isSaving = true;
  one("#save").ariaBusy = "true";
  try {
    await save();
  } finally {
    isSaving = false;
    one("#save").ariaBusy = null;
  }
}

async function save() {
  try {
    await store.reload();
  } catch {
    return refuse(gettext("The server is out of reach."));
  }
  if (stored() !== basis)
    return refuse(gettext("Someone else has changed the matrix. Discard your changes to see theirs."));
  const moves = await findMoves(draft, store.notes.usage);
  if (!moves) return;
  const step = updating(store.study, { matrix: draft.preset, matrix_definition: draft.definition() });
  const [result] = await store.edit([{ ...step, moves, quiet: true }], seen);
  if (result.status !== "ok") return refuse(result.message ?? "");
  await store.reload().catch(() => {});
  history.saves = { undo: history.saves.undo + 1, redo: 0 };
  startAgain();
  toast(gettext("Saved. The study has been recalculated."));
}

const presets = select([["", gettext("Start from a preset…")], ...Object.entries(config.presetLabels)], "", {
  id: "preset",
  "aria-label": gettext("Start from a preset…"),
  onchange: () => {
    draft = new Draft(config.presets[presets.value], presets.value, false);
    presets.value = "";
    draw();
  },
});
one("#presets").append(presets);
form.toggleAttribute("disabled", !canEdit || config.role !== "facilitator");
form.addEventListener("input", showState);
// Names and colours show in the other parts too.
form.addEventListener("change", (event) => {
  const changed = /** @type {Element} */ (event.target).closest("#likelihoods, #severities, #classes, #categories");
  if (changed?.id === "categories") fill(one("#severities"), scaleTables(draft, draw).severities);
  if (changed?.matches("#categories, #severities")) fill(one("#by-category"), scaleTables(draft, draw)["by-category"]);
  if (changed) fill(one("#cells"), painting(draft, showState));
});
for (const type of ["change", "click", "pointerup", "keyup"]) {
  form.addEventListener(type, (event) => {
    if (type === "change" || /** @type {Element} */ (event.target).closest("#cells")) history.note();
  });
}
document.addEventListener("paste", async (event) => {
  const focused = /** @type {HTMLElement} */ (document.activeElement);
  const isTyping = focused.matches("input:not([type=radio]), textarea, dialog *");
  if (isTyping || event.defaultPrevented || draft.limits || form.matches(":disabled")) return;
  event.preventDefault();
  if (await pasteMatrix(draft, readBlock(event.clipboardData?.getData("text/plain") ?? ""), focused.dataset)) draw();
});
one("#save").addEventListener("click", saveOnce);
one("#discard").addEventListener("click", startAgain);
addEventListener("beforeunload", (event) => isChanged() && event.preventDefault());
startAgain();
store.watch(() => stored() !== basis && !isChanged() && startAgain());
