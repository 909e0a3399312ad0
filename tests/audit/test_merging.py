import pytest

ALL_CRITERIA = ["specific", "independent", "dependable", "auditable"]


@pytest.fixture
def pair(owner, study):
    return (
        owner.create("safeguards", study=study["id"], text="Relief valve PSV-101", tag="PSV-101"),
        owner.create(
            "safeguards", study=study["id"], text="PSV 101", tag="psv 101", pfd=0.01, criteria=ALL_CRITERIA
        ),
    )


def merge(client, kept, *others, **values):
    body = {"others": [each["id"] for each in others], "values": values}
    return client.call("POST", f"safeguards/{kept['id']}/merge/", body)


def contents(client, collection):
    return [{name: each[name] for name in each if name != "version"} for each in client.list(collection)]


def test_a_merge_moves_every_citation_and_is_one_undo(owner, study, pair, found):
    kept, other = (each["id"] for each in pair)
    bund = owner.create("safeguards", study=study["id"], text="Bund")["id"]
    for cited in ([other, bund], [kept, other], [kept]):
        owner.add_row(study["id"], safeguards=cited)
    before = contents(owner, "rows"), contents(owner, "safeguards")
    assert [each["record"] for each in found("duplicate_safeguards")[0]["related"]] == [kept, other]

    merged = merge(owner, *pair).body
    assert (merged["text"], merged["tag"], merged["pfd"]) == ("Relief valve PSV-101", "PSV-101", 0.01)
    assert [row["safeguards"] for row in owner.list("rows")] == [[kept, bund], [kept], [kept]]
    assert found("duplicate_safeguards") == []
    owner.post(f"studies/{study['id']}/undo/")
    assert (contents(owner, "rows"), contents(owner, "safeguards")) == before
    owner.post(f"studies/{study['id']}/redo/")
    assert len(owner.list("safeguards")) == 2


def test_values_that_differ_must_be_chosen(owner, pair, found):
    owner.update("safeguards", pair[0], pfd=0.1, criteria=["specific"])
    assert "PFDs differ" in found("duplicate_safeguards")[0]["message"]
    owner.update("safeguards", pair[1], tag="PSV-102")
    assert found("duplicate_safeguards") == []
    refused = merge(owner, *pair)
    assert (refused.status, set(refused.body)) == (400, {"tag", "pfd", "criteria"})
    assert merge(owner, *pair, tag="PSV-101", pfd=0.1, criteria=[]).body["pfd"] == 0.1


def test_merges_that_are_refused(owner, viewer, outsider, pair):
    foreign = outsider.create("safeguards", study=outsider.create("studies", title="x")["id"], text="PSV-101")
    assert [merge(each, *pair).status for each in (viewer, outsider)] == [403, 404]
    for others in ([], [pair[0]], [foreign]):
        assert list(merge(owner, pair[0], *others).body) == ["others"]
    assert len(owner.list("safeguards")) == 2


def test_a_merge_warns_of_the_waivers_that_it_makes_lapse(owner, study, pair, found):
    owner.add_row(study["id"], safeguards=[pair[1]["id"]])
    owner.create("waivers", study=study["id"], finding=found("row_not_rated")[0]["id"], reason="No harm")
    form = owner.pages().get(f"/studies/{study['id']}/check/merge/?shown={pair[0]['key']}").text
    assert pair[1]["key"] in form
    assert "Row not rated: 1.1.1.1 Overflow" in form
    assert merge(owner, *pair).body["lapsed_waivers"] == ["Row not rated: 1.1.1.1 Overflow"]
