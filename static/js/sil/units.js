// Columns for rates, times and dates. They show what the server understood, with its unit.
import { config } from "../core/config.js";
import { dayText } from "../core/dates.js";
import { written, writtenInFull } from "../core/numbers.js";
import { fieldColumn } from "../grid/columns.js";

/** @typedef {(field: string, label: string, options?: import("../grid/columns.js").Options) => import("../grid/types.js").Column} Maker */

const HOURS_A_YEAR = 8760;
const HOURS_A_MONTH = 730;

/**
 * @param {number | string | null | undefined} rate an hour
 * @returns {import("../grid/types.js").Cell}
 */
export function rateCell(rate) {
  if (typeof rate !== "number") return { text: rate ?? "" };
  const hint = rate ? `${written(rate * 1e9)} FIT` : undefined;
  const [lowest, highest] = config.likelyRates;
  const warning = rate && (rate < lowest || rate > highest) ? gettext("check the unit") : undefined;
  return { text: `${writtenInFull(rate)}/h`, shown: `${written(rate)}/h`, hint, warning };
}

/** @type {Maker} */
export const rateColumn = (field, label, options = {}) =>
  fieldColumn(field, label, { width: 6.4, className: "number", ...options }, (rate, set) => ({
    ...rateCell(rate),
    write: (text) => set(text),
  }));

/** @param {number} hours */
function interval(hours) {
  const [years, months] = [hours / HOURS_A_YEAR, hours / HOURS_A_MONTH];
  if (hours && Number.isInteger(years)) return `${years} ${ngettext("year", "years", years)}`;
  if (hours && Number.isInteger(months)) return `${months} ${ngettext("month", "months", months)}`;
  return `${writtenInFull(hours)} h`;
}

/** @type {Maker} */
export const intervalColumn = (field, label, options = {}) =>
  fieldColumn(field, label, { width: 6, className: "number", ...options }, (hours, set) => ({
    text: typeof hours === "number" ? interval(hours) : (hours ?? ""),
    write: (text) => set(text),
  }));

/** @type {Maker} */
export const dateColumn = (field, label, options = {}) =>
  fieldColumn(field, label, { width: 8, ...options }, (day, set) => ({
    text: dayText(day),
    write: (text) => set(text),
  }));

/** @type {Maker} */
export const percentColumn = (field, label, options = {}) =>
  fieldColumn(field, label, { width: 4, className: "number", ...options }, (fraction, set) => ({
    text: typeof fraction === "number" ? `${writtenInFull(fraction * 100)}%` : (fraction ?? ""),
    write: (text) => set(text),
  }));
