"""Severity 4 on process-5x5 has a tolerable frequency of 1e-4 a year."""

import pytest

from hazop.models import CRITERIA
from tests.audit.ratings import rated
from tests.audit.test_merging import contents, merge


@pytest.fixture
def layer(owner, study):
    def layer(text, pfd, **fields):
        return owner.create(
            "safeguards", **{"study": study["id"], "text": text, "pfd": pfd, "criteria": CRITERIA} | fields
        )

    return layer


@pytest.fixture
def scenario(owner, study):
    def scenario(frequency, *layers, **fields):
        row = owner.add_row(study["id"], ratings={"current": rated("1", "4")})
        ids = [each["id"] for each in layers]
        return owner.create(
            "lopa-scenarios", row=row["id"], initiating_frequency=frequency, layers=ids, **fields
        )

    return scenario


def messages(findings):
    return [each["message"] for each in findings]


def test_a_gap_stays_open_until_the_layers_close_it(owner, found, layer, scenario):
    relief = layer("Relief valve", 0.01)
    created = scenario(None, relief)
    assert messages(found("lopa_incomplete")) == [
        "Incomplete. An input is missing. It has no result, for want of: the initiating frequency."
    ]
    trip = layer("Trip", None)
    owner.update("lopa-scenarios", created, initiating_frequency=0.1)
    # 0.1 × 0.01 / 1e-4
    assert messages(found("lopa_gap")) == ["Gap of 10."]
    owner.update("lopa-scenarios", created, sif=trip["id"])
    assert "has no PFD yet" in messages(found("lopa_gap"))[0]
    owner.update("safeguards", trip, pfd=0.1)
    assert found("lopa_gap") == found("lopa_incomplete") == []


def test_scenarios_that_fail_only_together(owner, study, found, scenario):
    group = owner.create("consequence-groups", study=study["id"], name="Tank fire")
    scenario(6e-5, group=group["id"])
    assert found("lopa_gap") == []
    scenario(6e-5, group=group["id"])
    assert [(each["text"], each["message"]) for each in found("lopa_gap")] == [
        ("Tank fire", "Gap of 1.2. Together, these scenarios miss the target.")
    ]


def test_a_broken_rule_is_found_until_it_is_justified(owner, found, layer, scenario):
    training = layer("Training", 0.1, layer_type="training", criteria=["specific"])
    created = scenario(1e-4, training)
    [message] = messages(found("credit_rule_broken"))
    assert "criteria" in message
    assert "not a layer" in message
    owner.update("lopa-scenarios", created, justifications={training["key"]: "Drilled every month"})
    assert found("credit_rule_broken") == []


def test_one_cause_with_two_initiating_frequencies(found, scenario):
    scenario(0.1), scenario(0.1)
    scenario(None, initiating_event={"name": "Dropped load", "rate": 1e-4, "unit": "lift"}, exposure=30)
    assert found("frequencies_differ") == []
    scenario(0.01)
    assert [each["value"] for each in found("frequencies_differ")[0]["related"]] == ["0.1", "0.1", "0.01"]


def test_a_merge_ends_a_double_credit_and_undo_restores_it(owner, study, layer, scenario):
    kept = layer("Relief valve", 0.01, equipment="LT-1")
    other = layer("Relief valves", 0.01, equipment="LV-2", pfd_justification="Proof tests")
    scenario(1, kept, other, justifications={other["key"]: "Independent of the first"})
    scenario(1, sif=other["id"], justifications={other["key"]: "Accepted"})
    before = [contents(owner, name) for name in ("lopa-scenarios", "safeguards", "rows")]
    assert before[0][0]["result"]["mitigated_frequency"] == 1e-4

    merged = merge(owner, kept, other).body
    assert (merged["equipment"], merged["pfd_justification"]) == ("LT-1, LV-2", "Proof tests")
    both, sized = owner.list("lopa-scenarios")
    assert (both["result"]["mitigated_frequency"], both["justifications"]) == (0.01, {})
    assert (sized["sif"], sized["justifications"]) == (kept["id"], {kept["key"]: "Accepted"})
    owner.post(f"studies/{study['id']}/undo/")
    assert [contents(owner, name) for name in ("lopa-scenarios", "safeguards", "rows")] == before


def test_the_source_of_a_discarded_pfd_is_discarded(owner, layer):
    kept = layer("Relief valve", 0.001, pfd_justification="Vendor's claim")
    merged = merge(owner, kept, layer("Relief valves", 0.01), pfd="1e-2").body
    assert (merged["pfd"], merged["pfd_justification"]) == (0.01, "")


@pytest.fixture
def function(owner, layer, scenario):
    """It needs an RRF of 0.05 / 1e-4 = 500, which is SIL 2."""
    trip = layer("High-level trip", None)
    scenario(0.05, sif=trip["id"])
    return owner.create("safety-functions", safeguard=trip["id"], link_pfd=True)


def test_a_function_is_found_until_its_design_meets_its_target(owner, found, function):
    assert "Design: sensor" in messages(found("function_unverified"))[0]
    groups = [
        owner.create("voting-groups", function=function["id"], role=role, certified_pfd=1e-3)
        for role in ("sensor", "logic_solver", "final_element")
    ]
    [message] = messages(found("function_short"))
    assert "0.003 is above 0.002" in message
    for group in groups:
        owner.update("voting-groups", group, certified_pfd=5e-4)
    assert found("function_short") == found("function_unverified") == found("lopa_gap") == []


def test_a_merge_never_loses_a_safety_function(owner, layer, function):
    trip, twin = {"id": function["safeguard"]}, layer("High level trips", 0.1)
    refused = merge(owner, twin, trip)
    assert (refused.status, "Keep that safeguard" in refused.body["detail"]) == (400, True)
    assert merge(owner, trip, twin).body["pfd"] is None
    assert len(owner.list("safety-functions")) == 1


def test_each_finding_links_to_a_page_that_shows_its_record(owner, study, function):
    findings = owner.list(f"studies/{study['id']}/findings")
    pages = {each["kind"]: owner.pages().get(each["link"], follow=True) for each in findings}
    assert {"lopa_scenario", "safety_function"} <= set(pages)
    assert all("High-level trip" in page.text for page in pages.values())


def test_a_sized_function_is_found_until_it_is_in_the_register(owner, study, found, layer, scenario):
    """Each scenario needs an RRF of 60 and gets 100, but together they need 120."""
    trip = layer("High-level trip", 0.01)
    for _each in range(2):
        scenario(0.006, sif=trip["id"])
    [finding] = found("function_unregistered")
    assert finding["link"].endswith(f"/studies/{study['id']}/sil/")
    shared = "Gap of 1.2. The safety function falls short of the summed need of its scenarios."
    assert messages(found("lopa_gap")) == [shared] * 2
    assert owner.create("safety-functions", safeguard=trip["id"])["result"]["required_sil"] == "2"
    assert found("function_unregistered") == []


def test_a_target_met_on_doubtful_figures_is_found(found, layer, scenario):
    scenario(0.1, layer("Dike", 0))
    scenario(0.1, layer("Something", 0.001))
    scenario(2, sif=layer("Trip", 1e-5)["id"])
    scenario(0.01, layer("Relief valve", 0.01))
    doubts = [(each["id"].split(":")[-1], each["message"][:12]) for each in found("lopa_in_doubt")]
    assert doubts == [(code, "Provisional.") for code in ("zero_factor", "type_unknown", "high_demand")]
    assert found("lopa_gap") == []


def test_no_sil_required_does_not_hide_a_pfd_that_takes_one(owner, found, layer, scenario):
    trip = layer("Trip", 0.001)
    scenario(1e-4, sif=trip["id"])
    scenario(0.1, trip)
    assert owner.create("safety-functions", safeguard=trip["id"])["result"]["verdict"] == "not_required"
    assert "a PFD of 0.001, which takes a SIL" in messages(found("function_unverified"))[0]
    owner.update("safeguards", trip, pfd=0.1)
    assert found("function_unverified") == []


def test_the_teams_own_values_are_found_until_each_is_justified(owner, found, layer, scenario):
    relief = layer("Relief valve", 0.02)
    created = scenario(1e-3, relief)
    assert len(found("value_unjustified")) == 1
    owner.update("lopa-scenarios", created, initiating_justification="Plant records")
    assert len(found("value_unjustified")) == 1
    owner.update("safeguards", relief, pfd_justification="Bench tests")
    assert found("value_unjustified") == []
