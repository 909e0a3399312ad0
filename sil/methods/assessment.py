"""All that is worked out for one safety function, as JSON with no words in it."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from hazop.methods.decimals import exceeds
from lopa.methods.bands import is_high_demand
from lopa.methods.combination import Combination
from lopa.methods.findings import Finding, finding
from sil.methods.calibration import DEFAULT_CALIBRATION, SCALED, Calibration
from sil.methods.margin import lopa_margin
from sil.methods.pfd import Group
from sil.methods.proof_test import longest_interval
from sil.methods.risk_graph import GraphInputs, GraphResult, evaluate_graph
from sil.methods.sensitivity import Shift, limit_warnings, sensitivity
from sil.methods.verification import (
    Requirement,
    Verification,
    band_limit,
    creditable_pfd,
    requirement_from,
    sil_of_pfd,
    verify,
)

Json = dict[str, Any]

# Each of these could hide a design that falls short, so with any of them a pass is only provisional.
RESERVATIONS = frozenset(
    {
        *("outside_range", "pfd_above_one", "zero_rate", "no_common_cause", "short_interval"),
        *("pfh_optimistic", "high_demand_target", "demand_disagrees"),
        *("claims_too_much", "claim_unverified", "not_independent", "scenario_in_doubt"),
    }
)
_LOPA_FIGURES = (
    *("rule", "sil", "rrf", "summed_rrf", "summed_sil", "worst_rrf", "worst_sil"),
    *("governing", "demand_rate"),
)
_DESIGN_FIGURES = ("pfd", "pfh", "achieved_rrf", "sil_by_failures", "sil_by_architecture", "achieved_sil")


@dataclass(frozen=True)
class Case:
    """`lopa` and `graph` are None for a method that is not in use.

    `claimed_pfd` is one typed for the safeguard. `warnings` are the caller's own, and `explain` lets it
    say why a figure is missing.
    """

    groups: Sequence[Group] = ()
    lopa: Combination | None = None
    graph: GraphInputs | None = None
    vary: Collection[str] = SCALED
    calibration: Calibration = DEFAULT_CALIBRATION
    claimed_pfd: float | None = None
    warnings: Sequence[Finding] = ()
    explain: Callable[[Sequence[Finding]], Iterable[Finding]] = tuple


def assess(case: Case) -> Json:
    graph = evaluate_graph(case.graph, case.calibration) if case.graph else None
    requirement = requirement_from(case.lopa, graph)
    design = verify(case.groups, requirement)
    creditable = creditable_pfd(case.groups)
    warnings = [*design.warnings, *case.warnings, *_doubts(case, graph, requirement, creditable)]
    reservations = [each for each in warnings if each.code in RESERVATIONS]
    missing = [each for each in design.missing if each.field != "required_sil"]
    if not case.lopa and not graph:
        missing.insert(0, finding("missing", "required_sil"))
    return {
        "verdict": "provisional" if design.verdict == "pass" and reservations else design.verdict,
        "required_sil": requirement.sil,
        "high_demand": requirement.high_demand,
        "target": _target(requirement),
        "lopa": lopa_json(case.lopa) if case.lopa else None,
        "graph": graph_json(case.graph, case.vary, case.calibration) if case.graph else None,
        **{name: getattr(design, name) for name in _DESIGN_FIGURES},
        "creditable_pfd": creditable,
        "groups": _groups(design),
        "longest_interval": _longest_interval(case.groups, requirement),
        "missing": findings_json(case.explain(missing)),
        "shortfalls": findings_json(design.shortfalls),
        "reservations": findings_json(reservations),
        "warnings": findings_json(each for each in warnings if each.code not in RESERVATIONS),
    }


def requirement_of(result: Json) -> Requirement:
    """The requirement that a stored result was judged against."""
    lopa = result["lopa"] or {}
    return Requirement(
        result["required_sil"], lopa.get("rrf"), lopa.get("demand_rate"), result["high_demand"]
    )


def graph_json(inputs: GraphInputs, vary: Collection[str], calibration: Calibration) -> Json:
    graph, found = evaluate_graph(inputs, calibration), sensitivity(inputs, vary, calibration)
    return {
        "sil": graph.sil,
        "categories": dict(graph.categories),
        "path": list(graph.path),
        "governing": list(graph.governing),
        **{
            name: shift_json(getattr(found, name, None)) for name in ("nearest", "nearest_up", "nearest_down")
        },
        "missing": findings_json(graph.missing),
        "warnings": findings_json(limit_warnings(inputs, calibration)),
    }


def lopa_json(lopa: Combination) -> Json:
    margin = None if lopa.rrf is None else lopa_margin(lopa.rrf)
    return {
        **{name: getattr(lopa, name) for name in _LOPA_FIGURES},
        **{name: getattr(margin, name, None) for name in ("factor_up", "sil_up", "factor_down", "sil_down")},
        "incomplete_scenarios": len(lopa.missing),
        "warnings": findings_json(margin.warnings if margin else ()),
    }


def shift_json(shift: Shift | None) -> Json | None:
    return None if shift is None else asdict(shift) | {"changes": [asdict(each) for each in shift.changes]}


def findings_json(findings: Iterable[Finding]) -> list[Json]:
    return [{"code": each.code, "field": each.field, **each.params} for each in findings]


def _target(requirement: Requirement) -> float | None:
    """The stricter of the band's limit and the figure that gives the RRF."""
    if requirement.sil in (None, "none", "b"):
        return None
    return min(filter(None, (requirement.target, band_limit(requirement))), default=None)


def _groups(design: Verification) -> list[Json]:
    return [
        {"id": each.group.key, "share": each.share}
        | {name: getattr(each.result, name) for name in ("pfd", "pfh", "common_cause_pfd")}
        for each in design.groups
    ]


def _longest_interval(groups: Sequence[Group], requirement: Requirement) -> Json:
    found = longest_interval(groups, requirement)
    codes = {each.code for each in found.warnings}
    return {
        "status": found.status,
        "hours": found.hours,
        "outside_range": "outside_range" in codes,
        "certified_held": "certified_held" in codes,
    }


def _doubts(
    case: Case, graph: GraphResult | None, requirement: Requirement, creditable: float | None
) -> Iterator[Finding]:
    if requirement.sil in ("4", "b"):
        yield finding("redesign", "required_sil", sil=requirement.sil)
    if requirement.high_demand:
        yield finding("high_demand_target" if requirement.rrf else "high_demand", "demand_rate")
    by_lopa, by_graph = case.lopa and case.lopa.demand_rate, graph and graph.demand_rate
    if by_lopa and by_graph and is_high_demand(by_lopa) != is_high_demand(by_graph):
        yield finding("demand_disagrees", "demand_rate", lopa=by_lopa, graph=by_graph)
    if case.claimed_pfd is not None and creditable is not None and exceeds(creditable, case.claimed_pfd):
        yield finding("claims_too_much", "pfd", claimed=case.claimed_pfd, creditable=creditable)
    # Any other verdict already asks for the design.
    unasked = requirement.sil == "none" and creditable is None
    if unasked and case.claimed_pfd is not None and sil_of_pfd(case.claimed_pfd) not in ("none", "a"):
        yield finding("claim_unverified", "pfd", claimed=case.claimed_pfd)
