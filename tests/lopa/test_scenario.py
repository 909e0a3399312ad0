"""published.csv holds the results of Afonso (2015) and Frossard (2013), whose scenario 7 is corrected."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest

from hazop.methods.matrix import Matrix
from hazop.methods.presets import PRESETS
from lopa.methods.combination import combine
from lopa.methods.credit import CRITERIA, Layer
from lopa.methods.findings import InputError
from lopa.methods.placement import place, tolerable_frequencies
from lopa.methods.scenario import Factor, Scenario, calculate, evaluate, time_at_risk
from lopa.methods.what_if import with_bypass, with_proposals

ROWS = list(csv.DictReader(Path(__file__).with_name("published.csv").read_text().splitlines()))
APR = Matrix(PRESETS["apr-5x5"]())
ALARM = Layer("alarm", 0.1, "alarm", criteria=CRITERIA)
RELIEF = Layer("psv", 0.01, "relief", criteria=CRITERIA, source="data sheet")
TRIP = Layer("trip", 0.01, "sif", criteria=CRITERIA)
TANK = Scenario(
    0.5,
    {"people": 1e-5, "environment": 1e-4},
    enabling=(Factor(0.2, "filling"),),
    modifiers=(Factor(0.05, "ignition", categories=("people",)),),
    layers=(RELIEF,),
)


def codes(findings):
    return [finding.code for finding in findings]


def test_all_rows_are_here():
    assert len(ROWS) == 27


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["case"])
def test_published_result(row):
    enabling, pfds = ([float(text) for text in row[name].split()] for name in ("enabling", "pfds"))
    result = calculate(
        float(row["initiating_frequency"]), float(row["tolerable_frequency"]), enabling, [], pfds
    )
    assert result.mitigated_frequency == float(row["mitigated_frequency"])
    assert (result.rrf, result.sil) == (float(row["rrf"]), row["sil"])
    if row["severity"]:
        severities = {"overall": row["severity"]}
        assert tolerable_frequencies(APR, severities) == {"overall": float(row["tolerable_frequency"])}
        assert place(APR, severities, result).risk == row["apr_5x5_risk"]


def test_the_worst_category_governs_even_with_the_lesser_severity():
    result = evaluate(TANK)
    assert {each.category: each.rrf for each in result.categories} == {"people": 5, "environment": 10}
    assert (result.governing, result.sil, result.meets_target) == ("environment", "a", False)
    assert [(step.value, step.frequency) for step in result.steps] == [(0.5, 0.5), (0.2, 0.1), (0.01, 0.001)]
    assert result.steps[-1].source == "data sheet"
    cell = place(APR, {"people": "5", "environment": "4"}, result)
    assert (cell.category, cell.likelihood, cell.risk) == ("environment", "3", "intolerable")


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"initiating_frequency": None}, "initiating_frequency"),
        ({"tolerable_frequencies": {}, "modifiers": ()}, "tolerable_frequency"),
        ({"tolerable_frequencies": {"people": 1e-5, "assets": None}}, "tolerable_frequency"),
        ({"enabling": (Factor(None),)}, "enabling"),
        ({"modifiers": (Factor(None, categories=("people",)),)}, "modifiers"),
        ({"layers": (replace(RELIEF, pfd=None),)}, "layers"),
    ],
)
def test_a_blank_gives_incomplete(change, field):
    result = evaluate(replace(TANK, **change))
    assert [(each.code, each.field) for each in result.missing] == [("missing", field)]
    assert not result.complete
    assert {result.mitigated_frequency, result.rrf, result.sil, result.meets_target} == {None}


@pytest.mark.parametrize(
    ("change", "code", "field"),
    [
        ({"pfds": [1.1]}, "probability_range", "pfds"),
        ({"enabling": [-0.1]}, "probability_range", "enabling"),
        ({"modifiers": [float("nan")]}, "not_finite", "modifiers"),
        ({"initiating_frequency": -1}, "negative", "initiating_frequency"),
        ({"initiating_frequency": True}, "not_a_number", "initiating_frequency"),
        ({"tolerable_frequency": 0}, "too_low", "tolerable_frequency"),
    ],
)
def test_bad_input_is_refused_by_name(change, code, field):
    with pytest.raises(InputError) as caught:
        calculate(**{"initiating_frequency": 0.1, "tolerable_frequency": 1e-4} | change)
    assert (caught.value.code, caught.value.field) == (code, field)


def test_a_year_has_only_so_many_hours():
    with pytest.raises(InputError, match="hours_a_year"):
        time_at_risk(8761)


def test_warnings():
    assert codes(calculate(37, 1e-4, [0.3], pfds=[0.1]).warnings) == ["high_demand", "redesign"]
    assert codes(calculate(10, 1e-2, pfds=[0.1]).warnings) == []
    assert codes(calculate(2, 1e-3, modifiers=[0.1]).warnings) == ["high_demand"]
    assert codes(evaluate(Scenario(2, {"people": 1e-3}, layers=(RELIEF,))).warnings) == ["high_demand"]
    assert codes(calculate(0.1, 1e-4, pfds=[0]).warnings) == ["zero_factor"]
    assert codes(evaluate(replace(TANK, tolerable_frequencies={"overall": 1e-4})).warnings) == [
        "factor_unused"
    ]


def test_the_function_being_sized_is_left_out():
    result = evaluate(replace(TANK, layers=(RELIEF, replace(TRIP, justification="please")), sif=TRIP))
    assert (result.rrf, result.remaining_rrf, result.meets_target) == (10, 0.1, True)
    assert evaluate(replace(TANK, sif=replace(TRIP, pfd=None))).meets_target is None


def test_gap_before_and_after_proposals():
    added = with_proposals(TANK, [Layer("new", 0.1)])
    assert (added.before.remaining_rrf, added.after.remaining_rrf, added.after.meets_target) == (10, 1, True)
    assert with_proposals(TANK, [replace(RELIEF, pfd=0.002)]).after.rrf == 2
    assert with_proposals(replace(TANK, layers=(ALARM,)), [Layer("new", 0.1, "alarm")]).after.rrf == 100
    sized = with_proposals(replace(TANK, sif=replace(TRIP, pfd=None)), [TRIP]).after
    assert (sized.rrf, sized.remaining_rrf) == (10, 0.1)


def test_bypass():
    scenario = replace(TANK, layers=(RELIEF, ALARM), sif=TRIP)
    after = {key: with_bypass(scenario, key).after.remaining_rrf for key in ("psv", "alarm", "trip", "other")}
    assert after == {"psv": 1, "alarm": 0.1, "trip": 1, "other": 0.01}
    assert with_bypass(replace(TANK, sif=TRIP), "psv").loses_target
    assert with_bypass(replace(TANK, sif=TRIP), "trip").loses_target
    assert not with_bypass(TANK, "psv").loses_target


def test_summed_and_worst():
    results = {1: calculate(0.6, 0.01), 2: calculate(0.7, 0.01)}
    both = combine(results)
    assert (both.rrf, both.sil, both.worst_rrf, both.worst_sil, both.governing) == (130, "2", 70, "1", 2)
    assert (both.summed_frequency, both.frequency_by_category) == (1.3, {"overall": 1.3})
    assert codes(both.warnings) == ["high_demand"]
    assert combine(results, "worst").sil == "1"
    assert combine({key: calculate(0.1 / 3, 1e-3) for key in range(3)}).sil == "1"


def test_one_incomplete_scenario_leaves_the_sum_unknown():
    both = combine({1: calculate(0.6, 0.01), 2: calculate(None, 0.01)})
    assert (both.sil, both.worst_sil, both.missing[0].params) == (None, None, {"key": 2})
    assert combine({}).sil is None
