import pytest
from hypothesis import given
from hypothesis import strategies as st

from hazop.models import Study
from impact.methods.terms import items_of, readings
from impact.services.reuse import rows_alike, texts_elsewhere
from tests.access.furnishing import FILES
from tests.impact.conftest import found


@pytest.fixture
def pump(plant, owner, study):
    cited = [plant.layer(0.1, "Trip from 21LT-101A/B")["id"]]
    row = owner.add_row(study["id"], consequence="Pressão alta at 150 °C", safeguards=cited, notes="PT-200")
    owner.update("causes", {"id": row["cause"]}, text="Pumps P-7 and P-8 stop")
    return row["id"]


def test_words_and_tags_in_any_spelling(owner, pump):
    for query in (
        *("PRESSAO", "pump pressão", "high level", "at 150", "p7", "P-7 and P-8", '"pump" (alta*'),
        *("lt101", "LT 101", "lt–101b", "21-LT-101", "LT-101B/C", "pump lt-101"),
    ):
        assert found(owner, query) == [pump], query
    for query in ("", "%", "pump fire", "LT-200", "LT-10", "LT-1010", "22LT-101", "LT-101C", "'; --", "\0"):
        assert found(owner, query) == [], query


def test_what_no_row_shows_is_found_by_itself(plant, owner, pump):
    plant.layer(0.1, "Spare valve PSV-9")
    assert (found(owner, "psv9"), found(owner, "storage")) == (["safeguard"], ["node"])


def test_a_tag_on_a_drawing_is_found_until_it_is_dismissed(plant, owner, study, ask):
    drawing = owner.upload("drawings/", *FILES["picture"], study=study["id"]).body
    drawn = owner.create("drawing-tags", drawing=drawing["id"], tag="PSV-9")
    assert (found(owner, "psv 9"), ask("PSV-9")["unassessed_tags"]) == (["drawing_tag"], ["PSV-9"])
    owner.update("drawing-tags", drawn, dismissed=True)
    assert found(owner, "psv 9") == []


def test_hits_are_paged_and_only_from_the_users_studies(other, owner, viewer, outsider, site, pump):
    rows = [owner.add_row(other.study["id"], consequence="Alta")["id"] for _each in range(2)]
    page = owner.get("search/?q=alta&limit=2&offset=1")
    assert (page["count"], [hit["row"] for hit in page["results"]]) == (3, [rows[1], pump])
    assert (found(viewer, "alta"), outsider.get("search/?q=alta")["count"]) == ([pump], 0)
    assert viewer.call("GET", f"search/?q=alta&site={site['id']}").status == 404
    owner.create("site-members", site=site["id"], user="viewer")
    assert viewer.get(f"search/?q=alta&site={site['id']}")["hidden_studies"] == 1


def test_the_page_marks_hits_and_keeps_text_as_text(owner, study):
    owner.add_row(study["id"], consequence="<b>Fire</b> at LT-101A")
    page = owner.pages().get("/search/?q=fire+lt101").text
    assert "&lt;b&gt;<mark>Fire</mark>&lt;/b&gt; at <mark>LT-101A</mark>" in page


def test_a_tags_page_flags_different_pfds(plant, other, owner, viewer, pump):
    plant.layer(0.01, "Relief valve P-7", tag="PSV-1")
    other.layer(0.1, "Trip", tag="SIF-1", equipment="PSV-1")
    assert not owner.get("tags/?tag=psv1")["pfds_differ"]
    other.layer(0.001, "Relief valve psv 1")
    assert [each["pfd"] for each in owner.get("tags/?tag=psv1")["uses"] if each["differs"]] == [0.001, 0.01]
    assert "different PFDs" in owner.pages().get("/tags/?tag=psv1").text
    assert not viewer.get("tags/?tag=psv1")["pfds_differ"]
    (cause,) = owner.get("tags/?tag=P-8")["uses"]
    assert (cause["part"], cause["rows"][0]["row"]) == ("cause", pump)


def test_other_studies_offer_their_texts_and_rows(other, owner, outsider, study, pump):
    here, there = (Study.objects.get(pk=each["id"]) for each in (other.study, study))
    assert texts_elsewhere(owner.user, here, "cause", "pum st") == [
        ("Pumps P-7 and P-8 stop", there.id, "Tank farm")
    ]
    assert texts_elsewhere(owner.user, here, "consequence", "pump") == []
    assert texts_elsewhere(owner.user, there, "cause", "pump") == texts_elsewhere(
        outsider.user, here, "cause", "pump"
    )
    assert [each["row"] for each in rows_alike(owner.user, here, "high level", "P")] == [pump]
    assert rows_alike(owner.user, here, "high level", "LT") == rows_alike(owner.user, here, "alta", "P") == []


@given(st.text(max_size=40) | st.text("LTPv10AB /-,'\"*:&ß", max_size=30))
def test_whatever_is_typed_gives_plain_words_and_is_not_lost(text):
    assert all(word.isalnum() for each in readings(text, ["##@@###"]) for word in each.words)
    assert items_of([text]) or not any(each.isascii() and each.isalnum() for each in text)
