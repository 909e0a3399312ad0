import csv
from pathlib import Path

import pytest

PUBLISHED = list(csv.DictReader((Path(__file__).parents[1] / "data" / "published_hazop.csv").open()))
CLASSES = {"1": "tolerable", "2": "moderate", "3": "intolerable"}


def test_the_separator_has_the_published_figures_in_the_readers_language(owner):
    assert owner.pages().post("/examples/separator/", headers={"Accept-Language": "pt-br"}).status_code == 302
    (study,) = owner.list("studies")
    rows = owner.list("rows", study=study["id"])

    assert "Prado" in study["scope"]
    assert rows[0]["deviation_text"] == "Pressão alta"
    for row, printed in zip(rows, PUBLISHED, strict=True):
        rating = row["ratings"]["current"]
        # The source rates this one item on two severities.
        fuzzy = (
            2 if (printed["node"], printed["item"]) == ("1", "28") else float(printed["printed_fuzzy_risk"])
        )
        assert row["number"].startswith(printed["node"])
        assert rating["risk"] == CLASSES[printed["matrix_risk"]]
        assert rating["fuzzy_risk"] == pytest.approx(fuzzy, abs=0.0051)
        assert row["recommendations"] or rating["risk"] != "intolerable"
