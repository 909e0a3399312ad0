"""Mamdani inference over a risk matrix: one rule for each cell."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from fuzzyrisk import defuzzify
from fuzzyrisk.inference import RuleTable, strongest_first
from fuzzyrisk.terms import SHAPES, Floats, Variable


@dataclass(frozen=True)
class FiredRule:
    """Positions count from 1, the least."""

    likelihood: int
    severity: int
    risk_class: int
    strength: float


@dataclass(frozen=True)
class Explanation:
    frequency_memberships: tuple[float, ...]
    severity_memberships: tuple[float, ...]
    rules: tuple[FiredRule, ...]
    class_strengths: tuple[float, ...]
    value: float


class FuzzyMatrix:
    """The fuzzy model of a matrix. It keeps nothing between calls, so threads may share one.

    `frequency_limits` divide the likelihood levels, a year, in rising order. `cells[s][l]` is the class
    (1 to `class_count`) of severity s and likelihood l, both from the least.

    Once in 80 years at severity 2 (Prado 2018, appendix B, node 1, item 1):

    >>> cells = [[1, 1, 1, 1, 2], [1, 1, 1, 2, 2], [1, 1, 2, 2, 3], [1, 2, 2, 3, 3], [2, 2, 3, 3, 3]]
    >>> round(FuzzyMatrix([1e-4, 1e-3, 1e-2, 1e-1], cells, 3).rate(1 / 80, 2), 2)
    1.83
    """

    def __init__(
        self,
        frequency_limits: Sequence[float],
        cells: Sequence[Sequence[int]],
        class_count: int,
        shape: str = "trapezoidal",
        defuzzifier: str = "centroid",
    ) -> None:
        _check_model(frequency_limits, cells, class_count, shape, defuzzifier)
        self.frequency = Variable.of_frequency_limits(frequency_limits, shape)
        self.severity = Variable.of_levels(len(cells), shape, shoulders=True)
        self.risk = Variable.of_levels(class_count, shape, shoulders=False)
        self.defuzzifier = defuzzifier
        self._table = RuleTable(np.array(cells) - 1, class_count)

    def rate(self, frequency: float, severity: float) -> float:
        """The fuzzy risk of a frequency (a year) and a severity (1 to the count of levels)."""
        return float(self.rate_many([frequency], [severity])[0])

    def rate_many(self, frequencies: ArrayLike, severities: ArrayLike) -> Floats:
        """`rate` for two sequences of the same length."""
        _, strengths = self._table.fire(self._fuzzify(frequencies, severities))
        return self._defuzzify(strengths)

    def explain(self, frequency: float, severity: float) -> Explanation:
        """Each step of `rate`, with the rules that fired, strongest first."""
        by_severity, by_frequency = self._fuzzify([frequency], [severity])
        rules, strengths = self._table.fire((by_severity, by_frequency))
        fired = [
            FiredRule(column + 1, row + 1, int(self._table.outputs[row, column]) + 1, strength)
            for (row, column), strength in strongest_first(rules[..., 0])
        ]
        return Explanation(
            frequency_memberships=tuple(by_frequency[:, 0].tolist()),
            severity_memberships=tuple(by_severity[:, 0].tolist()),
            rules=tuple(fired),
            class_strengths=tuple(strengths[:, 0].tolist()),
            value=float(self._defuzzify(strengths)[0]),
        )

    def _fuzzify(self, frequencies: ArrayLike, severities: ArrayLike) -> tuple[Floats, Floats]:
        frequency = np.asarray(frequencies, dtype=np.float64)
        severity = np.asarray(severities, dtype=np.float64)
        if frequency.ndim != 1 or frequency.shape != severity.shape:
            raise ValueError("frequencies and severities must be two sequences of the same length")
        if not ((frequency > 0) & (frequency < np.inf)).all():
            raise ValueError("frequency must be a finite number above 0")
        if not ((severity >= 1) & (severity <= len(self.severity.terms))).all():
            raise ValueError(f"severity must be from 1 to {len(self.severity.terms)}")
        return self.severity.memberships(severity), self.frequency.memberships(np.log10(frequency))

    def _defuzzify(self, strengths: Floats) -> Floats:
        if self.risk.shape == "trapezoidal" and self.defuzzifier == "centroid":
            return defuzzify.exact_centroid(strengths)
        return defuzzify.sampled(self.risk, strengths, self.defuzzifier)


def _check_model(
    limits: Sequence[float], cells: Sequence[Sequence[int]], class_count: int, shape: str, defuzzifier: str
) -> None:
    if len(limits) == 0 or not all(low < high for low, high in pairwise((0, *limits, math.inf))):
        raise ValueError("frequency_limits must be finite, above 0 and rising")
    if len(cells) < 2 or any(len(row) != len(limits) + 1 for row in cells):
        raise ValueError("cells needs two or more rows, each with one more cell than there are limits")
    if any(cell not in range(1, class_count + 1) for row in cells for cell in row):
        raise ValueError(f"each cell must be a class from 1 to {class_count}")
    if shape not in SHAPES:
        raise ValueError(f"shape must be one of {', '.join(SHAPES)}")
    if defuzzifier not in defuzzify.DEFUZZIFIERS:
        raise ValueError(f"defuzzifier must be one of {', '.join(defuzzify.DEFUZZIFIERS)}")
