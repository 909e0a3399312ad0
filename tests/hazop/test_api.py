"""The contract that integrations are written against."""

import pytest

PUBLISHED = {"likelihood": "5", "frequency": 0.0125, "severity": {"overall": "2"}}


def test_a_row_is_rated_when_it_is_saved(owner, study):
    row = owner.add_row(study["id"], ratings={"current": PUBLISHED})
    # Prado 2018, as recalculated in docs/methods/fuzzy-risk.md.
    assert (row["ratings"]["current"]["risk"], row["ratings"]["current"]["fuzzy_risk"]) == (
        "moderate",
        1.8279,
    )
    assert row["ratings"]["before"]["risk"] is None
    assert (row["number"], row["node_title"], row["deviation_text"]) == (
        "1.1.1.1",
        "Storage tank",
        "High level",
    )


def test_patch_merges_nested_objects(owner, row):
    owner.update("rows", row, ratings={"current": PUBLISHED})
    rating = owner.update("rows", row, ratings={"current": {"frequency": None}})["ratings"]["current"]
    assert (rating["likelihood"], rating["severity"]) == ("5", {"overall": "2"})
    assert (rating["frequency"], rating["fuzzy_risk"]) == (None, None)


def test_a_missing_input_gives_no_risk(owner, row):
    rating = owner.update("rows", row, ratings={"current": {"likelihood": "1"}})["ratings"]["current"]
    assert rating["risk"] is None


def test_a_record_can_be_sent_back_as_it_came(owner, row):
    row = owner.update("rows", row, ratings={"current": PUBLISHED})
    assert owner.update("rows", row, **row) == row


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"ratings": {"current": {"frequency": "often"}}}, "frequency"),
        ({"ratings": {"current": {"frequency": -1}}}, "frequency"),
        ({"ratings": {"current": {"likelihood": "Z"}}}, "likelihood"),
        ({"ratings": {"current": {"severity": "2"}}}, "severity"),
        ({"ratings": {"later": {"likelihood": "1"}}}, "later"),
        ({"ratings": []}, "ratings"),
        ({"consequence": {"a": 1}}, "consequence"),
        ({"safeguards": [999_999]}, "safeguards"),
        ({"consequense": "typo"}, "consequense"),
    ],
)
def test_bad_input_names_the_field_and_changes_nothing(owner, row, fields, named):
    answer = owner.call("PATCH", f"rows/{row['id']}/", {"notes": "kept out"} | fields)
    assert answer.status == 400
    assert f'"{named}"' in answer.content.decode()
    assert owner.read("rows", row) == row


def test_rows_are_listed_in_worksheet_order(owner, study, row):
    first = owner.create("rows", cause=row["cause"], consequence="First", position=1)
    later = owner.add_row(study["id"])
    listed = owner.list("rows", study=study["id"])
    assert [(each["id"], each["number"]) for each in listed] == [
        (first["id"], "1.1.1.1"),
        (row["id"], "1.1.1.2"),
        (later["id"], "2.1.1.1"),
    ]
    page = owner.get(f"rows/?study={study['id']}&limit=1&offset=1")
    assert (page["count"], [each["id"] for each in page["results"]]) == (3, [row["id"]])
    assert page["next"]
    assert page["previous"]


def test_an_outsider_finds_nothing_and_a_viewer_cannot_write(outsider, viewer, study, row):
    path = f"rows/{row['id']}/"
    assert outsider.list("rows") == []
    assert outsider.call("GET", f"rows/?study={study['id']}").status == 404
    assert [outsider.call(verb, path, {}).status for verb in ("GET", "PATCH", "DELETE")] == [404, 404, 404]
    assert [viewer.call(verb, path, {}).status for verb in ("GET", "PATCH", "DELETE")] == [200, 403, 403]


def test_a_row_cannot_cite_another_study(owner, row):
    other = owner.create("studies", title="Other")
    safeguard = owner.create("safeguards", study=other["id"], text="PSV-101")
    assert owner.call("PATCH", f"rows/{row['id']}/", {"safeguards": [safeguard["id"]]}).status == 400


def test_a_stale_version_is_refused(owner, row):
    path, version = f"rows/{row['id']}/", {"If-Match": f'"{row["version"]}"'}
    assert owner.call("PATCH", path, {"notes": "first"}, version).status == 200
    assert owner.call("PATCH", path, {"notes": "second"}, version).status == 412
    assert owner.call("DELETE", path, None, version).status == 412
    assert owner.read("rows", row)["notes"] == "first"


def test_a_repeated_post_creates_nothing_new(owner, study):
    body, key = {"study": study["id"], "title": "Reactor"}, {"Idempotency-Key": "one"}
    first, second = (owner.call("POST", "nodes/", body, key) for _ in range(2))
    assert (first.status, second.status, second.body) == (201, 201, first.body)
    assert len(owner.list("nodes", study=study["id"])) == 1
    assert owner.call("POST", "nodes/", body | {"title": "Other"}, key).status == 422


def test_a_recommendation_number_is_never_used_again(owner, study):
    first = owner.create("recommendations", study=study["id"], text="Add a level switch")
    owner.delete("recommendations", first)
    assert (first["number"], owner.create("recommendations", study=study["id"], text="Other")["number"]) == (
        1,
        2,
    )


def test_every_write_is_in_the_change_log(owner, study, row):
    owner.update("rows", row, consequence="Spill")
    changes = owner.get(f"studies/{study['id']}/changes/")["results"]
    assert sorted(change["sequence"] for change in changes) == list(range(1, len(changes) + 1))
    last = max(changes, key=lambda change: change["sequence"])
    assert (last["user"], last["before"], last["after"]) == (
        "owner",
        {"consequence": "Overflow"},
        {"consequence": "Spill"},
    )


def test_the_fuzzy_calculator(owner):
    assert owner.post("calculate/fuzzy-risk/", frequency=0.0125, severity=2) == {"fuzzy_risk": 1.8279}
    answer = owner.call("POST", "calculate/fuzzy-risk/", {"frequency": 0.0125, "severity": 9})
    assert (answer.status, list(answer.body)) == (400, ["severity"])


def test_the_api_needs_a_token(client, db):
    assert client.get("/api/v1/studies/").status_code == 401
    assert client.get("/api/v1/studies/", headers={"Authorization": "Bearer wrong"}).status_code == 401
    assert client.get("/healthz").status_code == 200


@pytest.mark.parametrize("query", ["limit=0", "limit=-1", "limit=abc", "offset=-1", "offset=1.5"])
def test_bad_paging_is_refused_by_name(owner, query):
    answer = owner.call("GET", f"studies/?{query}")
    assert (answer.status, list(answer.body)) == (400, [query.partition("=")[0]])


def test_a_write_without_its_final_slash_is_redirected_as_a_write(owner):
    assert owner.call("POST", "studies", {"title": "Tank farm"}).status == 308


def test_likelihoods_by_category_that_all_lie_under_the_frequency_are_flagged(owner, row):
    rating = {"frequency": 0.05, "severity": {"people": "4", "assets": "2"}, "likelihoods": {"people": "2"}}
    assert (
        "likelihood_disagrees"
        not in owner.update("rows", row, ratings={"current": rating})["ratings"]["current"]["flags"]
    )
    lowered = owner.update("rows", row, ratings={"current": {"likelihoods": {"assets": "1"}}})
    assert "likelihood_disagrees" in lowered["ratings"]["current"]["flags"]
