"""Partial strokes, the integral, spurious trips, route 1H, capability and uncertainty."""

import random
from dataclasses import replace
from math import exp, log
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.verification import quad_pfd, random_group
from sil.methods.architecture import sil_of_route_1h
from sil.methods.integrated import integrated_pfd, quadrature
from sil.methods.outage import pfd_without
from sil.methods.pfd import Channel, Group, evaluate_group
from sil.methods.saw_tooth import saw_tooth
from sil.methods.spurious import spurious_rate
from sil.methods.timing import seconds_in
from sil.methods.uncertainty import uncertainty
from sil.methods.verification import Requirement, creditable_pfd, verify
from tests.sil.simulation import simulated_pfd

YEARLY = {"lambda_dd": 0, "mrt_h": 0, "test_interval_h": 8760}
UNLIKE = [{"lambda_du": 2e-6, "lambda_dd": 0}, {"lambda_du": 5e-7, "lambda_dd": 0}]
IMPERFECT = {"test_interval_h": 17_520, "test_coverage": 0.9, "mission_h": 87_600}
REST = [Group(certified_pfd=1e-9, role=role, voting="1oo3") for role in ("logic_solver", "final_element")]


def pfd(owner, voting, **inputs):
    return owner.post("calculate/pfd/", voting=voting, **YEARLY | inputs)


@pytest.mark.parametrize(
    ("voting", "inputs", "annex_b", "integrated"),
    [
        ("1oo1", {"lambda_du": 2e-6}, 8.760e-3, 8.709e-3),
        ("1oo1", {"lambda_du": 2e-6, "pst_coverage": 0.6, "pst_interval_h": 730}, 3.942e-3, 3.932e-3),
        ("1oo2", {"channels": UNLIKE, "beta": 0.05}, 5.303e-4, 2.412e-4),
        ("2oo3", {"lambda_du": 1e-6, "beta": 0.02}, 1.613e-4, 1.605e-4),
        (
            "1oo2",
            {"lambda_du": 3e-6, "beta": 0.1, "pst_coverage": 0.5, "pst_interval_h": 2190} | IMPERFECT,
            3.220e-3,
            3.118e-3,
        ),
        ("1oo1", {"lambda_du": 2e-5, "test_interval_h": 43_800}, 0.438, 0.3338),
    ],
)
def test_the_worked_cases(owner, voting, inputs, annex_b, integrated):
    answer = pfd(owner, voting, **inputs)
    assert [float(f"{answer[name]:.4g}") for name in ("pfd", "pfd_integrated")] == [annex_b, integrated]


def test_spurious_trips(owner):
    inputs = {"lambda_du": 1e-7, "lambda_s": 5e-6, "beta": 0.05, "mttr_h": 24}
    rates = [pfd(owner, voting, **inputs)["spurious_rate"] for voting in ("1oo1", "1oo2", "2oo2", "2oo3")]
    assert [float(f"{rate:.4g}") for rate in rates] == [0.0438, 0.08541, 0.002199, 0.002218]
    assert pfd(owner, "2oo2", **inputs | {"beta": None})["spurious_rate"] is None
    tripping = Group(channels=(Channel(1e-7, 5e-6, 5e-6),), detected_trips=True)
    assert spurious_rate(tripping) == 0.0876


@pytest.mark.parametrize(
    ("safe", "type_a", "type_b"),
    [(599, "123", "-12"), (600, "234", "123"), (899, "234", "123"), (900, "344", "234"), (990, "344", "344")],
)
def test_route_1h_takes_a_band_from_its_lower_limit(safe, type_a, type_b):
    for kind, expected in (("A", type_a), ("B", type_b)):
        channel = Channel((1000 - safe) * 1e-9, safe * 0.3e-9, safe * 0.7e-9, kind)
        found = [sil_of_route_1h(Group(f"1oo{n}", channels=(channel,) * n)) for n in (1, 2, 3, 4)]
        assert "".join(found).replace("none", "-") == expected + expected[-1]


def test_what_is_not_given_is_not_assessed(owner):
    bare = pfd(owner, "1oo1", lambda_du=1e-7)
    assert (bare["sff"], bare["sil_route_1h"], bare["spurious_rate"]) == (None, None, None)
    full = pfd(owner, "1oo1", lambda_du=1e-7, lambda_s=9e-7, device_type="B")
    assert (full["sff"], full["sil_route_1h"]) == (0.9, "2")


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"pst_coverage": 0.95, "pst_interval_h": 730} | IMPERFECT, "pst_coverage"),
        ({"pst_coverage": 0.5, "pst_interval_h": 9000}, "pst_interval_h"),
        ({"pst_coverage": 0.5}, "pst_interval_h"),
        ({"pst_interval_h": 730}, "pst_coverage"),
        ({"test_coverage": 0.9, "mission_h": 4000}, "mission_h"),
        ({"channels": UNLIKE}, "channels"),
        ({"channels": []}, "channels"),
        ({"channels": [{"lambda_du": -1}]}, "channels"),
        ({"channels": [3]}, "channels"),
        ({"device_type": "C"}, "device_type"),
    ],
)
def test_bad_input_is_named_at_its_field(owner, inputs, field):
    answer = owner.call("POST", "calculate/pfd/", {"voting": "1oo1", "lambda_du": 1e-6} | YEARLY | inputs)
    assert (answer.status, list(answer.body)) == (400, [field])


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"lambda_du": 0.5}, "lambda_du"),
        ({"lambda_du": "5e-7 FIT"}, "lambda_du"),
        ({"test_interval_h": 2}, "test_interval_h"),
        ({"mission_h": 10}, "mission_h"),
    ],
)
def test_a_likely_slip_of_unit_is_queried(owner, inputs, field):
    answer = pfd(owner, "1oo1", **{"lambda_du": 1e-6} | inputs)
    assert field in [each["field"] for each in answer["warnings"]]
    assert 0 <= answer["pfd_integrated"] <= answer["pfd"] <= 1


@pytest.mark.parametrize("seed", range(12))
def test_the_integral_agrees_with_a_simulation(seed):
    rng = random.Random(seed)
    count, interval = rng.randint(1, 4), rng.choice([4380, 8760, 17_520, 10_000])
    design = {
        "voting": f"{rng.randint(1, count)}oo{count}",
        "beta": rng.uniform(0.02, 0.3),
        "beta_d": rng.uniform(0.02, 0.3),
        "test_interval_h": interval,
        "test_coverage": rng.choice([1, 0.9, 0.75]),
        "mission_h": interval * rng.choice([3, 4.5, 8]),
        "pst_coverage": rng.choice([0, 0.4, 0.7]),
        "pst_interval_h": rng.choice([730, 2190, 1000]),
        "mttr_h": rng.uniform(8, 200),
        "mrt_h": rng.uniform(0, 100),
    }
    rates = {name: [rng.uniform(1e-5, 8e-5) for _ in range(count)] for name in ("lambda_du", "lambda_dd")}
    estimate, error = simulated_pfd(design | rates, 300_000, np.random.default_rng(seed))
    channels = tuple(map(Channel, rates["lambda_du"], rates["lambda_dd"]))
    assert error < 0.03 * estimate
    assert integrated_pfd(Group(**design, channels=channels)) == pytest.approx(estimate, abs=4 * error)


def test_the_integral_agrees_with_adaptive_quadrature():
    rng = random.Random(7)
    for scale in (1, 1, 1, 1, 100, 100, 10_000):
        group = random_group(rng, scale)
        assert integrated_pfd(group) == pytest.approx(quad_pfd(group), rel=1e-5)


def test_tests_too_many_to_list_are_still_integrated():
    """Far from saturation the average is λ × the mean age: 1e-9 × (0.5 × 1 + 0.4 × 2 + 0.1 × 876,000) / 2."""
    tests = {"pst_coverage": 0.5, "pst_interval_h": 1, "test_interval_h": 2, "test_coverage": 0.9}
    group = Group("1oo1", 1e-9, 0, mrt_h=0, mission_h=876_000, **tests)
    assert integrated_pfd(group) == pytest.approx(4.380065e-5, rel=1e-4)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.integers(0, 10**6), st.sampled_from([1, 1e3, 1e5]), st.floats(1.01, 2))
def test_a_worse_channel_or_a_lost_one_never_lowers_the_pfd(seed, scale, factor):
    group = random_group(random.Random(seed), scale)
    first, *others = group.channels
    worse = replace(group, channels=(replace(first, lambda_du=min(first.lambda_du * factor, 1)), *others))
    assert 0 <= integrated_pfd(group) <= integrated_pfd(worse) * (1 + 1e-6) <= 1 + 1e-6
    assert evaluate_group(group).pfd <= evaluate_group(worse).pfd
    assert creditable_pfd([group, *REST]) <= pfd_without([group, *REST], lambda tag: tag == first.tag) <= 1


def test_the_saw_tooth_falls_at_each_test():
    points = saw_tooth([Group("1oo1", 2e-6, **YEARLY), Group(certified_pfd=1e-4)])
    hours, pfds = np.array(points).T
    assert (hours[-1], pfds.min(), pfds.max()) == pytest.approx(
        (26_280, 1e-4, 1e-4 + 1 - exp(-0.01752)), rel=1e-4
    )
    assert np.trapezoid(pfds, hours) / 26_280 == pytest.approx(8.709e-3 + 1e-4, rel=1e-3)


@pytest.mark.parametrize("integrated", [False, True])
def test_uncertainty_against_the_closed_form(integrated):
    """PFD = λT/2 is lognormal, with a median of 8.76e-4."""
    group = Group(channels=(Channel(2e-7, 0, error_factor=3),), integrated=integrated, **YEARLY)
    found, normal = uncertainty([group, *REST], Requirement("2", 500)), NormalDist()
    sigma = log(3) / normal.inv_cdf(0.95)
    expected = [8.76e-4 * exp(sigma * normal.inv_cdf(share)) for share in (0.5, 0.7, 0.9)]
    assert [found.median, found.p70, found.p90] == pytest.approx(expected, rel=0.03)
    assert found.chance == pytest.approx(normal.cdf(log(0.002 / 8.76e-4) / sigma), abs=0.01)
    assert found == uncertainty([group, *REST], Requirement("2", 500))


@pytest.mark.parametrize("integrated", [False, True])
def test_devices_of_one_type_share_one_draw(integrated):
    """Two in series that err together are twice one: 2 × 8.76e-4 × 3^(1.2816 / 1.6449)."""

    def p90(*origins):
        channels = tuple(Channel(2e-7, 0, error_factor=3, origin=origin) for origin in origins)
        groups = [Group(channels=(channel,), integrated=integrated, **YEARLY) for channel in channels]
        return uncertainty([*groups, *REST], Requirement("2")).p90

    assert p90("valve", "valve") == pytest.approx(4.124e-3, rel=0.03)
    assert p90("valve", "solenoid") < 0.95 * 4.124e-3


def test_the_achieved_sil_is_the_least_of_three():
    def checked(route_1h=False, **data):
        channel = Channel(1e-8, 0, 1e-8, "B", **data)
        group = Group("1oo2", beta=0.1, channels=(channel,) * 2, route_1h=route_1h, **YEARLY)
        found = verify([group, *REST], Requirement("3"))
        return found.achieved_sil, [each.code for each in found.shortfalls], creditable_pfd([group, *REST])

    assert checked() == checked(capability=3) == checked(capability=1, prior_use=True) == ("3", [], 1e-4)
    assert checked(capability=2) == ("2", ["capability"], 1e-3)
    assert checked(route_1h=True) == ("1", ["route_1h"], 1e-2)


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("10", 10),
        ("< 2 min", 120),
        ("até 5 segundos", 5),
        ("20 s (valve stroke)", 20),
        ("1,000 s", None),
        ("5 s 5 s", None),
    ],
)
def test_times_as_people_write_them(text, seconds):
    assert seconds_in(text) == seconds


def test_the_most_extreme_group_takes_a_bounded_rule():
    tests = {"pst_coverage": 0.5, "pst_interval_h": 2000, "test_interval_h": 40_000, "test_coverage": 0.9}
    group = Group("1oo16", 1, 0, 0.01, mrt_h=0, mission_h=8_760_000, **tests)
    assert (quadrature(group)[0].size < 500_000, integrated_pfd(group)) == (True, pytest.approx(1, abs=1e-4))
