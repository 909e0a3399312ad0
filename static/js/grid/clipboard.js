// Copying, pasting and clearing a range. Each is one edit, so one undo.
import { toast } from "../core/dialogs.js";
import { h } from "../core/dom.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";
import { readBlock, writeBlock } from "./blocks.js";

/** @typedef {import("./grid.js").Grid} Grid */

const MOST_PASTED_LINES = 500;

/**
 * The selected cells by line. A merged cell is there once, and then undefined.
 * @param {Grid} grid
 */
function selected(grid) {
  const { top, bottom, left, right } = grid.cursor.range();
  return grid.lines.slice(top, bottom + 1).map((line, l) =>
    grid.columns.slice(left, right + 1).map((column, c) => {
      return l > 0 && grid.isMergedUp(top + l, left + c) ? undefined : { line, column };
    }),
  );
}

/**
 * @param {Grid} grid
 * @param {import("./types.js").Line} line
 * @param {import("./types.js").Column} column
 * @param {string} text
 * @returns {boolean} false if the cell takes no typing
 */
function put(grid, line, column, text) {
  const { entries, write } = column.cell(line);
  if (!write) return false;
  for (const entry of text ? [] : (entries ?? [])) grid.write(grid.targetAt(line, column, entry.key), "");
  const texts = entries ? text.split("\n").map((each) => each.replace(/^\s*[•·*–-]\s+/, "")) : [text];
  for (const each of texts) grid.write(grid.targetAt(line, column), each.toWellFormed().trim());
  return true;
}

/** @param {Grid} grid */
export function clearSelection(grid) {
  if (!grid.editable) return;
  if (!grid.cursor.corner) return grid.write(grid.target(false), "");
  store.batch(() => {
    for (const place of selected(grid).flat()) if (place) put(grid, place.line, place.column, "");
  });
}

/**
 * @param {Grid} grid
 * @param {DataTransfer} clipboard
 */
function copy(grid, clipboard) {
  const only = grid.cursor.corner ? "" : grid.cursor.entry;
  const rows = selected(grid).map((places) =>
    places.map((place) => {
      const cell = place?.column.cell(place.line) ?? {};
      const entries = cell.entries?.filter((entry) => !only || entry.key === only);
      return entries?.map((entry) => entry.text).join("\n") ?? cell.text ?? cell.shown ?? "";
    }),
  );
  clipboard.setData(
    "text/plain",
    rows.flat().length === 1 && !/[\t\n]/.test(rows[0][0]) ? rows[0][0] : writeBlock(rows),
  );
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

/**
 * @param {Grid} grid
 * @param {string[][]} rows
 * @returns {number} how many texts found no cell
 */
function paste(grid, rows) {
  const { top, left } = grid.cursor.range();
  const columns = grid.columns.slice(left, left + Math.max(...rows.map((row) => row.length)));
  const written = new Set();
  /** @type {string | undefined} */
  let key = grid.lines[top].key;
  let lost = 0;
  for (const [r, texts] of rows.entries()) {
    if (r > 0 && key) {
      const index = grid.lineIndex(key);
      const { pasteBelow } = grid.sheet;
      key = pasteBelow ? pasteBelow(grid.lines[index], columns, texts, rows[r - 1]) : grid.lines[index + 1]?.key;
      grid.refresh();
    }
    for (const [c, text] of texts.entries()) {
      const index = grid.lineIndex(key);
      const name = index >= 0 && columns[c] && grid.nameAt(index, left + c);
      if (!name) lost += text.trim() ? 1 : 0;
      else if (!written.has(name)) {
        written.add(name);
        const wasGhost = grid.lines[index].ghost;
        const repeats = columns[c].cell(grid.lines[index]).text === text.trim();
        if (!put(grid, grid.lines[index], columns[c], text) && text.trim() && !repeats) lost += 1;
        if (wasGhost) grid.refresh();
      }
    }
  }
  return lost;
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
    clearSelection(grid);
  });
  on("paste", (clipboard) => {
    const text = clipboard.getData("text/plain");
    if (!grid.editable || !text) return;
    const rows = readBlock(text);
    if (rows.length > MOST_PASTED_LINES) {
      const message = gettext("Nothing was pasted. Paste up to %(most)s lines at a time, or import the file.");
      return toast(format(message, { most: MOST_PASTED_LINES }), true);
    }
    store.batch(() => {
      if (rows.flat().length === 1 && grid.cursor.corner) {
        for (const place of selected(grid).flat()) if (place) put(grid, place.line, place.column, rows[0][0]);
        return;
      }
      const count = paste(grid, rows);
      const message = ngettext(
        "%(count)s value was left out: its cell is calculated, or beyond the sheet.",
        "%(count)s values were left out: their cells are calculated, or beyond the sheet.",
        count,
      );
      if (count) toast(format(message, { count }), true);
    });
  });
}
