"""What these tests share. Nothing here calls the code under test."""

import math
from itertools import pairwise

from hypothesis import settings

quick = settings(derandomize=True, database=None, deadline=None, max_examples=50)

# Prado (2018, UNICAMP), from the least severity and the least likelihood.
LIMITS = [1e-4, 1e-3, 1e-2, 1e-1]
CELLS = [[1, 1, 1, 1, 2], [1, 1, 1, 2, 2], [1, 1, 2, 2, 3], [1, 2, 2, 3, 3], [2, 2, 3, 3, 3]]


def corners(lower, upper, mean=lambda a, b: (a + b) / 2):
    """Prado's trapezoid for a crisp interval (section 3.2)."""
    middle = mean(lower, upper)
    left, right = mean(lower, middle), mean(middle, upper)
    return [2 * lower - left, left, right, 2 * upper - right]


def level_corners(count):
    return [corners(k - 0.5, k + 0.5) for k in range(1, count + 1)]


def frequency_corners(limits):
    return [
        corners(math.log10(lower), math.log10(upper))
        if upper / lower >= 16
        else [math.log10(corner) for corner in corners(lower, upper, lambda a, b: math.sqrt(a * b))]
        for lower, upper in pairwise([limits[0] / 10, *limits, limits[-1] * 10])
    ]
