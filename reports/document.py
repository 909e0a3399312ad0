"""The report document: JSON in which every word is translated and every figure is calculated.

Revisions keep these for ever. Add keys freely, as NotRequired. Any other change needs a new VERSION, and
renderers that still read the old ones.
"""

from collections.abc import Iterator
from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

from hazop.spreadsheets.tables import Cell as Cell
from hazop.spreadsheets.tables import Column as Column
from hazop.spreadsheets.tables import Line as Line
from hazop.spreadsheets.tables import Rich as Rich
from hazop.spreadsheets.tables import Sheet as Sheet
from hazop.spreadsheets.tables import Table as Table
from hazop.spreadsheets.tables import has_header as has_header
from hazop.spreadsheets.tables import is_band as is_band
from hazop.spreadsheets.tables import plain as plain
from hazop.spreadsheets.tables import rich as rich

FORMAT = "guideword-report"
VERSION = 2


class Words(TypedDict):
    """A "page" is a heading that starts a page, unless most of one is free. A "sheet" always starts one."""

    type: Literal["sheet", "page", "heading", "subheading", "paragraph", "note", "warning"]
    text: str
    # The same text in pieces, each with its look: "b" for bold, "i" for italic, both or neither.
    spans: NotRequired[list[list[str]]]
    # Of an item in a list: how deep it lies, from 1, and its bullet or number.
    depth: NotRequired[int]
    mark: NotRequired[str]


class Image(TypedDict):
    format: Literal["svg", "png", "jpg", "pdf"]
    # SVG as it is, the others in Base64.
    data: str
    # Width over height.
    aspect: float


class Picture(TypedDict):
    image: Image
    caption: str
    # Of the width of the page.
    share: float
    # Lines of a table that should stay on its page.
    lines_under: NotRequired[int]


class Pictures(TypedDict):
    """Side by side."""

    type: Literal["pictures"]
    pictures: list[Picture]


class Attached(TypedDict):
    """Every page of a PDF, each on a page of the report. A page's aspect is in `aspects`."""

    type: Literal["attached"]
    image: Image
    aspects: list[float]


class Template(TypedDict):
    """A client's Word file, in Base64, and what its placeholders stand for."""

    data: str
    values: dict[str, str]


Block: TypeAlias = Table | Words | Pictures | Attached


class Section(TypedDict):
    """`blocks` go into PDF and Word, and `sheets` into Excel."""

    name: str
    title: str
    landscape: bool
    blocks: list[Block]
    sheets: list[Sheet]
    appendix: NotRequired[bool]


class Revision(TypedDict):
    label: str
    issuer: str
    approver: str
    date: str
    description: NotRequired[str]
    approved_on: NotRequired[str]


class Document(TypedDict):
    format: str
    version: int
    language: str
    title: str
    subtitle: str
    # When the figures were read, and the last change in the log at that moment.
    date: str
    sequence: int
    revision: Revision | None
    # The document number, revision and date, as every page prints them.
    reference: str
    author: str
    logo: Image | None
    cover: Table
    # The few words that renderers add themselves.
    words: dict[str, str]
    sections: list[Section]
    # The whole worksheet as one table that imports back, for Excel and CSV.
    worksheet: Sheet | None
    # How Excel shows the worksheet: for each column in turn, its index there, its label, and if it is hidden.
    worksheet_form: NotRequired[list[tuple[int, str, bool]]]
    # What an import needs besides the cells. See rendering/carrier.py.
    carried: NotRequired[dict[str, Any]]
    # Which of the study's documents it is, where that is not the report.
    name: NotRequired[str]
    client_logo: NotRequired[Image | None]
    control: NotRequired[list[Block]]
    # What an extract holds.
    extract: NotRequired[str]
    # What tells its file from the report's.
    suffix: NotRequired[str]
    # From the study's settings. `left_out` names parts of the front.
    paper: NotRequired[str]
    worksheet_paper: NotRequired[str]
    left_out: NotRequired[list[str]]
    template: NotRequired[Template | None]


def large_parts(document: Document) -> Iterator[Image | Template]:
    """Whatever has `data`. Each is a copy put in its place, since one image may stand in several."""
    if template := document.get("template"):
        yield template
    for block in (block for section in document["sections"] for block in section["blocks"]):
        holders: Any = block["pictures"] if block["type"] == "pictures" else [block] * ("image" in block)
        for holder in holders:
            holder["image"] = holder["image"].copy()
            yield holder["image"]
