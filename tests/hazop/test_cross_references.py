import pytest

RATED = {"current": {"likelihood": "5", "severity": {"overall": "5"}}}


@pytest.fixture
def rated(owner, study):
    return owner.add_row(study["id"], consequence="Pool fire", ratings=RATED)


def refusal(api, row, **fields):
    answer = api.call("PATCH", f"rows/{row['id']}/", fields)
    assert answer.status == 400
    return answer.body


def test_a_reference_shows_the_number_and_class_of_its_row_wherever_that_moves(owner, study, rated):
    first = owner.add_row(study["id"], same_as=rated["id"])
    second = owner.add_row(study["id"], same_as=first["id"])
    owner.update("nodes", owner.list("nodes")[0], position=3)
    assert [owner.read("rows", each)["refers_to"] for each in (first, second)] == [
        {"id": rated["id"], "number": "3.1.1.1", "risk": "intolerable"},
        {"id": first["id"], "number": "1.1.1.1", "risk": "intolerable"},
    ]
    assert owner.read("rows", first)["ratings"]["current"]["risk"] is None


def test_a_loop_is_refused_with_its_rows(owner, study, row):
    other = owner.add_row(study["id"], same_as=row["id"])
    assert "1.1.1.1 → 2.1.1.1 → 1.1.1.1" in refusal(owner, row, same_as=other["id"])["same_as"][0]
    assert "loop" in refusal(owner, row, same_as=row["id"])["same_as"][0]


def test_a_reference_has_no_rating_and_never_hides_one(owner, study, row, rated):
    assert "Clear" in refusal(owner, rated, same_as=row["id"])["same_as"][0]
    owner.update("rows", row, same_as=rated["id"])
    assert "Rate that row" in refusal(owner, row, ratings=RATED)["ratings"][0]


def test_deleting_the_row_leaves_the_reference_flagged_until_it_is_undone(owner, study, row, rated):
    owner.update("rows", row, same_as=rated["id"])
    owner.delete("rows", rated)
    assert [owner.read("rows", row)[name] for name in ("same_as", "lost_reference")] == [None, "Pool fire"]
    owner.post(f"studies/{study['id']}/undo/")
    assert [owner.read("rows", row)[name] for name in ("same_as", "lost_reference")] == [rated["id"], ""]


@pytest.mark.parametrize("position", [1, 2])
def test_a_node_with_a_reference_and_its_row_comes_back_whole(owner, study, rated, position):
    reference = owner.create("rows", cause=rated["cause"], same_as=rated["id"], position=position)
    owner.delete("nodes", owner.list("nodes")[0])
    owner.post(f"studies/{study['id']}/undo/")
    assert owner.read("rows", reference)["same_as"] == rated["id"]
