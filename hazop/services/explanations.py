"""Where a row's fuzzy value came from."""

from dataclasses import asdict, dataclass
from typing import Any

from django.utils.translation import gettext as _

from fuzzyrisk import Explanation, FuzzyMatrix
from hazop.methods.matrix import Category, MatrixDefinition
from hazop.methods.rating import blank_rating, fuzzy_severity
from hazop.models import Row
from hazop.services.errors import Invalid
from hazop.services.wording import matrix_in_language


@dataclass(frozen=True)
class FuzzyAccount:
    matrix: MatrixDefinition
    model: FuzzyMatrix
    frequency: float
    severity_rank: float
    steps: Explanation
    # The category whose quantity gave the severity, and that quantity.
    measured: tuple[Category, float] | None = None

    def as_json(self) -> dict[str, Any]:
        return {"frequency": self.frequency, "severity": self.severity_rank, **asdict(self.steps)}


def explain_fuzzy_risk(row: Row, stage: str) -> FuzzyAccount:
    matrix = row.study.risk_matrix
    rating = row.ratings.get(stage) or blank_rating()
    rank = fuzzy_severity(matrix, rating)
    if matrix.fuzzy is None:
        raise Invalid(
            {"matrix": _("A fuzzy value needs a matrix with frequency bands and every cell painted.")}
        )
    if rank is None or rating["frequency"] is None:
        raise Invalid({"stage": _("A fuzzy value needs a frequency and a severity.")})
    steps = matrix.fuzzy.explain(rating["frequency"], rank)
    worded, quantities = matrix_in_language(matrix.definition), rating.get("quantities", {})
    measured = (
        (category, quantities[code])
        for category in worded["categories"]
        if (code := category["code"]) in quantities
        and matrix.continuous_severity(code, quantities[code]) == rank
    )
    return FuzzyAccount(worded, matrix.fuzzy, rating["frequency"], rank, steps, next(measured, None))
