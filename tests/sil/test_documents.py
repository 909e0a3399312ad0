"""The SRS and the chart as files, and the register a page at a time."""

import io

import pypdfium2
from docx import Document
from python_calamine import CalamineWorkbook

from sil.views import loaders
from tests.sil.test_specification import raise_a_severity, terminal  # noqa: F401


def pdf_text(content):
    return " ".join(
        " ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(content)
    )


def test_the_srs_is_frozen_with_a_revision(terminal, owner):  # noqa: F811
    revision = owner.create("revisions", study=terminal.study, label="A")
    raise_a_severity(terminal)
    issued = pdf_text(owner.call("GET", f"revisions/{revision['id']}/export/pdf/?document=srs").content)
    assert ("SIL 3, RRF 3753" in issued, "Target moved" in issued, "Cause and effect chart" in issued) == (
        True,
        False,
        True,
    )
    word = Document(
        io.BytesIO(owner.call("GET", f"studies/{terminal.study}/export/docx/?document=srs").content)
    )
    cells = " ".join(cell.text for table in word.tables for row in table.rows for cell in row.cells)
    assert all(text in cells for text in ("Revision A specified: SIL 3", "De-energise to trip", "Missing"))


def test_the_chart_in_excel_and_over_several_pages(plant, owner):
    for number in range(1, 11):
        plant.design(plant.function(f"SIF-{number}", trip_point="=1+1"), number)
    path = f"studies/{plant.study}/export/%s/?document=cause-effect"
    book = CalamineWorkbook.from_filelike(io.BytesIO(owner.call("GET", path % "xlsx").content))
    rows = book.get_sheet_by_name("Cause and effect").to_python()
    head, line = (next(row for row in rows if text in row) for text in ("XV-10", "SIF-10"))
    assert (line[3], [head[at] for at, mark in enumerate(line) if mark == "X"]) == ("=1+1", ["XV-10"])
    assert "Final elements 9 to 10 of 10" in pdf_text(owner.call("GET", path % "pdf").content)


def test_the_register_loads_one_page_and_names_the_rest(plant, monkeypatch):
    monkeypatch.setattr(loaders, "FUNCTIONS_A_PAGE", 2)
    functions = [plant.design(plant.function(f"SIF-{number}"), number) for number in range(1, 4)]
    page = (
        plant.api.pages().get(f"/studies/{plant.study}/sil/?at={functions[2]['key']}").context["page"]["data"]
    )
    loaded = {each["tag"] for kind in ("safeguard", "device") for each in page["records"][kind]}
    assert loaded == {"SIF-3", "PT-3", "XV-3"}
    named = page["notes"]["named"]
    assert ([each["tag"] for each in named["safeguard"]], len(named["device"])) == (["SIF-1", "SIF-2"], 4)
