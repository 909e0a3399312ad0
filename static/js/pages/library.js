// Editing the grids that give a new node its deviations.
import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { config } from "../core/config.js";
import { one, select } from "../core/dom.js";
import { store, updating } from "../core/store.js";
import { Grid } from "../grid/grid.js";
import { showToolbar } from "../grid/toolbar.js";

/** @typedef {{guide_words: string[], parameters: string[], deviations: string[][]}} Library */
/** @typedef {import("../grid/types.js").Cell} Cell */

const chosen = select(Object.entries(config.gridNames), "", {
  "aria-label": gettext("Library"),
  onchange: () => grid.refresh(),
});

/** @returns {Library} */
const library = () => store.study.library[chosen.value] ?? config.defaults[chosen.value];
const headings = () => config.method.libraries[chosen.value].headings;
const hasGuideWords = () => config.defaults[chosen.value].guide_words.some(Boolean);

/**
 * The grid as a table, with the guide words on line 0, the parameters in column 0, and a blank edge to add to.
 * @returns {string[][]}
 */
function table() {
  const { guide_words: words, parameters, deviations } = library();
  const lines = [["", ...words], ...parameters.map((parameter, index) => [parameter, ...deviations[index]])];
  return [...lines, lines[0].map(() => "")].map((line) => [...line, ""]);
}

/**
 * A line or column left with no text goes.
 * @param {number} line
 * @param {number} column
 * @param {string} text
 */
function writing(line, column, text) {
  const cells = table();
  cells[line][column] = text;
  const used = cells[0].map((_text, c) => c === 0 || cells.some((each) => each[c]));
  const [head, ...body] = cells
    .filter((each, l) => l === 0 || each.some(Boolean))
    .map((each) => each.filter((_text, c) => used[c]));
  const edited = {
    guide_words: head.slice(1),
    parameters: body.map((each) => each[0]),
    deviations: body.map((each) => each.slice(1)),
  };
  return [updating(store.study, { library: { [chosen.value]: edited } })];
}

/** @type {(cells: string[][], line: number, column: number) => Cell} */
function cellAt(cells, line, column) {
  if (!line && !column) return {};
  const isNew = (!line && column === cells[0].length - 1) || (!column && line === cells.length - 1);
  return {
    text: cells[line][column],
    placeholder: isNew ? gettext("Add…") : undefined,
    className: line && column ? "" : "heading",
    write: (text) => writing(line, column, text),
  };
}

const grid = new Grid(one("#sheet"), {
  id: "library",
  lines: () =>
    table()
      .map((_texts, index, cells) => ({ key: `${chosen.value}-${index}`, index, cells, set: () => [] }))
      .slice(hasGuideWords() ? 0 : 1),
  columns: () =>
    table()[0].map((_text, column) => ({
      id: String(column),
      label: column ? "" : headings()[0],
      group: column ? headings()[1] : undefined,
      width: 10,
      cell: (line) => (line.cells[0].length > column ? cellAt(line.cells, line.index, column) : {}),
    })),
});
one("#toolbar").prepend(chosen);
addCommands({
  group: gettext("Library"),
  label: gettext("Restore the original"),
  writes: true,
  place: "bar",
  run: () => store.edit([updating(store.study, { library: { [chosen.value]: null } })]),
});
showToolbar();
grid.focus();
