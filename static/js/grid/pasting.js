// Where the cells of a pasted block go. Each is stored, or shown to its author with the reason.
import { toast } from "../core/dialogs.js";
import { format } from "../core/text.js";
import { align } from "./aligning.js";
import { Filling, fillSelection, labelOf, selected } from "./filling.js";

/** @typedef {import("./grid.js").Grid} Grid */
/** @typedef {import("./filling.js").Content} Content */
/** @typedef {import("./types.js").Column} Column */
/** @typedef {import("./types.js").Line} Line */

/**
 * The lines as they stood when the paste began, whatever it does to their order, and then the blank one at the end.
 * @param {Grid} grid
 * @returns {NonNullable<import("./types.js").Sheet["pasteBelow"]>}
 */
function downwards(grid) {
  const keys = grid.lines.filter((line) => !line.ghost && !line.gone).map((line) => line.key);
  return (above) => {
    grid.refresh();
    const next = keys.includes(above.key) ? keys[keys.indexOf(above.key) + 1] : undefined;
    return next ? grid.lines[grid.lineIndex(next)] : grid.lines.findLast((line) => line.ghost);
  };
}

/**
 * @param {Filling} filling
 * @param {Column[]} columns
 * @param {Content[][]} rows
 */
function pasteLines(filling, columns, rows) {
  const { grid } = filling;
  const below = grid.sheet.pasteBelow ?? downwards(grid);
  /** @type {Line | undefined} */
  let line = grid.lines[grid.cursor.range().top];
  /** The last text of each column, which a blank continues. @type {string[]} */
  let above = [];
  const lineNow = () => {
    if (line?.ghost && !line.now) grid.refresh();
    line = line?.now?.() ?? grid.lines[grid.lineIndex(line?.key)] ?? line;
    return /** @type {Line} */ (line);
  };
  for (const [r, contents] of rows.entries()) {
    const texts = contents.map(({ text }) => text.trim());
    if (r > 0 && line) line = below(lineNow(), columns, texts, above);
    above = columns.map((_column, c) => texts[c] || above[c]);
    if (line?.isSkipped) continue;
    if (line) filling.putLine(lineNow, columns, contents);
    else for (const text of texts) filling.leave(undefined, text, gettext("These fell beyond the edge of the sheet."));
  }
}

/**
 * @param {Filling} filling
 * @param {Column[]} passed
 */
function report({ grid, leftovers, recalculated }, passed) {
  const listed = (/** @type {Iterable<Column>} */ columns) => ({ labels: [...columns].map(labelOf).join(", ") });
  const said = [
    passed.length && format(gettext("The block was taken to leave out: %(labels)s."), listed(passed)),
    recalculated.size && format(gettext("Calculated here, and not pasted: %(labels)s."), listed(recalculated)),
  ].filter(Boolean);
  if (said.length) toast(said.join(" "));
  grid.leftovers.add(leftovers);
}

/**
 * @param {Grid} grid
 * @param {Content[][]} rows
 */
export function pasteBlock(grid, rows) {
  const places = selected(grid);
  const [[first]] = rows;
  const isOne = rows.flat().length === 1;
  if (isOne && places.flat().length > 1)
    return report(
      fillSelection(grid, () => first),
      [],
    );
  const ahead = grid.columns.slice(grid.cursor.range().left);
  const texts = rows.map((row) => row.map(({ text }) => text));
  // A copy of this sheet has all of its columns.
  const isWhole = rows[0].every((content, c) => content.column && content.column === ahead[c]?.id);
  const { columns, passed } = isWhole ? { columns: ahead.slice(0, rows[0].length), passed: [] } : align(ahead, texts);
  const filling = Filling.run(grid, (filling) => {
    if (isOne && grid.line && grid.column) {
      if (grid.column.beside && grid.cursor.entry) grid.write(grid.target(false), first.text.trim());
      else filling.put(grid.line, grid.column, first, true);
    } else if (rows.length === 1 && places.length > 1) {
      // One line is repeated down the selection.
      const { top, bottom } = grid.cursor.range();
      for (const line of grid.lines.slice(top, bottom + 1).filter((each) => !each.isSetAside)) {
        filling.putLine(() => line.now?.() ?? line, columns, rows[0]);
      }
    } else pasteLines(filling, columns, rows);
  });
  report(filling, passed);
}

/**
 * @param {Grid} grid
 * @param {import("./leftovers.js").Leftover[]} leftovers
 * @returns {import("./leftovers.js").Leftover[]} those whose other cell is not in the sheet now
 */
export function putInstead(grid, leftovers) {
  const filling = Filling.run(grid, (filling) => {
    for (const leftover of leftovers) {
      const line = grid.lines[grid.lineIndex(leftover.instead?.line)];
      const column = grid.columns[grid.columnIndex(leftover.instead?.column)];
      if (line && column) filling.put(line, column, leftover, true);
      else filling.leftovers.push(leftover);
    }
  });
  return filling.leftovers;
}
