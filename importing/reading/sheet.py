"""A grid of text: what every tabular format is turned into."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeVar

from importing.reading.limits import MAX_CELLS, MAX_LINES, MAX_ROWS
from importing.reading.problems import Place, ReadError

Key = TypeVar("Key")
Value = TypeVar("Value")
# The first and the last cell of a merged range, each as (row, column) from 0.
Range = tuple[tuple[int, int], tuple[int, int]]

_LINE_BREAK = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\u200b\ufeff\ud800-\udfff]")


class Stored(str):
    """A number that the file stores as a number, so its point is surely a decimal point."""

    __slots__ = ()


class Merged(str):
    """The value of a merged range, seen from one of its lower rows."""

    __slots__ = ()


class MergedStored(Merged, Stored):
    __slots__ = ()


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
    last_merged_row: int = -1
    is_delimited: bool = False
    spans: dict[tuple[int, int], int] = field(default_factory=dict)

    # On a web page: the first row and the width of each of its tables.
    parts: list[tuple[int, int]] = field(default_factory=list)

    def end_of_part(self, row: int) -> int:
        """Where the table that holds `row` ends. One of the same width after it carries it on."""
        later = bisect_right(self.parts, row, key=lambda part: part[0])
        others = (top for top, width in islice(self.parts, later, None) if width != self.parts[later - 1][1])
        return next(others, len(self.rows))

    def merge(self, ranges: Iterable[Range]) -> None:
        for (top, left), (bottom, right) in ranges:
            if top >= len(self.rows) or left >= len(self.rows[top]):
                continue
            if bottom > top:
                self.last_merged_row = max(self.last_merged_row, bottom)
            if right > left:
                self.spans[top, left] = right - left + 1
            value = self.rows[top][left]
            merged = MergedStored(value) if isinstance(value, Stored) else Merged(value)
            for row in self.rows[top + 1 : bottom + 1]:
                row[left] = merged


def tidy(text: str) -> str:
    if not text.isprintable():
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


def check_extent(height: int, width: int, sheet: str = "") -> None:
    if height > MAX_LINES:
        raise ReadError("too_many_rows", Place(sheet), limit=MAX_ROWS)
    if height * width > MAX_CELLS:
        raise ReadError("too_many_cells", Place(sheet), limit=MAX_CELLS)
