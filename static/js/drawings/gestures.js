// Mouse, touch and wheel on the canvas.
import { distance } from "./geometry.js";

/** @typedef {import("./geometry.js").Point} Point */
/**
 * Points are on the page.
 * @typedef {object} Hands
 * @property {() => import("./pen.js").Pen | undefined} pen the highlighter in hand, if any
 * @property {(point: Point) => void} click
 * @property {(point: Point) => void} hover
 * @property {() => void} changed
 */

const LEAST_DRAG = 5;
const ZOOM_PER_PIXEL = 0.002;
const PIXELS_PER_LINE = 30;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import("./camera.js").Camera} camera
 * @param {Hands} hands
 */
export function listenForGestures(canvas, camera, hands) {
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  /** @type {{start: Point, pans: boolean, dragged: boolean, primary: boolean} | undefined} */
  let press;

  /** @type {(event: MouseEvent) => Point} */
  const placeOf = (event) => {
    const { left, top } = canvas.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
    const pinches = pointers.size > 1;
    if (pinches) hands.pen()?.cancel();
    const primary = event.button === 0;
    press = {
      start: placeOf(event),
      pans: pinches || !primary || event.shiftKey || !hands.pen(),
      dragged: pinches,
      primary,
    };
  });

  canvas.addEventListener("pointermove", (event) => {
    const [now, before] = [placeOf(event), pointers.get(event.pointerId)];
    if (!press || !before) return hands.hover(camera.toPage(now));
    press.dragged ||= distance(press.start, now) > LEAST_DRAG;
    if (!press.dragged) return;
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    pointers.set(event.pointerId, now);
    if (other) {
      camera.drag((now[0] - before[0]) / 2, (now[1] - before[1]) / 2);
      const middle = /** @type {Point} */ ([(now[0] + other[0]) / 2, (now[1] + other[1]) / 2]);
      camera.zoom(distance(now, other) / distance(before, other) || 1, middle);
    } else if (press.pans) camera.drag(now[0] - before[0], now[1] - before[1]);
    else hands.pen()?.drag(camera.toPage(press.start), camera.toPage(now));
    hands.changed();
  });

  canvas.addEventListener("pointerup", (event) => {
    const point = camera.toPage(placeOf(event));
    if (press && !press.pans) hands.pen()?.release(point);
    else if (press?.primary && !press.dragged) hands.click(point);
  });

  canvas.addEventListener("pointercancel", () => hands.pen()?.cancel());
  canvas.addEventListener("lostpointercapture", (event) => {
    pointers.delete(event.pointerId);
    if (!pointers.size) press = undefined;
    hands.changed();
  });

  // The right button pans while a highlighter is in hand.
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A pinch on a touchpad comes as small steps with Ctrl.
      const pixels = event.deltaY * (event.deltaMode ? PIXELS_PER_LINE : event.ctrlKey ? 4 : 1);
      camera.zoom(Math.exp(-Math.min(Math.max(pixels, -200), 200) * ZOOM_PER_PIXEL), placeOf(event));
    },
    { passive: false },
  );
}
