"""Ratings that give both levels in one cell, such as "3B" under Risk or "4/2" under S/L."""

import re
from collections import Counter

from importing.cells.sheet import Merged
from importing.problems import Warnings
from importing.reading.column import Column
from importing.reading.headings import axes_named
from importing.reading.meanings import EXTRA
from importing.reading.phrases import is_broken, is_ditto
from importing.reading.tables import SourceTable
from importing.reading.weights import is_class

_NUMERAL, _LETTER = r"\d|IV|VI?|I{1,3}", "[A-F]"
_CLASS = r"(?:\s*[-–:=/(\s]\s*([^\W\d][^()]*)\)?)?"
_MIXED = re.compile(
    rf"(?:({_NUMERAL}) ?[-–/x×,.]? ?({_LETTER})|({_LETTER}) ?[-–/x×,.]? ?({_NUMERAL})){_CLASS}", re.IGNORECASE
)
_TWO_NUMERALS = re.compile(rf"({_NUMERAL}) ?[-–/x×] ?({_NUMERAL})(?: ?= ?\d{{1,2}})?{_CLASS}", re.IGNORECASE)
# As in "S3/L2".
_NAMED = re.compile(rf"([A-Z]) ?=? ?(\d) ?[-–/x×,; ]? ?([A-Z]) ?=? ?(\d){_CLASS}", re.IGNORECASE)
_SCORE = re.compile(r"\d{1,4}(?:[.,]\d+)?")
_MOST_CLASSES = 6
_AXES = ("likelihood", "severity")


def split_combined(table: SourceTable, columns: list[Column], warnings: Warnings) -> list[Column]:
    """Adds a likelihood and a severity to the lines for each such risk column, and returns the new columns.

    A risk column that holds neither these nor classes holds scores, or else is an extra column.
    """
    added = []
    rated = {each.meaning.stage for each in columns if each.values and each.meaning.field in _AXES}
    with_levels = set(rated)
    risks = [each for each in columns if each.meaning.field == "risk"]
    # A rating has one likelihood, and a column for each category would bring several.
    counts = Counter(each.meaning.stage for each in risks if not all(map(is_class, each.sample)))
    rated |= {stage for stage, count in counts.items() if count > 1}
    for column in risks:
        order = axes_named((table.header.headings[column.index] or ("",))[-1])
        parts = {text: found for text in column.values if (found := _split(text, order))}
        if column.meaning.stage in rated or not parts:
            if not column.is_chosen:
                _settle_risk(column, is_rated=column.meaning.stage in with_levels)
                if column.meaning == EXTRA:
                    place, count = (
                        table.heading_place(column.index),
                        sum(bool(line[column.index]) for line in table.lines),
                    )
                    warnings.add("risk_unchecked", place, name=column.name, count=count)
            continue
        text, (likelihood, severity, _) = next(iter(parts.items()))
        place = table.heading_place(column.index)
        warnings.add("rating_split", place, text=text, likelihood=likelihood, severity=severity)
        width = len(table.lines[0]) - 1
        for line in table.lines:
            cell = line[column.index]
            found = parts.get(cell) or ((cell, cell, "") if cell and is_ditto(cell) else ("", "", cell))
            *levels, line[column.index] = map(Merged, found) if isinstance(cell, Merged) else found
            line[-1:-1] = levels
        for index, axis in enumerate(_AXES, width):
            meaning = column.meaning._replace(field=axis, category=column.meaning.category * (index > width))
            added.append(Column(index, column.name, _values(table, index), meaning, source=column.index))
        column.values = _values(table, column.index)
    return added


def _settle_risk(column: Column, *, is_rated: bool) -> None:
    """A few short texts beside levels are classes, whatever they are called."""
    texts = [text for text in column.sample if not is_broken(text)]
    if all(map(is_class, texts)):
        return
    if all(map(_SCORE.fullmatch, texts)) and is_rated:
        column.becomes("score")
    elif not (is_rated and len(texts) <= _MOST_CLASSES and all(len(text) <= 30 for text in texts)):
        column.meaning = (
            EXTRA if not is_rated or sum(map(is_class, texts)) * 2 < len(texts) else column.meaning
        )
    elif any(_MIXED.fullmatch(text) or _TWO_NUMERALS.fullmatch(text) for text in texts if not is_class(text)):
        column.meaning = EXTRA


def _values(table: SourceTable, index: int) -> list[str]:
    return list(filter(None, dict.fromkeys(line[index] for line in table.lines)))


def _split(text: str, order: tuple[str, ...]) -> tuple[str, str, str] | None:
    """Likelihood, severity and any class. If the heading is silent, a letter is the likelihood."""
    if (named := _NAMED.fullmatch(text)) and {*(axes := axes_named(f"{named[1]}/{named[3]}"))} == {*_AXES}:
        return (named[2], named[4], named[5] or "") if axes == _AXES else (named[4], named[2], named[5] or "")
    match = _MIXED.fullmatch(text) or (_TWO_NUMERALS.fullmatch(text) if order else None)
    if match is None:
        return None
    *codes, name = match.groups()
    first, second = filter(None, codes)
    is_swapped = order[0] == "severity" if order else match[1] is not None
    return (second, first, name or "") if is_swapped else (first, second, name or "")
