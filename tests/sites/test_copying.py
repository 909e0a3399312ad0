from itertools import product

import pytest

from hazop.methods.matrix import TOLERABILITIES, Matrix
from hazop.methods.presets import PRESETS
from hazop.methods.rating import assess, blank_rating
from hazop.methods.urgency import class_tolerability
from hazop.models import CRITERIA
from sites.methods.carrying import Carrier
from sites.methods.retagging import Retagger

RATED = {"current": {"likelihood": "4", "severity": {"overall": "4"}}}


@pytest.mark.parametrize(
    ("rules", "text", "expected"),
    [
        ({"LT-101": "LT-201"}, "lt 101, LT101 and LT-1010", "LT-201, LT-201 and LT-1010"),
        ({"LT-101": "LT-201"}, "LT-101A and 21LT-101", "LT-101A and 21LT-101"),
        ({"P-1A": "P-1B", "P-1B": "P-1A"}, "P-1A backs up P-1B", "P-1B backs up P-1A"),
        ({"*-1*": "*-2*"}, "XV-101/2 at 150 °C", "XV-201, XV-202 at 150 °C"),
        ({"*A": "*B"}, "P-101A/B and a PSV-7A", "P-101A/B and a PSV-7B"),
        ({"train a": "train B"}, "Train A, not train Alpha", "train B, not train Alpha"),
    ],
)
def test_tags_are_replaced_whole_in_any_spelling(rules, text, expected):
    assert Retagger(rules).text(text) == expected


@pytest.mark.parametrize(("was", "now"), list(product(PRESETS, repeat=2)))
def test_no_rating_arrives_more_tolerable_even_by_the_kindest_mapping(was, now):
    old, new = Matrix(PRESETS[was]()), Matrix(PRESETS[now]())
    kindest = {
        "likelihood": dict.fromkeys(old.likelihood_ranks, next(iter(new.likelihood_ranks))),
        "severity": dict.fromkeys(old.severity_ranks, next(iter(new.severity_ranks))),
    }
    for chosen, likelihood, severity in product(({}, kindest), old.likelihood_ranks, old.severity_ranks):
        rating = blank_rating() | {"likelihood": likelihood, "severity": {"overall": severity}}
        assess(old, [rating])
        carried = Carrier(old, new, chosen).carried(rating)
        if carried and carried["risk"]:
            before, after = class_tolerability(old, rating["risk"]), class_tolerability(new, carried["risk"])
            assert TOLERABILITIES.index(after) >= TOLERABILITIES.index(before)


@pytest.fixture
def train(owner, study):
    trip = owner.create("safeguards", study=study["id"], text="Trip LSH-1A", tag="LSH-1A", criteria=CRITERIA)
    action = owner.create("recommendations", study=study["id"], text="Test LSH-1A", owner="owner")
    cited = {"safeguards": [trip["id"]], "recommendations": [action["id"]]}
    row = owner.add_row(study["id"], consequence="TK-1A overflows to D-9", ratings=RATED, **cited)
    owner.create("rows", cause=row["cause"], same_as=row["id"])
    return {
        "source": study["id"],
        "nodes": [each["id"] for each in owner.list("nodes")],
        "tags": {"*A": "*B"},
    }


def test_a_node_is_copied_retagged_and_marked_and_undone_as_one(owner, train):
    target = owner.create("studies", title="Train B")["id"]
    done = owner.create(f"studies/{target}/copy-nodes", **train)
    assert (done["replaced_tags"], done["kept_tags"]) == ({"LSH-1A": "LSH-1B", "TK-1A": "TK-1B"}, ["D-9"])
    row, reference = owner.list("rows", study=target)
    (trip,), (action,) = owner.list("safeguards", study=target), owner.list("recommendations", study=target)
    assert (row["consequence"], reference["same_as"]) == ("TK-1B overflows to D-9", row["id"])
    assert row["ratings"] == owner.list("rows", study=train["source"])[0]["ratings"]
    assert (trip["tag"], trip["criteria"], action["text"], action["owner"]) == (
        "LSH-1B",
        [],
        "Test LSH-1B",
        "",
    )
    assert [each["reviewed"] for each in owner.list("copied-rows", study=target)] == [False, False]
    owner.create(f"rows/{row['id']}/duplicate")
    for _edit in "12":
        owner.post(f"studies/{target}/undo/")
    assert owner.list("nodes", study=target) == owner.list("safeguards", study=target) == []


def test_a_rating_with_no_sure_place_is_blank_and_flagged_until_it_is_mapped(owner, train):
    study = owner.create("studies", title="Train B", matrix="iso-17776")
    target, severities = study["id"], study["matrix_definition"]["severities"]
    severities[0]["name"] = "Of another scale"
    owner.update("studies", study, matrix_definition={"severities": severities})
    owner.create(f"studies/{target}/copy-nodes", **train)
    moves = {"likelihood": {"4": "D"}, "severity": {"4": "IV"}}
    owner.create(f"studies/{target}/copy-nodes", matrix_moves=moves, **train)
    blank, _reference, mapped, _another = owner.list("rows", study=target)
    assert blank["ratings"]["current"]["risk"] is None
    assert blank["unplaced_levels"]["current"]["severity"].startswith("4 ")
    assert mapped["ratings"]["current"]["severity"] == {"overall": "IV"}
    assert [each["flags"] for each in owner.list("copied-rows", study=target)] == [
        ["unrated"],
        [],
        ["mapped"],
        [],
    ]
    assert len(owner.list("safeguards", study=target)) == 1


def test_the_page_tries_a_copy_without_making_it_and_only_from_ones_own_studies(owner, outsider, train):
    target = owner.create("studies", title="Train B", matrix="iso-17776")["id"]
    sent = {"nodes": train["nodes"], "tags": "TK-1A -> TK-1B", "action": "trial"}
    page = owner.pages().post(f"/studies/{target}/copy-nodes/?source={train['source']}", sent).text
    assert "TK-1A → TK-1B" in page
    assert owner.list("nodes", study=target) == []
    theirs = outsider.create("studies", title="Theirs")["id"]
    assert outsider.call("POST", f"studies/{theirs}/copy-nodes/", train).status == 404


def test_the_marks_show_in_the_check_and_survive_an_export(owner, train):
    target = owner.create("studies", title="Train B")["id"]
    owner.create(f"studies/{target}/copy-nodes", **train)
    owner.update("copied-rows", owner.list("copied-rows")[0], reviewed=True)
    for page in ("check", "activity"):
        assert ("waiting for review: 1." in owner.pages().get(f"/studies/{target}/{page}/").text) == (
            page == "check"
        )
    exported = owner.call("GET", f"studies/{target}/export/json/").content
    again = owner.upload("imports/", "b.json", exported).body["study"]
    assert [each["reviewed"] for each in owner.list("copied-rows", study=again)] == [True, False]
