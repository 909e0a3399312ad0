// The study's matrix, as the page shows it. Only the server rates.
import { config } from "./config.js";
import { h } from "./dom.js";
import { written } from "./numbers.js";
import { store } from "./store.js";

/** @typedef {{code: string, name: string} & Record<string, any>} Level */
/** @typedef {{likelihoods: Level[], severities: Level[], categories: Level[], classes: Level[], cells: (string | null)[][], fuzzy: Record<string, string>, detections?: Level[], action_limits?: {rpn: number, severity: number}}} Matrix */

/** @returns {Matrix} */
export function matrix() {
  return store.study.matrix_definition;
}

/** @type {WeakMap<Matrix, {levels: Set<Level>, texts: Set<string>}>} */
const ownScales = new WeakMap();

/** A scale with any name of the team's own is left whole, or it would read in two languages. */
function teamsOwn() {
  const definition = matrix();
  let own = ownScales.get(definition);
  if (!own) {
    const { likelihoods, severities, categories, classes, detections = [] } = definition;
    const scales = [likelihoods, severities, categories, classes, detections];
    const levels = scales
      .filter((scale) => scale.some(({ name }) => name && !Object.hasOwn(config.words, name)))
      .flat();
    const texts = new Set(
      levels.flatMap((each) => [each.name, each.description, ...Object.values(each.descriptions ?? {})]),
    );
    for (const level of scales.flat()) if (!levels.includes(level)) texts.delete(level.name);
    own = { levels: new Set(levels), texts };
    ownScales.set(definition, own);
  }
  return own;
}

/**
 * A preset's word in the reader's language, or a team's own as it is.
 * @param {string | undefined} text
 * @returns {string}
 */
export function word(text = "") {
  return Object.hasOwn(config.words, text) && !teamsOwn().texts.has(text) ? config.words[text] : text;
}

/** @param {Level} level */
export function nameOf(level) {
  return (teamsOwn().levels.has(level) ? level.name : word(level.name)) || level.code;
}

/**
 * @param {Level[]} scale
 * @param {string | null | undefined} code
 */
export function levelOf(scale, code) {
  return scale.find((level) => level.code === code);
}

/**
 * @param {Record<string, string>} [severity] by category
 * @returns {Level | undefined}
 */
export function worstSeverity(severity = {}) {
  return matrix().severities.findLast((level) => Object.values(severity).includes(level.code));
}

/**
 * @param {Level} category
 * @param {unknown} quantity
 */
export function levelOfQuantity({ limits }, quantity) {
  if (typeof quantity !== "number" || !limits) return undefined;
  return matrix().severities.findLast((_level, index) => !index || quantity >= limits[index - 1]);
}

/**
 * By category, the worse of the typed level and that of the quantity.
 * @param {Record<string, any>} rating
 * @returns {Record<string, string>}
 */
export function severitiesOf({ severity = {}, quantities }) {
  if (!quantities) return severity;
  const levels = { ...severity };
  for (const category of matrix().categories) {
    const measured = levelOfQuantity(category, quantities[category.code])?.code;
    if (measured) levels[category.code] = worstSeverity({ measured, typed: severity[category.code] })?.code;
  }
  return levels;
}

/** @param {unknown} frequency */
export function bandOf(frequency) {
  const { likelihoods } = matrix();
  if (typeof frequency !== "number" || likelihoods[1].lower_limit == null) return undefined;
  return likelihoods.findLast((level) => frequency >= (level.lower_limit ?? 0));
}

/**
 * @param {Level[]} likelihoods
 * @param {number} index
 */
export function bandText(likelihoods, index) {
  return rangeText(likelihoods[index].lower_limit, likelihoods[index + 1]?.lower_limit);
}

/** @type {(low?: number, high?: number) => string} */
export function rangeText(low, high) {
  if (low && high) return `${written(low)} – ${written(high)}`;
  return (low && `≥ ${written(low)}`) || (high && `< ${written(high)}`) || "";
}

/**
 * CSS for a class's colour, with black or white text, whichever has the higher WCAG contrast.
 * @param {Level | undefined} riskClass
 */
export function paint(riskClass) {
  if (!riskClass) return "";
  const [red, green, blue] = [1, 3, 5]
    .map((start) => Number.parseInt(riskClass.colour.slice(start, start + 2), 16) / 255)
    .map((channel) => (channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4));
  const luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  return `background:${riskClass.colour};color:${(luminance + 0.05) ** 2 >= 0.0525 ? "#000" : "#fff"}`;
}

/** @param {Level} riskClass */
export function riskChip(riskClass) {
  return h("span", { class: "chip", style: paint(riskClass) }, nameOf(riskClass));
}
