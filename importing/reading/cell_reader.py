"""Reading a row's cells as numbers and lists, and keeping as text whatever cannot be read."""

import re

from hazop.methods.text import fold
from importing.cells.sheet import Memo
from importing.problems import Place, Warnings
from importing.reading.column import Column
from importing.reading.lists import split_list, split_verbatim
from importing.reading.numbers import Number, read_number
from importing.reading.phrases import is_nothing
from importing.reading.study import Row
from importing.reading.tables import SourceTable

# These may be given once for a whole list. A PFD or a number belongs to one item only.
_SHARED = ("owner", "due", "status", "response", "is_layer", "credited", "in_place")
_NAMES_A_FIGURE = re.compile(r"\b(?:fre[cq]|pfd|tme[lf]|ief|(?:enabling|modifier) prob)")
_TEXT_FIELDS = ("notes", "detection", "alarp")

# An item of a list in a cell, with the number that it was listed under.
Item = tuple[int | None, str]


class CellReader:
    """`row` and `index` are the row and the line being read. `is_clean` goes false on any doubt."""

    def __init__(self, table: SourceTable, warnings: Warnings) -> None:
        self.table, self.warnings = table, warnings
        self.is_verbatim, self._strict = table.is_verbatim, table.is_plain
        self.row, self.index, self.is_clean = Row(), 0, True
        self._says_nothing = Memo(is_nothing)

    def items(self, cell: str, *, lines: bool, semicolons: bool) -> list[Item]:
        if self.is_verbatim:
            return [(None, item) for item in split_verbatim(cell)]
        items = split_list(cell, lines=lines, semicolons=semicolons)
        return [(number, "" if is_nothing(item) else item) for number, item in items]

    def split(self, cell: str) -> list[str]:
        if self.is_verbatim:
            return split_verbatim(cell) if cell[:1] in ("•", "") else [cell]
        if "\n" not in cell and ";" not in cell:
            return [cell]
        return [item for _, item in split_list(cell, lines=True, semicolons=True)]

    def paired(
        self, line: list[str], items: list[Item], details: list[Column]
    ) -> list[list[tuple[Column, str]]]:
        """For each item of a list, what the columns beside it say of it."""
        paired: list[list[tuple[Column, str]]] = [[] for _ in items]
        is_single = len(items) == 1 and items[0][1]
        for column in details:
            cell = line[column.index]
            if not cell:
                continue
            if is_single and cell[0] != "•":
                if self.is_verbatim or not self._says_nothing[cell]:
                    paired[0].append((column, cell))
                continue
            has_items = any(text for _, text in items)
            values = [cell] if len(items) == 1 and cell[0] != "•" else self.split(cell)
            if len(values) == 1 and column.field in _SHARED:
                values = values * len(items)
            if has_items and len(values) == len(items):
                for about, value, (_, text) in zip(paired, values, items, strict=True):
                    if value and (self.is_verbatim or not is_nothing(value)):
                        if text:
                            about.append((column, value))
                        else:
                            self.keep(column, value)
            elif not is_nothing(cell):
                self.keep(column, cell, "list_mismatch" if has_items else "")
        return paired

    def number(self, text: str, kind: str, column: Column) -> float | None:
        return self.checked(
            read_number(text, kind, ".," if self.is_verbatim else column.decimal_mark), text, column
        )

    def checked(self, number: Number, text: str, column: Column) -> float | None:
        if number.problem:
            self.is_clean = False
            # Under a looser heading, such as "Target" or "BPCS", people write remarks too.
            is_strict = self._strict and _NAMES_A_FIGURE.search(fold(column.name)) is not None
            number.report(text, self.place(column), self.warnings, strict=is_strict)
            if number.value is None:
                self.keep(column, text)
        return number.value

    def keep(self, column: Column, text: str, warning: str = "") -> None:
        self.is_clean = False
        if warning:
            self.warn(warning, column, text=text)
        row = self.row
        if column.field in _TEXT_FIELDS:
            setattr(row, column.field, joined(getattr(row, column.field), text))
        else:
            row.extra[column.name] = joined(row.extra.get(column.name, ""), text)
            if column.field != "extra":
                self.table.settle(self.index, column.at, "extra")

    def warn(self, code: str, column: Column, **parameters: str) -> None:
        self.is_clean = False
        self.warnings.add(code, self.place(column), **parameters)

    def place(self, column: Column) -> Place:
        return self.table.place(self.index, column.at)


def joined(known: str, text: str) -> str:
    return f"{known}\n{text}" if known and text and known != text else known or text
