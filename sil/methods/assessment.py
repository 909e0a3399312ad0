"""All that is worked out for one safety function, as JSON with no words in it."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from hazop.methods.decimals import exceeds, total
from lopa.methods.bands import is_high_demand
from lopa.methods.combination import Combination
from lopa.methods.findings import Finding, finding
from sil.methods.architecture import capability_of, is_capability_assessed, lowest_sff, sil_of_route_1h
from sil.methods.calibration import DEFAULT_CALIBRATION, SCALED, Calibration
from sil.methods.integrated import integrated_pfd
from sil.methods.margin import lopa_margin
from sil.methods.pfd import Group
from sil.methods.plausibility import group_queries
from sil.methods.proof_test import longest_interval
from sil.methods.risk_graph import GraphInputs, GraphResult, evaluate_graph
from sil.methods.sensitivity import Shift, limit_warnings, sensitivity
from sil.methods.spurious import spurious_rate
from sil.methods.timing import timing_findings
from sil.methods.verification import (
    GroupShare,
    Requirement,
    Verification,
    band_limit,
    by_annex_b,
    creditable_pfd,
    requirement_from,
    sil_of_architecture,
    sil_of_pfd,
    verify,
)

Json = dict[str, Any]

# With any of these the design's own figure is in doubt, wherever it is credited.
DESIGN_DOUBTS = frozenset(
    {
        *("outside_range", "pfd_above_one", "zero_rate", "no_common_cause"),
        *("short_interval", "short_stroke_interval", "unlikely_rate", "unlikely_pfd"),
        *("channel_lost", "several_in_one", "may_be_one_device", "certificate_interval", "past_useful_life"),
    }
)
# Each of these could hide a design that falls short, so with any of them a pass is only provisional.
RESERVATIONS = DESIGN_DOUBTS | {
    *("pfh_optimistic", "high_demand_target", "demand_disagrees", "time_unread"),
    *("claims_too_much", "claim_unverified", "not_independent", "not_credited", "scenario_in_doubt"),
    "twin_function",
}
_BEYOND_OPTIONS = {
    *("channel_lost", "several_in_one", "may_be_one_device", "certificate_interval", "past_useful_life"),
    *("high_demand_target", "demand_disagrees", "time_unread"),
    *("not_independent", "not_credited", "scenario_in_doubt", "twin_function"),
}
_LOPA_FIGURES = (
    *("rule", "sil", "rrf", "summed_rrf", "summed_sil", "worst_rrf", "worst_sil"),
    *("governing", "demand_rate"),
)
_DESIGN_FIGURES = (
    *("pfd", "pfh", "achieved_rrf"),
    *("sil_by_failures", "sil_by_architecture", "sil_by_capability", "achieved_sil"),
)


@dataclass(frozen=True)
class Case:
    """`lopa` and `graph` are None for a method that is not in use.

    `claimed_pfd` is one typed for the safeguard. `warnings` are the caller's own, and `explain` lets it
    say why a figure is missing. `waiting`: an input was refused, so the stored one is not what was meant.
    """

    groups: Sequence[Group] = ()
    lopa: Combination | None = None
    graph: GraphInputs | None = None
    vary: Collection[str] = SCALED
    calibration: Calibration = DEFAULT_CALIBRATION
    claimed_pfd: float | None = None
    warnings: Sequence[Finding] = ()
    explain: Callable[[Sequence[Finding]], Iterable[Finding]] = tuple
    response_time: str = ""
    process_safety_time: str = ""
    spurious_limit: float | None = None
    waiting: bool = False


def assess(case: Case) -> Json:
    graph = evaluate_graph(case.graph, case.calibration) if case.graph else None
    requirement = requirement_from(case.lopa, graph)
    design = verify(case.groups, requirement)
    creditable = creditable_pfd(case.groups)
    spurious = function_spurious_rate(case.groups)
    timing = list(timing_findings(case.response_time, case.process_safety_time))
    too_slow = [each for each in timing if each.code == "too_slow"]
    warnings = [*design.warnings, *case.warnings, *_doubts(case, graph, requirement, creditable)]
    warnings += (each for each in timing if each not in too_slow)
    if spurious and case.spurious_limit and exceeds(spurious, case.spurious_limit):
        warnings.append(
            finding("spurious_trips", "spurious_limit", value=spurious, limit=case.spurious_limit)
        )
    reservations = [each for each in warnings if each.code in RESERVATIONS]
    missing = [each for each in design.missing if each.field != "required_sil"]
    if not case.lopa and not graph:
        missing.insert(0, finding("missing", "required_sil"))
    if case.waiting:
        missing.insert(0, finding("waiting", "inputs"))
    return {
        "verdict": _verdict(design, bool(too_slow), case.waiting, bool(reservations)),
        "required_sil": requirement.sil,
        "high_demand": requirement.high_demand,
        "target": _target(requirement),
        "lopa": lopa_json(case.lopa) if case.lopa else None,
        "graph": graph_json(case.graph, case.vary, case.calibration) if case.graph else None,
        **{name: getattr(design, name) for name in _DESIGN_FIGURES},
        "creditable_pfd": creditable,
        "capability_assessed": bool(case.groups) and all(map(is_capability_assessed, case.groups)),
        "spurious_rate": spurious,
        "spurious_limit": case.spurious_limit,
        "groups": [_group(each, requirement.high_demand) for each in design.groups],
        "longest_interval": _longest_interval(case.groups, requirement),
        "missing": findings_json(case.explain(missing)),
        "shortfalls": findings_json([*design.shortfalls, *too_slow]),
        "reservations": findings_json(reservations),
        "warnings": findings_json(each for each in warnings if each.code not in RESERVATIONS),
    }


def assess_option(groups: Sequence[Group], result: Json) -> Json:
    """Other groups against the requirement of a stored result. What no group could mend still stands."""
    requirement, standing = requirement_of(result), (*result["shortfalls"], *result["missing"])
    design = verify(groups, requirement)
    own = [*design.warnings, *(each for group in groups for each in group_queries(group))]
    reservations = findings_json(each for each in own if each.code in RESERVATIONS)
    reservations += (each for each in result["reservations"] if each["code"] in _BEYOND_OPTIONS)
    too_slow = [each for each in standing if each["code"] == "too_slow"]
    waiting = [each for each in standing if each["code"] == "waiting"]
    return {
        "verdict": _verdict(design, bool(too_slow), bool(waiting), bool(reservations)),
        **{name: getattr(design, name) for name in _DESIGN_FIGURES},
        "spurious_rate": function_spurious_rate(groups),
        "longest_interval": _longest_interval(groups, requirement),
        "missing": [*waiting, *findings_json(design.missing)],
        "shortfalls": [*findings_json(design.shortfalls), *too_slow],
        "reservations": reservations,
    }


def function_spurious_rate(groups: Sequence[Group]) -> float | None:
    """Trips a year. None unless every group's is known."""
    rates = [spurious_rate(group) for group in groups]
    return None if not rates or None in rates else total(filter(None, rates))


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


def _verdict(design: Verification, too_slow: bool, waiting: bool, reserved: bool) -> str:
    if design.verdict == "fail" or (too_slow and design.verdict != "not_required"):
        return "fail"
    if waiting:
        return "incomplete"
    return "provisional" if design.verdict == "pass" and reserved else design.verdict


def _target(requirement: Requirement) -> float | None:
    """The stricter of the band's limit and the figure that gives the RRF."""
    if requirement.sil in (None, "none", "b"):
        return None
    return min(filter(None, (requirement.target, band_limit(requirement))), default=None)


def _group(part: GroupShare, high_demand: bool) -> Json:
    group, result = part.group, part.result
    calculated = not group.certified and not result.missing
    return {
        "id": group.key,
        "share": part.share,
        **{name: getattr(result, name) for name in ("pfd", "pfh", "common_cause_pfd")},
        "pfd_annex_b": by_annex_b(group).pfd if calculated else None,
        "pfd_integrated": integrated_pfd(group) if calculated else None,
        "fault_tolerance": group.fault_tolerance,
        "sil_by_tolerance": sil_of_architecture(group.fault_tolerance, high_demand),
        "sff": lowest_sff(group),
        "sil_route_1h": sil_of_route_1h(group),
        "sil_by_capability": capability_of(group),
        "spurious_rate": spurious_rate(group),
    }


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
