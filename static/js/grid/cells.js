// Drawing one cell.
import { all, fill, h } from "../core/dom.js";
import { problemView } from "../core/problems.js";
import { store } from "../core/store.js";

/** @typedef {import("./types.js").Cell} Cell */
/** @typedef {import("../core/store.js").Problem} Problem */

/** @type {WeakMap<Element, string>} */
const drawn = new WeakMap();

/** @param {Cell} cell */
function content(cell) {
  const text = cell.shown ?? cell.text;
  const box = cell.checked !== undefined && { class: "check", role: "checkbox", "aria-checked": String(cell.checked) };
  return [
    cell.prefix && h("span", { class: "prefix" }, cell.prefix),
    box ? h("span", box) : (cell.view ?? text),
    !box && !text && !cell.view && cell.placeholder && h("span", { class: "placeholder" }, cell.placeholder),
    cell.hint && h("small", {}, cell.hint),
    cell.warning && h("small", { class: "warning" }, cell.warning),
  ].flat();
}

/**
 * @param {Cell} cell
 * @param {boolean} canAdd
 */
function list(cell, canAdd) {
  const entries = (cell.entries ?? []).map((entry) =>
    h(
      "div",
      { class: `entry ${entry.className ?? ""}`.trim(), "data-entry": entry.key, title: entry.title },
      content(entry),
    ),
  );
  return [...entries, canAdd && h("div", { class: "entry add", "data-entry": "" }), ...content({ ...cell, text: "" })];
}

/**
 * @param {HTMLTableCellElement} element
 * @param {Cell} cell
 * @param {{name: string, className?: string, editable: boolean, problems: Problem[]}} state
 */
export function drawCell(element, cell, { name, className, editable, problems }) {
  const saving = store.isSaving(name);
  const plain = (/** @type {Cell} */ each) => ({
    ...each,
    view: each.view && [each.view].flat().map((view) => view.outerHTML),
    choices: 0,
  });
  const signature = JSON.stringify([{ ...plain(cell), entries: cell.entries?.map(plain) }, saving, editable, problems]);
  if (drawn.get(element) === signature) return;
  drawn.set(element, signature);
  const writable = editable && !!cell.write;
  const classes = [
    className,
    cell.className,
    !cell.write && !cell.entries?.length && "computed",
    cell.activate && !cell.write && "opens",
  ];
  element.setAttribute(
    "class",
    [...classes, saving && "saving", problems.length && "refused"].filter(Boolean).join(" "),
  );
  if (cell.title || element.title) element.title = cell.title ?? "";
  if (cell.style || element.hasAttribute("style")) element.style.cssText = cell.style ?? "";
  const isReplaced = !cell.entries && problems.length > 0;
  const body = cell.entries ? list(cell, writable) : content(isReplaced ? { prefix: cell.prefix } : cell);
  const stored = isReplaced && problems[0].status !== "conflict" && cell.text;
  fill(
    element,
    h(
      "div",
      { class: "content" },
      body,
      problems.map((problem) => problemView(problem)),
      stored && h("small", {}, `${gettext("Saved value")}: ${stored}`),
    ),
  );
}

/**
 * Gives each entry of a list, and those that stand beside it, one height.
 * @param {import("./types.js").Column[]} columns
 * @param {HTMLTableCellElement[][]} cells
 */
export function lineUp(columns, cells) {
  const lists = new Set(columns.flatMap((column) => column.beside ?? []));
  const bands = [...lists].flatMap((id) =>
    cells.flatMap((line) => {
      const together = line.filter((_cell, c) => (columns[c].beside ?? columns[c].id) === id);
      const entries = together.flatMap((cell) => all(".entry:not(.add)", cell));
      return [...Map.groupBy(entries, (entry) => entry.dataset.entry).values()];
    }),
  );
  // All are read before any is written, so that the page is laid out once.
  for (const entry of bands.flat()) entry.style.minHeight = "";
  const heights = bands.map((band) => Math.max(...band.map((entry) => entry.getBoundingClientRect().height)));
  for (const [index, band] of bands.entries()) for (const entry of band) entry.style.minHeight = `${heights[index]}px`;
}
