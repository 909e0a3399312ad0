// What an earlier row with the same cause or consequence can give: its likelihood, or its severities and its lists.
import { shownKeys } from "../core/commands.js";
import { numberOf } from "../core/numbering.js";
import { written } from "../core/numbers.js";
import { store } from "../core/store.js";
import { builtInColumn } from "../core/study-form.js";
import { fold } from "../core/text.js";

/** @typedef {import("../core/records.js").Item} Item */
/** @typedef {{key: string, number: string, ratings: Record<string, any>, isLinked: boolean, safeguards: Item[], recommendations: Item[]}} Precedent */
/** @typedef {Omit<Precedent, "key" | "isLinked">} Gift */

export const TAKING_KEYS = "Alt+A";
export const LISTS = /** @type {const} */ (["safeguards", "recommendations"]);
/** The likelihood after the recommendations belongs to them, and not to the cause. @type {Record<string, {parts: string[], stages: string[]}>} */
const GIVES = {
  cause: { parts: ["likelihood", "likelihoods", "frequency"], stages: ["before", "current"] },
  consequence: { parts: ["severity", "quantities"], stages: ["before", "current", "after"] },
};

/** Those that the server has told of, by field and folded text. @type {Map<string, Precedent>} */
const told = new Map();

/** @param {unknown} value */
const isGiven = (value) => value != null && (typeof value !== "object" || Object.keys(value).length > 0);

/**
 * @param {string} field
 * @param {{text: string, precedent?: Precedent}[]} results
 */
export function notePrecedents(field, results) {
  for (const { text, precedent } of results) {
    if (precedent) told.set(`${field} ${fold(text)}`, precedent);
    else told.delete(`${field} ${fold(text)}`);
  }
}

/**
 * @param {Item} row
 * @returns {Precedent}
 */
function asPrecedent(row) {
  const [safeguards, recommendations] = LISTS.map((field) => store.records.linked(row, field));
  const isLinked = store.records.where("frequency_link", "row", row.id).length > 0;
  return { key: row.key, number: numberOf(row), ratings: row.ratings ?? {}, isLinked, safeguards, recommendations };
}

/**
 * What the precedent has and the row lacks. Nothing that the row has is replaced.
 * @param {string} field
 * @param {Precedent} precedent
 * @param {Item} [row]
 * @returns {Gift | undefined}
 */
function giftOf(field, { number, ratings, isLinked, ...lists }, row) {
  const { parts, stages } = GIVES[field];
  const given = (/** @type {Record<string, any> | undefined} */ rating) =>
    parts.filter((part) => isGiven(rating?.[part]));
  // A frequency that came from LOPA or a tree has that row's layers in it.
  const open = stages.filter((stage) => !given(row?.ratings?.[stage]).length && !(isLinked && field === "cause"));
  const taken = open
    .filter((stage) => given(ratings[stage]).length)
    .map((stage) => [stage, Object.fromEntries(given(ratings[stage]).map((part) => [part, ratings[stage][part]]))]);
  const [safeguards, recommendations] = LISTS.map((list) =>
    field === "cause" || row?.[list]?.length ? [] : lists[list],
  );
  if (!taken.length && !safeguards.length && !recommendations.length) return undefined;
  return { number, ratings: Object.fromEntries(taken), safeguards, recommendations };
}

/**
 * From the latest row with this text that has anything to give.
 * @param {string} field "cause" or "consequence"
 * @param {string} text
 * @param {Item} [row] the one that would take it
 */
export function giftFor(field, text, row) {
  const wanted = fold(text);
  if (!wanted || !GIVES[field] || row?.same_as) return undefined;
  const causes = () => store.records.all("cause").filter((each) => fold(each.text ?? "") === wanted);
  const same =
    field === "cause"
      ? causes().flatMap((cause) => store.records.children("row", cause))
      : store.records.all("row").filter((each) => fold(each.consequence ?? "") === wanted);
  const age = (/** @type {Item} */ { id }) => (typeof id === "number" ? id : 2 ** 53);
  const near = same.filter((each) => !each.same_as && numberOf(each) && !hasRefusal(each));
  const far = told.get(`${field} ${wanted}`);
  const precedents = near.sort((a, b) => age(b) - age(a)).map(asPrecedent);
  if (far && !store.records.get("row", far.key)) precedents.push(far);
  const source = precedents.find((each) => each.key !== row?.key && giftOf(field, each));
  return source && giftOf(field, source, row);
}

/**
 * @param {Gift} gift
 * @returns {string}
 */
export function described({ ratings, safeguards, recommendations }) {
  const levels = (/** @type {string} */ part, /** @type {unknown[]} */ values) => {
    const shown = [...new Set(values.filter((each) => each != null))].join(" ");
    return shown && `${builtInColumn(`current.${part}`)?.label} ${shown}`;
  };
  const stages = Object.values(ratings).map(({ likelihood, likelihoods, frequency, severity, quantities }) =>
    [
      levels("likelihood", [likelihood, ...Object.values(likelihoods ?? {})]),
      levels("frequency", [frequency && written(frequency)]),
      levels("severity", [...Object.values(severity ?? {}), ...Object.values(quantities ?? {}).map((q) => written(q))]),
    ]
      .filter(Boolean)
      .join(", "),
  );
  const actions = recommendations.map((each) => `${numberOf({ ...each, $kind: "recommendation" })} ${each.text}`);
  return [stages.join(" → "), ...safeguards.map((each) => each.text), ...actions].filter(Boolean).join(" · ");
}

/**
 * The second line of a suggestion.
 * @param {string} field
 * @param {string} text
 */
export function precedentDetail(field, text) {
  const gift = giftFor(field, text);
  return gift && `${shownKeys(TAKING_KEYS)}: ${described(gift)}`;
}

/**
 * A rating that someone has tried to correct is no precedent.
 * @param {Item} row
 */
function hasRefusal(row) {
  return [...store.problems.values()].some(({ step }) => step.key === row.key && step.values?.ratings);
}
