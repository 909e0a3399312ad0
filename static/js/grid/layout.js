// Which columns show, and how wide. Each browser keeps its own choice.
import { h } from "../core/dom.js";
import { recall, remember } from "../core/storage.js";

/** @typedef {import("./types.js").Column} Column */

export const NARROW = 9;
const LEAST_SCALE = 0.62;
const SQUEEZE = 0.84;
const LEAST_WIDTH = 2.2;

/** @param {number[]} widths */
export const sum = (widths) => widths.reduce((total, width) => total + width, 0);

/**
 * Room for its longest word.
 * @param {string} label
 */
const headingWidth = (label) => Math.max(...label.split(" ").map((word) => word.length)) * 0.58 + 1;

/** @param {Column} column */
const leastWidth = ({ width, label }) => Math.min(width, Math.max(width * LEAST_SCALE, headingWidth(label)));

/**
 * The letters that each column of text has on an average line. A blank one counts as having a few words.
 * @param {Column[]} columns
 * @param {import("./types.js").Line[]} lines
 */
export function loadsOf(columns, lines) {
  const load = (/** @type {Column} */ { cell, owner }) => {
    const own = new Map(lines.map((line) => [owner?.(line) ?? line.key, line]));
    const cells = [...own.values()].flatMap((line) => cell(line).entries ?? cell(line));
    return sum(cells.map(({ text }) => (text ? text.length + 8 : 0))) / lines.length;
  };
  return new Map(columns.filter(({ width }) => width >= NARROW).map((each) => [each.id, 24 + load(each)]));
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
   * @param {Map<string, number>} [loads] how much text each has, to share by that and not by their usual widths
   */
  widths(columns, room, loads) {
    const widths = columns.map((each) => this.chosen.widths[each.id] ?? (each.width < NARROW ? each.width : 0));
    const share = (/** @type {Column} */ { id, width }) => loads?.get(id) ?? width;
    const least = (/** @type {Column} */ column) =>
      leastWidth(loads ? { ...column, width: Math.min(column.width, 13.5) } : column);
    // Those with the least to give are settled first, so that the others make up for them.
    const flexible = columns.filter((_each, index) => !widths[index]);
    flexible.sort((a, b) => least(b) / share(b) - least(a) / share(a));
    let left = room - sum(widths);
    let shares = sum(flexible.map(share));
    for (const column of flexible) {
      const width = Math.max(least(column), (left * share(column)) / shares);
      widths[columns.indexOf(column)] = width;
      left -= width;
      shares -= share(column);
    }
    return this.#squeezed(columns, widths, room);
  }

  /**
   * Columns give a little more, where that spares scrolling sideways.
   * @param {Column[]} columns
   * @param {number[]} widths
   * @param {number} room
   */
  #squeezed(columns, widths, room) {
    const spare = columns.map(({ id, label }, index) => {
      const width = widths[index];
      return this.chosen.widths[id] || width < 6
        ? 0
        : Math.max(0, width - Math.max(width * SQUEEZE, headingWidth(label)));
    });
    const share = (sum(widths) - room) / sum(spare);
    return share > 0 && share <= 1 ? widths.map((width, index) => width - spare[index] * share) : widths;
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
