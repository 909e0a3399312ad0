from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from hazop.methods.pace import pace
from hazop.models import Edit, Invitation
from hazop.services.steps import apply_edit


def at(hour):
    return datetime(2024, 3, 4, tzinfo=UTC) + timedelta(hours=hour)


def test_the_pace_counts_overlaps_once_and_only_work_done_in_meetings():
    result = pace([(at(9), at(11)), (at(10), at(12))], [at(9.5), at(11.5), at(15)], [(4, 3), (8, 0), (0, 0)])
    # 2 in 3 hours. Left: 1 + 8 open, and an empty node of the average size, 6.
    assert (result.hours, result.finished, result.hours_left) == (3, 2, pytest.approx(22.5))


def test_no_pace_is_made_up():
    assert pace([(at(9), at(11))], [], [(4, 0)]).hours_left is None
    assert pace([(at(9), at(9.1))], [at(9.05)], [(4, 1)]).hours_left is None


def test_the_summary_of_a_day_on_the_rooms_clock(owner, study):
    def add(collection, **fields):
        return owner.create(collection, study=study["id"], **fields)

    node = add("nodes", title="Reactor", library="continuous")
    closed = [
        owner.update("deviations", each, no_credible_cause=True) for each in owner.list("deviations")[:4]
    ]
    add("recommendations", text="Add a switch")
    Edit.objects.update(time=at(13))
    add("recommendations", text="From another day")
    add("questions", text="Open")
    add("questions", text="Settled", answer="Yes")
    person = add("participants", name="Unit engineer", discipline="Process")
    times = {"date": "2024-03-04", "start": "9", "end": "11h00", "time_zone": "America/Sao_Paulo"}
    meeting = add("meetings", attendees=[person["id"]], **times)

    summary = owner.get(f"meetings/{meeting['id']}/summary/")
    finished = [each["id"] for each in closed]
    assert summary["covered"] == [{"node": node["id"], "title": "Reactor", "finished_deviations": finished}]
    assert [each["text"] for each in summary["new_recommendations"]] == ["Add a switch"]
    assert [each["text"] for each in summary["open_questions"]] == ["Open"]
    assert summary["attendance"] == {"Process": ["Unit engineer"]}
    # 4 of 16 in two hours.
    assert summary["pace"]["hours_left"] == 6


def test_a_night_meeting_and_what_counts_as_its_work(owner, study):
    node = owner.create("nodes", study=study["id"], title="Reactor")
    kept, dropped = (owner.create("recommendations", study=study["id"], text=text) for text in "ab")
    pasted = [
        {"op": "create", "kind": "deviation", "key": "d", "values": {"node": node["key"], "text": "No flow"}},
        {"op": "create", "kind": "cause", "key": "c", "values": {"deviation": "d", "text": "Pump trips"}},
        {"op": "create", "kind": "row", "key": "blank", "values": {"cause": "c"}},
    ]
    apply_edit(owner.user, study["id"], "tab", {"id": "paste", "seen": 0, "steps": pasted})
    cause = owner.list("causes")[0]["id"]
    owner.create("rows", cause=cause, consequence="Runaway", recommendations=[kept["id"]])
    owner.delete("rows", owner.create("rows", cause=cause, recommendations=[kept["id"], dropped["id"]]))
    Edit.objects.update(time=at(24.5) + timedelta(seconds=40))
    night, morning = (
        owner.create("meetings", study=study["id"], date=day, start=start, end=end, time_zone="UTC")
        for day, start, end in (("2024-03-04", "22:00", "00:30"), ("2024-03-05", "09:00", "10:00"))
    )

    summary = owner.get(f"meetings/{night['id']}/summary/")
    assert (summary["new_rows"], len(summary["covered"][0]["finished_deviations"])) == (1, 1)
    assert [each["text"] for each in summary["new_recommendations"]] == ["a"]
    assert (summary["pace"]["hours"], summary["pace"]["finished"]) == (3.5, 1)
    assert owner.get(f"meetings/{morning['id']}/summary/")["covered"] == []
    assert list(owner.call("PATCH", f"meetings/{morning['id']}/", {"end": "08:00"}).body) == ["end"]


def test_a_question_outlives_its_row(owner, study, row):
    question = owner.create("questions", study=study["id"], row=row["id"], text="Is it lined?")
    owner.delete("rows", row)
    assert owner.read("questions", question)["row"] is None


def test_a_deviation_with_causes_cannot_be_closed_and_a_new_cause_opens_it(owner, study, row):
    (examined,) = owner.list("deviations")
    assert owner.call("PATCH", f"deviations/{examined['id']}/", {"no_credible_cause": True}).status == 400
    closed = owner.create("deviations", node=examined["node"], text="Low level", no_credible_cause=True)
    owner.create("causes", deviation=closed["id"], text="Drain left open")
    assert (closed["status"], owner.read("deviations", closed)["status"]) == ("no_credible_cause", "examined")


def invite(owner, study, role):
    expires = (timezone.now() + timedelta(days=1)).isoformat()
    return owner.create("invitations", study=study["id"], role=role, expires=expires)["link"]


def test_an_editors_link_makes_an_account_and_a_member(client, owner, study):
    password = "a long enough phrase"
    client.post(
        invite(owner, study, "editor"), {"username": "scribe", "password1": password, "password2": password}
    )
    assert {each["user"]: each["role"] for each in owner.list("memberships")}["scribe"] == "editor"


def test_a_guests_link_works_until_it_expires(client, owner, study):
    link = invite(owner, study, "viewer")
    worksheet = client.get(link).url
    assert client.get(worksheet).status_code == 200
    Invitation.objects.update(expires=timezone.now())
    assert (client.get(worksheet).status_code, client.get(link).status_code) == (302, 404)
