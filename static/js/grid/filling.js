// Putting texts into many cells at once. Each call is one edit, so one undo.
import { toast } from "../core/dialogs.js";
import { store } from "../core/store.js";
import { fold, format } from "../core/text.js";

/** @typedef {import("./grid.js").Grid} Grid */
/** @typedef {import("./types.js").Column} Column */

/**
 * The selected cells by line. A merged cell is there once, and then undefined.
 * @param {Grid} grid
 */
export function selected(grid) {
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
 * @param {Column} column
 * @param {string} text for a list, an entry on each line
 * @param {boolean} [adds] a list keeps the entries that it has
 * @returns {boolean} false if the cell takes no typing
 */
function put(grid, line, column, text, adds = false) {
  const { entries, write } = column.cell(line);
  if (!write) return false;
  const texts = entries ? text.split("\n").map((each) => each.replace(/^\s*[•·*–-]\s+/, "")) : [text];
  for (const entry of adds ? [] : (entries ?? [])) {
    if (!texts.some((each) => fold(each) === fold(entry.text ?? "")))
      grid.write(grid.targetAt(line, column, entry.key), "");
  }
  for (const each of texts) {
    if (!entries?.some((entry) => fold(entry.text ?? "") === fold(each)))
      grid.write(grid.targetAt(line, column), each.toWellFormed().trim());
  }
  return true;
}

/** @param {Grid} grid */
export function clearSelection(grid) {
  if (!grid.editable) return;
  if (grid.cursor.entry && !grid.cursor.corner) return grid.write(grid.target(false), "");
  store.batch(() => {
    for (const place of selected(grid).flat()) if (place) put(grid, place.line, place.column, "");
  });
}

/**
 * The column that takes each of a block's. Sentences pass over a calculated column that holds none, as Tab does.
 * @param {Grid} grid
 * @param {string[][]} rows
 */
function columnsFor(grid, rows) {
  const ahead = grid.columns.slice(grid.cursor.range().left);
  const width = Math.max(...rows.map((row) => row.length));
  return Array.from({ length: width }, (_each, c) => {
    const isSentence = (/** @type {string} */ text = "") =>
      /\S\s+\S/.test(text) && !ahead[0].shows?.map(fold).includes(fold(text));
    while (ahead[0]?.shows && rows.some((row) => isSentence(row[c]))) ahead.shift();
    return ahead.shift();
  }).filter((column) => column !== undefined);
}

/**
 * @param {Grid} grid
 * @param {string[][]} rows
 * @returns {string[]} the names of the places that refused a text
 */
function fillDown(grid, rows) {
  const columns = columnsFor(grid, rows);
  const [written, refusing] = [new Set(), new Set()];
  /** @type {string | undefined} */
  let key = grid.lines[grid.cursor.range().top].key;
  for (const [r, texts] of rows.entries()) {
    if (r > 0 && key) {
      const index = grid.lineIndex(key);
      const { pasteBelow } = grid.sheet;
      key = pasteBelow ? pasteBelow(grid.lines[index], columns, texts, rows[r - 1]) : grid.lines[index + 1]?.key;
      grid.refresh();
    }
    for (const [c, text] of texts.entries()) {
      const [line, column] = [grid.lines[grid.lineIndex(key)], columns[c]];
      if (!line || !column) {
        if (text.trim()) refusing.add(gettext("beyond the edge of the sheet"));
        continue;
      }
      const name = `${column.owner?.(line) ?? line.key}/${column.id}`;
      if (written.has(name)) continue;
      written.add(name);
      if (!put(grid, line, column, text) && text.trim() && !column.shows) refusing.add(column.title ?? column.label);
      if (line.ghost) grid.refresh();
    }
  }
  return [...refusing];
}

/**
 * @param {Grid} grid
 * @param {string[][]} rows
 */
export function pasteBlock(grid, rows) {
  const places = selected(grid);
  const isOne = rows.flat().length === 1;
  store.batch(() => {
    if (isOne && places.flat().length === 1 && grid.line && grid.column) {
      if (put(grid, grid.line, grid.column, rows[0][0], true)) return;
    } else if (isOne || (rows.length === 1 && places.length > 1)) {
      // One line is repeated down the selection.
      const columns = isOne ? places[0].flatMap((place) => place?.column ?? []) : columnsFor(grid, rows);
      for (const [l, line] of grid.lines.slice(grid.cursor.range().top, grid.cursor.range().bottom + 1).entries()) {
        for (const [c, column] of columns.entries()) {
          if (places[l][c] || c >= places[l].length) put(grid, line, column, rows[0][isOne ? 0 : c]);
        }
      }
      return;
    }
    const names = fillDown(grid, rows);
    const message = gettext("Some values were left out, because they fell where nothing can be typed: %(places)s.");
    if (names.length) toast(format(message, { places: names.join(", ") }), true);
  });
}
