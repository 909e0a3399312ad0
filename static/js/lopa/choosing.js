import { named } from "../grid/suggestions.js";

/** @typedef {import("../grid/types.js").Suggestion} Suggestion */

/**
 * The value of the choice that was picked, or of the one that pasted text names.
 * @param {Suggestion[]} choices
 * @param {string} text
 * @param {Suggestion} [chosen]
 */
export function picked(choices, text, chosen) {
  if (chosen || !text) return chosen?.value;
  return named(choices, text)?.value;
}
