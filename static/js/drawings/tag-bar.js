// Under the drawing: the node's tags on this sheet, and a search for any other.
import { canEdit, config, csrfHeader, studyUrl } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { button, fill, h } from "../core/dom.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";
import { allSheets, sheetLabel } from "./sheets.js";
import { changing } from "./tag-dialog.js";
import { findTags } from "./tag-names.js";

/** @typedef {import("./sheet-tags.js").SheetTag} SheetTag */

const [MOST_FOUND, MOST_NAMED] = [30, 2];

/**
 * @param {import("../core/records.js").Item} drawing
 * @param {boolean} ocr
 */
async function readAgain(drawing, ocr) {
  const headers = { ...csrfHeader(), "Content-Type": "application/json" };
  const url = `${config.base.replace(/studies\/\d+\/$/, "")}api/v1/drawings/${drawing.id}/read/`;
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify({ ocr }) }).catch(() => undefined);
  if (!response) toast(gettext("The server is out of reach."), true);
  else if (!response.ok)
    toast(
      Object.values(await response.json())
        .flat()
        .join(" "),
      true,
    );
}

export class TagBar {
  #search = h("input", {
    type: "search",
    placeholder: gettext("Find a tag on any sheet"),
    "aria-label": gettext("Find a tag on any sheet"),
  });
  #summary = h("div", { class: "tag-summary" });
  #chips = h("div", { class: "tag-chips" });
  element = h("div", { class: "tag-bar" }, h("div", { class: "inline" }, this.#search, this.#summary), this.#chips);
  #drawn = "";

  /** @param {import("./board.js").Board} board */
  constructor(board) {
    this.board = board;
    this.#search.oninput = () => this.draw();
    this.#search.onkeydown = async ({ key }) => {
      const [first] = key === "Enter" ? await findTags(this.#search.value) : [];
      if (first) this.#reveal(first);
    };
  }

  draw() {
    const { tags, viewer } = this.board;
    const { node } = viewer;
    const own = tags.shown.filter((tag) => node && tag.nodes.includes(node.key));
    const state = JSON.stringify([tags, node?.key, this.#search.value, tags.all.map((tag) => tags.isLit(tag))]);
    if (state === this.#drawn) return;
    this.#drawn = state;
    const listed = own.length ? own : tags.shown;
    const counts = { done: listed.filter((tag) => tag.rows.length).length, all: listed.length };
    const words = own.length
      ? gettext("This node: %(done)s of %(all)s tags are in a row")
      : gettext("This sheet: %(done)s of %(all)s tags are in a row");
    const href = studyUrl("drawings/completeness/", { node: node?.key ?? "" });
    /** @type {(group: string, label: string) => HTMLElement | false} */
    const warning = (group, label) => {
      const some = tags.pressing[node?.key ?? ""]?.[group] ?? [];
      const what = some.length > MOST_NAMED ? some.length : some.join(", ");
      return (
        some.length > 0 && h("a", { class: "chip warning", href, title: some.join(", ") }, format(label, { what }))
      );
    };
    fill(
      this.#summary,
      listed.length > 0 && h("strong", {}, format(words, counts)),
      h("a", { href }, gettext("Questions")),
      warning("kind", gettext("Failures to examine: %(what)s")),
      warning("not_on_drawing", gettext("On no drawing: %(what)s")),
      canEdit && tags.isLoaded && this.#actions(own),
    );
    if (this.#search.value.trim()) this.#find(this.#search.value);
    else
      fill(
        this.#chips,
        [...listed, ...tags.all.filter((tag) => tag.dismissed)].map((tag) => this.#chip(tag)),
      );
  }

  /** @param {SheetTag[]} own */
  #actions(own) {
    const { tags, viewer } = this.board;
    const proposed = own.filter((tag) => tag.isProposed);
    const guessed = (own.length ? own : tags.shown).filter((tag) => tag.source === "ocr");
    /** @type {(some: SheetTag[], label: string, values: Record<string, any>) => HTMLElement | false} */
    const forAll = (some, label, values) =>
      some.length > 0 &&
      button(format(label, { count: some.length }), () => store.edit(some.map((tag) => changing(tag, values))));
    /** @type {(label: string, ocr: boolean) => HTMLElement} */
    const reading = (label, ocr) =>
      button(label, () => viewer.drawing && readAgain(viewer.drawing, ocr), { class: "quiet" });
    // Beside the worksheet there is little room.
    const mayRead = tags.progress === null && !(this.board.recorder && tags.all.length);
    const hasText = viewer.drawing?.format === "pdf" && tags.all.some((tag) => tag.source === "text");
    return [
      forAll(proposed, gettext("Accept %(count)s as this node’s"), { node: viewer.node?.key }),
      forAll(guessed, gettext("Confirm %(count)s read by OCR"), { confirmed: true }),
      mayRead && reading(gettext("Read again"), false),
      mayRead && tags.hasOcr && hasText && reading(gettext("Read by OCR too"), true),
    ];
  }

  /** @param {SheetTag} tag */
  #chip(tag) {
    const state = tag.dismissed ? "dismissed" : tag.rows.length ? "good" : "";
    const attributes = {
      class: `chip ${state} ${tag.source}`,
      title: [tag.description, tag.sourceName].filter(Boolean).join(" · "),
      "aria-current": this.board.tags.isLit(tag) && "true",
    };
    return button(state === "good" ? `✓ ${tag.tag}` : tag.tag, () => this.board.open(tag), attributes);
  }

  /** @param {string} text */
  async #find(text) {
    const found = await findTags(text);
    if (text !== this.#search.value) return;
    const sheets = new Map(allSheets().map((sheet) => [sheet.name, sheetLabel(sheet)]));
    const hits = found.slice(0, MOST_FOUND).map((each) => {
      const label = `${each.tag} · ${sheets.get(each.sheet) ?? gettext("List of tags")}`;
      return button(label, () => this.#reveal(each), { class: "chip", title: each.description });
    });
    fill(this.#chips, hits.length ? hits : h("span", { class: "muted" }, gettext("Nothing found.")));
  }

  /** @param {import("./tag-names.js").TagName} name */
  #reveal(name) {
    this.#search.value = "";
    this.board.reveal(name);
  }
}
