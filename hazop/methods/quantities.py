"""Reading numbers as engineers type them. All arithmetic is decimal, so 1/10 is exactly 0.1."""

import re
from decimal import Decimal, DecimalException
from typing import Literal

Problem = Literal[
    "not_a_number",
    "not_finite",
    "ambiguous",
    "ambiguous_period",
    "division_by_zero",
    "frequency_range",
    "probability_range",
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
_MAGNITUDES = {"thousand": 3, "mil": 3, "million": 6, "milhão": 6, "milhao": 6, "milhões": 6, "milhoes": 6}
_IN_WORDS = re.compile(rf"(?P<factor>.*?) ?(?P<magnitude>{'|'.join(_MAGNITUDES)})")
_ODDS = re.compile(r"(?P<events>[0-9]+|one|um|uma) (?:in|em|out of) |1:(?=[0-9.,]{3,}$)")
# How many of each make a year.
_PERIODS = {
    r"years?|yrs?|y|anos?|años?|annum|a": Decimal(1),
    r"months?|m[eê]s|meses": Decimal(12),
    r"weeks?|semanas?": Decimal(365) / 7,
    r"days?|dias?": Decimal(365),
}
_PERIOD = rf"(?P<unit>(?:{'|'.join(_PERIODS)})\.?)"
_EVERY = r"(?:in|em|every|a cada|cada|per|por)"
_RATE = re.compile(rf"(?P<number>.+?) ?(?:/|per |por |ao |a |every |each |p\.) ?{_PERIOD}")
_INVERSE = re.compile(rf"(?P<number>.+?) ?{_PERIOD} ?\^? ?-1")
_IN_YEARS = re.compile(
    rf"(?:(?P<events>.+?) ?(?:/| (?:em |in )?{_EVERY} ) ?)?(?P<years>.+?)(?: de)?[ -]?{_PERIOD}"
)
_ADVERBS = {
    **dict.fromkeys(("yearly", "annually", "annual", "anual", "anualmente"), "1/year"),
    **dict.fromkeys(("monthly", "mensal", "mensalmente"), "1/month"),
    **dict.fromkeys(("weekly", "semanal", "semanalmente"), "1/week"),
    **dict.fromkeys(("daily", "diário", "diária", "diariamente"), "1/day"),
}
_STARTS_WITH_EVERY = re.compile(r"(?:every|a cada|cada) ")
_TIMES = re.compile(r" ?(?:times?|events?|demands?|vez(?:es)?|eventos?|demandas?|x)$")
_COUNTS = {"once": "1", "one": "1", "um": "1", "uma": "1", "twice": "2", "two": "2", "duas": "2"}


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
    >>> float(parse_number("1 in 100"))
    0.01
    """
    text = _normalise(value)
    if not isinstance(value, str):
        return Decimal(text)
    if odds := _ODDS.match(text):
        text = f"{_COUNTS.get(odds['events'], odds['events'] or 1)}/{text[odds.end() :]}"
    numerator, slash, denominator = text.partition("/")
    if slash:
        return _divide(_term(numerator, value), _term(denominator, value), value)
    return _term(text, value)


def parse_frequency(value: str | float) -> float:
    """Events a year. A time in years is the time between events.

    >>> parse_frequency("80 anos"), parse_frequency("1 in 80 years"), parse_frequency("0.0125/yr")
    (0.0125, 0.0125, 0.0125)
    >>> parse_frequency("twice a month"), parse_frequency("once every 6 months")
    (24.0, 2.0)
    """
    text = _normalise(value)
    text = _ADVERBS.get(text, text).replace("-in-", " in ")
    if _STARTS_WITH_EVERY.match(text):
        text = f"1 {text}"
    try:
        if match := _RATE.fullmatch(text) or _INVERSE.fullmatch(text):
            frequency = _events(match["number"]) * _in_a_year(match["unit"])
        elif match := _IN_YEARS.fullmatch(text):
            years = parse_number(match["years"])
            if match["events"] is None and _may_be_a_rate(years, match["unit"]):
                raise QuantityError("ambiguous_period", text)
            frequency = _divide(_events(match["events"] or "1") * _in_a_year(match["unit"]), years, text)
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
        try:
            probability = parse_number(value.strip().removesuffix("%")) / 100
        except QuantityError as error:
            raise QuantityError(error.problem, value) from None
    else:
        probability = parse_number(value)
    if not 0 <= probability <= 1:
        raise QuantityError("probability_range", str(value))
    return abs(float(probability))


def both_readings(text: str) -> tuple[str, str]:
    """An ambiguous text, rewritten so that its mark surely groups thousands, and surely starts decimals.

    >>> both_readings("2.000 anos"), both_readings("1/1,125")
    (('2000 anos', '2 anos'), ('1/1125', '1/1,1250'))
    """

    def as_decimal(match: re.Match[str]) -> str:
        return match[0].rstrip("0").rstrip(".,") if match[0].endswith("0") else f"{match[0]}0"

    number = re.compile(rf"(?<![0-9.,]){_AMBIGUOUS.pattern}(?![0-9.,])")
    return number.sub(lambda match: re.sub("[.,]", "", match[0]), text), number.sub(as_decimal, text)


def ungrouped(text: str, thousands_mark: str, *, any_size: bool = False) -> str:
    """Takes the reader's own thousands mark out of numbers that nobody would write with three decimals.

    "1,250" stays in doubt unless `any_size` says that the page prints such figures so.

    >>> [ungrouped(text, ",") for text in ("150,000", "1 in 1,000 years", "1,250", "150.000")]
    ['150000', '1 in 1000 years', '1,250', '150.000']
    """

    def read(match: re.Match[str]) -> str:
        is_divisor = re.search(r"(?:/|:|\b(?:in|em|every|cada)) ?$", text[: match.start()], re.IGNORECASE)
        is_years = re.match(r" ?(?:years|anos)\b", text[match.end() :], re.IGNORECASE)
        is_round = match[2].endswith("00") and (is_divisor or is_years)
        return match[1] + match[2] if any_size or len(match[1]) > 1 or is_round else match[0]

    mark = re.escape(thousands_mark)
    # Not the figures before a power of ten or a per cent sign, which often do have three decimals.
    return re.sub(
        rf"(?<![0-9.,])([1-9][0-9]{{0,2}}){mark}([0-9]{{3}})(?![0-9.,]| ?(?:[eE][+−-]?[0-9]|[x×*·%]))",
        read,
        text,
    )


def _in_a_year(unit: str) -> Decimal:
    return next(count for words, count in _PERIODS.items() if re.fullmatch(words, unit.rstrip(".")))


def _events(text: str) -> Decimal:
    count = _TIMES.sub("", text.strip())
    return parse_number(_COUNTS.get(count, count))


def _may_be_a_rate(years: Decimal, unit: str) -> bool:
    """In "1e-3 yr" the slash was most likely left out, and a period would be wrong by six decades."""
    reads_as_a_period = unit.rstrip(".").endswith("s") and years >= Decimal("0.25")
    return 0 < years < 1 and not reads_as_a_period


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
    if (match := _IN_WORDS.fullmatch(text)) and not _IN_WORDS.fullmatch(match["factor"]):
        factor = "1" if match["factor"] in ("a", "um", "one") or text == "mil" else match["factor"]
        return _term(factor, typed).scaleb(_MAGNITUDES[match["magnitude"]])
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
