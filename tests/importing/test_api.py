import json

import pytest

from hazop.models import Change, Study
from tests.importing.studies import archive_of, furnish
from tests.reading.files import delimited, workbook

HEADER = ["Node", "Deviation", "Cause", "Consequence", "Safeguards", "L", "S", "Frequency (1/yr)"]
HEADER += ["Recommendations", "Owner", "Due date", "Shift"]
SHEET = [
    HEADER,
    ["Tank", "High level", "Valve sticks", "Overflow", "LAH-1; Dyke", 5, 2, 0.0125, "Fit a trip", "owner"],
    ["", "", "", "Fire", "Dyke", 2, "Huge", "", "Drill", "Shift lead", "2027-03-04", "Night"],
    ["", "Low level", "No credible cause: the tank has no drain"],
    ["Pump", "No flow", "Trip", "=1+1"],
]
FILE = delimited(SHEET)
FOREIGN = delimited(
    [["Osio", "Häiriö", "Syy", "Seuraus", "Vakavuus"], ["Tank", "Voll", "Ventil", "Leck", "hoch"]]
)
CORRECTIONS = {
    "header_rows": {"": 1},
    "columns": {"Osio": "node", "Häiriö": "deviation", "Syy": "cause", "Seuraus": "consequence"}
    | {"Vakavuus": "severity"},
    "levels": {"severity": {"hoch": "4"}},
}


def imported(client, content=FILE, name="unit 200.csv", **fields):
    answer = client.upload("imports/", name, content, **fields)
    assert answer.status == 201, answer.content
    return answer.body


def test_a_sheet_becomes_a_study(owner):
    body = imported(owner, workbook({"HAZOP": SHEET}))
    study = owner.get(f"studies/{body['study']}/")
    first, second, third = owner.list("rows", study=study["id"])

    assert (study["title"], study["role"], study["extra_columns"]) == ("unit 200", "facilitator", ["Shift"])
    assert [row["number"] for row in (first, second, third)] == ["1.1.1.1", "1.1.1.2", "2.1.1.1"]
    # Prado 2018: 80 years at severity 2.
    assert first["ratings"]["current"]["risk"] == "moderate"
    assert first["ratings"]["current"]["fuzzy_risk"] == pytest.approx(1.83, abs=0.005)
    assert second["safeguards"] == first["safeguards"][1:]
    assert (second["extra"], third["consequence"]) == ({"Shift": "Night"}, "=1+1")
    assert second["ratings"]["current"]["risk"] is None
    assert second["unplaced_levels"] == {"current": {"severity": "Huge"}}
    actions = owner.list("recommendations", study=study["id"])
    assert [(each["number"], each["due"], each["assignee"]) for each in actions] == [
        (1, None, "owner"),
        (2, "2027-03-04", ""),
    ]
    closed = owner.list("deviations", study=study["id"])[1]
    assert (closed["status"], "no drain" in closed["notes"]) == ("no_credible_cause", True)
    assert [(n["deviation_count"], n["finished_count"]) for n in owner.list("nodes")] == [(2, 2), (1, 1)]


def test_an_imported_study_can_be_edited(owner):
    study = imported(owner)["study"]
    row = owner.list("rows", study=study)[0]
    changed = owner.update("rows", row, ratings={"current": {"severity": {"overall": "5"}}})
    assert changed["ratings"]["current"]["risk"] == "intolerable"
    assert owner.create("rows", cause=row["cause"], consequence="More")["number"] == "1.1.1.3"
    assert owner.create("recommendations", study=study, text="Next")["number"] == 3


def test_an_unknown_severity_leaves_the_row_unrated_as_it_may_be_the_worst(owner):
    header = [*HEADER[:4], "L", "Severity (people)", "Severity (assets)"]
    study = imported(owner, delimited([header, [*"ABCD", 1, 1, "Huge"], [*"ABCE", 1, 1, 0]]))["study"]
    unknown, nil = owner.list("rows", study=study)
    assert unknown["ratings"]["current"]["risk"] is None
    assert unknown["unplaced_levels"]["current"]["severity"] == "People: 1; Assets: Huge"
    assert nil["ratings"]["current"]["risk"] == "tolerable"


def test_warnings_name_their_cell_and_are_kept_for_members(owner, outsider):
    body = imported(owner)
    path = f"studies/{body['study']}/import/"
    kept = owner.call("GET", path, headers={"Accept-Language": "pt-br"}).body

    assert any(each.startswith("Row 3, column G: “Huge” is not a level") for each in body["warnings"])
    assert kept["file_name"] == "unit 200.csv"
    assert "Linha 3, coluna G" in [each["place"] for each in kept["warnings"]]
    assert outsider.call("GET", path).status == 404


@pytest.mark.parametrize(
    ("content", "fields", "cause"),
    [
        (b"", {}, "The file is empty"),
        (b"%PDF-1.7", {}, "cannot be imported"),
        (b"a,b\n1,2\n", {}, "No worksheet"),
        (delimited([*SHEET, [*"ABCD", "", 1, 1, "often"]]), {}, "Row 6, column H"),
        (delimited([HEADER, [*"ABC", "x" * 32_001]]), {}, "more than 32000 characters"),
        (b'{"format": "guideword", "version": 1}', {}, "study: This must be an object"),
        (json.dumps({"format": "guideword", "records": {"row": [{}] * 100_001}}).encode(), {}, "100000 rows"),
        (FILE, {"matrix": "mine"}, "matrix"),
        (FILE, {"choices": "[1"}, "choices"),
        (FILE, {"choices": '{"columns": {"Shift": "nonsense"}}'}, "not a valid choice for columns"),
        (FILE, {"choices": json.dumps({"matrix": "\ud800"})}, "not a valid choice for matrix"),
        (FILE, {"choices": json.dumps({"columns": {"\0": "cause"}})}, "not a valid choice for columns"),
        (FILE, {"mapping": "none"}, "no saved mapping"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause_and_creates_nothing(owner, content, fields, cause):
    answer = owner.upload("imports/", "bad.csv", content, **fields)
    assert (answer.status, cause in json.dumps(answer.body, ensure_ascii=False)) == (400, True), answer.body
    assert not Study.objects.exists()


def test_a_failure_while_saving_leaves_nothing(owner, monkeypatch):
    def fail(**values):
        raise OSError("disk full")

    monkeypatch.setattr("importing.models.ImportRecord.objects.create", fail)
    with pytest.raises(OSError, match="disk full"):
        imported(owner)
    assert (Study.objects.count(), Change.objects.count()) == (0, 0)


def test_a_repeated_key_creates_nothing_new(owner):
    headers = {"Idempotency-Key": "once"}
    assert imported(owner, headers=headers) == imported(owner, headers=headers)
    assert owner.upload("imports/", "other.csv", FILE + b"x,y,z,w", headers=headers).status == 422
    assert Study.objects.count() == 1


def test_the_matrix_can_be_named(owner):
    study = imported(owner, matrix="apr-5x5")["study"]
    assert owner.get(f"studies/{study}/")["matrix"] == "apr-5x5"
    assert owner.list("rows", study=study)[0]["ratings"]["current"]["risk"] == "intolerable"


def test_our_own_json_is_told_by_its_content(owner, study):
    furnish(owner, study)
    archive = archive_of(study)
    assert archive_of(imported(owner, json.dumps(archive).encode(), "study.txt")["study"]) == archive


def test_a_preview_stores_nothing_and_offers_what_it_could_make_out(owner):
    lost = owner.upload("imports/preview/", "a.csv", FOREIGN).body
    found = owner.upload("imports/preview/", "a.csv", FOREIGN, choices=json.dumps(CORRECTIONS)).body

    assert (lost["problem"]["code"], lost["sheets"][0]["verdict"]) == ("no_worksheet", "no_header")
    assert (found["counts"]["row"], found["rows"][0]["ratings"]["current"]["severity"]) == (
        1,
        {"overall": "4"},
    )
    assert not Study.objects.exists()


def test_corrections_are_saved_for_their_user_alone(owner, outsider):
    imported(owner, FOREIGN, choices=json.dumps(CORRECTIONS), save_mapping="Finnish form")
    again = imported(owner, b"Werk Nord\n" + FOREIGN, mapping="Finnish form")["study"]

    (row,) = owner.list("rows", study=again)
    assert (row["cause_text"], row["ratings"]["current"]["severity"]) == ("Ventil", {"overall": "4"})
    (mapping,) = owner.list("import-mappings")
    assert outsider.list("import-mappings") == []
    assert outsider.call("DELETE", f"import-mappings/{mapping['id']}/").status == 404
    owner.create("import-mappings", name="Finnish form", choices={"matrix": "appolo"})
    assert owner.read("import-mappings", mapping)["choices"]["matrix"] == "appolo"
    owner.delete("import-mappings", mapping)


def test_an_import_in_the_background_answers_with_a_job(owner):
    answer = owner.upload("imports/", "a.csv", FILE, background="true")
    job = owner.get(f"jobs/{answer.body['key']}/")
    assert (answer.status, job["state"]) == (202, "done")
    assert len(owner.list("rows", study=job["result"]["study"])) == 3


def test_our_own_json_comes_back_past_the_size_limit(owner, monkeypatch):
    exported = json.dumps(archive_of(imported(owner)["study"])).encode()
    monkeypatch.setattr("importing.limits.MAX_BYTES", 100)
    assert owner.upload("imports/", "sheet.csv", FILE).status == 400
    assert len(owner.list("rows", study=imported(owner, exported)["study"])) == 3


def test_the_team_of_an_open_pha_study_become_participants(owner):
    member = {"ID": "a", "Name": "Chair", "Company": "Site", "Expertise": "Process", "Phone_Number": "12"}
    study = imported(owner, json.dumps({"Nodes": [], "Team_Members": [member]}).encode())["study"]
    (person,) = owner.list("participants", study=study)
    assert (person["name"], person["discipline"], person["company"]) == ("Chair", "Process", "Site")
    assert owner.get(f"studies/{study}/")["team"] == "Chair, 12"
