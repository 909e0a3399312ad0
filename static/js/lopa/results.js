// A stored result in a few words. The server's own wording, on a scenario's page, has the particulars.
import { studyUrl } from "../core/config.js";
import { levelOf, matrix, riskChip } from "../core/matrix.js";
import { written } from "../core/numbers.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";

/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../grid/types.js").Item} Item */

/** @type {Record<string, string>} */
const RULES = {
  criteria_unconfirmed: gettext("The four criteria are not all confirmed"),
  not_a_layer: gettext("This type is not a layer"),
  lone_check_valve: gettext("A lone check valve earns nothing"),
  shares_tag_with_cause: gettext("Shares a tag with the cause"),
  shares_tag_with_layer: gettext("Shares a tag with another layer"),
  shares_tag_with_sif: gettext("Shares a tag with the SIF"),
  second_alarm: gettext("Operator response counts once"),
  too_many_control_loops: gettext("Too many control loops"),
  pfd_capped: gettext("This type earns no better than 0.1"),
};
/** @type {Record<string, string>} */
const WARNINGS = {
  high_demand: gettext("High demand"),
  redesign: gettext("Redesign"),
  zero_factor: gettext("A factor is 0"),
  factor_unused: gettext("A factor is not used"),
  unjustified: gettext("Needs a justification"),
  type_unset: gettext("A layer needs its type"),
};
/** @type {Record<string, string>} */
const BLANKS = {
  initiating_frequency: gettext("No initiating frequency"),
  enabling: gettext("A factor is blank"),
  modifiers: gettext("A factor is blank"),
  layers: gettext("A PFD is blank"),
  tolerable_frequency: gettext("No severity or target"),
};

/** @param {Item} scenario */
export const scenarioUrl = (scenario) => studyUrl(`lopa/scenarios/${scenario.key}/`);

/** @param {string | null | undefined} sil */
export function silLabel(sil) {
  if (!sil) return gettext("Incomplete");
  return { none: gettext("No SIF needed"), a: gettext("Below SIL 1"), b: gettext("Beyond SIL 4") }[sil] ?? `SIL ${sil}`;
}

/**
 * With more figures where rounding would land on a band's limit: 100.04 is not 100.
 * @param {number | null | undefined} rrf
 */
export function writtenRrf(rrf) {
  const rounded = Number(rrf?.toPrecision(4));
  return written(rrf, rrf && rrf > rounded && /^10*$/.test(String(rounded)) ? 13 : 4);
}

/**
 * @param {any} gap has `meets_target` and `remaining_rrf`
 * @param {boolean} complete
 * @returns {{text: string, className: string}}
 */
export function verdict(gap, complete) {
  if (!complete) return { text: gettext("Incomplete"), className: "warning" };
  if (gap.meets_target) return { text: gettext("Target met"), className: "good" };
  if (gap.meets_target == null) return { text: gettext("SIF has no PFD"), className: "warning" };
  return { text: format(gettext("Gap of %(rrf)s"), { rrf: writtenRrf(gap.remaining_rrf) }), className: "danger" };
}

/**
 * A function or a group is judged on the sum of its scenarios, and can fail where each of them passes.
 * @param {Item} scenario
 */
export function ownVerdict({ result, sif, group }) {
  const found = verdict(result, result.complete);
  return found.className === "good" && (sif || group) ? { ...found, text: gettext("Target met on its own") } : found;
}

/** What is blank, or else what to beware of. @param {any} result */
export function remarks(result) {
  const blanks = result.missing.map((/** @type {string} */ field) => BLANKS[field]);
  const warnings = result.warnings.map((/** @type {string} */ code) => WARNINGS[code]);
  return [...new Set(blanks.length ? blanks : warnings)].join("\n");
}

/**
 * What a safeguard earns in a scenario, and the rules that it breaks.
 * @param {Item} scenario
 * @param {Item} safeguard
 */
export function creditOf(scenario, safeguard) {
  /** @type {{layer: string, code: string, justified: boolean}[]} */
  const broken = (scenario.result?.broken_rules ?? []).filter(
    (/** @type {any} */ rule) => rule.layer === safeguard.key,
  );
  const standing = broken.filter((rule) => !rule.justified);
  const withheld = standing.some((rule) => rule.code !== "pfd_capped");
  const pfd = standing.length ? 0.1 : safeguard.pfd;
  const earned = pfd == null ? gettext("A PFD is blank") : `× ${written(pfd)}`;
  return {
    text: withheld
      ? gettext("No credit")
      : earned + (broken.length > standing.length ? ` (${gettext("justified")})` : ""),
    rules: [...new Set(broken.map((rule) => RULES[rule.code]))].join("\n"),
    withheld,
  };
}

/**
 * Whether something that the result depends on is still waiting to be saved, or was refused.
 * @param {Item} scenario
 */
export function isUnsettled(scenario) {
  const { records } = store;
  const inputs = [scenario, records.byId("safeguard", scenario.sif), ...records.linked(scenario, "layers")];
  const row = records.byId("row", scenario.row);
  return (
    !scenario.result?.missing ||
    [...inputs, ...records.children("lopa_factor", scenario)].some((item) => item && store.isUnsettled(item)) ||
    (!!row && ["before", "current"].some((stage) => store.isUnsettled(row, ["ratings", stage, "severity"]))) ||
    (!!row && store.isUnsettled(row, ["ratings", "before", "frequency"]))
  );
}

/** The class where the mitigated frequency falls on the matrix. @param {any} result */
export function placementChip({ placement }) {
  const riskClass = levelOf(matrix().classes, placement?.risk);
  return riskClass && riskChip(riskClass);
}

/** @param {Item} scenario */
export const linkOf = (scenario) => store.records.where("frequency_link", "scenario", scenario.id)[0];
