// Typing a safeguard or a recommendation into a list on one of LOPA's pages.
import { store } from "../core/store.js";
import { newKey } from "../core/text.js";
import { completing } from "../worksheet/completion.js";

/** @typedef {import("../grid/types.js").Item} Item */

/**
 * Links the study's own record with that text, or makes one.
 * @param {Item} owner
 * @param {string} field
 * @param {string} kind
 * @param {string} [target] the key for a new record
 * @returns {import("../grid/types.js").Cell}
 */
export function citing(owner, field, kind, target = undefined) {
  return {
    suggest(text, offer) {
      const cited = new Set(store.records.linked(owner, field).map((each) => each.key));
      completing(`${kind}s`, kind)(text, (found) => offer(found.filter((each) => !cited.has(each.value))));
    },
    write: (text, chosen) => [
      { op: "cite", kind: owner.$kind, key: owner.key, field, target: chosen?.value ?? target ?? newKey(), text },
    ],
  };
}

/**
 * @param {Item} owner
 * @param {string} field
 * @param {Item} cited
 * @returns {import("../grid/types.js").Step[]}
 */
export function unciting(owner, field, cited) {
  return [{ op: "uncite", kind: owner.$kind, key: owner.key, field, target: cited.key }];
}
