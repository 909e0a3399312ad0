// Offering earlier texts. Those on this page come at once, and the rest of the study's when the server answers.
import { notePrecedents, precedentDetail } from "../assist/precedents.js";
import { fetchJson } from "../core/config.js";
import { numberOf } from "../core/numbering.js";
import { store } from "../core/store.js";
import { fold } from "../core/text.js";
import { matches } from "../grid/suggestions.js";

/** @typedef {import("../grid/types.js").Item} Item */
/** @typedef {import("../grid/types.js").Suggestion} Suggestion */
/** Offers more for a column, such as from a site's library. @typedef {(column: string, text: string) => Suggestion[] | Promise<Suggestion[]>} Source */

const FEWEST_LETTERS = 2;
const MOST = 7;
const PAUSE_MILLISECONDS = 150;
let timer = 0;

/** What they offer comes after the study's own. @type {Source[]} */
export const sources = [];

/**
 * The most used first, and of those the latest.
 * @param {string} field
 * @param {string} kind
 * @param {string} [textField]
 */
function byUse(field, kind, textField) {
  const records = [...store.records.all(kind)].reverse();
  const cited = () => store.records.all("row").flatMap((row) => store.records.linked(row, field));
  const uses = Map.groupBy(textField ? records : [...records, ...cited()], (record) => record[textField ?? "key"]);
  return [...uses.values()].sort((a, b) => b.length - a.length).map(([first]) => first);
}

/**
 * @param {string} field as hazop/services/suggesting.py names it
 * @param {string} kind
 * @param {string} [textField] absent where whole records are offered, to be linked
 * @returns {NonNullable<import("../grid/types.js").Cell["suggest"]>}
 */
export function completing(field, kind, textField) {
  /** @type {(record: Item) => Suggestion} */
  const asSuggestion = (record) => {
    if (textField) return { text: record[textField] ?? "" };
    const hint = kind === "recommendation" ? numberOf({ ...record, $kind: kind }) : record.tag;
    return { text: record.text, value: record.key, hint };
  };
  /** @param {string} text */
  const fromServer = async (text) => {
    const { results } = await fetchJson(`suggestions/${field}/`, { q: text });
    notePrecedents(field, results);
    return results.map((/** @type {any} */ each) => asSuggestion(each.record ?? { [textField ?? ""]: each.text }));
  };
  return (text, offer) => {
    clearTimeout(timer);
    if (text.trim().length < FEWEST_LETTERS) return;
    const local = byUse(field, kind, textField).map(asSuggestion);
    const named = textField ? [] : local.filter((each) => fold(each.hint ?? "") === fold(text));
    const near = [...named, ...matches(local, text)];
    const show = (/** @type {Suggestion[]} */ found) => {
      const distinct = [...Map.groupBy(found, (each) => fold(each.text)).values()].map((same) => same[0]);
      const offered = distinct.filter((each) => !textField || each.text !== text.trim()).slice(0, MOST);
      offer(offered.map((each) => ({ detail: precedentDetail(field, each.text), ...each })));
    };
    show(near);
    timer = setTimeout(async () => {
      const answers = await Promise.allSettled([fromServer(text), ...sources.map(async (each) => each(field, text))]);
      show([...near, ...answers.flatMap((answer) => (answer.status === "fulfilled" ? answer.value : []))]);
    }, PAUSE_MILLISECONDS);
  };
}
