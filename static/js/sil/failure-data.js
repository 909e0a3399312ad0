// The columns that a device and a device type share. A device shows its type's value where it has none.
import { store } from "../core/store.js";
import { choiceColumn, numberColumn, textColumn } from "../grid/columns.js";
import { intervalColumn, rateColumn } from "./units.js";

/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Item} Item */

/** @param {unknown} value */
const isBlank = (value) => value === null || value === undefined || value === "";

/**
 * @param {Item | undefined} device
 * @returns {Item | undefined}
 */
export const typeOf = (device) => device && store.records.byId("device_type", device.device_type);

/**
 * @param {Item} device
 * @param {string} field
 */
export const datum = (device, field) => (isBlank(device[field]) ? typeOf(device)?.[field] : device[field]);

/** @type {(column: Column) => Column} */
const inheriting = (column) => ({
  ...column,
  cell(line) {
    const type = typeOf(line.item);
    if (!type || isBlank(type[column.id])) return column.cell(line);
    if (!isBlank(line.item?.[column.id]))
      return { ...column.cell(line), warning: column.cell(line).warning ?? gettext("its own") };
    const { text, shown, hint } = column.cell({ ...line, item: type });
    return { ...column.cell(line), shown: shown ?? text, hint, className: "muted", title: gettext("From its type") };
  },
});

/**
 * @param {boolean} brief leaves the less usual ones to the Columns menu
 * @returns {Column[]}
 */
export function failureColumns(brief) {
  const rates = { group: gettext("Failure rate"), width: 6.4 };
  const types = /** @type {[string, string][]} */ (["A", "B"].map((each) => [each, each]));
  return [
    rateColumn("lambda_du", "λDU", { ...rates, title: gettext("Dangerous undetected failure rate") }),
    rateColumn("lambda_dd", "λDD", { ...rates, title: gettext("Dangerous detected failure rate") }),
    rateColumn("lambda_s", "λS", { ...rates, title: gettext("Safe failure rate") }),
    numberColumn("error_factor", gettext("Error factor"), { width: 4.6, hidden: brief }),
    choiceColumn("hardware_type", gettext("Type A or B"), () => types, { width: 4.4, className: "centre" }),
    numberColumn("capability", gettext("SC"), { width: 3.6, title: gettext("Systematic capability") }),
    textColumn("prior_use", gettext("Prior use"), { width: 10 }),
    intervalColumn("useful_life_h", gettext("Useful life"), { hidden: brief }),
    textColumn("source", gettext("Source"), { width: 11 }),
  ].map(inheriting);
}
