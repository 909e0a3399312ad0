"""Devices take their data from a type, and the type reaches every function that uses it."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from hazop.services.writer import writing
from sil.models import DeviceType
from sil.services.device_types import copy_into, differs_from_origin, values_of
from sil.services.outage import pfds_without
from tests.sil.plant import I_07_1, codes


@pytest.fixture
def valve_type(owner, study):
    data = {"lambda_du": "1000 FIT", "lambda_dd": 0, "lambda_s": "2000 FIT", "hardware_type": "type a"}
    return owner.create("device-types", study=study["id"], name="Ball valve", capability="SC 2", **data)


@pytest.fixture
def function(plant, owner, valve_type):
    """PFDavg = 0.001 + (0.5e-6 + 1e-6) × 4000 / 2 = 0.004."""
    function = plant.design(plant.function(**I_07_1, link_pfd=True))
    owner.update("devices", plant.valve, device_type=valve_type["id"])
    return function


def test_a_type_replaces_what_was_typed_for_the_device(plant, owner, function, valve_type):
    assert (plant.result(function)["pfd"], owner.read("devices", plant.valve)["lambda_du"]) == (0.004, None)
    owner.update("device-types", valve_type, lambda_du="2000 FIT")
    assert (plant.result(function)["pfd"], plant.safeguard(function)["pfd"]) == (0.006, 0.006)
    owner.update("devices", plant.valve, lambda_du=5e-7)
    assert (plant.result(function)["pfd"], codes(plant.result(function)["warnings"])) == (
        0.003,
        ["below_its_type"],
    )
    for _edit in range(3):
        plant.undo()
    assert plant.result(function)["pfd"] == 0.005


def test_deleting_a_type_leaves_its_devices_incomplete(plant, owner, function, valve_type):
    owner.delete("device-types", valve_type)
    assert plant.result(function)["verdict"] == "incomplete"
    plant.undo()
    assert plant.result(function)["pfd"] == 0.004


def test_capability_is_never_a_pass_until_every_device_has_one(plant, owner, function, valve_type):
    def capability():
        result = plant.result(function)
        return result["verdict"], result["sil_by_capability"], result["capability_assessed"]

    assert capability() == ("pass", "2", False)
    sheet = owner.get(f"safety-functions/{function['id']}/data-sheet/")
    assert "not assessed for every device" in str(sheet["sections"])
    owner.update("device-types", valve_type, capability=1)
    assert (capability(), plant.safeguard(function)["pfd"]) == (("fail", "1", False), 0.01)
    owner.update("devices", plant.valve, prior_use="Twelve years in this service, report 41")
    owner.update("devices", plant.sensor, capability=3)
    solver = owner.create("devices", study=plant.study, tag="PLC-1", capability=3)
    owner.update("voting-groups", plant.groups[1], devices=[solver["id"]])
    assert capability() == ("pass", "3", True)


def test_route_1h_counts_only_when_chosen(plant, owner, function, valve_type):
    owner.update("device-types", valve_type, lambda_s="1000 FIT")
    valve = plant.result(function)["groups"][2]
    assert (valve["sff"], valve["sil_route_1h"], plant.result(function)["verdict"]) == (0.5, "1", "pass")
    owner.update("voting-groups", plant.groups[2], route_1h=True)
    assert codes(plant.result(function)["shortfalls"]) == ["route_1h"]
    owner.update("device-types", valve_type, lambda_s=None)
    result = plant.result(function)
    assert (result["verdict"], [each["field"] for each in result["missing"]]) == ("incomplete", ["lambda_s"])


def test_the_integral_counts_only_when_chosen(plant, owner, function):
    """1 − (1 − exp(−0.004)) / 0.004 is 0.0019973."""
    owner.update("voting-groups", plant.groups[2], integrated=True)
    result = plant.result(function)
    assert (result["pfd"], result["groups"][2]["pfd_annex_b"]) == (pytest.approx(0.0039973, rel=1e-4), 0.002)


def test_no_pfd_is_above_one(plant, owner, function, valve_type):
    assert owner.update("device-types", valve_type, lambda_du=0.5)["queried"] == ["lambda_du"]
    result = plant.result(function)
    assert (result["pfd"], result["groups"][2]["pfd"], result["groups"][2]["pfd_annex_b"]) == (1, 1, 1)
    assert "unlikely_rate" in codes(result["reservations"])


def test_a_rate_does_not_hold_past_the_useful_life(plant, owner, function, valve_type):
    owner.update("device-types", valve_type, useful_life_h="10 years")
    owner.update("voting-groups", plant.groups[2], test_coverage=0.99, mission_h="15 years")
    assert codes(plant.result(function)["reservations"]) == ["past_useful_life"]


@pytest.mark.parametrize(
    "values",
    [
        {"capability": 5},
        {"capability": True},
        {"hardware_type": "C"},
        {"error_factor": 0.5},
        {"useful_life_h": 10},
        {"name": "ball  VALVE"},
    ],
)
def test_refusals_name_the_field(owner, study, valve_type, values):
    answer = owner.call("POST", "device-types/", {"study": study["id"], "name": "Other"} | values)
    assert (answer.status, set(answer.body)) == (400, set(values))


def test_of_two_fields_that_disagree_the_one_changed_is_named(plant, owner, function):
    group = owner.update("voting-groups", plant.groups[2], pst_coverage="60%", pst_interval_h="1 month")
    group = owner.update("voting-groups", group, test_coverage=0.9, mission_h="10 years")
    for values in (
        {"pst_coverage": 0.95},
        {"test_coverage": 0.5},
        {"test_interval_h": "11 years"},
        {"test_interval_h": 500},
    ):
        answer = owner.call("PATCH", f"voting-groups/{group['id']}/", values)
        assert (answer.status, set(answer.body)) == (400, set(values))


def test_queries_do_not_grow_with_the_functions(plant, owner, valve_type):
    counts = []
    for number in range(1, 4):
        plant.scenario(0.01, plant.design(plant.function(f"SIF-{number}", link_pfd=True), number))
        owner.update("devices", plant.valve, device_type=valve_type["id"])
        with CaptureQueriesContext(connection) as queries:
            owner.update("device-types", valve_type, lambda_du=number * 1e-7)
        counts.append(len(queries))
    assert len(set(counts)) == 1, counts


def test_a_copy_notes_its_origin(owner, valve_type):
    values, other = values_of(DeviceType.objects.get()), owner.create("studies", title="Other")
    for given in (values, values | {"lambda_du": 3e-6}):
        with writing(owner.user, other["id"]) as writer:
            copy = copy_into(writer, given, {"name": "North site"})
    (stored,) = owner.list("device-types", study=other["id"])
    assert (stored["lambda_du"], stored["origin"]) == (3e-6, {"name": "North site"})
    assert (differs_from_origin(copy, given), differs_from_origin(copy, values)) == (False, True)


def test_devices_out_of_service(plant, owner, function):
    """With both valves the group gives (0.9e-6 × 4000)² / 3 + 0.1e-6 × 2000; with one, 0.002."""
    spare = plant.device("XV-9", 1e-6)
    owner.update(
        "voting-groups", plant.groups[2], devices=[plant.valve["id"], spare["id"]], voting="1oo2", beta=0.1
    )
    study, key = DeviceType.objects.get().study, plant.safeguard(function)["key"]
    found = [
        pfds_without(study, out.__contains__) for out in ({"XV-9"}, {"XV-1", "XV-9"}, {"PT-1"}, {"LT-7"})
    ]
    assert found == [{key: 0.004}, {key: 1}, {key: 1}, {}]
