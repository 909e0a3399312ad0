"""A result as it is stored and sent: JSON with codes and no words."""

from collections.abc import Mapping
from typing import Any, TypedDict

from lopa.methods.bands import Sil
from lopa.methods.credit import is_overridden
from lopa.methods.scenario import CategoryResult, Result
from lopa.methods.verdict import FLATTERING, Code, Verdict, judge

__all__ = ["FLATTERING", "BrokenRule", "Summary", "as_result", "summarise"]


class BrokenRule(TypedDict):
    """`layer` is the safeguard's key."""

    layer: str
    code: str
    justified: bool


class Summary(TypedDict):
    """The figures are None while `missing` names anything.

    `rrf` and `sil` leave out the function being sized. `remaining_rrf` counts it, for this scenario alone.
    `verdict` takes in everything, and `meets_target` follows it.
    """

    verdict: Code
    reason: str
    gap: float | None
    complete: bool
    initiating_frequency: float | None
    mitigated_frequency: float | None
    tolerable_frequency: float | None
    rrf: float | None
    sil: Sil | None
    governing: str | None
    # The mitigated frequency of each category.
    frequencies: dict[str, float | None]
    demand_rate: float | None
    remaining_rrf: float | None
    meets_target: bool | None
    missing: list[str]
    warnings: list[str]
    broken_rules: list[BrokenRule]
    # The worst cell of the matrix: {category, frequency, likelihood, severity, risk}.
    placement: dict[str, Any] | None
    # The verdict and `remaining_rrf` once the open recommendations with a proposed PFD are carried out.
    proposed: dict[str, Any] | None


def summarise(result: Result, verdict: Verdict | None = None) -> Summary:
    """With no `verdict`, the scenario is judged alone."""
    verdict = verdict or judge(result)
    credits = (*result.credits, result.sif_credit) if result.sif_credit else result.credits
    return {
        "verdict": verdict.verdict,
        "reason": verdict.reason,
        "gap": verdict.gap,
        "complete": result.complete,
        "initiating_frequency": result.categories[0].steps[0].value,
        "mitigated_frequency": result.mitigated_frequency,
        "tolerable_frequency": result.tolerable_frequency,
        "rrf": result.rrf,
        "sil": result.sil,
        "governing": result.governing,
        "frequencies": {each.category: each.mitigated_frequency for each in result.categories},
        "demand_rate": result.demand_rate,
        "remaining_rrf": result.remaining_rrf,
        "meets_target": verdict.meets_target,
        "missing": list(dict.fromkeys(each.field for each in result.missing)),
        "warnings": list(dict.fromkeys(each.code for each in result.warnings)),
        "broken_rules": [
            {"layer": str(credit.layer.key), "code": rule.code, "justified": is_overridden(credit, rule)}
            for credit in credits
            for rule in credit.broken_rules
            # Listing the function among the layers is no fault: it is simply left out.
            if rule.code != "sif_being_sized"
        ],
        "placement": None,
        "proposed": None,
    }


def as_result(stored: Mapping[str, Any]) -> Result:
    """Enough of a stored result for `combine`, with no need to load the scenario's inputs."""
    categories = tuple(
        CategoryResult(category, (), frequency, None, None, None)
        for category, frequency in stored.get("frequencies", {}).items()
    )
    figures = ("governing", "mitigated_frequency", "tolerable_frequency", "rrf", "sil", "remaining_rrf")
    known = {name: stored.get(name) for name in (*figures, "meets_target")}
    return Result(categories, (), None, (), (), stored.get("demand_rate"), **known)  # type: ignore[arg-type]
