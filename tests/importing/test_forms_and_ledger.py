"""The client's form, the warnings that stay, and adding to a study."""

import json

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from hazop.models import CRITERIA
from tests.importing.test_api import FILE, imported
from tests.importing.test_pages import upload
from tests.reading.files import HEADER, SCENARIO, delimited, drawn, workbook


def clients_sheet(book, sheet):
    sheet.write_row(
        0, 0, ["Ref", "Cause", "Effects", "Shutdown", "S", "L", "Barriers", "Action no.", "Actions", "By"]
    )
    sheet.write_row(
        1, 0, ["H-07", "Valve sticks", "Overflow", "yes", 4, 3, "LAH-1", "HZ-01-004", "Fit a trip", "Ops"]
    )
    sheet.write_row(2, 0, ["H-09", "See H-07"])
    sheet.data_validation("D2:D99", {"validate": "list", "source": ["Yes", "No"]})


def test_the_study_looks_like_the_clients_sheet(owner):
    study = owner.get(f"studies/{imported(owner, drawn(clients_sheet))['study']}/")
    shown = [each for each in study["form"]["columns"] if not (each["hidden"] or each["when_used"])]
    first, second = owner.list("rows", study=study["id"])

    assert [each["label"] for each in shown] == [
        "Ref",
        "Cause",
        "Effects",
        "Shutdown",
        "S",
        "L",
        "Risk",
        "Barriers",
        "Actions",
        "By",
    ]
    assert (shown[3]["choices"], first["extra"]) == (["Yes", "No"], {"Shutdown": "Yes"})
    assert (first["number"], second["number"], second["same_as"]) == ("H-07", "H-09", first["id"])
    assert owner.list("recommendations", study=study["id"])[0]["label"] == "HZ-01-004"
    assert owner.create("rows", cause=first["cause"], consequence="Fire")["number"] == "H-02"


def test_numbers_can_be_given_afresh(owner):
    study = imported(owner, drawn(clients_sheet), choices=json.dumps({"keep_numbers": False}))["study"]
    assert [row["number"] for row in owner.list("rows", study=study)] == ["1.1.1.1", "1.1.2.1"]


def test_warnings_stay_until_they_are_cleared(owner):
    answer = imported(owner)
    path, pages = f"studies/{answer['study']}/import/", owner.pages()
    first, *others = owner.get(path)["warnings"]
    assert owner.get(path)["ledger"] == answer["ledger"]
    assert "waiting to be checked" in pages.get(f"/studies/{answer['study']}/", follow=True).text

    assert owner.call("POST", f"{path}clear/", {"warnings": ["0-0"]}).status == 400
    after = owner.call("POST", f"{path}clear/", {"warnings": [first["id"]]}).body
    assert (after["open_warnings"], after["warnings"][0]["cleared_by"]) == (len(others), "owner")
    pages.post(f"/{path}clear/")
    assert "waiting to be checked" not in pages.get(f"/studies/{answer['study']}/", follow=True).text


def test_nodes_join_a_study_and_cite_its_safeguards(owner, outsider, study):
    valve = owner.create(
        "safeguards", study=study["id"], text="Relief valve PSV-1", pfd=0.1, criteria=CRITERIA
    )
    owner.add_row(study["id"])
    owner.create("recommendations", study=study["id"], text="Earlier")
    header = [*HEADER, "Safeguards", "PFD", "Initiating frequency", "S", "L", "Actions", "Shift"]
    content = delimited([header, [*SCENARIO, "PSV-1; Bund", "0.01; 0.5", 1, 4, 5, "R1: Test", "Night"]])

    assert outsider.upload("imports/", "a.csv", content, study=study["id"]).status == 404
    answer = imported(owner, content, study=study["id"])

    row = owner.list("rows", study=study["id"])[1]
    assert (answer["study"], row["number"], row["extra"]) == (study["id"], "2.1.1.1", {"Shift": "Night"})
    assert (row["safeguards"][0], row["ratings"]["current"]["risk"]) == (valve["id"], "intolerable")
    assert [each["number"] for each in owner.list("recommendations", study=study["id"])] == [1, 2]
    # The study's 0.1 holds, not the file's 0.01.
    assert owner.list("lopa-scenarios", study=study["id"])[0]["result"][
        "mitigated_frequency"
    ] == pytest.approx(0.05)
    assert any("its own PFD is kept" in each for each in answer["warnings"])


def test_any_row_and_any_cell_can_be_previewed(owner):
    lines = [[*SCENARIO[:3], f"Spill {at}", "Huge" if at == 230 else 3] for at in range(1, 251)]
    content = workbook({"HAZOP": [[*HEADER, "S"], *lines]})
    body = owner.upload("imports/preview/", "a", content, offset=229, limit=2, sheet="HAZOP").body
    assert [row["consequence"] for row in body["rows"]] == ["Spill 230", "Spill 231"]
    assert [cell["fate"] for cell in body["cells"][1]["cells"]] == [
        "node",
        "deviation",
        "cause",
        "consequence",
        "severity",
    ]

    pages = owner.pages()
    address = upload(pages, content)
    assert "line=231&amp;cell=E" in pages.get(address).text
    assert "warned target" in pages.get(f"{address}view/?at=HAZOP&line=231&cell=E").text
    assert "Spill 250" in pages.get(f"{address}view/?first=250").text


def test_choosing_a_matrix_keeps_the_levels_that_were_mapped(owner):
    pages = owner.pages()
    address = upload(pages, FILE)
    pages.post(address, {"severity_name": "Huge", "severity": "5"})
    pages.post(address, {"severity_name": "Huge", "severity": "5", "matrix": "iso-17776", "action": "import"})
    assert owner.list("rows")[1]["ratings"]["current"]["severity"] == {"overall": "V"}


def test_a_cleared_warning_can_be_brought_back(owner):
    address, pages = f"/studies/{imported(owner)['study']}/import/", owner.pages()
    assert "Bring back" in pages.post(f"{address}clear/", follow=True).text
    first = owner.get(address[1:])["warnings"][0]
    pages.post(f"{address}clear/", {"restore": first["id"]})
    assert owner.get(address[1:])["open_warnings"] == 1


def test_a_file_is_added_once_however_often_its_button_is_pressed(owner, study):
    pages = owner.pages()
    address = upload(pages, FILE)
    for _click in range(2):
        assert (
            pages.post(address, {"action": "import", "study": study["id"]}).url.partition("?")[0]
            == f"/studies/{study['id']}/imported/"
        )
    assert len(owner.list("rows", study=study["id"])) == 3
    assert [each["id"] for each in owner.list("studies")] == [study["id"]]


def test_adding_takes_as_many_queries_for_many_rows_as_for_few(owner, study, monkeypatch):
    def add(count):
        lines = [[*SCENARIO[:3], f"Fire {at}", 4, 0.1, f"Trip {count} {at}", 0.01] for at in range(count)]
        content = delimited([[*HEADER, "Severity", "Initiating frequency", "Safeguards", "PFD"], *lines])
        with CaptureQueriesContext(connection) as queries:
            status = owner.upload("imports/", "a.csv", content, study=study["id"]).status
        return status, sum(each["sql"].startswith("SELECT") for each in queries)

    monkeypatch.setattr("importing.sources.MAX_ROWS_ADDED_WITH_LOPA", 30)
    _first, few, many, too_many = map(add, (2, 3, 30, 31))
    assert few == many
    assert (many[0], too_many[0]) == (201, 400)
    assert len(owner.list("lopa-scenarios", study=study["id"])) == 35


def test_a_likelihood_for_each_category(owner):
    header = [*HEADER, "Severity (people)", "Likelihood (people)", "Severity (assets)", "Likelihood (assets)"]
    study = imported(
        owner, delimited([header, [*SCENARIO, 5, 1, 2, 5], [*SCENARIO[:3], "Fire", 5, 3, 2, 3]])
    )["study"]
    # On the usual matrix 5 × 1 and 2 × 5 are moderate, where the worst of each, 5 × 5, would be intolerable.
    assert [row["ratings"]["current"]["risk"] for row in owner.list("rows", study=study)] == [
        "moderate",
        "intolerable",
    ]


def test_an_fmea_keeps_scales_of_its_own(owner):
    header = ["Item", "Failure mode", "Cause", "Effect", "Likelihood", "Severity"]
    lines = [
        ["Pump", "Stops", "Wear", "No feed", *levels] for levels in (("Rare", "Major"), ("Likely", "Minor"))
    ]
    study = owner.get(f"studies/{imported(owner, delimited([header, *lines]))['study']}/")
    assert [each["code"] for each in study["matrix_definition"]["severities"]] == ["Minor", "Major"]
