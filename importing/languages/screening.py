"""Trying long patterns on many texts.

Every match of an alternative mostly has one of a few pieces of plain text in it. A study uses few words many
times, so each word is looked at once for those pieces, and only the alternatives that they suggest are tried.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from re import _compiler, _parser  # type: ignore[attr-defined]
from typing import Any, Generic, TypeVar

Name = TypeVar("Name")

# A run of letters, or one sign.
_WORD = re.compile(r"[^\W\d_]+|[^\w\s]")
_EDGES = ("AT_BEGINNING", "AT_BOUNDARY", "AT_END")


class Screen(Generic[Name]):
    """For patterns with no flags.

    >>> screen = Screen({"planned": r"\\bnot yet|on order", "absent": r"^no \\w+|\\bnot\\b"})
    >>> [*map(screen.found_in, ("not yet", "no dike", "non-return valve"))]
    [['planned', 'absent'], ['absent'], []]
    """

    def __init__(self, patterns: Mapping[Name, str]) -> None:
        parts = [(name, each) for name in patterns for each in _alternatives(_parser.parse(patterns[name]))]
        self._names = [name for name, _ in parts]
        self._compiled = cache(lambda at: _compiler.compile(parts[at][1]))
        by_piece = defaultdict(list)
        for at, (_, alternative) in enumerate(parts):
            for piece in _one_for_each([alternative]) or [""]:
                by_piece[piece].append(at)
        self._always = frozenset(by_piece.pop("", ()))
        self._suggested = lru_cache(20_000)(
            lambda word: {
                at for piece in filter(f" {word} ".__contains__, by_piece) for at in by_piece[piece]
            }
        )

    def found_in(self, text: str) -> list[Name]:
        """Those that `re.search` would find, in their order."""
        tried = sorted(self._always.union(*map(self._suggested, _WORD.findall(text))))
        return [*{self._names[at]: None for at in tried if self._compiled(at).search(text)}] if tried else []


def _alternatives(sequence: Any) -> Iterator[Any]:
    if len(sequence) == 1 and str(sequence[0][0]) == "BRANCH":
        for each in sequence[0][1][1]:
            yield from _alternatives(each)
    else:
        yield sequence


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


def _rarity(pieces: set[str]) -> float:
    """A piece is in about a third as many words as one that is a letter shorter."""
    return -sum(3.0 ** -len(piece) for piece in pieces)
