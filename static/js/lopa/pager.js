// The pages of a long list. Its loader tells in `notes.page` which one this is.
import { addCommands } from "../core/commands.js";
import { fill, h, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";

export function showPager(group = "LOPA") {
  const turn = (/** @type {number} */ by) => () => {
    const { number, pages } = store.notes.page;
    if (number + by >= 1 && number + by <= pages) location.assign(`?page=${number + by}`);
  };
  addCommands(
    { group, keys: "Alt+PageUp", label: gettext("Previous page"), run: turn(-1) },
    { group, keys: "Alt+PageDown", label: gettext("Next page"), run: turn(1) },
  );
  const pager = h("nav", { class: "pager", "aria-label": gettext("Pages of the list") });
  one("#toolbar").append(pager);
  /** @type {(to: number, mark: string, title: string) => HTMLElement} */
  const link = (to, mark, title) => h("a", { class: "button", href: `?page=${to}`, title, "aria-label": title }, mark);
  let drawn = "";
  store.watch(() => {
    const { page } = store.notes;
    if (drawn === JSON.stringify(page)) return;
    drawn = JSON.stringify(page);
    pager.hidden = page.pages < 2;
    fill(
      pager,
      page.number > 1 && link(page.number - 1, "‹", gettext("Previous page")),
      format(gettext("%(first)s to %(last)s of %(count)s"), page),
      page.number < page.pages && link(page.number + 1, "›", gettext("Next page")),
    );
  });
}
