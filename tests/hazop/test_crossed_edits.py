"""An edit applies once, to the state that its author saw."""

import json
import re

import pytest
from django.test import Client

from accounts.models import ApiToken
from hazop.models.records import new_key
from hazop.services.repairs import REPAIRS, make_repairs
from tests.hazop.steps import Tab, citing, updating

SEVERE = {"current": {"likelihood": "3", "severity": {"overall": "5"}}}


def sequence(member, study):
    return member.read("studies", study)["sequence"]


def reversal(owner, study):
    """The step that the matrix editor sends when the codes of severity are turned round."""
    definition = owner.read("studies", study)["matrix_definition"]
    codes = [level["code"] for level in definition["severities"]]
    moves = dict(zip(codes, reversed(codes), strict=True))
    for level in definition["severities"]:
        level["code"] = moves[level["code"]]
    values = {"matrix_definition": definition}
    return {"op": "update", "kind": "study", "key": "study", "values": values, "moves": {"severity": moves}}


def current(member, row):
    return member.read("rows", row)["ratings"]["current"]


def test_a_recoding_sent_twice_moves_the_levels_once(owner, study, row):
    risk = owner.update("rows", row, ratings=SEVERE)["ratings"]["current"]["risk"]
    tab, step, seen = Tab(owner, study), reversal(owner, study), sequence(owner, study)
    tab.send(step, seen=seen)
    tab.send(step, seen=seen)
    assert (current(owner, row)["severity"], current(owner, row)["risk"]) == ({"overall": "1"}, risk)


def test_a_level_typed_before_a_recoding_is_not_stored_after_it(owner, teammate, study, row):
    seen = sequence(owner, study)
    Tab(owner, study).send(reversal(owner, study))
    rating, text = Tab(teammate, study).send(
        updating(row, ratings=SEVERE), updating(row, notes="x"), seen=seen
    )
    assert (rating["status"], rating["details"]["user"], text["status"]) == ("conflict", "owner", "ok")


def test_a_deleted_row_does_not_come_back_at_another_severity(owner, teammate, study, row):
    teammate.delete("rows", teammate.update("rows", row, ratings=SEVERE))
    Tab(owner, study).send(reversal(owner, study))
    refusal = teammate.call("POST", f"studies/{study['id']}/undo/", {})
    assert (refusal.status, "owner" in refusal.body["detail"]) == (409, True)
    teammate.post(f"studies/{study['id']}/undo/", on_conflict="overwrite")
    assert (current(owner, row)["severity"], current(owner, row)["risk"]) == ({}, None)


def test_a_new_colour_does_not_stand_in_the_way_of_an_undo(owner, teammate, study, row):
    teammate.delete("rows", teammate.update("rows", row, ratings=SEVERE))
    definition = owner.read("studies", study)["matrix_definition"]
    definition["classes"][0]["colour"] = "#123456"
    owner.update("studies", study, matrix_definition=definition)
    teammate.post(f"studies/{study['id']}/undo/")
    assert current(owner, row)["severity"] == {"overall": "5"}


def test_a_recoding_is_not_undone_under_a_later_rating(owner, teammate, study, row):
    Tab(owner, study).send(reversal(owner, study))
    teammate.update("rows", row, ratings=SEVERE)
    assert owner.call("POST", f"studies/{study['id']}/undo/", {"on_conflict": "overwrite"}).status == 409
    teammate.post(f"studies/{study['id']}/undo/")
    owner.post(f"studies/{study['id']}/undo/")


@pytest.mark.parametrize("op", ["cite", "uncite"])
def test_an_entry_that_was_just_reworded_is_not_typed_over(owner, teammate, study, row, op):
    entry = owner.create("recommendations", study=study["id"], text="Fit an alarm")
    owner.update("rows", row, recommendations=[entry["id"]])
    seen = sequence(owner, study)
    owner.update("recommendations", entry, text="Fit a trip")
    step = citing(row, "Train them", field="recommendations", replaces=entry["key"])
    step |= {"op": "uncite", "target": entry["key"]} if op == "uncite" else {}
    (result,) = Tab(teammate, study).send(step, seen=seen)
    assert (result["status"], result["details"]["theirs"]) == ("conflict", "Fit a trip")
    assert owner.read("rows", row)["recommendations"] == [entry["id"]]


def test_a_deletion_does_not_take_what_its_author_never_saw(owner, teammate, study, row):
    seen = sequence(owner, study)
    owner.update("rows", row, notes="An hour's discussion")
    step = {"op": "delete", "kind": "node", "key": owner.list("nodes")[0]["key"]}
    assert Tab(teammate, study).statuses(step, seen=seen) == ["conflict"]
    assert Tab(teammate, study).statuses(step, seen=sequence(owner, study)) == ["ok"]


def test_a_made_up_key_holds_for_the_edits_sent_with_it(owner, study, row):
    owner.create("safeguards", study=study["id"], text="Bund")
    cite = citing(row, "Bund")
    edits = [
        {"id": new_key(), "client": "a", "seen": 0, "steps": [s]} for s in (cite, cite | {"op": "uncite"})
    ]
    edits[1]["seen"] = edits[0]["seen"] = sequence(owner, study)
    form = {"user": "owner", "edits": json.dumps({"since": 0, "edits": edits})}
    owner.pages().post(f"/studies/{study['id']}/edits/", form)
    assert owner.read("rows", row)["safeguards"] == []


def test_retyping_changes_capitals_and_a_cut_keeps_the_number(owner, study, row):
    tab, cite = Tab(owner, study), citing(row, "fit lah-1", field="recommendations")
    tab.send(cite)
    tab.send(citing(row, "Fit LAH-1", field="recommendations", replaces=cite["target"]))
    tab.send(cite | {"op": "uncite", "keep": True})
    tab.send(citing(owner.add_row(study["id"]), "Fit LAH-1", field="recommendations"))
    assert [(each["number"], each["text"]) for each in owner.list("recommendations")] == [(1, "Fit LAH-1")]


def test_a_duplicate_keeps_its_lopa_and_leaves_the_comments(owner, study, row):
    owner.update("rows", row, ratings=SEVERE)
    owner.create("comments", row=row["id"], text="Check this")
    scenario = owner.create("lopa-scenarios", row=row["id"], initiating_frequency=0.1)
    owner.create("lopa-factors", scenario=scenario["id"], role="modifier", name="Ignition", probability=0.5)
    step = {"op": "duplicate", "kind": "node", "key": owner.list("nodes")[0]["key"]}
    assert Tab(owner, study).statuses(step) == ["ok"]
    results = [each["result"]["mitigated_frequency"] for each in owner.list("lopa-scenarios")]
    assert (results, len(owner.list("comments"))) == ([0.05, 0.05], 1)


def test_undo_says_what_it_undid_and_asks_first_on_another_page(owner, study, row):
    tab = Tab(owner, study)
    tab.send(updating(row, consequence="Fire"), page="/")
    (asked,) = tab.send({"op": "undo"}, page="/matrix/")
    assert (asked["status"], owner.read("rows", row)["consequence"]) == ("elsewhere", "Fire")
    (done,) = tab.send({"op": "undo", "expected": asked["details"]["expected"]}, page="/matrix/")
    assert "Consequence, from “Overflow” to “Fire”" in done["said"]
    # The same answer again must not reach the edit before.
    assert tab.statuses({"op": "undo", "expected": asked["details"]["expected"]}) == ["refused"]


def test_a_conflict_names_whoever_changed_that_cell(owner, teammate, viewer, study, row):
    owner.update("memberships", owner.list("memberships")[-1], role="editor")
    owner.update("rows", row, consequence="Mine")
    teammate.update("rows", row, consequence="Theirs")
    viewer.update("rows", row, notes="Another cell")
    assert owner.call("POST", f"studies/{study['id']}/undo/", {}).body["detail"].startswith("teammate ")


def form_on(browser, path):
    return {"csrfmiddlewaretoken": re.search(r'csrfmiddlewaretoken" value="(\w+)', browser.get(path).text)[1]}


def test_a_form_sent_twice_makes_one_study_and_a_fresh_form_another(owner):
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(owner.user)
    form = form_on(browser, "/") | {"title": "Once"}
    assert browser.post("/", form).url == browser.post("/", form).url
    assert len(owner.list("studies")) == 1
    browser.post("/", form_on(browser, "/") | {"title": "Once"})
    assert len(owner.list("studies")) == 2


def test_reloading_makes_no_second_token(owner):
    browser, path = owner.pages(), "/accounts/tokens/"
    form = form_on(browser, path) | {"name": "Script", "days": "7"}
    assert 'id="secret"' in browser.post(path, form).text
    again = browser.post(path, form, follow=True, headers={"Referer": path}).text
    assert "already been sent" in again
    assert ApiToken.objects.filter(name="Script").count() == 1


def test_a_repair_is_made_once_and_is_nobodys_edit(owner, study, row, monkeypatch):
    def repair(writer):
        record = writer.study.row_set.get()
        writer.update(record, {"notes": record.notes + "Mended."})

    monkeypatch.setitem(REPAIRS, "a test's", repair)
    make_repairs()
    make_repairs()
    assert owner.read("rows", row)["notes"] == "Mended."
    assert owner.get(f"studies/{study['id']}/changes/")["results"][-1]["user"] == ""
