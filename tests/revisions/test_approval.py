import pytest
from django.utils import timezone

from archive import export_archive, import_archive
from hazop.models import Study

pytestmark = pytest.mark.usefixtures("no_reports")


def issue(client, study, approved_by):
    return client.create("revisions", study=study["id"], label="A", approved_by=approved_by)


def approve(client, revision):
    return client.call("POST", "approvals/", {"revision": revision["id"]}).status


@pytest.mark.parametrize(
    ("typed", "state", "words"),
    [
        ("", "none", ""),
        ("Plant manager", "typed", "Plant manager (typed name)"),
        ("outsider", "typed", "outsider (typed name)"),
        ("viewer", "awaiting", "Awaiting the approval of viewer"),
        ("@owner", "approved", "owner"),
    ],
)
def test_a_typed_name_is_no_signature(owner, viewer, outsider, study, typed, state, words):
    revision = issue(owner, study, typed)
    assert (revision["approved_by"], revision["approval_state"], revision["approval"]) == (
        typed,
        state,
        words,
    )
    assert words in owner.pages().get(f"/studies/{study['id']}/revisions/").text


def test_only_the_approver_approves_once_and_for_good(owner, viewer, outsider, study):
    revision = issue(owner, study, "viewer")
    owner.create("closures", study=study["id"], action="close")
    assert [approve(each, revision) for each in (outsider, owner, viewer, viewer)] == [404, 403, 201, 400]
    approved = owner.read("revisions", revision)
    assert (approved["approval"], approved["approved_on"]) == ("viewer", timezone.localdate().isoformat())
    assert viewer.call("POST", f"studies/{study['id']}/undo/", {}).status == 400
    assert owner.get(f"studies/{study['id']}/comparison/?from={revision['id']}")["records"] == []
    copy = import_archive(owner.user, export_archive(Study.objects.get(pk=study["id"])))
    assert owner.list("revisions", study=copy.id)[0]["approval_state"] == "approved"


def test_an_imported_revision_cannot_be_approved(owner, viewer, study):
    issue(owner, study, "viewer")
    copy = import_archive(viewer.user, export_archive(Study.objects.get(pk=study["id"])))
    assert approve(viewer, viewer.list("revisions", study=copy.id)[0]) == 403
