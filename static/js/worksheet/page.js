// The worksheet page: puts its parts together, and lets other apps add theirs.
import "../core/study.js";
import { assist } from "../assist/index.js";
import { config } from "../core/config.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";
import { markPlacesWith } from "../core/undo.js";
import { Grid } from "../grid/grid.js";
import { showToolbar } from "../grid/toolbar.js";
import { worksheetColumns } from "./columns.js";
import { addWorksheetCommands } from "./commands.js";
import { sources } from "./completion.js";
import { worksheetFacets } from "./facets.js";
import { firstColumnFor, linesOf } from "./lines.js";
import { addMeetingTools } from "./meeting.js";
import { openNewNode } from "./nodes.js";
import { opening } from "./opening.js";
import { pastingBelow } from "./pasting.js";
import { followReferences } from "./references.js";
import { offerRestoring } from "./restoring.js";
import { showSidebar } from "./sidebar.js";

/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("./lines.js").WorksheetLine} WorksheetLine */

/** @type {(() => Column[])[]} */
const added = [];
/** Changes what a cell shows, such as to link its tags. @typedef {(cell: Cell, line: WorksheetLine, column: Column) => Cell} Decoration */
/** @type {Decoration[]} */
const decorations = [];

/** @type {(column: Column) => Column} */
const decorated = (column) => ({
  ...column,
  cell: (line) =>
    decorations.reduce((cell, each) => each(cell, /** @type {WorksheetLine} */ (line), column), column.cell(line)),
});

/** What an extension gets. It may also call `addCommands`; those with `place: "menu"` go under "More". */
export class Worksheet {
  /** @type {Grid} */
  grid = new Grid(one("#sheet"), {
    id: `worksheet-${store.study.method}`,
    lines(shown) {
      const isFlat = !shown.some((column) => column.level === "deviation");
      return opening.isStarted && opening.node && opening.isLoaded ? linesOf(opening.node, isFlat) : [];
    },
    facets: worksheetFacets,
    fitsText: (room) => room > 0.6 && (room < 0.85 || document.documentElement.classList.contains("projector")),
    columns: () => (opening.isStarted ? worksheetColumns(added.flatMap((columns) => columns())).map(decorated) : []),
    pasteBelow: pastingBelow(() => this.grid),
  });
  /** `opening.node` is the open node, and `opening` fires "open" when that changes. */
  opening = opening;
  /** To the right of the sheet. Append a panel here. */
  beside = one("#beside");
  /** @type {{node: string, keys: string[], column?: string} | undefined} */
  #wanted;

  constructor() {
    opening.addEventListener("open", () => {
      // When someone else deletes the node, its line stays under the cursor.
      if (this.grid.line?.gone && !store.records.get("node", this.grid.line.node.key) && !opening.isChosen) return;
      this.grid.holding.release();
      Object.assign(this.grid.table, { reach: 0, isHurried: true });
      this.grid.filter.apply();
      if (this.grid.table.cells.length) this.grid.scroller.scrollTo(0, 0);
      const column = firstColumnFor(this.grid.columns, this.grid.lines[0]?.deviation ? "cause" : "deviation");
      if (!this.#arrive()) this.grid.cursor.put(0, this.grid.columnIndex(column));
    });
  }

  /** @param {() => Column[]} columns whose cells get a `WorksheetLine`; they follow the current risk. One that takes typing says `shows: undefined` */
  addColumns(columns) {
    added.push(columns);
  }

  /** @param {import("./completion.js").Source} source asked after a pause in the typing of a main column */
  addSuggestions(source) {
    sources.push(source);
  }

  /** @param {Decoration} decoration it runs for each cell that is drawn, so it must be quick */
  decorate(decoration) {
    decorations.push(decoration);
  }

  /**
   * A command's `run` that acts on the cursor's line.
   * @param {(line: WorksheetLine) => unknown} action
   */
  onLine = (action) => () => this.grid.line && action(/** @type {WorksheetLine} */ (this.grid.line));

  /**
   * @param {string} node its key
   * @param {string[]} keys of a row, cause or deviation; the first that is there is taken
   * @param {string} [column]
   * @returns {boolean} whether the cursor is there already, or has to wait for the node
   */
  goTo(node, keys, column) {
    this.#wanted = { node, keys, column };
    if (node !== opening.node?.key) opening.open(node);
    return !this.#wanted || this.#arrive();
  }

  #arrive() {
    const wanted = this.#wanted;
    if (!wanted || !opening.isLoaded) return false;
    this.#wanted = undefined;
    return wanted.node === opening.node?.key && wanted.keys.some((key) => this.grid.goTo(key, wanted.column));
  }
}

/**
 * Shows what an undo changed, where the cursor has not gone there already.
 * @param {Worksheet} worksheet
 * @param {{records: [string, string][], isShown: boolean}} reversed kinds and keys
 */
function showReversed(worksheet, { records, isShown }) {
  if (worksheet.grid.editor.editing || !opening.node) return;
  const node = records.find(([kind, key]) => kind === "node" && store.records.get(kind, key))?.[1];
  const keys = records.map(([, key]) => key);
  if (node) opening.open(node);
  else if (!isShown) worksheet.goTo(opening.node.key, keys);
}

const query = new URLSearchParams(location.search);
/** @type {string[]} */
const modules = config.extensions;
const extensions = await Promise.all(modules.map((path) => import(`../../${path}`)));
const worksheet = new Worksheet();
addWorksheetCommands(worksheet);
assist(worksheet);
followReferences(worksheet);
offerRestoring(worksheet.grid);
const meeting = addMeetingTools(worksheet);
for (const extension of extensions) extension.default(worksheet);
markPlacesWith(() => {
  const [line, column] = [worksheet.grid.line, worksheet.grid.column?.id];
  return () => line && store.records.get("node", line.node.key) && worksheet.goTo(line.node.key, line.keys, column);
});
const focus = () => worksheet.grid.focus();
showSidebar(worksheet.grid, () => openNewNode(focus));
opening.start();
store.watch(meeting.changed);
showToolbar(worksheet.grid);
if (query.get("at") && opening.node)
  worksheet.goTo(opening.node.key, [query.get("at") ?? ""], query.get("column") || "consequence");
// Waiting for a frame would show an empty sheet first.
worksheet.grid.draw();
document.addEventListener("guideword:reversed", (event) =>
  showReversed(worksheet, /** @type {CustomEvent} */ (event).detail),
);
