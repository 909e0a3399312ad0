"""Band limits, checked against exact fractions."""

from fractions import Fraction
from itertools import combinations_with_replacement
from math import prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hazop.methods.decimals import product, quotient, total
from lopa.methods.bands import highest_sil
from lopa.methods.scenario import calculate, time_at_risk

LIMITS = [
    (1, "none", "a"),
    (10, "a", "1"),
    (100, "1", "2"),
    (1000, "2", "3"),
    (10**4, "3", "4"),
    (10**5, "4", "b"),
]
FACTORS = [
    Fraction(text) for text in ("0.1", "0.01", "0.3", "0.07", "1/3", "1/7", "1/80", "876/8760", "100/8760")
]


@pytest.mark.parametrize(("limit", "on", "above"), LIMITS)
def test_every_limit_through_many_products(limit, on, above):
    tolerable = Fraction("1e-6")
    for factors in combinations_with_replacement(FACTORS, 3):
        initiating = float(limit * tolerable / prod(factors))
        lists = [[float(factor)] for factor in factors]
        result = calculate(initiating, 1e-6, *lists)
        assert (result.rrf, result.sil) == (limit, on)
        assert result.mitigated_frequency == float(limit * tolerable)
        assert calculate(initiating * (1 + 1e-10), 1e-6, *lists).sil == above


def test_the_product_that_floats_get_wrong():
    assert 0.1 * 0.1 / 1e-4 > 100
    assert calculate(0.1, 1e-4, pfds=[0.1]).sil == "1"


def test_results_can_be_stored_and_multiplied_again():
    assert product([product([1 / 3, 0.1]), 3]) == 0.1
    assert product([time_at_risk(100), 87.6]) == 1
    assert total([1 / 3] * 3) == 1
    assert calculate(1 / 30, 1 / 3000).rrf == 100


@settings(derandomize=True, max_examples=80, deadline=None, database=None)
@given(st.lists(st.tuples(st.integers(1, 9999), st.integers(1, 9999)), min_size=1, max_size=12))
def test_fractions_cancel(pairs):
    forth, back = product(a / b for a, b in pairs), product(b / a for a, b in pairs)
    assert forth == pytest.approx(float(prod(Fraction(a, b) for a, b in pairs)), rel=2e-14, abs=0)
    assert product([forth, back]) == 1
    assert quotient(forth, forth) == 1


def test_a_shared_device_takes_the_highest_sil():
    assert highest_sil(["a", "1", "none"]) == "1"
    assert highest_sil(["b", "4"]) == "b"
    assert highest_sil(["2", None]) is None
    assert highest_sil([]) is None
