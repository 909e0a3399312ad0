"""Device types and service records from a spreadsheet."""

import io
from datetime import date

import pytest
import xlsxwriter

TYPES = """Our approved devices;;;;;;;;
Modelo;Tipo;λDU (FIT);λDD (FIT);λSD (FIT);λSU (FIT);SC;Vida útil (anos);Preço
Transmissor X;B;32,5;4×10²;100;50;SC 3;20;900
Válvula Y;A;0,004/ano;0;0;800;;-;
---;---
""".encode()


def send(plant, what, content, name="sheet.csv"):
    return plant.api.upload(f"studies/{plant.study}/{what}/import/", name, content)


def workbook(*rows):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd/mm/yy"}) as book:
        book.add_worksheet("Read me").write(0, 0, "Kept by maintenance")
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return content.getvalue()


def test_types_with_units_in_their_headings(plant, owner):
    answer = send(plant, "device-types", TYPES).body
    assert answer == {
        "created": 2,
        "updated": 0,
        "unchanged": 0,
        "warnings": ["These columns were not read: Preço."],
    }
    first, second = owner.list("device-types", study=plant.study)
    fields = ("hardware_type", "lambda_du", "lambda_dd", "lambda_s", "capability", "useful_life_h")
    assert [first[name] for name in fields] == ["B", 3.25e-8, 4e-7, 1.5e-7, 3, 175_200]
    assert [second[name] for name in fields] == ["A", pytest.approx(0.004 / 8760), 0, 8e-7, None, None]
    assert send(plant, "device-types", TYPES).body["unchanged"] == 2
    plant.undo()
    assert owner.list("device-types", study=plant.study) == []


def test_a_known_type_is_updated_and_a_doubtful_rate_queried(plant, owner):
    owner.create("device-types", study=plant.study, name="Valve", lambda_du=1e-6, source="Kept")
    content = workbook(
        ["Device type", "Lambda DU", "Prior use"], ["VALVE", 2.5e-7, "No"], ["Switch", 0.02, ""]
    )
    answer = send(plant, "device-types", content, "types.xlsx").body
    assert (answer["created"], answer["updated"], answer["warnings"][0][:22]) == (
        1,
        1,
        "Row 3 of the file: Is ",
    )
    valve = owner.list("device-types", study=plant.study)[0]
    assert (valve["lambda_du"], valve["source"], valve["prior_use"]) == (2.5e-7, "Kept", "")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"Name,DU\nGood,1e-7\nBad,500\n", "Row 3 of the file: 500 failures an hour is too high"),
        (b"Name,DU\nOne,1e-7\none,2e-7\n", "twice"),
        (b"Name,DU\n,1e-7\n", "no name"),
        (b"Name,Colour\nOne,red\n", "no rows under headings"),
        (b"Name,DU\n" + b"One,1e-7\n" * 501, "more than 500"),
        (b"PK\x03\x04 not a workbook", ""),
    ],
)
def test_a_bad_file_stores_nothing(plant, owner, content, words):
    answer = send(plant, "device-types", content)
    assert (answer.status, words in str(answer.body["file"])) == (400, True)
    assert owner.list("device-types", study=plant.study) == []


def test_a_growing_log_of_tests(plant, owner):
    function = plant.design(plant.function())
    rows = [
        ["Test date", "Tag", "Result"],
        [date(2021, 3, 4), "sif 1", "Pass"],
        [date(2022, 3, 4), "XV1", "FAIL"],
    ]
    assert send(plant, "service-events", workbook(*rows), "log.xlsx").body["created"] == 2
    answer = send(plant, "service-events", workbook(*rows, ["25/03/2023", "PT-1", "OK"]), "log.xlsx").body
    assert (answer["created"], answer["unchanged"]) == (1, 2)
    stored = owner.list("service-events", study=plant.study)
    assert [
        [each[name] for name in ("date", "event", "function", "device", "failure")] for each in stored
    ] == [
        ["2021-03-04", "proof_test", function["id"], None, ""],
        ["2022-03-04", "proof_test", None, plant.valve["id"], "dangerous_undetected"],
        ["2023-03-25", "proof_test", None, plant.sensor["id"], ""],
    ]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("2021-03-04,Demand,SIF-9", "no function or device “SIF-9”"),
        ("03/04/2021,Demand,SIF-1", "could be two dates"),
        ("soon,Demand,SIF-1", "not a date"),
        ("2021-03-04,Repair,SIF-1", "is not one of"),
        ("2021-03-04,,SIF-1", "Say whether"),
        ("2150-03-04,Demand,SIF-1", "in the future"),
    ],
)
def test_a_record_that_cannot_be_placed_is_named(plant, line, words):
    plant.function()
    answer = send(plant, "service-events", f"Date,Event,SIF\n{line}\n".encode())
    assert (answer.status, words in answer.body["file"][0]) == (400, True)


@pytest.mark.parametrize("language", ["en", "pt-br"])
@pytest.mark.parametrize(
    ("what", "cells"),
    [
        ("device-types", ["Valve", "", "500", "0", "", "3", "A", "2", "", "10", ""]),
        ("service-events", ["2021-03-04", "demand", "SIF-1", "", "", ""]),
    ],
)
def test_the_blank_sheet_reads_back(plant, language, what, cells):
    plant.function()
    pages, path = plant.api.pages(), f"/studies/{plant.study}/sil/import/{what}/"
    blank = pages.get(f"{path}?blank", headers={"Accept-Language": language}).content
    file = io.BytesIO(blank + (";" if b";" in blank else ",").join(cells).encode())
    file.name = "filled.csv"
    text = pages.post(path, {"file": file}).text
    assert ("Added: 1." in text, "were not read" in text) == (True, False)
