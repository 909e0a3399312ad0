// A node as lines. Where a deviation has no cause, or a cause no row, a ghost stands in until someone types there.
import { withCarriedSeverity } from "../assist/carrying.js";
import { canEdit } from "../core/config.js";
import { numberOf } from "../core/numbering.js";
import { store } from "../core/store.js";
import { newKey } from "../core/text.js";
import { isReversing, mayBeUndone } from "../core/undo.js";
import { opening } from "./opening.js";

/** @typedef {import("../grid/types.js").Item} Item */
/** @typedef {import("../grid/types.js").Step} Step */
/** @typedef {"deviation" | "cause" | "row"} Level */
/**
 * `keyOf` has a key for each level, also where its record is still a ghost. `item` is the row.
 * `ensure` gives the steps that create the ghosts down to a level, and `setAt` writes to that level.
 * @typedef {import("../grid/types.js").Line & {node: Item, deviation?: Item, cause?: Item, row?: Item,
 *   keyOf: Record<Level, string>, number: string, ensure(level: Level): Step[],
 *   setAt(level: Level, values: Record<string, any>): Step[]}} WorksheetLine
 */

/** @type {Level[]} */
export const LEVELS = ["deviation", "cause", "row"];
/** @type {Record<Level, string>} */
export const COLUMN_OF = { deviation: "deviation", cause: "cause", row: "consequence" };
/** @type {Record<Level, string>} */
export const PARENT_OF = { deviation: "node", cause: "deviation", row: "cause" };

/** By a parent's key, the key that its next child will get. @type {Map<string, string>} */
const spareKeys = new Map();

/**
 * @param {Level} level
 * @param {string} parentKey
 */
function spareKey(level, parentKey) {
  const key = spareKeys.get(parentKey);
  if (key && !store.records.get(level, key)) return key;
  spareKeys.set(parentKey, newKey());
  return /** @type {string} */ (spareKeys.get(parentKey));
}

/**
 * @param {Item} node
 * @param {Partial<Record<Level, Item>>} records
 * @param {{isFlat?: boolean, isSpare?: boolean}} [marks] in a flat sheet the deviations are out of sight
 * @returns {WorksheetLine}
 */
function lineOf(node, records, { isFlat = false, isSpare = !records.deviation } = {}) {
  const deviation = records.deviation?.key ?? spareKey("deviation", node.key);
  const cause = records.cause?.key ?? spareKey("cause", deviation);
  const keyOf = { deviation, cause, row: records.row?.key ?? spareKey("row", cause) };
  /**
   * The keys to write to. While someone typed in a ghost, another may have filled the other half of its line.
   * @param {Level} level
   */
  const keysFor = (level) => {
    const first = records.cause || isSpare ? undefined : store.records.children("cause", records.deviation)[0];
    const isFree = level === "cause" ? !first?.text : !store.records.children("row", first).length;
    return first && isFree ? { ...keyOf, cause: first.key } : keyOf;
  };
  /** @param {Level} level */
  const ensure = (level) => {
    const keys = keysFor(level);
    return LEVELS.slice(0, LEVELS.indexOf(level) + 1).flatMap((kind, depth) => {
      const isThere = store.records.get(kind, keys[kind]);
      // What one's own undo takes away is made again. The server refuses the step if it is still there.
      if (isThere ? !isReversing() : records[kind] && !mayBeUndone(keys[kind])) return [];
      const values = { [PARENT_OF[kind]]: depth ? keys[LEVELS[depth - 1]] : node.key };
      return [{ op: "create", kind, key: keys[kind], values, quiet: true }];
    });
  };
  /** @type {WorksheetLine["setAt"]} */
  const setAt = (kind, values) => [...ensure(kind), { op: "update", kind, key: keysFor(kind)[kind], values }];
  return {
    ...records,
    node,
    keyOf,
    key: keyOf.row,
    keys: [keyOf.row, cause, deviation, node.key],
    item: records.row,
    ghost: !records.row,
    restsOn: [node, ...LEVELS.flatMap((level) => records[level] ?? [])],
    isFlat,
    isSpare,
    isSetAside: isSpare || (isClosed(records.deviation) && !records.row),
    now: () => lineAt(node, keyOf),
    number: numberOf(records.row ?? records.cause ?? records.deviation ?? node),
    className: (records.cause?.position ?? 1) === 1 && (records.row?.position ?? 1) === 1 ? "first" : "",
    ensure,
    setAt,
    set(values) {
      const stored = store.records.get("row", keyOf.row)?.ratings ?? {};
      return setAt(
        "row",
        values.ratings ? { ...values, ratings: withCarriedSeverity(stored, values.ratings) } : values,
      );
    },
  };
}

/**
 * The line that has these keys. Below the last of them that has a record, it goes on through each first child.
 * @param {Item} node
 * @param {Partial<Record<Level, string>>} keys
 */
export function lineAt(node, keys) {
  /** @type {(level: Level, parent?: Item) => Item | undefined} */
  const find = (level, parent) =>
    keys[level] ? store.records.get(level, keys[level]) : store.records.children(level, parent)[0];
  const deviation = find("deviation", node);
  const cause = deviation && find("cause", deviation);
  return lineOf(node, { deviation, cause, row: cause && find("row", cause) });
}

/**
 * @param {Item} item a node, or anything in one
 * @returns {Item[]}
 */
export function rowsUnder(item) {
  const below = LEVELS[LEVELS.indexOf(/** @type {Level} */ (item.$kind)) + 1];
  return below ? store.records.children(below, item).flatMap(rowsUnder) : [item];
}

/**
 * @param {Item} item
 * @returns {Item | undefined} undefined where this page lacks a record above it
 */
export function nodeAbove(item) {
  const kind = PARENT_OF[/** @type {Level} */ (item.$kind)];
  const parent = kind ? store.records.byId(kind, item[kind]) : undefined;
  return kind ? parent && nodeAbove(parent) : item;
}

/**
 * Only there does the page know all of a record's siblings, and so its number.
 * @param {Item} item
 */
export function isInLoadedNode(item) {
  const node = nodeAbove(item);
  return !!node && opening.has(node);
}

/**
 * Whether the team found no credible cause. Typing one opens it again.
 * @param {Item | undefined} deviation
 */
export function isClosed(deviation) {
  return !!deviation?.no_credible_cause && !store.records.children("cause", deviation).some((cause) => cause.text);
}

/**
 * @param {Item} node
 * @param {boolean} [isFlat] deviations are out of sight, so those with no cause have no line
 * @returns {WorksheetLine[]}
 */
export function linesOf(node, isFlat = false) {
  /** @type {(kind: Level, parent?: Item) => (Item | undefined)[]} */
  const under = (kind, parent) => {
    const children = store.records.children(kind, parent);
    return children.length ? children : [undefined];
  };
  const deviations = store.records.children("deviation", node);
  const lines = deviations
    .filter((deviation) => !isFlat || store.records.children("cause", deviation).length)
    .flatMap((deviation) =>
      under("cause", deviation).flatMap((cause) =>
        under("row", cause).map((row) => lineOf(node, { deviation, cause, row }, { isFlat })),
      ),
    );
  // What is typed with no deviation in sight goes under a nameless one, and not under whichever comes last.
  const last = deviations.at(-1);
  const deviation = isFlat && last && !last.text && !isClosed(last) ? last : undefined;
  return canEdit ? [...lines, lineOf(node, { deviation }, { isFlat, isSpare: true })] : lines;
}

/**
 * The step that puts a new record right after the line's own at that level.
 * @param {WorksheetLine} line
 * @param {Level} level
 * @returns {Step & {key: string}}
 */
export function insertingAfter(line, level) {
  const parent = level === "deviation" ? line.node.key : line.keyOf[LEVELS[LEVELS.indexOf(level) - 1]];
  return { op: "create", kind: level, key: newKey(), after: line.keyOf[level], values: { [PARENT_OF[level]]: parent } };
}

/**
 * @param {import("../grid/types.js").Column | undefined} column
 * @returns {Level}
 */
export function levelOfColumn(column) {
  return LEVELS.find((level) => level === column?.level) ?? "row";
}

/**
 * Where the typing of a new record begins: the first column in sight that is its own, or of a record under it.
 * @param {import("../grid/types.js").Column[]} columns
 * @param {Level} level
 */
export function firstColumnFor(columns, level) {
  const main = LEVELS.slice(LEVELS.indexOf(level)).map((each) => COLUMN_OF[each]);
  const isOwn = (/** @type {(typeof columns)[0]} */ each) => main.includes(each.id) || each.level === level;
  return (columns.find(isOwn) ?? columns.find((each) => !each.shows && !each.level))?.id;
}
