from dataclasses import replace
from math import expm1

import pytest
from hypothesis import given
from hypothesis import strategies as st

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


def failed_demands_a_year(lambda_du, interval_h, demands_a_year):
    """One channel as a two-state Markov chain. A demand or a proof test reveals its failure."""
    demands = demands_a_year / 8760
    both = lambda_du + demands
    mean_down = lambda_du / both * (1 + expm1(-both * interval_h) / (both * interval_h))
    return demands_a_year * mean_down


@given(
    st.lists(
        st.tuples(st.floats(1.01, 300), st.floats(1e-3, 1), st.floats(1e-5, 1e-3)), min_size=1, max_size=4
    ),
    st.floats(100, 87_600),
)
def test_the_high_demand_target_keeps_the_frequency_tolerable(scenarios, interval_h):
    results = [
        calculate(demands, tolerable, modifiers=[modifier]) for demands, modifier, tolerable in scenarios
    ]
    target = requirement_from(combine(dict(enumerate(results)))).target
    all_demands = sum(demands for demands, _modifier, _tolerable in scenarios)
    failed = failed_demands_a_year(target, interval_h, all_demands)
    share_of_tolerable = sum(
        failed * d / all_demands * modifier / tolerable for d, modifier, tolerable in scenarios
    )
    assert share_of_tolerable <= 1 + 1e-9


def test_the_high_demand_target_is_tight_when_demands_are_frequent():
    target = requirement_from(combine({1: calculate(1000, 1e-3)})).target
    assert failed_demands_a_year(target, 8760, 1000) == pytest.approx(1e-3, rel=2e-3)


def test_a_design_that_reduces_nothing_does_not_meet_a():
    useless = [replace(group, certified_pfd=0.5) for group in certified("1oo1")]
    assert (verify(useless, Requirement("a")).verdict, verify(DESIGN, Requirement("a")).verdict) == (
        "fail",
        "pass",
    )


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
