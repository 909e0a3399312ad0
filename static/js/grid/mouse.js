// Pointing at cells. The focus never leaves the editor.
import { openContextMenu } from "./context-menu.js";

/** @param {import("./grid.js").Grid} grid */
export function listenForMouse(grid) {
  const { table, cursor, editor } = grid;
  let dragging = false;

  /** @param {MouseEvent} event */
  function pointed(event) {
    const element = /** @type {HTMLElement} */ (event.target);
    const place = element.closest("a, button") ? undefined : table.placeOf(element);
    if (!place) return undefined;
    const entry = /** @type {HTMLElement | null} */ (element.closest("[data-entry]"))?.dataset.entry;
    return { line: grid.lineIndex(place.line), column: grid.columnIndex(place.column), entry };
  }

  table.element.addEventListener("mousedown", (event) => {
    event.preventDefault();
    grid.holding.isInUse = true;
    editor.commit();
    grid.focus();
    const place = pointed(event);
    if (!place || place.line < 0) return;
    dragging = event.button === 0;
    const { top, bottom, left, right } = cursor.range();
    const isSelected = place.line >= top && place.line <= bottom && place.column >= left && place.column <= right;
    if (event.button === 2 && cursor.corner && isSelected) return;
    cursor.put(place.line, place.column, { extend: event.shiftKey, entry: place.entry });
  });
  table.element.addEventListener("mouseover", (event) => {
    dragging &&= event.buttons === 1;
    const place = dragging && pointed(event);
    if (!place || grid.nameAt(place.line, place.column) === grid.nameAt(cursor.line, cursor.column)) return;
    cursor.put(place.line, place.column, { extend: true });
  });
  table.element.addEventListener("click", (event) => {
    dragging = false;
    if (!pointed(event) || cursor.corner) return;
    const cell = grid.cellAt(cursor.line, cursor.column);
    const onBox = /** @type {Element} */ (event.target).matches(".check");
    if (onBox || (cell.activate && !cell.write)) grid.activate();
  });
  table.element.addEventListener("contextmenu", (event) => {
    if (event.shiftKey || !pointed(event)) return;
    event.preventDefault();
    openContextMenu(grid, event);
  });
  editor.element.addEventListener("contextmenu", (event) => {
    if (editor.editing) return;
    event.preventDefault();
    const box = grid.scroller.querySelector("[data-cursor]")?.getBoundingClientRect();
    if (box) openContextMenu(grid, { x: box.left + 20, y: box.top + 20 });
  });
  table.element.addEventListener("dblclick", (event) => {
    if (pointed(event) && grid.cellAt(cursor.line, cursor.column).checked === undefined) editor.open();
  });
}
