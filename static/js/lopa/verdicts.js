// The words of a stored verdict, which are those of lopa/services/verdicts.py.
import { written } from "../core/numbers.js";

/** @type {Record<string, [string, string]>} */
const VERDICTS = {
  met: [gettext("Target met"), "good"],
  provisional: [gettext("Provisional"), "warning"],
  gap: [gettext("Falls short"), "danger"],
  incomplete: [gettext("Incomplete"), "warning"],
};
/** @type {Record<string, string>} */
const REASONS = {
  missing: gettext("An input is missing."),
  no_pfd: gettext("The safety function has no PFD yet."),
  waiting: gettext("An input was refused, and waits to be corrected."),
  shared: gettext("The safety function falls short of the summed need of its scenarios."),
  shared_incomplete: gettext("Another scenario of the same safety function is incomplete."),
  shared_in_doubt: gettext("Another scenario of the same safety function is in doubt."),
  one_function_not_enough: gettext("One safety function is not enough for this need."),
  design_not_reached: gettext("A safety function claims a PFD that its design does not reach."),
  design_incomplete: gettext("The design of a safety function is incomplete."),
  design_falls_short: gettext("The design of the safety function does not meet its requirement."),
  design_in_doubt: gettext("The design of a safety function rests on a doubtful figure."),
  device_left: gettext("A layer relies on a device that has left the drawing."),
  function_in_doubt: gettext("The verification of the safety function has reservations."),
  high_demand: gettext("The safety function is in high demand, where PFD no longer applies."),
  twin_function: gettext("Another sized safeguard has the same tag, and as one function they fall short. Merge them."),
  zero_factor: gettext("A factor or a PFD is 0."),
  factor_repeated: gettext("The same factor is applied twice."),
  pfd_incredible: gettext("A layer with no source claims better than SIL 4."),
  type_unknown: gettext("A layer with no type and no source claims better than 0.01."),
  summed: gettext("Together, these scenarios miss the target."),
  member_gap: gettext("One of these scenarios misses its target."),
  member_incomplete: gettext("One of these scenarios is incomplete."),
  member_provisional: gettext("One of these scenarios is provisional."),
};

/**
 * With more figures where rounding would land on a band's limit: 100.04 is not 100.
 * @param {number | null | undefined} rrf
 */
export function writtenRrf(rrf) {
  const rounded = Number(rrf?.toPrecision(4));
  return written(rrf, rrf && rrf > rounded && /^10*$/.test(String(rounded)) ? 13 : 4);
}

/**
 * @param {any} result a scenario's, its `proposed`, or a group's
 * @returns {{code: string, text: string, reason: string, className: string}}
 */
export function verdictOf(result) {
  const code = result?.verdict ?? "incomplete";
  const [label, className] = VERDICTS[code];
  const text = code === "gap" && result.gap ? gettext("Gap of %s").replace("%s", `${writtenRrf(result.gap)}`) : label;
  return { code, text, reason: REASONS[result?.reason] ?? "", className };
}
