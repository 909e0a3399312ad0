import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from hazop.models import Study
from importing.models import Upload
from tests.importing.test_api import CORRECTIONS, FILE, FOREIGN, SHEET
from tests.reading.files import delimited, workbook


@pytest.fixture
def pages(owner):
    return owner.pages()


def upload(pages, content=FILE):
    return pages.post("/import/", {"file": SimpleUploadedFile("unit.csv", content)}).url


def test_the_preview_saves_nothing_until_it_is_confirmed(pages, owner):
    address = upload(pages)
    text = pages.get(address).text
    assert all(each in text for each in ("3 rows", "Valve sticks", "Row 3, column G", "1.83"))
    assert not Study.objects.exists()

    first, again = (pages.post(address, {"action": "import"}).url for _click in range(2))

    (study,) = owner.list("studies")
    assert first == again == f"/studies/{study['id']}/imported/"
    assert not Upload.objects.exists()
    assert "“Huge” is not a level" in pages.get(f"/studies/{study['id']}/import/").text


def test_corrections_are_applied_to_the_next_file_of_the_layout(pages, owner):
    address = upload(pages, FOREIGN)
    assert "Which row is the header?" in pages.get(address).text
    form = {"header_name": "", "header": "1", "severity_name": "hoch", "severity": "4"}
    form |= {"column_name": list(CORRECTIONS["columns"]), "column": list(CORRECTIONS["columns"].values())}
    assert "1 row" in pages.post(address, form, follow=True).text
    pages.post(address, form | {"action": "import", "save_as": "Finnish form"})

    address = upload(pages, b"Werk Nord\n" + FOREIGN)
    assert "Your mapping “Finnish form” was applied" in pages.get(address).text
    assert Upload.objects.get().preview["rows"][0]["ratings"]["current"]["severity"] == {"overall": "4"}
    assert "No worksheet was found" in pages.post(address, {"action": "reset"}, follow=True).text

    (mapping,) = owner.list("import-mappings")
    pages.post(f"/import/mappings/{mapping['id']}/delete/")
    assert owner.list("import-mappings") == []


def test_sheets_and_the_matrix_can_be_corrected(pages):
    other = [SHEET[0], ["Flare", "No flow", "Ice", "Backpressure"]]
    address = upload(pages, workbook({"HAZOP": SHEET, "Old": other}, hidden=["Old"]))
    pages.post(address, {"sheet": ["Old"], "sheet_was": ["HAZOP"], "matrix": "iso-17776"})
    preview = Upload.objects.get().preview
    assert ([row["node_title"] for row in preview["rows"]], preview["study"]["matrix"]) == (
        ["Flare"],
        "iso-17776",
    )


def test_a_bad_cell_can_be_kept_as_text_instead(pages):
    address = upload(pages, delimited([*SHEET, [*"ABCD", "", 1, 1, "often"]]))
    assert "Row 6, column H" in pages.get(address).text
    assert "Row 6, column H" in pages.post(address, {"action": "import"}).text
    assert "not a valid choice" in pages.post(address, {"header_name": "", "header": "x"}).text
    assert "4 rows" in pages.post(address, {"column_name": SHEET[0][7], "column": "extra"}, follow=True).text


def test_a_long_import_is_a_job(pages, monkeypatch):
    monkeypatch.setattr("importing.tasks._SMALL_BYTES", 10)
    address = upload(pages)
    following = pages.post(address.partition("?")[0], {"action": "import"}).url
    key = re.search("job=(.+)", following)[1]
    assert pages.get(f"/jobs/{key}/")["HX-Redirect"] == f"/studies/{Study.objects.get().id}/imported/"


def test_text_stays_text(pages):
    text = pages.get(upload(pages, delimited([[*SHEET[0][:4], "<i>"], ["<b>x", *"BCDE"]]))).text
    assert "&lt;b&gt;x" in text
    assert "<b>x" not in text
    assert "<i>" not in text


def test_an_upload_is_its_senders_alone(pages, outsider):
    address = upload(pages)
    assert outsider.pages().post(address, {"action": "import"}).url == "/import/"
    assert Client().get(address).url.startswith("/accounts/login/")
    assert not Study.objects.exists()


@pytest.mark.parametrize(
    ("content", "cause"), [(b"", "The file is empty"), (b'{"format": "guideword"}', "not a study exported")]
)
def test_a_file_that_is_refused_says_why(pages, content, cause):
    assert cause in pages.post("/import/", {"file": SimpleUploadedFile("a", content)}, follow=True).text
