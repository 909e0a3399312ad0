"""Fuzzy terms made from the crisp intervals of a matrix."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

SHAPES = ("trapezoidal", "triangular", "gaussian", "bell")

# From this ratio of limits on, 2L - q- is not positive and has no logarithm.
_WIDE_BAND = 16
_HALF_WIDTH_IN_SIGMAS = math.sqrt(2 * math.log(2))
_BELL_SLOPE = 3


class Trapezoid(NamedTuple):
    left_foot: float
    left_top: float
    right_top: float
    right_foot: float


def linear_trapezoid(lower: float, upper: float) -> Trapezoid:
    """The term for [L, U]: q± halfway between the middle and each limit, s- = 2L - q-, s+ = 2U - q+.

    >>> tuple(linear_trapezoid(1.5, 2.5))
    (1.25, 1.75, 2.25, 2.75)
    """
    quarter = (upper - lower) / 4
    return Trapezoid(lower - quarter, lower + quarter, upper - quarter, upper + quarter)


def frequency_trapezoid(lower: float, upper: float) -> Trapezoid:
    """The term for a frequency band (a year), from geometric means, with its corners in log10.

    >>> [round(corner, 3) for corner in frequency_trapezoid(0.01, 0.1)]
    [-2.654, -1.75, -1.25, -0.842]
    """
    middle = math.sqrt(lower * upper)
    left_top, right_top = math.sqrt(lower * middle), math.sqrt(middle * upper)
    left_foot = 2 * lower - left_top
    # In decimal, so that a band exactly 16 times wide is not decided by a rounding error.
    if Decimal(str(upper)) >= _WIDE_BAND * Decimal(str(lower)) or left_foot <= 0:
        return linear_trapezoid(math.log10(lower), math.log10(upper))
    return Trapezoid(*map(math.log10, (left_foot, left_top, right_top, 2 * upper - right_top)))


@dataclass(frozen=True)
class Variable:
    """An ordered set of terms. With `shoulders`, the outermost keep membership 1 outwards."""

    terms: tuple[Trapezoid, ...]
    shape: str
    shoulders: bool

    @classmethod
    def of_levels(cls, count: int, shape: str, *, shoulders: bool) -> "Variable":
        return cls(tuple(linear_trapezoid(k - 0.5, k + 0.5) for k in range(1, count + 1)), shape, shoulders)

    @classmethod
    def of_frequency_limits(cls, limits: Sequence[float], shape: str) -> "Variable":
        """Terms over log10 of the frequency. The two open-ended bands get one decade each."""
        edges = (limits[0] / 10, *limits, limits[-1] * 10)
        return cls(tuple(frequency_trapezoid(*band) for band in pairwise(edges)), shape, shoulders=True)

    def memberships(self, values: Floats) -> Floats:
        """One row for each term, one column for each value."""
        if self.shape == "trapezoidal":
            return np.array([self._trapezoid(index, values) for index in range(len(self.terms))])
        curves, peaks = zip(*(_shaped(self.shape, term, values) for term in self.terms), strict=True)
        grades = np.array(curves)
        if self.shoulders:
            grades[0, values <= peaks[0]] = 1
            grades[-1, values >= peaks[-1]] = 1
        return grades

    def _trapezoid(self, index: int, values: Floats) -> Floats:
        left = float(self.shoulders and index == 0)
        right = float(self.shoulders and index == len(self.terms) - 1)
        return np.asarray(np.interp(values, self.terms[index], (left, 1.0, 1.0, right)))


def _shaped(shape: str, term: Trapezoid, values: Floats) -> tuple[Floats, float]:
    """The grades and the peak of `term` redrawn in another shape.

    A triangle keeps the trapezoid's feet. Gaussian and bell terms keep its two half-height points.
    """
    from skfuzzy import membership  # takes half a second to import, and most studies never need it

    peak = (term.left_top + term.right_top) / 2
    left_half = (term.left_foot + term.left_top) / 2
    right_half = (term.right_top + term.right_foot) / 2
    if shape == "triangular":
        return membership.trimf(values, [term.left_foot, peak, term.right_foot]), peak
    left_width, right_width = peak - left_half, right_half - peak
    if shape == "gaussian":
        left = membership.gaussmf(values, peak, left_width / _HALF_WIDTH_IN_SIGMAS)
        right = membership.gaussmf(values, peak, right_width / _HALF_WIDTH_IN_SIGMAS)
    else:
        left = membership.gbellmf(values, left_width, _BELL_SLOPE, peak)
        right = membership.gbellmf(values, right_width, _BELL_SLOPE, peak)
    return np.where(values <= peak, left, right), peak
