// Form fields that save by themselves and follow other people's changes, like the cells of a sheet:
//   <textarea data-kind="node" data-key="…" data-field="design_intent">
// `data-field` may be a dotted path into JSON. A check box with a `value` is one entry of a list.
import { canEdit } from "./config.js";
import { all } from "./dom.js";
import { writtenInFull } from "./numbers.js";
import { problemView } from "./problems.js";
import { nested, valueAt } from "./records.js";
import { store, updating } from "./store.js";

/** @typedef {HTMLInputElement} Field */

/** Fields that hold unsaved typing, with the sequence number at which it began. @type {Map<Field, number>} */
const typing = new Map();
/** @type {WeakMap<Field, {problem: unknown, view: HTMLElement}>} */
const shownProblems = new WeakMap();

/** @param {Field} field */
function bindingOf(field) {
  const { kind = "", key = "", field: name = "" } = field.dataset;
  const item = store.records.get(kind, key);
  const path = name.split(".");
  return { item, path, stored: valueAt(item, path), cell: `${key}/${name}` };
}

/** @param {Field} field */
function save(field) {
  const { item, path, stored, cell } = bindingOf(field);
  const seen = typing.get(field);
  typing.delete(field);
  /** @type {any} */
  let value = field.type === "checkbox" ? field.checked : field.value.toWellFormed();
  if (field.type === "checkbox" && field.hasAttribute("value")) {
    const others = (stored ?? []).filter((/** @type {string} */ each) => each !== field.value);
    value = field.checked ? [...others, field.value] : others;
  }
  const label = field.labels?.[0]?.firstChild?.textContent?.trim() || field.ariaLabel || path.join(" ");
  const target = item ?? { $kind: field.dataset.kind ?? "", id: 0, key: field.dataset.key ?? "" };
  const step = updating(target, nested(path, value === "" && path.length > 1 ? null : value));
  store.edit([{ ...step, note: { cell, typed: String(value), label } }], seen);
}

/** @param {Field} field */
function show(field) {
  const { item, stored, cell } = bindingOf(field);
  const problem = store.problems.get(cell);
  if (!canEdit) field[field.matches("select, [type=checkbox], [type=radio]") ? "disabled" : "readOnly"] = true;
  field.classList.toggle("saving", store.isSaving(cell));
  field.ariaInvalid = problem ? "true" : null;
  if (shownProblems.get(field)?.problem !== problem) {
    shownProblems.get(field)?.view.remove();
    shownProblems.delete(field);
    if (problem) {
      const view = problemView(problem, false);
      (field.closest("label") ?? field).after(view);
      shownProblems.set(field, { problem, view });
    }
  }
  if (typing.has(field) || !item) return;
  if (field.type === "radio") field.checked = String(stored) === field.value;
  else if (field.type === "checkbox") field.checked = Array.isArray(stored) ? stored.includes(field.value) : !!stored;
  else {
    const text = problem?.typed ?? String(writtenInFull(stored));
    if (field.value !== text) field.value = text;
  }
}

/** Call it after adding fields to the page, or pointing them at another record. */
export function showFields() {
  for (const field of all("[data-field]")) show(/** @type {Field} */ (field));
}

export function saveFields() {
  for (const field of [...typing.keys()]) save(field);
}

export function bindFields() {
  /** @param {(field: Field) => void} handle */
  const onField = (handle) => (/** @type {Event} */ event) => {
    const field = /** @type {Field} */ (event.target);
    if (field.dataset?.field) handle(field);
  };
  const begin = onField((field) => typing.has(field) || typing.set(field, store.sequence));
  const end = onField((field) => typing.has(field) && save(field));
  document.addEventListener("input", begin);
  document.addEventListener("change", end);
  document.addEventListener("focusout", end);
  document.addEventListener("guideword:commit", saveFields);
  document.addEventListener("htmx:afterSwap", showFields);
  store.watch(showFields);
}
