import { fold } from "../core/text.js";
import { matches } from "../grid/suggestions.js";

/** @typedef {import("../grid/types.js").Suggestion} Suggestion */

/**
 * The value of the choice that was picked, or of the only one that pasted text can mean.
 * @param {Suggestion[]} choices
 * @param {string} text
 * @param {Suggestion} [chosen]
 */
export function picked(choices, text, chosen) {
  if (chosen || !text) return chosen?.value;
  const found = matches(choices, text);
  return found.length === 1 || (found.length && fold(found[0].text) === fold(text)) ? found[0].value : undefined;
}
