// The columns of the LOPA worksheet. Their lines have the `scenario`, its `row` and the row's `number`.
import { h } from "../core/dom.js";
import { levelOf, matrix, nameOf } from "../core/matrix.js";
import { written, writtenInFull } from "../core/numbers.js";
import { deleting, store, updating } from "../core/store.js";
import { fold, newKey } from "../core/text.js";
import { PENDING, referenceColumn, textColumn } from "../grid/columns.js";
import { lineOf } from "../grid/register.js";
import { matches } from "../grid/suggestions.js";
import { citing, unciting } from "./citing.js";
import { initiatingColumns } from "./initiating.js";
import * as results from "./results.js";

/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Item} Item */

/** A description, then after a colon or an equals sign a probability, or hours a year with "h". */
const FACTOR = /^(?:(.*)[:=])?\s*([\d.,][\d\s.,eE^x×*/%⁻⁰¹²³⁴⁵⁶⁷⁸⁹+-]*?)\s*(h)?$/s;

/** @param {string} text */
function factorValues(text) {
  const [, name = "", value, hours] = FACTOR.exec(text) ?? [];
  if (value === undefined) return { name: text, probability: null, hours_a_year: null };
  return { name: name.trim(), probability: hours ? null : value, hours_a_year: hours ? value : null };
}

/** @param {string[]} [codes] */
export function categoryNames(codes = []) {
  return codes.map((code) => nameOf(levelOf(matrix().categories, code) ?? { code, name: "" })).join(", ");
}

/** @type {(role: string, label: string) => Column} */
const factorColumn = (role, label) => ({
  id: role,
  label,
  title: `${label}. ${gettext("Type a description, a colon and a probability.")}`,
  width: 12,
  cell({ scenario }) {
    const factors = store.records.children("lopa_factor", scenario).filter((each) => each.role === role);
    const entries = factors.map((factor) => {
      const [value, unit] = factor.hours_a_year == null ? [factor.probability, ""] : [factor.hours_a_year, " h"];
      const worded = (/** @type {unknown} */ figure) =>
        [factor.name, figure && figure + unit].filter(Boolean).join(": ");
      return {
        key: factor.key,
        text: worded(writtenInFull(value)),
        shown: worded(written(value)),
        hint: Array.isArray(factor.categories) ? categoryNames(factor.categories) : undefined,
        warning: value == null ? gettext("Add a colon and its probability") : undefined,
        write: (/** @type {string} */ text) => [text ? updating(factor, factorValues(text)) : deleting(factor)],
      };
    });
    const values = (/** @type {string} */ text) => ({ scenario: scenario.key, role, ...factorValues(text) });
    return { entries, write: (text) => [{ op: "create", kind: "lopa_factor", key: newKey(), values: values(text) }] };
  },
});

/** @type {Column["cell"]} */
function layersCell({ scenario, row }) {
  const adding = citing(scenario, "layers", "safeguard");
  const layers = store.records.linked(scenario, "layers").filter((each) => each.id !== scenario.sif);
  const entries = layers.map((safeguard) => {
    const credit = results.isUnsettled(scenario) ? undefined : results.creditOf(scenario, safeguard);
    /** @type {Cell["write"]} */
    const write = (text, chosen) =>
      text
        ? (adding.write?.(text, chosen) ?? []).map((step) => ({ ...step, replaces: safeguard.key }))
        : unciting(scenario, "layers", safeguard);
    const reword = (/** @type {string} */ text) => [updating(safeguard, { text })];
    return { key: safeguard.key, text: safeguard.text, hint: credit?.text, warning: credit?.rules, write, reword };
  });
  const unclaimed = row.safeguards.filter(
    (/** @type {number} */ id) => id !== scenario.sif && !scenario.layers.includes(id),
  );
  return { ...adding, entries, hint: unclaimed.length ? `${gettext("Not claimed")}: ${unclaimed.length}` : undefined };
}

/** @type {Column["cell"]} */
function groupCell({ scenario }) {
  const groups = store.records.all("consequence_group");
  return {
    text: store.records.byId("consequence_group", scenario.group)?.name ?? "",
    suggest: (text, offer) =>
      offer(
        matches(
          groups.map((group) => ({ text: group.name })),
          text,
        ),
      ),
    write(name) {
      const known = groups.find((group) => fold(group.name) === fold(name));
      if (known || !name) return [updating(scenario, { group: name ? known?.key : null })];
      const key = newKey();
      return [{ op: "create", kind: "consequence_group", key, values: { name } }, updating(scenario, { group: key })];
    },
  };
}

/** @type {(id: string, label: string, width: number, cellFor: (result: any, scenario: Item) => Cell, more?: Partial<Column>) => Column} */
const resultColumn = (id, label, width, cellFor, more = {}) => ({
  id,
  label,
  width,
  group: gettext("Result"),
  cell: ({ scenario }) => (results.isUnsettled(scenario) ? PENDING : cellFor(scenario.result, scenario)),
  ...more,
});

/** @param {any} result */
function governingSeverity({ tolerable_frequency: target, governing }) {
  const levels = matrix().severities.filter((level) => target != null && level.tolerable_frequency === target);
  const category = governing === "overall" ? "" : categoryNames([governing]);
  return levels.length === 1 ? `${category} ${levels[0].code}`.trim() : undefined;
}

/** @returns {Column[]} */
function resultColumns() {
  const figure = { className: "number" };
  const frequency = (/** @type {number | null} */ value) => ({
    text: `${writtenInFull(value)}`,
    shown: `${written(value)}`,
  });
  return [
    resultColumn("mitigated", gettext("Mitigated"), 5.6, (result) => frequency(result.mitigated_frequency), figure),
    resultColumn(
      "tolerable",
      pgettext("frequency", "Tolerable"),
      5.6,
      (result) => ({ ...frequency(result.tolerable_frequency), hint: governingSeverity(result) }),
      figure,
    ),
    resultColumn("rrf", gettext("RRF"), 4.2, (result) => ({ text: `${results.writtenRrf(result.rrf)}` }), figure),
    resultColumn("sil", gettext("Required SIL"), 17, (result) => {
      const { text, className } = results.verdictOf(result);
      const after = result.complete && result.proposed && results.verdictOf(result.proposed).text;
      const sil = results.silLabel(result.sil);
      return {
        text: sil,
        view: [
          h("b", {}, sil),
          ...(result.complete ? [h("div", { class: className }, text)] : []),
          results.reasonNote(result),
        ],
        hint: after ? `${gettext("With proposals")}: ${after}` : undefined,
        warning: results.remarks(result),
      };
    }),
    resultColumn("placement", gettext("On the matrix"), 7.4, (result) => ({ view: results.placementChip(result) }), {
      hidden: true,
      detail: true,
    }),
  ];
}

/** @returns {Column[]} */
export function scenarioColumns() {
  const of = (/** @type {import("../grid/types.js").Line} */ line) => lineOf(line.scenario);
  const causeOf = (/** @type {import("../grid/types.js").Line} */ line) => store.records.byId("cause", line.row.cause);
  return [
    {
      id: "number",
      label: gettext("Row"),
      width: 4.2,
      cell: ({ scenario, number }) => ({ text: number, view: h("a", { href: results.scenarioUrl(scenario) }, number) }),
    },
    textColumn("text", gettext("Cause"), {
      width: 11,
      of(line) {
        const cause = causeOf(line);
        return cause && lineOf(cause);
      },
    }),
    textColumn("consequence", gettext("Consequence"), { width: 13, of: (line) => lineOf(line.row) }),
    ...initiatingColumns(true),
    factorColumn("enabling", gettext("Enabling conditions")),
    factorColumn("modifier", gettext("Modifiers")),
    { id: "layers", label: gettext("Layers"), width: 20, cell: layersCell },
    referenceColumn("sif", gettext("SIF being sized"), "safeguard", (safeguard) => safeguard.text, {
      of,
      width: 9.5,
      more({ scenario }) {
        const sif = store.records.byId("safeguard", scenario.sif);
        return sif
          ? { shown: sif.tag || sif.text, title: sif.text, warning: results.creditOf(scenario, sif).rules }
          : {};
      },
    }),
    ...resultColumns(),
    { id: "group", label: gettext("Consequence group"), width: 10, hidden: true, cell: groupCell },
    textColumn("notes", gettext("Notes"), { of, hidden: true }),
  ];
}
