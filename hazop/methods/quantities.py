"""Reading numbers as engineers type them. All arithmetic is decimal, so 1/10 is exactly 0.1."""

import re
from decimal import Decimal, DecimalException
from typing import Literal

Problem = Literal[
    "not_a_number", "not_finite", "ambiguous", "division_by_zero", "frequency_range", "probability_range"
]

LOWEST_FREQUENCY = Decimal("1e-20")
HIGHEST_FREQUENCY = Decimal("1e6")

_LONGEST = 80
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SUPERSCRIPT_RUN = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+")
_SIGNS = str.maketrans({"−": "-", "–": "-", "×": "x", "*": "x", "·": "x"})

_POWER_OF_TEN = re.compile(r"(?:(?P<factor>.+?) ?x ?)?10 ?\^ ?\(?(?P<exponent>[+-]?[0-9]+)\)?")
_SCIENTIFIC = re.compile(r"(?P<factor>.+?) ?e ?(?P<exponent>[+-]?[0-9]+)")
_PLAIN = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)")
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(
    r"(?P<whole>[1-9][0-9]{0,2}(?P<mark>[., ])[0-9]{3}(?:(?P=mark)[0-9]{3})*)"
    r"(?:(?!(?P=mark))[.,](?P<fraction>[0-9]+))?"
)
_YEAR = r"(?:years?|yrs?|y|anos?|años?|a)\.?"
_PER_YEAR = re.compile(rf"(?P<number>.+?) ?(?:(?:/|per |por |ao |a ) ?{_YEAR}|{_YEAR} ?\^? ?-1)")
_IN_YEARS = re.compile(
    rf"(?:(?P<events>.+?) ?(?:/| in | em | every | a cada | cada ) ?)?(?P<years>.+?) ?{_YEAR}"
)


class QuantityError(ValueError):
    def __init__(self, problem: Problem, text: str) -> None:
        super().__init__(f"{problem}: {text}")
        self.problem = problem
        self.text = text


def exact(value: float) -> Decimal:
    """The decimal that a float was written as: 0.1, not 0.1000000000000000055."""
    return Decimal(repr(value))


def parse_number(value: str | float) -> Decimal:
    """
    >>> [float(parse_number(text)) for text in ("1E-03", "0,001", "10^-3", "1×10⁻³", "1/1000")]
    [0.001, 0.001, 0.001, 0.001, 0.001]
    """
    text = _normalise(value)
    if not isinstance(value, str):
        return Decimal(text)
    numerator, slash, denominator = text.partition("/")
    if slash:
        return _divide(_term(numerator, value), _term(denominator, value), value)
    return _term(text, value)


def parse_frequency(value: str | float) -> float:
    """Events a year. A time in years is the time between events.

    >>> parse_frequency("80 anos"), parse_frequency("1 in 80 years"), parse_frequency("0.0125/yr")
    (0.0125, 0.0125, 0.0125)
    """
    text = _normalise(value)
    try:
        if match := _PER_YEAR.fullmatch(text):
            frequency = parse_number(match["number"])
        elif match := _IN_YEARS.fullmatch(text):
            events = "1" if match["events"] in (None, "once", "uma vez", "1 vez") else match["events"]
            frequency = _divide(parse_number(events), parse_number(match["years"]), text)
        else:
            frequency = parse_number(value)
    except QuantityError as error:
        raise QuantityError(error.problem, str(value)) from None
    if not LOWEST_FREQUENCY <= frequency <= HIGHEST_FREQUENCY:
        raise QuantityError("frequency_range", str(value))
    return float(frequency)


def parse_probability(value: str | float) -> float:
    """A number from 0 to 1, or a percentage."""
    if isinstance(value, str) and value.strip().endswith("%"):
        probability = parse_number(value.strip().removesuffix("%")) / 100
    else:
        probability = parse_number(value)
    if not 0 <= probability <= 1:
        raise QuantityError("probability_range", str(value))
    return abs(float(probability))


def _normalise(value: str | float) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise QuantityError("not_a_number", str(value))
    text = " ".join(str(value).lower().translate(_SIGNS).split())
    if text.lstrip("+-") in ("nan", "inf", "infinity", "∞"):
        raise QuantityError("not_finite", str(value))
    if len(text) > _LONGEST:
        raise QuantityError("not_a_number", str(value))
    return _SUPERSCRIPT_RUN.sub(lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)


def _term(text: str, typed: str) -> Decimal:
    text = text.strip()
    if match := _POWER_OF_TEN.fullmatch(text) or _SCIENTIFIC.fullmatch(text):
        factor = match["factor"] or "1"
        if not _PLAIN.fullmatch(factor):
            raise QuantityError("not_a_number", typed)
        if abs(int(match["exponent"])) > 400:
            raise QuantityError("not_finite", typed)
        return Decimal(factor.replace(",", ".")).scaleb(int(match["exponent"]))
    # "1,000" is a thousand in London and one in São Paulo. A guess could be wrong by three decades.
    if _AMBIGUOUS.fullmatch(text):
        raise QuantityError("ambiguous", typed)
    if _PLAIN.fullmatch(text):
        return Decimal(text.replace(",", "."))
    if match := _GROUPED.fullmatch(text):
        return Decimal(f"{match['whole'].replace(match['mark'], '')}.{match['fraction'] or 0}")
    raise QuantityError("not_a_number", typed)


def _divide(numerator: Decimal, denominator: Decimal, typed: str) -> Decimal:
    try:
        return numerator / denominator
    except DecimalException:
        raise QuantityError("division_by_zero", typed) from None
