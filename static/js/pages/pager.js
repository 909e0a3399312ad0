// The pages of a long list. Its loader tells in a note which one this is.
import { addCommands } from "../core/commands.js";
import { fill, h, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";

/**
 * Keeps the filters of the address, and drops the record that it pointed at.
 * @param {string} name
 * @param {number} number
 */
function addressOf(name, number) {
  const query = new URLSearchParams(location.search);
  for (const each of ["at", "column", "answer"]) query.delete(each);
  query.set(name, String(number));
  return `?${query}`;
}

/**
 * @param {HTMLElement} place
 * @param {string} name that of the note, and of the address's parameter
 */
export function drawPager(place, name) {
  const pager = h("nav", { class: "pager", "aria-label": gettext("Pages of the list") });
  place.append(pager);
  /** @type {(to: number, mark: string, title: string) => HTMLElement} */
  const link = (to, mark, title) =>
    h("a", { class: "button", href: addressOf(name, to), title, "aria-label": title }, mark);
  let drawn = "";
  store.watch(() => {
    const page = store.notes[name];
    if (drawn === JSON.stringify(page) + location.search) return;
    drawn = JSON.stringify(page) + location.search;
    pager.hidden = page.pages < 2;
    fill(
      pager,
      page.number > 1 && link(page.number - 1, "‹", gettext("Previous page")),
      format(gettext("%(first)s to %(last)s of %(count)s"), page),
      page.number < page.pages && link(page.number + 1, "›", gettext("Next page")),
    );
  });
}

/** The page's main list, which has the keys. */
export function showPager(group = "LOPA", place = one("#toolbar")) {
  const turn = (/** @type {number} */ by) => () => {
    const { number, pages } = store.notes.page;
    if (number + by >= 1 && number + by <= pages) location.assign(addressOf("page", number + by));
  };
  addCommands(
    { group, keys: "Alt+PageUp", label: gettext("Previous page"), run: turn(-1) },
    { group, keys: "Alt+PageDown", label: gettext("Next page"), run: turn(1) },
  );
  drawPager(place, "page");
}
