import base64
import io
import json
import re

import pytest
import xlsxwriter

from importing.cells import workbook as workbook_module
from importing.limits import MAX_BYTES
from importing.reading import Choices, ReadError, read_study
from importing.wording import MESSAGES
from tests.reading.files import HEADER, SCENARIO, archive, delimited, outline, workbook

PORTUGUESE = [
    ["Nó", "Desvio", "Causas", "Consequências", "Frequência (anos)"],
    ["Tanque", "Nível alto", "Válvula emperra; operação manual", "Transbordo, poça", "12,5"],
]


def refusal(content):
    with pytest.raises(ReadError) as raised:
        read_study(content, "study.xlsx")
    return raised.value.problem


def ods(rows):
    office, table, text = (
        f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0" for name in ("office", "table", "text")
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return archive(
        {
            "mimetype": kind,
            "META-INF/manifest.xml": f'<manifest media-type="{kind}"/>',
            "content.xml": f'<office:document-content xmlns:office="{office}" xmlns:table="{table}" '
            f'xmlns:text="{text}"><office:body><office:spreadsheet><table:table table:name="Tank">{rows}'
            "</table:table></office:spreadsheet></office:body></office:document-content>",
        }
    )


def ods_cell(text, attributes=""):
    body = f"<text:p>{text}</text:p>"
    return f'<table:table-cell office:value-type="string" {attributes}>{body}</table:table-cell>'


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"]
)
def test_copies_in_any_encoding_and_separator_give_the_same_study(separator, encoding):
    study = read_study(delimited(PORTUGUESE, separator, encoding), "a.txt").study
    assert study == read_study(delimited(PORTUGUESE), "a.txt").study
    assert study.rows[0].ratings["current"].frequency == 0.08


def test_a_title_empty_lines_and_letter_case_change_nothing():
    header, line = PORTUGUESE
    dressed = [
        ["Relatório de estudo"],
        [],
        [text.upper() for text in header],
        [],
        line,
        [],
        ["Página 1 de 1"],
    ]
    study = read_study(b"sep=;\r\n" + delimited(dressed, ";"), "a").study
    assert study == read_study(delimited(PORTUGUESE), "a").study


def test_the_format_is_told_by_content():
    assert read_study(workbook({"Sheet1": [HEADER, SCENARIO]}), "a.csv").format == "xlsx"
    assert read_study(delimited([HEADER, SCENARIO]), "a.xlsx").format == "csv"


def test_our_own_json_is_handed_back():
    reading = read_study(b'{"format": "guideword", "version": 1}', "a.txt")
    assert (reading.format, reading.study, reading.document["version"]) == ("guideword", None, 1)


def test_ods_merged_cells():
    lines = [
        ods_cell("Cause") + ods_cell("Consequence"),
        ods_cell("Valve sticks") + ods_cell("Overflow", 'table:number-rows-spanned="2"'),
        ods_cell("Gauge fails") + "<table:covered-table-cell/>",
    ]
    reading = read_study(ods("".join(f"<table:table-row>{line}</table:table-row>" for line in lines)), "a")
    assert reading.format == "ods"
    assert [row[2:] for row in outline(reading.study)] == [
        ("Valve sticks", "Overflow"),
        ("Gauge fails", "Overflow"),
    ]


def test_html_with_spans_and_line_breaks():
    page = """<html><body><h2>Node 3: Tank</h2><table>
    <tr><th>Deviation<th>Cause<th>Consequence<th>Safeguards<th>Frequency (per year)
    <tr><td rowspan=2>High level<td>Valve sticks<td rowspan=2>Overflow<td>Alarm<br>Bund<td>10<sup>-3</sup>
    <tr><td>Gauge fails<td><td></table>"""
    study = read_study(page.encode(), "a.xls").study
    assert outline(study) == [tuple(SCENARIO), ("Tank", "High level", "Gauge fails", "Overflow")]
    assert [safeguard.text for safeguard in study.safeguards] == ["Alarm", "Bund"]
    assert study.rows[0].ratings["current"].frequency == 0.001


def test_nested_html_gives_every_cause_all_the_modifiers_of_its_consequence():
    def table(tag, *rows):
        return (
            "<table>"
            + "".join("<tr>" + "".join(f"<{tag}>{c}</{tag}>" for c in row) + "</tr>" for row in rows)
            + "</table>"
        )

    modifiers = table("th", ["Conditional modifiers"], ["Description", "Prob."])
    causes = table("th", ["Causes"], ["Cause", "Frequency", table("th", ["IPLs"], ["IPL", "PFD"])])
    header = table("th", ["Deviation", "Consequence", modifiers, "TMEL", causes])
    layers = table("td", ["Relief valve", "0.01"], ["Trip", "0.1"])
    body = table(
        "td",
        [
            "1.1&nbsp;&nbsp;High pressure",
            "Rupture",
            table("td", ["Ignition", "0.5"], ["Presence", "0.1"]),
            "1E-4",
            table("td", ["Blocked outlet", "0.1", layers], ["Fire", "", table("td", ["", ""])]),
        ],
    )
    study = read_study((header.removesuffix("</table>") + body.removeprefix("<table>")).encode(), "a").study
    first, second = (row.lopa for row in study.rows)
    assert study.nodes[0].deviations[0].text == "High pressure"
    assert [study.safeguards[index].pfd for index in first.layers] == [0.01, 0.1]
    assert (first.initiating_frequency, second.initiating_frequency, second.tolerable_frequency) == (
        0.1,
        None,
        1e-4,
    )
    assert [factor.probability for factor in first.modifiers] == [0.5, 0.1]
    assert second.modifiers == first.modifiers


REFUSED = {
    "empty_file": b" \n",
    "encrypted": base64.b64encode(bytes(range(256))),
    "unknown_format": b"%PDF-1.7 ...",
    "no_worksheet": b"name,price\nbolt,3\n",
    "damaged": workbook({"Sheet1": [HEADER, SCENARIO]})[:900],
    "open_quote": b'Cause,Consequence\n"Valve,Overflow\nGauge,Overflow\n',
    "nested_too_deep": b"[" * 100_000,
    "too_many_rows": b"Cause,Consequence\n" + b"a,b\n" * 100_001,
}


@pytest.mark.parametrize("code", REFUSED)
def test_refusals_name_their_cause(code):
    assert refusal(REFUSED[code]).code == code


def test_other_refusals(monkeypatch):
    assert refusal(bytes(MAX_BYTES + 1)).code == "file_too_large"
    assert refusal(workbook_module.OLE_SIGNATURE + "EncryptedPackage".encode("utf-16-le")).code == "encrypted"
    assert refusal(archive({"word/document.xml": "<a/>"})).code == "unknown_format"
    assert refusal(b"<table><tr><td>" * 20).code == "nested_too_deep"
    assert refusal(delimited([HEADER])).code == "no_worksheet"
    repeated = f'<table:table-row table:number-rows-repeated="900000">{ods_cell("a")}</table:table-row>'
    assert refusal(ods(repeated)).code == "too_many_rows"
    monkeypatch.setattr(workbook_module, "MAX_UNPACKED_BYTES", 1000)
    assert refusal(archive({"xl/workbook.xml": " " * 2000})).code == "unpacked_too_large"


@pytest.mark.parametrize(("cell", "code"), [("XFD90000", "too_many_cells"), ("XFD1048576", "too_many_rows")])
def test_a_stray_far_cell_is_refused_before_its_sheet_is_loaded(cell, code):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write(cell, "stray")
    assert refusal(content.getvalue()).code == code


def test_messages_use_named_placeholders_only():
    assert not [code for code, text in MESSAGES.items() if re.search(r"%(?!\(\w+\)s)", text)]


@pytest.mark.parametrize(
    "data",
    [
        [],
        {"colour": 1},
        {"matrix": "x"},
        {"matrix": []},
        {"columns": {"A": "x"}},
        {"levels": []},
        {"encoding": "hex"},
    ],
)
def test_bad_choices_are_refused(data):
    with pytest.raises(ReadError, match="not a valid choice"):
        Choices.from_json(data)


def test_a_saved_mapping_gives_the_same_study():
    content = delimited([["Écart", "Origine", "Suite", "Gravité"], ["Trop", "Vanne", "Fuite", "Grave"]])
    choices = Choices(
        columns={
            "Écart": "deviation",
            "Origine": "cause",
            "Suite": "consequence",
            "Gravité": "severity:after",
        },
        levels={"severity": {"Grave": "IV"}},
        matrix="iso-17776",
    )
    reading = read_study(content, "a", choices)
    assert reading.study.rows[0].ratings["after"].severity == {"overall": "IV"}
    saved = Choices.from_json(json.loads(json.dumps(reading.mapping().to_json())))
    assert read_study(content, "a", saved).study == reading.study


def test_a_stray_byte_does_not_spoil_utf8():
    reading = read_study(delimited(PORTUGUESE).replace(b"Tanque", b"T\xe2nque"), "a")
    assert outline(reading.study)[0][:2] == ("Tânque", "Nível alto")
    assert "encoding_guessed" in [warning.code for warning in reading.warnings]


def test_other_tables_on_a_page_are_not_scenarios():
    page = """<table><tr><th>Deviation<th>Cause<th>Consequence</table>
    <table><tr><td>High level<td>Valve sticks<td>Overflow</table><table><tr><td>S1<td>Minor</table>"""
    assert [row[1:] for row in outline(read_study(page.encode(), "a").study)] == [tuple(SCENARIO[1:])]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_markdown_with_any_line_ending(ending):
    lines = (f"| {' | '.join(line)} |" for line in (HEADER, ["---"] * 4, SCENARIO))
    assert outline(read_study(ending.join(lines).encode(), "a").study) == [(*SCENARIO,)]
