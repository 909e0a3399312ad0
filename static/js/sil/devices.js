import "../core/study.js";
import { h, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";
import { referenceColumn, resultColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { showPager } from "../pages/pager.js";
import { failureColumns } from "./failure-data.js";
import { nameOf, pageOf, silName } from "./results.js";
import { splitting } from "./tags.js";
import { dateColumn } from "./units.js";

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

/**
 * A list of tags typed on the last line makes a device of each.
 * @param {import("../grid/types.js").Line} line
 * @returns {import("../grid/types.js").Cell}
 */
const newDevices = (line) =>
  line.ghost ? { write: (tag) => [...line.set({ tag }), ...splitting(line.key, tag)] } : {};

const grid = registerGrid(one("#sheet"), {
  kind: "device",
  adding: { column: "tag", prompt: gettext("Type a new tag") },
  columns: () => [
    textColumn("tag", gettext("Tag"), { width: 8.5, more: newDevices }),
    textColumn("description", gettext("Description"), { width: 14 }),
    referenceColumn("device_type", gettext("Device type"), "device_type", (type) => type.name, { width: 12 }),
    ...failureColumns(true),
    dateColumn("installed_on", gettext("Installed on"), { width: 7, hidden: true }),
    resultColumn("functions", gettext("Safety functions"), usesCell, { width: 9 }),
    resultColumn("required", gettext("Required SIL"), requiredCell, { width: 6.4 }),
  ],
});
showPager("SIL");
store.onChanges(() => {
  const devices = store.records.all("device");
  if (devices.some((device) => functionsOf(device).length < (device.result?.functions ?? []).length))
    store.reloadSoon();
});
showToolbar(grid);
