// The list under the cell that is being typed in.
import { fill, h } from "../core/dom.js";
import { fold } from "../core/text.js";

/** @typedef {import("./types.js").Suggestion} Suggestion */

/**
 * An exact match first, then those that begin with the text, then those that hold all its words.
 * @param {Suggestion[]} choices
 * @param {string} text
 */
export function matches(choices, text) {
  const wanted = fold(text);
  const words = wanted.split(" ");
  const rank = (/** @type {Suggestion} */ choice) => {
    const folded = fold(choice.text);
    if (wanted && (folded === wanted || choice.value === text.trim())) return 0;
    if (folded.startsWith(wanted)) return 1;
    return words.every((word) => folded.includes(word)) ? 2 : 3;
  };
  return [0, 1, 2].flatMap((wantedRank) => choices.filter((choice) => rank(choice) === wantedRank));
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
