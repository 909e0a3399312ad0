"""Inference over a full table of rules, for the matrix model and FURIA alike."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from fuzzyrisk.terms import Floats


class RuleTable:
    """One axis for each input and one cell for each rule, which holds its output term's index, from 0."""

    def __init__(self, outputs: ArrayLike, output_count: int) -> None:
        self.outputs = np.array(outputs)
        self._rules_of_output = [np.flatnonzero(self.outputs == index) for index in range(output_count)]

    def fire(self, memberships: Sequence[Floats]) -> tuple[Floats, Floats]:
        """The strengths of the rules (AND is min) and of the output terms (aggregation is max).

        Each input's memberships have a row for each term. In all arrays the last axis is the case.
        """
        rules = _conjoin(memberships, np.minimum)
        flat = rules.reshape(self.outputs.size, rules.shape[-1])
        return rules, np.array([flat[cells].max(axis=0, initial=0.0) for cells in self._rules_of_output])

    def interpolate(self, memberships: Sequence[Floats], peaks: Sequence[float]) -> tuple[Floats, Floats]:
        """The strengths of the rules (AND is the product), and the mean of their peaks weighted by them.

        Where each input's grades add up to 1, a monotonic table gives a monotonic result. Min-max does not.
        """
        rules = _conjoin(memberships, np.multiply)
        flat = rules.reshape(self.outputs.size, rules.shape[-1])
        return rules, np.asarray(peaks)[self.outputs.ravel()] @ flat / flat.sum(axis=0)


def _conjoin(memberships: Sequence[Floats], conjunction: np.ufunc) -> Floats:
    rules = memberships[0]
    for grades in memberships[1:]:
        rules = conjunction(rules[..., np.newaxis, :], grades)
    return rules


def strongest_first(rules: Floats) -> list[tuple[tuple[int, ...], float]]:
    """The cell and strength of each rule that fired in one case."""
    cells = [tuple(cell) for cell in np.argwhere(rules > 0).tolist()]
    return sorted(((cell, float(rules[cell])) for cell in cells), key=lambda fired: -fired[1])
