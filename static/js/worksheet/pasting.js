// Where the next line of a pasted block goes.
import { store } from "../core/store.js";
import { COLUMN_OF, insertingAfter, LEVELS, linesOf } from "./lines.js";

/**
 * A block of causes or consequences stays under its own parent, and makes the lines that it lacks. A blank or
 * repeated deviation or cause goes on from the line above, as merged cells do. Other blocks just fill downwards.
 * @type {NonNullable<import("../grid/types.js").Sheet["pasteBelow"]>}
 */
export function pasteBelow(above, columns, texts, textsAbove) {
  const line = /** @type {import("./lines.js").WorksheetLine} */ (above);
  const indexes = LEVELS.map((level) => columns.findIndex((column) => column.id === COLUMN_OF[level]));
  const lines = linesOf(line.node);
  if (indexes.every((index) => index < 0)) {
    const next = lines[lines.findIndex((each) => each.key === line.key) + 1];
    if (next?.deviation) return next.key;
  }
  const isNew = (/** @type {number} */ index) => texts[index]?.trim() && texts[index] !== textsAbove[index];
  const level = LEVELS[indexes.findIndex(isNew)] ?? "row";
  store.edit(line.ensure(level));
  const own = /** @type {import("./lines.js").Item} */ (store.records.get(level, line.keyOf[level]));
  let key = store.records.siblings(own)[own.position]?.key;
  if (!key) {
    const step = insertingAfter(line, level);
    store.edit([step]);
    key = step.key;
  }
  return linesOf(line.node).find((each) => each.keyOf[level] === key)?.key;
}
