"""The four functions and the sensitivity table are from Lopes (2010)."""

import random
from dataclasses import replace

import pytest

from benchmarks.sensitivity import milp_distances, random_inputs
from lopa.methods.bands import highest_sil
from lopa.methods.findings import InputError
from sil.methods.calibration import DEFAULT_CALIBRATION, Calibration
from sil.methods.margin import lopa_margin
from sil.methods.risk_graph import PARAMETERS, GraphInputs, evaluate_graph, is_avoidable
from sil.methods.sensitivity import by_parameter, limit_warnings, ranked_shifts, sensitivity, step_plot

FIRST = GraphInputs(2, 3, 75_000, 0.7, True, 0.5)
OTHER_CALIBRATION = Calibration.from_json(
    {"cost": {"limits": [1e5, 1e6, 5e6], "top": 2e7}, "demand_rate": {"limits": [0.03, 0.3], "top": 3}}
)


def test_published_functions():
    consequences = [(2, 3, 75_000), (2, 2, 30_000), (0, 1, 5_000), (4, 5, 400_000)]
    sils = [evaluate_graph(GraphInputs(*each, 0.7, True, 0.5)).sil for each in consequences]
    assert sils == ["2", "2", "none", "3"]
    assert highest_sil(sils[:3]) == "2"


@pytest.mark.parametrize(
    ("demand_rate", "row"), [(10, "a 1 2 3 4 b"), (1, "none a 1 2 3 4"), (0.1, "none none a 1 2 3")]
)
def test_every_cell(demand_rate, row):
    ways = [(0.1, 1, False), (1, 0.3, True), (1, 0.3, False), (2, 1, True), (2, 1, False), (99, 1, False)]
    assert [evaluate_graph(GraphInputs(c, 0, 0, f, p, demand_rate)).sil for c, f, p in ways] == row.split()


def test_the_least_consequence_passes_over_two_forks():
    assert evaluate_graph(GraphInputs(0, 1, 5_000, 0.7, False, 0.5)).path == ("C_A", "X1", "W2")
    assert not is_avoidable(True, True, False)


@pytest.mark.parametrize("parameter", PARAMETERS)
def test_a_blank_gives_incomplete(parameter):
    inputs = replace(FIRST, **{parameter: None})
    result = evaluate_graph(inputs)
    assert (result.sil, [each.field for each in result.missing]) == (None, [parameter])
    assert (sensitivity(inputs), ranked_shifts(inputs), limit_warnings(inputs)) == (None, [], [])


@pytest.mark.parametrize(
    ("field", "value"), [("demand_rate", 10.1), ("occupancy", 1.1), ("cost", -1), ("avoidable", "no")]
)
def test_bad_input(field, value):
    with pytest.raises(InputError) as caught:
        evaluate_graph(replace(FIRST, **{field: value}))
    assert caught.value.field == field


@pytest.mark.parametrize(
    ("scale", "code"),
    [
        ({"limits": [1, 1, 2]}, "limits_unordered"),
        ({"limits": [2, 1, 3]}, "limits_unordered"),
        ({"top": 2}, "limits_unordered"),
        ({"limits": [1, 2]}, "limit_count"),
        ({"limits": [-1, 1, 2]}, "negative"),
        ({"limits": [None, 1, 2]}, "missing"),
        ({"limit": [0.5, 1, 2]}, "malformed"),
    ],
)
def test_bad_calibration(scale, code):
    with pytest.raises(InputError) as caught:
        Calibration.from_json({"injury": scale})
    assert (caught.value.code, caught.value.field) == (code, "calibration.injury")


def test_a_calibration_of_ones_own():
    assert Calibration.from_json(OTHER_CALIBRATION.to_json()) == OTHER_CALIBRATION
    assert evaluate_graph(FIRST, OTHER_CALIBRATION).sil == "3"


@pytest.mark.parametrize(
    ("demand_rate", "vary", "sil", "distance", "change"),
    [
        (0.5, "environment", "3", 0.2, ("environment", "pass", 4)),
        (0.5, "cost", "3", 0.05, ("cost", "pass", 100_000)),
        (0.5, "environment cost", "3", 0.05, ("cost", "pass", 100_000)),
        (0.5, "demand_rate", "1", 0.04, ("demand_rate", "reach", 0.1)),
        (0.5, "environment cost demand_rate", "1", 0.04, ("demand_rate", "reach", 0.1)),
        (0.6, "demand_rate", "3", 0.04, ("demand_rate", "pass", 1)),
        (0.5, "injury", "3", 0, ("injury", "pass", 2)),
        (0.55, "demand_rate", "3", 0.045, ("demand_rate", "pass", 1)),
        (0.5, "avoidable", "3", 1, ("avoidable", "switch", False)),
    ],
)
def test_sensitivity_table_then_a_tie_and_a_switch(demand_rate, vary, sil, distance, change):
    nearest = sensitivity(replace(FIRST, demand_rate=demand_rate), vary.split()).nearest
    assert (nearest.sil, nearest.distance) == (sil, distance)
    assert [(each.parameter, each.must, each.limit) for each in nearest.changes] == [change]


def test_ranking():
    assert list(by_parameter(FIRST)) == ["injury", "demand_rate", "cost", "environment", "occupancy"]
    shifts = ranked_shifts(FIRST, ["injury", "environment", "cost"])
    # A fall needs all three to drop together: 1/5 + 0.5/5 + 25,000/500,000.
    assert [(each.sil, each.distance) for each in shifts] == [("3", 0), ("3", 0.05), ("3", 0.2), ("1", 0.35)]
    assert sensitivity(FIRST, []).nearest is None


def test_step_plot():
    stairs = [(each.lower, each.upper, each.sil, each.current) for each in step_plot(FIRST, "demand_rate")]
    assert stairs == [(0, 0.1, "1", False), (0.1, 1, "2", True), (1, 10, "3", False)]


def test_on_and_near_a_limit():
    found = [(w.code, w.field, w.params["changes_sil"]) for w in limit_warnings(replace(FIRST, cost=52_000))]
    assert found == [("on_limit", "injury", True), ("near_limit", "cost", False)]


@pytest.mark.parametrize("seed", range(60))
def test_against_an_independent_milp(seed):
    rng = random.Random(seed)
    calibration = rng.choice([DEFAULT_CALIBRATION, OTHER_CALIBRATION])
    inputs, vary = random_inputs(rng, calibration), rng.sample(PARAMETERS, rng.randint(1, 6))
    found = sensitivity(inputs, vary, calibration)
    shifts = (found.nearest_up, found.nearest_down)
    expected, _ = milp_distances(inputs, found.sil, vary, calibration)
    assert [shift and shift.distance for shift in shifts] == pytest.approx(expected, abs=1e-5)
    for shift in filter(None, shifts):
        moved = {c.parameter: c.limit * (1 + 1e-9) if c.must == "pass" else c.limit for c in shift.changes}
        assert evaluate_graph(replace(inputs, **moved), calibration).sil == shift.sil


def test_margin_of_a_lopa_sil():
    margin = lopa_margin(100)
    assert (margin.factor_up, margin.sil_up, margin.factor_down, margin.sil_down) == (1, "2", 10, "a")
    assert [(w.code, w.params["sil"]) for w in margin.warnings] == [("on_limit", "2")]
    assert [(w.code, w.params["sil"]) for w in lopa_margin(105).warnings] == [("near_limit", "1")]
    assert (lopa_margin(0.5).factor_up, lopa_margin(0.5).factor_down) == (2, None)
    assert (lopa_margin(2e5).factor_up, lopa_margin(2e5).factor_down) == (None, 2)
