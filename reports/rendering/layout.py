"""Measures and colours that PDF and Word share."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from hazop.spreadsheets.tables import ACCENT, BAND, QUIET, RULE, TINT, header_lines  # noqa: F401
from reports.document import Column, Image, Line, Picture, Section, Table, plain

MM_PER_POINT = 25.4 / 72
_SMALL_TYPE = 8
_PAPERS = {"a4": (210, 297), "a3": (297, 420)}
# XML cannot hold these, and no font draws them.
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
_BREAKS = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
# A line taller than this may break across pages. A shorter one moves whole.
_TALL = 14
_SHORT = 26
# Up to this height a cause stays with all its consequences, so that no page begins with a blank cause.
_SPAN = 22


@dataclass(frozen=True)
class Page:
    """Lengths in millimetres, and type sizes in points."""

    width: float
    height: float
    scale: float
    side: float
    top: float
    bottom: float
    text_size: float
    table_size: float

    @property
    def room(self) -> float:
        return self.width - 2 * self.side

    @property
    def headroom(self) -> float:
        return self.height - self.top - self.bottom


def page_of(paper: str, *, landscape: bool = False) -> Page:
    short, long = _PAPERS[paper]
    scale = 1 if paper == "a4" else 1.2 if landscape else 1.3
    if landscape:
        return Page(long, short, scale, 12 * scale, 22 * scale, 17 * scale, 10 * scale, _SMALL_TYPE * scale)
    return Page(short, long, scale, 20 * scale, 27 * scale, 22 * scale, 10 * scale, 9 * scale)


def for_table(table: Table, page: Page) -> Page:
    return replace(page, table_size=_SMALL_TYPE * page.scale) if table.get("small") else page


def printable(text: str) -> str:
    return text if text.isprintable() else _UNPRINTABLE.sub("", _BREAKS.sub("\n", text))


def numbered(sections: list[Section], chosen: tuple[str, ...]) -> list[tuple[int, Section]]:
    return list(enumerate((each for each in sections if each["name"] in chosen and each["blocks"]), 1))


def has_sheets(section: Section) -> bool:
    """The next section then starts a new page, so that the summary and each sheet can be handed out alone."""
    return section["name"] == "summary" or any(block["type"] == "page" for block in section["blocks"])


def column_widths(columns: list[Column], page: Page) -> list[float]:
    """Fixed columns give way only when the others would be left with less than half their width."""
    fixed = sum(each["width"] for each in columns if each.get("fixed")) * page.scale
    shared = sum(each["width"] for each in columns if not each.get("fixed"))
    squeeze = min(1, page.room / (fixed + shared * page.scale / 2)) if shared else page.room / fixed
    stretch = (page.room - fixed * squeeze) / shared if shared else 0
    return [each["width"] * (page.scale * squeeze if each.get("fixed") else stretch) for each in columns]


def is_tall(line: Line, widths: list[float], size: float) -> bool:
    return any(height > _TALL for height in _heights(line, widths, size))


def is_short(table: Table, widths: list[float], size: float) -> bool:
    """Such a table is kept on one page."""
    return fit_together(table["lines"], widths, size, _SHORT)


def fit_together(lines: list[Line], widths: list[float], size: float, most: int = _SPAN) -> bool:
    return (
        len(lines) < _TALL and sum(1 + max(_heights(line, widths, size), default=0) for line in lines) < most
    )


def _heights(line: Line, widths: list[float], size: float) -> Iterator[float]:
    """In lines of text, roughly."""
    for at, cell in enumerate(line):
        if cell:
            text = plain(cell)
            across = 1 if isinstance(cell, str) else cell.get("across", 1)
            yield text.count("\n") + len(text) * size * MM_PER_POINT * 0.55 / sum(widths[at : at + across])


def picture_width(picture: Picture, page: Page) -> float:
    """Leaves room on the page for two headings and the caption."""
    taken = (36 + 6 * picture.get("lines_under", 0)) * page.scale
    return fitted(
        picture["image"], page.room * picture["share"], max(page.headroom - taken, page.headroom / 2)
    )


def fitted(image: Image, width: float, height: float) -> float:
    """The width at which it fits in this box."""
    return min(width, height * image["aspect"])


def shortened(text: str, length: int = 70) -> str:
    """For one line of a page's header."""
    text = " ".join(printable(text).split())
    return text if len(text) <= length else text[: length - 1].rstrip() + "…"


def filled(template: str, **values: object) -> str:
    """Unlike `str.format`, this gives a stored template no reach into its values."""
    return re.sub(r"\{(\w+)\}", lambda name: str(values[name[1]]), template)
