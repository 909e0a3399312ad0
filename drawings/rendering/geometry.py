"""A page is kept as tiles. Level 0 has the full size, and each level is half the one before."""

import math

from drawings.rendering import limits

Size = tuple[int, int]

# Of the page's longer side: 5 mm on A1, as a highlighter pen.
LINE_WIDTH = 0.006
LINE_OPACITY = 0.6
AREA_OPACITY = 0.3


def shown_size(width: float, height: float, most_scale: float) -> Size:
    """The size in pixels at full zoom.

    >>> shown_size(800, 600, 1)
    (800, 600)
    >>> shown_size(32_000, 1000, 1)
    (16000, 500)
    """
    scale = min(
        most_scale, math.sqrt(limits.SHOWN_PIXELS / (width * height)), limits.SHOWN_SIDE / max(width, height)
    )
    return max(round(width * scale), 1), max(round(height * scale), 1)


def top_level(size: Size) -> int:
    """The level at which the page fits in one tile.

    >>> top_level((1024, 700)), top_level((1025, 700)), top_level((8280, 5850))
    (0, 1, 4)
    """
    return (math.ceil(max(size) / limits.TILE) - 1).bit_length()


def has_tile(size: Size, level: int, column: int, row: int) -> bool:
    if level > top_level(size):
        return False
    span = limits.TILE << level
    return column * span < size[0] and row * span < size[1]


def tile_name(level: int, column: int, row: int) -> str:
    return f"{level}-{column}-{row}"
