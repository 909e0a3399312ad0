"""Habits of other companies' worksheets."""

import pytest

from importing.reading import ReadError, read_study
from tests.reading.files import HEADER, SCENARIO, outline, read_rows, read_with, warned, workbook

XML = """<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Worksheet ss:Name="Tanque"><Table><Row ss:Index="3">{header}</Row>{rows}</Table></Worksheet></Workbook>"""


def levels(reading, stage="current"):
    ratings = [row.ratings[stage] for row in reading.study.rows]
    return [(rating.likelihood, *rating.severity.values()) for rating in ratings]


def cell(text, kind="String", attributes=""):
    return f'<Cell {attributes}><Data ss:Type="{kind}">{text}</Data></Cell>'


def excel_2003(rows):
    header = "".join(map(cell, ["Desvio", "Causa", "Efeito", "Frequência por ano", "Ação", "Prazo"]))
    return XML.format(header=header, rows=rows).encode()


def test_excel_2003_xml():
    first = cell("Nível alto") + cell("Válvula") + cell("Poça", attributes='ss:MergeDown="1"')
    first += cell("1.125", "Number") + cell("Rever") + cell("2027-03-04T00:00:00.000", "DateTime")
    second = cell("Bomba", attributes='ss:Index="2"') + cell("1E-3", "Number", 'ss:Index="4"')
    study = read_study(excel_2003(f"<Row>{first}</Row><Row>{second}</Row>"), "study.xls").study
    assert outline(study) == [("Tanque", "Nível alto", cause, "Poça") for cause in ("Válvula", "Bomba")]
    assert [row.ratings["current"].frequency for row in study.rows] == [1.125, 0.001]
    assert study.recommendations[0].due.isoformat() == "2027-03-04"


@pytest.mark.parametrize(
    ("rows", "code"),
    [("<Row>", "damaged"), (f'<Row ss:Index="900000">{cell("Far")}</Row>', "too_many_rows")],
)
def test_bad_excel_2003_xml_is_refused(rows, code):
    with pytest.raises(ReadError) as raised:
        read_study(excel_2003(rows), "study.xls")
    assert raised.value.problem.code == code


def test_both_levels_in_a_risk_column():
    reading = read_with(["Risk"], ["3B"], ["B3"], ["IV-C"], ["as above"], ["E5 (Low)"])
    assert levels(reading) == [("B", "III"), ("B", "III"), ("C", "IV"), ("C", "IV"), ("E", "V")]
    assert warned(reading, "rating_split") == [(1, "E")]
    assert warned(reading, "risk_differs") == [(6, "E")]


@pytest.mark.parametrize(("heading", "expected"), [("S/L", ("2", "4")), ("Risk (LxS)", ("4", "2"))])
def test_a_heading_gives_the_order_of_two_numerals(heading, expected):
    assert levels(read_with([heading], ["4/2"])) == [expected]


@pytest.mark.parametrize(
    ("headings", "cells"), [(["Risk"], ["4/2"]), (["People risk", "Environment risk"], ["3B", "2D"])]
)
def test_combined_ratings_that_cannot_be_placed_stay_text(headings, cells):
    (row,) = read_with(headings, cells).study.rows
    assert (row.ratings, row.extra) == ({}, dict(zip(headings, cells, strict=True)))


def test_levels_that_name_their_scales():
    assert levels(read_with(["Risk"], ["S3/L2"], ["L4 S2"])) == [("2", "3"), ("4", "2")]


def test_level_columns_outrank_a_combined_rating():
    reading = read_with(["L", "S", "Risk"], ["C", "2", "3B"])
    assert (levels(reading), reading.study.rows[0].extra) == ([("C", "II")], {"Risk": "3B"})


def test_a_second_header_row_with_unknown_words():
    rows = [[*HEADER, "Inherent risk"], [""] * 4 + ["Consequence", "Likelihood", "Rating", "Colour"]]
    reading = read_study(workbook({"A": [*rows, [*SCENARIO, 4, 2, 8, "Amber"]]}, {"A": ["E1:H1"]}), "a.xlsx")
    assert outline(reading.study) == [tuple(SCENARIO)]
    assert levels(reading, "before") == [("2", "4")]


def test_marked_recommendations_and_observations():
    study = read_with(["Recomendações (R) / Observações (O)"], ["R1 - Rever a PSV"]).study
    assert [each.text for each in study.recommendations] == ["Rever a PSV"]


def test_a_consequence_of_numerals_beside_an_effect_is_the_severity():
    header = ["Área", "Peligro", "Causa", "Efecto", "Frec.", "Consecuencia"]
    reading = read_rows([header, ["Patio", "Fuga", "Corrosión", "Incendio", "B", "IV"]])
    assert outline(reading.study) == [("Patio", "Fuga", "Corrosión", "Incendio")]
    assert levels(reading) == [("B", "IV")]


@pytest.mark.parametrize("heading", ["Dano / Impacto", "Hazardous outcome", "Answer / Hazard"])
def test_other_names_of_the_consequence(heading):
    assert outline(read_rows([[*HEADER[:3], heading], SCENARIO]).study) == [tuple(SCENARIO)]


def test_a_missing_consequence_is_reported():
    assert warned(read_rows([[*HEADER[:3], "Seuraus"], SCENARIO]), "no_consequence_column") == [(1, "")]


def test_a_shared_name_on_a_foreign_scale_is_a_guess():
    reading = read_with(["Likelihood"], ["Rare"], ["Likely"], ["Almost certain"], matrix="iso-17776")
    assert warned(reading, "level_guessed") == [(2, "E")]


def test_a_power_of_ten_that_lost_its_superscript():
    (row,) = read_with(["Frequency per year"], ["2,5 x 10-3"]).study.rows
    assert row.ratings["current"].frequency == 0.0025


def test_a_severity_given_once_serves_the_mitigated_likelihood():
    headings = ["Severity", "Likelihood", "Safeguards", "Mitigated likelihood"]
    reading = read_with(headings, ["5", "4", "PSV", "2"], ["3", "3", "", ""])
    first, second = reading.study.rows
    assert (first.ratings["current"].likelihood, first.ratings["current"].severity) == ("2", {"overall": "5"})
    assert list(second.ratings) == ["before"]
    assert warned(reading, "severity_carried") == [(1, "H")]


def test_a_likelihood_for_each_category_is_kept():
    header = [[*HEADER, "Safety", "", "Environment", ""], [""] * 4 + ["S", "L", "S", "L"]]
    reading = read_rows([*header, [*SCENARIO, "4", "2", "2", "5"], [*SCENARIO[:3], "Fire", *"3313"]])
    assert levels(reading) == [("5", "4", "2"), ("3", "3", "1")]
    assert [row.ratings["current"].optional for row in reading.study.rows] == [
        {"likelihoods": {"people": "2", "environment": "5"}},
        {},
    ]


def test_nodes_of_one_title_and_two_numbers_stay_apart():
    lines = [[number, *SCENARIO] for number in "12"] + [["3", "Pump", *SCENARIO[1:]]]
    study = read_rows([["Node no.", "Node description", *HEADER[1:]], *lines]).study
    assert [node.title for node in study.nodes] == ["Tank (1)", "Tank (2)", "Pump"]
