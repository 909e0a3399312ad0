import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from audit.check.run import run_check
from hazop.models import Study
from tests.audit.ratings import INTOLERABLE, MODERATE, TOLERABLE, rated


@pytest.fixture
def add(owner, study):
    def add(consequence="Overflow", before=None, current=None, after=None, **fields):
        ratings = {"before": before, "current": current, "after": after}
        return owner.add_row(study["id"], consequence=consequence, ratings=ratings, **fields)

    return add


@pytest.fixture
def alarm(owner, study):
    return owner.create("safeguards", study=study["id"], text="High level alarm")["id"]


def records(findings):
    return [each["record"] for each in findings]


def test_a_sound_study_has_no_findings(owner, study, add, alarm, action):
    owner.update("recommendations", action, due="2031-01-01")
    add(
        "Fire",
        INTOLERABLE,
        rated("4", "5"),
        rated("1", "5"),
        safeguards=[alarm],
        recommendations=[action["id"]],
    )
    row = add("Spill", current=MODERATE, alarp="A second bund would cost far more than it saves")
    owner.create("rows", cause=row["cause"])
    owner.create("rows", cause=row["cause"], consequence="No safety consequence")
    owner.create("deviations", node=owner.list("nodes")[0]["id"], text="Reverse flow", no_credible_cause=True)
    assert owner.list(f"studies/{study['id']}/findings") == []
    assert {each["open"] for each in owner.get(f"studies/{study['id']}/check/")} == {0}


def test_unfinished_work_is_found_until_it_is_done(owner, study, found):
    node = owner.create("nodes", study=study["id"], title="Tank")
    assert [each["kind"] for each in found("deviation_not_examined")] == ["node"]
    deviation = owner.create("deviations", node=node["id"], text="No flow")
    assert [(each["kind"], each["number"]) for each in found("deviation_not_examined")] == [
        ("deviation", "1.1")
    ]
    cause = owner.create("causes", deviation=deviation["id"], text="Pump stops")
    row = owner.create("rows", cause=cause["id"])
    assert (found("deviation_not_examined"), found("row_not_rated")) == ([], [])
    assert records(found("cause_without_consequence")) == [cause["id"]]
    owner.update("rows", row, consequence="Dry running", ratings={"current": {"severity": {"overall": "2"}}})
    assert found("cause_without_consequence") == []
    assert [each["message"] for each in found("row_not_rated")] == ["It has no likelihood."]
    owner.update("rows", row, ratings={"current": {"frequency": 1e-3}})
    assert found("row_not_rated") == []
    owner.update("causes", cause, text="")
    assert records(found("consequence_without_cause")) == [row["id"]]


def test_risks_that_nobody_has_dealt_with(owner, add, found, action):
    bare, early, moderate = add(current=INTOLERABLE), add(before=INTOLERABLE), add(current=MODERATE)
    treated = add(current=INTOLERABLE, after=rated("4", "5"), recommendations=[action["id"]])
    assert records(found("intolerable_without_action")) == [bare["id"], early["id"]]
    assert records(found("intolerable_after_actions")) == [treated["id"]]
    assert records(found("moderate_without_alarp")) == [moderate["id"]]
    assert records(found("intolerable_without_action", node=2)) == [early["id"]]
    owner.update("recommendations", action, status="rejected", response="No room for it")
    assert records(found("intolerable_without_action")) == [bare["id"], early["id"], treated["id"]]
    assert records(found("unexplained_improvement")) == [treated["id"]]


@pytest.mark.parametrize(
    ("first", "second", "differ"),
    [
        ({"current": rated("1", "2")}, {"current": rated("1", "4")}, True),
        ({"current": rated("1", "2")}, {"current": rated("5", "2")}, False),
        ({"current": rated("1", {"people": "2"})}, {"current": rated("1", {"people": "3"})}, True),
        ({"current": rated("1", {"people": "2"})}, {"current": rated("1", {"assets": "3"})}, False),
        ({"current": rated("1", {"people": "2", "assets": "3"})}, {"current": rated("1", "3")}, False),
        ({"current": rated("1", {"people": "2"})}, {"current": rated("1", "3")}, True),
        ({"before": rated("1", "4"), "current": rated("1", "2")}, {"before": rated("1", "4")}, False),
        ({"before": rated("1", "4"), "current": rated("1", "2")}, {"current": rated("1", "2")}, False),
        ({"before": rated("1", "4"), "current": rated("1", "2")}, {"before": rated("1", "2")}, True),
    ],
)
def test_the_same_consequence_with_different_severities(add, found, first, second, differ):
    rows = [add("Explosão no tanque", **first), add("explosao  no tanque.", **second)]
    add("Something else", current=INTOLERABLE)
    groups = [records(each["related"]) for each in found("severities_differ")]
    assert groups == [[row["id"] for row in rows]] * differ


def test_the_same_cause_with_different_frequencies(owner, add, found, alarm):
    first = add(before={"frequency": "1/3"}, current={"frequency": 0.1})
    second = add(before={"frequency": 0.3333}, current={"frequency": 0.01}, safeguards=[alarm])
    owner.create("rows", cause=first["cause"], consequence="Fire", ratings={"current": {"frequency": 1e-3}})
    assert found("frequencies_differ") == []
    owner.update("rows", second, safeguards=[])
    assert "same safeguards" in found("frequencies_differ")[0]["message"]
    owner.update("rows", second, ratings={"before": {"frequency": 2}})
    [finding] = found("frequencies_differ")
    assert finding["message"] == "This cause has initiating frequencies of 0.3333; 2 a year."


def test_a_likelihood_that_contradicts_its_frequency(add, found):
    add(current=rated("4", "1", frequency=0.01))
    add(current=rated("2", "1", frequency=0.05))
    [finding] = found("likelihood_contradicts_frequency")
    assert finding["message"] == "Current: the likelihood is 2, but 0.05 a year is level 4."


def test_an_improvement_needs_something_to_explain_it(add, found, alarm, action):
    unexplained = [
        add(before=MODERATE, current=rated("2", "3")),
        add(
            before=rated("3", {"people": "2", "assets": "4"}),
            current=rated("3", {"people": "1", "assets": "4"}),
        ),
        add(before={"frequency": 0.05}, current={"frequency": 0.02}),
        add(current=MODERATE, after=TOLERABLE, safeguards=[alarm]),
        add(before=MODERATE, after=TOLERABLE),
    ]
    add(before=MODERATE, current=MODERATE, after=INTOLERABLE)
    add(before=MODERATE, current={"likelihood": "3"})
    add(before=MODERATE, after=TOLERABLE, safeguards=[alarm])
    add(current=MODERATE, after=TOLERABLE, recommendations=[action["id"]])
    assert records(found("unexplained_improvement")) == [row["id"] for row in unexplained]


def test_loose_ends_in_text_and_in_actions(owner, study, add, found):
    add("Same as above", notes="100% idem")
    action = owner.create("recommendations", study=study["id"], text="As above", owner="TBD")
    assert [each["column"] for each in found("same_as_above")] == ["consequence", "notes", "text"]
    assert records(found("action_without_owner")) == records(found("action_without_date")) == [action["id"]]
    owner.update("recommendations", action, status="rejected", response="Not needed")
    assert found("action_without_owner") == found("action_without_date") == []


def test_a_waiver_outlives_a_move_and_lapses_when_the_facts_change(owner, study, add, found):
    row, rule = add(current=rated("4", "5")), "intolerable_without_action"
    [finding] = found(rule)
    body = {
        "study": study["id"],
        "finding": finding["id"],
        "facts": finding["facts"],
        "reason": "Unit is shut",
    }
    waiver = owner.create("waivers", **body)
    assert (waiver["author"], waiver["text"]) == ("owner", f"{finding['title']}: 1.1.1.1 Overflow")
    owner.create("nodes", study=study["id"], title="First", position=1)
    owner.update("rows", row, notes="Seen on the walk-down")
    assert found(rule) == []
    assert [(each["number"], each["waiver"]) for each in found(rule, waived="true")] == [
        ("2.1.1.1", waiver["id"])
    ]

    owner.update("rows", row, ratings={"current": {"likelihood": "5"}})
    assert [(each["waiver"], each["lapsed_waiver"]) for each in found(rule)] == [(None, waiver["id"])]
    assert owner.call("POST", "waivers/", body).status == 409
    again = owner.create("waivers", **body | {"facts": None})
    assert (found(rule), owner.list("waivers")) == ([], [again])
    owner.delete("waivers", again)
    assert len(found(rule)) == 1


def test_a_waived_group_is_found_again_when_a_row_joins_it(owner, study, add, found):
    add(current=TOLERABLE), add(current=MODERATE)
    owner.create(
        "waivers", study=study["id"], finding=found("severities_differ")[0]["id"], reason="Two tanks"
    )
    assert found("severities_differ") == []
    add(current=INTOLERABLE)
    assert len(found("severities_differ")[0]["related"]) == 3


def test_who_may_read_and_waive(owner, viewer, outsider, study, row, found):
    body = {"study": study["id"], "finding": found("row_not_rated")[0]["id"], "reason": "Out of scope"}
    assert len(viewer.list(f"studies/{study['id']}/findings")) == 1
    assert {
        outsider.call("GET", f"studies/{study['id']}/{path}/").status for path in ("findings", "check")
    } == {404}
    assert [each.call("POST", "waivers/", body).status for each in (viewer, outsider)] == [403, 404]
    for name, value in (("reason", " "), ("finding", "row_not_rated:other"), ("finding", [])):
        assert list(owner.call("POST", "waivers/", body | {name: value}).body) == [name]


def test_the_queries_do_not_grow_with_the_study(study, add, alarm, action):
    def queries():
        add(current=MODERATE, safeguards=[alarm], recommendations=[action["id"]])
        with CaptureQueriesContext(connection) as captured:
            run_check(Study.objects.get(pk=study["id"]))
        return len(captured)

    assert queries() == queries() == queries()
