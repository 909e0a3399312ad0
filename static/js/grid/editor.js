// One text area that floats over the current cell and always has the focus. It is never redrawn, so no
// keystroke is lost, and a dead key or an input method starts in it as in any field.
import { toast } from "../core/dialogs.js";
import { h } from "../core/dom.js";
import { store } from "../core/store.js";
import { fillSelection } from "./filling.js";
import { isBegun, matches, Suggestions } from "./suggestions.js";

/** @typedef {import("./grid.js").Grid} Grid */
/** @typedef {import("./grid.js").Target} Target */

export class Editor {
  element = h("textarea", { class: "editor resting", rows: 1, autocomplete: "off", autocapitalize: "off" });
  suggestions = new Suggestions(() => this.insertChosen() || this.commit());
  /**
   * `inPlace`: the text was opened to be changed, so the arrows move the caret.
   * @type {{target: Target, seen: number, inPlace: boolean} | undefined}
   */
  editing;
  /** A page may set it. @type {import("../assist/writing.js").WritingAid | undefined} */
  aid;
  #asked = 0;

  /** @param {Grid} grid */
  constructor(grid) {
    this.grid = grid;
    this.element.addEventListener("input", (event) => this.#typed(/** @type {InputEvent} */ (event)));
    // Going to another window does not end the typing.
    this.element.addEventListener("blur", () => document.activeElement !== this.element && this.commit());
    // Chromium gives the focus back from a dialog without a caret, and would drop what is typed next.
    this.element.addEventListener("focus", () => this.editing || this.element.select());
    this.element.addEventListener("mousedown", () => Object.assign(this.editing ?? {}, { inPlace: true }));
    document.addEventListener("guideword:commit", () => this.commit());
  }

  /** Starts from the text that the cell has. */
  open() {
    const target = this.grid.target(true);
    if (!target || this.editing) return;
    this.element.value = store.problems.get(target.name)?.typed ?? target.cell.text ?? "";
    this.#begin(target, true);
    const { choices } = target.cell;
    if (choices) {
      this.element.select();
      const index = choices.findIndex((choice) => choice.text === target.cell.text);
      this.suggestions.offer(choices, index);
    }
    this.grid.moved();
  }

  /** @returns {boolean} whether the chosen suggestion was a part of a text, which is now in it */
  insertChosen() {
    const insert = this.suggestions.chosen?.insert;
    insert?.();
    return !!insert;
  }

  /** Puts the chosen suggestion in the editor, to be changed. */
  editChosen() {
    const { chosen } = this.suggestions;
    if (!chosen || this.insertChosen()) return;
    this.element.value = chosen.text;
    this.suggestions.offer([]);
    this.grid.moved();
  }

  /**
   * @param {boolean} [everywhere] into each selected cell
   * @returns {boolean} whether any text was entered
   */
  commit(everywhere = false) {
    if (!this.editing) return false;
    const { target, seen } = this.editing;
    if (!this.insertChosen()) this.aid?.finish();
    const { chosen } = this.suggestions;
    const text = (chosen?.text ?? this.element.value).toWellFormed().trim();
    this.#rest();
    if (everywhere && this.grid.cursor.corner)
      this.grid.leftovers.add(fillSelection(this.grid, () => ({ text })).leftovers);
    else {
      this.grid.cursor.corner = undefined;
      this.grid.write(target, text, chosen, seen);
    }
    this.grid.refresh();
    return text !== "";
  }

  cancel() {
    this.#rest();
    this.grid.refresh();
  }

  /** @param {HTMLElement} over */
  place(over) {
    const { scroller } = this.grid;
    const [frame, box] = [scroller.getBoundingClientRect(), over.getBoundingClientRect()];
    const { style } = this.element;
    const em = Number.parseFloat(getComputedStyle(scroller).fontSize);
    const width = this.editing
      ? Math.max(box.width, Math.min(16, this.element.value.length * 0.62 + 1.5) * em)
      : box.width;
    const left = Math.min(box.left - frame.left + scroller.scrollLeft, this.grid.table.element.offsetWidth - width);
    style.left = `${Math.max(0, left - scroller.clientLeft)}px`;
    style.top = `${box.top - frame.top + scroller.scrollTop - scroller.clientTop}px`;
    style.width = `${width}px`;
    style.height = "0";
    if (!this.editing) return;
    style.height = `${Math.max(this.element.scrollHeight + 2, this.aid?.draw() ?? 0, Math.min(box.height, 8 * em))}px`;
    this.suggestions.placeBy(this.element.getBoundingClientRect());
  }

  /** @param {InputEvent} event */
  #typed(event) {
    const target = this.editing?.target ?? this.grid.target(false);
    // A line break that strays in from a dialog must not start to replace the cell.
    if (!target || (!this.editing && this.element.value === "\n")) {
      if (this.element.value.trim()) toast(this.#whyNot(), true);
      this.element.value = "";
      return;
    }
    if (!this.editing) this.#begin(target, false);
    const words = this.aid?.typed(event) ?? [];
    const text = this.element.value;
    const asked = ++this.#asked;
    const found = target.cell.choices ? matches(target.cell.choices, text) : [];
    this.suggestions.offer(found.length ? found : words, found.length && isBegun(found[0], text) ? 0 : -1);
    target.cell.suggest?.(text, (found) => {
      // A list that someone is already choosing from stays as it is.
      if (asked !== this.#asked || this.suggestions.chosen) return;
      this.suggestions.offer(found.length ? found : words);
      this.grid.moved();
    });
    this.grid.moved();
  }

  #whyNot() {
    const { editable, column, lines } = this.grid;
    if (!editable) return gettext("You can read this sheet, but not change it.");
    if (!lines.length) return gettext("There is no line to type in yet.");
    if (column?.shows) return gettext("This cell is calculated, so it takes no typing.");
    return gettext("Nothing can be typed in this cell.");
  }

  /**
   * @param {Target} target
   * @param {boolean} inPlace
   */
  #begin(target, inPlace) {
    this.editing = { target, seen: store.sequence, inPlace };
    if (target.cell.prose !== undefined) this.aid?.begin();
    this.element.classList.remove("resting");
  }

  #rest() {
    this.editing = undefined;
    this.#asked += 1;
    this.aid?.rest();
    this.element.value = "";
    this.element.classList.add("resting");
    this.suggestions.offer([]);
  }
}
