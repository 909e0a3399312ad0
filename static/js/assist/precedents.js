// What an earlier row with the same cause or consequence can give: its likelihood, or its severities and its lists.
import { shownKeys } from "../core/commands.js";
import { bandOf, matrix, severitiesOf } from "../core/matrix.js";
import { numberOf } from "../core/numbering.js";
import { written } from "../core/numbers.js";
import { store } from "../core/store.js";
import { builtInColumn, studyForm } from "../core/study-form.js";
import { fold } from "../core/text.js";
import { ratingsToTake } from "./grounds.js";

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
  const [safeguards, recommendations] = LISTS.map((list) =>
    field === "cause" || row?.[list]?.length || builtInColumn(list)?.hidden ? [] : lists[list],
  );
  // The same key takes the lists that go with the row's consequence.
  const coming =
    field === "cause" ? row && giftFor("consequence", row.consequence ?? "", row) : { safeguards, recommendations };
  const willHave = (/** @type {(typeof LISTS)[number]} */ list) => {
    const keys = [...store.records.linked(row, list), ...(coming?.[list] ?? [])].map(({ key }) => key);
    return lists[list].every(({ key }) => keys.includes(key));
  };
  const hasGrounds = (/** @type {string} */ stage) => willHave(stage === "after" ? "recommendations" : "safeguards");
  // A frequency that came from LOPA or a tree has that row's layers in it.
  const offered = isLinked && field === "cause" ? {} : ratings;
  const taken = ratingsToTake(GIVES[field], offered, row?.ratings ?? {}, hasGrounds);
  if (!Object.keys(taken).length && !safeguards.length && !recommendations.length) return undefined;
  return { number, ratings: taken, safeguards, recommendations };
}

/**
 * The rank of its worst likelihood or severity now, or else before safeguards. hazop/services/suggesting.py agrees.
 * @param {string} field
 * @param {Precedent} precedent
 */
function gravity(field, { ratings }) {
  const rankOf = (/** @type {Record<string, any>} */ rating = {}) => {
    const among = (/** @type {unknown[]} */ codes) => (/** @type {{code: string}} */ level) =>
      codes.includes(level.code);
    if (field === "consequence") return matrix().severities.findLastIndex(among(Object.values(severitiesOf(rating))));
    const codes = [rating.likelihood ?? bandOf(rating.frequency)?.code, ...Object.values(rating.likelihoods ?? {})];
    return matrix().likelihoods.findLastIndex(among(codes));
  };
  return [ratings.current, ratings.before].map(rankOf).find((rank) => rank >= 0) ?? -1;
}

/**
 * From a row with this text that has anything to give: the one rated worst, and of those the latest.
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
  precedents.sort((a, b) => gravity(field, b) - gravity(field, a));
  const source = precedents.find((each) => each.key !== row?.key && giftOf(field, each));
  return source && giftOf(field, source, row);
}

/**
 * @param {Gift} gift
 * @returns {string}
 */
export function described({ ratings, safeguards, recommendations }) {
  const levels = (/** @type {string} */ part, /** @type {unknown[]} */ values) => {
    const shown = values.filter((each) => each != null).join(" ");
    return shown && `${builtInColumn(`current.${part}`)?.label} ${shown}`;
  };
  // As they are typed: "4 - 1".
  const inOrder = (/** @type {Record<string, string>} */ { overall, ...own } = {}) => [
    overall,
    ...(Object.keys(own).length ? matrix().categories.map(({ code }) => own[code] ?? "-") : []),
  ];
  const values = Object.values(ratings).map(({ likelihood, likelihoods, frequency, severity, quantities }) =>
    [
      levels("likelihood", [likelihood, ...inOrder(likelihoods)]),
      levels("frequency", [frequency && written(frequency)]),
      levels("severity", inOrder(severitiesOf({ severity, quantities }))),
    ]
      .filter(Boolean)
      .join(", "),
  );
  // The other stages' columns may be out of sight.
  const isPlain = Object.keys(ratings).join() === "current";
  const stages = Object.keys(ratings).map((id, i) =>
    isPlain ? values[i] : `${values[i]} (${studyForm().stages[id]})`,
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
