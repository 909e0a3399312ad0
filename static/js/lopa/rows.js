// The worksheet rows that a page names, which its loader lists in `notes.rows`.
import { fetchJson } from "../core/config.js";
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
    (kind === "cause" && after?.text !== undefined) ||
    (store.notes.hasMoreRows && ["event_tree", "frequency_link"].includes(kind) && !!after?.row);
  store.onChanges((changes) => changes.some(matters) && store.reloadSoon());
}

/**
 * More rows than the page lists, to choose from. They come once it is drawn.
 * @param {string} loader
 */
export function rowsOnOffer(loader) {
  const offer = {
    /** @type {Listed[]} */
    rows: [],
    async load() {
      const data = await fetchJson("data/", { loader }).catch(() => undefined);
      offer.rows = data?.notes.rows ?? offer.rows;
      store.dispatchEvent(new Event("update"));
    },
  };
  return offer;
}

const everyRow = rowsOnOffer("rows");
/** @type {unknown} */
let offeredWith;

/** Every row of the study. The notes are new whenever the rows may have changed. */
export function offeredRows() {
  if (!store.notes.hasMoreRows) return listedRows();
  if (offeredWith !== store.notes) everyRow.load();
  offeredWith = store.notes;
  return everyRow.rows;
}
