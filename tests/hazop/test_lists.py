"""What every list of the API takes, and the list of studies."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from hazop.models import Row, Study
from hazop.services import studies
from hazop.services.discarding import discard_hidden_studies


def since(member, collection, moment):
    page = member.get(f"{collection}/?updated_since={moment.isoformat()}")
    return [each["id"] for each in page["results"]], page["deleted"]


def test_updated_since_gives_what_changed_and_what_went(owner, outsider, study, row):
    changed, deleted, restored = (owner.create("rows", cause=row["cause"]) for _row in range(3))
    moment = timezone.now()
    assert since(owner, "rows", moment) == ([], [])
    owner.update("rows", changed, notes="Later")
    owner.delete("rows", deleted)
    owner.delete("rows", restored)
    owner.post(f"studies/{study['id']}/undo/")
    assert since(owner, "rows", moment) == ([changed["id"], restored["id"]], [deleted["id"]])
    assert since(outsider, "rows", moment) == ([], [])
    assert since(owner, "recommendations", moment) == ([], [])
    assert "updated_since" in owner.call("GET", "rows/?updated_since=yesterday").body


def test_a_study_comes_and_goes_with_its_membership(owner, outsider, teammate, study, row):
    moment = timezone.now()
    membership = owner.create("memberships", study=study["id"], user="outsider")
    assert since(outsider, "rows", moment) == ([row["id"]], [])
    owner.delete("memberships", membership)
    assert since(outsider, "studies", moment) == ([], [study["id"]])
    assert since(teammate, "studies", moment) == ([study["id"]], [])
    owner.delete("studies", study)
    assert since(teammate, "studies", moment) == since(outsider, "studies", moment) == ([], [study["id"]])


@pytest.mark.parametrize(
    ("path", "ignored"),
    [
        ("rows/?study={}&limit=5&colour=red&a%0Ab=1", "colour, a%0Ab"),
        ("rows/?study={}&offset=0&updated_since=2020-01-01", None),
        ("recommendations/?study={}&status=open&satus=open", "satus"),
        ("studies/{}/changes/?since=1&updated_since=2020-01-01", "updated_since"),
        ("tokens/?study={}", "study"),
    ],
)
def test_a_filter_that_is_passed_over_is_named(owner, study, path, ignored):
    answer = owner.call("GET", path.format(study["id"]))
    assert (answer.status, answer.headers.get("Guideword-Ignored")) == (200, ignored)


def test_the_lists_of_studies_make_a_fixed_number_of_queries(owner, study, row):
    browser, counts = owner.pages(), []
    for more in (0, 27):
        for number in range(more):
            owner.create("studies", title=f"Unit {number}")
        with CaptureQueriesContext(connection) as queries:
            owner.list("studies")
            browser.get("/")
        counts.append(len([each for each in queries if "requestcount" not in each["sql"]]))
    assert counts[0] == counts[1]
    assert ["Tank farm" in browser.get(path).text for path in ("/", "/?page=2", "/?q=tank")] == [
        False,
        True,
        True,
    ]


def test_a_large_study_is_gone_at_once_and_removed_afterwards(owner, study, row, monkeypatch):
    monkeypatch.setattr(studies, "_MOST_CHANGES_AT_ONCE", 0)
    owner.create("lopa-scenarios", row=row["id"], initiating_frequency=0.1)
    owner.delete("studies", study)
    assert (owner.list("studies"), owner.call("GET", f"rows/{row['id']}/").status) == ([], 404)
    discard_hidden_studies()
    assert not Study.objects.exists()
    assert not Row.objects.exists()


def opened(member, study, path):
    return member.pages().get(f"/studies/{study['id']}/{path}").context["page"]["data"]


def test_the_safeguards_come_a_page_at_a_time_and_can_be_searched(owner, study, row, monkeypatch):
    monkeypatch.setattr("hazop.views.registers.SAFEGUARDS_A_PAGE", 2)
    made = [owner.create("safeguards", study=study["id"], text=text) for text in ("Bund", "Alarm", "Válvula")]
    owner.update("rows", row, safeguards=[made[0]["id"], made[2]["id"]])

    def texts(query):
        return sorted(
            each["text"] for each in opened(owner, study, f"safeguards/{query}")["records"]["safeguard"]
        )

    assert texts("") == ["Alarm", "Bund"]
    assert texts("?page=2") == texts(f"?at={made[2]['key']}") == texts("?q=VALV") == ["Válvula"]
    assert opened(owner, study, "safeguards/")["notes"]["rows"] == {made[0]["id"]: [(row["id"], "1.1.1.1")]}


def test_a_long_register_of_actions_is_filtered_and_ordered_as_a_whole(owner, study, row, monkeypatch):
    monkeypatch.setattr("audit.views.actions._ACTIONS_A_PAGE", 1)
    plain, high, late = (
        owner.create("recommendations", study=study["id"], **values)
        for values in (
            {"text": "Paint", "owner": "owner"},
            {"text": "Trip"},
            {"text": "Test", "due": "2001-01-01"},
        )
    )
    ratings = {"current": {"likelihood": "5", "severity": {"overall": "5"}}}
    owner.update("rows", row, ratings=ratings)
    owner.create("rows", cause=row["cause"], same_as=row["id"], recommendations=[high["id"]])

    def first(query):
        (found,) = opened(owner, study, f"recommendations/?{query}")["records"]["recommendation"]
        return found["text"]

    assert [first(f"page={number}") for number in (1, 2, 3)] == ["Test", "Trip", "Paint"]
    assert first("order=number") == first("mine=true") == first(f"answer={plain['key']}") == "Paint"
    assert first("priority=high") == first("q=trip") == "Trip"
    assert first("status=nonsense") == late["text"]
    others = opened(owner, study, "recommendations/?page=2")["notes"]["others"]
    assert (others["count"], others["late"], sorted(others["owners"])) == (2, 1, ["", "owner"])


def test_the_event_trees_of_a_large_study_list_only_their_rows(owner, study, row, monkeypatch):
    monkeypatch.setattr("lopa.views.loaders._MOST_ROWS", 1)
    other = owner.create("rows", cause=row["cause"])
    owner.create("event-trees", study=study["id"], name="Leak", row=other["id"])
    notes = opened(owner, study, "lopa/trees/")["notes"]
    assert ([each["id"] for each in notes["rows"]], notes["hasMoreRows"]) == ([other["id"]], True)
    offered = owner.pages().get(f"/studies/{study['id']}/data/?loader=rows").json()["notes"]["rows"]
    assert [each["id"] for each in offered] == [row["id"], other["id"]]
