"""Cutting a page into tiles, and laying highlighter marks over it."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from PIL import Image, ImageChops, ImageColor, ImageDraw

from drawings.rendering import geometry
from drawings.rendering.limits import TILE

_MOST_COLOURS_OF_LINE_WORK = 4096


def write_tiles(image: Image.Image, folder: Path) -> None:
    for level in range(geometry.top_level(image.size) + 1):
        if level:
            image = image.reduce(2)
        for top in range(0, image.height, TILE):
            for left in range(0, image.width, TILE):
                tile = image.crop((left, top, min(left + TILE, image.width), min(top + TILE, image.height)))
                save(tile, folder / geometry.tile_name(level, left // TILE, top // TILE))


def save(image: Image.Image, path: Path) -> None:
    """Line work as PNG, which keeps it sharp. A colour scan as JPEG, which is a tenth of the size."""
    colours: Any = image.convert("RGB").getcolors(_MOST_COLOURS_OF_LINE_WORK)
    if colours is None:
        image.save(path, "JPEG", quality=90, subsampling=0)
    else:
        grey = all(red == green == blue for _count, (red, green, blue) in colours)
        (image.convert("L") if grey else image).save(path, "PNG", compress_level=3)


def highlighted(image: Image.Image, marks: Iterable[Mapping[str, Any]]) -> Image.Image:
    """The ink multiplies, as a highlighter's does, so black lines and tags stay black."""
    ink = Image.new("RGB", image.size, "white")
    radius = max(image.size) * geometry.LINE_WIDTH / 2
    for mark in marks:
        points = [(x * image.width, y * image.height) for x, y in mark["points"]]
        across, down = zip(*points, strict=True)
        left, top = int(min(across) - radius), int(min(down) - radius)
        points = [(x - left, y - top) for x, y in points]
        mask = Image.new("L", (int(max(across) + radius) - left + 2, int(max(down) + radius) - top + 2))
        pen = ImageDraw.Draw(mask)
        if mark["shape"] == "area":
            pen.polygon(points, round(255 * geometry.AREA_OPACITY))
        else:
            strength = round(255 * geometry.LINE_OPACITY)
            pen.line(points, strength, max(round(2 * radius), 1))
            for point in points:
                pen.circle(point, radius, strength)
        ink.paste(ImageColor.getrgb(mark["colour"]), (left, top), mask)
    return ImageChops.multiply(image.convert("RGB"), ink)
