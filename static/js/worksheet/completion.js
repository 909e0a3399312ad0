// Offering earlier texts. Those on this page come at once, and the rest of the study's when the server answers.
import { fetchJson } from "../core/config.js";
import { store } from "../core/store.js";
import { fold } from "../core/text.js";
import { matches } from "../grid/suggestions.js";

/** @typedef {import("../grid/types.js").Suggestion} Suggestion */

const FEWEST_LETTERS = 2;
const MOST = 7;
const PAUSE_MILLISECONDS = 150;
let timer = 0;

/** @param {Record<string, any>} record */
export function recommendationNumber(record) {
  return `R${record.number ?? "…"}`;
}

/**
 * @param {string} field as hazop/services/search.py names it
 * @param {string} kind
 * @param {string} [textField] absent where whole records are offered, to be linked
 * @returns {NonNullable<import("../grid/types.js").Cell["suggest"]>}
 */
export function completing(field, kind, textField) {
  /** @type {(record: Record<string, any>) => Suggestion} */
  const asSuggestion = (record) => {
    if (textField) return { text: record[textField] ?? "" };
    return {
      text: record.text,
      value: record.key,
      hint: kind === "recommendation" ? recommendationNumber(record) : record.tag,
    };
  };
  return (text, offer) => {
    clearTimeout(timer);
    if (text.trim().length < FEWEST_LETTERS) return;
    const local = store.records.all(kind).map(asSuggestion);
    const named = textField ? [] : local.filter((each) => fold(each.hint ?? "") === fold(text));
    const near = [...named, ...matches(local, text)];
    const show = (/** @type {Suggestion[]} */ found) => {
      const distinct = [...Map.groupBy(found, (each) => fold(each.text)).values()].map((same) => same[0]);
      offer(distinct.filter((each) => !textField || each.text !== text.trim()).slice(0, MOST));
    };
    show(near);
    timer = setTimeout(async () => {
      const { results } = await fetchJson(`suggestions/${field}/`, { q: text }).catch(() => ({ results: [] }));
      show([
        ...near,
        ...results.map((/** @type {any} */ each) => asSuggestion(each.record ?? { [textField ?? ""]: each.text })),
      ]);
    }, PAUSE_MILLISECONDS);
  };
}
