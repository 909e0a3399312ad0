import pytest
from django.urls import reverse

from hazop.extensions import TABS
from hazop.models import Study

MARKUP = "<script>alert(1)</script>"


@pytest.mark.parametrize("language", ["en", "pt-br"])
@pytest.mark.parametrize("method", ["hazop", "apr"])
def test_every_tab_opens_and_keeps_text_as_text(owner, method, language):
    study = owner.create("studies", title=MARKUP, method=method)
    rating = {"frequency": 0.5, "severity": {"overall": "5"}}
    row = owner.add_row(study["id"], consequence=MARKUP, ratings={"current": rating})
    paths = [
        reverse(tab.url_name, args=[study["id"]])
        for tab in TABS
        if tab.shown(Study.objects.visible_to(owner.user).get())
    ]
    paths += ["/", *(reverse(name, args=[study["id"], row["key"]]) for name in ("fuzzy", "history"))]
    client = owner.pages()
    for path in paths:
        response = client.get(path, headers={"Accept-Language": language})
        assert response.status_code == 200, path
        assert MARKUP not in response.text, path


def test_a_link_to_a_row_follows_it_to_another_node(owner, study, row):
    other = owner.add_row(study["id"])
    owner.update("rows", row, cause=other["cause"])
    address = owner.pages().get(reverse("go", args=[study["id"], "row", row["id"]])).url
    assert f"node={owner.list('nodes')[1]['key']}&at={row['key']}" in address


def test_the_history_of_a_row_tells_what_moved_its_risk(owner, study, row):
    owner.update("rows", row, ratings={"current": {"likelihood": "5", "severity": {"overall": "2"}}})
    owner.update("studies", study, matrix="apr-5x5")
    page = owner.pages().get(reverse("history", args=[study["id"], row["key"]])).text
    assert (
        page.index("<del>Moderate</del>")
        < page.index("<ins>Intolerable</ins>")
        < page.index("<ins>Moderate</ins>")
    )


def test_search_ignores_accents_and_takes_no_wildcards(owner, study, row):
    owner.update("rows", row, consequence="Vazão 50% acima")
    found = {
        query: owner.get(f"studies/{study['id']}/search/?q={query}")["results"]
        for query in ("VAZAO+acima", "_")
    }
    assert ([hit["number"] for hit in found["VAZAO+acima"]], found["_"]) == (["1.1.1.1"], [])


def test_deleting_a_study_needs_its_title(owner, study):
    for title, left in (("Tank", 1), ("Tank farm", 0)):
        owner.pages().post(reverse("delete", args=[study["id"]]), {"title": title})
        assert len(owner.list("studies")) == left
