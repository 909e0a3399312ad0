import pytest

from drawings.models import Drawing
from hazop.models import StoredFile, Study
from tests.drawings.sheets import upload

pytestmark = pytest.mark.usefixtures("no_reports")


def rated(likelihood, severity):
    return {"current": {"likelihood": likelihood, "severity": {"overall": severity}}}


@pytest.fixture
def issue(owner, study):
    return lambda label: owner.create("revisions", study=study["id"], label=label)["id"]


@pytest.fixture
def compare(owner, study):
    return lambda first, second="present": owner.get(
        f"studies/{study['id']}/comparison/?from={first}&to={second}"
    )


def test_rows_added_removed_and_changed(owner, study, row, issue, compare):
    doomed = owner.create("rows", cause=row["cause"], consequence="Vent lifts")
    untouched = owner.create("rows", cause=row["cause"], consequence="Bund fills")
    first = issue("A")
    owner.delete("rows", doomed)
    guard = owner.create("safeguards", study=study["id"], text="Level alarm")
    owner.update("rows", row, consequence="Spill", safeguards=[guard["id"]])
    owner.create("rows", cause=row["cause"], consequence="Fire", position=1)
    second = issue("B")
    owner.update("rows", untouched, notes="After B")

    found = compare(first, second)
    assert (found["from"], found["to"]) == ("A", "B")
    assert [(each["number"], each["consequence"]) for each in found["added"]] == [("1.1.1.1", "Fire")]
    assert [(each["number"], each["consequence"]) for each in found["removed"]] == [("1.1.1.2", "Vent lifts")]
    [changed] = found["changed"]
    assert (changed["old_number"], changed["number"]) == ("1.1.1.1", "1.1.1.2")
    assert changed["cells"] == [
        {"path": ["consequence"], "old": "Overflow", "new": "Spill"},
        {"path": ["safeguards"], "old": [], "new": ["Level alarm"]},
    ]
    assert [(each["kind"], each["name"], each["action"]) for each in found["records"]] == [
        ("safeguard", "Level alarm", "added")
    ]
    assert [each["consequence"] for each in compare(second)["changed"]] == ["Bund fills"]
    assert compare(second, first)["removed"] == found["added"]
    assert not any(
        compare(first, first)[part] for part in ("added", "removed", "changed", "risks", "records")
    )


def test_risks_that_moved_with_the_rises_first(owner, row, issue, compare):
    low, high = rated("1", "1"), rated("5", "5")
    moves = {"down": (high, low), "unrated": (high, {"current": None}), "up": (low, high), "rated": ({}, low)}
    moves["same class"] = (low, rated("2", "1"))
    rows = {
        name: owner.create("rows", cause=row["cause"], consequence=name, ratings=was)
        for name, (was, _now) in moves.items()
    }
    first = issue("A")
    for name, (_was, now) in moves.items():
        owner.update("rows", rows[name], ratings=now)
    risks = compare(first)["risks"]
    assert [(each["consequence"], each["direction"]) for each in risks] == [
        (name, name) for name in ("up", "down", "unrated", "rated")
    ]
    assert (risks[0]["old"]["tolerability"], risks[0]["new"]["tolerability"]) == ("tolerable", "intolerable")


def test_a_repainted_matrix_moves_risks_that_nobody_retyped(owner, study, row, issue, compare):
    owner.update("rows", row, ratings=rated("1", "1"))
    first = issue("A")
    definition = study["matrix_definition"]
    worst = definition["classes"][-1]["code"]
    owner.update("studies", study, matrix_definition={"cells": [[worst] * 5] * 5})
    found = compare(first)
    assert [(each["direction"], each["new"]["code"]) for each in found["risks"]] == [("up", worst)]
    assert [each["kind"] for each in found["records"]] == ["study"]


def test_a_revision_of_another_study_is_refused(outsider, study, issue):
    first, theirs = issue("A"), outsider.create("studies", title="Other")
    assert outsider.call("GET", f"studies/{study['id']}/comparison/?from={first}").status == 404
    answer = outsider.call("GET", f"studies/{theirs['id']}/comparison/?from={first}")
    assert (answer.status, list(answer.body)) == (400, ["from"])


def test_a_required_sil_that_moved_is_listed_under_its_row(owner, study, row, issue, compare):
    owner.update("rows", row, ratings=rated("3", "5"))
    scenario = owner.create("lopa-scenarios", row=row["id"], initiating_frequency=0.001)
    first = issue("A")
    later = owner.update("lopa-scenarios", scenario, initiating_frequency=0.1)
    [record] = compare(first)["records"]
    assert (record["kind"], record["name"]) == ("lopa_scenario", "1.1.1.1 Overflow")
    moved = {"path": ["result", "sil"], "old": scenario["result"]["sil"], "new": later["result"]["sil"]}
    assert moved in record["cells"]
    page = owner.pages().get(f"/studies/{study['id']}/revisions/compare/").content.decode()
    assert "<ins>0.1</ins>" in page


def test_classes_of_a_teams_own_scale_are_not_half_translated(owner, study, row, issue):
    classes = study["matrix_definition"]["classes"]
    classes[0]["name"] = "Very Low"
    owner.update("studies", study, matrix_definition={"classes": classes})
    issue("A")
    owner.update("rows", row, ratings=rated("5", "5"))
    page = owner.pages().get(f"/studies/{study['id']}/revisions/compare/", HTTP_ACCEPT_LANGUAGE="pt-br").text
    assert "Riscos que mudaram" in page
    assert ">Intolerable</span>" in page


def test_the_page_opens_on_the_last_two_and_shows_no_digests_or_coordinates(owner, study, row, issue):
    drawing, node = upload(owner, study), owner.list("nodes")[0]
    mark = owner.create("marks", drawing=drawing["id"], node=node["id"], points=[[0.125, 0.2], [0.3, 0.4]])
    issue("A")
    owner.update("marks", mark, points=[[0.625, 0.2], [0.3, 0.4]])
    replaced = StoredFile.keep(Study.objects.get(pk=study["id"]), b"Another sheet")
    Drawing.objects.update(file=replaced)
    owner.update("studies", study, form={"columns": [{"id": "c1", "label": "Shutdown", "type": "boolean"}]})
    owner.update("rows", row, extra={"c1": True})
    issue("B")
    owner.update("rows", row, consequence="Only now")
    page = owner.pages().get(f"/studies/{study['id']}/revisions/compare/").text
    shown = page[page.index('class="page comparison"') :]
    assert all(words in shown for words in ("<ins>A new file</ins>", "<ins>Changed</ins>", '"row">Shutdown<'))
    assert not any(words in shown for words in (replaced, "0.625", "Only now"))
