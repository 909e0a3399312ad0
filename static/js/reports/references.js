import "../core/study.js";
import { dayText } from "../core/dates.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";
import { resultColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { bindRecords } from "./records.js";

registerGrid(one("#attachments"), {
  kind: "report_attachment",
  columns: () => [
    textColumn("title", gettext("Title"), { width: 40 }),
    resultColumn("pages", gettext("Pages"), (item) => ({ text: String(item.pages) })),
  ],
});
registerGrid(one("#abbreviations"), {
  kind: "report_abbreviation",
  adding: { column: "term", prompt: gettext("Type an abbreviation") },
  columns: () => [
    textColumn("term", gettext("Abbreviation")),
    textColumn("meaning", gettext("Meaning"), { width: 40 }),
  ],
});
registerGrid(one("#references"), {
  kind: "report_reference",
  adding: { column: "number", prompt: gettext("Type a document’s number") },
  columns: () => [
    textColumn("number", gettext("Document number")),
    textColumn("title", gettext("Title"), { width: 30 }),
    textColumn("revision", gettext("Revision"), { width: 6 }),
    textColumn("date", gettext("Date"), { width: 7.5, more: ({ item }) => ({ text: dayText(item?.date) }) }),
  ],
});
bindRecords();
store.watch(() => {
  one("#attachments").hidden = !store.records.all("report_attachment").length;
});
