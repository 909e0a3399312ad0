"""Model fields that read what people type, and say what is wrong with it."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from hazop.methods.languages import language_of
from hazop.methods.quantities import (
    QuantityError,
    both_readings,
    parse_frequency,
    parse_number,
    parse_probability,
    ungrouped,
)

_LONGEST = 200
_PROBLEMS = {
    "not_a_number": _("“%(text)s” is not a number. Write it like 0.001, 1e-3 or 1/1000."),
    "not_finite": _("“%(text)s” is not a finite number."),
    "ambiguous": _(
        "In “%(text)s” the mark could be a decimal or a thousands mark. "
        "Write “%(thousands)s” or “%(decimal)s”."
    ),
    "ambiguous_period": _(
        "“%(text)s” is ambiguous: it could be a rate or a time between events. "
        "Write it like 0.001/year, or 1 in 1000 years."
    ),
    "division_by_zero": _("“%(text)s” divides by zero."),
    "frequency_range": _("“%(text)s” is out of range: a frequency lies between 1e-20 and 1e6 a year."),
    "probability_range": _("“%(text)s” is out of range: a probability lies between 0 and 1."),
}

if TYPE_CHECKING:
    _FloatField = models.FloatField[float | None, float | None]
else:
    _FloatField = models.FloatField


def as_meant(value: Any, *, any_size: bool = False) -> Any:
    """Without the thousands marks of the reader's language, where they can be nothing else."""
    if not isinstance(value, str) or len(value) > _LONGEST:
        return value
    return ungrouped(
        value, "." if language_of(get_language()).decimal_mark == "," else ",", any_size=any_size
    )


def read_quantity(parse: Callable[[Any], Any], value: Any) -> float | None:
    """A blank is None, never 0."""
    if value is None or (isinstance(value, str) and not value.strip()):
        return None
    try:
        number = float(parse(as_meant(value)))
        if not math.isfinite(number):
            raise QuantityError("not_finite", str(value))
        return number
    except QuantityError as error:
        text = error.text[:80]
        thousands, decimal = both_readings(text)
        words = {"text": text, "thousands": thousands, "decimal": decimal}
        raise ValidationError(_PROBLEMS[error.problem] % words) from None


class NumberField(_FloatField):
    parse: Callable[[Any], Any] = staticmethod(parse_number)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs = {"null": True, "blank": True} | kwargs
        super().__init__(*args, **kwargs)

    def to_python(self, value: Any) -> float | None:
        return read_quantity(self.parse, value)


class FrequencyField(NumberField):
    """Events a year."""

    parse = staticmethod(parse_frequency)


class ProbabilityField(NumberField):
    parse = staticmethod(parse_probability)
