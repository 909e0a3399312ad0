// A viewer with its tools and legend, which turns to wherever the current node is marked.
import { canEdit, studyUrl } from "../core/config.js";
import { button, fill, h } from "../core/dom.js";
import { store, updating } from "../core/store.js";
import { format } from "../core/text.js";
import { marksOf } from "./marks.js";
import { SheetTags } from "./sheet-tags.js";
import { allSheets, nodeLabel, sheetLabel, shows } from "./sheets.js";
import { TagBar } from "./tag-bar.js";
import { addTag, openTag } from "./tag-dialog.js";
import { Viewer } from "./viewer.js";

/** @typedef {import("../core/records.js").Item} Item */
/** @typedef {import("./viewer.js").Tool} Tool */

/** @type {[Tool, string, string][]} */
const TOOLS = [
  ["pan", gettext("Move"), ""],
  [
    "line",
    gettext("Line"),
    gettext("Click each corner and double-click the last, or drag. The right button moves the sheet."),
  ],
  ["area", gettext("Area"), gettext("Drag a rectangle, or click each corner and double-click the last.")],
  ["erase", gettext("Erase"), gettext("Click a mark to erase it. Ctrl+Z brings it back.")],
  ["tag", gettext("Add a tag"), gettext("Click where a tag is missing.")],
];

export class Board {
  #sheets = h("select", { "aria-label": gettext("Drawing"), onchange: () => this.turnTo(this.#sheets.value) });
  #colour = h("input", { type: "color", title: gettext("Highlighter colour"), onchange: () => this.#recolour() });
  #tools = TOOLS.map(([tool, label]) => button(label, () => this.#take(tool)));
  #legend = h("ul", { class: "viewer-legend", "aria-label": gettext("Legend") });
  #hint = h("p", { class: "viewer-hint" });
  #reading = h("p", { class: "notice warning", role: "status", hidden: true });
  #bar = new TagBar(this);
  /** The key of a tag to go to, once the sheet's tags have come. */
  #sought = "";
  #sheet = "";
  #node = "";
  #drawn = "";

  /**
   * @param {object} options
   * @param {boolean} [options.marking] false for a screen that is only watched
   * @param {(node: Item) => void} [options.picked] called for a click on a node's mark
   * @param {HTMLElement[]} [options.buttons] at the end of the tool bar
   * @param {HTMLElement} [options.first] how to add the first drawing
   * @param {import("./tag-dialog.js").Recorder} [options.recorder]
   */
  constructor({ marking = true, picked, buttons = [], first, recorder }) {
    this.recorder = recorder;
    this.tags = new SheetTags(() => this.element.checkVisibility());
    /** @type {Viewer} */
    const viewer = new Viewer(this.tags, {
      mark: (mark) => {
        const node = store.records.byId("node", mark.node);
        if (node) picked?.(node);
      },
      tag: (tag) => this.open(tag),
      place: (point) => viewer.drawing && addTag(viewer.drawing, viewer.page, point),
    });
    /** @type {(sign: string, label: string, act: () => void) => HTMLElement} */
    const sign = (sign, label, act) => button(sign, act, { title: label, "aria-label": label });
    this.viewer = viewer;
    this.marking = marking && canEdit;
    this.controls = [this.#sheets, ...(this.marking ? [...this.#tools, this.#colour] : [])];
    const zoom = [
      sign("+", gettext("Zoom in"), () => viewer.zoom(1)),
      sign("−", gettext("Zoom out"), () => viewer.zoom(-1)),
      sign("□", gettext("Whole sheet"), () => viewer.fit()),
    ];
    viewer.element.append(this.#legend, this.#hint, h("div", { class: "viewer-zoom" }, zoom));
    this.empty = h(
      "div",
      { class: "empty" },
      h("h2", {}, gettext("No drawings yet")),
      h("p", {}, gettext("Upload the P&IDs, and mark each node on them with a highlighter.")),
      canEdit &&
        (first ?? h("a", { class: "button primary", href: studyUrl("drawings/") }, gettext("Go to the drawings"))),
    );
    const toolbar = h("div", { class: "toolbar" }, this.controls, h("span", { class: "spacer" }), buttons);
    this.element = h("section", { class: "board" }, toolbar, this.#reading, this.empty, viewer.element);
    if (marking) this.element.append(this.#bar.element);
    this.tags.addEventListener("update", () => this.#drawTags());
    new ResizeObserver(() => this.tags.wake()).observe(this.element);
    store.watch(() => this.#draw());
  }

  /** @param {import("./sheet-tags.js").SheetTag} tag */
  open(tag) {
    openTag(tag, this.recorder);
  }

  /** @param {import("./tag-names.js").TagName} name */
  reveal({ key, sheet }) {
    if (!allSheets().some((each) => each.name === sheet))
      return location.assign(studyUrl("drawings/tags/", { drawing: sheet.split("/")[0], at: key }));
    this.#sought = key;
    this.#sheet = sheet;
    this.#draw();
  }

  #drawTags() {
    const { tags, viewer } = this;
    const sought = tags.all.find((tag) => tag.key === this.#sought);
    if (sought) {
      this.#sought = "";
      tags.light([sought.key]);
      if (sought.boxes.length) viewer.frameBox(sought.boxes[0]);
      else this.open(sought);
    }
    const percent = Math.round((tags.progress ?? 0) * 100);
    const notice =
      tags.progress === null ? tags.notice : format(gettext("Reading the tags: %(share)s"), { share: `${percent}%` });
    if (this.#reading.textContent !== notice) this.#reading.textContent = notice;
    this.#reading.hidden = !notice;
    this.#bar.draw();
    viewer.paintSoon();
  }

  /** @param {string} name a sheet's */
  turnTo(name) {
    this.#sheet = name;
    this.#draw();
    this.viewer.frameNode();
  }

  /**
   * @param {string} key a node's
   * @param {boolean} [stay] leaves the view as it is
   */
  follow(key, stay = false) {
    if (key === this.#node) return;
    this.viewer.take(this.viewer.tool);
    this.#node = key;
    this.viewer.colour = "";
    const marked = allSheets().filter((sheet) => shows(sheet, store.records.get("node", key)));
    const sheet = marked.find((each) => each.name === this.#sheet) ?? marked[0];
    if (sheet && !stay) this.turnTo(sheet.name);
    else this.#draw();
  }

  /** @param {Tool} tool */
  #take(tool) {
    this.viewer.take(tool);
    this.viewer.canvas.focus();
    this.#draw();
  }

  #recolour() {
    const [marks, colour] = [marksOf(this.viewer.node), this.#colour.value];
    if (marks.length) store.edit(marks.map((mark) => updating(mark, { colour })));
    else this.viewer.colour = colour;
  }

  #draw() {
    const { viewer } = this;
    const sheets = allSheets();
    const sheet = sheets.find((each) => each.name === this.#sheet) ?? sheets.at(0);
    const node = store.records.get("node", this.#node);
    this.#sheet = sheet?.name ?? "";
    viewer.node = node;
    if (!node && (viewer.tool === "line" || viewer.tool === "area")) viewer.take("pan");
    viewer.show(sheet?.drawing, sheet?.page ?? 1);
    this.tags.show(this.#sheet);
    this.#drawTags();
    const options = sheets.map((each) => [each.name, `${shows(each, node) ? "● " : ""}${sheetLabel(each)}`]);
    const byNode = Map.groupBy(viewer.marks, (mark) => mark.node);
    const entries = store.records
      .all("node")
      .filter((each) => byNode.has(each.id))
      .map((each) => h("li", { "aria-current": each === node && "true" }, nodeLabel(each, byNode.get(each.id))));
    const hint = this.#hintFor(sheet, node);
    // An open list would close if it were drawn again for someone else's edit.
    const state = JSON.stringify([
      this.#sheet,
      options,
      viewer.tool,
      viewer.ink,
      hint,
      this.#node,
      entries.map((e) => e.outerHTML),
    ]);
    if (state === this.#drawn) return;
    this.#drawn = state;
    for (const element of [viewer.element, this.#bar.element, ...this.controls]) element.hidden = !sheet;
    this.empty.hidden = !!sheet;
    fill(
      this.#sheets,
      options.map(([value, label]) => h("option", { value, selected: value === this.#sheet }, label)),
    );
    fill(this.#legend, entries);
    fill(this.#hint, hint);
    viewer.canvas.ariaLabel = sheet ? sheetLabel(sheet) : "";
    this.#colour.value = viewer.ink;
    this.#colour.disabled = !node;
    for (const [index, [tool]] of TOOLS.entries()) {
      this.#tools[index].ariaPressed = String(tool === viewer.tool);
      this.#tools[index].disabled = !node && (tool === "line" || tool === "area");
    }
  }

  /**
   * @param {import("./sheets.js").Sheet | undefined} sheet
   * @param {Item | undefined} node
   */
  #hintFor(sheet, node) {
    const ofTool = TOOLS.find(([tool]) => tool === this.viewer.tool)?.[2];
    if (ofTool || !sheet || !node || shows(sheet, node)) return ofTool ?? "";
    if (marksOf(node).length) return gettext("Marked on another sheet.");
    return this.marking ? gettext("Not marked yet. Choose Line or Area.") : gettext("Not marked yet.");
  }
}

/** A link, so that the browser's own ways of opening a window work too. */
export function secondScreenLink() {
  const href = studyUrl("drawings/screen/");
  const onclick = (/** @type {Event} */ event) => {
    if (open(href, "guideword-screen", "popup,width=1280,height=800")) event.preventDefault();
  };
  return h("a", { class: "button", href, target: "_blank", onclick }, gettext("Second screen"));
}
