"""From what the team entered to the matrix class, the fuzzy value and the flags."""

from collections.abc import Sequence
from typing import TypedDict

from hazop.methods.matrix import Matrix

STAGES = ("before", "current", "after")
INPUTS = ("likelihood", "frequency", "severity")
FUZZY_DECIMALS = 4

LIKELIHOOD_DISAGREES = "likelihood_disagrees"
FUZZY_DISAGREES = "fuzzy_disagrees"


class Rating(TypedDict):
    likelihood: str | None
    frequency: float | None
    severity: dict[str, str]
    risk: str | None
    fuzzy_risk: float | None
    flags: list[str]


# By stage. A stage with no input is absent.
Ratings = dict[str, Rating]


def blank_rating() -> Rating:
    return {
        "likelihood": None,
        "frequency": None,
        "severity": {},
        "risk": None,
        "fuzzy_risk": None,
        "flags": [],
    }


def is_blank(rating: Rating) -> bool:
    return rating["likelihood"] is None and rating["frequency"] is None and not rating["severity"]


def assess(matrix: Matrix, ratings: Sequence[Rating]) -> None:
    """Fills in `risk`, `fuzzy_risk` and `flags`. A missing input leaves None, never a low risk."""
    quantified: list[tuple[Rating, float, int]] = []
    for rating in ratings:
        chosen, frequency = rating["likelihood"], rating["frequency"]
        band = None if frequency is None else matrix.band_of(frequency)
        likelihood = chosen or band
        severity = matrix.worst(rating["severity"].values())
        rating["risk"] = matrix.class_of(likelihood, severity) if likelihood and severity else None
        rating["fuzzy_risk"] = None
        rating["flags"] = [LIKELIHOOD_DISAGREES] if chosen and band and chosen != band else []
        if frequency is not None and severity:
            quantified.append((rating, frequency, matrix.severity_ranks[severity]))
    if not quantified or matrix.fuzzy is None:
        return
    rated, frequencies, severities = zip(*quantified, strict=True)
    for rating, value in zip(rated, matrix.fuzzy.rate_many(frequencies, severities).tolist(), strict=True):
        rating["fuzzy_risk"] = round(value, FUZZY_DECIMALS)
        nearest = min(max(rating["fuzzy_risk"], 1), len(matrix.class_ranks))
        # A value exactly halfway belongs to both of its neighbours.
        if abs(nearest - matrix.class_ranks[rating["risk"]]) > 0.5:
            rating["flags"].append(FUZZY_DISAGREES)
