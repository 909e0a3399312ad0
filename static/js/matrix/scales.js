// The four tables of levels.
import { button, h, select } from "../core/dom.js";
import { nameOf } from "../core/matrix.js";

/** @typedef {import("./draft.js").Draft} Draft */
/** @typedef {import("./draft.js").Level} Level */
/** A heading, a width, and the field for a level. @typedef {[string, string, (level: Level, index: number) => HTMLElement | string]} Field */

const [FEWEST, MOST] = [2, 10];
/** @type {[string, string][]} */
const TOLERABILITIES = [
  ["tolerable", gettext("Tolerable")],
  ["moderate", gettext("Tolerable if ALARP")],
  ["intolerable", gettext("Intolerable")],
];

/**
 * @param {Level} level
 * @param {string} name
 */
function bound(level, name) {
  const oninput = (/** @type {Event} */ event) => {
    level[name] = /** @type {HTMLInputElement} */ (event.target).value;
  };
  return { name, value: level[name], oninput };
}

/**
 * @param {string} text
 * @param {(text: string) => unknown} set
 */
function paragraph(text, set) {
  const element = h("textarea", { rows: 1, oninput: () => set(element.value) }, text);
  return element;
}

/**
 * @param {Draft} draft
 * @param {import("./draft.js").Scale} scale
 * @param {Field[]} more
 * @param {() => void} redraw
 */
function table(draft, scale, more, redraw) {
  const levels = draft[scale];
  /** @type {Field[]} */
  const fields = [
    [
      gettext("Code"),
      scale === "likelihoods" || scale === "severities" ? "5em" : "9em",
      (level) => h("input", bound(level, "code")),
    ],
    [gettext("Name"), more.length ? "13em" : "auto", (level) => h("input", bound(level, "name"))],
    ...more,
  ];
  /** @type {(sign: string, label: string, disabled: boolean, change: () => void) => HTMLElement} */
  const tool = (sign, label, disabled, change) => {
    const press = () => {
      change();
      redraw();
    };
    return button(sign, press, { class: "quiet", title: label, "aria-label": label, disabled });
  };
  const isFull = levels.length >= MOST;
  const rows = levels.map((level, index) => {
    const cells = fields.map(([label, , field]) => {
      const element = field(level, index);
      if (typeof element !== "string") element.ariaLabel = `${label} ${index + 1}`;
      return h("td", {}, element);
    });
    const insert = tool("+", gettext("Insert a level above"), isFull, () => draft.insert(scale, index));
    const remove = tool("×", gettext("Remove the level"), scale !== "categories" && levels.length <= FEWEST, () =>
      levels.splice(index, 1),
    );
    return h("tr", {}, cells, h("td", { class: "tools" }, insert, remove));
  });
  const head = h(
    "tr",
    {},
    ...fields.map(([label, width]) => h("th", { style: `width:${width}` }, label)),
    h("td", { class: "tools" }),
  );
  const add = tool(`+ ${gettext("Add a level")}`, gettext("Add a level"), isFull, () =>
    draft.insert(scale, levels.length),
  );
  return [h("table", { class: "plain levels" }, h("thead", {}, head), h("tbody", {}, rows)), h("div", {}, add)];
}

/**
 * @param {Draft} draft
 * @param {() => void} redraw
 * @returns {Record<import("./draft.js").Scale, HTMLElement[]>}
 */
export function scaleTables(draft, redraw) {
  /** @type {Field[]} */
  const likelihood = [
    [gettext("From, a year"), "9em", (level, index) => (index ? h("input", bound(level, "lower_limit")) : "–")],
    [
      gettext("Description"),
      "auto",
      (level) => paragraph(level.description, (description) => Object.assign(level, { description })),
    ],
  ];
  /** @type {(category: Level) => Field} */
  const described = (category) => [
    nameOf(category),
    "auto",
    ({ descriptions }) => paragraph(descriptions.get(category) ?? "", (text) => descriptions.set(category, text)),
  ];
  /** @type {Field} */
  const tolerable = [
    gettext("Tolerable frequency, a year"),
    "9em",
    (level) => h("input", bound(level, "tolerable_frequency")),
  ];
  /** @type {Field[]} */
  const riskClass = [
    [gettext("Colour"), "5em", (level) => h("input", { type: "color", ...bound(level, "colour") })],
    [gettext("Meaning"), "auto", (level) => select(TOLERABILITIES, level.tolerability, bound(level, "tolerability"))],
  ];
  return {
    likelihoods: table(draft, "likelihoods", likelihood, redraw),
    severities: table(draft, "severities", [tolerable, ...draft.categories.map(described)], redraw),
    classes: table(draft, "classes", riskClass, redraw),
    categories: table(draft, "categories", [], redraw),
  };
}
