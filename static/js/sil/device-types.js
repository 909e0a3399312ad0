import "../core/study.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";
import { checkColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { failureColumns } from "./failure-data.js";

const MOST_TAGS = 8;

/** @param {import("../grid/types.js").Line} line */
function devicesCell({ item }) {
  const tags = item ? store.records.where("device", "device_type", item.id).map((device) => device.tag) : [];
  const more = tags.length - MOST_TAGS;
  return { text: tags.slice(0, MOST_TAGS).join(", "), hint: more > 0 ? `+${more}` : undefined };
}

const grid = registerGrid(one("#sheet"), {
  kind: "device_type",
  adding: { column: "name", prompt: gettext("Type a make and model") },
  columns: () => [
    textColumn("name", gettext("Device type"), { width: 14, more: ({ item }) => ({ hint: item?.origin?.name }) }),
    textColumn("description", gettext("Description"), { width: 12 }),
    ...failureColumns(false),
    checkColumn("illustrative", gettext("Illustrative"), { width: 6.4 }),
    { id: "devices", label: gettext("Devices"), width: 10, cell: devicesCell },
  ],
});
showToolbar(grid);
