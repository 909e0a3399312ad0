"""Spelling out a table's shorthand before its lines are read."""

import re
from collections import Counter

from importing.reading.columns import Column
from importing.reading.lists import without_outline_number
from importing.reading.phrases import is_ditto
from importing.reading.problems import Place, Warnings
from importing.reading.sheet import Merged
from importing.reading.tables import Table

_NUMBERED = ("node", "deviation", "cause", "consequence")
# Lists may run over several lines, so their "as above" is resolved row by row, later.
_LISTS = ("safeguard", "recommendation")
_FORMULA_GUARD = re.compile(r"'(?='*[=+@-])")


def spell_out(table: Table, columns: list[Column], warnings: Warnings) -> None:
    is_verbatim = table.is_verbatim
    for column in columns:
        if is_verbatim:
            if table.sheet.is_delimited:
                _replace(
                    table, column, {text: text[1:] for text in column.values if _FORMULA_GUARD.match(text)}
                )
            continue
        if column.meaning.field in _NUMBERED:
            _drop_outline_numbers(table, column)
        if column.meaning.field not in _LISTS:
            _repeat_above(table, column, warnings)
    numbers = [column for column in columns if column.term == "node_number"]
    titles = [column for column in columns if column.meaning.field == "node"]
    if numbers and titles and not is_verbatim:
        _tell_namesakes_apart(table, numbers[0].index, titles[0].index)


def _tell_namesakes_apart(table: Table, number: int, title: int) -> None:
    """Nodes are gathered by title, so two that share one get their numbers after it."""
    lines = [line for line in table.lines if line[number] and line[title]]
    counts = Counter(name for name, _ in {(line[title], line[number]) for line in lines})
    for line in lines:
        if counts[line[title]] > 1:
            line[title] = f"{line[title]} ({line[number]})"


def _drop_outline_numbers(table: Table, column: Column) -> None:
    """Only where the column is numbered throughout: one text alone may begin with a quantity."""
    numbered = [text for text in column.values if text[0].isdigit()]
    if len(numbered) * 2 >= len(column.values):
        bare = {text: without_outline_number(text) for text in numbered}
        if any(bare.values()):
            _replace(table, column, bare)


def _replace(table: Table, column: Column, replacements: dict[str, str]) -> None:
    for line in table.lines if replacements else ():
        cell = line[column.index]
        if cell in replacements:
            line[column.index] = (
                Merged(replacements[cell]) if isinstance(cell, Merged) else replacements[cell]
            )


def _repeat_above(table: Table, column: Column, warnings: Warnings) -> None:
    dittos = {text for text in column.values if len(text) < 25 and not text[0].isdigit() and is_ditto(text)}
    above = ""
    for line, number in zip(table.lines, table.row_numbers, strict=True) if dittos else ():
        cell = line[column.index]
        if cell not in dittos:
            above = cell or above
        elif above:
            line[column.index] = Merged(above) if isinstance(cell, Merged) else str(above)
        else:
            warnings.add("nothing_above", Place(table.sheet.name, number, column.letter), text=cell)
