"""Reading failure rates and intervals as engineers type them, in English or Portuguese."""

import re

from hazop.methods.decimals import HOURS_A_YEAR, product, quotient
from hazop.methods.quantities import QuantityError, parse_number
from hazop.methods.text import fold
from lopa.methods.findings import InputError, check_number

HIGHEST_RATE = 1.0
LONGEST_INTERVAL = 1000 * HOURS_A_YEAR

_LONGEST_TEXT = 100
_HOURS = {
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "hora", "horas"), 1),
    **dict.fromkeys(("d", "day", "days", "dia", "dias"), 24),
    **dict.fromkeys(("wk", "week", "weeks", "semana", "semanas"), 168),
    **dict.fromkeys(("mo", "month", "months", "mes", "meses"), HOURS_A_YEAR // 12),
    **dict.fromkeys(("y", "yr", "yrs", "year", "years", "a", "ano", "anos"), HOURS_A_YEAR),
}
_BY_NAME = {
    **dict.fromkeys(("weekly", "semanal"), 168),
    **dict.fromkeys(("monthly", "mensal"), HOURS_A_YEAR // 12),
    **dict.fromkeys(("quarterly", "trimestral"), HOURS_A_YEAR // 4),
    **dict.fromkeys(("half-yearly", "semi-annual", "semiannual", "semestral"), HOURS_A_YEAR // 2),
    **dict.fromkeys(("yearly", "annual", "annually", "anual", "once a year"), HOURS_A_YEAR),
}
_EVERY = re.compile(r"^(?:every|a cada|cada) ")
_PER_MILLION = re.compile(r"(?P<number>.+?) ?(?:fpmh|per million hours|por milhao de horas)")
_UNIT = rf"(?P<unit>{'|'.join(_HOURS)})\.?"
_INTERVAL = re.compile(rf"(?P<number>.+?) ?{_UNIT}")
_PER = re.compile(rf"(?P<number>.+?) ?(?:/|per |por |ao |an? ) ?{_UNIT}")
_INVERSE = re.compile(rf"(?P<number>.+?) ?{_UNIT} ?(?:\^?[-−]1|⁻¹)")
_FIT = re.compile(r"(?P<number>.+?) ?fits?")


def parse_rate(value: str | float, field: str = "rate") -> float:
    """Failures an hour, which is also the unit of a bare number. One FIT is 1e-9 an hour.

    >>> parse_rate("500 FIT"), parse_rate("5e-7/h"), parse_rate("0,00438 por ano")
    (5e-07, 5e-07, 5e-07)
    """
    text = _text(value)
    if match := _FIT.fullmatch(text):
        rate = product([_number(match["number"], value, field), 1e-9])
    elif match := _PER_MILLION.fullmatch(text):
        rate = product([_number(match["number"], value, field), 1e-6])
    elif match := _PER.fullmatch(text) or _INVERSE.fullmatch(text):
        rate = quotient(_number(match["number"], value, field), _HOURS[match["unit"]])
    else:
        rate = _number(value, value, field)
    check_number(field, rate, 0, HIGHEST_RATE)
    return rate


def parse_interval(value: str | float, field: str = "interval") -> float:
    """Hours, which is also the unit of a bare number. A year is 8,760 hours and a month 730.

    >>> parse_interval("6 meses"), parse_interval("0.5 years"), parse_interval(4380)
    (4380.0, 4380.0, 4380.0)
    """
    text = _EVERY.sub("", _text(value))
    if text in _BY_NAME or (text in _HOURS and text != _text(value)):
        hours = float(_BY_NAME.get(text) or _HOURS[text])
    elif match := _INTERVAL.fullmatch(text):
        hours = product([_number(match["number"], value, field), _HOURS[match["unit"]]])
    else:
        hours = _number(value, value, field)
    check_number(field, hours, 0, LONGEST_INTERVAL)
    return hours


def _text(value: str | float) -> str:
    return fold(value) if isinstance(value, str) and len(value) <= _LONGEST_TEXT else ""


def _number(part: str | float, typed: str | float, field: str) -> float:
    try:
        number = parse_number(part)
    except QuantityError as error:
        raise InputError(error.problem, field, value=str(typed)) from None
    # Too small for a float, it would turn into a zero that nobody typed.
    if number and not float(number):
        raise InputError("not_finite", field, value=str(typed))
    check_number(field, float(number))
    return abs(float(number))
