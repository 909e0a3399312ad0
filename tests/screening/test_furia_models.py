from typing import get_args

import pytest

from fuzzyrisk.furia.errors import Code
from screening.services.refusals import _sentences

SPILLS = [{"code": "small", "peak": 10}, {"code": "medium", "peak": 50}, {"code": "large", "peak": 600}]


@pytest.fixture
def edits(owner, study):
    return owner.create("furia-models", study=study["id"])


def definition(owner, study):
    return owner.get(f"studies/{study['id']}/furia/")


def test_an_edited_rule_rates_the_study_again_and_no_other(owner, study, spill, edits, result_of):
    owner.update("furia-models", edits, rules={"contamination": {"medium/low": "high"}})
    assert (result_of(spill)["risk"], result_of(spill)["rules"][0]["origin"]) == (6, "study")
    other = owner.create("studies", title="Other", method="apr")
    assert {rule["origin"] for rule in definition(owner, other)["rules"]["contamination"]} == {"published"}
    owner.delete("furia-models", edits)
    assert (result_of(spill)["risk"], result_of(spill)["rules"][0]["origin"]) == (4, "published")


def test_a_moved_peak_is_no_longer_published(owner, study, edits):
    peaks = {"very_low": "1e-6", "low": "0,0002", "high": 1e-2, "very_high": 1}
    terms = [{"code": code, "peak": peak} for code, peak in peaks.items()]
    owner.update("furia-models", edits, variables={"frequency": {"terms": terms}})
    stored = definition(owner, study)["variables"]["frequency"]["terms"]
    assert [term["origin"] for term in stored] == ["study", "study", "study", "published"]
    assert stored[1]["peak"] == 2e-4


@pytest.mark.parametrize(
    "values",
    [
        {"rules": {"contamination": {"medium/low": ""}}},
        {"variables": {"liquid_inventory": {"terms": [*SPILLS, {"code": "huge", "peak": 1500}]}}},
    ],
)
def test_a_gap_is_refused(owner, edits, values):
    answer = owner.call("PATCH", f"furia-models/{edits['id']}/", values)
    assert answer.status == 400
    assert answer.body["rules"][0].startswith("This would leave a gap: Environmental contamination")
    assert owner.read("furia-models", edits) == edits


def test_a_removed_term_takes_its_rules_with_it(owner, study, edits):
    owner.update("furia-models", edits, variables={"liquid_inventory": {"terms": SPILLS[::2]}})
    assert len(definition(owner, study)["rules"]["contamination"]) == 2 * 4


def test_a_break_of_monotonicity_is_flagged_on_the_model_and_the_row(owner, spill, edits, result_of):
    flags = owner.update("furia-models", edits, rules={"contamination": {"large/very_high": "low"}})["flags"]
    assert {(flag["variable"], flag["milder"], flag["worse"]) for flag in flags} == {
        ("liquid_inventory", "medium/very_high", "large/very_high"),
        ("frequency", "large/high", "large/very_high"),
    }
    assert result_of(spill)["cautions"] == ["not_monotonic"]
    assert (
        owner.update("furia-models", edits, rules={"contamination": {"large/very_high": None}})["flags"] == []
    )


@pytest.mark.parametrize(
    "values",
    [
        {"rules": {"meteor": {}}},
        {"rules": {"jet_fire": []}},
        {"rules": {"jet_fire": {"near/low": "low"}}},
        {"rules": {"jet_fire": {"low/low": ["low"]}}},
        {"rules": {"jet_fire": {"low/low": "dire"}}},
        {"variables": {"colour": {}}},
        {"variables": {"distance": 5}},
        {"variables": {"distance": {"maximum": 500}}},
        {"variables": {"distance": {"maximum": "far"}}},
        {"variables": {"risk": {"maximum": 100}}},
        {"variables": {"liquid_inventory": {"terms": SPILLS[::-1]}}},
        {"variables": {"liquid_inventory": {"terms": SPILLS[:1]}}},
        {"variables": {"liquid_inventory": {"terms": [*SPILLS, {"code": "a/b", "peak": 700}]}}},
    ],
)
def test_malformed_edits_are_refused(owner, edits, values):
    answer = owner.call("PATCH", f"furia-models/{edits['id']}/", values)
    assert (answer.status, set(answer.body)) == (400, set(values))


def test_a_study_has_one_model_and_only_a_facilitator_edits_it(owner, teammate, study, edits):
    assert owner.call("POST", "furia-models/", {"study": study["id"]}).status == 400
    assert teammate.call("PATCH", f"furia-models/{edits['id']}/", {"rules": {}}).status == 403


def test_every_refusal_of_the_engine_has_words():
    assert set(_sentences()) == set(get_args(Code))
