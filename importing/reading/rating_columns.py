"""Ratings whose headings are letters, or the names of categories. Their neighbours tell what they are."""

import re
from itertools import groupby, pairwise
from math import prod

from hazop.methods.text import fold
from importing.languages import spellings
from importing.reading.column import Column, having
from importing.reading.headings import NODE_SENSES, recognise, sense_of
from importing.reading.meanings import Meaning
from importing.reading.phrases import category_named, category_of
from importing.reading.tables import SourceTable
from importing.reading.unknown_columns import is_bookkeeping
from importing.reading.weights import is_class

_LINES = 300
_MAY_BE_A_PRODUCT = ("severity", "likelihood", "rate", "extra")
_STAGED = re.compile("([um])(rr|[slrfpc])")


def read_initials(table: SourceTable, columns: list[Column]) -> None:
    """Side by side, P, E, A and R are categories of severity, not a probability and a risk."""
    initials = spellings("initials")

    for is_initial, together in groupby(columns, lambda column: _heading(table, column) in initials):
        run = {initials.get(_heading(table, column)): column for column in reversed([*together])}
        if is_initial and len(run) >= 3 and {"assets", "environment"} <= run.keys():
            stage = next((column.meaning.stage for column in run.values() if column.meaning.stage), "")
            for category, column in run.items():
                is_risk = any(text.isalpha() and is_class(text) for text in column.sample)
                if not (category == "reputation" and is_risk):
                    column.meaning = Meaning("severity", stage, category or "")


def read_stage_letters(table: SourceTable, columns: list[Column]) -> None:
    """UL and ML are the unmitigated and the mitigated likelihood, where a table has both."""
    found = {each: _STAGED.fullmatch(_heading(table, each)) for each in columns}
    if {"u", "m"} <= {parts[1] for parts in found.values() if parts}:
        for column, parts in found.items():
            if parts:
                column.sense = sense_of(parts[2])
                column.meaning = Meaning(column.sense, "before" if parts[1] == "u" else "mitigated")


def set_aside_risk_graph(table: SourceTable, columns: list[Column]) -> None:
    """Its C, F, P and W are no levels of a matrix."""
    letters = [_heading(table, each) for each in columns]
    for at in (at for at in range(len(letters)) if letters[at : at + 4] == [*"cfpw"]):
        for column in columns[at : at + 4]:
            column.meaning = Meaning("extra")


def _heading(table: SourceTable, column: Column) -> str:
    return fold((table.header.headings[column.index] or ("",))[-1])


def name_categories(table: SourceTable, columns: list[Column]) -> None:
    """Beside "People" and "Assets", a heading of the same rank that is not known names a category too."""
    for first, second in pairwise(columns):
        for column, other in ((first, second), (second, first)):
            # "Asset" and "Property" name other things when they stand alone.
            is_beside = (
                other.field == "severity"
                and other.meaning.category
                and column.field in ("equipment", "parameter")
            )
            if (
                is_beside
                and (column.holds_levels or not column.stated)
                and (category := category_of(_heading(table, column)))
            ):
                column.meaning, column.sense = other.meaning._replace(category=category), "severity"
    for column in having(columns, "severity"):
        # A tick says which categories are harmed, and not how badly.
        if column.holds_ticks:
            column.sense = "stated" if column.meaning.category else column.sense
            column.meaning = Meaning("extra")
    paths = {each: table.header.headings[each.index] for each in columns}
    named = [each for each in having(columns, "severity") if each.meaning.category and len(paths[each]) > 1]
    for column in columns if named else ():
        path = paths[column]
        peer = next((each for each in named if len(paths[each]) == len(path)), None)
        if not peer or column.meaning.category:
            continue
        is_under_its_own = (
            not recognise(path[-2]) and path[:-2] == paths[peer][:-2] and category_of(paths[peer][-2])
        )
        if is_under_its_own and column.field in ("severity", "likelihood", "rate", "risk"):
            column.meaning = column.meaning._replace(category=category_named(path[-2]))
        elif (
            column.holds_levels
            and column.sense not in ("likelihood", "risk", "stated")
            and (column.sense == "extra" or sense_of(path[-2]) == "severity")
        ):
            for peer in [each for each in named if paths[each][:-1] == path[:-1]][:1]:
                column.meaning = peer.meaning._replace(
                    category=category_named(path[-1]) or column.letter.lower()
                )


def find_products(table: SourceTable, columns: list[Column]) -> None:
    """A column that holds classes, or the product of the two before it, is their risk by any name."""
    for first, second, column in zip(columns, columns[1:], columns[2:], strict=False):
        is_rated = having([first, second], "severity") and having([first, second], "likelihood", "rate")
        is_classed = column.holds_words and len(column.stated) < 8 and all(map(is_class, column.stated))
        is_free = column.field in ("extra", "status", "topic") and column.sense != "stated"
        if is_rated and is_classed and is_free and not is_bookkeeping(column):
            column.meaning = Meaning("risk", first.meaning.stage)
        elif is_rated and column.field in _MAY_BE_A_PRODUCT and _is_product(table, first, second, column):
            column.meaning = Meaning("score", first.meaning.stage)
    for *factors, column in zip(columns, columns[1:], columns[2:], columns[3:], strict=False):
        is_rated = having(factors, "severity") and having(factors, "likelihood", "rate")
        if (
            is_rated
            and column.field in _MAY_BE_A_PRODUCT
            and having(columns, "failure_mode")
            and _is_product(table, *factors, column)
        ):
            column.meaning = Meaning("rpn", factors[0].meaning.stage)
            for third in (each for each in factors if each.field not in ("severity", "likelihood", "rate")):
                third.meaning = Meaning("detectability", column.meaning.stage)


def _is_product(table: SourceTable, *columns: Column) -> bool:
    """Whether the last is that of the others, on each line that has them all."""
    cells = ([line[each.index] for each in columns] for line in table.lines[:_LINES])
    rated = [[*map(int, each)] for each in cells if all(text.isdecimal() and len(text) < 5 for text in each)]
    is_large = any(each[-1] > 5 for each in rated)
    return columns[-1].sense != "stated" and is_large and all(prod(each[:-1]) == each[-1] for each in rated)


def settle_fmea(table: SourceTable, columns: list[Column]) -> None:
    is_fmea = having(columns, "failure_mode", "rpn")
    for column in () if having(columns, "failure_mode", "detection", "detectability") else is_fmea:
        # With no third factor it may not be checked, so it is kept.
        before = columns[columns.index(column) - 1]
        column.becomes("rpn" if before.field in ("risk", "extra") and before.holds_levels else "score")
    for column in having(columns, "detection") if is_fmea else ():
        is_last = not any(each.index > column.index for each in having(columns, "detectability"))
        if (column.holds_levels or (not column.stated and is_last)) and having(columns, "severity"):
            column.becomes("detectability")
    for column in having(columns, "detectability"):
        if not is_fmea or (column.stated and not column.holds_levels):
            column.becomes("detection" if column.holds_words else "extra")
    for before, column in pairwise(columns) if not having(columns, "detectability") else ():
        # The third factor stands next to the product, under whichever letter.
        if column.field == "rpn" and before.field in ("risk", "extra") and before.holds_levels:
            before.becomes("detectability")
    has_detection = having(columns, "detectability")
    for column in columns if has_detection else ():
        # "C" is the criticality in French.
        is_large = any(re.fullmatch(r"1[1-9]|[2-9]\d|\d{3}", text) for text in column.stated)
        is_product = column.field == "criticality" or (is_large and column.field in ("risk", "severity"))
        if is_product and column.index > has_detection[0].index:
            column.becomes("risk" if column.holds_words else "rpn")
    letters = [(_heading(table, each), each) for each in columns]
    if is_fmea and spellings("fmea_letters").keys() <= dict(letters).keys():
        for letter, column in letters:
            if letter in spellings("fmea_letters"):
                column.becomes(spellings("fmea_letters")[letter])
    for column in having(columns, "criticality"):
        column.becomes("risk")
    for column in having(columns, "detection_control"):
        column.becomes("safeguard" if having(columns, "detection") else "detection")
    for column in having(columns, "parameter") if is_fmea and not having(columns, *NODE_SENSES) else ():
        column.becomes("item")
    _settle_maintenance_sheet(columns)


def _settle_maintenance_sheet(columns: list[Column]) -> None:
    """There a failure mode is the cause of a functional failure, and a task answers it."""
    modes = having(columns, "failure_mode")
    if len(modes) == 2 and not having(columns, "cause"):
        modes[1].becomes("cause")
    for column in having(columns, "step") if modes else ():
        if column.index > modes[-1].index:
            column.becomes("recommendation")
