"""Errors, strike-through, comments, formats and what is hidden, in each format that has them."""

import io
import shutil
import subprocess

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from importing.reading import read_study
from importing.reading.study import Note
from tests.reading.files import HEADER, SCENARIO, drawn, outline, read_with, warned

COLUMNS = [*HEADER, "Safeguards", "Frequency per year", "Severity (assets)", "Severity (people)", "Progress"]


def marked_up(book, sheet):
    struck, raised = book.add_format({"font_strikeout": True}), book.add_format({"font_script": 1})
    sheet.write_row(0, 0, COLUMNS)
    for row in range(1, 4):
        sheet.write_row(row, 0, [*SCENARIO[:3], f"Spill {row}", "Bund", 0.1, 1, 2])
    sheet.write("E2", "Deluge", struck)
    sheet.write_formula("H2", "=NA()", None, "#N/A")
    sheet.write("I2", 0.5, book.add_format({"num_format": "0%"}))
    sheet.write_rich_string("E3", "Bund\n", struck, "Foam")
    sheet.write_rich_string("F3", "10", raised, "-2")
    sheet.write_comment("E4", "Cracked")
    sheet.set_row(3, options={"hidden": True})
    sheet.write_row(4, 0, [*SCENARIO[:3], "Spill 4", "Bund", 0.1, 1, 2])
    sheet.insert_textbox(
        "H5", "Severity raised to 5", {"height": 15, "width": 40, "y_offset": 2, "x_offset": 2}
    )
    sheet.insert_textbox("B9", "Draft", {"y_offset": 2, "x_offset": 2})
    sheet.set_header("&LVoid since the revamp&RPage &P of &N")
    sheet.data_validation("I2:I9", {"validate": "list", "source": ["50%", "Done"]})
    sheet.data_validation("B2:B9", {"validate": "list", "source": "=Lists!$A$1:$A$2"})
    book.add_worksheet("Lists").write_column("A1", ["High level", "Low level"])


def saved_as(suffix, folder):
    (folder / "a.xlsx").write_bytes(drawn(marked_up))
    if suffix != "xlsx":
        if not shutil.which("soffice"):
            pytest.skip("LibreOffice is absent")
        command = [
            "soffice",
            f"-env:UserInstallation={(folder / 'profile').as_uri()}",
            "--convert-to",
            suffix,
        ]
        subprocess.run([*command, "a.xlsx"], cwd=folder, check=True, capture_output=True)
    return (folder / f"a.{suffix}").read_bytes()


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_a_workbook_is_read_as_its_author_saw_it(suffix, tmp_path):
    reading = read_study(saved_as(suffix, tmp_path), "a")
    first, second, third, fourth = reading.study.rows
    assert [each.text for each in reading.study.safeguards] == ["Bund"]
    assert (first.safeguards, first.remarks) == ([], (Note("struck", "Safeguards", "Deluge"),))
    assert (first.ratings["current"].unmatched, first.extra) == (
        {"severity:people": "#N/A"},
        {"Progress": "50%"},
    )
    assert (second.ratings["current"].frequency, second.remarks) == (
        0.01,
        (Note("struck", "Safeguards", "Foam"),),
    )
    assert third.remarks == (Note("comment", "Safeguards", "Cracked"),)
    assert fourth.remarks == (Note("comment", "Severity (people)", "Severity raised to 5"),)
    assert (warned(reading, "box_noted"), warned(reading, "box_skipped")) == ([(5, "H")], [(6, "B")])
    margins = [each.parameters["text"] for each in reading.warnings if each.code == "margins_skipped"]
    assert margins == ["“Void since the revamp”"]
    assert reading.ledger.totals()["reasons"]["text_box"] == 1
    choices = {column.name: column.choices for column in reading.study.columns if column.choices}
    assert choices == {"Deviation": ["High level", "Low level"], "Progress": ["50%", "Done"]}
    assert [warned(reading, code) for code in ("cell_error", "text_struck", "rows_hidden")] == [
        [(2, "H")],
        [(2, "E"), (3, "E")],
        [(4, "")],
    ]


@pytest.mark.parametrize("stored", ["", 0])
def test_a_formula_that_was_never_calculated_is_no_level(stored):
    def draw(book, sheet):
        sheet.write_row(0, 0, COLUMNS)
        sheet.write_row(1, 0, [*SCENARIO, "", 0.1, 1])
        sheet.write_formula("H2", "=2+3", None, stored)

    reading = read_study(drawn(draw), "a")
    assert reading.study.rows[0].ratings["current"].unmatched == {"severity:people": "=2+3"}
    assert warned(reading, "cell_uncalculated") == [(2, "H")]


def test_an_error_is_no_safeguard_and_does_not_refuse_a_csv():
    reading = read_with(["Safeguards", "Frequency per year"], ["#REF!", "#DIV/0!"])
    assert (reading.study.safeguards, warned(reading, "cell_error")) == ([], [(2, "E"), (2, "F")])


def test_a_scenario_that_is_struck_out_stays_without_its_safeguards():
    def draw(book, sheet):
        sheet.write_row(0, 0, COLUMNS)
        sheet.write_row(1, 0, [*SCENARIO, "Bund", 0.1, 1, 4], book.add_format({"font_strikeout": True}))

    reading = read_study(drawn(draw), "a")
    assert (outline(reading.study), reading.study.safeguards) == ([tuple(SCENARIO)], [])
    assert reading.study.rows[0].ratings["current"].severity == {"assets": "1", "people": "4"}
    assert len(warned(reading, "scenario_struck")) == 1


def test_markdown():
    text = "# Loop\n\n## Node 4: Tank\n\nCause|Effect|Safeguards\n:-|-|-:\n"
    text += "**Hose** \\| tee|T <5 & P>2|LAH<br>~~Bund~~\n"
    study = read_study(text.encode(), "a").study
    assert (study.title, outline(study)) == ("Loop", [("Tank", "", "Hose | tee", "T <5 & P>2")])
    assert ([each.text for each in study.safeguards], study.nodes[0].number) == (["LAH"], "4")


def test_word():
    document, content = docx.Document(), io.BytesIO()
    document.add_heading("Node 1: Tank")
    table = document.add_table(3, 4)
    for row, texts in zip(
        table.rows,
        [[*HEADER[1:], "Safeguards"], [*SCENARIO[1:], "LAH"], ["", "Gauge", "Fire", ""]],
        strict=True,
    ):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    table.cell(1, 0).merge(table.cell(2, 0))
    table.cell(1, 3).add_paragraph().add_run("Bund").font.strike = True
    document.add_table(1, 4).cell(0, 0).text = "Approved by"
    document.save(content)
    study = read_study(content.getvalue(), "a").study
    assert outline(study) == [tuple(SCENARIO), ("Tank", "High level", "Gauge", "Fire")]
    assert ([each.text for each in study.safeguards], study.rows[0].remarks[0].text) == (["LAH"], "Bund")


def test_the_boxes_and_the_margins_of_a_word_file():
    document, content = docx.Document(), io.BytesIO()
    document.sections[0].footer.paragraphs[0].text = "Void since the revamp"
    table = document.add_table(2, 4)
    for row, texts in zip(table.rows, (HEADER, SCENARIO), strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    box = "<w:txbxContent><w:p><w:r><w:t>Now a fatality</w:t></w:r></w:p></w:txbxContent>"
    table.cell(1, 3).paragraphs[0]._p.append(parse_xml(f"<w:r {nsdecls('w')}><w:pict>{box}</w:pict></w:r>"))
    document.save(content)
    reading = read_study(content.getvalue(), "a")
    (row,) = reading.study.rows
    assert (row.consequence, row.remarks) == ("Overflow", (Note("comment", "Consequence", "Now a fatality"),))
    assert [each.code for each in reading.warnings] == ["box_noted", "margins_skipped"]
    assert reading.ledger.totals()["reasons"] == {"header": 4, "margin": 1}
