/** @typedef {import("../grid/types.js").Line} Line */

/**
 * @param {Line} line
 * @param {string} stage
 * @returns {Record<string, any>}
 */
export function rating(line, stage) {
  return line.row?.ratings?.[stage] ?? {};
}

/**
 * Choosing a level also settles the imported text that it replaces.
 * @param {Line} line
 * @param {string} stage
 * @param {Record<string, any>} values
 */
export function ratingSteps(line, stage, values) {
  const settled = Object.keys(values).filter((scale) => line.row?.unplaced_levels?.[stage]?.[scale]);
  const cleared = { unplaced_levels: { [stage]: Object.fromEntries(settled.map((scale) => [scale, null])) } };
  return line.set({ ratings: { [stage]: values }, ...(settled.length > 0 && cleared) });
}
