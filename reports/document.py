"""The report document: JSON in which every word is translated and every figure is calculated.

Revisions keep these for ever. Add keys freely, as NotRequired. Any other change needs a new VERSION, and
renderers that still read the old ones.
"""

from typing import Literal, NotRequired, TypeAlias, TypedDict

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
VERSION = 1


class Words(TypedDict):
    """A "page" is a heading that starts a new page."""

    type: Literal["page", "heading", "subheading", "paragraph", "note"]
    text: str


class Image(TypedDict):
    format: Literal["svg", "png", "jpg"]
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


Block: TypeAlias = Table | Words | Pictures


class Section(TypedDict):
    """`blocks` go into PDF and Word, and `sheets` into Excel."""

    name: str
    title: str
    landscape: bool
    blocks: list[Block]
    sheets: list[Sheet]


class Revision(TypedDict):
    label: str
    issuer: str
    approver: str
    date: str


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
