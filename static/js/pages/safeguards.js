import "../core/study.js";
import { openMerge } from "../audit/merge.js";
import { addCommands } from "../core/commands.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";
import { rowLinks, textColumn } from "../grid/columns.js";
import { headingOf } from "../grid/headings.js";
import { ownColumns } from "../grid/own-columns.js";
import { registerGrid, selectedItems } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { layerColumns, usageColumn } from "../lopa/safeguard-columns.js";
import { followCitations } from "./citations.js";
import { showPager } from "./pager.js";

const grid = registerGrid(one("#sheet"), {
  kind: "safeguard",
  adding: { column: "text", prompt: gettext("Type a safeguard here, or in the worksheet") },
  columns: () => [
    textColumn("text", headingOf("safeguards", gettext("Safeguard")), { width: 26 }),
    textColumn("tag", headingOf("safeguard_tag", gettext("Tag")), { width: 7 }),
    ...layerColumns((line) => line, innerWidth < 1500),
    ...ownColumns("safeguard"),
    { id: "rows", label: gettext("Rows"), width: 14, cell: ({ item }) => rowLinks(store.notes.rows[item?.id ?? ""]) },
    usageColumn,
  ],
});
followCitations("safeguards");
addCommands({
  group: gettext("Safeguards"),
  keys: "Alt+M",
  label: gettext("Merge…"),
  place: "bar",
  writes: true,
  run: () => selectedItems().length && openMerge(selectedItems().map((each) => ["shown", each.key])),
});
showPager(gettext("Safeguards"));
showToolbar(grid);
