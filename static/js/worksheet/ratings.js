// The columns of one stage: likelihood, frequency, severities, class and fuzzy value.
import { studyUrl } from "../core/config.js";
import { openFragment } from "../core/dialogs.js";
import { bandOf, levelOf, matrix, nameOf, paint, word, worstSeverity } from "../core/matrix.js";
import { fixed } from "../core/numbers.js";
import { store } from "../core/store.js";
import { fold, format } from "../core/text.js";
import { frequencyColumn, PENDING } from "../grid/columns.js";
import { openPicker } from "./picker.js";
import { rating, ratingSteps } from "./rating-steps.js";
import { STAGES, words } from "./words.js";

/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Line} Line */

const NONE = "-";

/**
 * A level from an imported file that fits no level of the matrix.
 * @param {Line} line
 * @param {string} stage
 * @param {string} scale
 * @returns {Cell}
 */
function unplaced({ row }, stage, scale) {
  const text = row?.unplaced_levels?.[stage]?.[scale];
  if (!text) return {};
  return {
    warning: `? ${text}`,
    title: format(gettext("The file said “%(text)s”, which is not a level of this matrix."), { text }),
  };
}

/** @type {(line: Line, stage: string) => Cell} */
function likelihoodCell(line, stage) {
  const { likelihood, frequency, flags = [] } = rating(line, stage);
  const [level, band] = [levelOf(matrix().likelihoods, likelihood), bandOf(frequency)];
  const disagrees = band && flags.includes("likelihood_disagrees") && band !== level;
  return {
    text: likelihood ?? "",
    placeholder: band?.code,
    title: level ? `${nameOf(level)}\n${word(level.description)}` : band && gettext("From the frequency"),
    ...(disagrees && {
      warning: `≠ ${band.code}`,
      title: format(gettext("The frequency belongs to likelihood %(code)s. The class follows the one chosen."), band),
    }),
    ...unplaced(line, stage, "likelihood"),
    write: (text) => ratingSteps(line, stage, { likelihood: text || null }),
  };
}

/**
 * "3" is the overall severity, and "3 - 2" one for each category in turn. Either replaces what was there.
 * @param {string} text
 */
function readSeverity(text) {
  const { categories, severities } = matrix();
  const parts = text.split(/[\s/;,]+/);
  const isCode = (/** @type {string} */ part) =>
    part === NONE || severities.some((each) => fold(each.code) === fold(part));
  const isSplit = parts.length > 1 && parts.length <= categories.length && parts.every(isCode);
  const split = categories.map(({ code }, index) => [code, (isSplit && parts[index] !== NONE && parts[index]) || null]);
  return { ...Object.fromEntries(split), overall: (!isSplit && text) || null };
}

/** @type {(line: Line, stage: string) => Cell} */
function severityCell(line, stage) {
  const { severity = {} } = rating(line, stage);
  const { categories } = matrix();
  const worst = worstSeverity(severity);
  const used = categories.filter(({ code }) => severity[code]);
  const split = categories.map(({ code }) => severity[code] ?? NONE).join(" ");
  return {
    text: used.length && severity.overall !== worst?.code ? split : (severity.overall ?? ""),
    shown: worst?.code ?? severity.overall,
    hint: used.length ? split.replace(/( -)+$/, "") : undefined,
    title: worst && [nameOf(worst), ...used.map((each) => `${nameOf(each)}: ${severity[each.code]}`)].join("\n"),
    ...unplaced(line, stage, "severity"),
    write: (text) => ratingSteps(line, stage, { severity: readSeverity(text) }),
  };
}

/** @type {(line: Line, stage: string) => Cell} */
function riskCell(line, stage) {
  const { risk, likelihood, frequency, severity = {} } = rating(line, stage);
  const riskClass = levelOf(matrix().classes, risk);
  if (riskClass) return { text: nameOf(riskClass), style: paint(riskClass), className: "risk" };
  const [hasLikelihood, hasSeverity] = [likelihood || bandOf(frequency), Object.keys(severity).length];
  if (!hasLikelihood && !hasSeverity && frequency == null) return {};
  if (hasLikelihood && hasSeverity)
    return { placeholder: gettext("not painted"), title: gettext("This cell of the matrix has no class yet.") };
  return { placeholder: gettext("incomplete"), title: gettext("A class needs a likelihood and a severity.") };
}

/** @type {(line: Line, stage: string) => Cell} */
function fuzzyCell(line, stage) {
  const { fuzzy_risk: value, flags = [] } = rating(line, stage);
  if (value == null) return { title: gettext("A fuzzy value needs a frequency and a severity.") };
  const title = `${gettext("Fuzzy risk")} · ${line.number}`;
  return {
    text: fixed(value, 2),
    title: gettext("Click to see how it was worked out"),
    ...(flags.includes("fuzzy_disagrees") && {
      warning: `≠ ${gettext("class")}`,
      title: gettext("The fuzzy value is nearer to another class. The matrix decides."),
    }),
    activate: () => openFragment(title, studyUrl(`rows/${line.key}/fuzzy/`, { stage })),
  };
}

/**
 * @param {string} stage
 * @returns {Column[]}
 */
export function ratingColumns(stage) {
  const common = { group: STAGES[stage], hidden: stage !== "current", className: "centre" };
  /** @type {(cell: (line: Line, stage: string) => Cell) => Column["cell"]} */
  const picked = (cell) => (line) => ({ ...cell(line, stage), activate: () => openPicker(line, stage) });
  /** A result is not shown beside inputs that the server has yet to take. @type {(cell: typeof riskCell) => typeof riskCell} */
  const settled = (cell) => (line) =>
    line.row && store.isUnsettled(line.row, ["ratings", stage]) ? PENDING : cell(line, stage);
  const widthFor = (/** @type {string[]} */ texts, /** @type {number} */ least) =>
    Math.min(8.9, Math.max(least, ...texts.map((text) => text.length * 0.56 + 1.1)));
  const { likelihoods, severities, categories, classes } = matrix();
  const codes = (/** @type {{code: string}[]} */ scale) => scale.map((level) => level.code);
  const byCategory = categories.map((category) => ({
    ...common,
    id: `${stage}.severity.${encodeURIComponent(category.code)}`,
    label: nameOf(category),
    title: `${gettext("Severity")}: ${nameOf(category)}`,
    width: widthFor([nameOf(category)], 3),
    hidden: true,
    detail: true,
    cell: picked((line) => ({
      text: rating(line, stage).severity?.[category.code] ?? "",
      write: (text) => ratingSteps(line, stage, { severity: { [category.code]: text || null } }),
    })),
  }));
  return [
    {
      ...common,
      id: `${stage}.likelihood`,
      label: words.likelihoodShort,
      title: words.likelihood,
      width: widthFor(codes(likelihoods), 2.7),
      cell: picked(likelihoodCell),
    },
    frequencyColumn(`ratings.${stage}.frequency`, gettext("Freq. /yr"), {
      ...common,
      id: `${stage}.frequency`,
      title: gettext("Frequency, a year"),
      className: "number",
    }),
    {
      ...common,
      id: `${stage}.severity`,
      label: pgettext("severity, short", "S"),
      title: gettext("Severity"),
      width: widthFor(codes(severities), 3.5),
      cell: picked(severityCell),
    },
    ...byCategory,
    {
      ...common,
      id: `${stage}.risk`,
      label: gettext("Risk"),
      width: widthFor(classes.map(nameOf), 6.4),
      shows: classes.map(nameOf),
      cell: picked(settled(riskCell)),
    },
    {
      ...common,
      id: `${stage}.fuzzy`,
      label: gettext("Fuzzy"),
      title: gettext("Fuzzy risk"),
      width: 4.2,
      shows: [],
      cell: (line) => settled(fuzzyCell)(line, stage),
    },
  ];
}
