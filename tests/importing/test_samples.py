"""Worksheets as people keep them, all the way into the database. Skipped without the files."""

import pytest

from tests.importing.studies import archive_of
from tests.importing.test_api import imported
from tests.importing.test_example import CLASSES, PUBLISHED
from tests.importing.test_round_trip import comes_back
from tests.reading.test_samples import FOLDER

pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="the sample files are absent")


def study_from(owner, name):
    return imported(owner, (FOLDER / name).read_bytes(), name)["study"]


@pytest.mark.parametrize(
    "name", ["company-form.xlsx", "dosing-unit.xlsx", "lng-apr.xlsx", "reactor-rev25.opha"]
)
def test_what_was_imported_comes_back_from_a_workbook(owner, name):
    comes_back(owner, study_from(owner, name), "xlsx")


def test_the_separator(owner):
    rows = owner.list("rows", study=study_from(owner, "separator-hazop.csv"))
    ratings = [row["ratings"]["current"] for row in rows]
    fuzzy = [float(each["printed_fuzzy_risk"]) for each in PUBLISHED]
    fuzzy[27] = 2
    assert [each["risk"] for each in ratings] == [CLASSES[each["matrix_risk"]] for each in PUBLISHED]
    assert [each["fuzzy_risk"] for each in ratings] == pytest.approx(fuzzy, abs=0.0051)


def test_the_lopa_export(owner):
    first, second, *_ = owner.list("lopa-scenarios", study=study_from(owner, "open-pha-lopa-export.xls"))
    assert (first["result"]["rrf"], second["result"]["rrf"], second["result"]["complete"]) == (1, None, False)


def test_the_blank_template(owner):
    archive = archive_of(study_from(owner, "template-rev39.opha"))
    assert archive["records"]["row"] == []
    assert archive["study"]["matrix_definition"]["classes"][0]["code"] != "tolerable"
