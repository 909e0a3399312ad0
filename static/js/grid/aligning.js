// Which column of the sheet takes each column of a pasted block.
import { fold } from "../core/text.js";

/** @typedef {import("./types.js").Column} Column */

// Other companies' names for a risk class are made of these, in any language that a sheet may come in.
const GRADE_WORDS = new Set(
  `very extremely high higher low lower medium moderate extreme severe serious major minor critical marginal significant
  negligible trivial substantial tolerable intolerable acceptable unacceptable undesirable broadly conditionally alarp
  risk class level region zone band priority red amber orange yellow green not non no if as reasonably practicable with
  controls review to be decided determined confirmed rated assessed yet applicable tbd tbc sil i ii iii iv v
  muito alto alta baixo baixa medio media moderado moderada extremo serio severo grave maior menor critico desprezivel
  toleravel intoleravel aceitavel inaceitavel indesejavel risco classe nivel regiao zona vermelho laranja amarelo verde
  nao se com controles de a ser definir definido avaliar avaliado aplica aplicavel`.split(/\s+/),
);

/** @param {string} text */
const wordsOf = (text) => fold(text).match(/\p{L}[\p{L}\d-]*/gu) ?? [];

/**
 * Whether the calculated column itself could have given the text, as it has in a copy of this sheet.
 * @param {Column} column
 * @param {string} text
 */
export function isOwnResult(column, text) {
  return !wordsOf(text).length || !!column.shows?.some((each) => fold(each) === fold(text));
}

/**
 * @param {Column} column
 * @param {string[]} texts
 */
function belongsElsewhere(column, texts) {
  const isGrade = (/** @type {string} */ text) =>
    isOwnResult(column, text) || wordsOf(text).every((word) => GRADE_WORDS.has(word));
  // Two words may well name a class. They cannot be a figure.
  const fewestWords = column.shows?.length ? 3 : 2;
  return !texts.some(isGrade) && texts.some((text) => wordsOf(text).length >= fewestWords);
}

/**
 * A block may leave out calculated columns, as Tab does. That is taken to be so only where it has sentences and no
 * result there, and where the rest of it still fits.
 * @param {Column[]} ahead from the cursor's column on
 * @param {string[][]} rows
 * @returns {{columns: Column[], passed: Column[]}} `columns` ends where the sheet does
 */
export function align(ahead, rows) {
  const width = Math.max(...rows.map((row) => row.length));
  const filled = Array.from({ length: width }, (_each, c) => rows.map((row) => row[c] ?? "").filter((t) => t.trim()));
  const used = filled.findLastIndex((texts) => texts.length) + 1;
  /** @type {{columns: Column[], passed: Column[]}} */
  const found = { columns: [], passed: [] };
  for (const [index, column] of ahead.entries()) {
    const c = found.columns.length;
    if (c === width) break;
    const room = ahead.slice(index + 1).filter((each) => !each.shows).length;
    const isLeftOut = index > 0 && column.shows && used - c <= room && belongsElsewhere(column, filled[c]);
    found[isLeftOut ? "passed" : "columns"].push(column);
  }
  return found;
}
