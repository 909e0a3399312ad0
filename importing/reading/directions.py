"""What the ratings themselves show of a scale that counts down from the worst."""

from collections.abc import Iterator
from itertools import pairwise
from operator import itemgetter

from hazop.methods.rating import STAGES
from hazop.methods.text import fold
from importing.languages import word_set
from importing.reading.choices import AXES
from importing.reading.column import Column, having
from importing.reading.legends import Legend
from importing.reading.own_scales import Level, scale_of
from importing.reading.worksheet import Worksheet

_LINES = 300
_CLASSES = ("I", "II", "III", "IV")


def implied_legends(worksheets: list[Worksheet]) -> Iterator[Legend]:
    for axis in AXES:
        columns = [
            (each, column) for each in worksheets for column in having(each.columns, axis) if column.stated
        ]
        levels = scale_of([text for _, column in columns for text in column.stated], axis)
        if not levels or any(level.name for level in levels):
            continue
        steps = [step for each in worksheets for step in _steps(each, axis, levels)]
        if sum(step > 0 for step in steps) > max(1, 3 * sum(step < 0 for step in steps)):
            yield _turned(*columns[-1], levels, "turned_by_stages")
        elif axis == "likelihood" and levels[0].code == "A" and (french := _french_severities(worksheets)):
            letters = [Level(code) for code in "ABCDE"]
            yield _turned(*french, letters, "turned_by_custom")._replace(axis=axis)
        elif axis == "severity" and _are_severity_classes(*columns[0]):
            yield _turned(*columns[0], [*map(Level, _CLASSES)], "turned_by_standard")


def _are_severity_classes(worksheet: Worksheet, column: Column) -> bool:
    """Those of MIL-STD-1629, in which I is catastrophic."""
    is_fmea = any("failure mode" in fold(each.name) for each in worksheet.columns)
    return is_fmea and "severity class" in fold(column.name) and {*column.stated} <= {*_CLASSES}


def _steps(worksheet: Worksheet, axis: str, levels: list[Level]) -> Iterator[int]:
    """How far each line's level moves from one stage to the next. Measures can only lower it."""
    ranks = {level.code: rank for rank, level in enumerate(levels)}
    columns = sorted(
        having(worksheet.columns, axis),
        key=lambda each: (each.meaning.category, STAGES.index(each.meaning.stage)),
    )
    for first, second in pairwise(columns):
        if (
            first.meaning.category == second.meaning.category
            and first.meaning.stage != second.meaning.stage
            and first.index < second.index
        ):
            cells = map(itemgetter(first.index, second.index), worksheet.table.lines[:_LINES])
            yield from (
                ranks[later] - ranks[earlier]
                for earlier, later in cells
                if earlier in ranks and later in ranks
            )


def _french_severities(worksheets: list[Worksheet]) -> tuple[Worksheet, Column] | None:
    known = word_set("severities_beside_letters_down")
    columns = ((each, column) for each in worksheets for column in having(each.columns, "severity"))
    return next((each for each in columns if not known.isdisjoint(map(fold, each[1].stated))), None)


def _turned(worksheet: Worksheet, column: Column, levels: list[Level], warning: str) -> Legend:
    heading = (max(worksheet.table.header.end - 1, 0), column.at)
    return Legend(
        column.field, levels[::-1], worksheet.table.sheet, [heading], is_whole=False, warning=warning
    )
