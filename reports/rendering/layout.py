"""Measures that PDF and Word share, and the order and marks of what they print."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from django.utils import translation
from django.utils.translation import gettext as _

from hazop.spreadsheets.tables import BAND
from reports.document import Column, Document, Image, Line, Picture, Section, Table, is_band, plain
from reports.options import REPORT, Options, is_whole

MM_PER_POINT = 25.4 / 72
PAPER_SIZES = {"a4": (210, 297), "a3": (297, 420), "letter": (215.9, 279.4), "tabloid": (279.4, 431.8)}
# Of a cell, on each side, in ems.
INSET = 0.4
# By the type of a heading, the share of a page that must be free for it.
ROOM_WANTED = {"sheet": 1.0, "page": 0.6, "heading": 0.0}
# A tag or a number that a line could end in, after one of its hyphens or slashes.
TAG = re.compile(
    r"(?<![\w/-])(?=[\w/.–-]{0,28}\d)[A-Za-z0-9.]{1,12}(?:[/–-][A-Za-z0-9.]{1,12}){1,5}(?![\w/-])"
)
# Of a page. A sheet up to this height is kept on one.
WHOLE_SHEET = 0.96
_FEW_LINES = 15
_LEAST_TAIL, _MOST_TAIL = 0.28, 0.65
_LEAST_LAST_LINES, _MOST_LAST_LINES = 0.22, 0.45
_SMALL_TYPE, _SMALLEST_TYPE = 8, 6
_ON_WORKSHEET_PAPER = ("worksheets", "drawings")
# XML cannot hold these, and no font draws them.
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
_BREAKS = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
_LONGEST_BAND = 180
# A column is widened for a word up to this long. From here on scripts break between any two letters.
_LONGEST_WORD, _FIRST_IDEOGRAPH = 26, "\u2e80"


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


class Papers(NamedTuple):
    text: str
    worksheets: str

    def page_for(self, section: Section) -> Page:
        paper = self.worksheets if section["name"] in _ON_WORKSHEET_PAPER else self.text
        return page_of(paper, landscape=section["landscape"])


def papers_of(document: Document, options: Options) -> Papers:
    """The saved paper of the worksheets goes with the saved paper, and not with another that is asked for."""
    saved = document.get("paper") or "a4"
    text = options.paper or saved
    return Papers(
        text, options.worksheet_paper or (text == saved and document.get("worksheet_paper")) or text
    )


def page_of(paper: str, *, landscape: bool = False) -> Page:
    short, long = PAPER_SIZES[paper]
    scale = 1 if short < 250 else 1.15 if landscape else 1.3
    if landscape:
        return Page(long, short, scale, 12 * scale, 22 * scale, 17 * scale, 10 * scale, _SMALL_TYPE * scale)
    return Page(short, long, scale, 20 * scale, 27 * scale, 22 * scale, 10 * scale, 9 * scale)


def printable(text: str) -> str:
    return text if text.isprintable() else _UNPRINTABLE.sub("", _BREAKS.sub("\n", text))


def prints(document: Document, options: Options, part: str) -> bool:
    """For a part of the front."""
    if is_whole(options.sections):
        return part not in document.get("left_out", ())
    return part in options.sections


def chosen(document: Document, options: Options) -> list[Section]:
    if document.get("name", REPORT) != REPORT:
        return document["sections"]
    return [each for each in document["sections"] if each["name"] in options.sections]


def numbered(document: Document, options: Options) -> list[tuple[str, Section]]:
    """Appendices go last, under letters."""
    sections = [each for each in chosen(document, options) if each["blocks"]]
    main = [each for each in sections if not each.get("appendix")]
    appendices = [each for each in sections if each.get("appendix")]
    name = word(document, "appendix")
    return [
        *((str(number), each) for number, each in enumerate(_with_fewer_turns(main), 1)),
        *((filled(name, letter=_letters(index)), each) for index, each in enumerate(appendices)),
    ]


def _with_fewer_turns(sections: list[Section]) -> Iterator[Section]:
    """A few upright lines between two pages on their side would have a page to themselves."""
    runs = [list(run) for _landscape, run in groupby(sections, lambda each: each["landscape"])]
    for index, run in enumerate(runs):
        blocks = (block for section in run for block in section["blocks"])
        lines = sum(
            len(each["lines"]) if each["type"] == "table" else _FEW_LINES * ("text" not in each) or 1
            for each in blocks
        )
        turns = 0 < index < len(runs) - 1 and lines < _FEW_LINES
        yield from (each | {"landscape": True} if turns else each for each in run)


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def word(document: Document, name: str) -> str:
    """One that a renderer adds, and that an old document may not hold."""
    with translation.override(document["language"]):
        words = {"appendix": _("Appendix {letter}"), "draft": _("DRAFT"), "extract": _("EXTRACT")}
    return document["words"].get(name) or words[name]


def is_extract(document: Document, options: Options) -> bool:
    """Some sections of an issued report are not the report that was issued."""
    return bool(document.get("extract") or (document["revision"] and not is_whole(options.sections)))


def page_mark(document: Document, options: Options) -> str:
    marks = {"draft": not document["revision"], "extract": is_extract(document, options)}
    return " · ".join(word(document, name) for name, applies in marks.items() if applies)


def room_wanted(section: Section, *, is_first: bool, after_contents: bool) -> float:
    """The share of a page that must be free for a section to begin on it."""
    if not is_first and section["blocks"][0]["type"] in ("attached", "sheet"):
        return 1
    return ROOM_WANTED["page"] * (after_contents if is_first else section["name"] == "overview")


def sheets(shares: list[float], needs: list[float], ends: list[bool]) -> Iterator[tuple[int, int, float]]:
    """Each run of blocks under a "page" heading: its first and last index, and its share of a page."""
    for first in (index for index, each in enumerate(needs) if each == ROOM_WANTED["page"]):
        last = first
        while last + 1 < len(shares) and not (ends[last + 1] or needs[last + 1] >= ROOM_WANTED["page"]):
            last += 1
        yield first, last, sum(shares[first : last + 1])


def tails(shares: list[float], starts_page: list[bool], may_start: list[bool]) -> Iterator[tuple[int, float]]:
    """So that no page is nearly empty: each place from which the rest of a run of pages should stay together.

    `shares` are heights, as shares of a page. Gives an index, and the share that it must have free.
    """
    rest, is_found = 0.0, False
    for index in reversed(range(len(shares))):
        rest += shares[index]
        if not is_found and rest >= _LEAST_TAIL and may_start[index]:
            is_found = True
            if rest < _MOST_TAIL and not starts_page[index] and index:
                yield index, rest + 0.03
        if starts_page[index]:
            rest, is_found = 0, False


def last_lines(shares: list[float], may_start: Callable[[int], bool] = lambda _index: True) -> int:
    """For a table before the paper turns: the line from which it stays together, lest one stand alone.

    `shares` are the lines' heights, as shares of a page. Past the last line if no place will do.
    """
    rest = 0.0
    for index in reversed(range(1, len(shares))):
        rest += shares[index]
        if rest > _MOST_LAST_LINES:
            break
        if rest >= _LEAST_LAST_LINES and may_start(index):
            return index
    return len(shares)


def fit(table: Table, page: Page, ems_of: Callable[[str], float]) -> tuple[list[float], float]:
    """The columns' widths and the size of the type, such that no word, number or tag has to break."""
    page = replace(page, table_size=_SMALL_TYPE * page.scale) if table.get("small") else page
    widths, size = column_widths(table["columns"], page), page.table_size
    ems = [max(map(ems_of, words), default=1) * 1.03 + 2 * INSET + 0.2 for words in _longest_words(table)]
    # Text needs more than its longest word, so the type gets smaller before the page is full.
    size = max(min(size, 0.92 * page.room / (sum(ems) * MM_PER_POINT)), _SMALLEST_TYPE)
    size = int(size * 2) / 2
    unit = min(size * MM_PER_POINT, page.room / sum(ems))
    spare = [width - least * unit for width, least in zip(widths, ems, strict=True)]
    lacking, giving = -sum(each for each in spare if each < 0), sum(each for each in spare if each > 0)
    if not lacking:
        return widths, size
    kept = max(1 - lacking / giving, 0) if giving else 0
    return [least * unit + max(each, 0) * kept for least, each in zip(ems, spare, strict=True)], size


def _longest_words(table: Table) -> Iterator[list[str]]:
    for column, *cells in zip(table["columns"], *table["lines"], strict=True):
        texts = [
            cell if isinstance(cell, str) else plain(cell)
            for cell in cells
            if cell and (isinstance(cell, str) or "across" not in cell)
        ]
        words = sorted({*column["label"].split(), *" ".join(texts).split()}, key=lambda w: (-len(w), w))
        whole = (each for each in words if len(each) <= _LONGEST_WORD and max(each) < _FIRST_IDEOGRAPH)
        yield [each for _count, each in zip(range(8), whole, strict=False)]


def column_widths(columns: list[Column], page: Page) -> list[float]:
    """Fixed columns give way only when the others would be left with less than half their width."""
    fixed = sum(each["width"] for each in columns if each.get("fixed")) * page.scale
    shared = sum(each["width"] for each in columns if not each.get("fixed"))
    squeeze = min(1, page.room / (fixed + shared * page.scale / 2)) if shared else page.room / fixed
    stretch = (page.room - fixed * squeeze) / shared if shared else 0
    return [each["width"] * (page.scale * squeeze if each.get("fixed") else stretch) for each in columns]


def with_short_bands(table: Table) -> Table:
    """A band is repeated on every page, so a long one is cut, and goes on in an ordinary line."""
    lines: list[Line] = []
    for line in table["lines"]:
        band = line[0]
        if (
            isinstance(band, dict)
            and is_band(line)
            and (len(text := plain(band)) > _LONGEST_BAND or "\n" in text)
        ):
            start = text[:_LONGEST_BAND].partition("\n")[0]
            start = start.rpartition(" ")[0] or start if len(start) == _LONGEST_BAND else start
            across = band.get("across", 1)
            lines.append([{"items": [[f"{start} …", ""]], "style": "band", "across": across}, *line[1:]])
            line = [{"text": text[len(start) :].strip(), "fill": BAND, "across": across}, *line[1:]]
        lines.append(line)
    return table | {"lines": lines}


def picture_width(picture: Picture, page: Page) -> float:
    """Leaves room on the page for two headings and the caption."""
    taken = (42 + 7 * picture.get("lines_under", 0)) * page.scale
    return fitted(
        picture["image"], page.room * picture["share"], max(page.headroom - taken, page.headroom / 2)
    )


def attached_width(aspect: float, page: Page, *, is_first: bool) -> float:
    """The first page of an attached PDF shares its page with the heading."""
    return min(page.room, (page.headroom - (30 if is_first else 8) * page.scale) * aspect)


def fitted(image: Image, width: float, height: float) -> float:
    """The width at which it fits in this box."""
    return min(width, height * image["aspect"])


def logos(document: Document, options: Options) -> list[Image | None]:
    """The company's and the client's."""
    return [document["logo"], document.get("client_logo")] if options.logo else [None, None]


def shortened(text: str, length: int = 70) -> str:
    """For one line of a page's header."""
    text = " ".join(printable(text).split())
    return text if len(text) <= length else text[: length - 1].rstrip() + "…"


def filled(template: str, **values: object) -> str:
    """Unlike `str.format`, this gives a stored template no reach into its values."""
    return re.sub(r"\{(\w+)\}", lambda name: str(values[name[1]]), template)
