import io

import pytest
from openpyxl import load_workbook

from drawings.methods.equipment import failures_in
from drawings.models import Digest
from drawings.services.reading import read_waiting
from reports.building import build_document
from tests.drawings.sheets import upload


def draw(client, study, *tags):
    """From left to right, a tenth of the sheet apart."""
    drawing = upload(client, study)
    for index, tag in enumerate(tags, 1):
        box = [index / 10 - 0.01, 0.49, index / 10 + 0.01, 0.51]
        client.create("drawing-tags", drawing=drawing["id"], tag=tag, box=box)
    return drawing


def scenario(client, node, deviation, cause, **row):
    deviation = client.create("deviations", node=node["id"], text=deviation)
    return client.create(
        "rows", cause=client.create("causes", deviation=deviation["id"], text=cause)["id"], **row
    )


def coverage(client, study, query=""):
    return client.get(f"studies/{study['id']}/coverage/{query}")


def asked(client, study):
    return {each["id"]: each for each in coverage(client, study)["questions"]}


@pytest.fixture
def node(owner, study):
    return owner.create("nodes", study=study["id"], title="Feed to V-1")


def test_both_directions_whatever_the_spelling_with_slips_offered(owner, study, node):
    draw(owner, study, "LT-101A", "LT-101B", "KA-002", "PSV-310", "V-1")
    relief = owner.create("safeguards", study=study["id"], text="Relief valve", tag="PSV-301")
    action = owner.create("recommendations", study=study["id"], text="Install LSHH-900")
    cites = {"safeguards": [relief["id"]], "recommendations": [action["id"]]}
    scenario(owner, node, "High level", "lt101a/b read low", consequence="ka002 floods at 150 °C", **cites)
    found = coverage(owner, study)
    assert {each["tag"]: each["near"] for each in found["not_examined"]} == {
        "PSV-310": ["PSV-301"],
        "V-1": [],
    }
    assert [(each["tag"], each["near"]) for each in found["not_on_drawing"]] == [("PSV-301", ["PSV-310"])]


def test_a_kind_raises_its_questions_until_the_rows_answer_them(owner, study, node):
    draw(owner, study, "LV-1", "LIC-1", "FV-2", "P-3", "PSV-4", "LSHH-5")
    trip = owner.create("safeguards", study=study["id"], text="LSHH-5 trips the feed")
    scenario(
        owner, node, "Low level", "LIC-1 opens the valve", consequence="PSV-4 lifts", safeguards=[trip["id"]]
    )
    scenario(owner, node, "Leak", "Seal of P-3 leaks")
    assert set(asked(owner, study)) == {
        *("control_valve_closed:LV1", "control_valve_open_closed:FV2"),
        *("pump_stops:P3", "relief_guards_nothing:PSV4"),
    }


def test_a_failure_is_asked_about_under_its_other_deviations_if_the_team_repeats_causes(owner, study, node):
    draw(owner, study, "FV-1", "B-2")
    scenario(owner, node, "Less flow", "FV-1 fails closed")
    scenario(owner, node, "Less flow", "Feed pump B-2 trips")
    owner.create("deviations", node=node["id"], text="Low pressure", no_credible_cause=True)

    def effects():
        return [each["text"] for each in asked(owner, study).values() if each["group"] == "effect"]

    assert effects() == []
    scenario(owner, node, "Pressão alta", "FV-1 falha fechada")
    assert effects() == ["The study has this elsewhere, and not under “Low pressure”: B-2 stops."]


def test_a_tag_that_only_says_where_has_not_failed(owner, study, node):
    draw(owner, study, "FV-1", "P-2", "XV-3")
    scenario(owner, node, "No flow", "FV-1 fails closed on pump P-2, and XV-3 is open")
    assert set(asked(owner, study)) == {"control_valve_open:FV1", "pump_stops:P2", "shutoff_valve_closed:XV3"}


def test_minor_tags_make_one_question_whose_answer_does_not_cover_a_new_one(owner, study, node):
    drawing = draw(owner, study, "AB-001", "AB-002", "AB-003", "YS-Y0011")
    valve, several = sorted(asked(owner, study).values(), key=lambda each: each["id"])
    assert valve["id"] == "control_valve_open_closed:YSY0011"
    assert [each["tag"] for each in several["points"]] == ["AB-001", "AB-002", "AB-003"]
    owner.create("coverage-answers", study=study["id"], question=several["id"], reason="Drains")
    owner.create("drawing-tags", drawing=drawing["id"], tag="AB-004")
    found = asked(owner, study)
    assert found[several["id"]]["answer"]["reason"] == "Drains"
    assert found["not_examined:AB004"]["answer"] is None
    stale = {"study": study["id"], "question": "several:0", "reason": "Drains"}
    assert owner.call("POST", "coverage-answers/", stale).status == 400


@pytest.mark.parametrize(
    ("cause", "mode"),
    [("LV-1 falha aberta", "open"), ("LV-1 não abre", "closed"), ("LV-1 fails to close", "open")],
)
def test_the_way_that_a_valve_fails(cause, mode):
    assert failures_in(cause) & {"open", "closed"} == {mode}


def test_marks_give_a_node_its_equipment_and_the_team_has_the_last_word(owner, study, node):
    drawing = draw(owner, study, "PI-1", "PI-2", "PI-3", "PI-4", "PI-5")
    mark = {"drawing": drawing["id"], "node": node["id"]}
    owner.create("marks", **mark, shape="area", points=[[0, 0], [0.15, 0], [0.15, 1], [0, 1]])
    owner.create("marks", **mark, points=[[0.29, 0.52], [0.41, 0.52]])
    other = owner.create("nodes", study=study["id"], title="Other")
    owner.update("drawing-tags", owner.list("drawing-tags", study=study["id"])[3], node=other["id"])
    assert [each["tag"] for each in coverage(owner, study, f"?node={node['id']}")["tags"]] == ["PI-1", "PI-3"]


def test_not_relevant_needs_a_reason_which_is_kept_and_leaves_the_check(owner, study, node):
    draw(owner, study, "P-3")

    def rules():
        return [each["rule"] for each in owner.get(f"studies/{study['id']}/findings/")["results"]]

    answer = {"study": study["id"], "question": "pump_stops:P3"}
    assert "equipment_question" in rules()
    assert owner.call("POST", "coverage-answers/", answer | {"reason": " "}).status == 400
    owner.create("coverage-answers", **answer, reason="Spare, drained and blinded")
    assert asked(owner, study)["pump_stops:P3"]["answer"]["reason"] == "Spare, drained and blinded"
    assert "equipment_question" not in rules()
    assert "Spare, drained" in owner.pages().get(f"/studies/{study['id']}/drawings/completeness/").text


def test_precedents_come_only_from_studies_that_the_user_may_read(owner, teammate, study, node):
    def rated(severity):
        return {"current": {"likelihood": "3", "severity": {"people": severity}}}

    earlier = owner.create("studies", title="Unit 2")
    there = owner.create("nodes", study=earlier["id"], title="Drum")
    source = scenario(
        owner,
        there,
        "More pressure",
        "PV-7 fails closed",
        consequence="Rupture of V-9 and fire",
        ratings=rated("5"),
    )
    owner.create("drawing-tags", drawing=draw(owner, study)["id"], tag="PV-1", node=node["id"])
    scenario(
        owner, node, "High pressure", "Blocked outlet", consequence="Rupture of V-1, fire", ratings=rated("2")
    )

    def borrowed(client):
        return [(q["group"], q["sources"][0]["id"]) for q in asked(client, study).values() if q["sources"]]

    assert borrowed(owner) == [("precedent", source["id"]), ("rating", source["id"])]
    assert borrowed(teammate) == []

    def checked(client):
        return [
            e
            for e in client.get(f"studies/{study['id']}/findings/")["results"]
            if "nother study" in e["message"]
        ]

    assert [each["rule"] for each in checked(owner)] == ["recorded_elsewhere", "rated_otherwise"]
    assert checked(teammate) == []
    owner.create("waivers", study=study["id"], finding=checked(owner)[1]["id"], reason="Smaller drum")
    report = str(build_document(study["id"], "en", formats=["xlsx"]))
    assert "this node lacks" not in report
    assert "Smaller drum" in report
    assert not any(each in report for each in ("PV-7", "V-9", "Unit 2"))

    def printed(client):
        content = client.call("GET", f"studies/{study['id']}/export/xlsx/").content
        return str([list(sheet.values) for sheet in load_workbook(io.BytesIO(content))])

    own = printed(owner)
    assert "this node lacks: PV-1 closes" in own
    assert not any(each in own for each in ("PV-7", "V-9", "Unit 2"))
    membership = owner.create("memberships", study=earlier["id"], user="teammate", role="viewer")
    assert "this node lacks" in printed(teammate)
    owner.delete("memberships", membership)
    assert (borrowed(teammate), checked(teammate)) == ([], [])
    assert "this node lacks" not in printed(teammate)
    (lacking,) = (name for name in asked(owner, study) if name.startswith("precedent:"))
    owner.create("coverage-answers", study=study["id"], question=lacking, reason="It fails open")
    assert "It fails open" in printed(teammate)
    scenario(owner, node, "High pressure", "PV-1 closes")
    assert borrowed(owner) == [("rating", source["id"])]
    owner.update("rows", source, ratings=rated("2"))
    assert borrowed(owner) == []
    assert Digest.objects.filter(study=earlier["id"]).exists()
    owner.delete("studies", earlier)
    assert not Digest.objects.filter(study=earlier["id"]).exists()


@pytest.mark.parametrize("language", ["en", "pt-br"])
def test_the_example_has_its_two_gaps_to_find(owner, language):
    made = owner.pages().post("/examples/flash-drum/", headers={"Accept-Language": language})
    study = {"id": int(made.url.split("/")[2])}
    read_waiting()
    found = asked(owner, study)
    assert found["not_on_drawing:PSV130"]["near"][0] == "PSV-103"
    assert {name for name in found if "closed" in name or "stops" in name} == {
        "control_valve_open_closed:TV109"
    }
    assert all(each["nodes"] for each in found.values())
