"""The report document: JSON in which every word is translated and every figure is calculated.

Revisions keep these for ever. Add keys freely, as NotRequired. Any other change needs a new VERSION, and
renderers that still read the old ones.
"""

from typing import Literal, NotRequired, TypeAlias, TypedDict

FORMAT = "guideword-report"
VERSION = 1


class Rich(TypedDict, total=False):
    """A cell that is more than text. It prints `text`, then `items`, then `note`."""

    text: str
    # Paragraphs, each with a lead that is printed in bold.
    items: list[list[str]]
    note: str
    # What a spreadsheet stores in place of the words. A date is in ISO form.
    number: float
    date: str
    fill: str
    style: Literal["strong", "quiet", "band"]
    # How far it spans.
    down: int
    across: int


# None lies under a cell that spans. A "band" heads the lines below it, across the whole table.
Cell: TypeAlias = str | Rich | None
Line: TypeAlias = list[Cell]


class Column(TypedDict):
    label: str
    # Millimetres on A4. Columns that are not `fixed` share the rest of the page in this proportion.
    width: float
    fixed: NotRequired[bool]
    centred: NotRequired[bool]
    group: NotRequired[str]
    # For spreadsheets only.
    hidden: NotRequired[bool]
    turned: NotRequired[bool]


class Table(TypedDict):
    """With no labels it has no header, and its first column names the lines."""

    type: Literal["table"]
    columns: list[Column]
    lines: list[Line]
    # Set in the smaller type of a page that lies on its side.
    small: NotRequired[bool]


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


class Sheet(TypedDict):
    name: str
    table: Table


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


def rich(cell: str | Rich) -> Rich:
    return {"text": cell} if isinstance(cell, str) else cell


def plain(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    if "items" not in cell and "note" not in cell:
        return cell.get("text", "")
    items = (f"{lead} {text}".strip() for lead, text in cell.get("items", ()))
    return "\n".join(filter(None, (cell.get("text"), *items, cell.get("note"))))


def has_header(table: Table) -> bool:
    return any(column["label"] for column in table["columns"])


def is_band(line: Line) -> bool:
    return isinstance(line[0], dict) and line[0].get("style") == "band"
