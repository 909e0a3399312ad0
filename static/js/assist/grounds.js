// Which of an earlier row's ratings may go to another row. A lower level goes only with what lowered it.
import { merge } from "../core/records.js";

/** @typedef {Record<string, Record<string, any> | undefined>} Ratings */

/** @param {unknown} value */
export const isGiven = (value) => value != null && (typeof value !== "object" || Object.keys(value).length > 0);

/**
 * @param {Record<string, any> | undefined} rating
 * @param {string[]} parts
 */
function given(rating, parts) {
  const whole = merge({}, rating ?? {});
  return Object.fromEntries(parts.filter((part) => isGiven(whole[part])).map((part) => [part, whole[part]]));
}

/** @type {(values: Record<string, any>) => string} */
const signature = (values) =>
  JSON.stringify(values, (_name, value) => (value?.constructor === Object ? Object.entries(value).sort() : value));

/**
 * Nothing goes to a row that the team has rated otherwise. A stage that differs from the one before goes only to a row
 * that has its grounds: the same safeguards, or the same recommendations.
 * @param {{parts: string[], stages: string[]}} wanted
 * @param {Ratings} source
 * @param {Ratings} own
 * @param {(stage: string) => boolean} hasGrounds
 * @returns {Ratings}
 */
export function ratingsToTake({ parts, stages }, source, own, hasGrounds) {
  /** @type {Ratings} */
  const taken = {};
  let earlier = "";
  const first = stages.map((stage) => given(source[stage], parts)).find(isGiven) ?? {};
  for (const stage of stages) {
    const [theirs, ours] = [given(source[stage], parts), given(own[stage], parts)];
    const expected = isGiven(theirs) ? signature(theirs) : earlier || signature(first);
    if (isGiven(ours) && signature(ours) !== expected) return {};
    if (!isGiven(theirs)) continue;
    const isLowered = earlier ? expected !== earlier : stage === "after";
    if (isLowered && !isGiven(ours) && !hasGrounds(stage)) break;
    if (!isGiven(ours)) taken[stage] = theirs;
    earlier = expected;
  }
  return taken;
}
