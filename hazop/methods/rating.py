"""From what the team entered to the matrix class, the fuzzy value and the flags."""

from collections.abc import Sequence
from typing import Any, NamedTuple, NotRequired, TypedDict, cast

from hazop.methods.matrix import OVERALL, Matrix, needs_action

STAGES = ("before", "current", "after")
# Every stored rating has these.
INPUTS = ("likelihood", "frequency", "severity")
# These are stored only when given, so a rating without them equals one from before they existed.
OPTIONAL_INPUTS = ("likelihoods", "quantities", "detection")
ALL_INPUTS = INPUTS + OPTIONAL_INPUTS
RESULTS = ("risk", "fuzzy_risk", "flags", "risks", "rpn")
FUZZY_DECIMALS = 4

LIKELIHOOD_DISAGREES = "likelihood_disagrees"
FUZZY_DISAGREES = "fuzzy_disagrees"
SEVERITY_DISAGREES = "severity_disagrees"


class Rating(TypedDict):
    likelihood: str | None
    frequency: float | None
    severity: dict[str, str]
    risk: str | None
    fuzzy_risk: float | None
    flags: list[str]
    likelihoods: NotRequired[dict[str, str]]
    quantities: NotRequired[dict[str, float]]
    detection: NotRequired[str | None]
    # Stored only where the cell of `likelihood` and `severity` does not give them. See `in_full`.
    risks: NotRequired[dict[str, str | None]]
    rpn: NotRequired[int | None]


# By stage. A stage with no input is absent.
Ratings = dict[str, Rating]


class CategoryRisk(NamedTuple):
    """The levels that hold for one category, and its class. None is unknown."""

    category: str
    likelihood: str | None
    severity: str | None
    risk: str | None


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
    return not any(map(rating.get, ALL_INPUTS))


def in_full(matrix: Matrix, rating: Rating | None) -> Rating:
    """A stored rating with every key, as the API answers."""
    rating = rating or blank_rating()
    risks = {each.category: each.risk for each in by_category(matrix, rating)}
    blanks: Any = {"likelihoods": {}, "quantities": {}, "detection": None, "rpn": None}
    return cast(Rating, blank_rating() | blanks | rating | {"risks": risks})


def severities(matrix: Matrix, rating: Rating) -> dict[str, str]:
    """By category, the worse of the typed level and that of the quantity. Do not change what it returns."""
    if not rating.get("quantities"):
        return rating["severity"]
    levels = dict(rating["severity"])
    for category, quantity in rating["quantities"].items():
        if level := matrix.worst(filter(None, (levels.get(category), matrix.level_of(category, quantity)))):
            levels[category] = level
    return levels


def by_category(matrix: Matrix, rating: Rating) -> list[CategoryRisk]:
    """Each category with any input. What it lacks, it takes from the stage: likelihood, overall severity."""
    shared, own, levels = (
        _likelihood(matrix, rating),
        rating.get("likelihoods", {}),
        severities(matrix, rating),
    )
    found = []
    for category in {**levels, **own, **rating.get("quantities", {})}:
        likelihood, severity = own.get(category, shared), levels.get(category) or levels.get(OVERALL)
        risk = _class_of(matrix, likelihood, severity, rating.get("detection"))
        found.append(CategoryRisk(category, likelihood, severity, risk))
    return found


def governing(matrix: Matrix, rating: Rating) -> CategoryRisk:
    """The category of the worst class, and among equals that of the worst severity.

    A category with no class could be the worst, so it governs, unless another is surely no better.
    """
    categories = by_category(matrix, rating)
    if len(categories) < 2:
        return categories[0] if categories else CategoryRisk(OVERALL, _likelihood(matrix, rating), None, None)

    def order(each: CategoryRisk) -> tuple[int, int, int, str]:
        return (
            matrix.class_ranks.get(each.risk or "", 0),
            matrix.severity_ranks.get(each.severity or "", 0),
            matrix.likelihood_ranks.get(each.likelihood or "", 0),
            # PostgreSQL does not keep the order of an object's keys.
            each.category,
        )

    worst = max(categories, key=order)
    risk, severity, likelihood, _ = order(worst)

    def may_be_worse(each: CategoryRisk) -> bool:
        its = order(each)
        return not each.risk and not (0 < its[1] <= severity and 0 < its[2] <= likelihood)

    if risk == len(matrix.class_ranks):
        return worst
    return max(filter(may_be_worse, categories), key=order, default=worst)


def fuzzy_severity(matrix: Matrix, rating: Rating) -> float | None:
    """The worst severity as a number: a level's rank, or where in that level its quantity lies."""
    quantities = rating.get("quantities", {})
    return max(
        (
            matrix.continuous_severity(category, quantities[category])
            if category in quantities and matrix.level_of(category, quantities[category]) == level
            else matrix.severity_ranks[level]
            for category, level in severities(matrix, rating).items()
        ),
        default=None,
    )


def contradicted(matrix: Matrix, rating: Rating) -> dict[str, str]:
    """By category, the level of each quantity that the typed level contradicts."""
    quantities, typed = rating.get("quantities", {}), rating["severity"]
    levels = {each: matrix.level_of(each, quantities[each]) for each in quantities if each in typed}
    return {category: level for category, level in levels.items() if level and level != typed[category]}


def assess(matrix: Matrix, ratings: Sequence[Rating]) -> None:
    """Fills in the results and drops blank optional inputs. A missing input leaves None, not a low risk."""
    quantified: list[tuple[Rating, float, float]] = []
    for rating in ratings:
        _classify(matrix, rating)
        if rating["frequency"] is not None and (severity := fuzzy_severity(matrix, rating)):
            quantified.append((rating, rating["frequency"], severity))
    if not quantified or matrix.fuzzy is None:
        return
    rated, frequencies, ranks = zip(*quantified, strict=True)
    for rating, value in zip(rated, matrix.fuzzy.rate_many(frequencies, ranks).tolist(), strict=True):
        rating["fuzzy_risk"] = round(value, FUZZY_DECIMALS)
        nearest = min(max(rating["fuzzy_risk"], 1), len(matrix.class_ranks))
        # A value exactly halfway belongs to both of its neighbours.
        if rating["risk"] and abs(nearest - matrix.class_ranks[rating["risk"]]) > 0.5:
            rating["flags"].append(FUZZY_DISAGREES)


def _classify(matrix: Matrix, rating: Rating) -> None:
    stored = cast(dict[str, Any], rating)
    for name in ("risks", "rpn", *(name for name in OPTIONAL_INPUTS if not stored.get(name))):
        stored.pop(name, None)
    chosen, frequency = rating["likelihood"], rating["frequency"]
    band = None if frequency is None else matrix.band_of(frequency)
    rating["risk"] = governing(matrix, rating).risk
    rating["fuzzy_risk"] = None
    rating["flags"] = [LIKELIHOOD_DISAGREES] if chosen and band and chosen != band else []
    if not (matrix.action_limits or "likelihoods" in rating or "quantities" in rating):
        return
    categories = by_category(matrix, rating)
    rating["risks"] = {each.category: each.risk for each in categories}
    # One category may be less likely than the event. If they all are, the frequency counts for nothing.
    ranks = [matrix.likelihood_ranks[each.likelihood] for each in categories if each.likelihood]
    if band and ranks and max(ranks) < matrix.likelihood_ranks[band]:
        rating["flags"] = [LIKELIHOOD_DISAGREES]
    if contradicted(matrix, rating):
        rating["flags"].append(SEVERITY_DISAGREES)
    numbers = [
        _factors(matrix, each.likelihood, each.severity, rating.get("detection")) for each in categories
    ]
    if numbers and all(map(all, numbers)):
        rating["rpn"] = max(severity * occurrence * detection for severity, occurrence, detection in numbers)


def _likelihood(matrix: Matrix, rating: Rating) -> str | None:
    frequency = rating["frequency"]
    return rating["likelihood"] or (None if frequency is None else matrix.band_of(frequency))


def _factors(
    matrix: Matrix, likelihood: str | None, severity: str | None, detection: str | None
) -> tuple[int, int, int]:
    """Those of an RPN, with 0 for one that is missing."""
    return (
        matrix.severity_ranks.get(severity or "", 0),
        matrix.likelihood_ranks.get(likelihood or "", 0),
        matrix.detection_ranks.get(detection or "", 0),
    )


def _class_of(
    matrix: Matrix, likelihood: str | None, severity: str | None, detection: str | None
) -> str | None:
    if not matrix.action_limits:
        return matrix.class_of(likelihood, severity) if likelihood and severity else None
    factors, classes = _factors(matrix, likelihood, severity, detection), matrix.definition["classes"]
    # A missing factor is at least 1, so the need for action may be certain without it.
    least_rpn = factors[0] * max(factors[1], 1) * max(factors[2], 1)
    if needs_action(matrix.action_limits, factors[0], least_rpn):
        return classes[-1]["code"]
    return classes[0]["code"] if all(factors) else None
