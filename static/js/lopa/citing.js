// Typing a safeguard or a recommendation into a list on one of LOPA's pages.
import { store } from "../core/store.js";
import { newKey } from "../core/text.js";
import { matches } from "../grid/suggestions.js";

/** @typedef {import("../grid/types.js").Item} Item */

const MOST_SUGGESTIONS = 12;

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
      const others = store.records.all(kind).filter((each) => !owner[field]?.includes(each.id));
      const choices = others.map((each) => ({ text: each.text, value: each.key }));
      offer(matches(choices, text).slice(0, MOST_SUGGESTIONS));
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
