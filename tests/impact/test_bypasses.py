from datetime import timedelta

import pytest
from django.utils import timezone

from impact.models import Bypass
from tests.impact.conftest import TERMS, outcome


@pytest.fixture
def bypass(plant, owner, site):
    """Either layer alone holds the target of 1e-4."""
    relief = plant.layer(0.01, "Relief valve PSV-1")
    plant.scenario(0.01, [relief, plant.layer(0.01, "Rupture disc RD-2")])
    plant.scenario(0.01, [relief])
    return owner.create("bypasses", site=site["id"], tags=["PSV-1"], hours=72, **TERMS)


def test_a_bypass_counts_until_it_is_ended_however_late(owner, site, bypass, ask):
    assert (bypass["state"], len(bypass["assessment"]["scenarios"])) == ("in_force", 2)
    Bypass.objects.update(ends=timezone.now() - timedelta(minutes=1))
    answer = ask("RD-2")
    assert [outcome(each) for each in answer["scenarios"]] == [("met", "gap", 1e-6, 1e-2)]
    assert [each["state"] for each in answer["bypasses"]] == ["overdue"]
    assert "Overdue" in owner.pages().get(f"/sites/{site['id']}/bypasses/").text

    assert owner.post(f"bypasses/{bypass['id']}/end/")["state"] == "ended"
    assert [outcome(each) for each in ask("RD-2")["scenarios"]] == [("met", "met", 1e-6, 1e-4)]
    assert owner.call("PATCH", f"bypasses/{bypass['id']}/", {"hours": 8}).status == 400
    assert owner.call("DELETE", f"bypasses/{bypass['id']}/").status == 405


def test_an_extension_stays_on_the_record(owner, site, bypass):
    assert owner.update("bypasses", bypass, **bypass)["amendments"] == []
    (amendment,) = owner.update("bypasses", bypass, hours=100, approver="Director")["amendments"]
    assert (sorted(amendment["before"]), amendment["by"]) == (["approver", "ends"], "owner")
    assert "Plant manager" in owner.pages().get(f"/sites/{site['id']}/bypasses/{bypass['id']}/").text


def test_what_was_kept_shows_only_the_readers_studies(owner, outsider, site, bypass):
    owner.create("site-members", site=site["id"], user="outsider")
    kept = outsider.read("bypasses", bypass)["assessment"]
    assert (kept["scenarios"], kept["studies"], kept["hidden_studies"]) == ([], [], 1)


@pytest.mark.parametrize(
    "wrong",
    [
        {"reason": ""},
        {"measures": None},
        {"approver": " "},
        {"hours": 0},
        {"ends": "2001-01-01T00:00Z"},
        {"ends": "x"},
    ],
)
def test_a_bypass_needs_its_terms(owner, site, wrong):
    answer = owner.call(
        "POST", "bypasses/", {"site": site["id"], "tags": "PSV-1", "hours": 8, **TERMS} | wrong
    )
    assert (answer.status, list(answer.body)) == (400, list(wrong))


def test_devices_are_ranked_by_the_risk_on_each(plant, other, owner, site):
    """PSV-1 adds (1e-3 − 1e-5) / 1e-4 + (1e-3 − 1e-4) / 1e-5 = 99.9, and LAH-2 (1e-4 − 1e-5) / 1e-4."""
    plant.scenario(0.01, [plant.layer(0.01, "Relief valve PSV-1"), plant.layer(0.1, "Alarm LAH-2")])
    worse = other.scenario(0.001, [other.layer(0.1, "Relief valve psv 1")], severity="5")
    owner.add_row(other.study["id"], safeguards=[other.layer(None, "Detector GD-3")["id"]])

    def ranking():
        devices = owner.get(f"sites/{site['id']}/devices/")["results"]
        return [(each["tag"], each["added_risk"], each["losing_target"], each["rows"]) for each in devices]

    assert ranking() == [("PSV-1", 99.9, 1, 0), ("LAH-2", 0.9, 0, 0), ("GD-3", 0, 0, 1)]
    owner.update("lopa-scenarios", worse, initiating_frequency=0.0001)
    assert ranking()[0] == ("PSV-1", 18.9, 2, 0)
    copy = owner.create(f"studies/{other.study['id']}/revalidate")["study"]
    owner.update("studies", {"id": copy}, site_id=site["id"])
    assert ranking()[0] == ("PSV-1", 18.9, 2, 0)
