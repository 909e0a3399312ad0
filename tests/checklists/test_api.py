import pytest
from django.utils import translation

from checklists.shipped import SHIPPED
from tests.hazop.steps import Tab


@pytest.fixture
def question(owner, study):
    checklist = owner.create("checklists", study=study["id"], title="Siting")
    return owner.create("checklist-questions", checklist=checklist["id"], text="Is the shelter blast-rated?")


def test_unanswered_is_not_no(owner, question):
    assert (question["answer"], question["state"]) == (None, "unanswered")
    for typed, stored in (("N/A", "not_applicable"), ("", None), ("Yes", "yes"), (None, None)):
        assert owner.update("checklist-questions", question, answer=typed)["answer"] == stored
    refusal = owner.call("PATCH", f"checklist-questions/{question['id']}/", {"answer": "maybe"})
    assert (refusal.status, "answer" in refusal.body) == (400, True)


def test_a_concern_needs_a_comment_or_a_recommendation(owner, study, question):
    def state(**values):
        return owner.update("checklist-questions", question, **values)["state"]

    action = owner.create("recommendations", study=study["id"], text="Move the shelter")
    assert state(answer="no") == "unaddressed"
    assert state(comment="It is never manned") == "addressed"
    assert state(comment="", recommendations=[action["id"]]) == "addressed"
    owner.delete("recommendations", action)
    assert owner.read("checklist-questions", question)["state"] == "unaddressed"
    assert (state(concern="yes"), state(answer="yes")) == ("no_concern", "unaddressed")


def test_a_shipped_checklist_brings_its_questions_and_is_undone_whole(owner, study):
    tab = Tab(owner, study)
    assert tab.statuses({"op": "add_checklist", "key": "k1", "values": {"library": "human_factors"}}) == [
        "ok"
    ]
    assert owner.list("checklists", study=study["id"])[0]["title"] == "Human factors"
    assert {each["answer"] for each in owner.list("checklist-questions", study=study["id"])} == {None}
    tab.send({"op": "undo"})
    assert not owner.list("checklist-questions", study=study["id"])
    assert (
        owner.call("POST", "checklists/", {"study": study["id"], "title": "x", "library": "y"}).status == 400
    )


@pytest.mark.parametrize("name", SHIPPED)
def test_every_shipped_question_is_translated(name):
    def texts(language):
        with translation.override(language):
            return {text for questions in SHIPPED[name].questions().values() for text in questions}

    assert len(texts("pt-br") - texts("en")) == len(texts("en")) >= 15


def test_an_incident_is_linked_by_a_rows_number_and_outlives_the_row(owner, study):
    rows = [owner.add_row(study["id"]) for _each in range(2)]
    incident = owner.create("incidents", study=study["id"], text="Tank overfilled", date="2005-12-11")
    step = {"op": "cover_incident", "kind": "incident", "key": incident["key"]}
    assert Tab(owner, study).statuses(step | {"text": "overflow"}, step | {"text": "2.1.1.1"}) == [
        "invalid",
        "ok",
    ]
    assert [each["id"] for each in owner.list("incidents", row=rows[1]["id"])] == [incident["id"]]
    owner.delete("rows", rows[1])
    assert owner.read("incidents", incident)["rows"] == []


def test_checklists_and_incidents_travel_in_an_export(owner, study, question):
    action = owner.create("recommendations", study=study["id"], text="Move the shelter")
    owner.update("checklist-questions", question, answer="no", recommendations=[action["id"]])
    owner.create("checklist-questions", checklist=question["checklist"], text="Unanswered?")
    owner.create("incidents", study=study["id"], text="Spill", rows=[owner.add_row(study["id"])["id"]])
    exported = owner.call("GET", f"studies/{study['id']}/export/json/").content
    copy = owner.upload("imports/", "study.json", exported).body["study"]
    assert [each["state"] for each in owner.list("checklist-questions", study=copy)] == [
        "addressed",
        "unanswered",
    ]
    assert owner.list("incidents", study=copy)[0]["rows"] == [owner.list("rows", study=copy)[0]["id"]]
