import csv
import io
from datetime import date, datetime

import pytest

from hazop.models import Recommendation, Row
from hazop.services.writer import writing
from importing.reading import read_study
from tests.reports.studies import AWKWARD, records, study_of, tank_farm, workbook


def test_the_worksheet_has_merged_cells_colours_and_real_numbers(farm, export):
    sheet = workbook(export(farm, "xlsx"))["Worksheet"]
    assert sorted(map(str, sheet.merged_cells.ranges)) == ["B2:B6", "C2:C4", "D2:D3"]
    lines = records(sheet)
    assert [line["Position"] for line in lines] == ["1.1.1.1", "1.1.1.2", "1.1.2", "1.2", "1.3", "2"]
    assert lines[0]["Frequency per year (current)"] == 0.0125
    # The interface's own example.
    assert lines[0]["Fuzzy risk (current)"] == 1.8279
    assert [line["Risk (current)"] for line in lines[:2]] == ["Moderate", "Incomplete"]
    assert [line["Cause"] for line in lines[3:5]] == ["(No credible cause)", "(Not examined)"]
    risk = sheet.cell(2, list(lines[0]).index("Risk (before safeguards)") + 1)
    assert (risk.value, risk.fill.fgColor.rgb, risk.font.color.rgb) == ("Intolerable", "FFC62828", "FFFFFFFF")


def test_every_sheet_is_ready_to_print(farm, export):
    book = workbook(export(farm, "xlsx", "paper=a3"))
    shown = [sheet for sheet in book if sheet.sheet_state == "visible"]
    assert {"Summary", "Scope", "Team", "Attendance", "Risk matrix", "Nodes", "Methods"} < set(
        book.sheetnames
    )
    assert {
        (sheet.page_setup.paperSize, sheet.sheet_properties.pageSetUpPr.fitToPage) for sheet in shown
    } == {(8, True)}
    assert (book["Worksheet"].print_title_rows, book["Worksheet"].page_setup.orientation) == (
        "$1:$1",
        "landscape",
    )
    assert records(book["Recommendations"])[0]["Due date"] == datetime(2027, 3, 4)
    assert records(book["Likelihood"])[1]["From, per year"] == 1e-4


def test_a_long_merged_text_gets_the_height_that_it_needs(owner, export):
    study = study_of(owner.user, ["Spill", "Fire"])
    with writing(owner.user, study.id) as writer:
        writer.update(Row.objects.first().cause, {"text": "line\n" * 9 + "line"})
    assert workbook(export(study, "xlsx"))["Worksheet"].row_dimensions[3].height >= 9 * 12


@pytest.mark.parametrize(
    ("language", "separator", "frequency"), [("en", ",", "0.0125"), ("pt-br", ";", "0,0125")]
)
def test_csv_is_flat_and_follows_the_language(farm, export, language, separator, frequency):
    content = export(farm, "csv", f"language={language}")
    assert content.startswith(b"\xef\xbb\xbf")
    _header, first, second, *_ = csv.reader(io.StringIO(content.decode("utf-8-sig")), delimiter=separator)
    assert first[1:4] == second[1:4] == ["Storage tank", "High level", "Inlet valve sticks open"]
    assert frequency in first


def test_text_stays_text(owner, export):
    study = study_of(owner.user, AWKWARD)
    cells = workbook(export(study, "xlsx"))["Worksheet"]["E"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in AWKWARD]
    lines = list(csv.reader(io.StringIO(export(study, "csv").decode("utf-8-sig"))))
    assert [line[4] for line in lines[1:]] == ["'=1+1", *AWKWARD[1:]]


def test_a_list_too_long_for_a_cell_says_so(owner, export):
    study = study_of(owner.user, ["Spill"])
    with writing(owner.user, study.id) as writer:
        long = [writer.create(Recommendation, {"text": letter * 20_000}).id for letter in "ab"]
        writer.update(Row.objects.get(), {"recommendations": long})
    assert records(workbook(export(study, "xlsx"))["Worksheet"])[0]["Recommendations"].endswith(
        "has the rest.]"
    )


@pytest.mark.parametrize("method", ["hazop", "apr"])
@pytest.mark.parametrize("language", ["en", "pt-br"])
@pytest.mark.parametrize("format_name", ["xlsx", "csv"])
def test_the_reader_knows_every_header(owner, export, format_name, language, method):
    content = export(tank_farm(owner.user, method=method), format_name, f"language={language}")
    study = read_study(content, "x").study
    assert (study.title, study.method, study.extra_columns) == ("Tank farm", method, ["Work order"])
    high, low, reverse = study.nodes[0].deviations
    assert (low.no_credible_cause, low.notes, low.causes, reverse.causes) == (True, "Open vent", [], [])
    first, second = high.causes[0].rows
    assert first.ratings["before"].severity == {"people": "4", "environment": "3"}
    assert (first.ratings["after"].frequency, first.alarp) == (3e-5, "A second bund costs too much")
    assert second.ratings["current"].unmatched == {"likelihood": "Often"}
    assert [(each.number, each.text, each.due, each.status) for each in study.recommendations] == [
        (1, "Fit a trip", date(2027, 3, 4), "open"),
        (2, "2 drills a year", None, "done"),
    ]
    assert [(each.tag, each.pfd, each.is_layer) for each in study.safeguards] == [
        ("LAH-1", 0.1, True),
        ("", None, False),
    ]
