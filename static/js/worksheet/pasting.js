// Where the next line of a pasted block goes.
import { store } from "../core/store.js";
import { fold } from "../core/text.js";
import { COLUMN_OF, insertingAfter, isClosed, LEVELS, lineAt } from "./lines.js";

/** @typedef {import("./lines.js").WorksheetLine} WorksheetLine */

/**
 * A block of causes or consequences stays under its own parent, and makes the lines that it lacks. A blank or
 * repeated deviation or cause goes on from the line above, as merged cells do. Other blocks just fill downwards.
 * @param {() => import("../grid/grid.js").Grid} gridNow
 * @returns {NonNullable<import("../grid/types.js").Sheet["pasteBelow"]>}
 */
export const pastingBelow = (gridNow) => (above, columns, texts, textsAbove) => {
  const [grid, line] = [gridNow(), /** @type {WorksheetLine} */ (above)];
  const indexes = LEVELS.map((level) => columns.findIndex((column) => column.id === COLUMN_OF[level]));
  if (indexes.every((index) => index < 0)) {
    const index = grid.lineIndex(line.key);
    const next = index < 0 ? undefined : grid.lines[index + 1];
    if (next?.deviation) return next.now?.();
  }
  const isNew = (/** @type {number} */ index) => texts[index] && texts[index] !== textsAbove[index];
  const level = LEVELS[indexes.findIndex(isNew)] ?? "row";
  const isBlank = !texts.some(Boolean);
  if (!isBlank) store.edit(line.ensure(level));
  const own = store.records.get(level, line.keyOf[level]);
  const next = own && store.records.siblings(own)[own.position];
  const parents = Object.fromEntries(LEVELS.slice(0, LEVELS.indexOf(level)).map((each) => [each, line.keyOf[each]]));
  // What is out of sight, or was closed under another name, is not pasted over.
  const isRenamed = level === "deviation" && isClosed(next) && fold(next?.text) !== fold(texts[indexes[0]]);
  if (next && !isRenamed && grid.lineIndex(next.key, [next.key]) >= 0) {
    return lineAt(line.node, { ...parents, [level]: next.key });
  }
  // A blank line of the block makes no blank row.
  if (isBlank) return { ...line, isSkipped: true };
  const step = insertingAfter(line, level);
  store.edit([{ ...step, quiet: true }]);
  return lineAt(line.node, { ...parents, [level]: step.key });
};
