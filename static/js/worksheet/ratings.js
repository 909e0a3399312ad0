// The columns of one stage: its levels, its class, and the fuzzy value or the RPN.
import { matrix, nameOf } from "../core/matrix.js";
import { store } from "../core/store.js";
import { frequencyColumn, PENDING } from "../grid/columns.js";
import { openPicker } from "./picker.js";
import {
  categoryCells,
  detectionCell,
  fuzzyCell,
  likelihoodCell,
  riskCell,
  rpnCell,
  severityCell,
} from "./rating-cells.js";
import { STAGES, words } from "./words.js";

/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {(line: import("../grid/types.js").Line, stage: string) => import("../grid/types.js").Cell} CellOf */

/** @type {(texts: string[], least: number) => number} */
const widthFor = (texts, least) => Math.min(8.9, Math.max(least, ...texts.map((text) => text.length * 0.56 + 1.1)));
const codes = (/** @type {{code: string}[]} */ scale) => scale.map((level) => level.code);

/** A result is not shown beside inputs that the server has yet to take. @type {(cell: CellOf) => CellOf} */
const settled = (cell) => (line, stage) =>
  line.row && store.isUnsettled(line.row, ["ratings", stage]) ? PENDING : cell(line, stage);

/**
 * @param {string} stage
 * @returns {Column[]}
 */
export function ratingColumns(stage) {
  const { likelihoods, severities, categories, classes, action_limits: isFmea } = matrix();
  const common = { group: STAGES[stage], hidden: stage !== "current", className: "centre" };
  const detail = { hidden: true, detail: true };
  /** @type {(id: string, label: string, title: string, width: number, cell: CellOf, more?: Partial<Column>) => Column} */
  const column = (id, label, title, width, cell, more) => ({
    ...common,
    id: `${stage}.${id}`,
    label,
    title,
    width,
    cell: (line) => ({ activate: () => openPicker(line, stage), ...cell(line, stage) }),
    ...more,
  });
  const [shortL, longL] = isFmea
    ? [pgettext("occurrence, short", "O"), gettext("Occurrence")]
    : [words.likelihoodShort, words.likelihood];
  const [longS, longR] = [gettext("Severity"), gettext("Risk")];
  const [riskWidth, shows] = [widthFor(classes.map(nameOf), 6.4), classes.map(nameOf)];

  /** @type {(what: "likelihood" | "severity" | "risk", short: string, long: string) => Column[]} */
  const byCategory = (what, short, long) =>
    categories.map((category) => {
      const [name, cell] = [nameOf(category), categoryCells(category)[what]];
      const id = `${what}.${encodeURIComponent(category.code)}`;
      const label = `${short} ${name}`.trim();
      return what === "risk"
        ? column(id, label, `${long}: ${name}`, riskWidth, settled(cell), { ...detail, shows })
        : column(id, label, `${long}: ${name}`, widthFor([name], 3), cell, detail);
    });
  const quantities = categories
    .filter((category) => category.limits)
    .map((category) => {
      const label = nameOf(category) + (category.unit ? ` (${category.unit})` : "");
      const [id, title] = [`quantity.${encodeURIComponent(category.code)}`, `${gettext("Quantity")}: ${label}`];
      return column(id, label, title, 6.4, categoryCells(category).quantity, { className: "number" });
    });

  const likelihood = [
    column("likelihood", shortL, longL, widthFor(codes(likelihoods), 2.7), likelihoodCell),
    ...byCategory("likelihood", shortL, longL),
    frequencyColumn(`ratings.${stage}.frequency`, gettext("Freq. /yr"), {
      ...common,
      ...(isFmea && detail),
      id: `${stage}.frequency`,
      title: gettext("Frequency, a year"),
      className: "number",
    }),
  ];
  const severity = [
    column("severity", pgettext("severity, short", "S"), longS, widthFor(codes(severities), 3.5), severityCell),
    ...byCategory("severity", "", longS),
    ...quantities,
  ];
  const risk = [
    column("risk", longR, longR, riskWidth, settled(riskCell), { shows }),
    ...byCategory("risk", longR, longR),
  ];
  if (!isFmea) {
    const fuzzy = column("fuzzy", gettext("Fuzzy"), gettext("Fuzzy risk"), 4.2, fuzzyCell, { shows: [] });
    return [...likelihood, ...severity, ...risk, { ...fuzzy, cell: (line) => settled(fuzzyCell)(line, stage) }];
  }
  return [
    ...severity,
    ...likelihood,
    column("detection", pgettext("detection, short", "D"), gettext("Detection"), 2.7, detectionCell),
    column("rpn", gettext("RPN"), gettext("Risk priority number"), 3.6, settled(rpnCell), { shows: [] }),
    ...risk,
  ];
}
