"""A group's PFD as a function of time, and its average. It holds for any λT, and channels may differ.

    age(t) = θ·(t mod τ) + (c − θ)·(t mod T) + (1 − c)·t + MRT
    q      = 1 − exp(−(λDU − λC)·age − (λDD − δC)·MTTR)      for each channel
    qC     = 1 − exp(−λC·age − δC·MTTR)
    PFD(t) = qC + (1 − qC) · P(more than N − M channels have failed)

λC is β times the geometric mean of the channels' λDU, and at most the least of them. δC follows from βD and
λDD in the same way. All channels are tested together.
"""

from collections.abc import Sequence
from functools import cache, reduce
from math import ceil, log2
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hazop.methods.decimals import settle
from sil.methods.pfd import Group

Array = NDArray[np.float64]

_MOST_TEETH, _MOST_POINTS, _MOST_HALVINGS = 4096, 8, 14
# Gauss's rule follows exp(−x) closely enough over a piece this long.
_LONGEST_PIECE = 1.0


def integrated_pfd(group: Group) -> float:
    """The average over the proof-test interval, or over the mission where that test misses something.

    The group must have every input that annex B needs.

    >>> f"{integrated_pfd(Group('1oo1', 2e-5, 0, test_interval_h=43_800, mrt_h=0)):.4f}"
    '0.3338'
    """
    ages, weights = quadrature(group)
    return settle(min(float(pfd_at_age(group, ages, *rates_of(group)) @ weights), 1.0))


def rates_of(group: Group) -> tuple[list[float], list[float]]:
    """λDU and λDD, by channel."""
    channels = group.each_channel
    return [each.lambda_du or 0.0 for each in channels], [each.lambda_dd or 0.0 for each in channels]


def span_of(group: Group) -> float:
    """The hours after which the group is as good as new."""
    return (group.mission_h if group.test_coverage < 1 else group.test_interval_h) or 0.0


def pfd_at(group: Group, hours: Array) -> Array:
    """At each moment since the group was new. After the mission it starts again."""
    since = hours % span_of(group)
    ages = sum((share * (since % period) for share, period in group.tests), np.full_like(hours, 0.0))
    return pfd_at_age(group, ages + (group.mrt_h or 0.0), *rates_of(group))


def pfd_at_age(group: Group, ages: Array, undetected: Sequence[Any], detected: Sequence[Any]) -> Array:
    """Each channel's rate is a number, or a column of draws."""
    (beta, beta_d), mttr = group.common_cause, group.mttr_h or 0.0
    common, common_detected = _common(beta, undetected), _common(beta_d, detected)
    # The chance that exactly 0, 1, … N − M channels have failed, and then that more have.
    exactly: list[Any] = [1.0]
    lost: Any = 0.0
    tolerance = group.fault_tolerance
    for rate, detected_rate in zip(undetected, detected, strict=True):
        failed = -np.expm1((common - rate) * ages + (common_detected - detected_rate) * mttr)
        moved = [chance * failed for chance in exactly]
        if len(exactly) > tolerance:
            lost = lost + moved[-1]
        kept = [chance - part for chance, part in zip(exactly, moved, strict=True)]
        exactly = [kept[0], *map(np.add, kept[1:], moved), moved[-1]][: tolerance + 1]
    if beta or beta_d:
        lost = lost - (1 - lost) * np.expm1(-common * ages - common_detected * mttr)
    return np.asarray(lost)


def quadrature(group: Group, most_teeth: int = _MOST_TEETH, headroom: float = 1) -> tuple[Array, Array]:
    """Ages, and weights that add up to 1. Between two tests the PFD is smooth, so Gauss's rule fits it.

    A test that comes more than `most_teeth` times in the span is taken as out of step with the others.
    The rule holds for rates up to `headroom` times the group's.
    """
    span, tests = span_of(group), group.tests
    steepness = sum(rates_of(group)[0]) * headroom
    points = min(4 + group.fault_tolerance // 2, _MOST_POINTS)
    # A steep PFD needs more pieces in each tooth, so it is given fewer teeth.
    most_teeth = max(most_teeth // (1 + _halvings(steepness * span)), 1)
    slow = [(share, period) for share, period in tests if span <= most_teeth * period]
    inner = [np.arange(period, span, period) for _share, period in slow if period < span]
    edges = np.sort(np.concatenate([(0.0, span), *inner]))
    starts, lengths = edges[:-1, None], (edges[1:] - edges[:-1])[:, None]
    nodes, weights = _rule(points, _halvings(steepness * min([span, *(period for _share, period in slow)])))
    hours = (starts + lengths * nodes).ravel()
    ages: Any = group.mrt_h or 0.0
    for share, period in slow:
        ages = ages + share * (hours % period if period < span else hours)
    ages, weights = ages + np.zeros_like(hours), (lengths * (weights / span)).ravel()
    for share, period in tests:
        if (share, period) not in slow:
            nodes, parts = _rule(4, min(_halvings(steepness * period), 3))
            ages, weights = (
                np.add.outer(ages, share * period * nodes).ravel(),
                np.outer(weights, parts).ravel(),
            )
    return ages, weights


def _common(beta: float, rates: Sequence[Any]) -> Any:
    if not beta:
        return 0.0
    mean = reduce(lambda left, rate: left * rate ** (1 / len(rates)), rates, beta)
    return reduce(min if isinstance(mean, float) else np.minimum, rates, mean)


def _halvings(exposure: float) -> int:
    return min(ceil(log2(exposure / _LONGEST_PIECE)), _MOST_HALVINGS) if exposure > _LONGEST_PIECE else 0


@cache
def _rule(points: int, halvings: int) -> tuple[Array, Array]:
    """Gauss-Legendre on 0 to 1, in pieces that halve towards 0, where a steep PFD does all its rising."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    edges = np.concatenate([[0.0], 0.5 ** np.arange(halvings, -1, -1)])
    halves = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + halves * (nodes + 1)).ravel(), (halves * weights).ravel()
