// The number of a record, as hazop/methods/numbering.py gives it. Nothing else in the browser composes one.
import { config } from "./config.js";
import { store } from "./store.js";
import { studyForm } from "./study-form.js";

/** @typedef {import("./records.js").Item} Item */

const AWAITED = "…";

/**
 * Whether records of this kind go by their place, and have no label.
 * @param {"node" | "row" | "recommendation"} kind
 */
export function isPlain(kind) {
  const { numbering } = studyForm();
  return !numbering.frozen && numbering[kind] === config.form.numbering[kind];
}

/**
 * @param {Item} item
 * @returns {number[] | undefined}
 */
function counters(item) {
  const { parent } = config.kinds[item.$kind];
  const above = parent && store.records.byId(parent, item[parent]);
  const start = parent ? above && counters(above) : [];
  return start && [...start, item.serial || item.position];
}

/**
 * Of a node, deviation, cause, row or recommendation. It is "…" until the server has given it, and blank
 * where this page lacks the records above.
 * @param {Item | undefined} item
 * @returns {string}
 */
export function numberOf(item) {
  if (!item || item.label) return item?.label ?? "";
  const kind = item.$kind;
  if (kind === "recommendation") return isPlain(kind) ? `R${item.number ?? AWAITED}` : AWAITED;
  const isAwaited = kind === "node" || kind === "row" ? !isPlain(kind) : studyForm().numbering.frozen && !item.serial;
  return isAwaited ? AWAITED : (counters(item)?.join(".") ?? "");
}
