"""Numbers in cells, and the rule for which bad ones stop an import."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from hazop.methods.quantities import (
    HIGHEST_FREQUENCY,
    LOWEST_FREQUENCY,
    QuantityError,
    parse_frequency,
    parse_number,
    parse_probability,
)
from hazop.methods.text import fold
from importing.cells.sheet import Shown, Stored
from importing.languages import alternatives
from importing.problems import Place, ReadError, Warnings
from importing.reading.phrases import is_broken, is_nothing, is_pending

_TWO_WAYS = re.compile(r"(?<![\d.,])([1-9]\d{0,2})([.,])(\d{3})(?![\d.,])")
_DECIMAL = re.compile(r"\d*([.,])\d+")
_SIMPLE = re.compile(r"(?:0|[0-9]{4,20})[.,][0-9]{1,25}|[0-9]{1,20}|[0-9](?:\.[0-9]{1,20})?[eE]-[0-9]{1,2}")
_LOST_SUPERSCRIPT = re.compile(r"(\d(?:[.,]\d+)?) ?[xX×*·] ?10 ?[-–−] ?(\d{1,2})")
_PER_YEAR = re.compile(rf"([\d.,e+-]{{1,30}}) ?{alternatives('per_year')}")
# As in "≤ 1e-5" and "0.1/yr (generic data)". An upper bound is taken as it stands.
_REMARKED = re.compile(r"(?:[≤<]=? ?)?(\d.*?)(?: \(([^\d()]+)\))?")
_OTHER_UNIT = re.compile(rf"\b{alternatives('per_other_time')}\b|{alternatives('in_years')}|[/%]")
_LOWEST, _HIGHEST = float(LOWEST_FREQUENCY), float(HIGHEST_FREQUENCY)
_MOST_CREDITS = 20
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_BAD = ("not_a_number", "frequency_range", "probability_range")


class Number(NamedTuple):
    """`problem` is a message's code. With a problem and no value, the caller keeps the text."""

    value: float | None
    problem: str = ""

    def report(self, text: str, place: Place, warnings: Warnings, *, strict: bool) -> None:
        if self.problem == "broken":
            # Its cell has been reported.
            return
        if strict and self.problem in _BAD:
            raise ReadError(self.problem, place, text=text)
        if self.value is None:
            warnings.add(self.problem, place, text=text)
        else:
            warnings.add(self.problem, place, text=text, value=f"{self.value:g}")


def read_number(text: str, kind: str, decimal_marks: str = "") -> Number:
    """`kind` is "frequency", "period" or "probability". `decimal_marks` settle a text such as "1,250"."""
    if isinstance(text, Shown):
        # A format may add a unit, as in "80 years". Any other does not change the number.
        with_unit = read_number(str(text), kind) if re.search(r"[^\W\d]", text) else Number(None)
        return with_unit if with_unit.value is not None else read_number(Stored(repr(text.number)), kind)
    if kind == "frequency" and (isinstance(text, Stored) or _SIMPLE.fullmatch(text)):
        value = float(text.replace(",", "."))
        return Number(value) if _LOWEST <= value <= _HIGHEST else Number(None, "frequency_range")
    text = text if text.isascii() else text.translate(_FULL_WIDTH)
    if flattened := _LOST_SUPERSCRIPT.fullmatch(text):
        text = f"{flattened[1]}e-{flattened[2]}"
    try:
        return Number(_parse(f"{text}e0" if isinstance(text, Stored) and "e" not in text else text, kind))
    except QuantityError as error:
        problem = error.problem
    if problem == "ambiguous":
        return _settle(text, kind, decimal_marks)
    if problem == "ambiguous_period":
        return Number(None, "period_ambiguous")
    if is_nothing(text):
        return Number(None)
    if is_broken(text):
        return Number(None, "broken")
    if kind == "frequency" and (per_year := _PER_YEAR.fullmatch(fold(text))):
        return read_number(per_year[1], kind, decimal_marks)
    remarked = _REMARKED.fullmatch(text) if kind != "period" and len(text) < 200 else None
    if remarked and remarked[1] != text and not _OTHER_UNIT.search(fold(remarked[2] or "")):
        bare = read_number(remarked[1], kind, decimal_marks)
        if bare.value is not None and not bare.problem:
            return Number(bare.value, "number_remarked")
    if is_pending(text):
        return Number(None, "number_pending")
    if problem == "division_by_zero":
        return Number(None, "probability_range" if kind == "probability" else "frequency_range")
    return Number(None, problem if problem in _BAD else "not_a_number")


def decimal_mark_of(texts: Iterable[str]) -> str:
    """The one decimal mark that a column's unambiguous numbers use, or ""."""
    typed = (text for text in texts if not isinstance(text, Stored) and not _TWO_WAYS.search(text))
    marks = {match[1] for text in typed if (match := _DECIMAL.fullmatch(text))}
    return marks.pop() if len(marks) == 1 else ""


def _parse(text: str, kind: str) -> float:
    if kind == "probability":
        return parse_probability(text)
    if kind == "period":
        try:
            years = parse_number(text)
        except QuantityError as error:
            if error.problem != "not_a_number":
                raise
        else:
            # "1/80" under a heading in years is once in 80 years, not an eightieth of a year.
            is_rate = text.replace(" ", "").startswith("1/")
            if years <= 0:
                raise QuantityError("frequency_range", text)
            return parse_frequency(float(years if is_rate else Decimal(1) / years))
    return parse_frequency(text)


def _settle(text: str, kind: str, decimal_marks: str) -> Number:
    if kind == "probability":
        # No probability has thousands.
        decimal_marks = ".,"
    settled = _TWO_WAYS.sub(
        lambda match: f"{match[1]}.{match[3]}0" if match[2] in decimal_marks else match[1] + match[3], text
    )
    if not decimal_marks or settled == text:
        return Number(None, "number_ambiguous")
    number = read_number(settled, kind)
    return number if number.problem or len(decimal_marks) > 1 else Number(number.value, "number_guessed")


def is_number(text: str, kind: str) -> bool:
    """Whether it is meant as one, in range or not."""
    return read_number(text, kind).problem not in ("not_a_number", "broken", "number_pending")


def as_reduction(text: str, *, in_credits: bool) -> Number:
    """The probability that a risk reduction factor stands for, or a count of credits of 10 each."""
    try:
        value = parse_number(re.sub(r"(?<=\d)[.,](?=000\b)", "", text))
    except QuantityError:
        return Number(None, "broken" if is_broken(text) else "" if is_nothing(text) else "not_a_number")
    if not (0 <= value <= _MOST_CREDITS if in_credits else 1 <= value <= 10**_MOST_CREDITS):
        return Number(None, "probability_range")
    return Number(float(10**-value if in_credits else 1 / value))
