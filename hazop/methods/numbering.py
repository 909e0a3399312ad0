"""The numbers of nodes, rows and recommendations. Nothing else composes one.

A record stores its `label` only when the study has a pattern or has frozen its numbers. So whoever shows a
number needs the record and its place, and not the form.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any

LEVELS = ("node", "deviation", "cause", "row")
# `n` counts within the levels that the pattern names. `number` is a recommendation's in the whole study.
COUNTERS = {"node": ("node",), "row": (*LEVELS, "n"), "recommendation": ("node", "n", "number")}
LONGEST_PATTERN = 60

_PLACE = re.compile(r"\{(\w+)(?::(0[1-9]|[aA]))?\}")


def dotted(positions: Iterable[int], label: str = "") -> str:
    """The number of a node, deviation, cause or row, from the positions down to it.

    >>> dotted((2, 1, 3, 1)), dotted((2, 1, 3, 1), "S-014")
    ('2.1.3.1', 'S-014')
    """
    return label or ".".join(map(str, positions))


def recommendation_label(number: int, label: str = "") -> str:
    return label or f"R{number}"


@dataclass(frozen=True)
class Numbering:
    node: str = "{node}"
    row: str = "{node}.{deviation}.{cause}.{row}"
    recommendation: str = "R{n}"
    frozen: bool = False

    def is_plain(self, kind: str) -> bool:
        """Whether records of this kind need no label."""
        return not self.frozen and getattr(self, kind) == getattr(Numbering, kind)

    def pattern(self, kind: str) -> "Pattern":
        return _pattern(kind, getattr(self, kind))

    def released_by(self, new: "Numbering") -> list[str]:
        """The kinds whose frozen numbers go: all on unfreezing, and one when its pattern changes."""
        return [
            kind
            for kind in COUNTERS
            if self.frozen and not (new.frozen and getattr(new, kind) == getattr(self, kind))
        ]

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


class PatternError(ValueError):
    """`problem` is `length`, `braces`, `unknown`, `repeats` or `run_together`. `part` is where."""

    def __init__(self, problem: str, part: str = "") -> None:
        super().__init__(problem, part)
        self.problem, self.part = problem, part


class Pattern:
    """
    >>> Pattern("recommendation", "HZ-{node:02}-{n:03}").filled({"node": 2, "n": 1})
    'HZ-02-001'
    >>> Pattern("row", "{node}.{n:a}").filled({"node": 3, "n": 28})
    '3.ab'
    """

    def __init__(self, kind: str, text: str) -> None:
        if len(text) > LONGEST_PATTERN:
            raise PatternError("length")
        if re.search("[{}]", _PLACE.sub("", text)):
            raise PatternError("braces")
        places = list(_PLACE.finditer(text))
        self.text, self.counters = text, {place[1] for place in places}
        if unknown := self.counters - set(COUNTERS[kind]):
            raise PatternError("unknown", min(unknown))
        # How many levels, from the node down, it names without a gap.
        self.depth = next((index for index, name in enumerate(LEVELS) if name not in self.counters), 4)
        needed = LEVELS[: LEVELS.index(kind) + 1] if kind in LEVELS else ()
        if not (self.counters & {"n", "number"} or (needed and self.counters.issuperset(needed))):
            raise PatternError("repeats")
        for first, second in pairwise(places):
            if _run_together(first[2], text[first.end() : second.start()], second[2]):
                raise PatternError("run_together", text[first.start() : second.end()])

    def filled(self, counters: Mapping[str, int]) -> str:
        return _PLACE.sub(lambda place: _written(counters[place[1]], place[2]), self.text)


_pattern = lru_cache(maxsize=256)(Pattern)


def _run_together(first: str | None, between: str, second: str | None) -> bool:
    """1 then 11 reads as 11 then 1, unless a width or a separator tells them apart."""
    in_letters = [style in ("a", "A") for style in (first, second)]
    if all(in_letters):
        return not between or between.isalpha()
    return not (first or second) and (not between or between.isdigit())


def _written(number: int, style: str | None) -> str:
    if style not in ("a", "A"):
        return str(number).zfill(int(style or 0))
    letters = ""
    while number:
        number, last = divmod(number - 1, 26)
        letters = chr(ord(style or "") + last) + letters
    return letters or "0"
