"""The calibrated risk graph of Lopes (2010), after IEC 61511-3."""

from collections.abc import Mapping
from dataclasses import dataclass

from hazop.methods.decimals import band, exceeds
from lopa.methods.bands import SILS, Sil, sil_warnings
from lopa.methods.findings import Finding, InputError, check_number, check_probability, finding
from sil.methods.calibration import (
    CATEGORIES,
    CONSEQUENCES,
    DEFAULT_CALIBRATION,
    LARGEST,
    SCALED,
    Calibration,
)

PARAMETERS = tuple(CATEGORIES)
# By demand category, and in each from X1 to X6.
GRAPH: dict[str, tuple[Sil, ...]] = {"W3": SILS[1:], "W2": SILS[:-1], "W1": ("none", *SILS[:-2])}


@dataclass(frozen=True)
class GraphInputs:
    """Fatalities, a grade, money, a fraction of the time, yes or no, and demands a year."""

    injury: float | None
    environment: float | None
    cost: float | None
    occupancy: float | None
    avoidable: bool | None
    demand_rate: float | None

    def __post_init__(self) -> None:
        check_probability("occupancy", self.occupancy)
        for parameter in SCALED:
            check_number(parameter, getattr(self, parameter), 0, LARGEST)
        if not isinstance(self.avoidable, bool | None):
            raise InputError("not_a_boolean", "avoidable", value=str(self.avoidable))


@dataclass(frozen=True)
class GraphResult:
    """`path` is the way through the graph, such as C_C, F_B, P_A, X4, W2. C_A passes over F and P."""

    sil: Sil | None
    categories: Mapping[str, str]
    path: tuple[str, ...]
    governing: tuple[str, ...]
    demand_rate: float | None
    missing: tuple[Finding, ...] = ()
    warnings: tuple[Finding, ...] = ()


def is_avoidable(failure_shown: bool, independent_shutdown: bool, time_to_act: bool) -> bool:
    """P_A needs all three."""
    return failure_shown and independent_shutdown and time_to_act


def positions(inputs: GraphInputs, calibration: Calibration) -> dict[str, int]:
    """The category, from 0, of each parameter that is not blank."""
    found = {}
    for parameter in PARAMETERS:
        if (value := getattr(inputs, parameter)) is None:
            continue
        if parameter == "avoidable":
            found[parameter] = int(not value)
            continue
        scale = calibration.scale(parameter)
        if parameter not in CONSEQUENCES and exceeds(value, scale.top):
            raise InputError("above_scale", parameter, value=value, top=scale.top)
        found[parameter] = band(value, scale.limits)
    return found


def column(consequence: int, occupancy: int, avoidance: int) -> int:
    """X1 to X6, counted from 0."""
    return consequence + occupancy + avoidance if consequence else 0


def sil_at(injury: int, environment: int, cost: int, occupancy: int, avoidance: int, demand: int) -> Sil:
    """The result for categories counted from 0, in the order of `PARAMETERS`."""
    row = GRAPH[CATEGORIES["demand_rate"][demand]]
    return row[column(max(injury, environment, cost), occupancy, avoidance)]


def evaluate_graph(inputs: GraphInputs, calibration: Calibration = DEFAULT_CALIBRATION) -> GraphResult:
    """Lopes (2010), function I-07.1:

    >>> result = evaluate_graph(GraphInputs(2, 3, 75_000, 0.7, True, 0.5))
    >>> result.sil, result.path
    ('2', ('C_C', 'F_B', 'P_A', 'X4', 'W2'))
    """
    at = positions(inputs, calibration)
    categories = {parameter: CATEGORIES[parameter][position] for parameter, position in at.items()}
    if missing := tuple(finding("missing", parameter) for parameter in PARAMETERS if parameter not in at):
        return GraphResult(None, categories, (), (), inputs.demand_rate, missing)
    worst = max(at[parameter] for parameter in CONSEQUENCES)
    governing = tuple(parameter for parameter in CONSEQUENCES if at[parameter] == worst)
    forks = (categories["occupancy"], categories["avoidable"]) if worst else ()
    end = f"X{column(worst, at['occupancy'], at['avoidable']) + 1}"
    path = (categories[governing[0]], *forks, end, categories["demand_rate"])
    sil = sil_at(*at.values())
    warnings = tuple(sil_warnings(sil, inputs.demand_rate))
    return GraphResult(sil, categories, path, governing, inputs.demand_rate, warnings=warnings)
