// The tables of levels.
import { toast } from "../core/dialogs.js";
import { button, h, select } from "../core/dom.js";
import { nameOf } from "../core/matrix.js";
import { readBlock } from "../grid/blocks.js";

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
 * Types into a field. A text that a list or a colour cannot take leaves it as it is.
 * @param {HTMLElement | string} element
 * @param {string} text
 */
function enter(element, text) {
  if (typeof element === "string" || element.hasAttribute("readonly")) return;
  const field = /** @type {HTMLInputElement} */ (element);
  const option = [...field.querySelectorAll("option")].find((each) => [each.value, each.text].includes(text));
  field.value = option?.value ?? text;
  if (option || field.value === text || field.value === text.toLowerCase()) field.dispatchEvent(new Event("input"));
}

/**
 * Each category's own tolerable frequency, and the quantity at which each severity begins.
 * @param {Draft} draft
 */
function byCategory(draft) {
  /** @type {(texts: Map<Level, string>, category: Level, label: string, placeholder?: string) => HTMLElement} */
  const field = (texts, category, label, placeholder) => {
    const oninput = () => texts.set(category, input.value);
    const input = h("input", { value: texts.get(category) ?? "", placeholder, oninput, "aria-label": label });
    return h("td", {}, input);
  };
  const [target, from] = [gettext("Tolerable frequency, a year"), gettext("From a quantity of")];
  const rows = draft.severities.map((level, index) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, `${level.code} ${level.name}`),
      draft.categories.map((each) =>
        field(level.targets, each, `${target}: ${nameOf(each)} ${level.code}`, level.tolerable_frequency),
      ),
      draft.categories.map((each) =>
        index ? field(level.from, each, `${from}: ${nameOf(each)} ${level.code}`) : h("td", {}, "–"),
      ),
    ),
  );
  const colspan = draft.categories.length;
  const names = (/** @type {boolean} */ withUnit) =>
    draft.categories.map((each) => h("th", {}, nameOf(each), withUnit && each.unit && ` (${each.unit})`));
  const head = [
    h("tr", {}, h("td"), h("th", { colspan }, target), h("th", { colspan }, from)),
    h("tr", {}, h("th", {}, gettext("Severity")), names(false), names(true)),
  ];
  return [h("table", { class: "plain levels" }, h("thead", {}, head), h("tbody", {}, rows))];
}

/** @param {Draft} draft */
function actionLimits({ limits }) {
  if (!limits) return [];
  /** @type {(name: string, label: string, max: number) => HTMLElement} */
  const field = (name, label, max) =>
    h("label", {}, label, h("input", { type: "number", min: 1, max, ...bound(/** @type {Level} */ (limits), name) }));
  return [
    field("rpn", gettext("Action is needed from an RPN of"), 1000),
    field("severity", gettext("Or from a severity of"), 9),
  ];
}

/**
 * @param {Draft} draft
 * @param {import("./draft.js").Scale} scale
 * @param {Field[]} more
 * @param {() => void} redraw
 */
function table(draft, scale, more, redraw) {
  const levels = draft[scale];
  const isFixed = !!draft.limits && scale !== "categories";
  /** @type {Field[]} */
  const fields = [
    [
      gettext("Code"),
      scale === "likelihoods" || scale === "severities" ? "5em" : "9em",
      (level) => h("input", { ...bound(level, "code"), readonly: isFixed && scale !== "classes" }),
    ],
    [
      gettext("Name"),
      more.some(([, width]) => width === "auto") && !draft.limits ? "13em" : "auto",
      (level) => h("input", bound(level, "name")),
    ],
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
  /** A block from a spreadsheet fills across and down, and adds levels. @type {(event: ClipboardEvent, top: number, left: number) => void} */
  const paste = (event, top, left) => {
    const block = readBlock(event.clipboardData?.getData("text/plain") ?? "");
    if (block.flat().length < 2) return;
    event.preventDefault();
    if (top + block.length > (isFixed ? levels.length : MOST) || block.some((row) => left + row.length > fields.length))
      return toast(gettext("Nothing was pasted: the block does not fit here."), true);
    for (const [down, texts] of block.entries()) {
      const level = levels[top + down] ?? draft.insert(scale, top + down);
      for (const [across, text] of texts.entries()) enter(fields[left + across][2](level, top + down), text.trim());
    }
    redraw();
  };
  const isFull = levels.length >= MOST;
  const rows = levels.map((level, index) => {
    const cells = fields.map(([label, , field], column) => {
      const element = field(level, index);
      if (typeof element !== "string") element.ariaLabel = `${label} ${index + 1}`;
      return h("td", { onpaste: (/** @type {ClipboardEvent} */ event) => paste(event, index, column) }, element);
    });
    const insert = tool("+", gettext("Insert a level above"), isFull, () => draft.insert(scale, index));
    const remove = tool("×", gettext("Remove the level"), scale !== "categories" && levels.length <= FEWEST, () =>
      levels.splice(index, 1),
    );
    return h("tr", {}, cells, h("td", { class: "tools" }, !isFixed && [insert, remove]));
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
  return [
    h("table", { class: "plain levels" }, h("thead", {}, head), h("tbody", {}, rows)),
    h("div", {}, !isFixed && add),
  ];
}

/**
 * @param {Draft} draft
 * @param {() => void} redraw
 * @returns {Record<string, HTMLElement[]>} by the id of its place on the page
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
    categories: table(
      draft,
      "categories",
      [[gettext("Unit"), "7em", (level) => h("input", bound(level, "unit"))]],
      redraw,
    ),
    detections: table(draft, "detections", [], redraw),
    "by-category": byCategory(draft),
    "action-limits": actionLimits(draft),
  };
}
