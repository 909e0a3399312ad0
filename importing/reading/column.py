"""A column of a table, and what it has been taken to mean so far."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from importing.cells.sheet import column_letter
from importing.reading.headings import RATING_SENSES
from importing.reading.meanings import EXTRA, Meaning
from importing.reading.numbers import decimal_mark_of, is_number
from importing.reading.own_scales import Level, weight_of
from importing.reading.phrases import is_broken, is_ditto, is_nothing, is_pending
from importing.reading.weights import level_weight, split_level

POSITION = re.compile(r"[\d.,]+")
_SAMPLE = 60


@dataclass(eq=False)
class Column:
    """`values` are its distinct texts in file order. `sense` is what its heading alone said."""

    index: int
    name: str
    values: list[str]
    meaning: Meaning = EXTRA
    sense: str = ""
    is_chosen: bool = False
    # For a column that is not in the file, the one that it was split from.
    source: int | None = None
    # Whether 2, or -2, stands for 0.01.
    is_logarithm: bool = False

    @property
    def at(self) -> int:
        """Its place in the file."""
        return self.index if self.source is None else self.source

    @property
    def letter(self) -> str:
        return column_letter(self.at)

    @property
    def field(self) -> str:
        return self.meaning.field

    @cached_property
    def decimal_mark(self) -> str:
        return decimal_mark_of(self.values[:2000])

    @cached_property
    def sample(self) -> list[str]:
        return list(
            islice((text for text in self.values if not is_nothing(text) and not is_ditto(text)), _SAMPLE)
        )

    @cached_property
    def stated(self) -> list[str]:
        """The sample, less errors and "TBD"."""
        return [text for text in self.sample if not is_broken(text) and not is_pending(text)]

    @cached_property
    def holds_levels(self) -> bool:
        texts = self.stated
        return (
            0 < len(texts) <= 15 and not self.holds_ticks and sum(map(_is_level, texts)) >= 0.75 * len(texts)
        )

    @property
    def holds_words(self) -> bool:
        return any(re.search(r"[^\W\d]{3}", text) for text in self.stated)

    @property
    def holds_ticks(self) -> bool:
        return bool(self.stated) and {*self.stated} <= {*"xX✓✔√"}

    def holds_numbers(self, kind: str) -> bool:
        return bool(self.stated) and sum(is_number(text, kind) for text in self.stated) * 2 > len(self.stated)

    def becomes(self, field: str) -> None:
        self.meaning = self.meaning._replace(field=field) if field in RATING_SENSES else Meaning(field)


class Doubt(NamedTuple):
    """A warning about a column. `meaning` is one that it may have, where that is not the one it was given."""

    code: str
    column: Column
    meaning: str = ""


def having(columns: list[Column], *fields: str) -> list[Column]:
    """In the order of `fields`, then from the left."""
    return [column for field in fields for column in columns if column.field == field]


def _is_level(text: str) -> bool:
    code, name = split_level(text)
    if name:
        is_a_rate = (
            len(name) < 25 and re.search(r"\d| (?:a|per) ", name) and weight_of(Level("", name), "likelihood")
        )
        return bool(is_a_rate) or any(
            level_weight(name, axis) is not None for axis in ("likelihood", "severity")
        )
    return not code.isdecimal() or int(code) <= 10
