import { store } from "../core/store.js";

const NUMBERED = ["node", "deviation", "cause", "row"];

/**
 * Loads the page's data again when the rows that it lists, or their numbers, may have changed.
 * @param {string} field the link field of a row
 */
export function followCitations(field) {
  store.onChanges((changes) => {
    const matters = (/** @type {import("../core/records.js").Change} */ { kind, action, after }) =>
      NUMBERED.includes(kind) &&
      (action !== "update" || [field, "position", "label", "serial"].some((name) => name in after));
    if (changes.some(matters)) store.reloadSoon();
  });
}
