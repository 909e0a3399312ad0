import "../core/study.js";
import { h, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { rowLinks, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { followCitations } from "./citations.js";

/** @param {import("../grid/types.js").Line} line */
function state({ item }) {
  const text = item?.answer ? gettext("Answered") : pgettext("question", "Open");
  return { text, view: h("span", { class: `chip ${item?.answer ? "good" : "warning"}` }, text) };
}

const grid = registerGrid(one("#sheet"), {
  kind: "question",
  adding: {
    column: "text",
    prompt: gettext("Type a question to come back to. In the worksheet, Alt+P ties one to its row."),
  },
  columns: () => [
    { id: "row", label: gettext("Row"), width: 6, cell: ({ item }) => rowLinks(store.notes.rows[item?.row]) },
    textColumn("text", gettext("Question"), { width: 26 }),
    textColumn("owner", gettext("Owner"), { width: 9 }),
    textColumn("answer", gettext("Answer"), { width: 24 }),
    { id: "state", label: gettext("Status"), width: 8, cell: state },
  ],
});
followCitations("question");
store.onChanges(
  (changes) => changes.some(({ kind, after }) => kind === "question" && after?.row) && store.reloadSoon(),
);
showToolbar(grid);
