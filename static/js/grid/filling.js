// Putting texts into many cells at once. Each call is one edit, so one undo.
import { store } from "../core/store.js";
import { fold, format } from "../core/text.js";
import { isOwnResult } from "./aligning.js";

/** @typedef {import("./grid.js").Grid} Grid */
/** @typedef {import("./types.js").Column} Column */
/** @typedef {import("./types.js").Line} Line */
/** @typedef {import("./types.js").Suggestion} Suggestion */
/** What a cell holds. One read from this sheet also has its column, and a list its entries. @typedef {{text: string, column?: string, entries?: Suggestion[]}} Content */

/**
 * The selected cells by line. A merged cell is there once, and then undefined.
 * @param {Grid} grid
 */
export function selected(grid) {
  const { top, bottom, left, right } = grid.cursor.range();
  return grid.lines.slice(top, bottom + 1).map((line, l) =>
    grid.columns.slice(left, right + 1).map((column, c) => {
      return l > 0 && grid.isMergedUp(top + l, left + c) ? undefined : { line, column };
    }),
  );
}

/**
 * @param {{line: Line, column: Column} | undefined} place
 * @param {string} [only] the key of one entry
 * @returns {Content}
 */
export function contentAt(place, only = "") {
  const cell = place?.column.cell(place.line) ?? {};
  const entries = cell.entries
    ?.filter((entry) => !only || entry.key === only)
    .map(({ text = "", value }) => ({ text, value }));
  const text = entries?.map((entry) => entry.text).join("\n") ?? cell.text ?? "";
  return { text: text || (cell.write ? "" : (cell.shown ?? "")), column: place?.column.id, entries };
}

/**
 * @param {Content} content
 * @param {Column} column
 * @returns {Suggestion[]}
 */
function entriesOf(content, column) {
  if (content.entries && content.column === column.id) return content.entries;
  const texts = content.entries?.map((entry) => entry.text) ?? content.text.split("\n");
  return texts.map((text) => ({ text: text.replace(/^\s*[•·*–-]\s+/, "").trim() }));
}

/** One edit of many cells. It accounts for every text that it is given. */
export class Filling {
  /** @type {import("./leftovers.js").Leftover[]} */
  leftovers = [];
  /** Calculated columns that were given results. @type {Set<Column>} */
  recalculated = new Set();
  /** By cell. @type {Map<string, string>} */
  #written = new Map();
  /** Entries go last: one that only moves to another line must not be unused in between, and be deleted. @type {(() => void)[]} */
  #removals = [];

  /**
   * @param {Grid} grid
   * @param {(filling: Filling) => void} task
   */
  static run(grid, task) {
    const filling = new Filling(grid);
    store.batch(() => {
      task(filling);
      for (const remove of filling.#removals) remove();
    });
    return filling;
  }

  /** @param {Grid} grid */
  constructor(grid) {
    this.grid = grid;
  }

  /**
   * A list is filled before the columns that describe its entries.
   * @param {() => Line} lineNow a ghost becomes another line once it is written to
   * @param {Column[]} columns
   * @param {(Content | undefined)[]} contents
   */
  putLine(lineNow, columns, contents) {
    const given = contents.flatMap((content, c) => (content ? [{ content, column: columns[c] }] : []));
    const first = lineNow();
    const waits = (/** @type {Column} */ column) => !column || column.beside || !column.cell(first).write;
    const later = given.filter(({ column }) => waits(column));
    for (const { column, content } of [...given.filter((each) => !later.includes(each)), ...later]) {
      const line = lineNow();
      const list = column?.beside && given.find((each) => each.column?.id === column.beside);
      if (!column) this.leave(line, content.text, gettext("These fell beyond the edge of the sheet."));
      else if (list) this.#describe(line, column, content, entriesOf(list.content, list.column));
      else this.put(line, column, content);
    }
  }

  /**
   * @param {Line} line
   * @param {Column} column
   * @param {Content} content for a list, an entry on each line
   * @param {boolean} [adds] a list keeps the entries that it has
   */
  put(line, column, content, adds = false) {
    const cell = column.cell(line);
    const text = content.text.toWellFormed().trim();
    const name = `${column.owner?.(line) ?? line.key}/${column.id}`;
    const earlier = this.#written.get(name);
    if (column.beside) return this.#describe(line, column, content);
    if (!cell.write) return this.#refuse(line, column, content);
    if (earlier && text !== earlier) {
      const message = gettext("%(label)s is one cell for several lines, and took the first text.");
      return this.leave(line, text, format(message, { label: labelOf(column) }));
    }
    if (earlier || (earlier === "" && !text)) return;
    this.#written.set(name, text);
    if (cell.entries) this.#list(line, column, entriesOf(content, column), adds);
    else if (text || cell.text || store.problems.has(name)) this.grid.write(this.grid.targetAt(line, column), text);
  }

  /**
   * @param {Line | undefined} line
   * @param {string} text
   * @param {string} reason
   * @param {Column} [instead]
   */
  leave(line, text, reason, instead) {
    if (!text.trim()) return;
    const other = line && instead && { line: line.key, column: instead.id, label: labelOf(instead) };
    this.leftovers.push({ text, place: line?.number ?? "", reason, instead: other });
  }

  /** @type {(line: Line, column: Column, wanted: Suggestion[], adds: boolean) => void} */
  #list(line, column, wanted, adds) {
    const { grid } = this;
    const entries = column.cell(line).entries ?? [];
    const kept = new Set();
    for (const each of wanted.filter(({ text }) => text)) {
      const same = entries.find((entry) => fold(entry.text ?? "") === fold(each.text));
      kept.add(same);
      const chosen = each.value === undefined || same ? undefined : each;
      grid.write(grid.targetAt(line, column, same?.key), each.text.toWellFormed(), chosen);
    }
    for (const entry of adds ? [] : entries.filter((each) => !kept.has(each))) {
      const target = grid.targetAt(line, column, entry.key);
      this.#removals.push(() => grid.write(target, ""));
    }
  }

  /**
   * A text for each entry of the list that the column stands beside, or one for them all.
   * @param {Line} line
   * @param {Column} column
   * @param {Content} content
   * @param {Suggestion[]} [named] the entries, where they are pasted with it
   */
  #describe(line, column, content, named) {
    const entries = column.cell(line).entries ?? [];
    const meant = named?.map(({ text }) => entries.find((entry) => fold(entry.about ?? "") === fold(text))) ?? entries;
    const given = meant.length === 1 && !content.entries ? [content] : entriesOf(content, column);
    const texts = (given.length === 1 && meant.length ? meant.map(() => given[0]) : given).map(({ text }) => text);
    for (const [index, text] of texts.entries()) {
      const entry = meant[index];
      if (entry) this.grid.write(this.grid.targetAt(line, column, entry.key), text.toWellFormed().trim());
      else this.leave(line, text, format(gettext("%(label)s had no entry for these."), { label: labelOf(column) }));
    }
  }

  /** @type {(line: Line, column: Column, content: Content) => void} */
  #refuse(line, column, { text, column: source }) {
    const names = { label: labelOf(column) };
    if (!text.trim()) return;
    if (source === column.id || (column.shows && isOwnResult(column, text))) this.recalculated.add(column);
    else if (column.shows) {
      const { columns } = this.grid;
      const next = columns.slice(this.grid.columnIndex(column.id)).find((each) => each.cell(line).write);
      this.leave(line, text, format(gettext("These fell on %(label)s, which is calculated."), names), next);
    } else this.leave(line, text, format(gettext("These fell on %(label)s, where nothing can be typed."), names));
  }
}

/** @param {Column} column */
export function labelOf(column) {
  return column.title ?? column.label;
}

/**
 * @param {Grid} grid
 * @param {boolean} [isCut] entries are on their way to another cell, so their records must stay
 */
export function clearSelection(grid, isCut = false) {
  if (!grid.editable) return;
  const only = grid.cursor.corner ? "" : grid.cursor.entry;
  const places = selected(grid).flatMap((line) => line.flatMap((place) => place ?? []));
  store.batch(() => {
    for (const { line, column } of places) {
      // What describes an entry goes with it, and stays on its record.
      if (places.some((place) => place.column.id === column.beside)) continue;
      const keys = only ? [only] : (column.cell(line).entries?.map((entry) => entry.key) ?? [""]);
      for (const key of keys) {
        const target = grid.targetAt(line, column, key);
        grid.write(target && { ...target, keeps: isCut }, "");
      }
    }
  });
}

/**
 * Puts a content into each selected cell of its column. Lines that are set aside take none.
 * @param {Grid} grid
 * @param {(column: number) => Content | undefined} contentFor by place in the selection
 * @param {number} [from] the first line of the selection to fill
 */
export function fillSelection(grid, contentFor, from = 0) {
  const places = selected(grid);
  return Filling.run(grid, (filling) => {
    for (const row of places.slice(from)) {
      const line = row.find(Boolean)?.line;
      if (!line || (line.isSetAside && places.length > 1)) continue;
      const own = row.flatMap((place, c) => (place && !place.column.shows ? [{ ...place, c }] : []));
      const [columns, contents] = [own.map(({ column }) => column), own.map(({ c }) => contentFor(c))];
      filling.putLine(() => line.now?.() ?? line, columns, contents);
    }
  });
}

/** @param {Grid} grid */
export function fillDown(grid) {
  const first = selected(grid)[0].map((place) => contentAt(place));
  grid.leftovers.add(fillSelection(grid, (column) => first[column], 1).leftovers);
}
