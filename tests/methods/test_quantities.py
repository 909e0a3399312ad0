import math
from contextlib import nullcontext, suppress
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from hazop.methods.quantities import QuantityError, exact, parse_frequency, parse_number, parse_probability
from hazop.models.fields import read_quantity
from tests.fuzzyrisk.cases import quick


@pytest.mark.parametrize(
    "typed",
    ["1e-3", "1E-03", "0,001", "0.001", "10^-3", "1x10^-3", "1×10⁻³", "1/1000", " 1,0 * 10^(−3) ", 0.001],
)
def test_ways_to_write_a_thousandth(typed):
    assert parse_number(typed) == Decimal("0.001")
    assert parse_frequency(typed) == parse_probability(typed) == 0.001


@pytest.mark.parametrize(
    ("typed", "number"),
    [("1.234,5", "1234.5"), ("1,234.5", "1234.5"), ("10 000", "1e4"), ("1.000.000", "1e6")],
)
def test_grouped_digits(typed, number):
    assert parse_number(typed) == Decimal(number)


@pytest.mark.parametrize(
    "typed",
    [
        "80 years",
        "80 anos",
        "1/80 years",
        "once in 80 years",
        "1 a cada 80 anos",
        "2 em 160 anos",
        "0,0125/ano",
    ],
)
def test_ways_to_write_once_in_80_years(typed):
    assert parse_frequency(typed) == 0.0125


@pytest.mark.parametrize("typed", ["2 per year", "2/yr", "2 por ano", "2 a year", "2 yr⁻¹", "0,5 anos"])
def test_a_rate_is_not_taken_for_a_period(typed):
    assert parse_frequency(typed) == 2


@pytest.mark.parametrize(
    ("frequency", "spellings"),
    [
        (1, ["once a year", "Once per year", "uma vez por ano", "1 vez ao ano", "1 year", "1x/ano"]),
        (2, ["twice a year", "duas vezes por ano", "2 times a year", "2 vezes ao ano"]),
        (0.1, ["1 per 10 years", "once per 10 yr", "1 por 10 anos", "uma vez a cada 10 anos"]),
        (0.1, ["every 10 years", "a cada 10 anos", "uma vez em cada 10 anos"]),
        (1000, ["1 in 1e-3 years"]),
    ],
)
def test_frequencies_in_words(frequency, spellings):
    assert [parse_frequency(typed) for typed in spellings] == [frequency] * len(spellings)


def test_percentages_and_the_ends_of_probability():
    assert [parse_probability(typed) for typed in ("10%", "0,5 %", "0", "1")] == [0.1, 0.005, 0, 1]


@pytest.mark.parametrize(
    ("parse", "typed", "problem"),
    [
        *(
            (parse_number, typed, "not_a_number")
            for typed in ("", "often", "1e", "1.2.3", "10-3", True, None)
        ),
        *((parse_number, typed, "not_finite") for typed in ("NaN", "-inf", "∞", "1e999", math.nan, math.inf)),
        (parse_number, "1,000", "ambiguous"),
        (parse_frequency, "1.000 anos", "ambiguous"),
        *(
            (parse_frequency, typed, "ambiguous_period")
            for typed in ("1e-3 ano", "1E-3 yr", "10^-3 years", "0,01 anos", "0.5 yr")
        ),
        (parse_probability, "x%", "not_a_number"),
        (parse_number, "1/0", "division_by_zero"),
        (parse_frequency, "0 years", "division_by_zero"),
        *((parse_frequency, typed, "frequency_range") for typed in ("0", "-1", "1e7", "1e-21")),
        *((parse_probability, typed, "probability_range") for typed in ("1.1", "-0.1", "101%")),
    ],
)
def test_refusals_name_the_problem_and_keep_the_text(parse, typed, problem):
    with pytest.raises(QuantityError) as caught:
        parse(typed)
    assert (caught.value.problem, caught.value.text) == (problem, str(typed))


def test_decimal_arithmetic_lands_on_a_band_limit():
    assert exact(0.1) * exact(0.1) / exact(1e-4) == 100


@quick
@given(st.floats(1e-19, 1e6))
def test_a_frequency_survives_being_written_out(frequency):
    text = f"{frequency:.17e}"
    assert parse_frequency(frequency) == parse_frequency(text.replace(".", ",")) == frequency


@quick
@given(st.lists(st.sampled_from([*"0123456789.,e-/x^ %²", "10^", " years", " in "]), max_size=8).map("".join))
def test_any_text_is_read_in_range_or_refused(typed):
    with suppress(QuantityError):
        assert 1e-20 <= parse_frequency(typed) <= 1e6
    with suppress(QuantityError):
        assert 0 <= parse_probability(typed) <= 1


@pytest.mark.parametrize(
    ("typed", "frequency"),
    [
        *(
            (typed, 0.05)
            for typed in ("1 in 20 years", "once in 20 yrs", "one in 20", "1-in-20-year", "0.05 p.a.")
        ),
        *((typed, 0.05) for typed in ("0.05 per annum", "0.05 events/year", "uma vez a cada 20 anos")),
        *((typed, 12) for typed in ("monthly", "once a month", "1/mês", "3 every 3 months")),
        *((typed, 1e-6) for typed in ("1 in a million years", "1 em 1 milhão de anos", "1:1000000")),
        ("2 per day", 730),
        ("18 months", 12 / 18),
    ],
)
def test_ordinary_ways_to_say_how_often(typed, frequency):
    assert parse_frequency(typed) == frequency


@pytest.mark.parametrize(
    ("language", "typed", "number"),
    [
        ("en", "150,000", 150_000),
        ("pt-br", "150.000", 150_000),
        ("en", "1 in 1,000", 0.001),
        ("en", "12,345e-3", 0.012345),
        ("en", "0,125", 0.125),
        *(("en", typed, None) for typed in ("150.000", "1,250", "1 in 1,125")),
        *(("pt-br", typed, None) for typed in ("150,000", "1.250")),
    ],
)
def test_only_the_readers_own_thousands_mark_is_taken_for_one(language, typed, number):
    with translation.override(language), nullcontext() if number else pytest.raises(ValidationError):
        assert read_quantity(parse_number, typed) == number
