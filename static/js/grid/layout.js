// Which columns show, and how wide. Each browser keeps its own choice.
import { h } from "../core/dom.js";
import { recall, remember } from "../core/storage.js";

/** @typedef {import("./types.js").Column} Column */

export const NARROW = 9;
const LEAST_SCALE = 0.62;
const LEAST_WIDTH = 2.2;

/**
 * It has room for the longest word of its heading.
 * @param {Column} column
 */
function leastWidth({ width, label }) {
  const longest = Math.max(...label.split(" ").map((word) => word.length));
  return Math.min(width, Math.max(width * LEAST_SCALE, longest * 0.58 + 1));
}

export class Layout {
  /**
   * @param {string} id
   * @param {() => void} changed
   */
  constructor(id, changed) {
    this.storageKey = `columns:${id}`;
    this.changed = changed;
    /** @type {{widths: Record<string, number>, shown: Record<string, boolean>, settings: Record<string, string | undefined>}} */
    this.chosen = { widths: {}, shown: {}, settings: {}, ...recall(this.storageKey) };
  }

  /** @param {Column} column */
  shows(column) {
    const isChosen = this.chosen.settings[column.id] === column.setting;
    return (isChosen ? this.chosen.shown[column.id] : undefined) ?? !column.hidden;
  }

  /**
   * @param {Column[]} columns
   * @param {boolean} shown
   */
  show(columns, shown) {
    for (const { id, setting } of columns) [this.chosen.shown[id], this.chosen.settings[id]] = [shown, setting];
    this.#keep();
  }

  reset() {
    this.chosen = { widths: {}, shown: {}, settings: {} };
    this.#keep();
  }

  /**
   * In em. Columns of text share the room that the others leave.
   * @param {Column[]} columns
   * @param {number} room
   */
  widths(columns, room) {
    const widths = columns.map((each) => this.chosen.widths[each.id] ?? (each.width < NARROW ? each.width : 0));
    // Those with the least to give are settled first, so that the others make up for them.
    const flexible = columns.filter((_each, index) => !widths[index]);
    flexible.sort((a, b) => leastWidth(b) / b.width - leastWidth(a) / a.width);
    let left = room - widths.reduce((sum, width) => sum + width, 0);
    let shares = flexible.reduce((sum, each) => sum + each.width, 0);
    for (const column of flexible) {
      const width = Math.max(leastWidth(column), (left * column.width) / shares);
      widths[columns.indexOf(column)] = width;
      left -= width;
      shares -= column.width;
    }
    return widths;
  }

  /**
   * The edge of a heading, to drag.
   * @param {Column} column
   */
  handle(column) {
    const drag = (/** @type {PointerEvent} */ start) => {
      const heading = /** @type {HTMLElement} */ (handle.parentElement);
      const em = Number.parseFloat(getComputedStyle(/** @type {Element} */ (heading.closest("table"))).fontSize);
      const width = heading.offsetWidth;
      start.preventDefault();
      handle.setPointerCapture(start.pointerId);
      handle.onpointermove = (move) => {
        this.chosen.widths[column.id] = Math.max(LEAST_WIDTH, (width + move.clientX - start.clientX) / em);
        this.#keep();
      };
      handle.onlostpointercapture = () => {
        handle.onpointermove = null;
      };
    };
    const fit = () => {
      delete this.chosen.widths[column.id];
      this.#keep();
    };
    const handle = h("span", { class: "resize", onpointerdown: drag, ondblclick: fit });
    return handle;
  }

  #keep() {
    remember(this.storageKey, this.chosen);
    this.changed();
  }
}
