"""What became of each cell that holds anything.

A cell's fate is a field of `meanings`, "matrix", or "passed:" with one of the REASONS. Nothing has a fate
until a reader gives it one, so a cell that no reader claimed shows as UNACCOUNTED.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from importing.cells.sheet import Merged, Position, Sheet

REASONS = (
    *("header", "label", "banner", "title_block", "footer", "signature", "other_table", "other_sheet"),
    *("says_nothing", "recalculated", "renumbered", "left_out", "remark", "text_box", "margin"),
    *("setting", "disabled"),
)
OUTCOMES = ("field", "extra", "note", "passed_over", "unaccounted")
UNACCOUNTED = "unaccounted"


def passed(reason: str) -> str:
    assert reason in REASONS
    return f"passed:{reason}"


def outcome_of(fate: str) -> str:
    if fate.startswith("passed:"):
        return "passed_over"
    if fate.endswith("extra"):
        return "extra"
    return "note" if fate.endswith("notes") else fate if fate == UNACCOUNTED else "field"


@dataclass(slots=True)
class ColumnFate:
    """The fate of a column's cells in the lines of one table. Some texts have another, as "n/a" has."""

    fate: str
    by_text: dict[str, str] = field(default_factory=dict)


class SheetLedger:
    """The narrowest claim holds: a cell's, then its line's, then its column's, then the sheet's."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        # Readers replace a line that they change, so these stay as the file has them.
        self.rows = list(sheet.rows)
        self.cells: dict[Position, str] = {}
        self.lines: dict[int, str] = {}
        self.rest = UNACCOUNTED
        self._tables: list[tuple[list[int], dict[int, ColumnFate]]] = []

    def add_table(self, rows: Iterable[int], columns: dict[int, ColumnFate]) -> None:
        self._tables.append((list(rows), columns))

    def fates(self) -> Iterator[list[str]]:
        """For each row, that of each cell. It is "" where the cell holds nothing."""
        columns_of = {row: columns for rows, columns in self._tables for row in rows}
        for row, line in enumerate(self.rows):
            columns = columns_of.get(row, {})
            yield [self._fate(row, column, text, columns) for column, text in enumerate(line)]

    def _fate(self, row: int, column: int, text: str, columns: dict[int, ColumnFate]) -> str:
        if not text or isinstance(text, Merged):
            return self.cells.get((row, column), "") if (row, column) in self.sheet.remarks else ""
        own = columns.get(column)
        of_column = own and own.by_text.get(text, own.fate)
        return self.cells.get((row, column)) or self.lines.get(row) or of_column or self.rest

    def totals(self) -> Counter[str]:
        """What `fates` adds up to. Plain lines are counted a column at a time, which is much faster."""
        counts: Counter[str] = Counter()
        special = {row for row, _ in self.cells} | self.lines.keys() | self.sheet.merged_rows
        columns_of: dict[int, dict[int, ColumnFate]] = {}
        counted = set()
        for rows, columns in self._tables:
            columns_of |= dict.fromkeys(special.intersection(rows), columns)
            plain = [row for row in rows if row not in special]
            counted.update(plain)
            for column, cells in enumerate(zip(*map(self.rows.__getitem__, plain), strict=True)):
                own = columns.get(column, ColumnFate(self.rest))
                others = (
                    [own.by_text[text] for text in filter(own.by_text.__contains__, cells)]
                    if own.by_text
                    else []
                )
                counts.update(others)
                counts[own.fate] += len(cells) - cells.count("") - len(others)
        for row, line in enumerate(self.rows):
            if row not in counted and (row in special or any(line)):
                columns = columns_of.get(row, {})
                counts.update(self._fate(row, column, text, columns) for column, text in enumerate(line))
        counts[passed("margin")] = len(self.sheet.margins)
        del counts[""]
        return +counts


class Ledger:
    def __init__(self, sheets: Iterable[Sheet] = ()) -> None:
        self.sheets = [SheetLedger(sheet) for sheet in sheets]

    def totals(self) -> dict[str, Any] | None:
        """The count of `cells`, of each outcome, and of each of the `reasons` for passing one over."""
        if not self.sheets:
            return None
        fates = sum((sheet.totals() for sheet in self.sheets), Counter[str]())
        totals: dict[str, Any] = {"cells": fates.total(), **dict.fromkeys(OUTCOMES, 0)}
        for fate, count in fates.items():
            totals[outcome_of(fate)] += count
        return totals | {"reasons": {each: fates[passed(each)] for each in REASONS if fates[passed(each)]}}
