"""The smallest change of inputs that changes the result of the risk graph.

Distance is Σ |change| / top of scale, as in Lopes (2010), who solves a MILP for it. There are at most 384
combinations of categories, so they are listed here instead, which is exact.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import combinations, pairwise, product
from typing import Literal

from hazop.methods.decimals import compare, difference, exceeds, quotient, total
from lopa.methods.bands import SILS, Sil
from lopa.methods.findings import Finding, check_choice, finding
from sil.methods.calibration import CATEGORIES, DEFAULT_CALIBRATION, SCALED, Calibration
from sil.methods.risk_graph import PARAMETERS, GraphInputs, positions, sil_at

# A value is near a limit when it is within this fraction of the limit.
NEAR = 0.1

_RANKS = {
    place: SILS.index(sil_at(*place))
    for place in product(*(range(len(CATEGORIES[parameter])) for parameter in PARAMETERS))
}


@dataclass(frozen=True)
class Change:
    """One input moved. Going up it must `pass` the limit; going down it need only `reach` it.

    `gap` is in the parameter's own unit. `avoidable` has no scale: it must `switch`, at a distance of 1.
    """

    parameter: str
    value: float
    limit: float
    must: Literal["reach", "pass", "switch"]
    category: str
    gap: float
    distance: float


@dataclass(frozen=True)
class Shift:
    sil: Sil
    direction: Literal["up", "down"]
    distance: float
    changes: tuple[Change, ...]


@dataclass(frozen=True)
class Sensitivity:
    """A shift is None when the parameters allowed to vary cannot bring it about."""

    sil: Sil
    nearest: Shift | None
    nearest_up: Shift | None
    nearest_down: Shift | None


@dataclass(frozen=True)
class Stair:
    """The result while a parameter is above `lower` and up to `upper`, with the others held."""

    lower: float
    upper: float
    category: str
    sil: Sil
    current: bool


def sensitivity(
    inputs: GraphInputs, vary: Collection[str] = SCALED, calibration: Calibration = DEFAULT_CALIBRATION
) -> Sensitivity | None:
    """None while an input is blank. Lopes (2010), function I-07.1:

    >>> shift = sensitivity(GraphInputs(2, 3, 75_000, 0.7, True, 0.5), ["environment", "cost"]).nearest
    >>> shift.sil, shift.distance, [(c.parameter, c.must, c.limit, c.gap) for c in shift.changes]
    ('3', 0.05, [('cost', 'pass', 100000, 25000.0)])
    """
    for parameter in vary:
        check_choice("vary", parameter, PARAMETERS)
    at = positions(inputs, calibration)
    if len(at) < len(PARAMETERS):
        return None
    moves: list[dict[int, Change | None]] = [
        _moves(inputs, calibration, name, at[name]) if name in vary else {at[name]: None} for name in at
    ]
    distances = [[change.distance if change else 0 for change in options.values()] for options in moves]
    listed = list(zip(map(sum, product(*distances)), product(*moves), strict=True))
    rank = _RANKS[tuple(at.values())]
    up = _nearest("up", [entry for entry in listed if _RANKS[entry[1]] > rank], moves)
    down = _nearest("down", [entry for entry in listed if _RANKS[entry[1]] < rank], moves)
    return Sensitivity(SILS[rank], min(filter(None, (up, down)), key=_order, default=None), up, down)


def by_parameter(
    inputs: GraphInputs, vary: Collection[str] = SCALED, calibration: Calibration = DEFAULT_CALIBRATION
) -> dict[str, Sensitivity]:
    """Each parameter varied alone, the most sensitive first. Empty while an input is blank."""
    each = [(name, found) for name in vary if (found := sensitivity(inputs, [name], calibration))]
    return dict(sorted(each, key=lambda pair: (0, _order(pair[1].nearest)) if pair[1].nearest else (1,)))


def ranked_shifts(
    inputs: GraphInputs, vary: Collection[str] = SCALED, calibration: Calibration = DEFAULT_CALIBRATION
) -> list[Shift]:
    """The nearest shift up and down for every subset of `vary`: each once, the nearest first."""
    names = list(dict.fromkeys(vary))
    subsets = (subset for size in range(len(names)) for subset in combinations(names, size + 1))
    found = filter(None, (sensitivity(inputs, subset, calibration) for subset in subsets))
    shifts = (shift for each in found for shift in (each.nearest_up, each.nearest_down) if shift)
    return sorted(dict.fromkeys(shifts), key=_order)


def step_plot(
    inputs: GraphInputs, parameter: str, calibration: Calibration = DEFAULT_CALIBRATION
) -> list[Stair]:
    """One stair for each category, from zero to the top of the scale. Empty while an input is blank."""
    check_choice("parameter", parameter, SCALED)
    at = positions(inputs, calibration)
    if len(at) < len(PARAMETERS):
        return []
    scale = calibration.scale(parameter)
    edges = (0, *scale.limits, max(scale.top, getattr(inputs, parameter)))
    return [
        Stair(edges[i], edges[i + 1], category, sil_at(*(at | {parameter: i}).values()), i == at[parameter])
        for i, category in enumerate(CATEGORIES[parameter])
    ]


def limit_warnings(inputs: GraphInputs, calibration: Calibration = DEFAULT_CALIBRATION) -> list[Finding]:
    """`on_limit` and `near_limit`, each with the `sil` on the far side and whether that is a change."""
    warnings = []
    for parameter in SCALED:
        stairs, value = step_plot(inputs, parameter, calibration), getattr(inputs, parameter)
        current = next((stair.sil for stair in stairs if stair.current), None)
        for below, above in pairwise(stairs):
            limit = below.upper
            gap = _gap(value, limit)
            if not exceeds(gap, NEAR * limit):
                beyond = below.sil if exceeds(value, limit) else above.sil
                params = {"value": value, "limit": limit, "gap": gap, "changes_sil": beyond != current}
                warnings.append(finding("near_limit" if gap else "on_limit", parameter, sil=beyond, **params))
    return warnings


def _gap(value: float, limit: float) -> float:
    return abs(difference(limit, value)) if compare(value, limit) else 0.0


def _moves(inputs: GraphInputs, calibration: Calibration, name: str, start: int) -> dict[int, Change | None]:
    """The least change that puts a parameter in each of its categories."""
    value = getattr(inputs, name)
    moves: dict[int, Change | None] = {start: None}
    for position, category in enumerate(CATEGORIES[name]):
        if position == start:
            continue
        if name == "avoidable":
            moves[position] = Change(name, value, not value, "switch", category, 1, 1)
            continue
        scale, rises = calibration.scale(name), position > start
        limit = scale.limits[position - 1 if rises else position]
        gap = _gap(value, limit)
        moves[position] = Change(
            name, value, limit, "pass" if rises else "reach", category, gap, quotient(gap, scale.top)
        )
    return moves


def _nearest(
    direction: Literal["up", "down"],
    listed: list[tuple[float, tuple[int, ...]]],
    moves: Iterable[dict[int, Change | None]],
) -> Shift | None:
    if not listed:
        return None
    least = min(listed)[0]
    shifts = []
    for distance, place in listed:
        if compare(distance, least) == 0:
            changes = tuple(change for options, i in zip(moves, place, strict=True) if (change := options[i]))
            shifts.append(Shift(SILS[_RANKS[place]], direction, total(c.distance for c in changes), changes))
    return min(shifts, key=_order)


def _order(shift: Shift) -> tuple[float, bool, int, int]:
    """At equal distance a rise comes first, being the unsafe side; then the fewest changes."""
    return shift.distance, shift.direction == "down", len(shift.changes), -SILS.index(shift.sil)
