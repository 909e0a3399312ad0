"""Tables as plain data, for a spreadsheet or a printed page. Stored reports hold these, so only add keys."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from itertools import groupby
from operator import itemgetter
from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

ACCENT, TINT, BAND, RULE, QUIET = "#1f3a56", "#f1f4f7", "#dde5ee", "#aab4bf", "#555f6b"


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
    # Printed over its header on every page.
    running: NotRequired[str]


class Sheet(TypedDict):
    name: str
    table: Table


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


def header_lines(table: Table) -> list[Line]:
    """One line, or two where columns are grouped."""
    columns = table["columns"]
    if not any("group" in column for column in columns):
        return [[column["label"] for column in columns]]
    top: Line = []
    for group, members in groupby(columns, lambda column: column.get("group")):
        labels = [column["label"] for column in members]
        if group is None:
            top += [Rich(text=label, down=2) for label in labels]
        else:
            top += [Rich(text=group, across=len(labels)), *[None] * (len(labels) - 1)]
    return [top, [column["label"] if "group" in column else None for column in columns]]


def table_of(widths: Mapping[str, float], lines: Iterable[Sequence[str | float | date | None]]) -> Table:
    """From headings with their widths in millimetres, and plain values."""

    def cell(value: str | float | date | None) -> Cell:
        if isinstance(value, date):
            return {"date": value.isoformat()}
        return {"number": value} if isinstance(value, int | float) else value or ""

    columns = [Column(label=label, width=width) for label, width in widths.items()]
    return {"type": "table", "columns": columns, "lines": [list(map(cell, line)) for line in lines]}


def rearranged(table: Table, order: Sequence[int]) -> Table:
    """These columns of a table in which no cell spans across."""
    if list(order) == list(range(len(table["columns"]))):
        return table
    pick: Any = itemgetter(*order) if len(order) > 1 else lambda line: [line[at] for at in order]
    lines: list[Line] = [list(pick(each)) for each in table["lines"]]
    return Table(type="table", columns=list(pick(table["columns"])), lines=lines)
