"""The plant's record beside the study's assumptions."""

from datetime import timedelta

import pytest
from django.utils import timezone
from scipy.stats import poisson

from sil.methods.experience import poisson_bounds
from tests.sil.test_specification import findings


def ago(days):
    return (timezone.localdate() - timedelta(days=days)).isoformat()


@pytest.fixture
def function(plant, owner):
    """Tested yearly it gives 0.001 + 2e-6 × 4380 = 0.00976, and it needs 0.0125. It has served five years."""
    function = plant.design(plant.function(in_service_since=ago(1825)))
    for group in (plant.groups[0], plant.groups[2]):
        owner.update("voting-groups", group, test_interval_h=8760)
    plant.scenario(0.008, function)
    return function


@pytest.fixture
def record(plant):
    return lambda days, **values: plant.api.create(
        "service-events", study=plant.study, date=ago(days), **values
    )


def status(plant):
    return plant.api.get(f"studies/{plant.study}/in-service/")


@pytest.mark.parametrize("count", [0, 1, 2, 7, 150])
def test_the_bounds_leave_one_chance_in_twenty_on_each_side(count):
    lower, upper = poisson_bounds(count, 4)
    assert poisson.cdf(count, 4 * upper) == pytest.approx(0.05)
    assert poisson.sf(count - 1, 4 * lower) == pytest.approx(0.05) if count else lower == 0


def test_tests_kept_on_time(plant, function, record):
    for days in (1460, 1095, 730, 365):
        record(days, function=function["id"])
    (found,) = status(plant)["functions"]
    assert [(each["due"], each["days_overdue"]) for each in found["tests"][::2]] == [(ago(0), 0)] * 2
    assert (found["pfd_as_kept"], found["meets_target_as_kept"]) == (0.00976, True)


def test_the_pfd_at_the_interval_really_kept(plant, function, record):
    before = plant.result(function)
    for days in (1095, 365):
        record(days, function=function["id"])
    (found,) = status(plant)["functions"]
    assert (found["pfd_as_kept"], found["meets_target_as_kept"]) == (0.01852, False)
    assert "really kept, the PFDavg is 0.01852" in findings(plant, "assumption_contradicted")[0]
    assert plant.result(function) == before


def test_a_test_of_one_device_leaves_the_others_overdue(plant, function, record):
    record(400, function=function["id"])
    record(10, function=function["id"], device=plant.sensor["id"])
    late = {each["name"]: each["days_overdue"] for each in status(plant)["functions"][0]["tests"]}
    assert (late["PT-1"], late["XV-1"]) == (0, 35)
    assert "XV-1" in findings(plant, "proof_test_overdue")[0]


def test_demands_that_contradict_lopa(plant, function, record):
    """0.008 a year are assumed. One in five years has a lower bound of −ln(0.95) / 5."""
    assert status(plant)["functions"][0]["rates"]["lopa"]["finding"] == "consistent"
    record(100, event="demand", function=function["id"])
    rate = status(plant)["functions"][0]["rates"]["lopa"]
    assert (rate["rate"], rate["lower"], rate["finding"]) == (0.2, pytest.approx(0.010259, rel=1e-4), "worse")


def test_failures_count_once_and_by_type(plant, owner, function, record):
    kind = owner.create("device-types", study=plant.study, name="Valve", lambda_du=1e-6, lambda_dd=0)
    owner.update("devices", plant.valve, device_type=kind["id"])
    owner.create("devices", study=plant.study, tag="XV-7", device_type=kind["id"], installed_on=ago(365))
    record(700, device=plant.valve["id"], failure="dangerous_undetected")
    record(700, device=plant.valve["id"], event="failure")
    record(30, device=plant.valve["id"], event="failure")
    nameless = record(20, function=function["id"], failure="dangerous_undetected")
    found = status(plant)
    (valves,) = (each for each in found["failure_rates"] if each["name"] == "Valve")
    assert (valves["count"], valves["exposure"], valves["finding"]) == (2, 6 * 8760, "worse")
    assert found["uncounted"] == [nameless["id"]]
    assert any(text.startswith("Valve, λDU") for text in findings(plant, "assumption_contradicted"))


def test_the_record_outlives_its_device_and_its_study(plant, owner, function, record):
    failure = record(30, device=plant.valve["id"], event="failure")
    owner.delete("devices", plant.valve)
    assert owner.read("service-events", failure)["subject"] == "XV-1"
    owner.create("closures", study=plant.study, action="close")
    assert record(1, function=function["id"])["subject"] == "SIF-1"
    assert owner.update("safety-functions", function, in_service_since=ago(9))["in_service_since"] == ago(9)
    assert owner.call("POST", "service-events/", {"study": plant.study, "date": ago(-5)}).status == 400


def test_each_page_of_functions_counts_the_warnings_of_the_others(
    plant, owner, function, record, monkeypatch
):
    def page(query=""):
        return owner.pages().get(f"/studies/{plant.study}/sil/in-service/{query}").context

    other = plant.function()
    events = [record(days, function=function["id"])["key"] for days in (1460, 1095, 730)]
    alarms = page()["alarms"]
    monkeypatch.setattr("sil.views.service.FUNCTIONS_A_PAGE", 1)
    monkeypatch.setattr("sil.views.loaders.FUNCTIONS_A_PAGE", 1)
    monkeypatch.setattr("sil.views.loaders.EVENTS_A_PAGE", 2)
    first, second = page(), page("?page=2&events=1")
    assert alarms
    assert (first["alarms"], first["alarms_elsewhere"]) == (alarms, 0)
    overdue = [line for each in first["schedules"] for line in each["lines"] if line["overdue"]]
    assert (second["alarms"], second["schedules"]) == ([], [])
    assert second["alarms_elsewhere"] == len(alarms) + len(overdue) > len(alarms)
    loaded = [each["page"]["data"]["records"] for each in (first, second)]
    shown = [{event["key"] for event in each["service_event"]} for each in loaded]
    assert shown == [set(events[2:]), set(events[:2])]
    assert [each["id"] for each in loaded[1]["safety_function"]] == [other["id"]]
    record(1, function=function["id"])
    assert page()["alarms"] != alarms
