// A kind of which a study has one record at most, made when someone first types in one of its fields.
import { all } from "../core/dom.js";
import { showFields } from "../core/fields.js";
import { store, updating } from "../core/store.js";

/**
 * @param {string} kind
 * @param {(field: HTMLInputElement) => void} [clear] shows a field's default
 */
export function singleRecord(kind, clear = (field) => Object.assign(field, { value: "" })) {
  const first = { op: "create", kind, key: kind, values: {} };
  /** @returns {import("../core/records.js").Item | undefined} */
  const record = () => store.records.all(kind)[0];
  document.addEventListener("input", ({ target }) => {
    if (!record() && /** @type {Element} */ (target).matches(`[data-kind=${kind}]`)) store.edit([first]);
  });
  store.watch(() => {
    for (const field of /** @type {HTMLInputElement[]} */ (all(`[data-kind=${kind}]`))) {
      field.dataset.key = record()?.key ?? first.key;
      if (!record()) clear(field);
    }
    showFields();
  });
  /** @type {import("../grid/types.js").Line["set"]} */
  const set = (values) => {
    const known = record();
    return [known ? updating(known, values) : { ...first, values }];
  };
  return { record, set };
}
