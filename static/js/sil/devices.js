import "../core/study.js";
import { h, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";
import { resultColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { nameOf, pageOf, silName } from "./results.js";
import { rateColumn } from "./units.js";

/** @typedef {import("../grid/types.js").Item} Item */

/**
 * @param {Item} device
 * @returns {Item[]}
 */
const functionsOf = (device) =>
  (device.result?.functions ?? []).flatMap(
    (/** @type {number} */ id) => store.records.byId("safety_function", id) ?? [],
  );

/** @param {Item} device */
function usesCell(device) {
  const functions = functionsOf(device);
  const view = functions.map((each) => h("a", { href: pageOf(each) }, nameOf(each)));
  return { view, text: functions.map(nameOf).join(", "), className: "links" };
}

/** @param {Item} device */
function requiredCell(device) {
  const functions = functionsOf(device);
  if (!functions.length) return { text: gettext("Not used"), className: "muted" };
  const { required_sil: sil, at_least: known } = device.result;
  if (!sil) return { text: silName(sil), hint: known && format(gettext("at least: %(sil)s"), { sil: silName(known) }) };
  const names = functions.filter((each) => each.result.required_sil === sil).map(nameOf);
  return { text: silName(sil), hint: functions.length > 1 ? names.join(", ") : undefined };
}

const group = gettext("Dangerous failure rate");
const grid = registerGrid(one("#sheet"), {
  kind: "device",
  adding: { column: "tag", prompt: gettext("Type a new tag") },
  columns: () => [
    textColumn("tag", gettext("Tag"), { width: 8.5 }),
    textColumn("description", gettext("Description"), { width: 22 }),
    rateColumn("lambda_du", gettext("Undetected, λDU"), { width: 8.9, group }),
    rateColumn("lambda_dd", gettext("Detected, λDD"), { width: 8.9, group }),
    textColumn("source", gettext("Source"), { width: 16 }),
    resultColumn("functions", gettext("Safety functions"), usesCell, { width: 14 }),
    resultColumn("required", gettext("Required SIL"), requiredCell, { width: 8.9 }),
  ],
});
showToolbar(grid);
