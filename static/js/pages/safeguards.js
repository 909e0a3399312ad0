import "../core/study.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";
import { checkColumn, numberColumn, rowLinks, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { followCitations } from "./citations.js";

const CRITERIA = {
  specific: gettext("Specific"),
  independent: gettext("Independent"),
  dependable: gettext("Dependable"),
  auditable: gettext("Auditable"),
};

const grid = registerGrid(one("#sheet"), {
  kind: "safeguard",
  adding: { column: "text", prompt: gettext("Type a safeguard here, or in the worksheet") },
  columns: () => [
    textColumn("text", gettext("Safeguard"), { width: 30 }),
    textColumn("tag", gettext("Tag"), { width: 8 }),
    numberColumn("pfd", gettext("PFD"), { title: gettext("Probability of failure on demand") }),
    ...Object.entries(CRITERIA).map(([member, label]) =>
      checkColumn("criteria", label, { member, width: 7.5, group: gettext("Criteria for a protection layer") }),
    ),
    { id: "rows", label: gettext("Rows"), width: 14, cell: ({ item }) => rowLinks(store.notes.rows[item?.id ?? ""]) },
  ],
});
followCitations("safeguards");
showToolbar(grid);
