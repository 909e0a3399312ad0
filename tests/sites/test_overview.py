import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from sites.methods.equipment import equipment

RATED = {"current": {"likelihood": "5", "severity": {"overall": "2"}}}


@pytest.fixture
def filed(owner, study, site):
    owner.update("studies", study, site_id=site["id"], completed_on="2015-01-01")
    owner.create("recommendations", study=study["id"], text="Test it", owner="José", due="2016-01-01")
    return owner.add_row(study["id"], ratings=RATED)


def classes(overview):
    return [
        {each["code"]: each["count"] for each in group["classes"] if each["count"]}
        for group in overview["matrices"]
    ]


def test_counts_follow_an_edit_and_unlike_matrices_stay_apart(owner, site, filed):
    path = f"sites/{site['id']}/overview/"
    alike, unlike = (owner.create("studies", title=each, site_id=site["id"]) for each in ("Alike", "Unlike"))
    cells = unlike["matrix_definition"]["cells"]
    cells[0][0] = "moderate"
    owner.update("studies", unlike, matrix_definition={"cells": cells})
    for study in (alike, unlike):
        owner.add_row(study["id"], ratings=RATED)
    assert classes(owner.get(path)) == [{"moderate": 2}, {"moderate": 1}]
    owner.update("rows", filed, ratings={"current": {"likelihood": None}})
    assert classes(owner.get(path)) == [{"moderate": 1}, {"moderate": 1}]
    assert owner.get(path)["matrices"][0]["unrated"] == 1
    with CaptureQueriesContext(connection) as queries:
        owner.pages().get(f"/sites/{site['id']}/")
    assert not [each for each in queries if '"hazop_row"' in each["sql"]]


def test_a_revalidation_counts_once_and_its_origin_is_due_until_it_is_completed(owner, study, site, filed):
    path = f"sites/{site['id']}/overview/"
    copy = {"id": owner.create(f"studies/{study['id']}/revalidate")["study"]}
    overview = owner.get(path)
    assert classes(overview) == [{"moderate": 1}]
    assert overview["owners"] == [{"owner": "José", "ages": [1, 0, 0, 0], "open": 1, "overdue": 1}]
    assert overview["revalidations"]["overdue"] == 1
    owner.update("studies", copy, completed_on="2090-01-01")
    assert owner.get(path)["revalidations"]["overdue"] == 0
    assert owner.get("reminders/")["results"] == []


def test_a_manager_who_is_in_no_study_gets_only_their_count(owner, outsider, site, filed):
    owner.create("site-members", site=site["id"], user="outsider", role="manager")
    overview = outsider.get(f"sites/{site['id']}/overview/")
    assert (overview["hidden_studies"], overview["matrices"], overview["owners"]) == (1, [], [])
    assert "1 study of this site is left out" in outsider.pages().get(f"/sites/{site['id']}/").text
    assert b"left out" in outsider.call("GET", f"sites/{site['id']}/lists/actions/?file=csv").content


def test_the_libraries_cover_many_kinds_in_both_languages():
    english, portuguese = equipment("en"), equipment("pt-br")
    assert len(english) >= 15
    for ours, theirs in zip(english, portuguese, strict=True):
        for name, texts in ours.texts.items():
            assert len(texts) >= 3
            assert set(texts).isdisjoint(theirs.texts[name])


def test_offers_come_from_the_libraries_and_ones_own_studies_only(owner, outsider, filed):
    def offered(api):
        study = api.create("studies", title="New")["id"]
        found = api.pages().get(f"/studies/{study}/offers/cause/?q=valve+open&node=Column+C-101").json()
        return [each["text"] for each in found["results"]]

    assert offered(owner)[:2] == ["Inlet valve sticks open", "Reboiler steam valve fails open"]
    assert "Inlet valve sticks open" not in offered(outsider)
