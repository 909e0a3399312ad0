// The worksheet rows that a page names, which its loader lists in `notes.rows`.
import { store } from "../core/store.js";

/** @typedef {{id: number, key: string, number: string, text: string, cause: string, scenario: string | null, group: number | null}} Listed */

const NUMBERED = ["node", "deviation", "cause", "row"];
/** @type {WeakMap<Listed[], Map<number, Listed>>} */
const indexes = new WeakMap();

/** In worksheet order. @returns {Listed[]} */
export const listedRows = () => store.notes.rows;

/** @param {number | string} id */
export function listedRow(id) {
  const rows = listedRows();
  if (!indexes.has(rows)) indexes.set(rows, new Map(rows.map((row) => [row.id, row])));
  return indexes.get(rows)?.get(Number(id));
}

/** @param {Listed | undefined} row */
export const rowName = (row) => (row ? `${row.number} ${row.text}`.trim() : "…");

/** Loads the page's data again when the list, or a number in it, may have changed. */
export function followRows() {
  const matters = (/** @type {import("../core/records.js").Change} */ { kind, action, after }) =>
    (kind === "lopa_scenario" && (action !== "update" || "task" in after || "group" in after)) ||
    (NUMBERED.includes(kind) &&
      (action !== "update" || "position" in after || "label" in after || "consequence" in after)) ||
    (kind === "cause" && "text" in after);
  store.onChanges((changes) => changes.some(matters) && store.reloadSoon());
}
