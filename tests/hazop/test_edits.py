"""What the server does with the edits that pages send."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.hazop.steps import Tab, citing, updating


@pytest.fixture
def tab(owner, study):
    return Tab(owner, study)


def test_an_edit_sent_twice_is_applied_once(owner, study, tab, row):
    step = {"op": "duplicate", "kind": "row", "key": row["key"]}
    assert tab.statuses(step, edit_id="same") == tab.statuses(step, edit_id="same") == ["ok"]
    assert len(owner.list("rows", study=study["id"])) == 2


def test_a_refused_step_does_not_take_the_others_with_it(owner, tab, row):
    bad = updating(row, ratings={"current": {"frequency": "NaN"}})
    assert tab.statuses(updating(row, notes="a"), bad, updating(row, detection="b")) == [
        "ok",
        "invalid",
        "ok",
    ]
    stored = owner.read("rows", row)
    assert (stored["notes"], stored["detection"], stored["ratings"]) == ("a", "b", row["ratings"])


def test_only_the_same_cell_conflicts(owner, teammate, study, tab, row):
    seen = owner.read("studies", study)["sequence"]
    teammate.update("rows", row, consequence="Theirs", ratings={"current": {"likelihood": "2"}})
    assert tab.statuses(updating(row, ratings={"current": {"severity": {"overall": "3"}}}), seen=seen) == [
        "ok"
    ]
    assert tab.statuses(updating(row, consequence="Theirs"), seen=seen) == ["ok"]
    (result,) = tab.send(updating(row, consequence="Mine"), seen=seen)
    assert (result["status"], result["details"]["theirs"]) == ("conflict", "Theirs")
    stored = owner.read("rows", row)
    assert (stored["consequence"], stored["ratings"]["current"]["risk"]) == ("Theirs", "tolerable")


def test_a_tab_does_not_conflict_with_itself(owner, study, tab, row):
    seen = owner.read("studies", study)["sequence"]
    assert [tab.statuses(updating(row, notes=text), seen=seen) for text in "ab"] == [["ok"], ["ok"]]


def test_typing_a_known_safeguard_links_it_and_a_slip_does_not_linger(owner, study, tab, row):
    other = owner.add_row(study["id"])
    slip = citing(row, "Válvula PSV-1O1")
    tab.send(
        citing(other, "Válvula PSV-101"), slip, citing(row, " valvula  psv-101", replaces=slip["target"])
    )
    (safeguard,) = owner.list("safeguards", study=study["id"])
    assert (safeguard["text"], safeguard["tag"]) == ("Válvula PSV-101", "PSV-101")
    assert owner.read("rows", row)["safeguards"] == [safeguard["id"]]


def test_a_safeguard_with_a_pfd_outlives_its_last_row(owner, study, tab, row):
    safeguard = owner.create("safeguards", study=study["id"], text="Bund", pfd="1/100")
    tab.send(citing(row, "Bund"), citing(row, "", op="uncite", target=safeguard["key"]))
    assert owner.read("rows", row)["safeguards"] == []
    assert owner.read("safeguards", safeguard)["pfd"] == 0.01


def test_a_viewer_may_only_comment(viewer, teammate, study, row):
    comment = {"op": "create", "kind": "comment", "key": "c", "values": {"row": row["key"], "text": "Why?"}}
    assert Tab(viewer, study).statuses(updating(row, notes="x"), comment) == ["forbidden", "ok"]
    reworded = {"op": "update", "kind": "comment", "key": "c", "values": {"text": "Fine"}}
    assert Tab(teammate, study).statuses(reworded) == ["forbidden"]
    assert [(each["author"], each["text"]) for each in viewer.list("comments")] == [("viewer", "Why?")]


def test_edits_wait_for_the_person_who_typed_them(teammate, tab, row):
    tab.client.force_login(teammate.user)
    assert tab.post(updating(row, notes="x")).status_code == 401


@pytest.mark.parametrize(
    "step",
    [
        {},
        {"op": "update", "kind": ["row"]},
        {"op": "update", "kind": "row", "key": {"a": 1}},
        {"op": "create", "kind": "node", "values": "title"},
        {"op": "create", "kind": "node", "key": "no spaces", "values": {"title": "x"}},
        {"op": "create", "kind": "node", "values": {"title": "a\0b"}},
        {"op": "create", "kind": "study", "values": {"title": "x"}},
        {"op": "delete", "kind": "study", "key": "study"},
    ],
)
def test_a_malformed_step_is_refused(owner, study, tab, step):
    assert tab.statuses(step) != ["ok"]
    assert owner.read("studies", study)["sequence"] == study["sequence"]


def test_saving_a_cell_takes_the_same_queries_in_a_larger_study(owner, study, tab, row):
    def queries(frequency):
        since = owner.read("studies", study)["sequence"]
        with CaptureQueriesContext(connection) as captured:
            assert tab.statuses(
                updating(row, ratings={"current": {"frequency": frequency}}), since=since
            ) == ["ok"]
        return len(captured)

    alone = queries(0.1)
    tab.send(*[{"op": "duplicate", "kind": "row", "key": row["key"]}] * 30)
    assert queries(0.2) == alone
