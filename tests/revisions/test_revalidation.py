import pytest

from accounts.models import User
from archive import export_archive, import_archive
from hazop.models import Recommendation, Study
from tests.clients import Api, DjangoTransport
from tests.drawings.sheets import encoded, upload

pytestmark = pytest.mark.usefixtures("no_reports")

RATED = {"current": {"likelihood": "3", "severity": {"overall": "2"}}}


def start(client, study, **sent):
    answer = client.call("POST", f"studies/{study['id']}/revalidate/", sent)
    assert answer.status == 201, answer.content
    return client.get(f"studies/{answer.body['study']}/")


@pytest.fixture
def copy(owner, study, row):
    guard = owner.create("safeguards", study=study["id"], text="Level alarm")
    owner.update("rows", row, ratings=RATED, safeguards=[guard["id"]])
    return start(owner, study)


def only(client, collection, study):
    [record] = client.list(collection, study=study["id"])
    return record


def test_the_copy_has_the_content_and_the_team_and_remembers_its_origin(owner, viewer, study, row):
    upload(owner, study)
    owner.create("meetings", study=study["id"])
    owner.create("revisions", study=study["id"], label="1")
    owner.create("closures", study=study["id"], action="close")
    copy = start(owner, study)
    assert (copy["title"], copy["closed"]) == ("Tank farm (revalidation)", False)
    assert copy["origin"] == {"study": study["id"], "title": "Tank farm"}
    assert viewer.read("studies", copy)["role"] == "viewer"
    assert only(owner, "rows", copy)["consequence"] == "Overflow"
    assert owner.call("GET", f"drawings/{only(owner, 'drawings', copy)['id']}/file/").content == encoded()
    assert owner.list("revisions", study=copy["id"]) == owner.list("meetings", study=copy["id"]) == []
    assert only(owner, "revalidations", copy)["progress"] == {
        "pending": 1,
        "confirmed": 0,
        "changed": 0,
        "added": 0,
    }


def test_it_can_start_from_a_revision(owner, outsider, study, row):
    issued = owner.create("revisions", study=study["id"], label="1")
    owner.update("rows", row, consequence="Later")
    copy = start(owner, study, revision=issued["id"], title="Five years on")
    assert (copy["title"], only(owner, "rows", copy)["consequence"]) == ("Five years on", "Overflow")
    assert only(owner, "revalidations", copy)["origin_revision"] == "1"
    theirs = outsider.create("studies", title="Other")
    assert list(
        outsider.call("POST", f"studies/{theirs['id']}/revalidate/", {"revision": issued["id"]}).body
    ) == ["revision"]


def test_only_a_facilitator_starts_one_and_a_repeat_starts_no_other(owner, teammate, outsider, study):
    path = f"studies/{study['id']}/revalidate/"
    assert [each.call("POST", path, {}).status for each in (teammate, outsider)] == [403, 404]
    first, second = (owner.call("POST", path, {}, {"Idempotency-Key": "once"}).body for _attempt in range(2))
    assert first == second
    assert Study.objects.count() == 2


def test_confirming_is_signed_and_can_be_undone(owner, copy):
    review = owner.update("reviews", only(owner, "reviews", copy), confirmed=True)
    assert (review["state"], review["reviewed_by"]) == ("confirmed", "owner")
    owner.post(f"studies/{copy['id']}/undo/")
    review = owner.read("reviews", review)
    assert (review["state"], review["reviewed_by"], review["reviewed_on"]) == ("pending", "", None)


@pytest.mark.parametrize(
    ("collection", "values", "state"),
    [
        ("rows", {"consequence": "Spill"}, "changed"),
        ("rows", {"ratings": {"current": {"likelihood": "4"}}}, "changed"),
        ("rows", {"safeguards": []}, "changed"),
        ("causes", {"text": "Level transmitter fails low"}, "changed"),
        ("safeguards", {"text": "High level alarm"}, "pending"),
        ("nodes", {"title": "Day tank"}, "pending"),
    ],
)
def test_an_edit_of_the_row_marks_it_changed_until_it_is_undone(
    owner, study, copy, collection, values, state
):
    owner.update(collection, only(owner, collection, copy), **values)
    assert only(owner, "reviews", copy)["state"] == state
    assert only(owner, "rows", study)["consequence"] == "Overflow"
    owner.post(f"studies/{copy['id']}/undo/")
    assert only(owner, "reviews", copy)["state"] == "pending"


def test_a_review_comes_and_goes_only_with_its_row(owner, copy):
    row, review = only(owner, "rows", copy), only(owner, "reviews", copy)
    added = owner.add_row(copy["id"])
    assert owner.call("PATCH", f"reviews/{review['id']}/", {"row": added["id"]}).status == 403
    owner.delete("rows", row)
    for operation, count in (("undo", 1), ("redo", 0)):
        owner.post(f"studies/{copy['id']}/{operation}/")
        assert len(owner.list("reviews", study=copy["id"])) == count
    found = owner.get(f"studies/{copy['id']}/comparison/?from=origin")
    assert [[each["key"] for each in found[part]] for part in ("removed", "added")] == [
        [row["key"]],
        [added["key"]],
    ]


def test_a_revalidation_goes_on_after_export_and_import(owner, copy):
    owner.update("reviews", only(owner, "reviews", copy), confirmed=True)
    again = {"id": import_archive(owner.user, export_archive(Study.objects.get(pk=copy["id"]))).id}
    assert owner.read("studies", again)["origin"] == {"title": "Tank farm"}
    assert only(owner, "reviews", again)["state"] == "confirmed"
    owner.update("rows", only(owner, "rows", again), notes="New pump")
    assert only(owner, "reviews", again)["state"] == "changed"


@pytest.mark.parametrize("collection", ["deviations", "safeguards"])
def test_rewording_what_was_confirmed_takes_the_signature_until_it_is_undone(owner, study, copy, collection):
    other = Api(DjangoTransport(User.objects.create_user("other")))
    owner.create("memberships", study=copy["id"], user="other", role="editor")
    review = other.update("reviews", only(owner, "reviews", copy), confirmed=True)

    def standing():
        return [owner.read("reviews", review)[name] for name in ("state", "confirmed", "reviewed_by")]

    for edited, values, state in (
        (collection, {"text": "Something else"}, ["pending", False, ""]),
        ("rows", {"consequence": "Spill"}, ["changed", True, "owner"]),
        ("reviews", {"confirmed": False}, ["pending", False, ""]),
    ):
        owner.update(edited, only(owner, edited, copy), **values)
        assert standing() == state
        owner.post(f"studies/{copy['id']}/undo/")
        assert standing() == ["confirmed", True, "other"]
    owner.update(collection, only(owner, collection, copy), text="Something else")
    owner.update("reviews", review, confirmed=True)
    assert standing() == ["confirmed", True, "owner"]


def test_a_carried_action_stays_one_action(owner, viewer, study):
    viewer.user.first_name = "Day shift"
    viewer.user.save()
    first = owner.create("recommendations", study=study["id"], text="Fit a trip", owner="Day shift")
    viewer.user.first_name = "Night shift"
    viewer.user.save()
    owner.create("closures", study=study["id"], action="close")
    second = only(owner, "recommendations", copy := start(owner, study))
    third = only(owner, "recommendations", start(owner, copy))

    def states():
        records = (owner.read("recommendations", each) for each in (first, second, third))
        return [(each["status"], each["closed_by"]) for each in records]

    assert [each["id"] for each in viewer.list("recommendations", mine="true")] == [third["id"]]
    assert len(viewer.list("recommendations", mine="true", study=study["id"])) == 1
    viewer.update("recommendations", first, status="done", response="Fitted")
    assert states() == [("done", "viewer")] * 3
    owner.update("recommendations", second, status="open", owner="Maintenance")
    assert states() == [("open", "")] * 3
    assert len(owner.list("recommendations", owner="maintenance", study=study["id"])) == 1
    owner.post(f"studies/{copy['id']}/undo/")
    assert states() == [("done", "viewer")] * 3

    owner.update("recommendations", second, text="Fit two trips")
    assert states() == [("done", "viewer"), ("open", ""), ("done", "viewer")]
    viewer.update("recommendations", third, status="in_progress")
    owner.post(f"studies/{copy['id']}/undo/")
    assert states() == [("in_progress", "")] * 3


def test_a_copy_of_a_revision_has_its_actions_as_they_stand_now(owner, study):
    action = owner.create("recommendations", study=study["id"], text="Fit a trip")
    issued = owner.create("revisions", study=study["id"], label="1")
    owner.update("recommendations", action, status="done", response="Fitted")
    assert only(owner, "recommendations", start(owner, study, revision=issued["id"]))["status"] == "done"


def test_a_copy_that_fell_behind_before_they_were_linked_wipes_no_signature(owner, study):
    first = owner.create("recommendations", study=study["id"], text="Trip", status="verified", response="Yes")
    second = only(owner, "recommendations", start(owner, study))
    Recommendation.objects.filter(pk=second["id"]).update(status="open", closed_by="", verified_by="")
    owner.update("recommendations", second, due="2031-01-01", status="in_progress")
    origin = owner.read("recommendations", first)
    assert (origin["status"], origin["verified_by"], origin["due"]) == ("verified", "owner", "2031-01-01")
