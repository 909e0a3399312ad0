// The sheet as a table. Only what changed is touched, and what is in sight stays where it is.
import { fill, h, reconcile } from "../core/dom.js";
import { store } from "../core/store.js";
import { drawCell, lineUp } from "./cells.js";

/** @typedef {import("./grid.js").Grid} Grid */

// Lines are drawn as far as someone has gone, and this many more.
const LINES_AHEAD = 60;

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
  reach = 0;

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

  draw() {
    const { scroller } = this.grid;
    const anchor = this.#anchor();
    const top = anchor?.offsetTop ?? 0;
    this.#drawHead();
    this.#drawBody();
    lineUp(this.grid.columns, this.cells);
    if (anchor?.isConnected && scroller.scrollTop > 0) scroller.scrollTop += anchor.offsetTop - top;
    scroller.style.setProperty("--head", `${this.head.offsetHeight}px`);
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
    const widths = layout.widths(columns, room);
    for (const [index, width] of widths.entries()) {
      /** @type {HTMLElement} */ (this.#columns.children[index]).style.width = `${width.toFixed(2)}em`;
    }
    this.element.style.width = `${widths.reduce((sum, width) => sum + width, 0).toFixed(2)}em`;
  }

  #drawBody() {
    const { grid } = this;
    this.reach = Math.max(this.reach, grid.cursor.line);
    const lines = grid.lines.slice(0, this.reach + LINES_AHEAD);
    const problems = Map.groupBy(store.problems.values(), (problem) => problem.cell.split("/", 2).join("/"));
    const { editable } = grid;
    const rows = new Map();
    this.cells = [];
    for (const [l, line] of lines.entries()) {
      const row = this.#rows.get(line.key) ?? { element: h("tr", { "data-line": line.key }), cells: new Map() };
      const own = new Map();
      const className = [line.className, line.ghost && "ghost", line.gone && "gone"].filter(Boolean).join(" ");
      if (row.element.className !== className) row.element.className = className;
      this.cells[l] = grid.columns.map((column, c) => {
        if (grid.isMergedUp(l, c)) return this.cells[l - 1][c];
        const element = row.cells.get(column.id) ?? h("td", { "data-column": column.id });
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
