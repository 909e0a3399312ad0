"""A risk matrix: its scales, its cells, and the fuzzy model that follows from them."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import NotRequired, TypedDict, cast

from fuzzyrisk import FuzzyMatrix

OVERALL = "overall"
TOLERABILITIES = ("tolerable", "moderate", "intolerable")
# In an FMEA, whatever limit the team sets.
SEVERITY_THAT_NEEDS_ACTION = 9
FMEA_LEVELS = 10


class Likelihood(TypedDict):
    code: str
    name: str
    description: str
    lower_limit: float | None


class Severity(TypedDict):
    code: str
    name: str
    descriptions: dict[str, str]
    tolerable_frequency: float | None
    tolerable_frequencies: NotRequired[dict[str, float]]


class Category(TypedDict):
    code: str
    name: str
    unit: NotRequired[str]
    # The quantity at which each severity but the first begins.
    limits: NotRequired[list[float]]


class Detection(TypedDict):
    code: str
    name: str


class ActionLimits(TypedDict):
    rpn: int
    severity: int


class RiskClass(TypedDict):
    code: str
    name: str
    colour: str
    tolerability: str


class FuzzyOptions(TypedDict):
    shape: str
    defuzzifier: str


class MatrixDefinition(TypedDict):
    """Every scale runs from the least to the worst. `cells[severity][likelihood]` is a class's code."""

    likelihoods: list[Likelihood]
    severities: list[Severity]
    categories: list[Category]
    classes: list[RiskClass]
    cells: list[list[str | None]]
    fuzzy: FuzzyOptions
    # An FMEA's matrix has both, and its cells follow from the limits.
    detections: NotRequired[list[Detection]]
    action_limits: NotRequired[ActionLimits]


class Matrix:
    """Look-ups on a valid definition. A rank is a level's position, from 1; codes carry no order."""

    def __init__(self, definition: MatrixDefinition) -> None:
        self.definition = definition
        self.likelihood_ranks = _ranks(level["code"] for level in definition["likelihoods"])
        self.severity_ranks = _ranks(level["code"] for level in definition["severities"])
        self.class_ranks = _ranks(risk_class["code"] for risk_class in definition["classes"])
        limits = (level["lower_limit"] for level in definition["likelihoods"][1:])
        self.frequency_limits = tuple(limit for limit in limits if limit is not None)
        self.detection_ranks = _ranks(level["code"] for level in definition.get("detections", ()))
        self.action_limits = definition.get("action_limits")
        self.quantity_limits = {
            each["code"]: each["limits"] for each in definition["categories"] if each.get("limits")
        }

    def band_of(self, frequency: float) -> str | None:
        """The likelihood whose band holds `frequency`. A band includes its lower limit."""
        if not self.frequency_limits:
            return None
        return self.definition["likelihoods"][bisect_right(self.frequency_limits, frequency)]["code"]

    def worst(self, severities: Iterable[str]) -> str | None:
        return max(severities, key=self.severity_ranks.__getitem__, default=None)

    def class_of(self, likelihood: str, severity: str) -> str | None:
        """None where the team has not painted the cell."""
        row = self.definition["cells"][self.severity_ranks[severity] - 1]
        return row[self.likelihood_ranks[likelihood] - 1]

    def tolerable_frequency(self, category: str, severity: str) -> float | None:
        """The category's own at this severity, or else the severity's. None where there is neither."""
        level = self.definition["severities"][self.severity_ranks[severity] - 1]
        return level.get("tolerable_frequencies", {}).get(category, level["tolerable_frequency"])

    def level_of(self, category: str, quantity: float) -> str | None:
        """The severity whose band holds `quantity`. A band includes its lower limit."""
        limits = self.quantity_limits.get(category)
        return self.definition["severities"][bisect_right(limits, quantity)]["code"] if limits else None

    def continuous_severity(self, category: str, quantity: float) -> float:
        """k - 0.5 + log(q / L) / log(U / L) in the band [L, U) of rank k. An open band spans a decade."""
        limits = self.quantity_limits[category]
        index = bisect_right(limits, quantity)
        lower, upper = [limits[0] / 10, *limits, limits[-1] * 10][index : index + 2]
        within = math.log(min(max(quantity, lower), upper) / lower) / math.log(upper / lower)
        return min(max(index + 0.5 + within, 1), len(limits) + 1)

    @cached_property
    def fuzzy(self) -> FuzzyMatrix | None:
        """None until the matrix has frequency bands and every cell is painted, and for an FMEA."""
        cells = self.definition["cells"]
        if self.action_limits or not self.frequency_limits or any(None in row for row in cells):
            return None
        ranks = tuple(tuple(self.class_ranks[cast(str, code)] for code in row) for row in cells)
        options = self.definition["fuzzy"]
        return _shared_model(
            self.frequency_limits, ranks, len(self.class_ranks), options["shape"], options["defuzzifier"]
        )


_shared_model = lru_cache(maxsize=128)(FuzzyMatrix)


def needs_action(limits: ActionLimits, severity: int, rpn: int) -> bool:
    return severity >= min(limits["severity"], SEVERITY_THAT_NEEDS_ACTION) or rpn >= limits["rpn"]


def cells_by_action(limits: ActionLimits, classes: Sequence[str]) -> list[list[str | None]]:
    """An FMEA's cells. Of its three classes, the second is for where detection decides."""
    ranks = range(1, FMEA_LEVELS + 1)

    def cell(severity: int, occurrence: int) -> str:
        best_and_worst = (severity * occurrence * detection for detection in (1, FMEA_LEVELS))
        return classes[sum(needs_action(limits, severity, rpn) for rpn in best_and_worst)]

    return [[cell(severity, occurrence) for occurrence in ranks] for severity in ranks]


def _ranks(codes: Iterable[str]) -> dict[str, int]:
    return {code: rank for rank, code in enumerate(codes, start=1)}


def text_colour_on(background: str) -> str:
    """Black or white, whichever has the higher WCAG contrast on a "#rrggbb" colour."""
    channels = (int(background[start : start + 2], 16) / 255 for start in (1, 3, 5))
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue
    return "#000000" if (luminance + 0.05) / 0.05 >= 1.05 / (luminance + 0.05) else "#ffffff"
