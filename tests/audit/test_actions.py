import csv
from datetime import timedelta
from io import BytesIO, StringIO

import openpyxl
import pytest
from django.utils import timezone

from hazop.methods.owners import Account, Directory
from hazop.models import Recommendation, Study
from hazop.services.studies import new_study
from tests.audit.ratings import INTOLERABLE, MODERATE, TOLERABLE


def patch(client, action, **fields):
    return client.call("PATCH", f"recommendations/{action['id']}/", fields)


def in_days(days):
    return (timezone.localdate() + timedelta(days)).isoformat()


@pytest.mark.parametrize("status", ["done", "verified", "rejected"])
def test_closing_needs_words(owner, study, action, status):
    refused = patch(owner, action, status=status)
    assert (refused.status, list(refused.body)) == (400, ["response"])
    assert (
        owner.call("POST", "recommendations/", {"study": study["id"], "text": "x", "status": status}).status
        == 400
    )
    closed = owner.update("recommendations", action, status=status, response="See work order 12")
    assert (closed["closed_by"], closed["closed_on"]) == ("owner", in_days(0))
    assert patch(owner, action, response=" ").status == 400


def test_who_closed_and_who_verified_follow_the_status(owner, viewer, action):
    def signatures(client, **fields):
        record = client.update("recommendations", action, **fields)
        return record["closed_by"], record["verified_by"]

    assert signatures(viewer, status="done", response="Fitted") == ("viewer", "")
    assert signatures(owner, status="verified") == ("viewer", "owner")
    assert patch(owner, action, response="Something else").status == 400
    assert patch(viewer, action, status="open").status == 403
    assert signatures(owner, status="done") == ("viewer", "")
    assert signatures(owner, status="rejected") == ("owner", "")
    assert signatures(viewer, status="in_progress") == ("", "")


def test_a_viewer_answers_their_own_action_and_nothing_else(owner, viewer, study, action, row):
    other = owner.create("recommendations", study=study["id"], text="Paint it", owner="owner")
    assert patch(viewer, other, response="Mine now").status == 403
    for fields in ({"text": "Less"}, {"due": "2099-01-01"}, {"owner": "owner"}, {"status": "Verified"}):
        assert patch(viewer, action, response="Done", **fields).status == 403
    assert viewer.call("DELETE", f"recommendations/{action['id']}/").status == 403
    assert viewer.call("POST", "recommendations/", {"study": study["id"], "response": "x"}).status == 403
    assert viewer.call("PATCH", f"rows/{row['id']}/", {"consequence": "None"}).status == 403
    viewer.update("recommendations", action, status="done", response="Fitted")
    last = owner.list(f"studies/{study['id']}/changes")[-1]
    assert (last["user"], last["after"]["response"]) == ("viewer", "Fitted")
    viewer.post(f"studies/{study['id']}/undo/")
    assert owner.read("recommendations", action)["status"] == "open"


def test_an_action_is_answered_in_a_closed_study(viewer, study, action):
    Study.objects.filter(pk=study["id"]).update(closed=True)
    assert viewer.update("recommendations", action, status="done", response="Fitted")["status"] == "done"


@pytest.mark.parametrize(
    ("owner_text", "username"),
    [
        ("OPS1", "ops1"),
        ("operação  sul", "ops1"),
        ("Operacao Sul (turno B)", "ops1"),
        ("ops@example.com", "ops1"),
        ("Maintenance", ""),
        ("Operação", ""),
        ("ops1 / maint1", ""),
        ("maint1", "maint1"),
        ("(unknown)", ""),
    ],
)
def test_an_owner_names_one_member_or_none(owner_text, username):
    accounts = [
        Account("ops1", "Operação Sul", "ops@example.com"),
        Account("maint1", "Maintenance", ""),
        Account("maint2", "Maintenance", ""),
        Account("other", "maint1", ""),
    ]
    assert Directory(accounts).find(owner_text) == username


def test_the_link_follows_joining_and_leaving_but_not_a_change_of_name(owner, viewer, outsider, study):
    later, unclaimed = (
        owner.create("recommendations", study=study["id"], text=name, owner=name)
        for name in ("Outsider", "Plant Manager")
    )
    assert later["assignee"] == ""
    viewer.user.first_name = "Plant Manager"
    viewer.user.save()
    membership = owner.create("memberships", study=study["id"], user="outsider", role="viewer")
    assert patch(outsider, later, status="in_progress").status == 200
    assert patch(viewer, unclaimed, status="in_progress").status == 403
    owner.delete("memberships", membership)
    assert owner.read("recommendations", later)["assignee"] == ""
    assert outsider.list("recommendations", mine="true") == []


def test_an_old_closed_action_comes_in_is_found_and_survives_undo(owner):
    with new_study(owner.user, {"title": "From a file"}) as writer:
        old = {"id": writer.create(Recommendation, {"text": "Add a drain", "status": "done"}).id}
    study = f"studies/{writer.study.id}"
    assert owner.update("recommendations", old, owner="Operations")["closed_by"] == ""
    owner.delete("recommendations", old)
    owner.post(f"{study}/undo/")
    assert [each["rule"] for each in owner.list(f"{study}/findings")] == ["closed_without_response"]


@pytest.fixture
def register(owner, study):
    def add(text, ratings, **fields):
        action = owner.create("recommendations", study=study["id"], text=text, **fields)
        for rating in ratings:
            owner.add_row(study["id"], ratings={"current": rating}, recommendations=[action["id"]])

    add("closed", [INTOLERABLE], due=in_days(-9), status="done", response="Yes")
    add("low", [TOLERABLE], due=in_days(0), owner="Operação")
    add("medium", [TOLERABLE, MODERATE], owner="owner")
    add("unrated", [TOLERABLE, {}])
    add("high", [{}, INTOLERABLE], due=in_days(30))
    add("late", [TOLERABLE], due=in_days(-1))


def test_priority_order_and_filters(owner, study, register):
    def texts(**filters):
        return [each["text"] for each in owner.list("recommendations", study=study["id"], **filters)]

    actions = owner.list("recommendations")
    assert [each["priority"] for each in actions] == ["high", "low", "medium", "incomplete", "high", "low"]
    assert texts(order="urgency") == ["late", "high", "unrated", "medium", "low", "closed"]
    assert texts(overdue="true") == ["late"]
    assert len(texts(overdue="false")) == 5
    assert texts(priority="high", status="unfinished") == ["high"]
    assert texts(owner="operacao") == texts(q="LOW opera") == texts(row=actions[1]["rows"][0]) == ["low"]
    assert texts(mine="true") == ["medium"]
    assert list(owner.call("GET", "recommendations/?status=late").body) == ["status"]
    owner.update("rows", {"id": actions[1]["rows"][0]}, ratings={"current": INTOLERABLE})
    assert owner.read("recommendations", actions[1])["priority"] == "high"


def test_my_actions_span_studies(owner, viewer, action):
    second = owner.create("studies", title="Jetty")
    owner.create("memberships", study=second["id"], user="viewer", role="viewer")
    late = owner.create("recommendations", study=second["id"], text="b", owner="viewer", due=in_days(-1))
    mine = viewer.list("recommendations", mine="true", order="urgency")
    assert [each["id"] for each in mine] == [late["id"], action["id"]]


def test_a_bulk_edit_is_all_or_nothing_and_one_undo(owner, viewer, outsider, study, action):
    answered = owner.create("recommendations", study=study["id"], text="b", response="Done")
    foreign = outsider.create("recommendations", study=outsider.create("studies", title="x")["id"], text="c")
    body = {"study": study["id"], "ids": [answered["id"], action["id"]], "values": {"status": "done"}}

    def state():
        return [(each["status"], each["due"]) for each in owner.list("recommendations")]

    refused = owner.call("POST", "recommendations/bulk/", body)
    assert (refused.status, state()) == (400, [("open", None)] * 2)
    assert "Recommendation 1 " in refused.body["ids"][0]
    body["values"] = {"due": "2031-05-01"}
    assert [each.call("POST", "recommendations/bulk/", body).status for each in (viewer, outsider)] == [
        403,
        404,
    ]
    assert owner.call("POST", "recommendations/bulk/", body | {"ids": [foreign["id"]]}).status == 400
    assert owner.post("recommendations/bulk/", **body) == {"changed": 2}
    assert state() == [("open", "2031-05-01")] * 2
    owner.post(f"studies/{study['id']}/undo/")
    assert state() == [("open", None)] * 2


def test_exports_keep_text_as_text(owner, outsider, study):
    texts = ["=1+1", "+55 valve", "@SUM(A1)", "-40 °C", "007", 'Say "no";\nthen, stop', "<r>&</r>"]
    for text in texts:
        owner.create("recommendations", study=study["id"], text=text, due="2031-05-01")
    path = f"recommendations/export/{{}}/?study={study['id']}".format

    sheet = openpyxl.load_workbook(BytesIO(owner.call("GET", path("xlsx")).content)).active
    assert [(cell.value.strip(), cell.data_type) for cell in sheet["C"][1:]] == [
        (text, "s") for text in texts
    ]
    assert sheet["F2"].value.date().isoformat() == "2031-05-01"

    lines = list(csv.DictReader(StringIO(owner.call("GET", path("csv")).content.decode("utf-8-sig"))))
    assert [line["Recommendation"] for line in lines] == [f"'{text}" for text in texts[:4]] + texts[4:]
    assert len(owner.call("GET", path("csv") + "&q=valve").content.splitlines()) == 2
    assert b"valve" not in outsider.call("GET", path("csv")).content
