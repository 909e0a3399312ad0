// The record of tests, failures and demands.
import "../core/study.js";
import { config } from "../core/config.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";
import { choiceColumn, referenceColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { nameOf } from "./results.js";
import { dateColumn } from "./units.js";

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
    { id: "name", label: gettext("Safety function"), width: 9, cell: ({ item }) => ({ text: item && nameOf(item) }) },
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
    referenceColumn("function", gettext("Safety function"), "safety_function", nameOf, { width: 10, more: subjectOf }),
    referenceColumn("device", gettext("Device"), "device", (device) => device.tag, { width: 8 }),
    choiceColumn("failure", gettext("Failure found"), () => config.failures, { width: 11 }),
    textColumn("notes", gettext("Notes"), { width: 16 }),
  ],
});
events.cursor.put(store.records.all("service_event").length, 0);
showToolbar(events);
