// The sheet as a table. Only what changed is touched, and what is in sight stays where it is.
import { fill, h, reconcile } from "../core/dom.js";
import { store } from "../core/store.js";
import { drawCell, lineUp } from "./cells.js";
import { loadsOf, sum } from "./layout.js";

/** @typedef {import("./grid.js").Grid} Grid */

// Lines are drawn as far as someone has gone, and this many more.
const LINES_AHEAD = 60;
const USUAL_LINE_PIXELS = 75;

export class Table {
  #columns = h("colgroup");
  head = h("thead");
  #body = h("tbody");
  element = h("table", { role: "grid" }, this.#columns, this.head, this.#body);
  /** @type {Map<string, {element: HTMLTableRowElement, cells: Map<string, HTMLTableCellElement>}>} */
  #rows = new Map();
  /** By line and column; a merged cell is there once for each of its lines. @type {HTMLTableCellElement[][]} */
  cells = [];
  /** @type {WeakMap<Element, {line: string, column: string}>} */
  #places = new WeakMap();
  #heading = "";
  /** @type {{state: string, loads: Map<string, number>} | undefined} */
  #loads;
  reach = 0;
  /** The next drawing has only what is in sight, so that typing can begin. The rest follows. */
  isHurried = false;

  /** @param {Grid} grid */
  constructor(grid) {
    this.grid = grid;
  }

  /** @param {number} index */
  row(index) {
    return this.#rows.get(this.grid.lines[index]?.key)?.element;
  }

  /** @param {Element} element */
  placeOf(element) {
    return this.#places.get(element.closest("td") ?? element);
  }

  /** @param {number} index */
  needsMoreFor(index) {
    return this.cells.length < Math.min(this.grid.lines.length, index + LINES_AHEAD / 2);
  }

  /** @returns {boolean} false if it has left some for later */
  draw() {
    const { scroller } = this.grid;
    const anchor = this.#anchor();
    const top = anchor?.offsetTop ?? 0;
    const { lines, columns, cursor } = this.grid;
    const isHurried = this.isHurried && lines.length > LINES_AHEAD / 2;
    const height = scroller.clientHeight;
    const across = Math.max(this.#drawHead(), cursor.column + 1);
    // Columns that overflow are at their narrowest, so the lines are about twice as tall.
    const inSight = Math.ceil(height / USUAL_LINE_PIXELS / (across < columns.length ? 2 : 1));
    this.reach = Math.max(this.reach, cursor.line);
    const shown = isHurried ? columns.slice(0, across) : columns;
    this.#drawBody(lines.slice(0, this.reach + (isHurried ? inSight : LINES_AHEAD)), shown);
    this.isHurried &&= !lines.length;
    lineUp(shown, this.cells);
    if (anchor?.isConnected && scroller.scrollTop > 0) scroller.scrollTop += anchor.offsetTop - top;
    scroller.style.setProperty("--head", `${this.head.offsetHeight}px`);
    return !isHurried;
  }

  /** The cursor's line if it is in sight, or else the first that is. */
  #anchor() {
    const { scrollTop, clientHeight } = this.grid.scroller;
    const kept = new Set(this.grid.lines.map((line) => line.key));
    const inSight = (/** @type {HTMLElement | undefined} */ row) =>
      row &&
      row.offsetTop + row.offsetHeight > scrollTop + this.head.offsetHeight &&
      row.offsetTop < scrollTop + clientHeight;
    const current = this.row(this.grid.cursor.line);
    if (inSight(current)) return current;
    return [...this.#rows].find(([key, row]) => kept.has(key) && inSight(row.element))?.[1].element;
  }

  /** @returns {number} how many columns are in sight from the left */
  #drawHead() {
    const { columns, layout, scroller } = this.grid;
    const signature = JSON.stringify(columns.map((each) => [each.id, each.label, each.group]));
    if (signature !== this.#heading) {
      this.#heading = signature;
      const levels = columns.some((each) => each.group) ? 2 : 1;
      const [upper, lower] = [h("tr"), h("tr")];
      for (const [index, column] of columns.entries()) {
        const { id, group, title, className } = column;
        const attributes = { scope: "col", title, class: className, "data-column": id, rowspan: !group && levels };
        if (group && group === columns[index - 1]?.group) /** @type {any} */ (upper.lastChild).colSpan += 1;
        else if (group) upper.append(h("th", { scope: "colgroup", class: "group" }, group));
        (group ? lower : upper).append(h("th", attributes, column.label, layout.handle(column)));
      }
      fill(this.head, upper, levels > 1 && lower);
      fill(
        this.#columns,
        columns.map(() => h("col")),
      );
    }
    const room = (scroller.clientWidth - 1) / Number.parseFloat(getComputedStyle(scroller).fontSize);
    const widths = layout.widths(columns, room, this.#loadsIn(room));
    for (const [index, width] of widths.entries()) {
      /** @type {HTMLElement} */ (this.#columns.children[index]).style.width = `${width.toFixed(2)}em`;
    }
    this.element.style.width = `${sum(widths).toFixed(2)}em`;
    return widths.filter((_width, index) => sum(widths.slice(0, index)) < room).length;
  }

  /**
   * Where room is short, it goes to the columns with the most text. They keep it while someone types.
   * @param {number} room
   */
  #loadsIn(room) {
    const { columns, lines, sheet } = this.grid;
    const usual = sum(columns.map(({ width }) => width));
    if (!sheet.fitsText?.(room / usual) || lines.length < 3) return undefined;
    const state = `${lines[0].keys?.at(-1)} ${this.#heading} ${Math.floor(Math.log2(lines.length))}`;
    if (this.#loads?.state !== state) this.#loads = { state, loads: loadsOf(columns, lines.slice(0, LINES_AHEAD)) };
    return this.#loads.loads;
  }

  /** @type {(lines: Grid["lines"], columns: Grid["columns"]) => void} */
  #drawBody(lines, columns) {
    const { grid } = this;
    const problems = Map.groupBy(store.problems.values(), (problem) => problem.cell.split("/", 2).join("/"));
    const { editable } = grid;
    const rows = new Map();
    this.cells = [];
    for (const [l, line] of lines.entries()) {
      const row = this.#rows.get(line.key) ?? { element: h("tr", { "data-line": line.key }), cells: new Map() };
      const own = new Map();
      const className = [line.className, line.ghost && "ghost", line.gone && "gone"].filter(Boolean).join(" ");
      if (row.element.className !== className) row.element.className = className;
      this.cells[l] = columns.map((column, c) => {
        if (grid.isMergedUp(l, c)) return this.cells[l - 1][c];
        const element = row.cells.get(column.id) ?? h("td", { "data-column": column.id });
        if (element.dataset.label !== column.label) element.dataset.label = column.label;
        const name = grid.nameAt(l, c);
        let span = 1;
        while (l + span < lines.length && grid.isMergedUp(l + span, c)) span += 1;
        if (element.rowSpan !== span) element.rowSpan = span;
        const state = { name, className: column.className, editable, problems: problems.get(name) ?? [] };
        drawCell(element, column.cell(line), state);
        this.#places.set(element, { line: line.key, column: column.id });
        own.set(column.id, element);
        return element;
      });
      reconcile(row.element, [...own.values()]);
      rows.set(line.key, { element: row.element, cells: own });
    }
    this.#rows = rows;
    reconcile(
      this.#body,
      [...rows.values()].map((row) => row.element),
    );
  }
}
