// One page of a drawing, as the tiles of drawings/rendering/geometry.py.

/** @typedef {import("./camera.js").Camera} Camera */
/** @typedef {{level: number, column: number, row: number}} Place */

const TILE = 1024;
// Each takes 4 MB.
const MOST_KEPT = 60;
// A browser has six connections to a server, and edits must never wait for one.
const MOST_AT_ONCE = 3;
const RETRY_MILLISECONDS = 5000;

export class Tiles {
  /** Why the page cannot be shown. */
  problem = "";
  /** Least recently drawn first. @type {Map<string, ImageBitmap>} */
  #kept = new Map();
  /** @type {Set<string>} */
  #asked = new Set();
  #closing = new AbortController();

  /**
   * @param {string} url of the page
   * @param {import("./geometry.js").Point} size
   * @param {() => void} arrived
   */
  constructor(url, size, arrived) {
    this.url = url;
    this.size = size;
    this.arrived = arrived;
    this.top = { level: Math.max(Math.ceil(Math.log2(Math.max(...size) / TILE)), 0), column: 0, row: 0 };
  }

  get ready() {
    return this.#kept.has(nameOf(this.top));
  }

  close() {
    this.#closing.abort();
    for (const bitmap of this.#kept.values()) bitmap.close();
  }

  /**
   * Paints in device pixels, and asks for what is missing. A coarser tile stands in meanwhile.
   * @param {CanvasRenderingContext2D} context
   * @param {Camera} camera
   * @returns {boolean} whether every tile was there
   */
  paint(context, camera) {
    // The server draws the whole page for its first tile, so the others wait for that one.
    if (!this.#use(this.top)) {
      this.#ask(this.top);
      return false;
    }
    const scale = camera.scale * devicePixelRatio;
    const level = Math.min(Math.max(Math.floor(-Math.log2(scale)), 0), this.top.level);
    const span = TILE << level;
    const [[left, top], [right, bottom]] = [camera.toPage([0, 0]), camera.toPage(camera.screen)];
    let whole = true;
    for (let row = Math.max(Math.floor(top / span), 0); row * span < Math.min(bottom, this.size[1]); row++) {
      for (let column = Math.max(Math.floor(left / span), 0); column * span < Math.min(right, this.size[0]); column++) {
        const [x, y] = [column * span, row * span];
        const [width, height] = [Math.min(span, this.size[0] - x), Math.min(span, this.size[1] - y)];
        const { bitmap, place } = this.#best({ level, column, row });
        if (place.level > level) {
          whole = false;
          this.#ask({ level, column, row });
        }
        // Whole pixels, or seams show between tiles.
        const [x0, x1] = [x, x + width].map((each) => Math.round((each - left) * scale));
        const [y0, y1] = [y, y + height].map((each) => Math.round((each - top) * scale));
        const shrink = 2 ** place.level;
        const [fromX, fromY] = [x / shrink - place.column * TILE, y / shrink - place.row * TILE];
        context.drawImage(bitmap, fromX, fromY, width / shrink, height / shrink, x0, y0, x1 - x0, y1 - y0);
      }
    }
    return whole;
  }

  /**
   * @param {Place} place
   * @returns {{bitmap: ImageBitmap, place: Place}}
   */
  #best(place) {
    const bitmap = this.#use(place);
    if (bitmap) return { bitmap, place };
    return this.#best({ level: place.level + 1, column: place.column >> 1, row: place.row >> 1 });
  }

  /** @param {Place} place */
  #use(place) {
    const name = nameOf(place);
    const bitmap = this.#kept.get(name);
    if (bitmap && this.#kept.delete(name)) this.#kept.set(name, bitmap);
    return bitmap;
  }

  /** @param {Place} place */
  async #ask(place) {
    const name = nameOf(place);
    if (this.#asked.has(name) || this.#asked.size >= MOST_AT_ONCE) return;
    this.#asked.add(name);
    const { signal } = this.#closing;
    this.problem = await this.#load(name).catch(() => gettext("The server is out of reach."));
    if (this.problem && !signal.aborted) {
      this.arrived();
      await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
    }
    this.#asked.delete(name);
    if (!signal.aborted) this.arrived();
  }

  /**
   * @param {string} name
   * @returns {Promise<string>} the server's refusal, if any
   */
  async #load(name) {
    const response = await fetch(`${this.url}${name}`, {
      signal: this.#closing.signal,
      headers: { Accept: "application/json" },
    });
    if (!response.ok) return (await response.json()).detail;
    this.#kept.set(name, await createImageBitmap(await response.blob()));
    for (const [oldest, bitmap] of this.#kept) {
      if (this.#kept.size <= MOST_KEPT) break;
      if (oldest !== nameOf(this.top) && this.#kept.delete(oldest)) bitmap.close();
    }
    return "";
  }
}

/** @param {Place} place */
function nameOf({ level, column, row }) {
  return `${level}/${column}/${row}/`;
}
