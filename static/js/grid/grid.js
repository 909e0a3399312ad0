// A sheet that types like a spreadsheet. Its lines and cursor are always up to date; the table follows a frame later.
import { canEdit } from "../core/config.js";
import { fill } from "../core/dom.js";
import { presence } from "../core/presence.js";
import { store } from "../core/store.js";
import { newKey } from "../core/text.js";
import { isReversing, markPlacesWith } from "../core/undo.js";
import { listenForClipboard } from "./clipboard.js";
import { Cursor } from "./cursor.js";
import { Editor } from "./editor.js";
import { Filter } from "./filter.js";
import { Holding } from "./holding.js";
import { listenForKeys } from "./keys.js";
import { Layout } from "./layout.js";
import { Leftovers } from "./leftovers.js";
import { Marks } from "./marks.js";
import { listenForMouse } from "./mouse.js";
import { putInstead } from "./pasting.js";
import { Table } from "./table.js";

/** @typedef {import("./types.js").Cell} Cell */
/** @typedef {import("./types.js").Column} Column */
/** @typedef {import("./types.js").Line} Line */
/** Somewhere to write, which stays valid whatever happens to the sheet. @typedef {{name: string, label: string, line: Line, cell: Cell, adds: boolean, keeps?: boolean}} Target */

/** Fires "move" when the cursor has moved or the table was drawn. */
export class Grid extends EventTarget {
  /** The one that commands act on. @type {Grid | undefined} */
  static active;
  /** @type {Line[]} */
  lines = [];
  /** Those that show. @type {Column[]} */
  columns = [];
  #due = { frame: 0, table: false, reveal: false };

  /**
   * @param {HTMLElement} scroller an element with the class "sheet"
   * @param {import("./types.js").Sheet} sheet
   */
  constructor(scroller, sheet) {
    super();
    this.scroller = scroller;
    this.sheet = sheet;
    this.layout = new Layout(sheet.id, () => this.refresh());
    this.cursor = new Cursor(this);
    this.table = new Table(this);
    this.editor = new Editor(this);
    this.marks = new Marks(this);
    this.holding = new Holding(this);
    this.filter = new Filter(this);
    const focus = () => this.focus();
    this.leftovers = new Leftovers(sheet.id, (list) => putInstead(this, list), focus);
    fill(scroller, this.table.element, this.marks.peers, this.editor.element, this.editor.suggestions.element);
    listenForKeys(this);
    listenForMouse(this);
    listenForClipboard(this);
    Grid.active ??= this;
    this.editor.element.addEventListener("focus", () => {
      Grid.active = this;
    });
    scroller.addEventListener("scroll", () => this.#scrolled(), { passive: true });
    new ResizeObserver(() => this.#schedule("table")).observe(scroller);
    presence.addEventListener("update", () => this.#schedule());
    store.watch(() => this.refresh());
  }

  get editable() {
    return this.sheet.editable?.() ?? canEdit;
  }

  /** @returns {Line | undefined} */
  get line() {
    return this.lines[this.cursor.line];
  }

  /** @returns {Column | undefined} */
  get column() {
    return this.columns[this.cursor.column];
  }

  /** Reads the sheet again. The store calls it; call it when something else changes, such as a filter. */
  refresh() {
    const release = this.cursor.hold();
    const columns = this.sheet.columns();
    const shown = columns.filter((column) => this.layout.shows(column));
    this.columns = shown.length ? shown : columns.slice(0, 1);
    this.lines = this.holding.putBack(this.filter.passing(this.allLines()));
    release();
    this.#schedule("table");
  }

  /** Those that a filter hides too. */
  allLines() {
    return this.sheet.lines(this.columns);
  }

  focus() {
    this.editor.element.focus({ preventScroll: true });
  }

  /**
   * Shows the column if it is hidden.
   * @param {string} key of a line, or of the owner of a merged cell
   * @param {string} [columnId]
   */
  goTo(key, columnId) {
    const column = this.sheet.columns().find((each) => each.id === columnId);
    if (column && !this.layout.shows(column)) this.layout.show([column], true);
    if (this.lineIndex(key, [key]) < 0) this.filter.admit(key);
    const line = this.lineIndex(key, [key]);
    if (line >= 0) this.cursor.put(line, column ? this.columnIndex(columnId) : this.cursor.column);
    return line >= 0;
  }

  /**
   * @param {string | undefined} key
   * @param {string[]} [owners] keys to fall back on, in order
   */
  lineIndex(key, owners = []) {
    let index = this.lines.findIndex((line) => line.key === key);
    for (const owner of owners) {
      if (index < 0) index = this.lines.findIndex((line) => line.keys?.includes(owner));
    }
    return index;
  }

  /** @param {string | undefined} id */
  columnIndex(id) {
    return this.columns.findIndex((column) => column.id === id);
  }

  /**
   * @param {number} line
   * @param {number} column
   * @returns {Cell}
   */
  cellAt(line, column) {
    return (this.lines[line] && this.columns[column]?.cell(this.lines[line])) ?? {};
  }

  /**
   * @param {number} line
   * @param {number} column
   */
  nameAt(line, column) {
    return nameOf(this.lines[line], this.columns[column]);
  }

  /**
   * @param {number} line
   * @param {number} column
   */
  isMergedUp(line, column) {
    const { owner } = this.columns[column];
    return !!owner && line > 0 && owner(this.lines[line]) === owner(this.lines[line - 1]);
  }

  /**
   * The cursor's cell, if it takes typing.
   * @param {boolean} inPlace
   */
  target(inPlace) {
    return this.line && this.column && this.targetAt(this.line, this.column, this.cursor.entry, inPlace);
  }

  /**
   * @param {Line} line
   * @param {Column} column
   * @param {string} [entryKey]
   * @param {boolean} [inPlace] an entry's own text is being changed
   * @returns {Target | undefined}
   */
  targetAt(line, column, entryKey = "", inPlace = false) {
    const whole = column.cell(line);
    const entry = whole.entries?.find((each) => each.key === entryKey);
    const offers = { choices: whole.choices, suggest: whole.suggest, prose: whole.prose };
    const cell =
      entry &&
      (inPlace && entry.reword ? { prose: whole.prose, ...entry, write: entry.reword } : { ...offers, ...entry });
    if (!this.editable || !(cell ?? whole).write) return undefined;
    // Each addition has its own name, so that a refused one is not replaced by the next.
    const name = nameOf(line, column) + (whole.entries ? `/${entry?.key ?? newKey()}` : "");
    const label = [line.number, column.group, column.title ?? column.label].filter(Boolean).join(" · ");
    return { name, label, line, cell: cell ?? whole, adds: !!whole.entries && !entry };
  }

  /**
   * @param {Target | undefined} target
   * @param {string} text
   * @param {import("./types.js").Suggestion} [chosen]
   * @param {number} [seen]
   */
  write(target, text, chosen, seen) {
    if (!target) return;
    const { name, label, cell, adds, keeps } = target;
    const isSame = adds ? !text : text === (cell.text ?? "") && !(text && isReversing());
    if (isSame && !(chosen && cell.choices)) return store.dismiss(name);
    const steps = (cell.write?.(text, chosen) ?? []).map((step) =>
      keeps && step.op === "uncite" ? { ...step, keep: true } : step,
    );
    const note = { cell: name, typed: text, label };
    // If a step that only makes room fails, the last one fails too, and it keeps the text.
    store.edit(
      steps.map((step, index) => ({ ...step, ...(index === steps.length - 1 ? { note } : { quiet: true }) })),
      seen,
    );
  }

  activate() {
    const whole = this.cellAt(this.cursor.line, this.cursor.column);
    const cell = (this.column?.beside && whole.entries?.find(({ key }) => key === this.cursor.entry)) || whole;
    const element = this.table.cells[this.cursor.line]?.[this.cursor.column];
    if (cell.activate) cell.activate();
    else if (cell.checked !== undefined) this.write(this.target(false), cell.checked ? "" : "✓");
    else if (cell.write) this.editor.open();
    else element?.querySelector("a")?.click();
  }

  moved() {
    if (this.holding.isStale) this.refresh();
    this.#schedule("reveal");
    if (this.table.needsMoreFor(this.cursor.line)) this.#schedule("table");
  }

  #scrolled() {
    const { scrollTop, scrollHeight, clientHeight } = this.scroller;
    const drawn = this.table.cells.length;
    if (drawn < this.lines.length && scrollHeight - scrollTop < 3 * clientHeight) {
      this.table.reach = drawn;
      this.#schedule("table");
    } else if (this.editor.editing) this.#schedule();
  }

  /** @param {"table" | "reveal"} [work] */
  #schedule(work) {
    if (work) this.#due[work] = true;
    this.#due.frame ||= requestAnimationFrame(() => this.draw());
  }

  /** Does now what is due in the next frame. */
  draw() {
    const { frame, table, reveal } = this.#due;
    cancelAnimationFrame(frame);
    this.#due = { frame: 0, table: false, reveal: false };
    if (table && !this.table.draw()) setTimeout(() => this.#schedule("table"), 60);
    this.marks.draw(reveal);
    if (Grid.active === this) {
      const keys = this.line?.keys ?? [this.line?.key];
      const draft = this.editor.editing ? this.editor.element.value : "";
      presence.moveTo({ sheet: this.sheet.id, keys, column: this.column?.id }, draft);
    }
    this.dispatchEvent(new Event("move"));
  }
}

/**
 * @param {Line} line
 * @param {Column} column
 */
function nameOf(line, column) {
  return `${column.owner?.(line) ?? line.key}/${column.id}`;
}

markPlacesWith(() => {
  const grid = Grid.active;
  if (!grid?.line || document.activeElement !== grid.editor.element) return undefined;
  const [key, column] = [grid.line.key, grid.column?.id];
  return () => grid.goTo(key, column);
});

// Typing goes to the sheet after a click on something that takes none.
document.addEventListener("keydown", (event) => {
  const element = /** @type {Element} */ (event.target);
  const isText =
    event.key === "Dead" || (event.key?.length === 1 && event.key !== " " && !event.ctrlKey && !event.metaKey);
  if (isText && !element.closest("input, textarea, select, dialog")) Grid.active?.focus();
});
