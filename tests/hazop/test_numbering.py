import pytest

from archive import export_archive, import_archive


def numbering(api, study, **values):
    api.update("studies", study, form={"numbering": values})


def numbers(api, study, collection="rows"):
    field = "label" if collection == "recommendations" else "number"
    return [each[field] for each in api.list(collection, study=study["id"])]


def recommend(api, row):
    made = api.create("recommendations", study=row["study"], text="Fit a trip")
    api.update("rows", row, recommendations=[*api.read("rows", row)["recommendations"], made["id"]])
    return made


def undo(api, study):
    api.post(f"studies/{study['id']}/undo/")


@pytest.fixture
def rows(owner, study):
    """Two in the first node, and one in the second."""
    first = owner.add_row(study["id"])
    return [first, owner.create("rows", cause=first["cause"]), owner.add_row(study["id"])]


def test_recommendations_count_within_their_node_and_no_count_is_used_again(owner, study, rows):
    made = [recommend(owner, row) for row in rows]
    assert numbers(owner, study, "recommendations") == ["R1", "R2", "R3"]
    numbering(owner, study, recommendation="HZ-{node:02}-{n:03}")
    assert numbers(owner, study, "recommendations") == ["HZ-01-001", "HZ-01-002", "HZ-02-001"]
    owner.delete("recommendations", made[1])
    assert recommend(owner, rows[0])["number"] == 4
    owner.update("rows", rows[1], recommendations=[made[2]["id"]])
    assert numbers(owner, study, "recommendations") == ["HZ-01-001", "HZ-02-001", "HZ-01-003"]
    owner.update("nodes", owner.list("nodes")[1], position=1)
    assert numbers(owner, study, "recommendations") == ["HZ-02-001", "HZ-01-001", "HZ-02-003"]
    numbering(owner, study, recommendation="")
    assert numbers(owner, study, "recommendations") == ["R1", "R3", "R4"]


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("S{n:03}", ["S001", "S002", "S003", "S004"]),
        ("{node:A}-{n}", ["A-1", "A-2", "A-3", "B-1"]),
        ("{node}/{deviation}/{cause}{row:a}", ["1/1/1a", "1/1/1b", "1/1/1c", "2/1/1a"]),
    ],
)
def test_rows_follow_their_pattern_as_they_come_and_go(owner, study, rows, pattern, expected):
    numbering(owner, study, row=pattern, node="N{node:02}")
    added = owner.create("rows", cause=rows[0]["cause"], position=1)
    assert (added["number"], numbers(owner, study)) == (expected[0], expected)
    assert numbers(owner, study, "nodes") == ["N01", "N02"]
    owner.delete("rows", added)
    assert numbers(owner, study)[:2] == expected[:2]


def test_frozen_numbers_never_shift_and_are_never_used_again(owner, study, rows):
    numbering(owner, study, frozen=True)
    owner.delete("rows", rows[1])
    assert owner.create("rows", cause=rows[0]["cause"], position=1)["number"] == "1.1.1.3"
    node = owner.create("nodes", study=study["id"], title="First", position=1)
    cause = owner.create("causes", deviation=owner.create("deviations", node=node["id"])["id"])
    owner.create("rows", cause=cause["id"])
    owner.update("rows", rows[2], cause=cause["id"])
    assert owner.create(f"rows/{rows[0]['id']}/duplicate")["number"] == "1.1.1.4"
    frozen = ["3.1.1.1", "2.1.1.1", "1.1.1.3", "1.1.1.1", "1.1.1.4"]
    assert (numbers(owner, study), numbers(owner, study, "nodes")) == (frozen, ["3", "1", "2"])

    numbering(owner, study, frozen=False)
    assert numbers(owner, study) == ["1.1.1.1", "1.1.1.2", "2.1.1.1", "2.1.1.2", "2.1.1.3"]
    undo(owner, study)
    assert numbers(owner, study) == frozen
    copy = import_archive(owner.user, export_archive(owner.user.membership_set.get().study))
    assert numbers(owner, {"id": copy.id}) == frozen


def test_a_new_row_and_the_freezing_itself_can_be_undone(owner, study, rows):
    numbering(owner, study, frozen=True)
    owner.create("rows", cause=rows[0]["cause"], position=1)
    undo(owner, study)
    undo(owner, study)
    assert [(each["kept_number"], each["label"]) for each in owner.list("rows")] == [("", "")] * 3


def test_a_number_is_given_by_hand_only_while_frozen_and_only_once(owner, study, rows):
    path = f"rows/{rows[0]['id']}/"
    assert "Freeze" in owner.call("PATCH", path, {"kept_number": "7a"}).body["kept_number"][0]
    numbering(owner, study, frozen=True)
    assert owner.update("rows", rows[0], kept_number="7a")["number"] == "7a"
    assert "2.1.1.1" in owner.call("PATCH", path, {"kept_number": "2.1.1.1"}).body["kept_number"][0]


def test_a_new_pattern_renumbers_only_its_own_kind_and_says_so(owner, study, rows):
    recommend(owner, rows[2])
    numbering(owner, study, frozen=True)
    owner.update("rows", rows[0], kept_number="7a")
    form = {"numbering": {"recommendation": "HZ-{node:02}-{n:03}"}}
    assert owner.post(f"studies/{study['id']}/form-preview/", form=form)["renumbered"] == 1
    owner.update("studies", study, form=form)
    assert (numbers(owner, study)[0], numbers(owner, study, "recommendations")) == ("7a", ["HZ-02-001"])
