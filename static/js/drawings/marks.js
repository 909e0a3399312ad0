// Highlighter marks: their colours, where they lie, and how they are painted.
import { store } from "../core/store.js";
import { boxAround, distanceToSegment, isInside } from "./geometry.js";

/** @typedef {import("../core/records.js").Item} Item */
/** @typedef {import("./geometry.js").Point} Point */
/** In pixels of the page. @typedef {{shape: string, colour: string, points: Point[], faint?: boolean}} Stroke */

// As in drawings/rendering/geometry.py, which paints the same marks for reports.
const LINE_WIDTH = 0.006;
const OPACITY = { line: 0.6, area: 0.3 };
const FAINT = 0.35;
// Of the page's longer side: a small node is shown with its surroundings.
const LEAST_VIEW = 0.25;

// As in drawings/services/kinds.py.
const PALETTE = "#ffd400 #35c4ff #ff6fb5 #4cd964 #ff9433 #a98bff #19d3c0 #ff5c57 #b5d61e #5c8dff #c99a6b #e66bff".split(
  " ",
);

/** @param {Item | undefined} node */
export function marksOf(node) {
  return node ? store.records.where("mark", "node", node.id) : [];
}

/**
 * The node's colour so far, or else the least used, as in drawings/services/kinds.py.
 * @param {Item | undefined} node
 * @returns {string}
 */
export function colourFor(node) {
  const taken = [...new Map(store.records.all("mark").map((mark) => [mark.node, mark.colour])).values()];
  const uses = (/** @type {string} */ colour) => taken.filter((each) => each === colour).length;
  return marksOf(node).at(-1)?.colour ?? PALETTE.toSorted((a, b) => uses(a) - uses(b))[0];
}

/**
 * @param {Record<string, any>} mark
 * @param {Point} size
 * @returns {Stroke}
 */
export function strokeOf(mark, [width, height]) {
  const points = mark.points.map((/** @type {Point} */ [x, y]) => [x * width, y * height]);
  return { shape: mark.shape, colour: mark.colour, points };
}

/**
 * The ink multiplies, so that black lines and tags stay black.
 * @param {CanvasRenderingContext2D} context set to the page's pixels
 * @param {Stroke[]} strokes
 * @param {Point} size
 */
export function paintStrokes(context, strokes, size) {
  Object.assign(context, { globalCompositeOperation: "multiply", lineCap: "round", lineJoin: "round" });
  context.lineWidth = Math.max(...size) * LINE_WIDTH;
  for (const { shape, colour, points, faint } of strokes) {
    const isArea = shape === "area" && points.length > 2;
    context.globalAlpha = OPACITY[isArea ? "area" : "line"] * (faint ? FAINT : 1);
    context.fillStyle = context.strokeStyle = colour;
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x, y);
    if (isArea) context.fill("evenodd");
    else context.stroke();
  }
}

/**
 * The latest line under a point, or else the latest area.
 * @param {Item[]} marks
 * @param {Point} point
 * @param {Point} size
 * @param {number} slack
 */
export function markAt(marks, point, size, slack) {
  const reach = (Math.max(...size) * LINE_WIDTH) / 2 + slack;
  const hits = marks.filter((mark) => {
    const { shape, points } = strokeOf(mark, size);
    if (shape === "area") return isInside(point, points);
    return points.slice(1).some((end, index) => distanceToSegment(point, points[index], end) <= reach);
  });
  return hits.findLast((mark) => mark.shape === "line") ?? hits.at(-1);
}

/**
 * @param {Record<string, any>[]} marks
 * @param {Point} size
 */
export function viewOf(marks, size) {
  const { left, top, right, bottom } = boxAround(marks.flatMap((mark) => strokeOf(mark, size).points));
  const least = Math.max(...size) * LEAST_VIEW;
  const margin = (/** @type {number} */ extent) => Math.max(extent * 0.08, (least - extent) / 2);
  const [across, down] = [margin(right - left), margin(bottom - top)];
  return { left: left - across, top: top - down, right: right + across, bottom: bottom + down };
}
