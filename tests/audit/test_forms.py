"""The check, the registers and the archive in a study with a form, a method and numbers of its own."""

import csv
from io import StringIO

import pytest

from archive import export_archive, import_archive
from hazop.models import Study
from hazop.services.errors import Invalid
from tests.audit.ratings import INTOLERABLE
from tests.audit.test_merging import merge

HOLDERS = ("node", "row", "safeguard", "recommendation")
NUMBERING = {"node": "N{node:02}", "row": "S-{node}-{n:03}", "recommendation": "HZ-{node:02}-{n:03}"}


def form(**changes):
    columns = [{"id": on, "label": f"Cost of {on}", "on": on, "type": "number"} | changes for on in HOLDERS]
    return {"columns": columns, "numbering": NUMBERING}


@pytest.fixture
def formed(owner, study):
    """A cross-reference that comes before its row, and a value on every kind that can hold one."""
    owner.update("studies", study, form=form())
    guard = owner.create("safeguards", study=study["id"], text="Dike", extra={"safeguard": 2.5})
    action = owner.create("recommendations", study=study["id"], text="Trip", extra={"recommendation": 7})
    reference = owner.add_row(study["id"], recommendations=[action["id"]])
    row = owner.add_row(
        study["id"], ratings={"current": INTOLERABLE}, safeguards=[guard["id"]], extra={"row": 3}
    )
    owner.update("nodes", owner.list("nodes")[0], extra={"node": 1})
    return owner.update("rows", reference, same_as=row["id"]), row


def archive_of(study_id):
    return export_archive(Study.objects.get(pk=study_id))


def test_a_cross_reference_is_judged_once_and_flagged_when_it_dangles(owner, formed, found):
    assert found("row_not_rated") == found("intolerable_without_action", node=1) == []
    assert [each["number"] for each in found("intolerable_without_action", node=2)] == ["S-2-001"]
    assert [each["number"] for each in found("action_without_owner")] == ["HZ-01-001"]
    assert owner.list("recommendations")[0]["priority"] == "high"
    owner.delete("rows", formed[1])
    assert [each["number"] for each in found("reference_lost")] == ["S-1-001"]
    assert owner.list("recommendations")[0]["priority"] == "incomplete"


def test_values_that_no_longer_fit_are_found_and_travel(owner, study, formed, found):
    assert found("value_does_not_fit") == []
    owner.update("studies", study, form=form(type="date"))
    assert [each["kind"] for each in found("value_does_not_fit")] == list(HOLDERS)
    assert "“2.5” no longer fits the column “Cost of safeguard”" in found("value_does_not_fit")[2]["message"]
    archive = archive_of(study["id"])
    assert export_archive(import_archive(owner.user, archive)) == archive


@pytest.mark.usefixtures("no_reports")
def test_issuing_can_freeze_the_numbers_and_a_copy_keeps_them(owner, study, formed):
    issued = owner.create("revisions", study=study["id"], label="A", freeze_numbers=True)
    owner.create("rows", cause=formed[1]["cause"], consequence="New", position=1)
    found = owner.get(f"studies/{study['id']}/comparison/?from={issued['id']}")
    assert ([each["number"] for each in found["added"]], found["changed"], found["records"]) == (
        ["S-2-002"],
        [],
        [],
    )
    archive = archive_of(study["id"])
    copy = import_archive(owner.user, archive)
    assert export_archive(copy) == archive
    assert [each["number"] for each in owner.list("rows", study=copy.id)] == ["S-1-001", "S-2-002", "S-2-001"]


def test_a_file_with_a_loop_of_references_is_refused(owner, study, formed):
    archive = archive_of(study["id"])
    archive["records"]["row"][1] |= {"same_as": formed[0]["key"], "ratings": {}}
    with pytest.raises(Invalid, match="make a loop"):
        import_archive(owner.user, archive)


def test_numbering_lapses_no_waiver_or_confirmation(owner, study, row):
    copy = {"id": owner.create(f"studies/{study['id']}/revalidate")["study"]}
    review = owner.update("reviews", owner.list("reviews", study=copy["id"])[0], confirmed=True)
    findings = f"studies/{copy['id']}/findings"
    owner.create("waivers", study=copy["id"], finding=owner.list(findings)[0]["id"], reason="No harm")
    owner.update("studies", copy, form={"numbering": NUMBERING | {"frozen": True}})
    owner.update("rows", {"id": review["row"]}, kept_number="OLD-9")
    assert (owner.list(findings), owner.read("reviews", review)["state"]) == ([], "confirmed")
    assert owner.get(f"studies/{copy['id']}/comparison/?from=origin")["changed"] == []


def test_the_register_file_has_the_studys_numbers_and_columns(owner, study, formed):
    content = owner.call("GET", f"recommendations/export/csv/?study={study['id']}").content
    [line] = csv.DictReader(StringIO(content.decode("utf-8-sig")))
    assert (line["No."], line["Rows"], line["Cost of recommendation"]) == ("HZ-01-001", "S-1-001", "7")


def test_a_merge_keeps_own_values_and_asks_where_they_differ(owner, study, formed):
    [dike] = owner.list("safeguards")
    bund, wall = (
        owner.create("safeguards", study=study["id"], text=text, extra=extra)
        for text, extra in (("Bund", {}), ("Wall", {"safeguard": 4}))
    )
    assert merge(owner, bund, dike).body["extra"] == {"safeguard": 2.5}
    assert list(merge(owner, bund, wall).body) == ["extra.safeguard"]
    assert merge(owner, bund, wall, extra={"safeguard": 4}).body["extra"] == {"safeguard": 4}


def test_checklists_and_incidents(owner, study, row, found):
    checklist = owner.create("checklists", study=study["id"], title="Siting")
    question = owner.create("checklist-questions", checklist=checklist["id"], text="Is the room sheltered?")
    incident = owner.create("incidents", study=study["id"], text="Overflow at a like plant")

    def counts():
        return [
            len(found(rule))
            for rule in ("question_unanswered", "concern_unaddressed", "incident_not_covered")
        ]

    assert counts() == [1, 0, 1]
    for rule in ("question_unanswered", "incident_not_covered"):
        assert owner.pages().get(found(rule)[0]["link"], follow=True).status_code == 200
    owner.update("checklist-questions", question, answer="no")
    owner.update("incidents", incident, rows=[row["id"]])
    assert counts() == [0, 1, 0]
    action = owner.create("recommendations", study=study["id"], text="Move the room")
    owner.update("checklist-questions", question, recommendations=[action["id"]])
    assert counts() == [0, 0, 0]
    owner.update("recommendations", action, status="rejected", response="Too dear")
    assert counts() == [0, 1, 0]


def test_an_fmea_is_checked_by_its_own_words_and_limits(owner):
    study = owner.create("studies", title="Pump", method="fmea")

    def found():
        return {each["rule"]: each["message"] for each in owner.list(f"studies/{study['id']}/findings")}

    row = owner.add_row(study["id"], ratings={"current": {"severity": {"overall": "5"}}})
    assert found() == {"row_not_rated": "It has no occurrence."}
    owner.update("rows", row, ratings={"current": {"likelihood": "2"}})
    assert found() == {"row_not_rated": "It has no rating of detection, so it has no RPN."}
    owner.update("rows", row, ratings={"current": {"detection": "1", "severity": {"overall": "9"}}})
    assert set(found()) == {"intolerable_without_action", "detection_unnamed"}
