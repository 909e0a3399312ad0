"""The terminal and the pump are from Afonso (2015). The other figures follow from the formulas."""

import pytest

from lopa.methods.findings import InputError
from lopa.methods.scenario import calculate
from lopa.methods.spar_h import PROFILES, Task, assess, both_profiles

TERMINAL = {"stress": "high", "experience": "high", "complexity": "high", "procedures": "poor"}
PUMP = TERMINAL | {"complexity": "moderate", "procedures": "incomplete", "work_processes": "good"}


def test_terminal():
    both = both_profiles(Task(TERMINAL, TERMINAL, 160))
    assert both["nureg"].probability == pytest.approx(0.2260, abs=5e-5)
    assert both["process"].probability == pytest.approx(0.02607, abs=5e-6)
    assert [calculate(each.frequency, 1e-4, [0.3], [], [0.1]).sil for each in both.values()] == ["4", "3"]


def test_pump_start():
    result = assess(Task(PUMP | {"ergonomics": "poor"}, PUMP), "process")
    assert result.diagnosis == pytest.approx(0.1951, abs=5e-5)
    assert result.action == pytest.approx(0.004782, abs=5e-7)
    assert (result.frequency, result.missing[0].field) == (None, "opportunities_per_year")


def test_nureg_adjusts_from_the_third_negative_factor():
    two = {"stress": "extreme", "experience": "low"}
    result = assess(Task(two, two), "nureg")
    assert (result.diagnosis, result.action) == (0.5, 0.015)
    assert assess(Task(two | {"complexity": "moderate"}), "nureg").probability == pytest.approx(1 / 1.99)


@pytest.mark.parametrize("profile", PROFILES)
def test_bounds(profile):
    assert assess(Task(action={"time": "expansive", "ergonomics": "good"}), profile).probability == 1e-5
    assert assess(Task({"fitness": "unfit", "time": "expansive"}, {}), profile).probability == 1
    assert assess(Task(action={"time": "inadequate"}), profile).probability == 1
    assert assess(Task({"procedures": "missing", "ergonomics": "misleading"}), profile).diagnosis <= 1
    assert assess(Task({}, {}, 10), profile).frequency == 0.11
    assert assess(Task(opportunities_per_year=10), profile).frequency is None


@pytest.mark.parametrize(
    ("dependence", "expected"),
    [("zero", 0.01), ("low", 0.0595), ("moderate", 1.06 / 7), ("high", 0.505), ("complete", 1)],
)
def test_dependence(dependence, expected):
    assert assess(Task({}, dependence=dependence), "nureg").probability == pytest.approx(expected)


@pytest.mark.parametrize(
    ("task", "profile", "field"),
    [
        (Task(action={"complexity": "obvious"}), "nureg", "action"),
        (Task({"complexity": "obvious"}), "process", "diagnosis"),
        (Task({"weather": "poor"}), "nureg", "diagnosis"),
        (Task({}), "therp", "profile"),
    ],
)
def test_what_a_profile_lacks_is_refused(task, profile, field):
    with pytest.raises(InputError) as caught:
        assess(task, profile)
    assert caught.value.field == field


def test_side_by_side_says_what_it_took_as_nominal():
    both = both_profiles(Task({"complexity": "obvious"}))
    assert (both["nureg"].probability, both["process"].probability) == (0.001, 0.01)
    assert both["process"].warnings[0].code == "taken_as_nominal"
