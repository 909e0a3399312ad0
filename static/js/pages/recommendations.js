import "../core/study.js";
import { config } from "../core/config.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";
import { choiceColumn, rowLinks, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { followCitations } from "./citations.js";

const grid = registerGrid(one("#sheet"), {
  kind: "recommendation",
  adding: { column: "text", prompt: gettext("Type a recommendation here, or in the worksheet") },
  columns: () => [
    { id: "number", label: gettext("No."), width: 3.5, cell: ({ item }) => ({ text: `R${item?.number ?? "…"}` }) },
    textColumn("text", gettext("Recommendation"), { width: 28 }),
    textColumn("owner", gettext("Owner"), { width: 9 }),
    textColumn("due", gettext("Due date"), { width: 7 }),
    choiceColumn("status", gettext("Status"), () => config.statuses),
    textColumn("response", gettext("Response"), { width: 18 }),
    { id: "rows", label: gettext("Rows"), width: 9, cell: ({ item }) => rowLinks(store.notes.rows[item?.id ?? ""]) },
  ],
});
followCitations("recommendations");
showToolbar(grid);
