// Pages with several sheets.
import { addCommands } from "../core/commands.js";
import { config, studyUrl } from "../core/config.js";
import { openFragment } from "../core/dialogs.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";
import { Grid } from "../grid/grid.js";

/** @typedef {import("../grid/types.js").Item} Item */

/** @param {Grid[]} grids */
export function addSheetKeys(grids) {
  const step = (/** @type {number} */ by) => () => {
    const shown = grids.filter((grid) => grid.scroller.checkVisibility());
    const next = shown.at((shown.indexOf(/** @type {Grid} */ (Grid.active)) + by) % shown.length);
    next?.focus();
    next?.scroller.scrollIntoView({ block: "nearest" });
  };
  const group = "LOPA";
  addCommands(
    { group, keys: "F6", label: gettext("Next sheet of the page"), run: step(1) },
    { group, keys: "Shift+F6", label: gettext("Previous sheet of the page"), run: step(-1) },
  );
}

/**
 * Keeps #chosen, and the server's fragment in #detail, on the record that the list's cursor was last on.
 * @param {Grid} list
 * @param {string} kind
 * @param {string} path of the fragments, before the key
 * @param {() => void} [changed] called when another record is chosen
 * @returns {() => Item | undefined}
 */
export function followChoice(list, kind, path, changed) {
  const detail = one("#detail");
  /** @type {Item | undefined} */
  let item;
  let drawn = "";
  const load = () => {
    if (typeof item?.id !== "number") return detail.replaceChildren();
    const request = htmx.ajax("GET", studyUrl(`${path}${item.key}/`), { source: detail, target: detail });
    // Out of reach, it keeps what it has: the bar at the top says that the page is offline.
    request.catch(() => {});
  };
  const follow = () => {
    const all = store.records.all(kind);
    item = store.records.get(kind, list.line?.item?.key ?? item?.key) ?? all.at(-1);
    one("#hint").hidden = all.length > 0;
    detail.classList.toggle("unsettled", !!item && store.isUnsettled(item));
    document.querySelector("#chosen")?.toggleAttribute("hidden", !item);
    document.querySelector("#chosen-name")?.replaceChildren(item?.name ?? "");
    if (drawn === `${item?.id}`) return;
    drawn = `${item?.id}`;
    detail.replaceChildren();
    load();
    changed?.();
  };
  if (!new URLSearchParams(location.search).has("at")) list.cursor.put(0, 0);
  detail.addEventListener("refresh", load);
  list.addEventListener("move", follow);
  return () => item && store.records.get(kind, item.key);
}

/**
 * The history of a scenario is that of its row, with all that hangs from it.
 * @param {() => Item | undefined} row
 */
export function addHistoryKey(row) {
  const label = gettext("History");
  const run = () => row() && openFragment(label, studyUrl(`rows/${row()?.key}/history/`));
  if (config.role !== "guest") addCommands({ group: "LOPA", place: "bar", keys: "Alt+H", label, run });
}
