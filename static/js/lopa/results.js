// A stored result in a few words. The server's own wording, on a scenario's page, has the particulars.
import { studyUrl } from "../core/config.js";
import { h } from "../core/dom.js";
import { levelOf, matrix, riskChip } from "../core/matrix.js";
import { written } from "../core/numbers.js";
import { store } from "../core/store.js";
import { verdictOf } from "./verdicts.js";

export { verdictOf, writtenRrf } from "./verdicts.js";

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
  untyped_capped: gettext("With no type it earns no better than 0.001"),
  design_not_reached: gettext("Its design does not reach this PFD"),
  counted_upstream: gettext("Already counted in the initiating frequency"),
  justification_lapsed: gettext("The justification has lapsed"),
};
/** The rules that lower a credit, with the PFD that is left. Every other withholds it. @type {Record<string, number>} */
const LOWERING = { pfd_capped: 0.1, untyped_capped: 0.001, design_not_reached: 0, justification_lapsed: 0 };
/** @type {Record<string, string>} */
const WARNINGS = {
  high_demand: gettext("High demand"),
  redesign: gettext("Redesign"),
  zero_factor: gettext("A factor is 0"),
  factor_repeated: gettext("A factor is repeated"),
  pfd_incredible: gettext("A PFD is in doubt"),
  factor_unused: gettext("A factor is not used"),
  unjustified: gettext("Needs a justification"),
  type_unset: gettext("A layer needs its type"),
  type_unknown: gettext("A layer needs its type"),
  device_left: gettext("A device has left the drawing"),
  design_in_doubt: gettext("A design is in doubt"),
  design_removed: gettext("A removed design still counts"),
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

/** The verdict's reason, unless the remarks already name what is blank. @param {any} result */
export const reasonNote = (result) =>
  h("small", { class: "reason" }, result.reason === "missing" ? "" : verdictOf(result).reason);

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
  const withheld = standing.some((rule) => !(rule.code in LOWERING));
  const designed = safeguard.design?.begun ? safeguard.design.pfd : 0;
  const limits = [safeguard.pfd, designed, ...standing.map((rule) => LOWERING[rule.code])];
  const pfd = limits.includes(null) ? null : Math.max(...limits);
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
 * What to say beside the justification of a figure.
 * @param {Item | undefined} item
 * @param {string} field
 */
export function justificationWarning(item, field) {
  if (!item?.[field]) return gettext("Needs a justification");
  return item.justified_for == null ? undefined : gettext("Lapsed: write it anew");
}

/** @type {(scenario: Item, key: string) => boolean} */
export const hasLapsed = ({ result }, key) =>
  !!result?.broken_rules?.some((/** @type {any} */ rule) => rule.layer === key && rule.code === "justification_lapsed");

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
