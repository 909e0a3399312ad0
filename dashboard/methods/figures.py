"""The dashboard's figures, from plain data: the same for a live study and for a past revision."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dashboard.methods.table import Ints, Scenario, Table
from hazop.methods.matrix import Matrix, MatrixDefinition
from hazop.methods.rating import STAGES

# The worksheet shows a fuzzy value to two decimals.
_SHOWN_DIFFERENCE = 0.005
_BUBBLES_IN_A_CLASS = 20
# Hides the order of summing, and is too fine to move a figure that is rounded again for show.
_DECIMALS = 10


@dataclass(frozen=True)
class HeatMap:
    """`counts[severity][likelihood]`, both from the least. An `incomplete` row lacks one of the two."""

    counts: list[list[int]]
    placed: int
    incomplete: int


@dataclass(frozen=True)
class Group:
    """A node or a parameter. `counts` are by class, from the least. `unrated` rows have no class."""

    id: int | None
    name: str
    counts: list[int]
    unrated: int


@dataclass(frozen=True)
class Spread:
    """`deviation` is the sample standard deviation, so it needs two rows."""

    mean: float | None
    deviation: float | None


@dataclass(frozen=True)
class Comparison:
    """Over the `rows` that have both a class and a fuzzy value. A class counts as its position, from 1."""

    rows: int
    matrix: Spread
    fuzzy: Spread
    fuzzy_lower: int
    fuzzy_higher: int
    other_class: int


@dataclass(frozen=True)
class Figures:
    """Heat maps cover every stage, and the rest is of `stage`. Each figure is worked out when first read."""

    table: Table
    # Each node's name, in worksheet order.
    nodes: Mapping[int, str]
    method: str = "hazop"
    stage: str = "current"

    @classmethod
    def of(
        cls,
        matrix: MatrixDefinition,
        nodes: Mapping[int, str],
        scenarios: Iterable[Scenario],
        method: str = "hazop",
        stage: str = "current",
    ) -> "Figures":
        return cls(Table.of(Matrix(matrix), scenarios), nodes, method, stage)

    def of_node(self, node: int) -> "Figures":
        return Figures(self.table.of_node(node), {node: self.nodes[node]}, self.method, self.stage)

    def at_a_rated_stage(self) -> "Figures":
        """Some teams rate only before safeguards."""
        rated = (stage for stage in ("current", "before", "after") if self.table.at(stage)["severity"].any())
        return replace(self, stage=next(rated, self.stage))

    @property
    def matrix(self) -> Matrix:
        return self.table.matrix

    @property
    def rows(self) -> int:
        return len(self.table.ids)

    @cached_property
    def total(self) -> Group:
        unrated, *counts = self._count_classes(np.zeros(self.rows, np.int64), 1)[0]
        return Group(None, "", counts, unrated)

    @cached_property
    def heat_maps(self) -> dict[str, HeatMap]:
        width, height = len(self.matrix.likelihood_ranks) + 1, len(self.matrix.severity_ranks) + 1
        maps = {}
        for stage in STAGES:
            ratings = self.table.at(stage)
            cells = np.bincount(ratings["severity"] * width + ratings["likelihood"], minlength=width * height)
            counts = cells.reshape(height, width)[1:, 1:]
            maps[stage] = HeatMap(counts.tolist(), int(counts.sum()), self.rows - int(counts.sum()))
        return maps

    def cell_classes(self, stage: str) -> list[list[str | None]]:
        """The matrix's cells, each raised to the worst class in it: in an FMEA, detection counts too."""
        ranks, ratings = self.matrix.class_ranks, self.table.at(stage)
        if not self.matrix.action_limits:
            return self.matrix.definition["cells"]
        worst = np.array([[ranks[code or ""] for code in row] for row in self.matrix.definition["cells"]])
        placed = ratings[(ratings["severity"] > 0) & (ratings["likelihood"] > 0)]
        np.maximum.at(worst, (placed["severity"] - 1, placed["likelihood"] - 1), placed["risk"])
        return [[(None, *ranks)[rank] for rank in row] for row in worst.tolist()]

    @cached_property
    def by_node(self) -> list[Group]:
        ids, places = np.unique(self.table.nodes, return_inverse=True)
        counted = dict(zip(ids.tolist(), self._count_classes(places, len(ids)), strict=True))
        nothing = [0] * (len(self.matrix.class_ranks) + 1)
        lines = ((node, name, counted.get(node, nothing)) for node, name in self.nodes.items())
        return [Group(node, name, counts[1:], counts[0]) for node, name, counts in lines]

    @cached_property
    def by_parameter(self) -> list[Group]:
        """The worst first."""
        names = self.table.parameter_names
        lines = zip(names, self._count_classes(self.table.parameters, len(names)), strict=True)
        return worst_first(
            Group(None, name, counts[1:], counts[0]) for name, counts in sorted(lines) if any(counts)
        )

    @cached_property
    def comparison(self) -> Comparison:
        return _compare(self._ratings[self._has_both])

    @cached_property
    def comparison_by_node(self) -> dict[int, Comparison]:
        ratings, nodes = self._ratings[self._has_both], self.table.nodes[self._has_both]
        return {node: _compare(ratings[nodes == node]) for node in self.nodes}

    @cached_property
    def pairs(self) -> list[tuple[int, float, int]]:
        """Each class and fuzzy value (to 0.05) that occur together, and in how many rows."""
        both = self._ratings[self._has_both]
        width = (len(self.matrix.class_ranks) + 2) * _BUBBLES_IN_A_CLASS
        steps = np.rint(both["fuzzy"] * _BUBBLES_IN_A_CLASS).astype(np.int64)
        counts = np.bincount(both["risk"].astype(np.int64) * width + steps)
        return [
            (at // width, at % width / _BUBBLES_IN_A_CLASS, int(counts[at]))
            for at in np.flatnonzero(counts).tolist()
        ]

    def ranked(self) -> Ints:
        """The ids of the rows that have a class: by class, then by fuzzy risk or RPN, the worst first.

        In a class, rows with no fuzzy value come last. Severity, likelihood and then id settle ties.
        """
        return self._in_rank_order(self._ratings["risk"] > 0)

    def in_cell(self, likelihood: str, severity: str) -> Ints:
        return self._in_rank_order(
            (self._ratings["likelihood"] == self.matrix.likelihood_ranks[likelihood])
            & (self._ratings["severity"] == self.matrix.severity_ranks[severity])
        )

    def in_class(self, code: str | None) -> Ints:
        """None gives the rows that have no class."""
        return self._in_rank_order(self._ratings["risk"] == (self.matrix.class_ranks[code] if code else 0))

    def incomplete(self) -> Ints:
        return self._in_rank_order((self._ratings["likelihood"] == 0) | (self._ratings["severity"] == 0))

    def differing(self) -> Ints:
        """Rows whose fuzzy value is not their class, the widest gap first."""
        gaps = np.abs(self._ratings["fuzzy"] - self._ratings["risk"])
        chosen = self._has_both & (gaps >= _SHOWN_DIFFERENCE)
        ids = self.table.ids[chosen]
        return np.asarray(ids[np.lexsort((ids, -gaps[chosen]))])

    @cached_property
    def _ratings(self) -> NDArray[np.void]:
        return self.table.at(self.stage)

    @cached_property
    def _has_both(self) -> NDArray[np.bool_]:
        return np.asarray((self._ratings["risk"] > 0) & ~np.isnan(self._ratings["fuzzy"]))

    def _count_classes(self, places: Ints, count: int) -> list[list[int]]:
        """For each place: the rows with no class, then those of each class."""
        width = len(self.matrix.class_ranks) + 1
        counts = np.bincount(places * width + self._ratings["risk"], minlength=count * width)
        return counts.reshape(count, width).tolist()

    def _in_rank_order(self, chosen: NDArray[np.bool_]) -> Ints:
        ratings, ids = self._ratings[chosen], self.table.ids[chosen]
        fuzzy = np.nan_to_num(ratings["fuzzy"])
        ties = (ids, -ratings["likelihood"], -ratings["severity"])
        return ids[np.lexsort((*ties, -ratings["rpn"], -fuzzy, -ratings["risk"]))]


def worst_first(groups: Iterable[Group]) -> list[Group]:
    return sorted(groups, key=lambda group: (group.counts[::-1], group.unrated), reverse=True)


def _compare(ratings: NDArray[np.void]) -> Comparison:
    gaps = ratings["fuzzy"] - ratings["risk"]
    return Comparison(
        rows=len(ratings),
        matrix=_spread(ratings["risk"]),
        fuzzy=_spread(ratings["fuzzy"]),
        fuzzy_lower=int((gaps <= -_SHOWN_DIFFERENCE).sum()),
        fuzzy_higher=int((gaps >= _SHOWN_DIFFERENCE).sum()),
        other_class=int(ratings["other_class"].sum()),
    )


def _spread(values: NDArray[np.generic]) -> Spread:
    numbers = values.astype(np.float64)
    return Spread(
        round(float(numbers.mean()), _DECIMALS) if len(numbers) else None,
        round(float(numbers.std(ddof=1)), _DECIMALS) if len(numbers) > 1 else None,
    )
