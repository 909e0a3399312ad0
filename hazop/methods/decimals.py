"""Arithmetic whose results land on band limits. Floats go in and come out; the work is decimal.

A stored 1/3 is not a third, so decimal arithmetic alone would still miss a limit. Two rules mend that:

- A result within one part in 10¹⁴ of a number of nine significant figures is that number. Any other
  result keeps every digit, so that it can be a factor of the next product.
- Two numbers within one part in 10¹² of each other compare as equal.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from decimal import Context, Decimal
from functools import lru_cache, reduce
from math import isclose

from hazop.methods.quantities import exact

HOURS_A_YEAR = 8760

_WORKING = Context(prec=50)
# A stored float is out by at most 1.1e-16 of itself, so this absorbs the error of some ninety factors.
_NOISE = 1e-14
_EQUAL = 1e-12
# The same few probabilities come up in scenario after scenario.
_exact = lru_cache(maxsize=8192)(exact)


def settle(value: float | Decimal) -> float:
    """Removes the noise of binary storage from a result, and nothing more.

    >>> settle(0.1 * 0.1), settle(1 / 3)
    (0.01, 0.3333333333333333)
    """
    number = float(value)
    short = float(f"{number:.8e}")
    return short if isclose(short, number, rel_tol=_NOISE) else number


def product(factors: Iterable[float]) -> float:
    """
    >>> product([1 / 3, 0.3, 0.1])
    0.01
    """
    return settle(reduce(_WORKING.multiply, map(_exact, factors), Decimal(1)))


def times(value: float, factor: float) -> float:
    """The product of two, which most are."""
    return settle(_WORKING.multiply(_exact(value), _exact(factor)))


def quotient(numerator: float, denominator: float) -> float:
    """
    >>> quotient(product([0.1, 0.1]), 1e-4)
    100.0
    """
    return settle(_WORKING.divide(_exact(numerator), _exact(denominator)))


def total(terms: Iterable[float]) -> float:
    return settle(reduce(_WORKING.add, map(exact, terms), Decimal(0)))


def difference(minuend: float, subtrahend: float) -> float:
    return settle(_WORKING.subtract(exact(minuend), exact(subtrahend)))


def compare(left: float, right: float) -> int:
    """-1, 0 or 1 as `left` is below, on or above `right`."""
    if isclose(left, right, rel_tol=_EQUAL):
        return 0
    return 1 if left > right else -1


def exceeds(value: float, limit: float) -> bool:
    return value > limit and not isclose(value, limit, rel_tol=_EQUAL)


def band(value: float, limits: Sequence[float]) -> int:
    """The position, from 0, of the band that holds `value`. A band includes its upper limit. They rise.

    >>> band(0.1 * 0.1 / 1e-4, (1, 10, 100, 1000))
    2
    """
    position = bisect_left(limits, value)
    return position - (position > 0 and isclose(value, limits[position - 1], rel_tol=_EQUAL))
