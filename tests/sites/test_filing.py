"""Sites, their members, and where a study is filed."""

import pytest


def test_only_a_facilitator_who_is_in_the_site_moves_a_study_there(owner, teammate, outsider, study, site):
    path = f"studies/{study['id']}/"
    theirs = outsider.create("sites", name="Depot")
    owner.create("site-members", site=site["id"], user="teammate", role="manager")
    assert teammate.call("PATCH", path, {"site_id": site["id"]}).status == 403
    assert "site_id" in owner.call("PATCH", path, {"site_id": theirs["id"]}).body
    assert owner.update("studies", study, site_id=site["id"])["site_id"] == site["id"]
    assert [each["id"] for each in owner.list("studies", site_id=site["id"])] == [study["id"]]
    assert owner.call("DELETE", f"sites/{site['id']}/").status == 400
    assert owner.update("studies", study, site_id=None)["site_id"] is None


@pytest.mark.parametrize(("completed", "due"), [("2021-03-04", "2026-03-04"), ("2024-02-29", "2029-02-28")])
def test_revalidation_is_due_five_years_on(owner, completed, due):
    assert owner.create("studies", title="Tanks", completed_on=completed)["revalidation_due"] == due


def test_the_due_date_follows_until_someone_chooses_another(owner, study):
    def due(**values):
        return owner.update("studies", study, **values)["revalidation_due"]

    site = owner.create("sites", name="Depot", revalidation_years=3)
    assert due(completed_on="2020-01-01") == "2025-01-01"
    assert due(site_id=site["id"]) == "2023-01-01"
    assert due(completed_on=None) is None
    assert due(completed_on="2020-01-01", revalidation_due="2022-06-01") == "2022-06-01"
    assert due(completed_on="2020-02-02") == "2022-06-01"
    assert due(revalidation_due=None) == "2023-02-02"


def test_a_site_keeps_a_manager_and_tells_a_leaver_that_it_has_gone(owner, outsider, site):
    (own,) = owner.list("site-members", site=site["id"])
    assert owner.call("PATCH", f"site-members/{own['id']}/", {"role": "reader"}).status == 400
    outsider.delete("site-members", owner.create("site-members", site=site["id"], user="outsider"))
    assert outsider.get("sites/?updated_since=2000-01-01")["deleted"] == [site["id"]]


def test_a_repeat_makes_no_second_site_and_a_stale_version_is_refused(owner):
    first, second = (owner.call("POST", "sites/", {"name": "A"}, {"Idempotency-Key": "k"}).body for _ in "12")
    assert owner.list("sites") == [first] == [second]
    owner.update("sites", first, name="B")
    assert owner.call("PATCH", f"sites/{first['id']}/", {"name": "C"}, {"If-Match": '"1"'}).status == 412


def test_the_details_page_files_a_study(owner, study, site):
    pages, url = owner.pages(), f"/studies/{study['id']}/"
    sent = {
        "site_id": site["id"],
        "completed_on": "2020-01-01",
        "revalidation_due": "",
        "was_revalidation_due": "",
    }
    assert 'value="2025-01-01"' in pages.post(f"{url}filing/", sent, follow=True).text
    assert study["title"] in pages.get(f"/sites/{site['id']}/").text


def test_lists_filter_by_class_tag_owner_and_external_id(owner, study):
    def rows(**filters):
        return [row["id"] for row in owner.list("rows", **filters)]

    trip = owner.create("safeguards", study=study["id"], text="Trip on LSH-101A/B")
    action = owner.create("recommendations", study=study["id"], text="Test it", owner="José")
    rating = {"current": {"likelihood": "5", "severity": {"overall": "2"}}}
    rated = owner.add_row(
        study["id"], ratings=rating, safeguards=[trip["id"]], recommendations=[action["id"]]
    )
    other = owner.add_row(study["id"], consequence="LSH-1010 floods")
    assert rows(tag="lsh 101b") == rows(owner="jose") == rows(**{"class": "moderate"}) == [rated["id"]]
    assert rows(tag="LSH1010") == rows(risk="unrated") == [other["id"]]
    assert [len(owner.list("safeguards", tag=tag)) for tag in ("LSH101", "LSH-10")] == [1, 0]
    owner.update("studies", study, external_id="PHA-7")
    assert len(owner.list("studies", external_id="PHA-7", status="open")) == 1
    assert owner.list("studies", external_id="PHA") == owner.list("studies", status="completed") == []


def test_the_site_stays_out_of_an_export_and_passes_to_a_revalidation(owner, study, site):
    owner.update("studies", study, site_id=site["id"], completed_on="2020-01-01")
    exported = owner.get(f"studies/{study['id']}/export/json/")["study"]
    assert "site_id" not in exported
    assert exported["revalidation_due"] == "2025-01-01"
    made = owner.create(f"studies/{study['id']}/revalidate")
    copy = owner.get(f"studies/{made['study']}/")
    assert (copy["site_id"], copy["revalidation_due"]) == (site["id"], None)


def test_recommendations_filter_by_external_id_tag_and_class(owner, study):
    action = owner.create("recommendations", study=study["id"], text="Test PSV 12", external_id="WO-1")
    owner.create("recommendations", study=study["id"], text="Cited by no row")
    owner.add_row(study["id"], recommendations=[action["id"]])
    for filters in ({"external_id": "WO-1"}, {"tag": "psv-12"}, {"class": "unrated"}):
        assert [each["id"] for each in owner.list("recommendations", **filters)] == [action["id"]]
