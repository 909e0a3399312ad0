// What is laid over the table: the cursor, the selection, and where other people are.
import { fill, h } from "../core/dom.js";
import { colourOf, presence } from "../core/presence.js";

/** @typedef {import("./grid.js").Grid} Grid */

export class Marks {
  peers = h("div", { class: "peers", "aria-hidden": "true" });
  /** @type {[Element, string][]} */
  #marked = [];

  /** @param {Grid} grid */
  constructor(grid) {
    this.grid = grid;
  }

  /** @param {boolean} reveal whether to scroll to the cursor */
  draw(reveal) {
    const { cursor, table, editor, columns } = this.grid;
    for (const [element, name] of this.#marked.splice(0)) element.removeAttribute(name);
    const element = table.cells[cursor.line]?.[cursor.column];
    this.#drawPeers();
    if (!element) return;
    const entry = element.querySelector(`[data-entry="${CSS.escape(cursor.entry)}"]`);
    this.#mark(entry ?? element, "data-cursor");
    for (const cell of table.cells[cursor.line]) this.#mark(cell, "data-current");
    const { top, bottom, left, right } = cursor.range();
    for (const line of cursor.corner ? table.cells.slice(top, bottom + 1) : []) {
      for (const cell of line.slice(left, right + 1)) this.#mark(cell, "data-selected");
    }
    const { title, label } = columns[cursor.column];
    editor.element.ariaLabel = `${title ?? label}: ${(entry ?? element).textContent}`;
    const over = /** @type {HTMLElement} */ (entry ?? element.firstElementChild);
    const row = /** @type {HTMLElement} */ (table.row(cursor.line));
    if (reveal && !editor.editing) this.#reveal([row, entry ?? (element.rowSpan > 1 ? row : over)], element);
    editor.place(over);
    if (reveal && editor.editing) {
      this.#reveal([editor.element], editor.element);
      editor.place(over);
    }
  }

  /**
   * @param {Element} element
   * @param {string} name
   */
  #mark(element, name) {
    element.setAttribute(name, "");
    this.#marked.push([element, name]);
  }

  /**
   * @param {Element[]} tall from the least important to the most
   * @param {Element} wide
   */
  #reveal(tall, wide) {
    const { scroller, table } = this.grid;
    const frame = scroller.getBoundingClientRect();
    const nearest = (/** @type {number} */ before, /** @type {number} */ after) =>
      before < 0 ? before : Math.max(0, Math.min(after, before));
    const margin = Math.min(scroller.clientHeight / 8, 60);
    for (const element of tall) {
      const { top, bottom } = element.getBoundingClientRect();
      const below = bottom + margin - frame.top - scroller.clientHeight;
      scroller.scrollTop += nearest(top - frame.top - table.head.offsetHeight, below);
    }
    const { left, right } = wide.getBoundingClientRect();
    scroller.scrollLeft += nearest(left - frame.left, right - frame.left - scroller.clientWidth);
  }

  #drawPeers() {
    const { grid } = this;
    const boxes = [...presence.peers.values()].flatMap((peer) => {
      const { sheet, keys = [], column } = peer.place;
      const cell =
        sheet === grid.sheet.id && grid.table.cells[grid.lineIndex(keys[0], keys)]?.[grid.columnIndex(column)];
      if (!cell || peer.place.follows) return [];
      const { offsetTop: top, offsetLeft: left, offsetWidth: width, offsetHeight: height } = cell;
      const style = `top:${top}px;left:${left}px;width:${width}px;min-height:${height}px;--peer:${colourOf(peer)}`;
      return h("div", { class: "peer", style }, h("b", {}, peer.name), peer.draft && h("div", {}, peer.draft));
    });
    if (boxes.length || this.peers.firstChild) fill(this.peers, boxes);
  }
}
