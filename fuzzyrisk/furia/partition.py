"""Triangular terms that meet at their peaks: their grades, and the exact centroid."""

from itertools import pairwise

import numpy as np

from fuzzyrisk.furia.schema import Variable
from fuzzyrisk.terms import Floats


def memberships(variable: Variable, values: Floats) -> Floats:
    """One row for each term, one column for each value."""
    peaks = [term["peak"] for term in variable["terms"]]
    return np.array([np.interp(values, peaks, heights) for heights in np.eye(len(peaks))])


def centroid(variable: Variable, strengths: Floats) -> float:
    """The centroid of the terms, each cut at its strength.

    Between two peaks one term falls as the next rises. Their outline bends only where either slope reaches
    either cut, or where the slopes cross, so it is integrated exactly between those points.
    """
    peaks = [term["peak"] for term in variable["terms"]]
    points = [variable["minimum"], *peaks, variable["maximum"]]
    for (left, right), (falling, rising) in zip(pairwise(peaks), pairwise(strengths), strict=True):
        points += [left + (right - left) * share for share in (falling, 1 - falling, rising, 1 - rising, 0.5)]
    x = np.unique(points)
    y = np.minimum(memberships(variable, x), strengths[:, np.newaxis]).max(axis=0)
    x0, x1, y0, y1 = x[:-1], x[1:], y[:-1], y[1:]
    area = (x1 - x0) @ (y0 + y1) / 2
    moment = (x1 - x0) @ (y0 * (2 * x0 + x1) + y1 * (x0 + 2 * x1)) / 6
    return float(moment / area)
