"""A signature says who did what, and when, whatever is undone or reworded afterwards."""

from datetime import date

import pytest
from django.utils import timezone

from hazop.services import closeout

SIGNED = ("status", "closed_by", "closed_on", "verified_by", "verified_on")
AS_SIGNED = ["verified", "viewer", "2024-03-04", "teammate", "2024-03-05"]


def signed(client, action):
    record = client.read("recommendations", action)
    return [record[name] for name in SIGNED]


def patch(client, action, **fields):
    return client.call("PATCH", f"recommendations/{action['id']}/", fields)


@pytest.fixture
def verified(viewer, teammate, action, monkeypatch):
    for client, day, fields in (
        (viewer, 4, {"status": "done", "response": "Fitted"}),
        (teammate, 5, {"status": "verified"}),
    ):
        with monkeypatch.context() as patched:
            patched.setattr(closeout.timezone, "localdate", lambda day=day: date(2024, 3, day))
            client.update("recommendations", action, **fields)
    return action


@pytest.mark.parametrize(
    "fields",
    [
        {"status": "open"},
        {"status": "done"},
        {"status": "rejected"},
        {"text": "Paint it"},
        {"proposed_pfd": 0.1},
    ],
)
def test_an_edit_takes_the_verification_and_its_undo_gives_it_back(owner, study, verified, fields):
    owner.update("recommendations", verified, **fields)
    edited = signed(owner, verified)
    assert edited[0] != "verified"
    assert edited[3:] == ["", None]
    for operation, expected in (("undo", AS_SIGNED), ("redo", edited), ("undo", AS_SIGNED)):
        owner.post(f"studies/{study['id']}/{operation}/")
        assert signed(owner, verified) == expected


def test_rewording_reopens_but_capitals_and_a_new_date_do_not(owner, verified):
    owner.update("recommendations", verified, text="FIT a high-level trip", due="2031-01-01")
    assert signed(owner, verified) == AS_SIGNED
    assert owner.update("recommendations", verified, text="Fit a gauge")["response"] == "Fitted"
    assert signed(owner, verified) == ["open", "", None, "", None]


def test_whoever_rewrites_a_response_is_its_closer(owner, viewer, action):
    viewer.update("recommendations", action, status="done", response="Fitted")
    assert owner.update("recommendations", action, response="Ordered")["closed_by"] == "owner"
    viewer.update("recommendations", action, response="Fitted")
    assert owner.update("recommendations", action, status="verified", response="No")["closed_by"] == "owner"


def test_an_undo_puts_no_signature_beside_other_words(owner, teammate, study, verified):
    owner.update("recommendations", verified, status="open")
    teammate.update("recommendations", verified, response="Not fitted after all")
    assert owner.call("POST", f"studies/{study['id']}/undo/", {}).status == 409
    assert signed(owner, verified)[0] == "open"


def test_an_undo_does_not_verify_what_has_lost_its_evidence(owner, teammate, study, verified):
    file = teammate.upload("evidence/", "note.txt", b"Fitted", recommendation=verified["id"]).body
    owner.update("recommendations", verified, status="done")
    teammate.delete("evidence", file)
    assert owner.call("POST", f"studies/{study['id']}/undo/", {}).status == 409


def test_a_verified_action_cannot_be_deleted(owner, verified):
    refused = owner.call("DELETE", f"recommendations/{verified['id']}/")
    assert refused.status == 400
    assert "Change its status first" in refused.content.decode()


def test_a_study_can_require_another_verifier(owner, teammate, study, action):
    rule = {"separate_verifier": True}
    assert teammate.call("PATCH", f"studies/{study['id']}/", rule).status == 403
    owner.update("studies", study, **rule)
    assert list(patch(owner, action, status="verified", response="Fitted").body) == ["status"]
    owner.update("recommendations", action, status="done", response="Fitted")
    assert patch(owner, action, status="verified").status == 400
    assert patch(teammate, action, status="verified", response="My own words").status == 400
    teammate.update("recommendations", action, status="verified")
    today = timezone.localdate().isoformat()
    assert signed(owner, action) == ["verified", "owner", today, "teammate", today]


def test_an_owner_who_is_not_reached_is_warned_of(owner, viewer, outsider, study, action):
    def owned_by(name):
        record = owner.update("recommendations", action, owner=name)
        return record["assignee"], record["owner_warning"][:22]

    assert owned_by("@outsider") == owned_by("outsider") == ("", "This is not a member o")
    assert owned_by("@Viewer") == ("viewer", "")
    viewer.user.is_active = False
    viewer.user.save()
    assert "switched off" in owner.read("recommendations", action)["owner_warning"]
    assert owned_by("viewer")[0] == ""
    assert b'"viewer", ""' not in owner.pages().get(f"/studies/{study['id']}/recommendations/").content


def test_an_undo_keeps_the_account_of_an_owner_who_has_a_new_name(owner, viewer, study, action):
    for name in ("Day shift", "Night shift"):
        viewer.user.first_name = name
        viewer.user.save()
        if name == "Day shift":
            owner.update("recommendations", action, owner=name)
    for edit in (owner.delete, lambda *record: owner.update(*record, owner="Nobody")):
        edit("recommendations", action)
        owner.post(f"studies/{study['id']}/undo/")
        assert owner.read("recommendations", action)["assignee"] == "viewer"
