"""Stored functions: what they need, what they achieve, and how both follow every change."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.sil.plant import I_07_1, codes


def test_a_new_function_is_incomplete(plant):
    function = plant.function()
    result = function["result"]
    assert (function["tag"], result["verdict"], result["required_sil"]) == ("SIF-1", "incomplete", None)
    assert [each["field"] for each in result["missing"]] == ["required_sil", "groups", "groups", "groups"]


def test_graph_and_sensitivity_are_stored_on_every_save(plant, owner):
    function = plant.function(**I_07_1, vary=["cost", "environment"])
    graph = function["result"]["graph"]
    assert (graph["sil"], graph["path"]) == ("2", ["C_C", "F_B", "P_A", "X4", "W2"])
    assert (graph["nearest"]["sil"], graph["nearest"]["distance"]) == ("3", 0.05)
    assert [(each["code"], each["field"]) for each in graph["warnings"]] == [("on_limit", "injury")]
    saved = owner.update("safety-functions", function, avoidance=["time_to_act"])
    assert saved["result"]["required_sil"] == "3"
    assert owner.update("safety-functions", function, cost="")["result"]["required_sil"] is None


def test_lopa_is_summed_or_worst(plant, owner, study):
    function = plant.function()
    plant.scenario(0.004, function)
    worst = plant.scenario(0.008, function)
    lopa = plant.result(function)["lopa"]
    assert (lopa["summed_rrf"], lopa["worst_rrf"], lopa["governing"]) == (120, 80, worst["id"])
    assert (lopa["sil"], lopa["factor_down"], lopa["sil_down"]) == ("2", 1.2, "1")
    calibration = owner.create("calibrations", study=study["id"], lopa_rule="worst")
    lopa = plant.result(function)["lopa"]
    assert (lopa["sil"], lopa["factor_up"], lopa["sil_up"]) == ("1", 1.25, "2")
    owner.delete("calibrations", calibration)
    assert plant.result(function)["required_sil"] == "2"


def test_the_requirement_follows_scenarios_as_they_come_and_go(plant, owner):
    first, second = plant.function("SIF-1"), plant.function("SIF-2")
    scenario = plant.scenario(0.05, first)
    owner.update("lopa-scenarios", scenario, sif=second["safeguard"])
    assert [plant.result(each)["required_sil"] for each in (first, second)] == [None, "2"]
    owner.delete("rows", {"id": scenario["row"]})
    assert plant.result(second)["lopa"] is None
    plant.undo()
    assert plant.result(second)["lopa"]["rrf"] == 500


def test_one_incomplete_scenario_leaves_no_verdict(plant):
    function = plant.design(plant.function(**I_07_1))
    plant.scenario(0.01, function)
    assert plant.result(function)["verdict"] == "pass"
    plant.scenario(None, function)
    result = plant.result(function)
    assert (result["verdict"], result["required_sil"], result["graph"]["sil"]) == ("incomplete", None, "2")


def test_verification_follows_a_shared_device(plant, owner):
    function = plant.design(plant.function())
    plant.scenario(0.0125, function)
    result = plant.result(function)
    assert (result["verdict"], result["pfd"], result["target"]) == ("pass", 0.005, 0.008)
    assert [each["share"] for each in result["groups"]] == [0.2, 0.2, 0.6]
    assert result["longest_interval"]["hours"] == 7000
    owner.update("devices", plant.valve, lambda_du="3500 FIT")
    result = plant.result(function)
    assert (result["pfd"], result["achieved_sil"], codes(result["shortfalls"])) == (
        0.009,
        "2",
        ["rrf_not_met"],
    )
    owner.delete("devices", plant.valve)
    assert plant.result(function)["verdict"] == "incomplete"
    plant.undo()
    assert plant.result(function)["pfd"] == 0.009
    assert owner.read("devices", plant.valve)["result"]["required_sil"] == "2"


def test_devices_in_series_are_not_taken_for_one_channel(plant, owner):
    function = plant.design(plant.function(**I_07_1))
    solenoid = plant.device("XY-1", 2e-6)
    owner.update("voting-groups", plant.groups[2], devices=[plant.valve["id"], solenoid["id"]])
    result = plant.result(function)
    assert (result["verdict"], codes(result["missing"])[0]) == ("incomplete", "channel_count")
    owner.update("voting-groups", plant.groups[2], voting="2oo2")
    result = plant.result(function)
    # Both channels take the higher rate: 2 × 2e-6 × 4000 / 2.
    assert (result["groups"][2]["pfd"], codes(result["warnings"])) == (0.008, ["unlike_devices"])


@pytest.mark.parametrize(
    ("collection", "values", "code"),
    [
        ("devices", {"lambda_du": 0}, "zero_rate"),
        ("voting-groups", {"test_interval_h": "12"}, "short_interval"),
        ("voting-groups", {"voting": "1oo2", "beta": 0}, "no_common_cause"),
        ("voting-groups", {"voting": "1oo3", "beta": 0.01, "test_interval_h": "8 years"}, "outside_range"),
        ("safeguards", {"pfd": 0.001}, "claims_too_much"),
    ],
)
def test_a_doubt_makes_a_pass_provisional(plant, owner, collection, values, code):
    function = plant.design(plant.function(**I_07_1))
    records = {
        "devices": plant.valve,
        "voting-groups": plant.groups[2],
        "safeguards": plant.safeguard(function),
    }
    owner.update(collection, records[collection], **values)
    result = plant.result(function)
    assert (result["verdict"], codes(result["reservations"])) == ("provisional", [code])


def test_a_high_demand_target_from_lopa_is_never_a_plain_pass(plant, owner):
    function = plant.design(plant.function())
    scenario = plant.scenario(2, function)
    owner.update("rows", {"id": scenario["row"]}, ratings={"current": {"severity": {"overall": "1"}}})
    result = plant.result(function)
    assert (result["high_demand"], result["pfh"], result["verdict"]) == (True, 2.01e-6, "provisional")
    assert codes(result["reservations"]) == ["high_demand_target"]


def test_a_function_that_needs_the_failed_equipment(plant, owner):
    function = plant.design(plant.function())
    scenario = plant.scenario(0.005, function)
    cause = {"id": owner.get(f"rows/{scenario['row']}/")["cause"]}
    owner.update("causes", cause, text="XV-1 sticks open")
    result = plant.result(function)
    assert (result["verdict"], codes(result["reservations"])) == ("provisional", ["not_independent"])
    owner.update("devices", plant.valve, tag="XV-2")
    assert plant.result(function)["verdict"] == "pass"


def test_a_shared_device_needs_the_highest_sil(plant, owner):
    valve = plant.device("LV-621")
    low, high = plant.function("SIF-1", **I_07_1), plant.function("SIF-2", **I_07_1 | {"injury": 4})
    for function in (low, high):
        plant.group(function, "final_element", valve)

    def needs():
        result = owner.read("devices", valve)["result"]
        return result["required_sil"], result["at_least"]

    assert needs() == ("3", "3")
    owner.update("safety-functions", high, injury=None)
    assert needs() == (None, "2")
    owner.delete("safeguards", plant.safeguard(high))
    assert needs() == ("2", "2")


def test_the_calibration_moves_every_function(plant, owner, study):
    function = plant.function(**I_07_1)
    calibration = owner.create("calibrations", study=study["id"], cost={"limits": [1e3, "1e4", 70_000]})
    assert calibration["cost"] == {"limits": [1000, 10_000, 70_000], "top": 500_000}
    assert plant.result(function)["required_sil"] == "3"
    plant.undo()
    assert plant.result(function)["required_sil"] == "2"


def test_other_cells_cost_no_query(plant, owner):
    function = plant.design(plant.function(link_pfd=True))
    row = owner.get(f"rows/{plant.scenario(0.01, function)['row']}/")
    with CaptureQueriesContext(connection) as queries:
        owner.update("rows", row, consequence="Fire", ratings={"current": {"likelihood": "2"}})
        owner.update("causes", {"id": row["cause"]}, text="Pump trips")
        owner.update("safeguards", {"id": function["safeguard"]}, text="High level trip")
    assert not [query["sql"] for query in queries if '"sil_' in query["sql"]]


def test_queries_do_not_grow_with_the_functions(plant, owner):
    solver, counts = plant.device("PLC-1"), []
    for number in range(1, 5):
        function = plant.design(plant.function(f"SIF-{number}", link_pfd=True), number)
        plant.group(function, "logic_solver", solver)
        plant.scenario(0.01, function)
        with CaptureQueriesContext(connection) as queries:
            owner.update("devices", solver, lambda_du=number * 1e-8)
        counts.append(len(queries))
    assert len(set(counts)) == 1, counts


def test_ordinary_spellings(plant, owner):
    function = plant.design(plant.function(**I_07_1 | {"cost": "R$ 5,000", "demand_rate": "1 in 20 years"}))
    assert (function["cost"], function["demand_rate"]) == (5000, 0.05)
    for typed, hours in {
        "8,760 h": 8760,
        "annual": 8760,
        "every 6 months": 4380,
        "a cada ano": 8760,
        "2 weeks": 336,
    }.items():
        assert (
            owner.update("voting-groups", plant.groups[0], test_interval_h=typed)["test_interval_h"] == hours
        )
    assert owner.update("voting-groups", plant.groups[0], voting="2 out of 3")["voting"] == "2oo3"
    assert owner.update("devices", plant.valve, lambda_du="1.5 per million hours")["lambda_du"] == 1.5e-6


@pytest.mark.parametrize("text", ["Overfill protection", "Closes XV-5"])
def test_describing_a_function_keeps_its_tag(plant, owner, text):
    safeguard = owner.create("safeguards", study=plant.study, tag="SIF-7", text="SIF-7", layer_type="sif")
    owner.create("safety-functions", safeguard=safeguard["id"])
    described = owner.update("safeguards", safeguard, text=text)
    assert (described["tag"], described["layer_type"]) == ("SIF-7", "sif")
