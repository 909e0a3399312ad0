// Plane geometry for marks.

/** @typedef {[number, number]} Point */
/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

// Pipes run level or upright, so a line within 6° of either is made so.
const SNAP = Math.tan((6 * Math.PI) / 180);

/**
 * @param {Point} a
 * @param {Point} b
 */
export function distance(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/**
 * @param {Point} point
 * @param {Point} from
 * @param {Point} to
 */
export function distanceToSegment(point, from, to) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const along = ((point[0] - from[0]) * dx + (point[1] - from[1]) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.min(Math.max(along, 0), 1);
  return distance(point, [from[0] + share * dx, from[1] + share * dy]);
}

/**
 * @param {Point} point
 * @param {Point[]} corners
 */
export function isInside([x, y], corners) {
  const crossings = corners.filter(([ax, ay], index) => {
    const [bx, by] = corners[(index + 1) % corners.length];
    return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
  });
  return crossings.length % 2 === 1;
}

/**
 * @param {Point} point
 * @param {Point} previous
 * @returns {Point}
 */
export function squaredUp([x, y], [fromX, fromY]) {
  const [across, down] = [Math.abs(x - fromX), Math.abs(y - fromY)];
  if (down < across * SNAP) return [x, fromY];
  return across < down * SNAP ? [fromX, y] : [x, y];
}

/**
 * Drops the points that stray less than `tolerance` from a straight line (Ramer–Douglas–Peucker).
 * @param {Point[]} points
 * @param {number} tolerance
 * @returns {Point[]}
 */
export function simplified(points, tolerance) {
  if (points.length < 3) return points;
  const [first, last] = [points[0], points[points.length - 1]];
  const strays = points.map((point) => distanceToSegment(point, first, last));
  const worst = strays.indexOf(Math.max(...strays));
  if (strays[worst] <= tolerance) return [first, last];
  return [...simplified(points.slice(0, worst + 1), tolerance), ...simplified(points.slice(worst), tolerance).slice(1)];
}

/**
 * @param {Point[]} points
 * @returns {Box}
 */
export function boxAround(points) {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const [x, y] of points) {
    box.left = Math.min(box.left, x);
    box.top = Math.min(box.top, y);
    box.right = Math.max(box.right, x);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}
