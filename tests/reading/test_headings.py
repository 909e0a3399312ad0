"""Headings and furniture as other companies word them."""

import pytest

from tests.reading.files import HEADER, SCENARIO, outline, read_rows, read_with


@pytest.mark.parametrize(
    "header",
    [
        ["Nod", "Devation", "Casue", "Consequnces"],
        ["Study node / section", "Deviation from design intent", "Potential causes of deviation", "Effects"],
        ["Nodo", "Desviación", "Causas de la desviación", "Consecuencias potenciales"],
    ],
)
def test_the_outline_columns(header):
    assert outline(read_rows([header, SCENARIO]).study) == [tuple(SCENARIO)]


def test_a_consequence_with_a_stage_is_not_a_severity_when_there_is_no_other():
    study = read_rows([[*HEADER[:3], "Consequences (unmitigated)", "Severity"], [*SCENARIO, 2]]).study
    assert (study.rows[0].consequence, study.rows[0].ratings["current"].severity) == (
        "Overflow",
        {"overall": "2"},
    )


@pytest.mark.parametrize(
    "headings",
    [
        ["Acciones recomendadas", "Responsable", "Fecha"],
        ["Providências", "Resp.", "Data"],
        ["Actions required", "Action allocated to", "Completion date"],
    ],
)
def test_the_action_columns(headings):
    (action,) = read_with(headings, ["Fit a trip", "Process", "15/03/2027"]).study.recommendations
    assert (action.text, action.owner, str(action.due)) == ("Fit a trip", "Process", "2027-03-15")


def test_initials_side_by_side_are_categories_of_severity():
    rating = read_with([*"PEARL"], [4, 3, 2, 1, 5]).study.rows[0].ratings["current"]
    assert rating.likelihood == "5"
    assert rating.severity == {"people": "4", "environment": "3", "assets": "2", "reputation": "1"}


def test_an_r_that_holds_classes_is_the_risk():
    reading = read_with([*"LSEAR"], [5, 4, 3, 2, "N"])
    assert reading.study.rows[0].ratings["current"].severity == {
        "people": "4",
        "environment": "3",
        "assets": "2",
    }


def test_numbers_in_a_title_block_are_not_part_of_the_names():
    study = read_rows([["Node: 1. Tank"], ["Deviation: 2. High level"], HEADER[2:], SCENARIO[2:]]).study
    assert outline(study) == [tuple(SCENARIO)]


def test_not_applicable_closes_a_deviation_and_a_line_to_sign_is_no_scenario():
    lines = [HEADER, SCENARIO, ["", "Low level", "N/A"], [], ["Chairman:", "____", "Date:", "____"]]
    (node,) = read_rows(lines).study.nodes
    assert [(each.text, each.no_credible_cause) for each in node.deviations] == [
        ("High level", False),
        ("Low level", True),
    ]
