"""From the oil terminal's function to its options, its SRS and its chart."""

import pytest

from archive.exporting import export_archive
from archive.importing import import_archive
from hazop.models import Study
from tests.sil.plant import I_07_1, Plant, codes


@pytest.fixture
def terminal(owner):
    assert owner.pages().post("/examples/oil-terminal/").status_code == 302
    plant = Plant(owner, owner.list("studies")[0])
    (plant.sif,) = owner.list("safety-functions", study=plant.study)
    plant.path = f"safety-functions/{plant.sif['id']}/"
    return plant


def findings(plant, rule):
    found = plant.api.get(f"studies/{plant.study}/findings/?limit=1000")["results"]
    return [each["message"] for each in found if each["rule"] == rule]


def items(plant, function):
    return {each["code"]: each for each in plant.api.get(f"safety-functions/{function['id']}/srs/")["items"]}


def test_three_ways_to_mend_it(terminal, owner):
    """The valves: 2 × (0.9 × 9e-7)² × x(2) × x(3) + 0.1 × 9e-7 × x(2), where x(k) = 8760 / k + 8."""
    before = terminal.result(terminal.sif)
    assert (before["verdict"], before["groups"][3]["pfd"]) == ("fail", pytest.approx(4.1178e-4, rel=1e-4))
    options = owner.get(f"{terminal.path}options/")["options"]
    assert [each["result"]["verdict"] for each in options] == ["fail", "pass", "pass"]
    assert terminal.result(terminal.sif) == before
    ((group, strokes),) = options[2]["changes"].items()
    assert strokes == {"pst_interval_h": 730, "pst_coverage": 0.6}
    owner.update("voting-groups", {"id": group}, **strokes)
    after = terminal.result(terminal.sif)
    # Now x(k) = (0.6 × 730 + 0.4 × 8760) / k + 8.
    assert (after["verdict"], after["groups"][3]["pfd"]) == ("pass", pytest.approx(1.8154e-4, rel=1e-4))
    assert {name: after[name] for name in ("pfd", "longest_interval")}.items() <= options[2]["result"].items()
    assert "Until it is linked" in str(owner.get(f"{terminal.path}data-sheet/")["notes"])
    analysis = owner.get(f"{terminal.path}analysis/")
    assert after["pfd"] < analysis["uncertainty"]["p70"] < analysis["uncertainty"]["p90"]


def test_options_of_ones_own(terminal, owner):
    groups = [each["id"] for each in terminal.result(terminal.sif)["groups"]]

    def tried(changes):
        return owner.call("POST", f"{terminal.path}options/", {"options": [{"changes": changes}]})

    assert (
        codes(tried({groups[3]: {"voting": "1oo1"}}).body["options"][0]["result"]["shortfalls"])[-1]
        == "fault_tolerance"
    )
    assert (
        tried({groups[3]: {"test_interval_h": "1"}}).body["options"][0]["result"]["verdict"] == "provisional"
    )
    for changes, field in [
        ({"voting": "3oo2"}, "voting"),
        ({"beta": 2}, "beta"),
        ({"lambda_du": 0}, "lambda_du"),
    ]:
        assert list(tried({groups[3]: changes}).body) == [field]
    assert list(tried({"0": {}}).body) == ["group"]


def test_the_srs_links_what_the_study_knows_and_shows_what_is_missing(terminal, owner):
    found = items(terminal, terminal.sif)
    assert found["target"]["known"] == ["SIL 3, RRF 3753, PFDavg 2.664e-4", "Low-demand mode"]
    assert (len(found["hazards"]["known"]), len(found["devices"]["known"])) == (3, 8)
    assert (found["reset"]["by_default"], found["reset"]["missing"]) == (True, False)
    missing = [code for code, item in found.items() if item["missing"]]
    assert missing == ["hazardous_together", "common_cause", "modes", "proof_test", "survival"]
    assert "Survival in a major accident" in findings(terminal, "srs_incomplete")[0]
    owner.update("safety-functions", terminal.sif, specification=dict.fromkeys([*missing, "reset"], "Ours"))
    found = items(terminal, terminal.sif)
    assert (found["reset"]["text"], findings(terminal, "srs_incomplete")) == ("Ours", [])
    assert found["outputs"]["text"].startswith("The pump stops")
    assert owner.call("PATCH", terminal.path, {"specification": {"colour": "red"}}).status == 400


def test_a_bare_function_misses_everything_but_its_name(plant):
    found = items(plant, plant.function())
    assert [code for code, item in found.items() if not item["missing"]] == ["description"]


def raise_a_severity(plant):
    row = plant.api.list("rows", study=plant.study)[0]
    plant.api.update("rows", row, ratings={"current": {"severity": {"assets": "V"}}})


def test_the_target_moves_after_the_srs_is_issued(terminal, owner):
    revision = owner.create("revisions", study=terminal.study, label="A")
    assert (terminal.result(terminal.sif)["moved"], findings(terminal, "target_moved")) == (None, [])
    raise_a_severity(terminal)
    moved = terminal.result(terminal.sif)["moved"]
    assert (moved["stricter"], moved["was"]["band"], moved["was"]["revision"]) == (
        True,
        "3",
        revision["label"],
    )
    (message,) = findings(terminal, "target_moved")
    assert message.startswith("Revision A specified: SIL 3, RRF 3753")
    assert owner.get(f"{terminal.path}srs/")["notes"][0] == {"level": "moved", "text": message}
    copy = import_archive(owner.user, export_archive(Study.objects.get(pk=terminal.study)))
    assert owner.list("safety-functions", study=copy.id)[0]["result"]["moved"] == moved
    assert owner.call("POST", f"{terminal.path}accept-target/").status == 400
    owner.create("revisions", study=terminal.study, label="B")
    assert terminal.result(terminal.sif)["moved"] is None


def test_the_target_moves_under_a_draft(terminal, owner):
    raise_a_severity(terminal)
    assert findings(terminal, "target_moved")[0].startswith("It was specified for: SIL 3")
    assert owner.post(f"{terminal.path}accept-target/")["moved"] is None
    terminal.undo()
    assert terminal.result(terminal.sif)["moved"]["stricter"]
    terminal.undo()
    assert terminal.result(terminal.sif)["moved"] is None


@pytest.mark.parametrize(
    ("response", "verdict", "code"),
    [
        ("1 min", "fail", "too_slow"),
        ("45 s", "pass", "little_time_to_spare"),
        ("quick", "provisional", "time_unread"),
    ],
)
def test_response_time_against_process_safety_time(plant, owner, response, verdict, code):
    function = plant.design(plant.function(**I_07_1, response_time=response, process_safety_time="60 s"))
    result = plant.result(function)
    assert (result["verdict"], codes(result["shortfalls"] + result["reservations"] + result["warnings"])) == (
        verdict,
        [code],
    )
    assert len(findings(plant, "function_too_slow")) == (code == "too_slow")
    assert (
        owner.call("PATCH", f"safety-functions/{function['id']}/", {"process_safety_time": "soon"}).status
        == 400
    )


def test_spurious_trips_against_the_default_limit_or_its_own(terminal, owner):
    owner.update("srs-defaults", owner.list("srs-defaults")[0], spurious_limit="1 in 50 years")
    assert findings(terminal, "spurious_trips") == [
        "It trips spuriously 0.0456 times a year, above the limit of 0.02."
    ]
    owner.update("safety-functions", terminal.sif, spurious_limit=0.05)
    assert findings(terminal, "spurious_trips") == []


def test_the_chart_marks_a_shared_valve_once(plant, owner):
    first, second, bare = plant.design(plant.function()), plant.function("SIF-2"), plant.function("SIF-3")
    plant.group(second, "sensor", plant.sensor)
    plant.group(second, "final_element", plant.valve, plant.device("XV-2"), voting="1oo2", action="Close")
    chart = owner.get(f"studies/{plant.study}/cause-and-effect/")
    assert ([each["tag"] for each in chart["effects"]], chart["gaps"]) == (["XV-1", "XV-2"], [bare["tag"]])
    marks = {each["function"]: list(each["marks"].values()) for each in chart["causes"]}
    assert marks == {first["id"]: ["X"], second["id"]: ["Close (1oo2)"] * 2, bare["id"]: []}
