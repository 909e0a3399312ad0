// Copying a deviation, a cause or a row, and saying what a copy goes without.
import { config } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { store } from "../core/store.js";
import { format, newKey } from "../core/text.js";
import { LEVELS, PARENT_OF, rowsUnder } from "./lines.js";

/** @typedef {import("../grid/types.js").Item} Item */
/** @typedef {import("./lines.js").Level} Level */

/** @param {Item} item a deviation, a cause or a row */
export function inputsOf(item) {
  return Object.fromEntries(Object.entries(item).filter(([name]) => config.copied[item.$kind].includes(name)));
}

/**
 * The steps that copy a record and what is under it. They are made here so that the copy shows at once.
 * @param {Item} item
 * @param {number | string} parent
 * @returns {import("../grid/types.js").Step[]}
 */
export function copying(item, parent) {
  const level = /** @type {Level} */ (item.$kind);
  const [key, below] = [newKey(), LEVELS[LEVELS.indexOf(level) + 1]];
  const children = below ? store.records.children(below, item) : [];
  const step = { op: "create", kind: level, key, values: { ...inputsOf(item), [PARENT_OF[level]]: parent } };
  return [step, ...children.flatMap((child) => copying(child, key))];
}

/** @param {Item} original a node, which the server copies, or anything in one */
export function sayWhatIsLeftOut(original) {
  const rows = rowsUnder(original);
  /** @type {{kind: string, name: string, follows: boolean}[]} */
  const attachments = config.attachments;
  const names = attachments
    .filter(({ follows }) => !(follows && original.$kind === "node"))
    .filter(({ kind }) => rows.some((row) => store.records.where(kind, "row", row.id).length))
    .map(({ name }) => name);
  if (names.length) toast(format(gettext("The copy leaves out: %(names)s."), { names: names.join(", ") }));
}
