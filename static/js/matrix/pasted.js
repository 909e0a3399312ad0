// Reading a risk matrix from a block of spreadsheet cells.
import { fold } from "../core/text.js";

/** @typedef {import("./draft.js").Level} Level */
/** @typedef {{headed: boolean, transposed: boolean, worstFirst: boolean, likeliestFirst: boolean}} Layout */

// Not "A" or "B": they are as often the worst class as the best.
const USUAL_NAMES = [
  /^(l|low|green|baixo|verde)$/,
  /^(m|medium|yellow|alarp|medio|amarelo)$/,
  /^(h|high|red|alto|vermelho)$/,
];

/** @param {string[][]} block */
export function trimmed(block) {
  const rows = block.map((row) => row.map((text) => text.trim())).filter((row) => row.some(Boolean));
  const columns = [...Array(Math.max(0, ...rows.map((row) => row.length))).keys()];
  const used = columns.filter((column) => rows.some((row) => row[column]));
  return rows.map((row) => used.map((column) => row[column] ?? ""));
}

/**
 * By code, by name, or by the start of just one name. A bare number is a score as often as a rank, so it is asked.
 * @param {Level[]} classes
 * @param {string} text
 */
export function classNamed(classes, text) {
  const wanted = fold(text);
  const same = classes.find(({ code, name }) => [fold(code), fold(name)].includes(wanted));
  const begun = classes.filter(({ name }) => wanted && fold(name).startsWith(wanted));
  const usual = classes.length === USUAL_NAMES.length && classes[USUAL_NAMES.findIndex((names) => names.test(wanted))];
  return same ?? (begun.length === 1 ? begun[0] : usual || undefined);
}

/**
 * "A - Rare" has a code and a name, "A" a code alone, and "Rare" a name alone.
 * @param {string} text
 */
export function readHeading(text) {
  const [, code = "", name = ""] = /^([A-Z]?\d{1,2}|[IVX]{1,4}|[A-Z])(?:$|[\s.:)–-]+(.*))/s.exec(text) ?? [];
  return code ? { code, name: name.trim() } : { code, name: text };
}

/**
 * With severities down and likelihoods across, each from the least.
 * @param {string[][]} block
 * @param {Layout} layout
 */
export function arranged(block, { headed, transposed, worstFirst, likeliestFirst }) {
  const turned = transposed ? block[0].map((_text, column) => block.map((row) => row[column])) : block;
  /** @template T @param {T[]} list @param {boolean} reversed */
  const inOrder = (list, reversed) => (reversed ? list.slice(+headed).reverse() : list.slice(+headed));
  const rows = inOrder(turned, worstFirst);
  return {
    severities: rows.map((row) => (headed ? row[0] : "")),
    likelihoods: inOrder(turned[0], likeliestFirst).map((text) => (headed ? text : "")),
    cells: rows.map((row) => inOrder(row, likeliestFirst)),
  };
}

/**
 * The worst classes lie at the worst severity and the highest likelihood.
 * @param {string[][]} block
 * @param {Pick<Layout, "headed" | "transposed">} shape
 * @param {(text: string) => number} rankOf
 * @returns {Layout}
 */
export function guessDirections(block, shape, rankOf) {
  const { cells } = arranged(block, { ...shape, worstFirst: false, likeliestFirst: false });
  const sum = (/** @type {string[]} */ texts = []) => texts.reduce((total, text) => total + rankOf(text), 0);
  return {
    ...shape,
    worstFirst: sum(cells[0]) >= sum(cells.at(-1)),
    likeliestFirst: sum(cells.map((row) => row[0])) > sum(cells.map((row) => row[row.length - 1])),
  };
}

/**
 * @param {string[][]} block
 * @param {{severities: Level[], likelihoods: Level[]}} scales
 */
export function guessShape(block, { severities, likelihoods }) {
  const inner = block.slice(1).flatMap((row) => row.slice(1));
  const [top, side] = [block[0].slice(1), block.slice(1).map((row) => row[0])];
  const isDistinct = (/** @type {string[]} */ texts) => new Set(texts).size === texts.length;
  const isApart = ![block[0][0], ...top, ...side].some((text) => inner.includes(text));
  const headed =
    inner.length > 0 &&
    isDistinct(top) &&
    isDistinct(side) &&
    (!block[0][0] || isApart || (!inner.includes(block[0][0]) && /\D/.test(block[0][0])));
  /** @type {(texts: string[], scale: Level[]) => number} */
  const named = (texts, scale) =>
    texts.filter((text) => scale.some(({ name }) => name && fold(name) === fold(readHeading(text).name))).length;
  const transposed =
    headed && named(top, severities) + named(side, likelihoods) > named(top, likelihoods) + named(side, severities);
  return { headed, transposed };
}
