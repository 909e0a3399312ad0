// The tags of the sheet in view. The server says which rows name them, and they are asked for again after each change.
import { fetchJson } from "../core/config.js";
import { coalesced } from "../core/dom.js";
import { store } from "../core/store.js";

/** @typedef {import("./geometry.js").Point} Point */
/** @typedef {{kind: string, id: number, key: string, node: string, number: string, text: string}} TagRow */
/**
 * @typedef {{key: string, tag: string, boxes: number[][], description: string, source: string, sourceName: string,
 *   dismissed: boolean, wasRead: boolean, rows: TagRow[], nodes: string[], isProposed: boolean}} SheetTag
 */

const AFTER_CHANGE_MILLISECONDS = 600;
const WHILE_READING_MILLISECONDS = 2500;
// Times as long as the last answer took, so that a large study leaves the server free for saves.
const [REST, LONGEST_REST_MILLISECONDS] = [4, 8000];
const INKS = { unexamined: "#6b7480", examined: "#0a9a4a", lit: "#e0007a" };
// In pixels of the screen.
const MARGIN = 2;

/** Fires "update". */
export class SheetTags extends EventTarget {
  /** @type {SheetTag[]} */
  all = [];
  /** From 0 to 1 while the drawing is being read. @type {number | null} */
  progress = null;
  /** Why the sheet has no tags. */
  notice = "";
  hasOcr = false;
  /** By a node's key, the tags of its most pressing questions. @type {Record<string, Record<string, string[]>>} */
  pressing = {};
  isLoaded = false;
  /** The keys of the cursor's records, and of a tag that was looked for. @type {string[]} */
  #lit = [];
  #sheet = "";
  #asked = 0;
  #isStale = false;
  #isSeen;
  #restsUntil = 0;
  /** @type {() => void} */
  #loadSoon = coalesced(
    () => (Date.now() < this.#restsUntil ? this.#loadSoon() : this.#load()),
    AFTER_CHANGE_MILLISECONDS,
  );
  #loadLater = coalesced(() => this.#load(), WHILE_READING_MILLISECONDS);

  /** @param {() => boolean} isSeen a closed panel costs the server nothing */
  constructor(isSeen) {
    super();
    this.#isSeen = isSeen;
    store.onChanges(this.#loadSoon);
    store.addEventListener("skipped", this.#loadSoon);
  }

  get shown() {
    return this.all.filter((tag) => !tag.dismissed);
  }

  /** @param {string} sheet its name */
  show(sheet) {
    if (sheet === this.#sheet) return;
    this.#sheet = sheet;
    Object.assign(this, { all: [], progress: null, notice: "", isLoaded: false });
    this.#load();
  }

  wake() {
    if (this.#isStale) this.#load();
  }

  /** @param {string[]} keys */
  light(keys) {
    if (keys.join() === this.#lit.join()) return;
    this.#lit = keys;
    this.dispatchEvent(new Event("update"));
  }

  /** @param {SheetTag} tag */
  isLit(tag) {
    return this.#lit.includes(tag.key) || tag.rows.some((row) => this.#lit.includes(row.key));
  }

  /**
   * @param {Point} point
   * @param {import("./camera.js").Camera} camera
   */
  at([x, y], { page: [width, height], scale }) {
    const slack = (2 * MARGIN) / scale;
    /** @type {(box: number[]) => boolean} */
    const holds = ([left, top, right, bottom]) =>
      left * width - slack <= x &&
      x <= right * width + slack &&
      top * height - slack <= y &&
      y <= bottom * height + slack;
    return this.shown.find((tag) => tag.boxes.some(holds));
  }

  /**
   * @param {CanvasRenderingContext2D} context set to the page's pixels
   * @param {import("./camera.js").Camera} camera
   */
  paint(context, { page: [width, height], scale }) {
    context.globalCompositeOperation = "multiply";
    for (const tag of this.shown) {
      const isLit = this.isLit(tag);
      const margin = (isLit ? 2.5 * MARGIN : MARGIN) / scale;
      context.fillStyle = context.strokeStyle = isLit ? INKS.lit : tag.rows.length ? INKS.examined : INKS.unexamined;
      context.lineWidth = (isLit ? 3 : tag.rows.length ? 2 : 1) / scale;
      context.setLineDash(tag.source === "ocr" ? [4 / scale, 4 / scale] : []);
      context.beginPath();
      for (const [left, top, right, bottom] of tag.boxes) {
        const size = [(right - left) * width + 2 * margin, (bottom - top) * height + 2 * margin];
        context.roundRect(left * width - margin, top * height - margin, size[0], size[1], margin);
      }
      context.globalAlpha = 0.25;
      context.fill();
      context.globalAlpha = 1;
      context.stroke();
    }
  }

  async #load() {
    // Once the page has been laid out.
    await Promise.resolve();
    this.#isStale = !this.#isSeen();
    if (this.#isStale || !this.#sheet) return;
    const [asked, began] = [++this.#asked, Date.now()];
    this.#restsUntil = Number.POSITIVE_INFINITY;
    const answer = await fetchJson("drawings/tags/sheet/", { sheet: this.#sheet }).catch(() => undefined);
    if (asked !== this.#asked) return;
    this.#restsUntil = Date.now() + Math.min(REST * (Date.now() - began), LONGEST_REST_MILLISECONDS);
    if (!answer || answer.progress !== null) this.#loadLater();
    if (!answer) return;
    const { tags, ...state } = answer;
    Object.assign(this, state, { all: tags, isLoaded: true });
    this.dispatchEvent(new Event("update"));
  }
}
