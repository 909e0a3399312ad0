"""The cells of a workbook as SpreadsheetML. XlsxWriter would spend most of an export on them."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from functools import lru_cache
from math import floor, log10
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

from hazop.spreadsheets.sizes import header_height, line_heights
from hazop.spreadsheets.tables import TINT, Cell, Line, Rich, Table, has_header, header_lines, plain, rich

_LONGEST_CELL = 32_767
_MANTISSA = re.compile(r"[\d.,]+")
# Excel counts days from here, for every date that it has right.
_EPOCH, _FIRST_DATE = date(1899, 12, 30), "1900-03"
# What XML cannot hold is written as _xHHHH_, and so must be the underscore of a text that looks like that.
_ESCAPED = re.compile("[&<>\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}


class Look(NamedTuple):
    centred: bool = False
    hidden: bool = False
    style: str = ""
    fill: str = ""
    # Text has "@", so that Excel does not take it for a formula when someone edits it.
    shape: str = "@"


class Texts(dict[str, int]):
    """The workbook's shared strings. Looking one up gives its number."""

    def __missing__(self, text: str) -> int:
        self[text] = number = len(self)
        return number

    def xml(self) -> str:
        def escaped(found: re.Match[str]) -> str:
            return _ENTITIES.get(found[0]) or f"_x{ord(found[0]):04X}_"

        items = "".join(
            [f'<si><t xml:space="preserve">{_ESCAPED.sub(escaped, each)}</t></si>' for each in self]
        )
        space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
        return f'<?xml version="1.0" encoding="UTF-8"?>\n<sst xmlns="{space}">{items}</sst>'


class Cells:
    """One sheet's rows, written from the top down. `style_of` gives the number of a look."""

    def __init__(self, table: Table, texts: Texts, style_of: Callable[[Look], int], cut: str) -> None:
        self._table, self._texts, self._style_of, self._cut = table, texts, style_of, cut
        self.looks = [
            Look(each.get("centred", False), each.get("hidden", False)) for each in table["columns"]
        ]
        self._letters = [xl_col_to_name(at) for at in range(len(self.looks))]
        self.rows: list[str] = []
        self.merged: list[str] = []

    @property
    def reach(self) -> str:
        return f"A1:{self._letters[-1]}{len(self.rows) or 1}"

    def add_above(self, text: str, style: str, height: float) -> None:
        """Words across the table, before it."""
        cell = Rich(text=text, across=len(self.looks))
        self._add(self._rich(cell, 0, len(self.rows) + 1, style), height)

    def add_header(self) -> None:
        lines = header_lines(self._table) if has_header(self._table) else []
        for line in lines:
            styles = ["turned" if each.get("turned") else "header" for each in self._table["columns"]]
            row = len(self.rows) + 1
            cells = (self._rich(rich(cell or ""), at, row, styles[at]) for at, cell in enumerate(line))
            self._add("".join(cells), header_height(self._table) if line is lines[-1] else 15)

    def add_lines(self, *, ruled: bool) -> None:
        """The columns of a `ruled` sheet carry their own borders, so that its empty cells need no writing."""
        looks = list(self.looks)
        if not has_header(self._table):
            looks[0] = looks[0]._replace(style="strong", fill=TINT)
        styles, texts, letters = [*map(self._style_of, looks)], self._texts, self._letters
        framed = [not (ruled or each.hidden) for each in looks]
        line: Line
        cell: Cell
        for line, height in zip(self._table["lines"], line_heights(self._table), strict=True):
            cells, row = [], len(self.rows) + 1
            for at, cell in enumerate(line):
                if not cell:
                    if framed[at]:
                        cells.append(f'<c r="{letters[at]}{row}" s="{styles[at]}"/>')
                elif not isinstance(cell, str):
                    cells.append(self._rich(cell, at, row, cell.get("style", "")))
                elif len(cell) > 255:
                    cells.append(self._rich({"text": cell}, at, row, ""))
                else:
                    cells.append(f'<c r="{letters[at]}{row}" s="{styles[at]}" t="s"><v>{texts[cell]}</v></c>')
            self._add("".join(cells), height)

    def xml(self) -> Iterator[str]:
        yield from ("<sheetData>", *self.rows, "</sheetData>")

    def merged_xml(self) -> str:
        ranges = "".join(f'<mergeCell ref="{each}"/>' for each in self.merged)
        return ranges and f'<mergeCells count="{len(self.merged)}">{ranges}</mergeCells>'

    def _add(self, cells: str, height: float) -> None:
        self.rows.append(f'<row r="{len(self.rows) + 1}" ht="{height:.1f}" customHeight="1">{cells}</row>')

    def _rich(self, cell: Rich, at: int, row: int, style: str) -> str:
        place, down, across = f"{self._letters[at]}{row}", cell.get("down", 1), cell.get("across", 1)
        if down > 1 or across > 1:
            self.merged.append(f"{place}:{self._letters[at + across - 1]}{row + down - 1}")
        if "number" in cell:
            shape, value = (
                number_shape(cell["number"], cell.get("text", "")),
                f"><v>{cell['number']:.16G}</v></c>",
            )
        elif cell.get("date", "") >= _FIRST_DATE:
            shape, value = "date", f"><v>{(date.fromisoformat(cell['date']) - _EPOCH).days}</v></c>"
        else:
            text = cell.get("date") or plain(cell)
            if len(text) > _LONGEST_CELL:
                text = f"{text[: _LONGEST_CELL - len(self._cut) - 1]} {self._cut}"
            # Older versions of Excel show a long text in the format "@" as ####.
            shape = "General" if len(text) > 255 else "@"
            value = f' t="s"><v>{self._texts[text]}</v></c>' if text else "/>"
        centred, hidden, *_rest = self.looks[at]
        look = Look(centred, hidden, style, cell.get("fill", ""), shape)
        return f'<c r="{place}" s="{self._style_of(look)}"{value}'


@lru_cache(maxsize=4096)
def number_shape(value: float, printed: str = "") -> str:
    """The cell keeps the whole value. It shows three digits, or as many as the report prints.

    >>> [number_shape(each) for each in (12, 0.0125, 1 / 3, 2.718281828, 1234.56789, 3e-5)]
    ['General', 'General', '0.000', '0.00', '0', '0.0#E+00']
    >>> number_shape(100.0400001, "100.1")
    '0.0'
    """
    found = _MANTISSA.search(printed)
    digits = max(len(re.sub(r"\D", "", found[0]).lstrip("0")) if found else 0, 3)
    if 0 < abs(value) < 0.001:
        return f"0.0{'#' * (digits - 2)}E+00"
    if value == float(f"{value:.5g}") or value == int(value):
        return "General"
    return f"0.{'0' * (digits - 1 - floor(log10(abs(value))))}".removesuffix(".")
