"""Which method of study a worksheet follows. Its name is a key of hazop.study_methods.METHODS."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from hazop.methods.presets import DEFAULT_PRESET, FMEA_PRESET
from hazop.methods.text import fold
from importing.languages import alternatives


class Signs(NamedTuple):
    """The columns that give a method away: one of each set of senses in any of `by_columns`."""

    method: str
    by_columns: tuple[tuple[str, ...], ...] = ()
    # With one of these columns it is another method, whatever its title says.
    unless: str = ""
    preset: str = DEFAULT_PRESET
    # Whether its columns outweigh a title that names another.
    is_sure: bool = False


_PLAIN = Signs("hazop", (("deviation guide_word",),))
# The first that fits is taken.
_SIGNS = (
    Signs(
        "fmea",
        (("rpn",), ("failure_mode", "effect detectability outcome consequence")),
        "guide_word deviation",
        FMEA_PRESET,
        True,
    ),
    Signs("what_if", (("what_if question",),), "deviation", is_sure=True),
    Signs("procedure", (("step step_number procedure", "guide_word deviation"),)),
    Signs("hazid", (("hazard", "threat topic guide_word"), ("threat", "topic guide_word")), "deviation"),
    _PLAIN,
    Signs("apr", (("hazard subsystem",),), "deviation guide_word", "apr-5x5"),
)


def signs_of(method: str) -> Signs:
    return next((each for each in _SIGNS if each.method == method), Signs(method))


def names_a_method(text: str) -> bool:
    return any(_is_named(each, fold(text)) for each in _SIGNS)


def method_of(senses: set[str], titles: Iterable[str], stated: str) -> str:
    """`titles` are those of the file, its sheets and title blocks. `stated` is its own word for it."""
    if named := next(
        (each for each in _SIGNS if each.method == stated or _is_named(each, fold(stated))), None
    ):
        return named.method
    possible = [each for each in _SIGNS if senses.isdisjoint(each.unless.split())]
    title = fold(" / ".join(titles)).replace("_", " ")
    by_columns = [
        each
        for each in possible
        if any(all(senses.intersection(some.split()) for some in needed) for needed in each.by_columns)
    ]
    # People call any worksheet a HAZOP, so that name decides nothing.
    by_title = [each for each in possible if each is not _PLAIN and _is_named(each, title)]
    sure = [each for each in by_columns if each.is_sure]
    return next(iter([*sure, *by_title, *by_columns]), _PLAIN).method


def _is_named(signs: Signs, text: str) -> bool:
    return re.search(rf"\b{alternatives(signs.method, 'methods')}\b", text) is not None
