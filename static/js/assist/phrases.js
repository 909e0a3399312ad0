// Guessing how a text goes on, from the words that followed the same words in other texts.
import { fold } from "../core/text.js";

/** A word, with what parts it from the one before. @typedef {{gap: string, word: string}} Piece */
/** @typedef {Piece & {folded: string, count: number}} Follower */

const PIECE = /([^\p{L}\d]*)([\p{L}\d]+(?:[-/.'][\p{L}\d]+)*)/gu;
const LAST_WORD = /[\p{L}\d]+(?:[-/.'][\p{L}\d]+)*[-/]?$/u;
const END = "\n";
// By how many of the words before are the same.
const WEIGHTS = [1, 12, 60, 200];
const MOST_WORDS_AHEAD = 8;

/** @type {(text: string) => Piece[]} */
const piecesOf = (text) => [...text.matchAll(PIECE)].map(([, gap, word]) => ({ gap, word }));

/** Tags and acronyms have capitals of their own. @param {string} word */
const isCode = (word) => /.\p{Lu}|\d/u.test(word);

/** @param {string} text */
export const lastWord = (text) => text.match(LAST_WORD)?.[0] ?? "";

export class Phrases {
  /** By the words before, then by the word itself. @type {Map<string, Map<string, Follower>>} */
  #followers = new Map();
  /** @type {Set<string>} */
  #learnt = new Set();

  /**
   * @param {string} text counted once, however often it comes
   * @param {string} [column] texts of one column tend to begin alike
   * @param {number} [weight]
   */
  learn(text, column = "", weight = 1) {
    if (!text || this.#learnt.has(text)) return;
    this.#learnt.add(text);
    const before = [`^${column}`];
    for (const [index, { gap, word }] of [...piecesOf(text), { gap: "", word: END }].entries()) {
      const folded = word === END ? END : fold(word);
      const spelt = index || isCode(word) ? word : word.toLowerCase();
      for (const context of contextsOf(before)) {
        const followers = this.#followers.get(context) ?? new Map();
        const count = (followers.get(folded)?.count ?? 0) + weight;
        this.#followers.set(context, followers.set(folded, { gap: index ? gap : " ", word: spelt, folded, count }));
      }
      before.push(folded);
    }
  }

  /**
   * The ways to finish the word that is being typed, the likeliest first.
   * @param {string} text up to the caret
   * @param {string} [column]
   * @returns {{words: string[], mayBeWhole: boolean}} "Fire" may be all that is meant, and so may the B of "Tank B"
   */
  words(text, column = "") {
    const begun = lastWord(text);
    const start = fold(begun);
    const stem = text.slice(0, text.length - begun.length);
    const before = [`^${column}`, ...piecesOf(stem).map((each) => fold(each.word))];
    // A bare number says too little without the word before it.
    const ranked = text.trim() ? this.#ranked(before, start, /\p{L}/u.test(start) ? 0 : 1) : [];
    const isCapital = /^\p{Lu}/u.test(begun);
    const words = ranked
      .filter(({ word, folded }) => word !== END && folded !== start)
      .map(({ word }) => (isCapital ? word[0].toUpperCase() + word.slice(1) : word));
    const isUnexpected = start.length === 1 && !this.#ranked(before, start, 1).length;
    return { words, mayBeWhole: isUnexpected || !!this.#followers.get("")?.has(start) };
  }

  /**
   * The words that are likely to come after a whole one, each with its gap.
   * @param {string} text
   * @param {string} [column]
   */
  ahead(text, column = "") {
    const before = [`^${column}`, ...piecesOf(text).map((each) => fold(each.word))];
    const found = [];
    while (found.length < MOST_WORDS_AHEAD) {
      const [next] = this.#ranked(before, "", found.length ? 2 : 1);
      if (!next || next.word === END) break;
      found.push(next.gap + next.word);
      before.push(next.folded);
    }
    return found;
  }

  /**
   * @param {string[]} before
   * @param {string} start
   * @param {number} fewest how many of the words before must be the same
   */
  #ranked(before, start, fewest) {
    /** @type {Map<string, Follower>} */
    const scored = new Map();
    for (const [same, context] of contextsOf(before).entries()) {
      if (same < fewest) continue;
      const fitting = [...(this.#followers.get(context)?.values() ?? [])].filter((f) => f.folded.startsWith(start));
      const total = fitting.reduce((sum, each) => sum + each.count, 1);
      for (const each of fitting) {
        const count = (scored.get(each.folded)?.count ?? 0) + (WEIGHTS[same] * each.count) / total;
        scored.set(each.folded, { ...each, count });
      }
    }
    return [...scored.values()].sort((a, b) => b.count - a.count);
  }
}

/**
 * None of the words before, then the last one, the last two, and so on.
 * @param {string[]} before
 */
function contextsOf(before) {
  return WEIGHTS.slice(0, before.length + 1).map((_weight, count) => before.slice(before.length - count).join(" "));
}
