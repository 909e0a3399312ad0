import "../core/study.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";
import { openScreening } from "./dialog.js";

one("#ranking").addEventListener("click", async (event) => {
  const opener = /** @type {Element} */ (event.target).closest("[data-row]");
  if (!(opener instanceof HTMLElement)) return;
  // A row that was screened since the page opened is not in the store yet.
  if (!store.records.get("row", opener.dataset.row)) await store.reload();
  const row = store.records.get("row", opener.dataset.row);
  if (row) openScreening(row, opener.dataset.number ?? "");
});
