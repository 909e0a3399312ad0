// Walking an event tree, which is stored flat: see lopa/methods/branches.py.

/** @typedef {import("../grid/types.js").Item} Item */
/** @typedef {{key: string, branch: Record<string, any>, fork: string[], path: string[], isOutcome: boolean}} Walked */

/**
 * Every branch, in drawing order. `fork` has the keys of its fork, and `path` the names that lead to it.
 * @param {Item | undefined} tree
 * @returns {Walked[]}
 */
export function walk(tree) {
  const branches = tree?.branches ?? {};
  const keys = Object.keys(branches).sort((a, b) => branches[a].order - branches[b].order || (a < b ? -1 : 1));
  const forks = Map.groupBy(keys, (key) => branches[key].after ?? "");
  /** @type {(after: string, before: string[]) => Walked[]} */
  const from = (after, before) =>
    (forks.get(after) ?? []).flatMap((key, _index, fork) => {
      const path = [...before, branches[key].name || "…"];
      return [{ key, branch: branches[key], fork, path, isOutcome: !forks.has(key) }, ...from(key, path)];
    });
  return from("", []);
}

/**
 * @param {Item} tree
 * @param {string} outcome
 */
export function outcomeName(tree, outcome) {
  const found = walk(tree).find((each) => each.key === outcome && each.isOutcome);
  return [tree.name, ...(found?.path ?? [gettext("deleted outcome")])].join(" › ");
}
