// The sheet of one event tree's branches, and the edits that change its shape.
import { h } from "../core/dom.js";
import { written, writtenInFull } from "../core/numbers.js";
import { deleting, store, updating } from "../core/store.js";
import { fold, newKey } from "../core/text.js";
import { PENDING, textColumn } from "../grid/columns.js";
import { picked } from "./choosing.js";
import { walk } from "./outcomes.js";
import { listedRow, offeredRows, rowName } from "./rows.js";

/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Item} Item */
/** @typedef {import("../grid/types.js").Line} Line */

const REST = ["=", "rest", "resto"];

/**
 * A yes whose probability is still to be typed, and a no that takes the rest.
 * @param {string} [after]
 */
export function newFork(after) {
  return {
    [newKey()]: { after, order: 1, name: gettext("Yes") },
    [newKey()]: { after, order: 2, name: gettext("No"), rest: true },
  };
}

/**
 * One more in the fork of `line`, just before a last branch that takes the rest.
 * @param {Line} line
 */
export function newBranch({ tree, fork, branch }) {
  const [before, last] = [fork.at(-2), fork.at(-1)].map((key) => tree.branches[key]);
  const order = last.rest ? ((before?.order ?? last.order - 2) + last.order) / 2 : last.order + 1;
  return { [newKey()]: { after: branch.after, order } };
}

/**
 * A fork of two goes as a whole. Otherwise another branch takes the rest, if this one did.
 * @param {import("./outcomes.js").Walked} walked
 */
function removal({ key, fork, branch }) {
  const others = fork.filter((each) => each !== key);
  if (others.length < 2) return Object.fromEntries(fork.map((each) => [each, null]));
  return { [key]: null, ...(branch.rest && { [others[others.length - 1]]: { rest: true, probability: null } }) };
}

/**
 * @param {Item | undefined} tree
 * @returns {Line[]}
 */
export function branchLines(tree) {
  if (!tree) return [];
  const change = (/** @type {any} */ branches) => [updating(tree, { branches })];
  return walk(tree).map((walked) => ({
    ...walked,
    key: `${tree.key}-${walked.key}`,
    outcome: walked.key,
    tree,
    set: (values) => change({ [walked.key]: values }),
    remove: () => change(removal(walked)),
  }));
}

/** Probabilities typed in one go, as in a paste, by line. @type {Map<string, Record<string, any>>} */
const justTyped = new Map();

/**
 * A fork does not add up while it is being retyped. So what was typed for its other branches goes too.
 * @param {Line} line
 */
function typedInFork({ tree, fork, outcome }) {
  const typed = (/** @type {string} */ key) => {
    const cell = `${tree.key}-${key}/probability`;
    const refused = store.problems.get(cell)?.typed;
    if (refused !== undefined) return shareOf(refused);
    const { rest = null, probability = null } = tree.branches[key];
    return justTyped.get(`${tree.key}-${key}`) ?? (store.isSaving(cell) ? { rest, probability } : undefined);
  };
  const others = fork.filter((/** @type {string} */ key) => key !== outcome && typed(key));
  return Object.fromEntries(others.map((/** @type {string} */ key) => [key, typed(key)]));
}

/** @param {string} text */
const shareOf = (text) =>
  REST.includes(fold(text)) ? { rest: true, probability: null } : { rest: null, probability: text || null };

/** Once a fork adds up with a probability that was refused alone, that refusal is over. */
export function dismissSettled() {
  for (const { cell, step, typed } of [...store.problems.values()]) {
    const tree = step.kind === "event_tree" && store.records.get("event_tree", step.key);
    const key = tree && cell.endsWith("/probability") && cell.slice(tree.key.length + 1, -"/probability".length);
    if (!tree || !key || tree.branches[key] === undefined) continue;
    const stored = tree.branches[key].probability;
    const [over, under = "1"] = typed.replace(",", ".").replace("%", "/100").split("/");
    if (typeof stored === "number" && Math.abs(Number(over) / Number(under) - stored) < 1e-12) store.dismiss(cell);
  }
}

/** @type {Column["cell"]} */
function probabilityCell(line) {
  const { tree, branch, outcome, key } = line;
  const write = (/** @type {string} */ text) => {
    justTyped.set(key, shareOf(text));
    setTimeout(() => justTyped.delete(key));
    return [updating(tree, { branches: { ...typedInFork(line), [outcome]: shareOf(text) } })];
  };
  if (branch.rest) return { text: "=", shown: gettext("the rest"), className: "muted", write };
  return { text: `${writtenInFull(branch.probability)}`, shown: `${written(branch.probability)}`, write };
}

/** @type {Column["cell"]} */
function frequencyCell({ tree, outcome, isOutcome }) {
  if (!isOutcome) return {};
  if (store.isUnsettled(tree)) return PENDING;
  const frequency = tree.result?.outcomes?.[outcome];
  return frequency == null ? { warning: gettext("Incomplete") } : { text: `${written(frequency)}` };
}

/** @returns {Column[]} */
export function branchColumns() {
  const of = (/** @type {Line} */ line) => ({ item: line.branch, set: line.set });
  const choices = offeredRows().map((row) => ({ text: rowName(row), value: row.key }));
  /** @type {Column["cell"]} */
  const rowsCell = ({ tree, outcome, isOutcome }) => {
    const links = store.records.where("frequency_link", "tree", tree.id).filter((link) => link.outcome === outcome);
    /** @type {(text: string, chosen?: any) => import("../grid/types.js").Step[]} */
    const write = (text, chosen) =>
      text
        ? [{ op: "link_frequency", values: { row: picked(choices, text, chosen) ?? text, tree: tree.key, outcome } }]
        : [];
    const entries = links.map((link) => ({
      key: link.key,
      text: rowName(listedRow(link.row)),
      warning: isOutcome ? undefined : gettext("No longer an outcome"),
      write: (/** @type {string} */ text, /** @type {any} */ chosen) => [deleting(link), ...write(text, chosen)],
    }));
    return isOutcome || links.length ? { entries, choices, write } : {};
  };
  return [
    textColumn("name", gettext("Branch"), {
      of,
      width: 16,
      more: ({ branch, path }) => ({
        view: h(
          "div",
          { style: `padding-left:${Math.min(path.length - 1, 8)}em` },
          path.length > 1 && "└ ",
          branch.name ?? "…",
        ),
      }),
    }),
    { id: "probability", label: gettext("Probability"), width: 7.2, className: "number", cell: probabilityCell },
    textColumn("source", gettext("Source"), { of, width: 10 }),
    { id: "frequency", label: gettext("Frequency"), width: 6.4, className: "number", cell: frequencyCell },
    { id: "rows", label: gettext("Rows that follow it"), width: 13, cell: rowsCell },
  ];
}
