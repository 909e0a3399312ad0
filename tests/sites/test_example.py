"""The example site tells its story, and every page of it opens."""

import re
from html import unescape

import pytest

from sites.example import build


@pytest.fixture
def plant(owner):
    return build(owner.user)


def test_two_tags_out_cost_targets_in_two_studies(owner, plant):
    answer = owner.post("impact/", site=plant.id, tags=["PSV-101", "LT-101A"], hours=72)
    lost = [
        each for each in answer["scenarios"] if (each["verdict"], each["verdict_without"]) == ("met", "gap")
    ]
    assert len({each["study"] for each in lost}) == 2, answer["scenarios"]
    assert answer["rows"]
    assert answer["unknown_tags"] == []


def test_every_figure_opens_a_list_of_that_length(owner, plant):
    pages = owner.pages()
    page = pages.get(f"/sites/{plant.id}/").text
    figures = re.findall(r'href="(/sites/\d+/lists/[^"]+)">(\d+)</a>', page)
    assert len(figures) > 20
    for address, count in figures:
        assert f"({count})</span>" in pages.get(unescape(address)).text, address
    overview = owner.get(f"sites/{plant.id}/overview/")
    assert overview["revalidations"] == {"overdue": 1, "soon": 1, "undated": 0}
    assert overview["actions"] == {"open": 4, "overdue": 2}
    assert [len(each["studies"]) for each in overview["matrices"]] == [2, 1]
    assert overview["verdicts"] == {"met": 3, "provisional": 0, "gap": 1, "incomplete": 0}
    for name in ("studies", "scenarios", "actions"):
        assert pages.get(f"/sites/{plant.id}/lists/{name}/?file=xlsx").content.startswith(b"PK")
