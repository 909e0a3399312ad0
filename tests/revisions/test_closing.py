import json

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from archive import export_archive, import_archive
from hazop.models import Study
from hazop.services.steps import apply_edit
from tests.drawings.sheets import encoded

pytestmark = pytest.mark.usefixtures("no_reports")


def close(client, study):
    return client.create("closures", study=study["id"], action="close")


def reopening(client, study, reason):
    return client.call("POST", "closures/", {"study": study["id"], "action": "reopen", "reason": reason})


def test_a_closed_study_refuses_every_way_of_writing(owner, study, row):
    owner.update("rows", row, notes="Typed before closing")
    close(owner, study)
    before = export_archive(Study.objects.get())
    path = f"studies/{study['id']}/"
    answers = [
        owner.call("PATCH", f"rows/{row['id']}/", {"consequence": "Spill"}),
        owner.call("DELETE", f"rows/{row['id']}/"),
        owner.call("POST", "nodes/", {"study": study["id"], "title": "Pump"}),
        owner.call("POST", "recommendations/", {"study": study["id"], "text": "A late finding"}),
        owner.call("PATCH", path, {"matrix": "iso-17776"}),
        owner.call("POST", f"{path}undo/", {}),
        owner.call("DELETE", path),
        owner.upload("drawings/", "a.png", encoded(), study=study["id"]),
    ]
    assert [(each.status, "closed" in each.body["detail"]) for each in answers] == [(403, True)] * 8
    typed_offline = {"op": "update", "kind": "row", "key": row["key"], "values": {"notes": "Late"}}
    [result], _writer = apply_edit(
        owner.user, study["id"], "tab", {"id": "1", "seen": 0, "steps": [typed_offline]}
    )
    assert result["status"] == "closed"
    assert export_archive(Study.objects.get()) == before


def test_the_flag_cannot_be_written(owner, study):
    close(owner, study)
    assert owner.update("studies", study, closed=False)["closed"] is True


def test_actions_members_and_revisions_go_on(owner, outsider, study):
    action = owner.create("recommendations", study=study["id"], text="Fit a trip", owner="outsider")
    close(owner, study)
    owner.create("memberships", study=study["id"], user="outsider", role="viewer")
    assert outsider.update("recommendations", action, status="done", response="Fitted")["status"] == "done"
    outsider.post(f"studies/{study['id']}/undo/")
    assert owner.read("recommendations", action)["status"] == "open"
    assert owner.create("revisions", study=study["id"], label="Final")["label"] == "Final"


def test_a_facilitator_reopens_with_a_reason(owner, teammate, study, row):
    assert teammate.call("POST", "closures/", {"study": study["id"], "action": "close"}).status == 403
    assert list(reopening(owner, study, "Too soon").body) == ["action"]
    closure = close(owner, study)
    assert reopening(teammate, study, "A new pump").status == 403
    assert list(reopening(owner, study, " ").body) == ["reason"]
    assert reopening(owner, study, "A new pump").status == 201
    assert teammate.update("rows", row, notes="Open again")["notes"] == "Open again"
    logged = [
        each["after"]
        for each in owner.get(f"studies/{study['id']}/changes/")["results"]
        if each["kind"] == "closure"
    ]
    assert [(each["action"], each["reason"], each["author"]) for each in logged] == [
        ("close", "", "owner"),
        ("reopen", "A new pump", "owner"),
    ]
    step = {"op": "delete", "kind": "closure", "key": closure["key"]}
    [result], _writer = apply_edit(owner.user, study["id"], "tab", {"id": "1", "seen": 0, "steps": [step]})
    assert result["status"] == "forbidden"


@pytest.mark.parametrize("reopened", [False, True])
def test_an_imported_study_is_as_closed_as_it_was(owner, study, row, reopened):
    close(owner, study)
    if reopened:
        reopening(owner, study, "A new pump")
    archive = json.loads(json.dumps(export_archive(Study.objects.get())))
    copy = Study.objects.get(pk=import_archive(owner.user, archive).id)
    assert copy.closed is not reopened
    assert export_archive(copy)["records"]["closure"] == archive["records"]["closure"]


def test_a_cell_save_reads_nothing_of_this_app(owner, row):
    with CaptureQueriesContext(connection) as queries:
        owner.update("rows", row, consequence="Spill")
    assert len(queries) > 0
    assert not [each for each in queries if "revisions_" in each["sql"]]
