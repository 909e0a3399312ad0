// The list of columns, and the buttons that bring back the others.
import { config } from "../core/config.js";
import { button, h, select } from "../core/dom.js";
import { isListed } from "./draft.js";

/** @typedef {import("./draft.js").FormDraft} FormDraft */
/** @typedef {import("../core/form.js").FormColumn} FormColumn */
/** Draws the page again, with the focus on a column's field. @typedef {(column?: FormColumn, field?: string) => void} Redraw */

/** @type {[string, string][]} */
const SHOWN = [
  ["always", gettext("Always")],
  ["when_used", gettext("When used")],
  ["hidden", gettext("Never")],
];

/** @type {FormColumn | undefined} */
let dragged;

/** @param {FormColumn} column */
const usualOf = (column) =>
  /** @type {FormColumn} */ (config.form.columns.find((/** @type {FormColumn} */ each) => each.id === column.id));

/**
 * What a built-in column holds, whatever the team has called it.
 * @param {FormDraft} draft
 * @param {FormColumn} column
 */
function meaning(draft, column) {
  const { title, label } = usualOf(column);
  return [draft.stages[column.stage], title || label].filter(Boolean).join(" · ");
}

/** @param {Event} event */
const typed = (event) => /** @type {HTMLInputElement} */ (event.target).value;

/** @type {(column: FormColumn, redraw: Redraw) => HTMLElement} */
function ownFields(column, redraw) {
  const list = (
    /** @type {"on" | "type"} */ name,
    /** @type {[string, string][]} */ options,
    /** @type {string} */ label,
  ) =>
    select(options, column[name], {
      name,
      "aria-label": label,
      onchange: (/** @type {Event} */ event) => {
        column[name] = typed(event);
        redraw(column, name);
      },
    });
  const choices = h(
    "textarea",
    {
      name: "choices",
      placeholder: gettext("One choice on each line"),
      "aria-label": gettext("One choice on each line"),
      oninput: () => Object.assign(column, { choices: choices.value.split("\n").filter((each) => each.trim()) }),
    },
    column.choices.join("\n"),
  );
  const lists = [
    list("type", config.types, gettext("Type")),
    gettext("on each"),
    list("on", config.holders, gettext("Belongs to")),
  ];
  return h(
    "td",
    {},
    h("div", { class: "stack" }, h("div", { class: "inline" }, lists), column.type === "choice" && choices),
  );
}

/** @type {(draft: FormDraft, column: FormColumn, redraw: Redraw) => HTMLElement} */
function line(draft, column, redraw) {
  /** @type {(sign: string, name: string, label: string, change: () => void) => HTMLElement} */
  const tool = (sign, name, label, change) => {
    const press = () => {
      change();
      redraw(column, name);
    };
    return button(sign, press, { class: "quiet", name, title: label, "aria-label": label });
  };
  const name = h("input", {
    name: "label",
    value: column.label,
    maxlength: 200,
    placeholder: column.type ? column.id || gettext("Name of the column") : usualOf(column).label,
    "aria-label": column.type ? gettext("Name of the column") : meaning(draft, column),
    oninput: () => Object.assign(column, { label: name.value }),
  });
  const shown = select(SHOWN, column.hidden ? "hidden" : column.when_used ? "when_used" : "always", {
    name: "shown",
    "aria-label": gettext("Shown"),
    onchange: () => {
      Object.assign(column, { hidden: shown.value === "hidden", when_used: shown.value === "when_used" });
      redraw(column, "shown");
    },
  });
  const grip = h("td", { class: "grip", draggable: "true", "aria-hidden": "true" }, "⠿");
  grip.addEventListener("dragstart", (event) => {
    dragged = column;
    event.dataTransfer?.setDragImage(element, 0, 0);
  });
  const element = h(
    "tr",
    { "data-place": draft.columns.indexOf(column), "data-column": column.id },
    grip,
    h("td", {}, name),
    h("td", {}, shown),
    column.type ? ownFields(column, redraw) : h("td", { class: "muted" }, meaning(draft, column)),
    h(
      "td",
      { class: "tools" },
      !!column.type && tool("×", "remove", gettext("Remove the column"), () => draft.remove(column)),
      tool("↑", "up", gettext("Move up"), () => draft.move(column, -1)),
      tool("↓", "down", gettext("Move down"), () => draft.move(column, 1)),
    ),
  );
  element.addEventListener("keydown", (event) => {
    if (!event.altKey || !["ArrowUp", "ArrowDown"].includes(event.key)) return;
    event.preventDefault();
    draft.move(column, event.key === "ArrowUp" ? -1 : 1);
    redraw(column, /** @type {HTMLInputElement} */ (event.target).name);
  });
  element.addEventListener("dragover", (event) => {
    if (!dragged) return;
    event.preventDefault();
    element.classList.add("target");
  });
  element.addEventListener("dragleave", () => element.classList.remove("target"));
  element.addEventListener("dragend", () => {
    dragged = undefined;
  });
  element.addEventListener("drop", (event) => {
    if (!dragged) return;
    event.preventDefault();
    draft.moveTo(dragged, column);
    redraw(dragged);
    dragged = undefined;
  });
  return element;
}

/** @type {(draft: FormDraft, redraw: Redraw) => HTMLElement} */
export function columnTable(draft, redraw) {
  const headings = [gettext("Name"), gettext("Shown"), gettext("Holds")].map((text) => h("th", {}, text));
  const lines = draft.columns.filter(isListed).map((column) => line(draft, column, redraw));
  const head = h("tr", {}, h("td", { class: "grip" }), headings, h("td", { class: "tools" }));
  return h("table", { class: "plain" }, h("thead", {}, head), h("tbody", {}, lines));
}

/** @type {(draft: FormDraft, redraw: Redraw) => HTMLElement[]} */
export function otherColumns(draft, redraw) {
  const others = draft.columns.filter((column) => !isListed(column));
  const show = (/** @type {FormColumn} */ column) => {
    const press = () => redraw(Object.assign(column, { hidden: false, when_used: false }));
    return button(`+ ${usualOf(column).title || usualOf(column).label}`, press, { "data-column": column.id });
  };
  return ["", ...Object.keys(draft.stages)].flatMap((stage) => {
    const buttons = others.filter((column) => column.stage === stage).map(show);
    const heading = stage && buttons.length ? [h("h3", {}, draft.stages[stage])] : [];
    return [...heading, h("div", { class: "actions" }, buttons)];
  });
}
