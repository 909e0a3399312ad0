"""The risk that a row stands at, and the priority that its actions take from it."""

from collections.abc import Iterable

from hazop.methods.matrix import Matrix
from hazop.methods.rating import Ratings

# From the most pressing. An unknown priority may turn out to be high, so it is not put last.
PRIORITIES = ("high", "incomplete", "medium", "low")


def tolerability_of(matrix: Matrix, ratings: Ratings) -> str | None:
    """By the current rating, or else by the one before safeguards."""
    risks = (ratings[stage]["risk"] for stage in ("current", "before") if stage in ratings)
    return class_tolerability(matrix, next(filter(None, risks), None))


def class_tolerability(matrix: Matrix, risk: str | None) -> str | None:
    rank = matrix.class_ranks.get(risk or "")
    return matrix.definition["classes"][rank - 1]["tolerability"] if rank else None


def priority_of(tolerabilities: Iterable[str | None]) -> str:
    """The worst row governs. A row that is not rated could be the worst.

    >>> priority_of(["tolerable", "moderate"]), priority_of(["tolerable", None]), priority_of([])
    ('medium', 'incomplete', 'incomplete')
    """
    found = set(tolerabilities)
    if "intolerable" in found:
        return "high"
    if None in found or not found:
        return "incomplete"
    return "medium" if "moderate" in found else "low"
