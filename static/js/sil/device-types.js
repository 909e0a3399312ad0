import "../core/study.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";
import { checkColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { showPager } from "../pages/pager.js";
import { failureColumns } from "./failure-data.js";

/** @param {import("../grid/types.js").Line} line */
function devicesCell({ item }) {
  const { tags = [], count = 0 } = store.notes.devices[item?.id ?? ""] ?? {};
  return { text: tags.join(", "), hint: count > tags.length ? `+${count - tags.length}` : undefined };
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
store.onChanges((changes) => changes.some(({ kind, derived }) => kind === "device" && !derived) && store.reloadSoon());
showPager("SIL");
showToolbar(grid);
