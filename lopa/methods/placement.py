"""Between LOPA and the risk matrix: targets from severities, and results back into cells."""

from collections.abc import Mapping
from dataclasses import dataclass

from hazop.methods.matrix import OVERALL, Matrix
from hazop.methods.rating import Ratings
from hazop.methods.rating import severities as levels_of
from lopa.methods.scenario import Result


@dataclass(unsafe_hash=True)
class Placement:
    category: str
    frequency: float
    likelihood: str
    severity: str
    risk: str


def tolerable_frequencies(matrix: Matrix, severities: Mapping[str, str]) -> dict[str, float | None]:
    """By category, from a rating's severities. None where the matrix sets no target."""
    known = matrix.severity_ranks
    return {
        category: matrix.tolerable_frequency(category, severity) if severity in known else None
        for category, severity in severities.items()
    }


def place(matrix: Matrix, severities: Mapping[str, str], result: Result) -> Placement | None:
    """The worst cell that any category's mitigated frequency falls in. None if any cell is unknown."""
    if matrix.action_limits:
        # An FMEA's class takes in detection too, so no cell gives it.
        return None
    placements = []
    for each in result.categories:
        frequency, severity = each.mitigated_frequency, severities.get(each.category)
        if frequency is None or severity is None:
            return None
        likelihood = matrix.band_of(frequency)
        if likelihood is None or (risk := matrix.class_of(likelihood, severity)) is None:
            return None
        placements.append(Placement(each.category, frequency, likelihood, severity, risk))
    return max(
        placements, key=lambda cell: (matrix.class_ranks[cell.risk], cell.category == result.governing)
    )


def severities_of(matrix: Matrix, ratings: Ratings) -> dict[str, str]:
    """By category, the worse of the severity before safeguards and the current one.

    A safeguard that softens the consequence must not both lower the severity and earn credit as a layer.
    """
    rated = [levels_of(matrix, ratings[stage]) for stage in ("before", "current") if stage in ratings]
    rated = [severity for severity in rated if severity]
    if len(rated) < 2:
        return rated[0] if rated else {}
    ranks = matrix.severity_ranks
    both = {
        category: max((each[category] for each in rated if category in each), key=ranks.__getitem__)
        for category in rated[0] | rated[1]
    }
    # One stage split by category and the other not: the unsplit one adds nothing unless it is worse.
    split = {category: level for category, level in both.items() if category != OVERALL}
    if split and OVERALL in both and ranks[both[OVERALL]] <= max(map(ranks.__getitem__, split.values())):
        strictest = min(filter(None, tolerable_frequencies(matrix, split).values()), default=0)
        if (matrix.tolerable_frequency(OVERALL, both[OVERALL]) or strictest) < strictest:
            return both
        del both[OVERALL]
    return both
