"""Passing over a text by its words, before a long pattern is tried at each of its letters.

Every match of most patterns has one of a few pieces of plain text in it. A study uses few words many times,
so it is enough to look once at each word for those pieces.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from re import _parser  # type: ignore[attr-defined]
from typing import Any

# A run of letters, or one sign.
_WORD = re.compile(r"[^\W\d_]+|[^\w\s]")
_EDGES = ("AT_BEGINNING", "AT_BOUNDARY", "AT_END")


class Screen:
    """For patterns with no flags.

    >>> screen = Screen([r"\\bnot (?:yet|fitted)", r"^no \\w+"])
    >>> [*map(screen.may_match, ("not yet", "no dike", "non-return valve"))]
    [True, True, False]
    """

    def __init__(self, patterns: Iterable[str]) -> None:
        self._pieces = _one_for_each(map(_parser.parse, patterns))
        self._has_a_piece = lru_cache(20_000)(self._looked_at)

    def may_match(self, text: str) -> bool:
        return not self._pieces or any(map(self._has_a_piece, _WORD.findall(text)))

    def _looked_at(self, word: str) -> bool:
        return any(map(f" {word} ".__contains__, self._pieces))


def _one_for_each(alternatives: Iterable[Any]) -> set[str]:
    """Empty if one of them can do without any."""
    found = [max(_needs(each), key=_rarity, default=set()) for each in alternatives]
    return set().union(*found) if all(found) else set()


def _needs(sequence: Any) -> Iterator[set[str]]:
    """Sets of pieces, with one of each in every match. A space in a piece is the edge of a word."""
    spelled = ""
    for operation, argument in sequence:
        name = str(operation)
        if name == "LITERAL":
            spelled += chr(argument)
        else:
            spelled += " " if name == "AT" and str(argument) in _EDGES else "\0"
        if name == "BRANCH" and (pieces := _one_for_each(argument[1])):
            yield pieces
        elif name == "SUBPATTERN" or (name == "MAX_REPEAT" and argument[0]):
            yield from _needs(argument[-1])
    spelled = f"\0{spelled}\0"
    for word in _WORD.finditer(spelled):
        if word[0] != "\0":
            before, after = (" " * (spelled[at] != "\0") for at in (word.start() - 1, word.end()))
            yield {f"{before}{word[0]}{after}"}


def _rarity(pieces: set[str]) -> int:
    return min(map(len, pieces))
