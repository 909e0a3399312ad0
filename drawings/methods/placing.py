"""Whether a node's mark takes in a tag."""

import math
from collections.abc import Sequence
from itertools import pairwise

Point = tuple[float, float]
# Of the page's longer side: 25 mm on A1, the length of an instrument's stem.
REACH = 0.03


def takes_in(
    shape: str, points: Sequence[Sequence[float]], box: Sequence[float], size: Sequence[int]
) -> bool:
    """Points and boxes are fractions of a page of this size.

    >>> takes_in("line", [[0, 0.5], [1, 0.5]], [0.4, 0.45, 0.42, 0.49], [841, 594])
    True
    """
    across, down = (side / max(size) for side in size)
    centre = (box[0] + box[2]) / 2 * across, (box[1] + box[3]) / 2 * down
    corners = [(x * across, y * down) for x, y in points]
    if shape == "area":
        return _is_inside(centre, corners)
    return any(_distance(centre, *ends) <= REACH for ends in pairwise(corners))


def _is_inside(point: Point, corners: list[Point]) -> bool:
    x, y = point
    crossings = sum(
        (y0 > y) != (y1 > y) and x < x0 + (y - y0) * (x1 - x0) / (y1 - y0)
        for (x0, y0), (x1, y1) in pairwise([*corners, corners[0]])
    )
    return crossings % 2 == 1


def _distance(point: Point, start: Point, end: Point) -> float:
    dx, dy = end[0] - start[0], end[1] - start[1]
    along = ((point[0] - start[0]) * dx + (point[1] - start[1]) * dy) / (dx * dx + dy * dy or 1)
    along = min(max(along, 0), 1)
    return math.dist(point, (start[0] + along * dx, start[1] + along * dy))
