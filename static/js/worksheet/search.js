// Finding a text anywhere in the study.
import { fetchJson, studyUrl } from "../core/config.js";
import { openDialog } from "../core/dialogs.js";
import { all, fill, h } from "../core/dom.js";

/** @typedef {{kind: string, id: number, key: string, column: string | null, own: boolean, label: string, text: string, number: string, node: string | null, href?: string}} Hit */

/** What other apps find. It follows the worksheet's own. @type {((query: string) => Promise<Hit[]>)[]} */
export const searchers = [];
let lastQuery = "";

/** @param {import("./page.js").Worksheet} worksheet */
export function openSearch(worksheet) {
  const input = h("input", { type: "search", autofocus: true, value: lastQuery, "aria-label": gettext("Search") });
  const list = h("div", { class: "hits" });
  const dialog = openDialog(gettext("Search the study"), [input, list], "wide search");
  let answered = Promise.resolve();
  input.select();

  /** @param {Hit} hit */
  function link(hit) {
    const column = hit.own ? `extra.${encodeURIComponent(hit.column ?? "")}` : (hit.column ?? undefined);
    const onclick = (/** @type {Event} */ event) => {
      if (!hit.node) return;
      event.preventDefault();
      dialog.close();
      worksheet.goTo(hit.node, [hit.key], column);
    };
    const href = hit.href ?? studyUrl(`go/${hit.kind}/${hit.id}/`);
    return h("a", { href, onclick }, h("small", {}, hit.number), h("small", {}, hit.label), h("span", {}, hit.text));
  }

  async function search() {
    const q = input.value;
    lastQuery = q;
    const answer = await fetchJson("search/", { q }).catch(() => undefined);
    answer?.results.push(...(await Promise.all(searchers.map((each) => each(q)))).flat());
    if (q !== input.value) return;
    const say = (/** @type {string} */ text) => h("p", { class: "muted" }, text);
    if (!answer) return fill(list, say(gettext("The server is out of reach.")));
    fill(
      list,
      answer.results.map(link),
      answer.more && say(gettext("There are more. Add a word to narrow the search.")),
      q.trim() && !answer.results.length && say(gettext("Nothing found.")),
    );
  }

  input.addEventListener("input", () => {
    answered = search();
  });
  dialog.addEventListener("keydown", async (event) => {
    const stops = [input, ...all("a", list)];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step || event.key === "Escape") event.preventDefault();
    if (step) stops[stops.indexOf(/** @type {HTMLElement} */ (event.target)) + step]?.focus();
    else if (event.key === "Escape") dialog.close();
    else if (event.key === "Enter" && event.target === input) {
      event.preventDefault();
      await answered;
      list.querySelector("a")?.click();
    }
  });
  if (lastQuery) answered = search();
}
