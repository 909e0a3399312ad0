from dataclasses import replace

import pytest

from lopa.methods.combination import combine
from lopa.methods.scenario import calculate
from sil.methods.pfd import ROLES, Group
from sil.methods.proof_test import interval_curve, longest_interval
from sil.methods.risk_graph import GraphInputs, evaluate_graph
from sil.methods.verification import Requirement, requirement_from, sil_of_pfd, sil_of_pfh, verify

# PFDavg = 0.001 + (0.5e-6 + 1.5e-6)·T/2, which is 0.005 here.
DESIGN = [
    Group("1oo1", 0.5e-6, 0, test_interval_h=4000, mrt_h=0, role="sensor", key="PT"),
    Group(certified_pfd=0.001, certified_pfh=1e-8, role="logic_solver", key="PLC"),
    Group("1oo1", 1.5e-6, 0, test_interval_h=4000, mrt_h=0, role="final_element", key="XV"),
]


def certified(voting):
    return [Group(voting, certified_pfd=1e-5, certified_pfh=1e-9, role=role) for role in ROLES]


def shortfalls(groups, requirement):
    return {each.code for each in verify(groups, requirement).shortfalls}


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_bands_include_their_lower_limit(n):
    assert sil_of_pfd(float(f"1e-{n + 1}")) == sil_of_pfd(float(f"0.999e-{n}")) == str(n)
    assert sil_of_pfh(float(f"1e-{n + 5}")) == sil_of_pfh(float(f"0.999e-{n + 4}")) == str(n)
    assert str(n) not in (sil_of_pfd(float(f"1e-{n}")), sil_of_pfh(float(f"1e-{n + 4}")))


def test_sum_and_shares():
    result = verify(DESIGN, Requirement("2", 200))
    assert (result.verdict, result.pfd, result.achieved_rrf, result.achieved_sil) == ("pass", 0.005, 200, "2")
    assert [each.share for each in result.groups] == [0.2, 0.2, 0.6]


def test_the_band_is_not_enough():
    assert verify(DESIGN, Requirement("2", 201)).verdict == "fail"
    assert shortfalls(DESIGN, Requirement("2", 201)) == {"rrf_not_met"}
    assert shortfalls(DESIGN, Requirement("3")) == {"band_not_met", "fault_tolerance"}
    assert shortfalls(certified("1oo3"), Requirement("b")) == {"one_function_not_enough"}


@pytest.mark.parametrize(
    ("voting", "low", "high"),
    [("1oo1", "2", "1"), ("2oo2", "2", "1"), ("2oo3", "3", "3"), ("1oo3", "4", "4")],
)
def test_fault_tolerance_limits_the_sil(voting, low, high):
    assert [verify(certified(voting), Requirement("1", None, d)).achieved_sil for d in (1, 2)] == [low, high]


def test_high_demand_is_judged_on_pfh():
    # 2.01e-6 an hour is 0.0176 a year. Two demands a year at an RRF of 100 allow 0.02; 1.5 allow 0.015.
    result = verify(DESIGN, Requirement("1", 100, 2))
    assert (result.verdict, result.pfh, result.achieved_sil) == ("pass", 2.01e-6, "1")
    assert shortfalls(DESIGN, Requirement("1", 100, 1.5)) == {"rrf_not_met"}


@pytest.mark.parametrize(
    ("groups", "requirement", "field"),
    [
        (DESIGN[:2], Requirement("1"), "groups"),
        ([*DESIGN, replace(DESIGN[0], lambda_du=None)], Requirement("1"), "lambda_du"),
        ([*DESIGN, Group(certified_pfd=1e-4)], Requirement("1", high_demand=True), "certified_pfh"),
        (DESIGN, Requirement(None), "required_sil"),
    ],
)
def test_a_blank_never_passes(groups, requirement, field):
    result = verify(groups, requirement)
    assert (result.verdict, [each.field for each in result.missing]) == ("incomplete", [field])
    assert longest_interval(groups, requirement).status == "incomplete"


def test_the_stricter_method_sets_the_requirement():
    lopa, graph = combine({1: calculate(0.5, 0.01)}), evaluate_graph(GraphInputs(2, 3, 75_000, 0.7, True, 2))
    assert requirement_from(lopa) == Requirement("1", 50, 0.5)
    assert requirement_from(lopa, graph) == Requirement("3", 50, 0.5, high_demand=True)
    assert requirement_from(combine({1: calculate(None, 0.01)}), graph).sil is None
    assert requirement_from().sil is None


@pytest.mark.parametrize(
    ("requirement", "keys", "status", "hours"),
    [
        (Requirement("2", 125), None, "found", 7000),
        # At 9,000 hours the PFD is exactly 0.01, which is SIL 1.
        (Requirement("2"), None, "found", 8999),
        (Requirement("2", 125), ["XV"], "found", 8000),
        (Requirement("2", 1000), None, "unreachable", None),
        (Requirement("a", 2), None, "at_least", 30 * 8760),
        (Requirement("2"), ["PLC"], "fixed", None),
        (Requirement("none"), None, "not_required", None),
    ],
)
def test_longest_interval(requirement, keys, status, hours):
    found = longest_interval(DESIGN, requirement, keys)
    assert (found.status, found.hours) == (status, hours)


def test_the_search_ends_at_the_mission_time():
    groups = [*DESIGN[:2], replace(DESIGN[2], test_coverage=0.9, mission_h=43_800)]
    assert longest_interval(groups, Requirement("1")).hours == 43_800
    assert interval_curve(groups, Requirement("1"))[-1].interval_h == 43_800


def test_curve():
    points = interval_curve(DESIGN, Requirement("2"))
    assert [point.pfd for point in points] == pytest.approx([0.001 + 1e-6 * p.interval_h for p in points])
    assert (points[0].passes, points[-1].passes, points[0].in_range, points[-1].in_range) == (1, 0, 1, 0)
    assert interval_curve(DESIGN[:1], Requirement("2")) == []
