"""Spelling out a table's shorthand before its lines are read."""

import re
from itertools import pairwise

from importing.cells.sheet import Merged, as_merged, is_typed
from importing.problems import Warnings
from importing.reading.column import Column, having
from importing.reading.lists import split_outline_number
from importing.reading.phrases import is_ditto, is_nothing
from importing.reading.repeats import merge_repeats
from importing.reading.tables import SourceTable
from importing.reading.title_block import split_node_title
from importing.reading.units import spell_out_units
from importing.reading.wrapping import join_wrapped_measures

_NUMBERED = ("deviation", "cause", "consequence", "parameter")
# Lists may run over several lines, so their "as above" is resolved row by row, later.
_LISTS = ("safeguard", "recommendation")
_FORMULA_GUARD = re.compile(r"'(?='*[=+@-])")


def spell_out(table: SourceTable, columns: list[Column], warnings: Warnings) -> None:
    for column in columns:
        if table.is_verbatim:
            guarded = filter(_FORMULA_GUARD.match, column.values if table.sheet.is_delimited else ())
            _replace(table, column, {text: text[1:] for text in guarded})
            continue
        if column.field not in _LISTS:
            _repeat_above(table, column, warnings)
        if column.field in _NUMBERED:
            _drop_outline_numbers(table, column)
    if not table.is_verbatim:
        spell_out_units(table, columns, warnings)
        merge_repeats(table, columns, warnings)
        join_wrapped_measures(table, columns, warnings)
        _share_ratings(table, columns)
        for column in having(columns, "node"):
            _number_nodes(table, column, having(columns, "node_number"))


def _number_nodes(table: SourceTable, column: Column, numbers: list[Column]) -> None:
    """A node's number stands in a column of its own, or in front of its title."""
    parts = {text: split_node_title(text) for text in column.values}
    is_numbered = sum(bool(number) for number, _ in parts.values()) * 2 >= len(parts)
    if not (is_numbered or numbers):
        return
    found = table.numbers[column.index] = {}
    for index, line in enumerate(table.lines):
        own, title = parts.get(line[column.index], ("", "")) if is_numbered else ("", "")
        if own and title != line[column.index]:
            line[column.index] = Merged(title) if isinstance(line[column.index], Merged) else title
        stated = line[numbers[0].index] if numbers else ""
        if number := split_node_title(stated)[0] or stated or own:
            found[index] = number


def _drop_outline_numbers(table: SourceTable, column: Column) -> None:
    """Only where the column is numbered throughout: a text may begin with a quantity."""
    leading = [text for text in column.values if text < ":" and text[0].isdigit()]
    if len(leading) * 2 < len(column.values):
        return
    parts = {text: split for text in leading if (split := split_outline_number(text))[0]}
    doubtful = [(number, rest) for number, rest in parts.values() if number.count(".") == 1]
    counts = [[*map(int, number.split("."))] for number, _ in doubtful]
    counts_on = len(counts) > 1 and all(_follows(first, second) for first, second in pairwise(counts))
    is_worded = len(parts) * 2 > len(leading) and all(
        rest[:1].isupper() == (rest[:1].isalpha()) and not number.endswith(".0") for number, rest in doubtful
    )
    if not (is_worded or counts_on) or not any(rest for _, rest in parts.values()):
        return
    numbered = ((index, line[column.index]) for index, line in enumerate(table.lines))
    table.numbers[column.index] = {index: parts[text][0] for index, text in numbered if text in parts}
    _replace(table, column, {text: rest for text, (_, rest) in parts.items()})


def _follows(first: list[int], second: list[int]) -> bool:
    return second == [first[0], first[1] + 1] or (second[0] > first[0] and second[1] == 1)


def _share_ratings(table: SourceTable, columns: list[Column]) -> None:
    """A rating that stands between the two is the first one's: an effect's severity serves all its causes."""
    causes, consequences = having(columns, "cause"), having(columns, "consequence")
    if not (causes and consequences):
        return
    owner, other = sorted((causes[0], consequences[0]), key=lambda column: column.index)
    fields = (
        ("severity", "tolerable_frequency") if owner.field == "consequence" else ("initiating_frequency",)
    )
    for column in having(columns, *fields):
        above = ""
        for line in table.lines if owner.index < column.index < other.index else ():
            if (
                is_typed(line[owner.index])
                or line[column.index]
                or any(map(is_typed, line[: owner.index][1:]))
            ):
                above = line[column.index]
            elif above and is_typed(line[other.index]) and not is_nothing(above):
                line[column.index] = as_merged(above)


def _replace(table: SourceTable, column: Column, replacements: dict[str, str]) -> None:
    for line in table.lines if replacements else ():
        cell = line[column.index]
        if cell in replacements:
            line[column.index] = (
                Merged(replacements[cell]) if isinstance(cell, Merged) else replacements[cell]
            )


def _repeat_above(table: SourceTable, column: Column, warnings: Warnings) -> None:
    dittos = {text for text in column.values if len(text) < 25 and not text[0].isdigit() and is_ditto(text)}
    above = ""
    for index, line in enumerate(table.lines) if dittos else ():
        cell = line[column.index]
        if cell not in dittos:
            above = cell or above
        elif above:
            line[column.index] = Merged(above) if isinstance(cell, Merged) else str(above)
        else:
            warnings.add("nothing_above", table.place(index, column.at), text=cell)
