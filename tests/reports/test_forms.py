"""Every format shows the study's form, numbers and method."""

import csv
import io

import pytest

from tests.reports.studies import printed, records, word_body, workbook

FORM = {
    "columns": [
        {"id": "number", "label": "Ref"},
        {"id": "cause", "label": "Trigger"},
        {"id": "deviation", "label": "Upset"},
        {"id": "shutdown", "label": "Shutdown", "on": "row", "type": "choice", "choices": ["Full", "Part"]},
        {"id": "notes", "hidden": True},
        {"id": "owner", "label": "Who", "hidden": False},
        {"id": "cost", "label": "Cost", "on": "recommendation", "type": "number"},
        {"id": "tested", "label": "Tested", "on": "safeguard", "type": "date"},
        {"id": "area", "label": "Area", "on": "node", "type": "text"},
    ],
    "numbering": {"recommendation": "HZ-{node:02}-{n:03}", "row": "S{n:03}"},
}
RATED = {"current": {"likelihood": "5", "severity": {"overall": "5"}}}


@pytest.fixture
def formed(owner, study):
    owner.update("studies", study, form=FORM)
    action = owner.create(
        "recommendations", study=study["id"], text="Fit a trip", owner="Civil", extra={"cost": 1250}
    )
    alarm = owner.create("safeguards", study=study["id"], text="Alarm", extra={"tested": "2027-03-04"})
    links = {"recommendations": [action["id"]], "safeguards": [alarm["id"]]}
    owner.add_row(study["id"], extra={"shutdown": "Part"}, notes="Private remark", ratings=RATED, **links)
    owner.update("nodes", owner.list("nodes", study=study["id"])[0], extra={"area": "Jetty"})
    return study


def test_the_reports_have_the_forms_columns_in_its_order(formed, export):
    for text in printed(export, formed, "sections=worksheets"):
        places = [
            text.index(label) for label in ("Ref", "Trigger", "Upset", "Shutdown", "Who", "Cost", "Tested")
        ]
        assert places == sorted(places)
        assert all(
            each in text for each in ("S001", "HZ-01-001", "Part", "Civil", "1250", "2027-03-04", "Jetty")
        )
        assert "Private remark" not in text


def test_the_workbook_shows_the_form_and_the_csv_keeps_its_headers(owner, formed, export):
    content = export(formed, "xlsx")
    sheet = workbook(content)["Worksheet"]
    (line,) = records(sheet)
    assert [each for each in line if each in ("Ref", "Trigger", "Upset", "Shutdown")] == [
        "Ref",
        "Trigger",
        "Upset",
        "Shutdown",
    ]
    assert (line["Ref"], line["Cost"], line["Who"], line["Tested"].year) == ("S001", 1250, "Civil", 2027)
    notes = list(line).index("Notes") + 1
    assert any(each.hidden and each.min <= notes <= each.max for each in sheet.column_dimensions.values())
    header = next(csv.reader(io.StringIO(export(formed, "csv").decode("utf-8-sig"))))
    assert header[:5] == ["Position", "Node", "Deviation", "Cause", "Consequence"]

    copy = owner.upload("imports/", "copy.xlsx", content).body["study"]
    (row,), (action,) = (owner.list(each, study=copy) for each in ("rows", "recommendations"))
    assert (row["number"], row["extra"], row["notes"]) == ("S001", {"shutdown": "Part"}, "Private remark")
    assert (action["label"], action["text"], action["extra"]) == ("HZ-01-001", "Fit a trip", {"cost": 1250})


def test_a_cross_reference_is_shown_and_counted_once(owner, study, export):
    first = owner.add_row(study["id"], ratings=RATED)
    owner.create("rows", cause=first["cause"], consequence="As above", same_as=first["id"])
    book = workbook(export(study, "xlsx"))
    assert dict(book["Summary"].values)["Scenarios"] == 1
    assert list(records(book["Risk classes"])[0].values()) == ["Intolerable", 1]
    for text in printed(export, study, "sections=worksheets"):
        assert "See 1.1.1.1" in text
        assert "(Intolerable)" in text


def test_an_fmea_speaks_its_own_words_and_prints_its_rpn(owner, export):
    study = owner.create("studies", title="Pump", method="fmea", moc_reference="MOC-77")
    rating = {"likelihood": "4", "severity": {"overall": "7"}, "detection": "6"}
    owner.add_row(study["id"], ratings={"current": rating})
    for text in printed(export, study, "sections=scope,worksheets"):
        assert all(each in text for each in ("Item 1", "Failure mode 1.1", "Effect", "168", "MOC-77"))
        assert "Deviation" not in text
    assert records(workbook(export(study, "xlsx"))["Worksheet"])[0]["RPN (current)"] == 4 * 7 * 6


def test_likelihoods_by_category_are_printed(owner, study, export):
    rating = {"likelihood": "1", "likelihoods": {"assets": "5"}, "severity": {"people": "2", "assets": "5"}}
    owner.add_row(study["id"], ratings={"current": rating})
    table = list(word_body(export(study, "docx", "sections=worksheets")).iter("{*}tr"))
    header, line = (["".join(cell.itertext()) for cell in table[at].iter("{*}tc")] for at in (1, -1))
    cells = dict(zip(header, line, strict=True))
    assert (cells["L"], cells["L As"], cells["Risk"]) == ("1", "5", "Intolerable")


def test_checklists_and_incidents_are_printed(owner, study, export):
    row = owner.add_row(study["id"])
    checklist = owner.create("checklists", study=study["id"], title="Siting")
    owner.create("checklist-questions", checklist=checklist["id"], text="Is the control room clear?")
    owner.create("incidents", study=study["id"], text="Overfill of 2019", rows=[row["id"]])
    for text in printed(export, study, "sections=checklists,incidents"):
        assert "Is the control room clear? Unanswered" in text
        assert "Overfill of 2019 1.1.1.1" in text


def test_every_format_gives_the_verdict_of_a_shared_function(owner, study, export):
    """Alone, each needs an RRF of 100. Together they need 300, and a PFD of 0.008 gives 125."""
    criteria = ["specific", "independent", "dependable", "auditable"]
    trip = owner.create(
        "safeguards", study=study["id"], text="Trip", pfd=0.008, criteria=criteria, layer_type="sif"
    )
    for _each in range(3):
        row = owner.add_row(study["id"], ratings={"current": {"severity": {"overall": "4"}}})
        owner.create("lopa-scenarios", row=row["id"], initiating_frequency=0.01, sif=trip["id"])
    book = workbook(export(study, "xlsx"))
    cells = [each["Verdict"] for each in records(book["LOPA"])] + [
        each["LOPA"] for each in records(book["Worksheet"])
    ]
    assert set(cells) == {"Gap of 2.4\nThe safety function falls short of the summed need of its scenarios."}
    for text in printed(export, study, "sections=overview,worksheets,lopa"):
        assert "Gap of 2.4" in text
        assert "Target met" not in text
