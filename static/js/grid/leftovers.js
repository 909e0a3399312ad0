// Pasted texts that found no cell. They stay in sight, through a reload too, until their author is done with them.
import { config } from "../core/config.js";
import { button, fill, h } from "../core/dom.js";
import { recall, remember } from "../core/storage.js";
import { format } from "../core/text.js";

/** `instead` is a cell of the same line that could take it. @typedef {{text: string, place: string, reason: string, instead?: {line: string, column: string, label: string}}} Leftover */

export class Leftovers {
  element = h("aside", { class: "leftovers", role: "alert" });

  /**
   * @param {string} sheetId
   * @param {(leftovers: Leftover[]) => Leftover[]} putInstead gives back those that it could not put
   * @param {() => void} done
   */
  constructor(sheetId, putInstead, done) {
    this.storageKey = `leftovers:${config.study}:${config.born}:${config.user}:${sheetId}`;
    this.putInstead = putInstead;
    this.done = done;
    /** @type {Leftover[]} */
    this.list = recall(this.storageKey) ?? [];
    this.#draw();
  }

  /** @param {Leftover[]} more */
  add(more) {
    if (more.length) this.#keep([...this.list, ...more]);
  }

  /** @param {Leftover[]} list */
  #keep(list) {
    this.list = list;
    remember(this.storageKey, list.length ? list : null);
    this.#draw();
  }

  /** @param {Leftover[]} group with one reason */
  #section(group) {
    const [{ reason, instead }] = group;
    const leaving = (/** @type {() => Leftover[]} */ rest) => () => {
      this.#keep([...this.list.filter((each) => !group.includes(each)), ...rest()]);
      this.done();
    };
    const put = leaving(() => this.putInstead(group));
    const discard = leaving(() => []);
    const lines = group.map(({ place, text }) => h("tr", {}, h("th", {}, place), h("td", { class: "typed" }, text)));
    return h(
      "section",
      {},
      h("p", { class: "reason" }, reason),
      h("div", { class: "scrolls" }, h("table", {}, lines)),
      h(
        "div",
        { class: "inline" },
        instead && button(format(gettext("Put in %(label)s"), instead), put),
        button(gettext("Discard"), discard),
      ),
    );
  }

  #draw() {
    if (!this.list.length) return this.element.remove();
    const groups = [...Map.groupBy(this.list, (each) => each.reason).values()];
    fill(
      this.element,
      h("h2", {}, gettext("Not pasted")),
      groups.map((group) => this.#section(group)),
    );
    document.body.append(this.element);
  }
}
