// Severity goes on from one stage to the next, until someone gives the later stage its own.
import { merge } from "../core/records.js";
import { isGiven } from "./grounds.js";

/** @typedef {Record<string, Record<string, any> | undefined>} Ratings */

const STAGES = ["before", "current", "after"];
const SEVERITY = ["severity", "quantities"];
const CHANCE = ["likelihood", "likelihoods", "frequency"];

/** @param {Record<string, any> | undefined} rating */
const severityOf = (rating) => Object.fromEntries(SEVERITY.map((name) => [name, merge({}, rating?.[name] ?? {})]));

/** @param {Record<string, any> | undefined} rating */
function signature(rating) {
  const parts = Object.entries(severityOf(rating)).flatMap(([name, values]) =>
    Object.entries(values).map((each) => `${name}.${each}`),
  );
  return parts.sort().join();
}

/**
 * The patch that gives `rating` the severity of `source`.
 * @param {Record<string, any> | undefined} rating
 * @param {Record<string, any> | undefined} source
 */
function taking(rating, source) {
  const [old, wanted] = [severityOf(rating), severityOf(source)];
  const cleared = (/** @type {string} */ name) => Object.fromEntries(Object.keys(old[name]).map((key) => [key, null]));
  const patches = SEVERITY.map((name) => [name, { ...cleared(name), ...wanted[name] }]);
  return Object.fromEntries(patches.filter(([, patch]) => Object.keys(patch).length));
}

/**
 * The nearest earlier stage that has a severity, where this one has none.
 * @param {Ratings} ratings
 * @param {string} stage
 */
export function carriedFrom(ratings, stage) {
  if (signature(ratings[stage])) return undefined;
  return STAGES.slice(0, STAGES.indexOf(stage)).findLast((each) => signature(ratings[each]));
}

/**
 * A stage that is given a likelihood takes the severity before it. One that has the same severity as the stage before
 * follows when that changes. A stage that nobody has begun to rate stays blank.
 * @param {Ratings} stored
 * @param {Ratings} patch what was typed
 * @returns {Ratings} the patch, with what it carries
 */
export function withCarriedSeverity(stored, patch) {
  const whole = { ...patch };
  for (const [index, stage] of STAGES.entries()) {
    if (SEVERITY.some((name) => patch[stage]?.[name] !== undefined)) continue;
    /** @type {Ratings} */
    const now = merge(stored, whole);
    const source = STAGES.slice(0, index).findLast((each) => signature(now[each]));
    if (!source || signature(now[source]) === signature(now[stage])) continue;
    const isBegun = CHANCE.some((name) => isGiven(now[stage]?.[name]));
    const isNews = !!patch[stage] || signature(now[source]) !== signature(stored[source]);
    const own = signature(stored[stage]);
    const follows = own ? own === signature(stored[source]) : isBegun && isNews;
    if (follows) whole[stage] = { ...whole[stage], ...taking(stored[stage], now[source]) };
  }
  return whole;
}
