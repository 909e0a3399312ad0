"""The calculators, bad input and access."""

import pytest

from tests.sil.plant import I_07_1

GRAPH = {
    "injury": 2,
    "environment": 3,
    "cost": 75_000,
    "occupancy": 0.7,
    "avoidable": True,
    "demand_rate": 0.5,
}
# The sensors of IEC 61508-6, B.3.2.4, whose PFDavg is printed as 2.3E-4.
SENSORS = {"voting": "2oo3", "lambda_du": 2.5e-7, "lambda_dd": 2.25e-6, "beta": 0.2, "beta_d": 0.1}
SENSORS |= {"test_interval_h": 8760, "mttr_h": 8, "mrt_h": 8}


def refusal(api, method, path, body):
    answer = api.call(method, path, body)
    assert answer.status == 400, answer.content
    return answer.body


def test_risk_graph_gives_the_published_sensitivity(owner):
    for changes, sil, distance in [
        ({"vary": ["environment"]}, "3", 0.2),
        ({"vary": ["environment", "cost"]}, "3", 0.05),
        ({"vary": ["environment", "cost", "demand_rate"]}, "1", 0.04),
        ({"vary": ["demand_rate"], "demand_rate": 0.6}, "3", 0.04),
        ({}, "3", 0),
    ]:
        answer = owner.post("calculate/risk-graph/", **GRAPH | changes)
        assert (answer["sil"], answer["nearest"]["sil"], answer["nearest"]["distance"]) == (
            "2",
            sil,
            distance,
        )
        assert answer["ranked"][0] == answer["nearest"]
    answer = owner.post("calculate/risk-graph/", **GRAPH, vary=["cost"])
    assert (answer["nearest_down"], answer["nearest_up"]["changes"][0]["gap"]) == (None, 25_000)


def test_risk_graph_with_a_calibration_a_zero_or_a_blank(owner):
    stricter = {"cost": {"limits": [1e3, 1e4, 7e4]}}
    assert owner.post("calculate/risk-graph/", **GRAPH, calibration=stricter)["sil"] == "3"
    assert owner.post("calculate/risk-graph/", **GRAPH | {"demand_rate": 0})["sil"] == "1"
    blank = owner.post("calculate/risk-graph/", **GRAPH | {"cost": None})
    assert (blank["sil"], blank["nearest"]) == (None, None)


def test_pfd_takes_numbers_or_units(owner):
    answer = owner.post("calculate/pfd/", **SENSORS)
    assert (f"{answer['pfd']:.1E}", answer["warnings"]) == ("2.3E-04", [])
    typed = {
        "lambda_du": "250 FIT",
        "lambda_dd": "0,01971/ano",
        "test_interval_h": "12 months",
        "beta": "20%",
    }
    assert owner.post("calculate/pfd/", **SENSORS | typed) == answer
    assert owner.post("calculate/pfd/", **SENSORS | {"lambda_du": None})["pfd"] is None
    beyond = owner.post("calculate/pfd/", **SENSORS | {"lambda_du": 2e-5})
    assert [each["code"] for each in beyond["warnings"]] == ["outside_range"]


def test_calculators_refuse_by_name(owner):
    for name, good, field, value, words in [
        ("risk-graph", GRAPH, "demand_rate", 11, "above the top"),
        ("risk-graph", GRAPH, "cost", -1, "negative"),
        ("risk-graph", GRAPH, "occupancy", 1.5, "out of range"),
        ("risk-graph", GRAPH, "injury", "NaN", "finite"),
        ("risk-graph", GRAPH, "vary", ["colour"], "colour"),
        (
            "risk-graph",
            GRAPH,
            "calibration",
            {"cost": {"limits": [5, 5, 6]}},
            "Financial loss. The limits overlap",
        ),
        ("risk-graph", GRAPH, "calibration", {"cost": {"limits": [1, None, 6]}}, "required"),
        ("risk-graph", GRAPH, "calibration", {"cost": [1, 2]}, "must be an object"),
        ("risk-graph", GRAPH, "calibration", {"colour": {}}, "The choices are"),
        ("pfd", SENSORS, "voting", "3oo2", "“3oo2” is impossible"),
        ("pfd", SENSORS, "lambda_du", -1e-6, "negative"),
        ("pfd", SENSORS, "lambda_du", 500, "Add the unit"),
        ("pfd", SENSORS, "lambda_dd", [1], "not a failure rate"),
        ("pfd", SENSORS, "test_interval_h", 0, "above zero"),
        ("pfd", SENSORS | {"test_coverage": 0.9}, "mission_h", 100, "shorter than"),
    ]:
        assert words in str(refusal(owner, "POST", f"calculate/{name}/", good | {field: value})[field])
    assert list(refusal(owner, "POST", "calculate/pfd/", SENSORS | {"test_coverage": 0.9})) == ["mission_h"]


def test_records_refuse_by_name_and_keep_their_values(plant, owner, study):
    function = plant.design(plant.function(**I_07_1))
    calibration = owner.create("calibrations", study=study["id"])
    for collection, record, field, value, words in [
        ("voting-groups", plant.groups[0], "voting", "0oo1", "impossible"),
        ("voting-groups", plant.groups[0], "mrt_h", "soon", "not a length of time"),
        ("voting-groups", plant.groups[0], "test_coverage", None, "required"),
        ("voting-groups", plant.groups[1], "certified_pfd", 0, "above zero"),
        ("devices", plant.valve, "lambda_du", "-5 FIT", "negative"),
        ("devices", plant.valve, "tag", "pt 1", "already has the device PT-1"),
        ("safety-functions", function, "demand_rate", 11, "SIF-1: 11 is above the top"),
        ("safety-functions", function, "injury", -1, "negative"),
        ("safety-functions", function, "vary", [{}], "The choices are"),
        ("safety-functions", function, "safeguard", plant.function("SIF-2")["safeguard"], "cannot move"),
        ("calibrations", calibration, "injury", {"limits": [1, 0.5, 2]}, "0.5 must be above 1"),
        (
            "calibrations",
            calibration,
            "demand_rate",
            {"limits": [0.01, 0.1], "top": 0.4},
            "SIF-1: 0.5 is above",
        ),
    ]:
        before = owner.read(collection, record)
        assert words in refusal(owner, "PATCH", f"{collection}/{record['id']}/", {field: value})[field][0]
        assert owner.read(collection, record) == before
    assert "safeguard" in refusal(owner, "POST", "safety-functions/", {"safeguard": function["safeguard"]})
    assert "study" in refusal(owner, "POST", "calibrations/", {"study": study["id"]})


def test_access(plant, owner, study, teammate, viewer, outsider):
    function = plant.design(plant.function())
    path = f"safety-functions/{function['id']}/"
    for suffix in ("", "analysis/", "data-sheet/"):
        assert [each.call("GET", path + suffix).status for each in (viewer, outsider)] == [200, 404]
    assert viewer.call("PATCH", path, {"link_pfd": True}).status == 403
    assert teammate.call("POST", "calibrations/", {"study": study["id"]}).status == 403
    other = owner.create("studies", title="Another")
    foreign = owner.create("devices", study=other["id"], tag="PT-9")
    assert "devices" in refusal(
        owner, "PATCH", f"voting-groups/{plant.groups[0]['id']}/", {"devices": [foreign["id"]]}
    )
    assert owner.pages().get(f"/studies/{other['id']}/sil/functions/{function['key']}/").status_code == 404


def test_analysis(plant, owner):
    function = plant.design(plant.function(**I_07_1, vary=["cost", "demand_rate"]))
    found = owner.get(f"safety-functions/{function['id']}/analysis/")
    assert [each["parameter"] for each in found["by_parameter"]] == ["demand_rate", "cost"]
    assert [each["distance"] for each in found["ranked"]] == [0.04, 0.05, 0.05]
    assert [each["sil"] for each in found["steps"]["demand_rate"]] == ["1", "2", "3"]
    curve = found["interval_curve"]
    assert [p["pfd"] for p in curve] == pytest.approx([0.001 + 1e-6 * p["interval_h"] for p in curve])
    assert (curve[0]["passes"], curve[-1]["passes"]) == (True, False)
