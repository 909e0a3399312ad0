// The list under the cell that is being typed in.
import { fill, h } from "../core/dom.js";
import { fold } from "../core/text.js";

/** @typedef {import("./types.js").Suggestion} Suggestion */

const [EXACT, AT_START, AT_WORDS, INSIDE, NO_MATCH] = [0, 1, 2, 3, 4];

/**
 * @param {Suggestion} choice
 * @param {string} text
 * @param {string} [wanted] the text, folded
 */
function rank(choice, text, wanted = fold(text)) {
  const folded = fold(choice.text);
  if (wanted && (folded === wanted || choice.value === text.trim())) return EXACT;
  if (folded.startsWith(wanted)) return AT_START;
  const words = wanted.split(" ");
  if (!words.every((word) => folded.includes(word))) return NO_MATCH;
  const starts = ` ${folded} ${folded.replace(/[^\p{L}\d]+/gu, " ")}`;
  return words.every((word) => starts.includes(` ${word}`)) ? AT_WORDS : INSIDE;
}

/**
 * An exact match first, then those that begin with the text, then those that hold all its words.
 * @template {Suggestion} T
 * @param {T[]} choices
 * @param {string} text
 */
export function matches(choices, text) {
  const wanted = fold(text);
  const ranked = choices.map((choice) => ({ choice, rank: rank(choice, text, wanted) }));
  return ranked
    .filter((each) => each.rank < NO_MATCH)
    .sort((a, b) => a.rank - b.rank)
    .map((each) => each.choice);
}

/**
 * Whether the text is the start of the choice, or of its words. "Ana" is only inside "Mariana".
 * @param {Suggestion} choice
 * @param {string} text
 */
export function isBegun(choice, text) {
  return !!text.trim() && rank(choice, text) < INSIDE;
}

/**
 * The choice that pasted text names. Nobody watched it being matched, so it must give the first words whole.
 * @param {Suggestion[]} choices
 * @param {string} text
 */
export function named(choices, text) {
  const wanted = fold(text);
  const begun = choices.filter((choice) => `${fold(choice.text)} `.startsWith(`${wanted} `));
  return choices.find((choice) => rank(choice, text) === EXACT) ?? (begun.length === 1 ? begun[0] : undefined);
}

export class Suggestions {
  element = h("div", { class: "suggestions", role: "listbox", hidden: true, "aria-label": gettext("Suggestions") });
  /** @type {Suggestion[]} */
  list = [];
  #index = -1;

  /** @param {() => void} accept */
  constructor(accept) {
    this.element.addEventListener("mousedown", (event) => {
      event.preventDefault();
      event.stopPropagation();
      const option = /** @type {Element} */ (event.target).closest("[role=option]");
      if (!option) return;
      this.#index = [...this.element.children].indexOf(option);
      accept();
    });
  }

  /** @returns {Suggestion | undefined} */
  get chosen() {
    return this.list[this.#index];
  }

  /**
   * @param {Suggestion[]} list
   * @param {number} [index] the one that Enter takes
   */
  offer(list, index = -1) {
    this.list = list;
    this.#index = index;
    this.element.hidden = !list.length;
    const options = list.map((each, at) =>
      h(
        "div",
        { role: "option", "aria-selected": String(at === index) },
        each.text,
        each.hint && h("small", {}, each.hint),
        each.detail && h("small", { class: "detail" }, each.detail),
      ),
    );
    fill(this.element, options);
    // Enter keeps what was typed, so the way into the list must show.
    if (index < 0 && options.length) options[0].dataset.key = "↓";
    if (options[index]) this.element.scrollTop = options[index].offsetTop - this.element.clientHeight / 2;
  }

  /** @param {1 | -1} by */
  step(by) {
    this.offer(this.list, Math.max(-1, Math.min(this.#index + by, this.list.length - 1)));
  }

  /** @param {DOMRect} box */
  placeBy(box) {
    const above = innerHeight - box.bottom < Math.min(this.element.offsetHeight, box.top);
    const top = above ? box.top - this.element.offsetHeight - 2 : box.bottom + 2;
    const left = Math.max(0, Math.min(box.left, innerWidth - this.element.offsetWidth - 4));
    Object.assign(this.element.style, { top: `${top}px`, left: `${left}px`, minWidth: `${box.width}px` });
  }
}
