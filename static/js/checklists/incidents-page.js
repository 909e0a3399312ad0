// Previous incidents, each with the rows that cover it.
import "../core/study.js";
import { fetchJson, studyUrl } from "../core/config.js";
import { dayText } from "../core/dates.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";
import { textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { followCitations } from "../pages/citations.js";

/** @typedef {import("../grid/types.js").Cell} Cell */

const PAUSE_MILLISECONDS = 120;
let timer = 0;

/** @type {Cell["suggest"]} */
const suggest = (text, offer) => {
  clearTimeout(timer);
  if (!text.trim()) return;
  timer = setTimeout(async () => {
    const { results } = await fetchJson("incidents/rows/", { q: text }).catch(() => ({ results: [] }));
    offer(results.map((/** @type {any} */ row) => ({ text: `${row.number} ${row.text}`.trim(), value: row.key })));
  }, PAUSE_MILLISECONDS);
};

/** @type {(line: import("../grid/types.js").Line) => Cell} */
function rowsCell({ item }) {
  if (!item) return {};
  const owner = { kind: "incident", key: item.key, field: "rows" };
  /** @type {(replaces?: string) => Cell["write"]} */
  const writer = (replaces) => (text, chosen) => [
    text
      ? { ...owner, op: "cover_incident", target: chosen?.value, text, replaces }
      : { ...owner, op: "uncite", target: replaces },
  ];
  const entries = store.records.linked(item, "rows").map((row) => ({
    key: row.key,
    text: `${store.notes.numbers[row.id] ?? "…"} ${row.consequence}`.trim(),
    title: gettext("Space opens the row"),
    write: writer(row.key),
    activate: () => location.assign(studyUrl(`go/row/${row.id}/`)),
  }));
  return {
    entries,
    write: writer(),
    suggest,
    placeholder: entries.length ? undefined : gettext("No row covers it yet"),
  };
}

const grid = registerGrid(one("#sheet"), {
  kind: "incident",
  adding: { column: "text", prompt: gettext("Type what happened, here or at a similar plant…") },
  columns: () => [
    textColumn("text", gettext("What happened"), { width: 26 }),
    textColumn("date", gettext("Date"), { width: 7.5, more: ({ item }) => ({ text: dayText(item?.date) }) }),
    textColumn("lesson", gettext("Lesson"), { width: 22 }),
    { id: "rows", label: gettext("Rows that cover it"), width: 20, cell: rowsCell },
  ],
});
followCitations("incidents");
store.onChanges(
  (changes) => changes.some(({ kind, after }) => kind === "incident" && after?.rows) && store.reloadSoon(),
);
showToolbar(grid);
