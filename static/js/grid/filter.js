// Showing only some lines. They are picked when the filter changes, so none vanishes while it is being edited.
import { button, fill, h, select } from "../core/dom.js";
import { fold, format, newKey } from "../core/text.js";
import { isBegun } from "./suggestions.js";

/** @typedef {import("./grid.js").Grid} Grid */
/** @typedef {import("./types.js").Facet} Facet */
/** @typedef {import("./types.js").Line} Line */
/** @typedef {{id: string, text: string}} Condition */

const BLANK = gettext("(blank)");
const MOST_OFFERED = 200;

/**
 * @param {import("./types.js").Column} column
 * @returns {Facet}
 */
function facetOf({ id, group, title, label, shows, cell }) {
  const values = (/** @type {Line} */ line) => {
    const { entries, text, shown, placeholder } = cell(line);
    return entries?.map((entry) => entry.text ?? "") ?? [shown || text || (shows && placeholder) || ""];
  };
  return { id, label: [group, title ?? label].filter(Boolean).join(" · "), values, known: shows };
}

/**
 * A text that is one of the values means just that one: "Tolerable" is not "Not tolerable".
 * @param {Facet} facet
 * @param {string} text
 * @param {Line[]} lines
 * @returns {(line: Line) => boolean}
 */
export function testFor(facet, text, lines) {
  const filled = (/** @type {Line} */ line) => facet.values(line).filter(Boolean);
  if (text === BLANK) return (line) => !filled(line).length;
  const isSame = (/** @type {string} */ value) => fold(value) === fold(text);
  const isValue = facet.known?.some(isSame) || lines.some((line) => filled(line).some(isSame));
  const fits =
    facet.matching?.(text) ?? (isValue ? isSame : (/** @type {string} */ value) => isBegun({ text: value }, text));
  return (line) => filled(line).some(fits);
}

export class Filter {
  element = h("div", { class: "filters", role: "search", hidden: true });
  /** @type {Condition[]} */
  conditions = [];
  /** @type {Set<string>} */
  #hidden = new Set();
  #count = h("span", { class: "muted", role: "status" });

  /** @param {Grid} grid */
  constructor(grid) {
    this.grid = grid;
  }

  /** @param {Line[]} lines */
  passing(lines) {
    if (!this.conditions.length) return [...lines];
    const shown = lines.filter((line) => !this.#hidden.has(line.key));
    const real = (/** @type {Line[]} */ some) => some.filter((line) => !line.isSpare).length;
    this.#count.textContent = format(gettext("%(shown)s of %(all)s lines"), { shown: real(shown), all: real(lines) });
    return shown;
  }

  /** Picks the lines again. Call it when the sheet turns to other lines. */
  apply() {
    const given = this.conditions.filter(({ text }) => text.trim());
    const lines = given.length ? this.grid.allLines().filter((line) => !line.isSpare) : [];
    const tests = given.flatMap(({ id, text }) => {
      const facet = this.#facets().find((each) => each.id === id);
      return facet ? testFor(facet, text.trim(), lines) : [];
    });
    this.#hidden = new Set(lines.filter((line) => !tests.every((test) => test(line))).map((line) => line.key));
    this.grid.refresh();
  }

  /**
   * Lets a line through, for someone who is sent to it.
   * @param {string} key of a line, or of the owner of a merged cell
   */
  admit(key) {
    if (!this.#hidden.size) return;
    const line = this.grid.allLines().find((each) => (each.keys ?? [each.key]).includes(key));
    if (line && this.#hidden.delete(line.key)) this.grid.refresh();
  }

  /** @param {Partial<Condition>} [condition] */
  add({ id = this.#facets()[0].id, text = "" } = {}) {
    this.#change([...this.conditions.filter((each) => each.text), { id, text }]);
    if (!text) [...this.element.querySelectorAll("input")].at(-1)?.focus();
  }

  /** Only the lines whose cell reads as the cursor's does. */
  addLikeCell() {
    const { line, column, cursor } = this.grid;
    if (!line || !column) return;
    const entry = column.cell(line).entries?.find((each) => each.key === cursor.entry);
    this.add({ id: column.id, text: (entry?.text ?? facetOf(column).values(line)[0]) || BLANK });
  }

  toggle() {
    if (this.conditions.length) this.#change([]);
    else this.add();
  }

  #facets() {
    const { sheet, columns } = this.grid;
    const others = sheet.columns().filter(({ id }) => !columns.some((each) => each.id === id));
    const named = others.filter(({ id, detail }) => !detail || this.conditions.some((each) => each.id === id));
    return [...(sheet.facets?.() ?? []), ...[...columns, ...named].map(facetOf)];
  }

  /** @param {Condition[]} conditions */
  #change(conditions) {
    this.conditions = conditions;
    this.element.hidden = !conditions.length;
    fill(
      this.element,
      conditions.map((condition) => this.#view(condition)),
      button(`+ ${gettext("Condition")}`, () => this.add(), { class: "quiet" }),
      h("span", { class: "spacer" }),
      this.#count,
      button(gettext("Show all"), () => this.#change([])),
    );
    this.apply();
    this.grid.focus();
  }

  /** @param {Condition} condition */
  #view(condition) {
    const values = h("datalist", { id: `values-${newKey()}` });
    const offer = () => {
      const facet = this.#facets().find(({ id }) => id === condition.id);
      const found = this.grid.allLines().flatMap((line) => (facet?.offered ?? facet?.values)?.(line) ?? []);
      const texts = [...new Set([...(facet?.known ?? []), ...found.filter(Boolean).sort()])].slice(0, MOST_OFFERED);
      fill(
        values,
        [...texts, BLANK].map((value) => h("option", { value })),
      );
    };
    const update = () => {
      Object.assign(condition, { id: facets.value, text: input.value });
      this.apply();
    };
    const onchange = () => {
      input.value = "";
      update();
    };
    const onkeydown = (/** @type {KeyboardEvent} */ event) => {
      if (event.key !== "Enter" && event.key !== "Escape") return;
      event.preventDefault();
      this.#change(this.conditions.filter((each) => each.text));
    };
    /** @type {[string, string][]} */
    const options = this.#facets().map(({ id, label }) => [id, label]);
    const facets = select(options, condition.id, { "aria-label": gettext("Filter by"), onchange });
    const attributes = { value: condition.text, list: values.id, "aria-label": gettext("Value to show") };
    const input = h("input", { ...attributes, autocomplete: "off", onfocus: offer, oninput: update, onkeydown });
    const remove = () => this.#change(this.conditions.filter((each) => each !== condition));
    return h(
      "span",
      { class: "inline" },
      facets,
      input,
      values,
      button("×", remove, { class: "quiet", "aria-label": gettext("Remove") }),
    );
  }
}
