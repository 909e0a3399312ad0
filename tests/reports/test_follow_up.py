"""Closures and waivers, as an auditor finds them in the report."""

import pytest

from tests.reports.studies import records, workbook


@pytest.fixture
def sheets(owner, study):
    return lambda: workbook(owner.call("GET", f"studies/{study['id']}/export/xlsx/").content)


def test_a_closure_is_reported_with_its_signatures_and_evidence(owner, viewer, study, sheets):
    owner.create("recommendations", study=study["id"], text="Paint it")
    action = owner.create("recommendations", study=study["id"], text="Fit a trip", owner="viewer")
    assert "Closed recommendations" not in sheets().sheetnames
    viewer.upload("evidence/", "test.txt", b"Tripped at 90%", recommendation=action["id"])
    viewer.update("recommendations", action, status="done", response="Fitted")
    owner.update("recommendations", action, status="verified")
    [line] = records(sheets()["Closed recommendations"])
    assert (line["No."], line["Closed by"], line["Verified by"]) == ("R2", "viewer", "owner")
    assert "test.txt" in line["Evidence"]


def test_a_waiver_is_reported_while_it_holds(owner, study, row, sheets):
    [finding] = owner.list(f"studies/{study['id']}/findings", rule="row_not_rated")
    owner.create("waivers", study=study["id"], finding=finding["id"], reason="Out of scope")
    [line] = records(sheets()["Waived findings"])
    assert (line["Where"], line["Reason"], line["Waived by"]) == ("1.1.1.1 Overflow", "Out of scope", "owner")
    owner.update("rows", row, ratings={"current": {"likelihood": "1", "severity": {"overall": "1"}}})
    assert "Waived findings" not in sheets().sheetnames
