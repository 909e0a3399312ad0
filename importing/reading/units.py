"""Figures that are not what they seem: powers of ten, and frequencies whose unit is in the next column."""

import re
from itertools import pairwise

from hazop.methods.text import fold
from importing.cells.sheet import Merged
from importing.languages import pattern, word_set
from importing.problems import Warnings
from importing.reading.column import Column, having
from importing.reading.headings import sense_of, words_of
from importing.reading.meanings import Meaning
from importing.reading.tables import SourceTable

_EXPONENT = re.compile(r"[-−]?(1?\d)")
# By the sense of the rest of its heading, what a column of exponents holds.
_HOLDS = {
    **dict.fromkeys(("cause", "rate", "initiating_frequency"), "initiating_frequency"),
    **dict.fromkeys(("layer", "named_layer"), "layer_pfd"),
    **dict.fromkeys(("enabling", "named_enabling"), "enabling"),
    **dict.fromkeys(("modifier", "named_modifier"), "modifier"),
    **{field: field for field in ("tolerable_frequency", "pfd", "mitigated_frequency")},
}


def find_logarithms(table: SourceTable, columns: list[Column]) -> None:
    """Only where the target is one: an "Enabling factor" of 1 may as well be a probability."""
    found = {}
    for column in columns:
        if column.stated and all(map(_EXPONENT.fullmatch, column.stated)):
            words = words_of((table.header.headings[column.index] or ("",))[-1])
            rest = [word for word in words if word not in word_set("logarithm")]
            if rest != words or any(text[0] in "-−" for text in column.stated):
                found[column] = _HOLDS.get(sense_of(" ".join(rest)) or sense_of(" ".join(words)), "")
    for column, field in (
        found.items() if {"tolerable_frequency", "initiating_frequency"} <= {*found.values()} else ()
    ):
        if field:
            column.meaning, column.is_logarithm = Meaning(field), True
            column.sense = f"named_{field}" if field in ("enabling", "modifier") else field
            column.stated = [*map(_power, column.stated)]


def spell_out_units(table: SourceTable, columns: list[Column], warnings: Warnings) -> None:
    for column in (each for each in columns if each.is_logarithm and each.field in _HOLDS.values()):
        warnings.add_new("powers_read", table.heading_place(column.at), name=column.name)
        for line in table.lines:
            cell = line[column.index]
            line[column.index] = Merged(_power(cell)) if isinstance(cell, Merged) else _power(cell)
    for column, unit in pairwise(columns):
        if column in having(columns, "frequency", "initiating_frequency") and unit.field == "extra":
            others = {text for text in unit.stated if pattern("per_other_time").fullmatch(fold(text))}
            for line in table.lines if others else ():
                if line[column.index] and line[unit.index] in others:
                    line[column.index] = f"{line[column.index]} {line[unit.index]}"


def _power(text: str) -> str:
    exponent = _EXPONENT.fullmatch(text)
    return text if exponent is None else f"1e-{exponent[1]}" if int(exponent[1]) else "1"
