// The record of tests, failures and demands.
import "../core/study.js";
import { config } from "../core/config.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";
import { choiceColumn, fieldColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { named } from "../grid/suggestions.js";
import { showToolbar } from "../grid/toolbar.js";
import { drawPager, showPager } from "../pages/pager.js";
import { dateColumn } from "./units.js";

/** @typedef {[number, string, string][]} Names ids, keys and names */

/** @type {(field: string, reference: number | string | undefined) => string} */
function nameOf(field, reference) {
  /** @type {Names} */
  const names = store.notes.names[field];
  return names.find(([id, key]) => reference === id || reference === key)?.[2] ?? "";
}

/**
 * Any function or device of the study, though only their names are loaded.
 * @type {(field: string, label: string, options: import("../grid/columns.js").Options) => import("../grid/types.js").Column}
 */
function subjectColumn(field, label, options) {
  const choices = /** @type {Names} */ (store.notes.names[field]).map(([, value, text]) => ({ text, value }));
  return fieldColumn(field, label, options, (reference, set) => ({
    text: reference ? nameOf(field, reference) : "",
    choices,
    write: (text, chosen) => set(text ? ((chosen ?? named(choices, text))?.value ?? text) : null),
  }));
}

/** @param {import("../grid/types.js").Line} line */
function subjectOf({ item }) {
  if (!item || item.function || item.device) return {};
  return { warning: item.subject ? `${item.subject} (${gettext("deleted")})` : gettext("Name a function or a device") };
}

const since = registerGrid(one("#since"), {
  kind: "safety_function",
  id: "in_service_since",
  fixedLines: true,
  columns: () => [
    {
      id: "name",
      label: gettext("Safety function"),
      width: 9,
      cell: ({ item }) => ({ text: nameOf("function", item?.id) }),
    },
    dateColumn("in_service_since", gettext("Date"), { width: 8, more: () => ({ placeholder: gettext("YYYY-MM-DD") }) }),
  ],
});
since.cursor.put(0, 1);
const events = registerGrid(one("#events"), {
  kind: "service_event",
  adding: { column: "date", prompt: gettext("YYYY-MM-DD") },
  columns: () => [
    dateColumn("date", gettext("Date")),
    choiceColumn("event", gettext("Event"), () => config.events, { width: 8.9 }),
    subjectColumn("function", gettext("Safety function"), { width: 10, more: subjectOf }),
    subjectColumn("device", gettext("Device"), { width: 8 }),
    choiceColumn("failure", gettext("Failure found"), () => config.failures, { width: 11 }),
    textColumn("notes", gettext("Notes"), { width: 16 }),
  ],
});
events.cursor.put(store.records.all("service_event").length, 0);
store.onChanges((changes) => {
  const NAMED = ["safety_function", "safeguard", "device"];
  if (changes.some(({ kind, derived }) => NAMED.includes(kind) && !derived)) store.reloadSoon();
});
drawPager(one("#events-pager"), "events");
showPager("SIL", one("#since-pager"));
showToolbar(events);
