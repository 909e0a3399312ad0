// A node as lines. Where a deviation has no cause, or a cause no row, a ghost stands in until someone types there.
import { canEdit } from "../core/config.js";
import { store } from "../core/store.js";
import { newKey } from "../core/text.js";
import { isReversing, mayBeUndone } from "../core/undo.js";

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
 * @returns {WorksheetLine}
 */
function lineOf(node, records) {
  const deviation = records.deviation?.key ?? spareKey("deviation", node.key);
  const cause = records.cause?.key ?? spareKey("cause", deviation);
  const keyOf = { deviation, cause, row: records.row?.key ?? spareKey("row", cause) };
  /**
   * The keys to write to. While someone typed in a ghost, another may have filled the other half of its line.
   * @param {Level} level
   */
  const keysFor = (level) => {
    const first = records.cause ? undefined : store.records.children("cause", records.deviation)[0];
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
    keys: [keyOf.row, cause, deviation],
    item: records.row,
    ghost: !records.row,
    restsOn: [node, ...LEVELS.flatMap((level) => records[level] ?? [])],
    isSetAside: !records.deviation || (isClosed(records.deviation) && !records.row),
    now: () => lineAt(node, keyOf),
    number: [node, ...LEVELS.map((level) => records[level])].flatMap((each) => each?.position ?? []).join("."),
    className: (records.cause?.position ?? 1) === 1 && (records.row?.position ?? 1) === 1 ? "first" : "",
    ensure,
    setAt,
    set: (values) => setAt("row", values),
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
 * Whether the team found no credible cause. Typing one opens it again.
 * @param {Item | undefined} deviation
 */
export function isClosed(deviation) {
  return !!deviation?.no_credible_cause && !store.records.children("cause", deviation).some((cause) => cause.text);
}

/**
 * @param {Item} node
 * @returns {WorksheetLine[]}
 */
export function linesOf(node) {
  /** @type {(kind: Level, parent?: Item) => (Item | undefined)[]} */
  const under = (kind, parent) => {
    const children = store.records.children(kind, parent);
    return children.length ? children : [undefined];
  };
  const deviations = [...store.records.children("deviation", node), ...(canEdit ? [undefined] : [])];
  return deviations.flatMap((deviation) =>
    under("cause", deviation).flatMap((cause) =>
      under("row", cause).map((row) => lineOf(node, { deviation, cause, row })),
    ),
  );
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
 * @param {string | undefined} columnId
 * @returns {Level}
 */
export function levelOfColumn(columnId) {
  return columnId === "deviation" || columnId === "cause" ? columnId : "row";
}
