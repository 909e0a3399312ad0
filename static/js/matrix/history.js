// Undo and redo within the draft. The study's own undo would change something that this page does not show.
import { keysOf } from "../core/commands.js";
import { toast } from "../core/dialogs.js";

/** @typedef {import("./draft.js").Draft} Draft */

/** @type {Record<string, "undo" | "redo">} */
const KEYS = { "Ctrl+Z": "undo", "Ctrl+Y": "redo", "Ctrl+Shift+Z": "redo" };

export class History {
  /** @type {Record<"undo" | "redo", Draft[]>} */
  #stacks = { undo: [], redo: [] };
  /** @type {Draft | undefined} */
  #noted;
  /** How many saves of this page the study's undo and redo can reverse. */
  saves = { undo: 0, redo: 0 };

  /**
   * @param {() => Draft} current
   * @param {(draft: Draft) => void} restore
   */
  constructor(current, restore) {
    this.current = current;
    this.restore = restore;
    document.addEventListener("keydown", (event) => this.#press(event), { capture: true });
  }

  startAgain() {
    this.#stacks = { undo: [], redo: [] };
    this.#noted = this.current().copy();
  }

  /** Makes a step of whatever has changed since the last. */
  note() {
    const draft = this.current();
    if (!this.#noted || JSON.stringify(draft.definition()) === JSON.stringify(this.#noted.definition())) return;
    this.#stacks = { undo: [...this.#stacks.undo, this.#noted], redo: [] };
    this.#noted = draft.copy();
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const op = KEYS[keysOf(event)];
    const isTyping = /** @type {Element} */ (event.target).matches("input:not([type=radio], [type=color]), textarea");
    if (!op || isTyping || document.querySelector("dialog[open]")) return;
    const opposite = op === "undo" ? "redo" : "undo";
    this.note();
    const draft = this.#stacks[op].pop();
    if (!draft && !this.#stacks.undo.length && this.saves[op]) {
      this.saves[op] -= 1;
      this.saves[opposite] += 1;
      return;
    }
    event.preventDefault();
    if (!draft)
      return toast(op === "undo" ? gettext("Nothing to undo on this page.") : gettext("Nothing to redo on this page."));
    this.#stacks[opposite].push(this.current().copy());
    this.#noted = draft.copy();
    this.restore(draft);
  }
}
