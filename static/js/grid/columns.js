// Columns for the usual kinds of field. Each reads `line.item` and writes through `line.set`.
// `field` may be a dotted path into JSON, and `options` may override any part of the column.
import { studyUrl } from "../core/config.js";
import { h } from "../core/dom.js";
import { returnPeriod, written, writtenInFull } from "../core/numbers.js";
import { nested, valueAt } from "../core/records.js";
import { store } from "../core/store.js";
import { fold } from "../core/text.js";
import { named } from "./suggestions.js";

/** @typedef {import("./types.js").Cell} Cell */
/** @typedef {import("./types.js").Column} Column */
/** @typedef {import("./types.js").Item} Item */
/** @typedef {import("./types.js").Line} Line */
/**
 * `of` gives the record to show where that is not the line's own; `more` adds to each cell.
 * @typedef {Partial<Column> & {of?: (line: Line) => Pick<Line, "item" | "set"> | undefined, more?: (line: Line) => Cell}} Options
 */

const YES = ["✓", "x", "y", "yes", "s", "sim", "1", "true", "verdadeiro"];
const NO = ["", "-", "✗", "n", "no", "nao", "0", "false", "falso"];
const MOST_LINKS = 12;

/**
 * @param {string} field
 * @param {string} label
 * @param {Options} options
 * @param {(value: any, set: (value: any) => import("./types.js").Step[]) => Cell} cellFor
 * @returns {Column}
 */
export function fieldColumn(field, label, { of = (line) => line, more, ...options }, cellFor) {
  const path = field.split(".");
  const cell = (/** @type {Line} */ line) => {
    const holder = of(line);
    if (!holder) return {};
    const set = (/** @type {any} */ value) => holder.set(nested(path, value === "" && path.length > 1 ? null : value));
    return { ...cellFor(valueAt(holder.item, path), set), ...more?.(line) };
  };
  return { id: field, label, width: 14, cell, ...options };
}

/** @type {(field: string, label: string, options?: Options) => Column} */
export const textColumn = (field, label, options = {}) =>
  fieldColumn(field, label, options, (value, set) => ({ text: String(value ?? ""), write: (text) => set(text) }));

/** The server reads what is typed. @type {(field: string, label: string, options?: Options) => Column} */
export const numberColumn = (field, label, options = {}) =>
  fieldColumn(field, label, { width: 6, className: "number", ...options }, (value, set) => ({
    text: writtenInFull(value),
    shown: written(value),
    write: (text) => set(text),
  }));

/** @type {(field: string, label: string, options?: Options) => Column} */
export const frequencyColumn = (field, label, options = {}) =>
  fieldColumn(field, label, { width: 6.4, className: "number", ...options }, (value, set) => ({
    text: writtenInFull(value),
    shown: written(value),
    hint: typeof value === "number" ? returnPeriod(value) : undefined,
    write: (text) => set(text),
  }));

/**
 * Text that fits no choice goes to the server as it is, to be refused with the reason.
 * @param {string} field
 * @param {string} label
 * @param {() => [any, string][]} choices values and labels
 * @param {Options} [options]
 */
export function choiceColumn(field, label, choices, options = {}) {
  return fieldColumn(field, label, { width: 8, ...options }, (value, set) => {
    const offered = choices().map(([value, text]) => ({ value, text }));
    return {
      text: offered.find((choice) => choice.value === value)?.text ?? String(value ?? ""),
      choices: offered,
      write: (text, chosen) => set(text ? ((chosen ?? named(offered, text))?.value ?? text) : ""),
    };
  });
}

/**
 * @param {string} field
 * @param {string} label
 * @param {string} kind what it refers to
 * @param {(item: Item) => string} nameOf
 * @param {Options} [options]
 */
export function referenceColumn(field, label, kind, nameOf, options = {}) {
  return fieldColumn(field, label, options, (id, set) => {
    const choices = choicesOf(kind, nameOf);
    const item = store.records.byId(kind, id);
    return {
      text: item ? nameOf(item) : "",
      choices,
      write: (text, chosen) => set(text ? ((chosen ?? named(choices, text))?.value ?? text) : null),
    };
  });
}

/**
 * With `member`, the field is a list and the box says whether it holds that value.
 * @param {string} field
 * @param {string} label
 * @param {Options & {member?: string}} [options]
 */
export function checkColumn(field, label, { member, ...options } = {}) {
  const id = member ? `${field}.${member}` : field;
  return fieldColumn(field, label, { id, width: 6, className: "centre", ...options }, (value, set) => {
    const checked = member ? !!value?.includes(member) : !!value;
    const others = member ? (value ?? []).filter((/** @type {string} */ each) => each !== member) : [];
    const write = (/** @type {string} */ text) => {
      const yes = YES.includes(fold(text));
      // Anything else goes to the server as it is, to be refused with the reason.
      if (!yes && !NO.includes(fold(text))) return set(member ? [...others, text] : text);
      return set(member ? [...others, ...(yes ? [member] : [])] : yes);
    };
    return { checked, text: checked ? "✓" : "", write };
  });
}

/**
 * A list of records that exist already.
 * @param {string} field a link field
 * @param {string} label
 * @param {string} kind
 * @param {(item: Item) => string} nameOf
 * @param {Partial<Column>} [options]
 * @returns {Column}
 */
export function linksColumn(field, label, kind, nameOf, options = {}) {
  const cell = (/** @type {Line} */ { item }) => {
    if (!item) return {};
    const linked = store.records.linked(item, field);
    const choices = choicesOf(kind, nameOf).filter((choice) => !linked.some((each) => each.key === choice.value));
    const owner = { kind: item.$kind, key: item.key, field };
    /** @type {(replaces?: string) => Cell["write"]} */
    const writer = (replaces) => (text, chosen) => {
      if (!text) return [{ ...owner, op: "uncite", target: replaces }];
      return [{ ...owner, op: "cite", target: (chosen ?? named(choices, text))?.value ?? text, replaces }];
    };
    const entries = linked.map((each) => ({
      key: each.key,
      value: each.key,
      text: nameOf(each),
      write: writer(each.key),
    }));
    return { entries, choices, write: writer() };
  };
  return { id: field, label, width: 14, cell, ...options };
}

/**
 * Something that the server works out. It is not shown while the line's inputs are waiting or refused.
 * @param {string} id
 * @param {string} label
 * @param {(item: Item, line: Line) => Cell} cellFor
 * @param {Partial<Column>} [options]
 * @returns {Column}
 */
export function resultColumn(id, label, cellFor, options = {}) {
  const cell = (/** @type {Line} */ line) => {
    if (!line.item) return {};
    return store.isUnsettled(line.item) ? PENDING : cellFor(line.item, line);
  };
  return { id, label, width: 7, cell, ...options };
}

/** @type {Cell} */
export const PENDING = { shown: "…", className: "muted", title: gettext("Worked out once the edit is saved") };

/**
 * Links to worksheet rows.
 * @param {[number, string][]} [rows] ids and numbers
 * @returns {Cell}
 */
export function rowLinks(rows = []) {
  const links = rows.slice(0, MOST_LINKS).map(([id, number]) => h("a", { href: studyUrl(`go/row/${id}/`) }, number));
  const hint = rows.length > MOST_LINKS ? `+${rows.length - MOST_LINKS}` : undefined;
  return { view: links, hint, text: rows.map((row) => row[1]).join(", "), className: "links" };
}

/**
 * @param {string} kind
 * @param {(item: Item) => string} nameOf
 */
function choicesOf(kind, nameOf) {
  return store.records.all(kind).map((item) => ({ text: nameOf(item), value: item.key }));
}
