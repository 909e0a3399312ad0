"""A short cut. A study's cells are many, and mostly list the same few safeguards, a line each."""

import re
from typing import Any

from importing.reading.phrases import after_ditto, is_nothing
from importing.reading.registers import Registers
from importing.reading.standing import split_planned, standing_of
from importing.reading.study import Safeguard

_STANDS_ALONE = re.compile(r"(?!R(?:ec|[-#]?\d)|Action )[A-Z][^;·•\n]*[^,:;\s]")


class PlainSafeguards(dict[str, list[int]]):
    """By a cell's text, its safeguards' places in the study's list. None, if it needs a closer look."""

    def __init__(self, registers: Registers) -> None:
        self._registers = registers
        self._by_line: dict[str, int] = {}

    def __missing__(self, cell: str) -> list[int]:
        lines, known = cell.split("\n"), self._by_line
        items: list[Any] = [*map(known.get, lines)]
        if None in items:
            new = [text for text in lines if text not in known]
            if not all(map(_stands_alone, new)):
                return self.setdefault(cell, [])
            for text in new:
                known[text] = self._registers.safeguard(Safeguard(text), None)
            items = [*map(known.get, lines)]
        return self.setdefault(cell, items if len({*items}) == len(items) else [*dict.fromkeys(items)])


def _stands_alone(text: str) -> bool:
    """Whether it is one safeguard that is in place, whichever lines stand around it."""
    return bool(
        _STANDS_ALONE.fullmatch(text)
        and not (is_nothing(text) or after_ditto(text) is not None or standing_of(text))
        and split_planned(text) == (text, "")
    )
