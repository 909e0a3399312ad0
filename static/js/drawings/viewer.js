// One page of a drawing on a canvas, with its marks and the tool in hand.
import { studyUrl } from "../core/config.js";
import { h } from "../core/dom.js";
import { deleting, store } from "../core/store.js";
import { newKey } from "../core/text.js";
import { Camera } from "./camera.js";
import { listenForGestures } from "./gestures.js";
import { colourFor, markAt, paintStrokes, strokeOf, viewOf } from "./marks.js";
import { Pen } from "./pen.js";
import { Tiles } from "./tiles.js";

/** @typedef {import("../core/records.js").Item} Item */
/** @typedef {import("./geometry.js").Point} Point */
/** @typedef {"pan" | "line" | "area" | "erase" | "tag"} Tool */

const ZOOM_STEP = 1.4;
const PAN_STEP = 80;
const SLACK = 4;

export class Viewer {
  canvas = h("canvas", { tabindex: 0, role: "img" });
  #notice = h("p", { class: "viewer-notice", role: "status" });
  element = h("div", { class: "viewer" }, this.canvas, this.#notice);
  camera = new Camera(() => this.paintSoon());
  /** @type {Item | undefined} */
  drawing;
  page = 1;
  /** New marks are this node's, and those of other nodes are faint. @type {Item | undefined} */
  node;
  /** For a node's first mark. */
  colour = "";
  /** @type {Tool} */
  tool = "pan";
  /** @type {Pen | undefined} */
  #pen;
  /** @type {Tiles | undefined} */
  #tiles;
  /** @type {Item | undefined} */
  #hovered;
  #frame = 0;

  /**
   * @param {import("./sheet-tags.js").SheetTags} tags
   * @param {{mark(mark: Item): void, tag(tag: import("./sheet-tags.js").SheetTag): void, place(point: Point): void}} picked
   *   what a click on a mark or a tag does, and one with the tool that adds a tag
   */
  constructor(tags, picked) {
    this.tags = tags;
    new ResizeObserver(() => {
      const { clientWidth, clientHeight } = this.element;
      if (clientWidth && clientHeight) this.camera.resize([clientWidth, clientHeight]);
    }).observe(this.element);
    listenForGestures(this.canvas, this.camera, {
      pen: () => this.#pen,
      changed: () => this.paintSoon(),
      hover: (point) => this.#hover(point),
      click: (point) => {
        const [mark, tag] = [this.#markAt(point), this.tool !== "erase" && tags.at(point, this.camera)];
        if (tag) picked.tag(tag);
        else if (this.tool === "tag") picked.place(point);
        else if (mark && this.tool === "erase") store.edit([deleting(mark)]);
        else if (mark) picked.mark(mark);
      },
    });
    this.canvas.addEventListener("keydown", (event) => this.#press(event));
    this.take("pan");
  }

  get marks() {
    return store.records.children("mark", this.drawing).filter((mark) => mark.page === this.page);
  }

  /**
   * @param {Item | undefined} drawing
   * @param {number} page
   */
  show(drawing, page) {
    this.drawing = drawing;
    this.page = page;
    const url = drawing ? studyUrl(`drawings/tiles/${drawing.file}/${page}/`) : undefined;
    if (url !== this.#tiles?.url) {
      this.#tiles?.close();
      this.#pen?.cancel();
      this.camera.page = drawing?.pages[page - 1] ?? [1, 1];
      this.#tiles = url ? new Tiles(url, this.camera.page, () => this.paintSoon()) : undefined;
      this.camera.frame(this.camera.whole);
    }
    this.paintSoon();
  }

  /** @param {Tool} tool */
  take(tool) {
    this.#pen?.finish();
    this.tool = this.element.dataset.tool = tool;
    const draws = tool === "line" || tool === "area";
    this.#pen = draws ? new Pen(tool, this.camera, (points) => this.#save(tool, points)) : undefined;
    this.paintSoon();
  }

  /** @param {1 | -1} direction */
  zoom(direction) {
    this.camera.zoom(ZOOM_STEP ** direction);
  }

  fit() {
    this.camera.frame(this.camera.whole, true);
  }

  frameNode() {
    const marks = this.marks.filter((mark) => mark.node === this.node?.id);
    if (marks.length) this.camera.frame(viewOf(marks, this.camera.page), this.#tiles?.ready);
  }

  /** @param {number[]} box a tag's */
  frameBox([left, top, right, bottom]) {
    const points = [
      [left, top],
      [right, bottom],
    ];
    this.camera.frame(viewOf([{ points }], this.camera.page), this.#tiles?.ready);
  }

  paintSoon() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      if (this.element.checkVisibility()) this.#paint();
    });
  }

  #paint() {
    const { canvas, camera } = this;
    const [width, height] = camera.screen.map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    context.reset();
    canvas.ariaBusy = String(this.#tiles?.paint(context, camera) === false);
    const waiting = this.#tiles && !this.#tiles.ready;
    const notice = waiting ? this.#tiles?.problem || gettext("Preparing the drawing…") : "";
    if (this.#notice.textContent !== notice) this.#notice.textContent = notice;
    if (waiting) return;
    const scale = camera.scale * devicePixelRatio;
    const [left, top] = camera.toPage([0, 0]);
    context.setTransform(scale, 0, 0, scale, -left * scale, -top * scale);
    paintStrokes(context, this.#strokes(), camera.page);
    this.tags.paint(context, camera);
  }

  #strokes() {
    const { marks, node } = this;
    const standsOut = marks.some((mark) => mark.node === node?.id);
    /** @type {(mark: Item) => boolean} */
    const isFaint = (mark) =>
      this.tool === "erase" ? mark.key === this.#hovered?.key : standsOut && mark.node !== node?.id;
    const strokes = marks.map((mark) => ({ ...strokeOf(mark, this.camera.page), faint: isFaint(mark) }));
    if (!this.#pen?.busy) return strokes;
    return [...strokes, { shape: this.#pen.shape, colour: this.ink, points: this.#pen.preview }];
  }

  get ink() {
    return this.colour || colourFor(this.node);
  }

  /** @param {Point} point */
  #hover(point) {
    this.#pen?.hover(point);
    const mark = this.#pen ? undefined : this.#markAt(point);
    if (this.#pen?.busy || mark !== this.#hovered) this.paintSoon();
    this.#hovered = mark;
    const tag = this.tool === "pan" ? this.tags.at(point, this.camera) : undefined;
    this.canvas.style.cursor = tag ? "pointer" : "";
    this.canvas.title = tag?.tag ?? (mark && store.records.byId("node", mark.node)?.title) ?? "";
  }

  /** @param {Point} point */
  #markAt(point) {
    return markAt(this.marks, point, this.camera.page, SLACK / this.camera.scale);
  }

  /**
   * @param {string} shape
   * @param {Point[]} drawn
   */
  #save(shape, drawn) {
    if (!this.drawing || !this.node) return;
    const fraction = (/** @type {number} */ value, /** @type {number} */ axis) =>
      Number(Math.min(Math.max(value / this.camera.page[axis], 0), 1).toFixed(5));
    const points = drawn.map((point) => point.map(fraction));
    const values = { drawing: this.drawing.key, node: this.node.key, page: this.page, shape, colour: this.ink, points };
    store.edit([{ op: "create", kind: "mark", key: newKey(), values }]);
    this.colour = "";
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const pen = this.#pen;
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: () => this.camera.drag(PAN_STEP, 0),
      ArrowRight: () => this.camera.drag(-PAN_STEP, 0),
      ArrowUp: () => this.camera.drag(0, PAN_STEP),
      ArrowDown: () => this.camera.drag(0, -PAN_STEP),
      "+": () => this.zoom(1),
      "=": () => this.zoom(1),
      "-": () => this.zoom(-1),
      0: () => this.fit(),
      ...(pen?.busy && { Enter: () => pen.finish(), Escape: () => pen.cancel(), Backspace: () => pen.takeBack() }),
    };
    if (event.ctrlKey || event.altKey || event.metaKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
    this.paintSoon();
  }
}
