// Copying, cutting and pasting a range.
import { toast } from "../core/dialogs.js";
import { h } from "../core/dom.js";
import { format } from "../core/text.js";
import { readBlock, writeBlock } from "./blocks.js";
import { clearSelection, contentAt, selected } from "./filling.js";
import { pasteBlock } from "./pasting.js";

/** @typedef {import("./grid.js").Grid} Grid */

const MOST_PASTED_LINES = 500;

/** The last copy made on this page. It knows what the clipboard's text cannot: which records its entries are. */
let copied = { text: "", rows: /** @type {import("./filling.js").Content[][]} */ ([]) };

/**
 * @param {Grid} grid
 * @param {DataTransfer} clipboard
 */
function copy(grid, clipboard) {
  const only = grid.cursor.corner ? "" : grid.cursor.entry;
  const contents = selected(grid).map((places) => places.map((place) => contentAt(place, only)));
  const rows = contents.map((row) => row.map(({ text }) => text));
  const isPlain = rows.flat().length === 1 && !/[\t\n]|^"/.test(rows[0][0]);
  copied = { text: isPlain ? rows[0][0] : writeBlock(rows), rows: contents };
  clipboard.setData("text/plain", copied.text);
  // Excel prefers HTML, where a cell can say that "=1+1" is text.
  const asCell = (/** @type {string} */ text) =>
    h(
      "td",
      { style: /^[=+@-]/.test(text) && 'mso-number-format:"\\@"' },
      text
        .split("\n")
        .flatMap((part, index) => [index > 0 && h("br", { style: "mso-data-placement:same-cell" }), part]),
    );
  const table = h("table", {}, ...rows.map((row) => h("tr", {}, row.map(asCell))));
  clipboard.setData("text/html", table.outerHTML);
}

/** @param {Grid} grid */
export function listenForClipboard(grid) {
  /**
   * @param {"copy" | "cut" | "paste"} type
   * @param {(clipboard: DataTransfer) => void} handle
   */
  const on = (type, handle) =>
    grid.editor.element.addEventListener(type, (event) => {
      if (grid.editor.editing || !event.clipboardData || !grid.lines.length) return;
      event.preventDefault();
      handle(event.clipboardData);
    });
  on("copy", (clipboard) => copy(grid, clipboard));
  on("cut", (clipboard) => {
    copy(grid, clipboard);
    clearSelection(grid, true);
  });
  on("paste", (clipboard) => pasteText(grid, clipboard.getData("text/plain")));
}

/**
 * @param {Grid} grid
 * @param {string} text
 */
export function pasteText(grid, text) {
  if (!grid.editable || !text) return;
  const isOwn = text.replaceAll("\r\n", "\n") === copied.text;
  const rows = isOwn ? copied.rows : readBlock(text).map((row) => row.map((each) => ({ text: each })));
  if (rows.length <= MOST_PASTED_LINES) return pasteBlock(grid, rows);
  const message = gettext("Nothing was pasted. Paste up to %(most)s lines at a time, or import the file.");
  toast(format(message, { most: MOST_PASTED_LINES }), true);
}
