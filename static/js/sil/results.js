// Showing what the server has worked out for a function.
import { config, studyUrl } from "../core/config.js";
import { h } from "../core/dom.js";
import { written, writtenInFull } from "../core/numbers.js";
import { store } from "../core/store.js";

/** @typedef {import("../core/records.js").Item} Item */

/** @type {Record<string, string>} */
const TONES = { pass: "good", provisional: "warning", fail: "danger" };
// A function's other fields are words, on which no result rests.
const FIGURES = [
  ...["injury", "environment", "cost", "occupancy", "avoidance", "demand_rate", "vary", "link_pfd"],
  ...["response_time", "process_safety_time", "spurious_limit"],
];

/** @param {Item | undefined} item a function */
export const safeguardOf = (item) => item && store.records.byId("safeguard", item.safeguard);

/** @param {Item} item a function */
export const nameOf = (item) => safeguardOf(item)?.tag || safeguardOf(item)?.text || "";

/** @param {Item} item a function */
export const pageOf = (item) => studyUrl(`sil/functions/${item.key}/`);

/** @param {string | null | undefined} sil */
export const silName = (sil) => (sil ? config.sils[sil] : config.verdicts.incomplete);

/** @param {string} verdict */
export const verdictChip = (verdict) => h("span", { class: `chip ${TONES[verdict] ?? ""}` }, config.verdicts[verdict]);

/**
 * Four figures, unless they would put it on the limit of a SIL band.
 * @param {number | null | undefined} value
 */
export function figure(value) {
  return String(value && /^1\.000e/.test(value.toExponential(3)) ? writtenInFull(value) : written(value));
}

/**
 * Whether an edit that its result depends on is still waiting, or was refused.
 * @param {Item} item a function
 */
export function isOvertaken(item) {
  const groups = store.records.children("voting_group", item);
  const devices = groups.flatMap((group) => store.records.linked(group, "devices"));
  const kept = new Set(groups.map((group) => group.id));
  const lostGroup = item.result?.groups?.some((/** @type {Item} */ group) => !kept.has(group.id));
  const isUnsettled =
    [...groups, ...devices].some((each) => store.isUnsettled(each)) ||
    FIGURES.some((name) => store.isUnsettled(item, [name]));
  return !item.result?.verdict || lostGroup || isUnsettled;
}
