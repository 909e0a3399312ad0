"""Fields that read rates and intervals with their units, and the words for what the methods refuse."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.formats import get_format
from django.utils.translation import gettext_lazy as _

from hazop.models.fields import NumberField, as_meant
from lopa.methods.findings import InputError
from sil.methods.notation import amount
from sil.methods.units import parse_interval, parse_rate

_REFUSALS = {
    "missing": _("This is required."),
    "malformed": _("This must be an object with a list of “limits” and a “top”."),
    "not_a_number": _("“%(value)s” is not a number."),
    "not_a_rate": _("“%(value)s” is not a failure rate. Write it like 5e-7/h, 0.004/year or 500 FIT."),
    "not_an_interval": _("“%(value)s” is not a length of time. Write it like 8 h, 6 months or 2 years."),
    "not_a_boolean": _("“%(value)s” is neither true nor false."),
    "not_finite": _("“%(value)s” is not a finite number."),
    "ambiguous": _("In “%(value)s” the mark could be a decimal or a thousands mark. Write 1000, or 1.0."),
    "division_by_zero": _("“%(value)s” divides by zero."),
    "negative": _("This cannot be negative."),
    "not_positive": _("This must be above zero."),
    "too_low": _("%(value)s is too low: the least is %(lowest)s."),
    "too_high": _("%(value)s is too high: the most is %(highest)s."),
    "rate_too_high": _("%(value)s failures an hour is too high. Add the unit: /h, /year or FIT."),
    "probability_range": _("%(value)s is out of range: a probability lies between 0 and 1."),
    "unknown_choice": _("“%(value)s” is not one of: %(choices)s."),
    "limit_count": _("The number of limits must be %(count)s."),
    "limits_unordered": _(
        "The limits overlap or are out of order: %(upper)s must be above %(lower)s, which comes before it."
    ),
    "above_scale": _("%(value)s is above the top of the scale, %(top)s, so the risk graph does not apply."),
    "impossible_voting": _(
        "The voting “%(value)s” is impossible. Write M out of N like 2oo3, "
        "with M from 1 to N and N up to %(most)s."
    ),
    "channel_count": _("%(count)s channels do not fit %(voting)s. Give one for each channel."),
    "stroke_covers_more": _(
        "A partial stroke cannot reveal more (%(value)s) than the proof test does (%(test_coverage)s)."
    ),
    "stroke_too_rare": _(
        "The partial-stroke interval, %(value)s h, is longer than the proof-test interval, "
        "%(test_interval_h)s h."
    ),
    "mission_too_short": _(
        "The mission time, %(value)s h, is shorter than the proof-test interval, %(test_interval_h)s h."
    ),
}


def refusal(error: InputError, code: str = "") -> str:
    """What is wrong with a value, in the reader's language."""
    params = {name: _param(value) for name, value in error.params.items()}
    return str(_REFUSALS[code or error.code] % params)


def _param(value: object) -> str:
    if isinstance(value, int | float):
        return amount(value, get_format("DECIMAL_SEPARATOR"))
    return ", ".join(value) if isinstance(value, list) else str(value)[:80]


def _read(parse: Callable[[Any], float], value: Any, codes: dict[str, str]) -> float | None:
    if value is None or (isinstance(value, str) and not value.strip()):
        return None
    try:
        return parse(value)
    except InputError as error:
        raise ValidationError(refusal(error, codes.get(error.code, ""))) from None


def read_rate(value: Any) -> float | None:
    return _read(parse_rate, as_meant(value), {"not_a_number": "not_a_rate", "too_high": "rate_too_high"})


def read_interval(value: Any) -> float | None:
    # The pages print hours as 8,760.
    return _read(parse_interval, as_meant(value, any_size=True), {"not_a_number": "not_an_interval"})


class RateField(NumberField):
    """Failures an hour."""

    def to_python(self, value: Any) -> float | None:
        return read_rate(value)


class IntervalField(NumberField):
    """Hours."""

    def to_python(self, value: Any) -> float | None:
        return read_interval(value)
