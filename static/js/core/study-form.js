// The form of the study that this page shows, as it stands now.
import { config } from "./config.js";
import { formOf } from "./form.js";
import { store } from "./store.js";

/** @type {{stored: unknown, names: unknown, form: import("./form.js").Form} | undefined} */
let latest;

/** It is the same object until the form changes. */
export function studyForm() {
  const { form: stored, extra_columns: names } = store.study;
  if (!latest || latest.stored !== stored || latest.names !== names) {
    latest = { stored, names, form: formOf(config.form, { form: stored, extra_columns: names }) };
  }
  return latest.form;
}

/** @param {string} id of a built-in column */
export function builtInColumn(id) {
  return studyForm().columns.find((column) => column.id === id && !column.type);
}
