// Which part of the page is in view. Page points are in pixels at full zoom, and screen points in CSS pixels.

/** @typedef {import("./geometry.js").Point} Point */
/** @typedef {import("./geometry.js").Box} Box */

const CLOSEST = 3;
const MARGIN = 12;
const GLIDE_MILLISECONDS = 250;

export class Camera {
  /** The page point in the middle of the screen. */
  x = 0;
  y = 0;
  scale = 1;
  /** @type {Point} */
  page = [1, 1];
  /** @type {Point} */
  screen = [1, 1];
  /** What to keep in view when the screen is resized, until the user moves. @type {Box | undefined} */
  #framed;
  #glide = 0;

  /** @param {() => void} moved */
  constructor(moved) {
    this.moved = moved;
  }

  /** @returns {Box} */
  get whole() {
    return { left: 0, top: 0, right: this.page[0], bottom: this.page[1] };
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  toPage([x, y]) {
    return [this.x + (x - this.screen[0] / 2) / this.scale, this.y + (y - this.screen[1] / 2) / this.scale];
  }

  /** @param {Point} size */
  resize(size) {
    this.screen = size;
    if (this.#framed) this.frame(this.#framed);
    else this.moved();
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  drag(right, down) {
    this.#takeOver();
    this.#put(this.x - right / this.scale, this.y - down / this.scale, this.scale);
  }

  /**
   * @param {number} factor
   * @param {Point} [around] the screen point that stays still
   */
  zoom(factor, around = [this.screen[0] / 2, this.screen[1] / 2]) {
    this.#takeOver();
    const [x, y] = this.toPage(around);
    const fitted = this.#scaleFor(this.whole);
    const scale = Math.min(Math.max(this.scale * factor, fitted / 2), Math.max(CLOSEST, fitted));
    const kept = this.scale / scale;
    this.#put(x + (this.x - x) * kept, y + (this.y - y) * kept, scale);
  }

  /**
   * @param {Box} box
   * @param {boolean} [gliding]
   */
  frame(box, gliding = false) {
    this.#takeOver();
    this.#framed = box;
    const scale = this.#scaleFor(box);
    // Near an edge, more of the page shows instead of what lies beyond it.
    const [x, y] = [(box.left + box.right) / 2, (box.top + box.bottom) / 2].map((middle, axis) => {
      const half = Math.min((this.screen[axis] / 2 - MARGIN) / scale, this.page[axis] / 2);
      return Math.min(Math.max(middle, half), this.page[axis] - half);
    });
    const from = { x: this.x, y: this.y, scale: this.scale, time: performance.now() };
    const atOnce = !gliding || matchMedia("(prefers-reduced-motion: reduce)").matches;
    const step = () => {
      const elapsed = atOnce ? 1 : Math.min((performance.now() - from.time) / GLIDE_MILLISECONDS, 1);
      const share = 1 - (1 - elapsed) ** 3;
      this.#put(
        from.x + (x - from.x) * share,
        from.y + (y - from.y) * share,
        from.scale * (scale / from.scale) ** share,
      );
      if (elapsed < 1) this.#glide = requestAnimationFrame(step);
    };
    step();
  }

  /** @param {Box} box */
  #scaleFor({ left, top, right, bottom }) {
    const [width, height] = this.screen.map((side) => Math.max(side - 2 * MARGIN, 1));
    return Math.min(width / (right - left), height / (bottom - top));
  }

  #takeOver() {
    cancelAnimationFrame(this.#glide);
    this.#framed = undefined;
  }

  /**
   * The page cannot be pushed out of sight.
   * @param {number} x
   * @param {number} y
   * @param {number} scale
   */
  #put(x, y, scale) {
    this.x = Math.min(Math.max(x, 0), this.page[0]);
    this.y = Math.min(Math.max(y, 0), this.page[1]);
    this.scale = scale;
    this.moved();
  }
}
