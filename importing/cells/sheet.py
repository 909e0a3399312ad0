"""A grid of text: what every tabular format is turned into."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal, TypeVar

from importing.limits import MAX_CELLS, MAX_COLUMNS, MAX_LINES, MAX_ROWS
from importing.problems import Place, ReadError

Key = TypeVar("Key")
Value = TypeVar("Value")
# A row and a column, from 0.
Position = tuple[int, int]
# The first and the last cell.
Range = tuple[Position, Position]
Format = Literal["xlsx", "xls", "ods", "csv", "html", "docx", "markdown", "opha", "guideword"]

_LINE_BREAK = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\u200b\ufeff\ud800-\udfff]")
# Excel's error values, in the languages of `importing.languages`.
_ERROR = re.compile(
    r"#(?:N/[ADB]|NV|(?:REF|RIF|VERW|BEZUG|VAL(?:UE|OR|EUR|ORE)|WERT|WAARDE|DIV/0|DEEL/0|N[UÚ]M|ZAHL|GETAL"
    r"|NOMBRE|NUL+O?|LEEG|SPILL|CALC|ERROR)!|(?:NAME|NOME?|NAAM|¿NOMBRE)\?|¡\w+(?:/0)?!)|Err:\d{3}",
    re.IGNORECASE,
)


class Stored(str):
    """A number that the file stores as a number, so its point is surely a decimal point."""

    __slots__ = ()


class Merged(str):
    """The value of a merged range, seen from one of its lower rows."""

    __slots__ = ()


class MergedStored(Merged, Stored):
    __slots__ = ()


class Shown(str):
    """A stored number as its format shows it, such as 50%."""

    number: float


class MergedShown(Merged, Shown):
    pass


@dataclass(slots=True)
class Remark:
    """What a cell holds besides its value. If all of its text is `struck`, that is still its value."""

    comment: str = ""
    struck: str = ""
    hidden: str = ""
    # What the text boxes and shapes that start over it say.
    box: str = ""


class Memo(dict[Key, Value]):
    """A function's results by argument. Unlike a global cache, it is freed with the import."""

    def __init__(self, function: Callable[[Key], Value]) -> None:
        self.function = function

    def __missing__(self, key: Key) -> Value:
        value = self[key] = self.function(key)
        return value


@dataclass(slots=True)
class Sheet:
    """All rows have the same length. `spans` gives the width of each cell that is merged across columns."""

    name: str
    rows: list[list[str]]
    hidden: bool = False
    # The lower rows of merged ranges.
    merged_rows: set[int] = field(default_factory=set)
    is_delimited: bool = False
    spans: dict[Position, int] = field(default_factory=dict)
    remarks: dict[Position, Remark] = field(default_factory=dict)
    # The remarks that a reader has taken.
    claimed: set[Position] = field(default_factory=set)
    # Formulas whose values the file does not hold. Their cells have the formula's text.
    uncalculated: set[Position] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # As "#rrggbb". A long sheet has them only for its first rows, where a matrix may be drawn.
    fills: dict[Position, str] = field(default_factory=dict)
    pick_lists: list[tuple[Range, list[str]]] = field(default_factory=list)
    # The texts of its pages' headers and footers.
    margins: list[str] = field(default_factory=list)
    # What its columns are called, where it is a list of records and they have no letters.
    titles: list[str] = field(default_factory=list)

    # In a document: the first row and the width of each table, and the rows of its text and headings.
    parts: list[tuple[int, int]] = field(default_factory=list)
    prose: set[int] = field(default_factory=set)
    headings: set[int] = field(default_factory=set)

    def reach(self, row: int, column: int) -> None:
        """Grows the grid to hold a cell."""
        width = len(self.rows[0]) if self.rows else 0
        if row < len(self.rows) and column < width:
            return
        check_extent(max(row + 1, len(self.rows)), max(column + 1, width), self.name)
        for line in self.rows if column >= width else ():
            line += [""] * (column + 1 - width)
        self.rows += [[""] * max(column + 1, width) for _ in range(row + 1 - len(self.rows))]

    def remark(self, row: int, column: int) -> Remark:
        self.reach(row, column)
        return self.remarks.setdefault((row, column), Remark())

    def add_box(self, row: int, column: int, text: str) -> None:
        """One that lies beyond the cells is put at their edge."""
        if text := tidy(text):
            last_column = len(self.rows[0]) - 1 if self.rows else 0
            remark = self.remark(min(max(row, 0), len(self.rows)), max(min(column, last_column), 0))
            remark.box = f"{remark.box}\n{text}".strip()

    def add_margins(self, texts: Iterable[str]) -> None:
        worded = (text for text in map(tidy, texts) if any(map(str.isalnum, text)))
        self.margins = [*dict.fromkeys((*self.margins, *worded))]

    def end_of_part(self, row: int) -> int:
        """Where the table that holds `row` ends. One of the same width after it carries it on."""
        later = bisect_right(self.parts, row, key=lambda part: part[0])
        others = (top for top, width in islice(self.parts, later, None) if width != self.parts[later - 1][1])
        return next(others, len(self.rows))

    def merge(self, ranges: Iterable[Range]) -> None:
        for (top, left), (bottom, right) in ranges:
            if top >= len(self.rows) or left >= len(self.rows[top]):
                continue
            self.merged_rows.update(range(top + 1, min(bottom + 1, len(self.rows))))
            if right > left:
                self.spans[top, left] = right - left + 1
            value = self.rows[top][left]
            merged = as_merged(value)
            for index, row in enumerate(self.rows[top + 1 : bottom + 1], top + 1):
                if is_typed(row[left]) and row[left] != value:
                    self.remark(index, left).hidden = row[left]
                row[left] = merged


def as_merged(value: str) -> Merged:
    if isinstance(value, Shown):
        merged = MergedShown(value)
        merged.number = value.number
        return merged
    return MergedStored(value) if isinstance(value, Stored) else Merged(value)


def is_error(text: str) -> bool:
    return text[:1] in "#E" and _ERROR.fullmatch(text) is not None


def number_text(number: float) -> str:
    return str(int(number)) if number.is_integer() and abs(number) < 1e15 else Stored(repr(number))


def tidy(text: str) -> str:
    if not text.replace("\n", "").isprintable():
        text = _INVISIBLE.sub("", _LINE_BREAK.sub("\n", text)).replace("\xa0", " ")
    return (text if text.isascii() else unicodedata.normalize("NFC", text)).strip()


def is_typed(cell: str) -> bool:
    """Whether a cell has content of its own, and not that of a merged cell above."""
    return cell != "" and not isinstance(cell, Merged)


def own_cells(row: list[str]) -> list[tuple[int, str]]:
    """The cells in which something was typed, with their columns."""
    return [(index, cell) for index, cell in enumerate(row) if cell and not isinstance(cell, Merged)]


def column_letter(index: int) -> str:
    """
    >>> column_letter(0), column_letter(26)
    ('A', 'AA')
    """
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def position_of(reference: str) -> Position:
    """
    >>> position_of("$AA$3")
    (2, 26)
    """
    letters, row = re.split(r"(?=\d)", reference.replace("$", "").upper(), maxsplit=1)
    return int(row) - 1, sum((ord(each) - 64) * 26**power for power, each in enumerate(letters[::-1])) - 1


def check_extent(height: int, width: int, sheet: str = "") -> None:
    if height > MAX_LINES:
        raise ReadError("too_many_rows", Place(sheet), limit=MAX_ROWS)
    if height * width > MAX_CELLS:
        raise ReadError("too_many_cells", Place(sheet), limit=MAX_CELLS)


def check_width(filled: int) -> None:
    """Of one row, by the cells that hold anything."""
    if filled > MAX_COLUMNS:
        raise ReadError("too_wide", limit=MAX_COLUMNS)
