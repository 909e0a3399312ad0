"""A study's ratings as arrays, so that counting 20,000 rows takes little longer than counting 200."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hazop.methods.matrix import Matrix
from hazop.methods.rating import FUZZY_DISAGREES, STAGES, blank_rating, governing
from hazop.methods.text import fold

Ints = NDArray[np.int64]

# Ranks count from 1. A missing level, class or RPN is 0, and a missing fuzzy value is NaN.
RATING = np.dtype(
    [
        ("likelihood", "i2"),
        ("severity", "i2"),
        ("risk", "i2"),
        ("fuzzy", "f8"),
        ("other_class", "?"),
        ("rpn", "i2"),
    ]
)
_UNRATED = (0, 0, 0, math.nan, False, 0)

Rating = Mapping[str, Any] | None
# A row's id, its node's id, its parameter, and its rating at each stage.
Scenario = tuple[int, int, str, Rating, Rating, Rating]


@dataclass(frozen=True)
class Table:
    """One entry in each array for each row. `ratings` has a column for each stage."""

    matrix: Matrix
    ids: Ints
    nodes: Ints
    # Places in `parameter_names`.
    parameters: Ints
    parameter_names: tuple[str, ...]
    ratings: NDArray[np.void]

    @classmethod
    def of(cls, matrix: Matrix, scenarios: Iterable[Scenario], names: tuple[str, ...] = ()) -> "Table":
        """`names` are parameters that keep their places."""
        ids, nodes, parameters, *stages = list(zip(*scenarios, strict=True)) or ((),) * (3 + len(STAGES))
        # "Pressão" and "pressao" are one parameter, under the first spelling met.
        spellings: dict[str, tuple[int, str]] = {}
        places = {
            name: spellings.setdefault(fold(name), (len(spellings), name))[0]
            for name in dict.fromkeys((*names, *parameters))
        }
        # A rating that several rows share as one object is ranked once.
        ratings = [*chain(*stages)]
        identities = np.fromiter(map(id, ratings), np.int64)
        _unique, firsts, lines = np.unique(identities, return_index=True, return_inverse=True)
        ranks = np.array([_ranks(matrix, ratings[first]) for first in firsts.tolist()], RATING)
        return cls(
            matrix,
            np.array(ids, np.int64),
            np.array(nodes, np.int64),
            np.fromiter(map(places.__getitem__, parameters), np.int64),
            tuple(name for _place, name in spellings.values()),
            ranks[lines.reshape(len(STAGES), -1).T],
        )

    def updated(self, removed: Collection[int], scenarios: Iterable[Scenario]) -> "Table":
        """A new table without the `removed` rows, and with `scenarios` in place of their old selves."""
        fresh = Table.of(self.matrix, scenarios, self.parameter_names)
        kept = ~np.isin(self.ids, [*removed, *fresh.ids.tolist()])
        ids, nodes, parameters, ratings = (
            np.concatenate([getattr(self, name)[kept], getattr(fresh, name)])
            for name in ("ids", "nodes", "parameters", "ratings")
        )
        return Table(self.matrix, ids, nodes, parameters, fresh.parameter_names, ratings)

    def of_node(self, node: int) -> "Table":
        kept = self.nodes == node
        return Table(
            self.matrix,
            self.ids[kept],
            self.nodes[kept],
            self.parameters[kept],
            self.parameter_names,
            self.ratings[kept],
        )

    def at(self, stage: str) -> NDArray[np.void]:
        return self.ratings[:, STAGES.index(stage)]

    def levels_of(self, rating: Mapping[str, Any]) -> tuple[str | None, str | None]:
        """The codes of the likelihood and the severity under which a rating is counted."""
        likelihood, severity, *_rest = _ranks(self.matrix, rating)
        return (None, *self.matrix.likelihood_ranks)[likelihood], (None, *self.matrix.severity_ranks)[
            severity
        ]


def _ranks(matrix: Matrix, rating: Rating) -> tuple[int, int, int, float, bool, int]:
    if not rating:
        return _UNRATED
    whole: Any = {**blank_rating(), **rating}
    levels, fuzzy = governing(matrix, whole), whole["fuzzy_risk"]
    return (
        matrix.likelihood_ranks.get(levels.likelihood or "", 0),
        matrix.severity_ranks.get(levels.severity or "", 0),
        matrix.class_ranks.get(whole["risk"], 0),
        math.nan if fuzzy is None else fuzzy,
        FUZZY_DISAGREES in whole["flags"],
        whole.get("rpn") or 0,
    )
