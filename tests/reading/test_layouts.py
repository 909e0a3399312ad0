from datetime import date

import pytest

from importing.reading import Choices, read_study
from tests.reading.files import HEADER, SCENARIO, outline, read_rows, read_with, warned, workbook


def meanings(reading):
    return [column.meaning for column in reading.sheets[0].columns]


@pytest.mark.parametrize(
    ("heading", "meaning"),
    [
        ("Existing\nSafegaurds", "safeguard"),
        ("Safeguard_1", "safeguard"),
        ("Detecção/Salvaguarda", "safeguard"),
        ("Recomendaciones", "recommendation"),
        ("Recomendations", "recommendation"),
        ("Severidad", "severity:current"),
        ("Severity (1-5)", "severity:current"),
        ("Severity (S)", "severity:current"),
        ("Unmitigated likelihood", "likelihood:before"),
        ("Residual severity", "severity:after"),
        ("Severidade (Meio ambiente) após recomendações", "severity:after:environment"),
        ("Frequency (1/yr)", "frequency:current"),
        ("Frequency a year", "frequency:current"),
        ("Frequência (por ano)", "frequency:current"),
        ("Frequency (years)", "period:current"),
        ("Frequency (per hour)", "extra"),
        ("Clause", "extra"),
    ],
)
def test_headings(heading, meaning):
    assert meanings(read_with([heading], [""]))[-1] == meaning


def test_effect_is_the_deviation_beside_a_consequence():
    reading = read_rows([["Effect", "Threats", "Consequences"], SCENARIO[1:]])
    assert meanings(reading) == ["deviation", "cause", "consequence"]


def test_a_company_form():
    form = [
        ["Hazard study"],
        ["Project:", "Tank farm", "", "NODE", "Filling line"],
        ["Design intent: fill the tank"],
        [
            "Deviation",
            "Causes",
            "Consequences",
            "Unmitigated",
            "",
            "Safeguards",
            "Mitigated",
            "",
            "Actions",
            "By",
            "Due",
            "Area",
        ],
        ["", "", "", "S", "L", "", "S", "L"],
        [
            "1.1 No flow",
            "Pump trips",
            "Delay",
            2,
            5,
            "1. FAL-1\n2. Spare",
            2,
            4,
            "Test it",
            "Ops",
            date(2027, 3, 4),
            "North",
        ],
        ["", "", "", "", "", "", "", "", "Log it", "Lab"],
        ["", "Filter blocks", "As above", 3, 4, "• FAL-1"],
        ["1.2 Back flow", "No credible causes: the line falls"],
        [],
        ["Note: site matrix."],
        ["Prepared by", "", "Approved by"],
        ["A. Engineer", "", "B. Manager"],
    ]
    sheets = {"Cover": [["Site:", "Harbour"]], "Blank": form, "N1": form, "Action list": [HEADER, SCENARIO]}
    reading = read_study(workbook(sheets, {"N1": ["D4:E4", "G4:H4", "A4:A5"]}, hidden=["Blank"]), "a")
    study = reading.study
    assert [sheet.verdict for sheet in reading.sheets] == ["no_header", "hidden", "worksheet", "summary"]
    assert (study.title, study.site, study.nodes[0].design_intent) == (
        "Tank farm",
        "Harbour",
        "fill the tank",
    )
    assert outline(study) == [
        ("Filling line", "No flow", cause, "Delay") for cause in ("Pump trips", "Filter blocks")
    ]
    closed = study.nodes[0].deviations[1]
    assert (closed.no_credible_cause, closed.notes) == (True, "No credible causes: the line falls")
    first, second = study.rows
    assert {stage: rating.likelihood for stage, rating in first.ratings.items()} == {
        "before": "5",
        "current": "4",
    }
    assert (first.safeguards, second.safeguards, first.extra) == ([0, 1], [0], {"Area": "North"})
    assert [(item.owner, item.due) for item in study.recommendations] == [
        ("Ops", date(2027, 3, 4)),
        ("Lab", None),
    ]
    chosen = read_study(workbook(sheets), "a", Choices(sheets=["Action list"]))
    assert outline(chosen.study) == [tuple(SCENARIO)]


def test_pages_that_repeat_the_title_block_and_header():
    def page(node, number, cause):
        header = ["Item", "Desvio", "Causa", "Efeito"]
        return [
            ["PLANILHA"],
            [f"NÓ 0{node}: Trecho {node}"],
            header,
            [number, "Alta", cause, "Vaza"],
            [number + 1],
            [],
        ]

    study = read_rows(page(1, 1, "a") + page(1, 3, "b") + page(2, 1, "c")).study
    assert [(row[0], row[2]) for row in outline(study)] == [
        ("Trecho 1", "a"),
        ("Trecho 1", "b"),
        ("Trecho 2", "c"),
    ]
    assert len(study.nodes[0].deviations) == 1


def test_banners_between_scenarios_name_nodes():
    rows = [HEADER[1:], ["Node 1: Tank"], SCENARIO[1:], ["Node 2 - Pump"], ["No flow", "Trip", "Delay"]]
    assert [row[0] for row in outline(read_rows(rows).study)] == ["Tank", "Pump"]
    rows[1], rows[3] = ["Tank"], ["Pump"]
    study = read_study(workbook({"Sheet1": rows}, {"Sheet1": ["A2:C2", "A4:C4"]}), "a").study
    assert [row[0] for row in outline(study)] == ["Tank", "Pump"]


def test_blanks_repeat_their_parents_only():
    rows = [
        HEADER,
        SCENARIO,
        ["", "", "", "Fire"],
        ["", "", "Gauge fails", ""],
        ["", "Low level", "", "Dry pump"],
    ]
    assert [row[1:] for row in outline(read_rows(rows).study)][1:] == [
        ("High level", "Valve sticks", "Fire"),
        ("High level", "Gauge fails", ""),
        ("Low level", "", "Dry pump"),
    ]


def test_a_deviation_on_a_line_of_its_own_heads_the_next():
    rows = [HEADER, ["Tank", "High level"], ["", "", "Valve sticks", "Overflow"]]
    assert outline(read_rows(rows).study) == [tuple(SCENARIO)]


def test_guide_word_and_parameter_make_the_deviation():
    rows = [["Parameter", "Guide word", "Cause", "Effect"], ["Flow", "No", "a", "b"], ["", "More", "c", "d"]]
    assert [row[1] for row in outline(read_rows(rows).study)] == ["No Flow", "More Flow"]


def test_stacked_severities_make_one_row():
    rows = [[*HEADER, "I", "F"], [*SCENARIO, "PE.II", "C"], [*[""] * 4, "MA.IV"], [*[""] * 4, "RE.I"]]
    study = read_rows(rows).study
    assert study.preset == "iso-17776"
    assert [row.ratings["current"].severity for row in study.rows] == [
        {"people": "II", "environment": "IV", "reputation": "I"}
    ]


def test_a_line_that_rates_again_is_another_row():
    study = read_rows([[*HEADER, "S", "L"], [*SCENARIO, 2, 4], [*[""] * 4, 5, 1]]).study
    assert [row.ratings["current"].likelihood for row in study.rows] == ["4", "1"]


def test_categories_under_a_severity_group():
    rows = [[*[""] * 4, "Severity"], [*HEADER, "P", "A", "E", "Likelihood"], [*SCENARIO, 1, 2, 3, 4]]
    rating = read_rows(rows).study.rows[0].ratings["current"]
    assert (rating.severity, rating.likelihood) == ({"people": "1", "assets": "2", "environment": "3"}, "4")


def test_unlabelled_stages_go_by_their_place_and_warn():
    reading = read_with(
        ["S", "L", "Safeguards", "S", "L", "Actions", "S", "L"], [4, 5, "Trip", 4, 3, "Test", 4, 2]
    )
    ratings = reading.study.rows[0].ratings
    assert {stage: rating.likelihood for stage, rating in ratings.items()} == {
        "before": "5",
        "current": "3",
        "after": "2",
    }
    assert len(warned(reading, "stage_guessed")) == 3


def test_unknown_and_unnamed_columns_are_kept():
    reading = read_with(["Area"], ["North", "stray"])
    assert reading.study.rows[0].extra == {"Area": "North", "Column F": "stray"}
    assert warned(reading, "column_unnamed") == [(1, "F")]


def test_a_node_column_of_numbered_nodes_is_not_a_title_block():
    rows = [HEADER, ["Node 1", "High", "a", "b"], ["Node 2: Pump", "Low", "Note: c", "d"]]
    assert [row[0] for row in outline(read_rows(rows).study)] == ["Node 1", "Pump"]


def test_a_sentence_may_run_on_to_the_next_line():
    rows = [[*HEADER, "S"], [*SCENARIO, 3], ["", "", "open", "into the bund"], ["", "", "", "fire", 4]]
    assert [row[2:] for row in outline(read_rows(rows).study)] == [
        ("Valve sticks open", "Overflow into the bund"),
        ("Valve sticks open", "fire"),
    ]


def test_units_and_totals_are_not_scenarios():
    rows = [
        [*HEADER, "S", "Frequency"],
        [*[""] * 4, "(1-5)", "(years)"],
        [*SCENARIO, 3, 80],
        ["Total", "", "", "", 3, 80],
        ["---"],
    ]
    study = read_rows(rows).study
    assert (len(study.nodes), [row.ratings["current"].frequency for row in study.rows]) == (1, [0.0125])


def test_a_plain_count_under_position_is_not_our_outline():
    rows = [["Position", *HEADER], [1, *SCENARIO], [2, *SCENARIO[:3], "Fire"]]
    assert len(read_rows(rows).study.nodes) == 1
