// The current cell and the selected range. Both hold on to their records while lines come and go.

/** @typedef {import("./grid.js").Grid} Grid */

export class Cursor {
  line = 0;
  column = 0;
  /** In a list, the key of an entry, or "" for the place where one is added. */
  entry = "";
  /** The other corner of the range. @type {{line: number, column: number} | undefined} */
  corner;
  /** Where a run of Tabs began, which Enter comes back to. @type {string | undefined} */
  #tabbedFrom;

  /** @param {Grid} grid */
  constructor(grid) {
    this.grid = grid;
  }

  /** @returns {() => void} to call once the grid has its new lines and columns */
  hold() {
    const { lines, columns } = this.grid;
    const points = [this, ...(this.corner ? [this.corner] : [])];
    return () => {
      const find = (/** @type {number} */ found, /** @type {number} */ old, /** @type {number} */ count) =>
        found >= 0 ? found : Math.max(0, Math.min(old, count - 1));
      for (const point of points) {
        const [key, id] = [lines[point.line]?.key, columns[point.column]?.id];
        const now = this.grid;
        point.line = find(now.lineIndex(key), point.line, now.lines.length);
        point.column = find(now.columnIndex(id), point.column, now.columns.length);
      }
      this.#settle(this.entry);
    };
  }

  /**
   * @param {number} line
   * @param {number} column
   * @param {{extend?: boolean, entry?: string}} [how]
   */
  put(line, column, { extend = false, entry } = {}) {
    const { lines, columns } = this.grid;
    const listOf = (/** @type {number} */ index) => columns[index]?.beside ?? columns[index]?.id;
    // Sideways among a list and the columns beside it, the cursor keeps to its entry.
    const isSideways = line === this.line && column !== this.column && listOf(column) === listOf(this.column);
    const wanted = entry ?? (isSideways ? this.entry : "");
    this.corner = extend ? (this.corner ?? { line: this.line, column: this.column }) : undefined;
    this.line = Math.max(0, Math.min(line, lines.length - 1));
    this.column = Math.max(0, Math.min(column, columns.length - 1));
    this.#settle(wanted);
    this.#tabbedFrom = undefined;
    this.grid.moved();
  }

  /** Inclusive, in order. */
  range() {
    const corner = this.corner ?? this;
    return {
      top: Math.min(this.line, corner.line),
      bottom: Math.max(this.line, corner.line),
      left: Math.min(this.column, corner.column),
      right: Math.max(this.column, corner.column),
    };
  }

  /**
   * Through the entries of a list, and over the lines of a merged cell.
   * @param {1 | -1} by
   * @param {boolean} [extend]
   */
  step(by, extend = false) {
    const entries = extend ? [] : this.#entries();
    const entry = entries[entries.indexOf(this.entry) + by];
    if (entry !== undefined) return this.put(this.line, this.column, { entry });
    const line = this.#beyond(this.column, by);
    if (line === this.line) return this.put(line, this.column, { extend, entry: this.entry });
    this.put(line, this.column, { extend });
    if (!extend) this.entry = this.#entries().at(by > 0 ? 0 : -1) ?? "";
  }

  /** @param {1 | -1} by */
  enter(by) {
    const { beside } = this.grid.columns[this.column];
    if (beside && !this.#tabbedFrom) return this.step(by);
    // After describing an entry, Enter comes back to add the next.
    const list = beside && by > 0 ? this.grid.columnIndex(beside) : -1;
    if (list >= 0) {
      const origin = this.#tabbedFrom;
      this.put(this.line, list, { entry: "" });
      this.#tabbedFrom = origin;
      return;
    }
    const from = this.grid.columnIndex(this.#tabbedFrom);
    const column = from < 0 ? this.column : from;
    this.put(this.#beyond(this.column, by), column);
  }

  /**
   * To the next cell that takes typing. A merged cell is met only on its first line.
   * @param {1 | -1} by
   */
  tab(by) {
    const { grid } = this;
    const width = grid.columns.length;
    const from = this.#tabbedFrom ?? grid.columns[this.column].id;
    const start = this.line * width + this.column;
    for (let at = start + by; at >= 0 && at < grid.lines.length * width; at += by) {
      const [line, column] = [Math.floor(at / width), at % width];
      if ((by > 0 || line !== this.line) && grid.isMergedUp(line, column)) continue;
      const cell = grid.cellAt(line, column);
      if (grid.editable && !cell.write && !(grid.columns[column].beside && cell.entries?.length)) continue;
      const stays = line === this.line && by > 0;
      this.put(line, column);
      if (stays) this.#tabbedFrom = from;
      return;
    }
  }

  /**
   * The nearest line that has another cell in this column, or the same line if there is none.
   * @param {number} column
   * @param {1 | -1} by
   */
  #beyond(column, by) {
    const { grid } = this;
    let line = this.line + by;
    while (grid.lines[line] && grid.nameAt(line, column) === grid.nameAt(this.line, column)) line += by;
    if (!grid.lines[line]) return this.line;
    while (by < 0 && grid.isMergedUp(line, column)) line -= 1;
    return line;
  }

  /**
   * Beside a list nothing is added, so the cursor takes the entry that was added last.
   * @param {string} wanted
   */
  #settle(wanted) {
    const entries = this.#entries();
    this.entry = entries.includes(wanted) ? wanted : (entries.at(-1) ?? "");
  }

  #entries() {
    const keys = this.grid.cellAt(this.line, this.column).entries?.map((entry) => entry.key);
    return keys && !this.grid.columns[this.column].beside ? [...keys, ""] : (keys ?? []);
  }
}
