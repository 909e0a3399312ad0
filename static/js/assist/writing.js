// Help inside a text: the rest of a word or phrase in grey, and abbreviations that expand.
import { config, fetchJson } from "../core/config.js";
import { fill, h } from "../core/dom.js";
import { store } from "../core/store.js";
import { expanded } from "./abbreviations.js";
import { lastWord, Phrases } from "./phrases.js";

/** @typedef {import("../grid/editor.js").Editor} Editor */
/** @typedef {import("../grid/types.js").Suggestion} Suggestion */

const MOST_WORDS_LISTED = 6;
// The study's own words go before the shipped ones.
const SHIPPED_WEIGHT = 0.1;

/** What an editor asks of its `aid`. */
export class WritingAid {
  phrases = new Phrases();
  /** The text again, unseen, and then the grey. It lies over the editor. */
  element = h("div", { class: "editor ahead", "aria-hidden": "true", hidden: true });
  /** How many of the last letters the first of `pieces` stands for. @type {{back: number, pieces: string[], onlyEnd?: boolean} | undefined} */
  #offer;
  #isTaking = false;
  /** An abbreviation just expanded, which Backspace brings back. @type {{text: string, start: number, typed: string} | undefined} */
  #expansion;
  #mayExpand = false;
  /** The text as it was left with a space that nobody typed. */
  #spaced = "";
  /** @type {Promise<unknown> | undefined} */
  #loading;

  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    editor.element.after(this.element);
  }

  /** Reads the rest of the study and the shipped words, once. Without the server, this page's texts serve. */
  load() {
    const learn = (/** @type {[string, string][]} */ texts) => {
      for (const [column, text] of texts) this.phrases.learn(text, column, column ? 1 : SHIPPED_WEIGHT);
    };
    const shipped = async () => {
      const lines = (await (await fetch(new URL(`../../${config.vocabulary}`, import.meta.url))).text())
        .split("\n")
        .filter((line) => line[0] !== "#");
      for (const text of lines.flatMap((line) => line.split(";"))) this.phrases.learn(text.trim(), "", SHIPPED_WEIGHT);
    };
    const study = async () => learn((await fetchJson("suggestions/phrases/", {})).results);
    this.#loading ??= Promise.allSettled([study(), config.vocabulary && shipped()]).then(() => {
      this.editor.element.dataset.words = "loaded";
    });
  }

  begin() {
    this.load();
    for (const [kind, fields] of Object.entries(/** @type {Record<string, string[]>} */ (config.prose))) {
      for (const item of store.records.all(kind)) {
        for (const field of fields) this.phrases.learn(item[field], `${kind}.${field}`);
      }
    }
  }

  /**
   * @param {InputEvent | undefined} event
   * @returns {Suggestion[]} the ways to finish the word at the caret, where the grey text cannot show them all
   */
  typed(event) {
    const { element, editing } = this.editor;
    const column = editing?.target.cell.prose;
    this.#offer = undefined;
    this.#mayExpand = event?.inputType === "insertText" && !this.#isTaking;
    if (column === undefined || event?.isComposing) return [];
    if (this.#mayExpand && /^[\s,;.:)]$/.test(event?.data ?? "")) this.#expand();
    const [before, after] = [element.value.slice(0, element.selectionEnd), element.value.slice(element.selectionEnd)];
    if (/^[\p{L}\d]/u.test(after) || event?.inputType.startsWith("delete")) return [];
    const begun = lastWord(before);
    const stem = before.slice(0, before.length - begun.length);
    const { words = [], mayBeWhole = false } =
      this.#isTaking || expanded(begun) ? {} : this.phrases.words(before, column);
    // The arrows still leave the cell after a word that may be whole. Only End takes a longer one.
    if (!after && words.length && mayBeWhole) this.#offer = { back: begun.length, pieces: [words[0]], onlyEnd: true };
    else if (!after && words.length) {
      this.#offer = { back: begun.length, pieces: [words[0], ...this.phrases.ahead(stem + words[0], column)] };
    } else if (!after && this.#isTaking && !begun)
      this.#offer = { back: 1, pieces: this.phrases.ahead(before, column) };
    const isListed = !mayBeWhole && begun.length > 1 && (after || (stem && words.length > 1));
    return (isListed ? words.slice(0, MOST_WORDS_LISTED) : []).map((word) => ({
      text: word,
      insert: () => this.#replace(stem.length, before.length, word),
    }));
  }

  /**
   * @param {string} keys
   * @returns {boolean} whether the key was used
   */
  press(keys) {
    const { element, suggestions } = this.editor;
    const [expansion, offer] = [this.#expansion, this.#shown];
    const isSpaced =
      !!this.#spaced && this.#spaced === element.value && element.selectionStart === element.value.length;
    [this.#expansion, this.#spaced] = [undefined, ""];
    // The space after a word that was taken is not doubled by habit, and gives way to a comma.
    if (isSpaced && keys === "Space") return true;
    if (isSpaced && /(^|\+)[,.;:)?/-]$/.test(keys)) element.value = element.value.trimEnd();
    if (keys === "Backspace" && expansion?.text === element.value) {
      this.#replace(expansion.start, element.selectionEnd, expansion.typed);
      this.#offer = undefined;
    } else if (offer && !suggestions.chosen && (keys === "End" || (keys === "ArrowRight" && !offer.onlyEnd))) {
      const { length } = element.value;
      const taken = offer.pieces.slice(0, keys === "End" ? undefined : 1).join("");
      this.#replace(length - offer.back, length, `${taken} `);
      this.#spaced = element.value;
    } else return false;
    return true;
  }

  /** An abbreviation that ends the text expands too. */
  finish() {
    const { element, editing } = this.editor;
    const word = lastWord(element.value);
    const isLast = this.#mayExpand && element.selectionEnd === element.value.length;
    const long = isLast && editing?.target.cell.prose !== undefined && expanded(word);
    if (long) element.value = element.value.slice(0, -word.length) + long;
  }

  rest() {
    this.#offer = this.#expansion = undefined;
    this.#mayExpand = false;
    this.#spaced = "";
    this.element.hidden = true;
  }

  /** @returns {number} the height that the editor needs for the grey text */
  draw() {
    const { element, suggestions } = this.editor;
    const offer = suggestions.chosen ? undefined : this.#shown;
    this.element.hidden = !offer;
    if (!offer) return 0;
    const [first, ...rest] = offer.pieces;
    const keys = h("kbd", {}, offer.onlyEnd ? "End" : rest.length ? "→ End" : "→");
    fill(
      this.element,
      element.value,
      h("span", {}, h("u", {}, /^[,;:]/.test(first) ? first : first.slice(offer.back)), rest),
      keys,
    );
    for (const name of /** @type {const} */ (["left", "top", "width"])) this.element.style[name] = element.style[name];
    return this.element.offsetHeight;
  }

  get #shown() {
    const { selectionStart, value } = this.editor.element;
    return this.#offer?.pieces.length && selectionStart === value.length ? this.#offer : undefined;
  }

  #expand() {
    const { element } = this.editor;
    const end = element.selectionEnd;
    const word = lastWord(element.value.slice(0, end - 1));
    const long = expanded(word);
    if (!long) return;
    const start = end - 1 - word.length;
    const typed = element.value.slice(start, end);
    element.setRangeText(long + typed.at(-1), start, end, "end");
    this.#expansion = { text: element.value, start, typed };
  }

  /** Through the browser's own editing, which keeps its undo. @type {(start: number, end: number, text: string) => void} */
  #replace(start, end, text) {
    this.editor.element.setSelectionRange(start, end);
    this.#isTaking = true;
    document.execCommand("insertText", false, text);
    this.#isTaking = false;
  }
}
