// A mark in the making. Clicks set corners one by one; a drag is a freehand line or a rectangle.
import { distance, simplified, squaredUp } from "./geometry.js";

/** @typedef {import("./geometry.js").Point} Point */

// In screen pixels.
const SAME_PLACE = 6;
const WOBBLE = 3;
const MOST_POINTS = 2000;

export class Pen {
  /** @type {Point[]} */
  #corners = [];
  /** @type {Point[]} */
  #dragged = [];
  /** @type {Point | undefined} */
  #pointer;

  /**
   * @param {"line" | "area"} shape
   * @param {import("./camera.js").Camera} camera
   * @param {(points: Point[]) => void} done
   */
  constructor(shape, camera, done) {
    this.shape = shape;
    this.camera = camera;
    this.done = done;
  }

  get busy() {
    return this.#corners.length + this.#dragged.length > 0;
  }

  /** @returns {Point[]} */
  get preview() {
    if (this.#dragged.length) return this.shape === "area" ? rectangle(this.#dragged) : this.#dragged;
    return this.#corners.length && this.#pointer ? [...this.#corners, this.#next(this.#pointer)] : this.#corners;
  }

  /** @param {Point} point */
  hover(point) {
    this.#pointer = point;
  }

  /**
   * A click on the last corner ends the mark, so a double click does.
   * @param {Point} point
   */
  click(point) {
    const isOn = (/** @type {Point | undefined} */ corner) =>
      corner && distance(corner, this.#next(point)) * this.camera.scale < SAME_PLACE;
    const closes = this.shape === "area" && this.#corners.length > 2 && isOn(this.#corners[0]);
    const repeats = this.#clicked && distance(this.#clicked, point) * this.camera.scale < SAME_PLACE;
    if (closes || (this.#corners.length && repeats) || isOn(this.#corners.at(-1))) this.finish();
    else this.#corners.push(this.#next(point));
    this.#clicked = point;
  }

  /** Where the last click fell, before it was squared up. @type {Point | undefined} */
  #clicked;

  /**
   * @param {Point} from
   * @param {Point} to
   */
  drag(from, to) {
    if (this.#corners.length) this.hover(to);
    else this.#dragged.push(...(this.#dragged.length ? [to] : [from, to]));
  }

  /** @param {Point} point */
  release(point) {
    // A hand that slips during a click still means a corner.
    if (!this.#dragged.length) return this.click(point);
    const stroke =
      this.shape === "area" ? rectangle(this.#dragged) : simplified(this.#dragged, WOBBLE / this.camera.scale);
    for (const each of stroke) this.#corners.push(this.shape === "line" ? this.#next(each) : each);
    this.finish();
  }

  takeBack() {
    this.#corners.pop();
    this.#clicked = undefined;
  }

  finish() {
    const points = this.#corners.slice(0, MOST_POINTS);
    this.cancel();
    if (points.length >= (this.shape === "area" ? 3 : 2)) this.done(points);
  }

  cancel() {
    this.#corners = [];
    this.#dragged = [];
  }

  /** @param {Point} point */
  #next(point) {
    const previous = this.#corners.at(-1);
    return previous ? squaredUp(point, previous) : point;
  }
}

/**
 * @param {Point[]} dragged
 * @returns {Point[]}
 */
function rectangle(dragged) {
  const [[left, top], [right, bottom]] = [dragged[0], dragged[dragged.length - 1]];
  return [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
}
