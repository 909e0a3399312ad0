"""The picture behind a fuzzy value: memberships, rules and centroid, as SVG."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from fuzzyrisk.defuzzify import aggregate, risk_axis
from fuzzyrisk.terms import Floats, Variable
from hazop.models import Row, Study
from hazop.services.errors import Invalid
from hazop.services.explanations import FuzzyAccount, explain_fuzzy_risk
from hazop.services.wording import fuzzy_option_labels
from hazop.views.access import in_study

# The drawing area inside the template's 440 × 150 view box.
_LEFT, _WIDTH, _BOTTOM, _HEIGHT = 30, 396, 124, 100
_POINTS = 400


@dataclass(frozen=True)
class _Plot:
    low: float
    high: float

    def x(self, value: float) -> str:
        return f"{_LEFT + (value - self.low) / (self.high - self.low) * _WIDTH:.1f}"

    def y(self, grade: float) -> str:
        return f"{_BOTTOM - grade * _HEIGHT:.1f}"

    def line(self, values: Floats, grades: Floats) -> str:
        return " ".join(f"{self.x(x)},{self.y(y)}" for x, y in zip(values, grades, strict=True))

    def of(
        self, variable: Variable, levels: Sequence[Mapping[str, Any]], grades: Sequence[float], value: float
    ) -> dict[str, Any]:
        axis = np.linspace(self.low, self.high, _POINTS)
        curves = variable.memberships(axis)
        terms = [
            {
                "level": level,
                "points": self.line(axis, curve),
                "x": self.x((term.left_top + term.right_top) / 2),
                "y": self.y(grade),
                "grade": grade,
                "fires": grade >= 0.005,
            }
            for level, term, curve, grade in zip(levels, variable.terms, curves, grades, strict=True)
        ]
        return {"terms": terms, "x": self.x(value)}


@in_study()
def fuzzy(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    row = get_object_or_404(Row, study=study, key=key)
    try:
        account = explain_fuzzy_risk(row, request.GET.get("stage", "current"))
    except Invalid as error:
        return render(request, "hazop/fuzzy.html", {"row": row, "problem": str(error)})
    matrix, labels = account.matrix, fuzzy_option_labels()
    rules = [
        {
            "likelihood": matrix["likelihoods"][rule.likelihood - 1],
            "severity": matrix["severities"][rule.severity - 1],
            "class": matrix["classes"][rule.risk_class - 1],
            "strength": rule.strength,
        }
        for rule in account.steps.rules
        if rule.strength >= 0.005
    ]
    context = {
        "row": row,
        "account": account,
        "rules": rules,
        "shape": labels["shape"][matrix["fuzzy"]["shape"]],
        "defuzzifier": labels["defuzzifier"][matrix["fuzzy"]["defuzzifier"]],
    }
    return render(request, "hazop/fuzzy.html", context | _plots(account))


def _plots(account: FuzzyAccount) -> dict[str, Any]:
    model, matrix, steps = account.model, account.matrix, account.steps
    exponent = math.log10(account.frequency)
    terms = model.frequency.terms
    decades = _Plot(
        min(terms[0].left_top - 0.5, exponent - 0.2), max(terms[-1].right_top + 0.5, exponent + 0.2)
    )
    every = math.ceil((decades.high - decades.low) / 8)
    powers = range(math.ceil(decades.low), math.floor(decades.high) + 1, every)
    levels = _Plot(0.5, len(matrix["severities"]) + 0.5)
    classes = _Plot(0, len(matrix["classes"]) + 1)
    axis = risk_axis(len(matrix["classes"]))[::2]
    area = aggregate(model.risk.memberships(axis), np.array(steps.class_strengths))
    return {
        "frequency": decades.of(model.frequency, matrix["likelihoods"], steps.frequency_memberships, exponent)
        | {"ticks": [(decades.x(power), f"1e{power}" if power else "1") for power in powers]},
        "severity": levels.of(
            model.severity, matrix["severities"], steps.severity_memberships, account.severity_rank
        )
        | {"ticks": [(levels.x(rank), rank) for rank in range(1, len(matrix["severities"]) + 1)]},
        "risk": classes.of(model.risk, matrix["classes"], steps.class_strengths, steps.value)
        | {
            "ticks": [(classes.x(rank), rank) for rank in range(1, len(matrix["classes"]) + 1)],
            "area": classes.line(np.r_[classes.low, axis, classes.high], np.r_[0, area, 0]),
        },
    }
