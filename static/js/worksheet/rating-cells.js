// What each cell of a rating shows, and what typing in it does.
import { studyUrl } from "../core/config.js";
import { openFragment } from "../core/dialogs.js";
import {
  bandOf,
  levelOf,
  levelOfQuantity,
  matrix,
  nameOf,
  paint,
  severitiesOf,
  word,
  worstSeverity,
} from "../core/matrix.js";
import { fixed, written, writtenInFull } from "../core/numbers.js";
import { fold, format } from "../core/text.js";
import { actionRule } from "./fmea-picker.js";
import { rating, ratingSteps } from "./rating-steps.js";

/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../core/matrix.js").Level} Level */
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
export function likelihoodCell(line, stage) {
  const { likelihood, likelihoods: own = {}, frequency, flags = [] } = rating(line, stage);
  const [level, band] = [levelOf(matrix().likelihoods, likelihood), bandOf(frequency)];
  const disagrees = band && flags.includes("likelihood_disagrees") && (band !== level || Object.keys(own).length > 0);
  const isSplit = Object.keys(own).length > 0;
  const split = matrix()
    .categories.map(({ code }) => own[code] ?? likelihood ?? NONE)
    .join(" ");
  /** @type {Cell["write"]} */
  const write = (text) => {
    const { overall, ...likelihoods } = readLevels(text, matrix().likelihoods);
    if (text && !overall) return ratingSteps(line, stage, { likelihoods });
    return ratingSteps(line, stage, { likelihood: overall, ...(isSplit && { likelihoods: null }) });
  };
  return {
    text: isSplit ? split : (likelihood ?? ""),
    ...(isSplit && { shown: own.overall ?? likelihood ?? "", hint: split }),
    placeholder: band?.code,
    title: level ? `${nameOf(level)}\n${word(level.description)}` : band && gettext("From the frequency"),
    ...(disagrees && {
      warning: `≠ ${band.code}`,
      title: format(gettext("The frequency belongs to likelihood %(code)s. The class follows the one chosen."), band),
    }),
    ...unplaced(line, stage, "likelihood"),
    write,
  };
}

/**
 * "3" is the overall level, and "3 - 2" one for each category in turn. Either replaces what was there.
 * @param {string} text
 * @param {Level[]} scale
 */
function readLevels(text, scale) {
  const { categories } = matrix();
  const parts = text.split(/[\s/;,]+/);
  const isCode = (/** @type {string} */ part) => part === NONE || scale.some((each) => fold(each.code) === fold(part));
  const isSplit = parts.length > 1 && parts.length <= categories.length && parts.every(isCode);
  const split = categories.map(({ code }, index) => [code, (isSplit && parts[index] !== NONE && parts[index]) || null]);
  return { ...Object.fromEntries(split), overall: (!isSplit && text) || null };
}

/** @type {(line: Line, stage: string) => Cell} */
export function severityCell(line, stage) {
  const now = rating(line, stage);
  const { categories, severities } = matrix();
  const [typed, levels] = [now.severity ?? {}, severitiesOf(now)];
  const worst = worstSeverity(levels);
  const used = categories.filter(({ code }) => levels[code]);
  const split = categories.map(({ code }) => levels[code] ?? NONE).join(" ");
  return {
    text: used.length && typed.overall !== worst?.code ? split : (typed.overall ?? ""),
    shown: worst?.code ?? typed.overall,
    hint: used.length ? split.replace(/( -)+$/, "") : undefined,
    title: worst && [nameOf(worst), ...used.map((each) => `${nameOf(each)}: ${levels[each.code]}`)].join("\n"),
    ...categories.map((each) => contradiction(now, each)).find(Boolean),
    ...unplaced(line, stage, "severity"),
    write: (text) => ratingSteps(line, stage, { severity: readLevels(text, severities) }),
  };
}

/** @type {(rating: Record<string, any>, category: Level) => Cell | undefined} */
function contradiction({ severity, quantities, flags }, category) {
  const [typed, measured] = [severity?.[category.code], levelOfQuantity(category, quantities?.[category.code])?.code];
  if (!flags?.includes("severity_disagrees") || !typed || !measured || typed === measured) return undefined;
  const message = gettext("%(name)s: the quantity belongs to severity %(measured)s, not %(typed)s. The worse is used.");
  return { warning: `${typed} ≠ ${measured}`, title: format(message, { name: nameOf(category), measured, typed }) };
}

/** @type {(line: Line, stage: string) => Cell} */
export function riskCell(line, stage) {
  const now = rating(line, stage);
  const { classes, categories, action_limits: limits } = matrix();
  const riskClass = levelOf(classes, now.risk);
  if (riskClass) {
    const governing = categories.filter(({ code }) => now.likelihoods && now.risks?.[code] === now.risk);
    return { ...classCell(riskClass), hint: governing.map(nameOf).join(", ") || undefined };
  }
  const [hasLikelihood, hasSeverity] = [
    now.likelihood || bandOf(now.frequency),
    Object.keys(now.severity ?? {}).length,
  ];
  const isPlain = !(limits || now.likelihoods || now.quantities);
  if (!hasLikelihood && !hasSeverity && now.frequency == null && !now.risks) return {};
  if (hasLikelihood && hasSeverity && isPlain)
    return { placeholder: gettext("not painted"), title: gettext("This cell of the matrix has no class yet.") };
  const title = limits
    ? gettext("An RPN needs a severity, an occurrence and a detection.")
    : gettext("A class needs a likelihood and a severity.");
  return { placeholder: gettext("incomplete"), title };
}

/** @type {(riskClass: Level) => Cell} */
const classCell = (riskClass) => ({ text: nameOf(riskClass), style: paint(riskClass), className: "risk" });

/** @type {(line: Line, stage: string) => Cell} */
export function detectionCell(line, stage) {
  const { detection } = rating(line, stage);
  const level = levelOf(matrix().detections ?? [], detection);
  return {
    text: detection ?? "",
    title: level && nameOf(level),
    write: (text) => ratingSteps(line, stage, { detection: text || null }),
  };
}

/** @type {(line: Line, stage: string) => Cell} */
export function rpnCell(line, stage) {
  const { rpn } = rating(line, stage);
  return rpn ? { text: String(rpn), title: actionRule() } : {};
}

/**
 * The cells that belong to one category.
 * @param {Level} category
 * @returns {Record<"likelihood" | "severity" | "quantity" | "risk", (line: Line, stage: string) => Cell>}
 */
export function categoryCells(category) {
  const { code } = category;
  /** @type {(line: Line, stage: string, name: string) => Cell["write"]} */
  const writer = (line, stage, name) => (text) => ratingSteps(line, stage, { [name]: { [code]: text || null } });
  const shared = (/** @type {Record<string, any>} */ now) => now.likelihood ?? bandOf(now.frequency)?.code;
  return {
    likelihood(line, stage) {
      const now = rating(line, stage);
      const placeholder = severitiesOf(now)[code] && shared(now);
      return { text: now.likelihoods?.[code] ?? "", placeholder, write: writer(line, stage, "likelihoods") };
    },
    severity(line, stage) {
      const now = rating(line, stage);
      return {
        text: now.severity?.[code] ?? "",
        placeholder: severitiesOf(now)[code],
        ...contradiction(now, category),
        write: writer(line, stage, "severity"),
      };
    },
    quantity(line, stage) {
      const quantity = rating(line, stage).quantities?.[code];
      const level = levelOfQuantity(category, quantity);
      return {
        text: writtenInFull(quantity),
        shown: written(quantity, 6),
        hint: level && `${pgettext("severity, short", "S")} ${level.code}`,
        write: writer(line, stage, "quantities"),
      };
    },
    risk(line, stage) {
      const now = rating(line, stage);
      const { likelihoods, severities, classes, cells } = matrix();
      if (!(code in (now.risks ?? now.severity ?? {}))) return {};
      // A plain rating stores no class by category: each is the cell of its two levels.
      const row = cells[severities.findIndex((level) => level.code === now.severity?.[code])];
      const risk = now.risks ? now.risks[code] : row?.[likelihoods.findIndex((level) => level.code === shared(now))];
      const riskClass = levelOf(classes, risk);
      return riskClass ? classCell(riskClass) : { placeholder: gettext("incomplete") };
    },
  };
}

/** @type {(line: Line, stage: string) => Cell} */
export function fuzzyCell(line, stage) {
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
