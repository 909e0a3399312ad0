"""What the readers give."""

from typing import NamedTuple

from drawings.methods.matching import in_a_series
from hazop.methods import tags

# Left, top, right and bottom. Of a tag, as fractions of the page as it is shown.
Box = tuple[float, float, float, float]


class Text(NamedTuple):
    """One line of lettering, on the page as it is shown: `y` grows downwards."""

    text: str
    box: Box
    # The height of its letters, in the units of the box.
    height: float
    # The way that it runs, as a unit vector.
    direction: tuple[float, float] = (1.0, 0.0)

    @property
    def centre(self) -> tuple[float, float]:
        return (self.box[0] + self.box[2]) / 2, (self.box[1] + self.box[3]) / 2


class FoundTag(NamedTuple):
    tag: str
    # None for an item that the file names and does not draw.
    box: Box | None
    is_instrument: bool
    # What the drawing calls it, such as "Feed pump" or DEXPI's "CentrifugalPump".
    description: str = ""


def names_in(text: str, pattern: str = "") -> list[str]:
    """Of a text that is known to be a tag, or a list of them."""
    tag = in_a_series(text)
    return [str(tag)] if tag else [str(each) for each in tags.listed(text, pattern)]


def around(*boxes: Box) -> Box:
    left, top, right, bottom = zip(*boxes, strict=True)
    return min(left), min(top), max(right), max(bottom)


def as_fractions(box: Box, width: float, height: float) -> Box:
    left, top, right, bottom = (
        round(min(max(v / size, 0), 1), 5) for v, size in zip(box, (width, height) * 2, strict=True)
    )
    return left, top, right, bottom
