// After a cause or consequence that the study already has, one key takes what went with it. Nothing comes unasked.
import { shownKeys } from "../core/commands.js";
import { fetchJson } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { button, fill, h } from "../core/dom.js";
import { merge } from "../core/records.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";
import { described, giftFor, LISTS, notePrecedents, TAKING_KEYS } from "./precedents.js";

/** @typedef {import("../worksheet/lines.js").WorksheetLine} WorksheetLine */

/** @param {WorksheetLine} line */
const textsOf = ({ cause, row }) => ({ cause: cause?.text ?? "", consequence: row?.consequence ?? "" });

/** @param {WorksheetLine} line */
const giftsFor = (line) =>
  Object.entries(textsOf(line)).flatMap(([field, text]) => giftFor(field, text, line.row) ?? []);

/** @param {ReturnType<typeof giftsFor>} gifts */
const inWords = (gifts) =>
  gifts.map((gift) => format(gettext("From %(number)s: %(what)s"), { ...gift, what: described(gift) }));

export class Offers {
  element = h("div", { class: "offer", role: "status", hidden: true });
  /** The key of the line whose cause or consequence was typed last. */
  #typedIn = "";
  #drawn = "";

  /** @param {import("../grid/grid.js").Grid} grid */
  constructor(grid) {
    this.grid = grid;
    grid.scroller.after(this.element);
    grid.addEventListener("move", () => this.#draw());
    store.addEventListener("posted", (event) => {
      const notes = /** @type {CustomEvent} */ (event).detail.steps.flatMap(
        (/** @type {any} */ step) => step.note ?? [],
      );
      const field = notes.length === 1 && notes[0].cell.match(/\/(cause|consequence)$/)?.[1];
      if (field && notes[0].typed) this.#typed(field, notes[0].typed);
    });
  }

  /** With a list open and nothing chosen, the key means the first of it. */
  chooseFirst() {
    const { suggestions, editing } = this.grid.editor;
    if (editing && !suggestions.chosen && suggestions.list[0]?.detail) suggestions.step(1);
  }

  take() {
    const { grid } = this;
    const line = /** @type {WorksheetLine | undefined} */ (grid.line);
    const gifts = line ? giftsFor(line) : [];
    if (!line || !gifts.length)
      return toast(gettext("No earlier row with this cause or consequence has more to give."));
    const ratings = gifts.reduce((all, gift) => merge(all, gift.ratings), {});
    const cites = LISTS.flatMap((field) =>
      gifts
        .flatMap((gift) => gift[field])
        .map(({ key, text }) => ({ op: "cite", kind: "row", key: line.key, field, target: key, text })),
    );
    const said = inWords(gifts);
    store.edit([...(Object.keys(ratings).length ? line.set({ ratings }) : line.ensure("row")), ...cites]);
    toast(`${said.join(". ")}. ${gettext("Ctrl+Z takes it back.")}`);
    this.#goToWhatIsMissing();
  }

  #goToWhatIsMissing() {
    const { grid } = this;
    const { line } = grid.cursor;
    const missing = grid.columns.findIndex(({ id }, column) => {
      const cell = /^consequence$|^current\.(likelihood|severity|detection)$/.test(id)
        ? grid.cellAt(line, column)
        : undefined;
      return cell?.write && !cell.text && !(id.endsWith("likelihood") && cell.placeholder);
    });
    if (missing >= 0) grid.cursor.put(line, missing);
  }

  /**
   * @param {string} field
   * @param {string} text
   */
  async #typed(field, text) {
    this.#typedIn = this.grid.line?.key ?? "";
    // Another node may have rated it worse.
    const { results } = await fetchJson(`suggestions/${field}/`, { q: text }).catch(() => ({ results: [] }));
    notePrecedents(field, results);
    this.#draw();
  }

  #draw() {
    const line = /** @type {WorksheetLine | undefined} */ (this.grid.line);
    // While the consequence is typed, what its cause would bring shows beside the list.
    const isBegun = this.grid.editor.editing && this.grid.column?.id === "consequence" && !line?.row?.consequence;
    const said = line && !line.gone && (isBegun || line.key === this.#typedIn) ? inWords(giftsFor(line)) : [];
    if (this.#drawn === said.join()) return;
    this.#drawn = said.join();
    this.element.hidden = !said.length;
    const onmousedown = (/** @type {Event} */ event) => event.preventDefault();
    const take = button(gettext("Take"), () => this.take(), { onmousedown });
    take.append(" ", h("kbd", {}, shownKeys(TAKING_KEYS)));
    fill(
      this.element,
      h(
        "div",
        {},
        h(
          "div",
          {},
          said.map((text) => h("p", {}, text)),
        ),
        take,
      ),
    );
  }
}
