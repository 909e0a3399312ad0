// The buttons over a sheet, drawn from the page's commands.
import { commandButton, commands, showShortcuts } from "../core/commands.js";
import { button, fill, h, one } from "../core/dom.js";

/** @typedef {import("./grid.js").Grid} Grid */
/** @typedef {import("./types.js").Column} Column */

/**
 * @param {string} label
 * @param {import("../core/dom.js").Child[]} content
 * @param {string} [className]
 */
export function menu(label, content, className = "") {
  return h("details", { class: `menu ${className}` }, h("summary", {}, label), h("div", {}, content));
}

/** @param {Grid} grid */
function columnMenu(grid) {
  const element = menu(gettext("Columns"), [], "columns right");
  const { layout } = grid;
  /** @type {(label: string, columns: Column[], className?: string) => HTMLElement} */
  const box = (label, columns, className) => {
    const checked = columns.some((column) => layout.shows(column));
    const onchange = () => {
      layout.show(checked ? columns : columns.filter((column) => columns.length === 1 || !column.detail), !checked);
      draw(label);
    };
    return h(
      "label",
      { class: className },
      h("input", { type: "checkbox", checked, onchange, "data-name": label }),
      label,
    );
  };
  const draw = (focused = "") => {
    const groups = Map.groupBy(grid.sheet.columns(), (column) => column.group ?? column.id);
    const boxes = [...groups.values()].flatMap((columns) => {
      const { group } = columns[0];
      const each = columns.map((column) => box(column.title ?? column.label, [column], group && "inner"));
      if (!group) return each;
      return [box(group, columns), ...(columns.some((column) => layout.shows(column)) ? each : [])];
    });
    const reset = button(gettext("Reset the columns"), () => layout.reset(), { "data-closes": true });
    fill(one("div", element), boxes, reset);
    /** @type {HTMLElement | null} */ (element.querySelector(`[data-name="${CSS.escape(focused)}"]`))?.focus();
  };
  element.addEventListener("toggle", () => (element.open ? draw() : grid.focus()));
  return element;
}

/**
 * Call it once the page has added its commands. What the template put in #toolbar stays, in the middle.
 * @param {Grid} [grid] it gets the focus
 */
export function showToolbar(grid) {
  const toolbar = one("#toolbar");
  const inMenu = commands.filter((command) => command.place === "menu").map((each) => commandButton(each, true));
  const onBar = commands.filter((command) => command.place === "bar").map((each) => commandButton(each));
  toolbar.prepend(...onBar, ...(inMenu.length ? [menu(gettext("More"), inMenu)] : []));
  if (!toolbar.querySelector(".spacer")) toolbar.append(h("span", { class: "spacer" }));
  const label = gettext("Keyboard shortcuts");
  toolbar.append(
    ...(grid ? [columnMenu(grid)] : []),
    button("?", showShortcuts, { title: label, "aria-label": label }),
  );
  // A dialog gives the focus back to where it was, which must be the sheet and not the menu.
  const refocus = (/** @type {Event} */ { target }) =>
    /** @type {Element} */ (target).closest("main .menu button[data-closes]") && grid?.focus();
  document.addEventListener("click", refocus, { capture: true });
  grid?.focus();
}
