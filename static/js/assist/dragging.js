// Moving a deviation, a cause or a row by dragging its number.
import { toast } from "../core/dialogs.js";
import { store, updating } from "../core/store.js";
import { COLUMN_OF, isClosed, LEVELS, levelOfColumn, PARENT_OF } from "../worksheet/lines.js";

/** @typedef {import("../grid/types.js").Item} Item */
/** @typedef {import("../worksheet/lines.js").Level} Level */
/** @typedef {import("../worksheet/lines.js").WorksheetLine} WorksheetLine */

// In pixels: how far the pointer goes before it drags, and how near an edge the sheet scrolls.
const SLACK = 6;
const EDGE = 50;

/**
 * The steps that put a record before or after the one that `line` has at its level, or in that one's place.
 * @param {Item} item
 * @param {WorksheetLine} line
 * @param {boolean} isAfter
 */
export function dropping(item, line, isAfter) {
  const level = /** @type {Level} */ (item.$kind);
  const above = LEVELS[LEVELS.indexOf(level) - 1];
  const anchor = line[level];
  if (anchor?.key === item.key || (above && !line.deviation)) return [];
  const siblings = (
    anchor ? store.records.siblings(anchor) : store.records.children(level, above ? line[above] : line.node)
  )
    .map(({ key }) => key)
    .filter((key) => key !== item.key);
  const after = (anchor ? siblings[siblings.indexOf(anchor.key) - (isAfter ? 0 : 1)] : siblings.at(-1)) ?? null;
  const parent = above ? { [PARENT_OF[level]]: line.keyOf[above] } : {};
  return [...(above ? line.ensure(above) : []), { ...updating(item, parent), after }];
}

/** @param {import("../grid/grid.js").Grid} grid */
export function listenForDrags(grid) {
  const { table, scroller } = grid;
  const lineAt = (/** @type {Element | null} */ element) =>
    /** @type {WorksheetLine | undefined} */ (grid.lines[grid.lineIndex(element?.closest("tr")?.dataset.line)]);

  /**
   * The lines of a merged cell are one place to drop.
   * @param {Level} level
   * @param {number} y
   */
  function placeAt(level, y) {
    const rows = grid.lines.flatMap((_line, index) => table.row(index) ?? []);
    const line = lineAt(rows.find((row) => row.getBoundingClientRect().bottom > y) ?? rows[rows.length - 1]);
    const own = rows.filter((row) => lineAt(row)?.keyOf[level] === line?.keyOf[level]);
    const [first, last] = [own[0], own[own.length - 1]];
    const isAfter = y > (first.getBoundingClientRect().top + last.getBoundingClientRect().bottom) / 2;
    return line && { line, isAfter, row: isAfter ? last : first };
  }

  /** @type {(item: Item, start: MouseEvent) => void} */
  function drag(item, start) {
    const level = /** @type {Level} */ (item.$kind);
    const ending = new AbortController();
    /** @type {ReturnType<typeof placeAt>} */
    let place;
    const end = () => {
      ending.abort();
      place?.row.removeAttribute("data-drop");
      scroller.classList.remove("dragging");
    };
    const move = (/** @type {MouseEvent} */ { y }) => {
      if (!place && Math.abs(y - start.y) < SLACK) return;
      const { top, bottom } = scroller.getBoundingClientRect();
      scroller.scrollTop += Math.min(0, y - top - table.head.offsetHeight - EDGE) + Math.max(0, y - bottom + EDGE);
      scroller.classList.add("dragging");
      place?.row.removeAttribute("data-drop");
      place = placeAt(level, y);
      place?.row.setAttribute("data-drop", place.isAfter ? "after" : "before");
    };
    const drop = () => {
      end();
      if (!place) return;
      // Someone may have deleted it since the pointer last moved.
      const target = grid.lines[grid.lineIndex(place.line.key)];
      if (!target || target.gone) return toast(gettext("That line has just been deleted, so nothing was moved."), true);
      if (level !== "deviation" && isClosed(place.line.deviation)) {
        return toast(gettext("That deviation is closed as having no credible cause. Open it first."), true);
      }
      store.edit(dropping(item, place.line, place.isAfter));
      grid.goTo(item.key);
    };
    addEventListener("mousemove", move, ending);
    addEventListener("mouseup", drop, ending);
    addEventListener("keydown", (event) => event.key === "Escape" && end(), ending);
    // It must not select cells on its way.
    addEventListener("mouseover", (event) => event.stopPropagation(), { capture: true, signal: ending.signal });
  }

  scroller.classList.toggle("drags", grid.editable);
  table.element.addEventListener("mousedown", (event) => {
    const element = /** @type {HTMLElement} */ (event.target);
    const place = table.placeOf(element);
    const column = place && grid.columns[grid.columnIndex(place.column)];
    const level = levelOfColumn(column);
    const isEdge =
      column?.id === COLUMN_OF[level] && event.x - (element.closest("td")?.getBoundingClientRect().left ?? 0) < SLACK;
    const isHandle = isEdge || element.matches(".content > .prefix, .handle > .content");
    const item = isHandle && !event.button && !event.shiftKey && grid.editable && lineAt(element)?.[level];
    if (item) drag(item, event);
  });
}
