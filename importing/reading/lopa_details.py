"""A scenario's LOPA data: its frequencies and factors."""

import re
from math import prod

from importing.cells.sheet import Merged
from importing.reading.cell_reader import CellReader, Item, joined
from importing.reading.column import Column, having
from importing.reading.meanings import LOPA_FIELDS
from importing.reading.numbers import is_number, read_number
from importing.reading.phrases import answer_of, is_broken, is_nothing
from importing.reading.study import Factor, Lopa, Safeguard

# As in "Relief valve (0.01)" and "Ignition = 10%".
_WITH_VALUE = re.compile(
    r"(.*?[^\W\d].*?)\s*(?:[(\[=:\n]|,? (?=pfd)|, "
    r"|(?<! at)(?<! to)(?<! of) (?=0[.,]|\de-))\s*(?:pfd\w*|p)?\s*[=:]?\s*"
    r"(0?[.,]\d+|\d(?:[.,]\d+)?e-\d+|\d ?[x×] ?10\S{2,4}|\d{1,2} ?%(?=[)\]]?$)|1(?:\.0+)?)[)\]]?\.?",
    re.IGNORECASE | re.DOTALL,
)
# A printed frequency is rounded, often to one digit.
_ROUNDING = 0.35


def split_value(text: str) -> tuple[str, str]:
    """
    >>> split_value("PSV-1 (PFD 0.01)"), split_value("PSV-1 at 1.5 bar")
    (('PSV-1', '0.01'), ('PSV-1 at 1.5 bar', ''))
    """
    parts = _WITH_VALUE.fullmatch(text) if len(text) < 500 else None
    return (parts[1].rstrip(" ,-–"), parts[2]) if parts else (text, "")


class LopaReader:
    def __init__(self, cells: CellReader, columns: list[Column]) -> None:
        self._cells = cells
        self.columns = [column for column in columns if column.field in LOPA_FIELDS and column.values]
        self._printed = having(self.columns, "mitigated_frequency")[:1]
        # Each column of probabilities serves the nearest of descriptions to its left, or else to its right.
        self._values_of: dict[int, Column] = {}
        for column in having(self.columns, "enabling_probability", "modifier_probability"):
            described = [
                each
                for each in self.columns
                if each.meaning == column.meaning._replace(field=column.field.removesuffix("_probability"))
                and each.index not in self._values_of
            ]
            for each in [each for each in described if each.index < column.index][-1:] or described[:1]:
                self._values_of[each.index] = column
        self._served = {column.index: at for at, column in self._values_of.items()}

    def read(self, line: list[str], *, is_first: bool) -> None:
        def stated(at: int) -> str:
            return line[at] if is_first or not isinstance(line[at], Merged) else ""

        lopa = self._cells.row.lopa or Lopa()
        for column in self.columns:
            text, field = stated(column.index), column.field
            if not text or field == "mitigated_frequency":
                continue
            if field == "cause_tags":
                lopa.cause_tags = joined(lopa.cause_tags, str(text))
            elif field == "control_system_is_cause":
                if (answer := answer_of(text)) is None:
                    self._cells.keep(column, text)
                lopa.control_system_is_cause |= bool(answer)
            elif field.endswith("_frequency"):
                self._frequency(lopa, column, text)
            elif not (column.index in self._served and stated(self._served[column.index])):
                factors = lopa.enabling if field.startswith("enabling") else lopa.modifiers
                factors += self._factors(line, column)
        if lopa != Lopa():
            self._cells.row.lopa = lopa

    def check(self, lopa: Lopa, line: list[str], safeguards: list[Safeguard]) -> None:
        """The printed frequency shows whether every factor was found. The rules of credit come later."""
        factors = [each.probability for each in (*lopa.enabling, *lopa.modifiers)]
        factors += [lopa.initiating_frequency, *(safeguards[index].pfd for index in lopa.layers)]
        is_by_category = any(each.category for each in lopa.modifiers)
        for column in self._printed if None not in factors and not is_by_category else ():
            printed, ours = (
                read_number(line[column.index], "frequency").value,
                prod(each or 0 for each in factors),
            )
            if printed and abs(ours / printed - 1) > _ROUNDING:
                self._cells.warn("frequency_differs", column, text=line[column.index], ours=f"{ours:.2g}")

    def _frequency(self, lopa: Lopa, column: Column, text: str) -> None:
        value, known = self._cells.number(text, "frequency", column), getattr(lopa, column.field)
        if known is None:
            setattr(lopa, column.field, value)
        elif value not in (known, None):
            self._cells.keep(column, text, "list_mismatch")

    def _factors(self, line: list[str], column: Column) -> list[Factor]:
        cells, category = self._cells, column.meaning.category
        texts, values = cells.split(line[column.index]), self._values_of.get(column.index)
        if values is None or not line[values.index]:
            return [self._factor(text, column) for text in texts if not is_nothing(text)]
        items: list[Item] = [(None, text or " ") for text in texts]
        factors = []
        for text, about in zip(texts, cells.paired(line, items, [values]), strict=True):
            probability = cells.number(about[0][1], "probability", values) if about else None
            if cells.is_verbatim or not (is_nothing(text) and probability in (None, 1)):
                factors.append(Factor(text, probability, category))
        return factors

    def _factor(self, text: str, column: Column) -> Factor:
        """One column alone holds probabilities, descriptions, or both."""
        is_named = column.sense.startswith("named_")
        if (
            is_named
            or column.field.endswith("_probability")
            or is_number(text, "probability")
            or is_broken(text)
        ):
            name, value = column.name.rpartition(" / ")[2] * is_named, text
        else:
            name, value = (text, "") if self._cells.is_verbatim else split_value(text)
        return Factor(
            name, self._cells.number(value, "probability", column) if value else None, column.meaning.category
        )
