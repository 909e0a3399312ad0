"""Keys to scales, lists of actions and nodes, and sheets that have no header of their own."""

import pytest

from importing.reading import read_study
from tests.reading.files import classes, grid, outline, read_rows, read_with, warned, workbook

HEADER = "Deviation|Cause|Consequence"
RATED = grid(f"{HEADER}|S|L\nNo flow|Pump fails|Fire|1|2\nMore flow|Valve fails|Spill|3|1")


def read(**sheets):
    return read_study(workbook({name.replace("_", " "): rows for name, rows in sheets.items()}), "a")


def codes(study):
    return tuple(
        "".join(each["code"] for each in study.matrix[scale]) for scale in ("severities", "likelihoods")
    )


@pytest.mark.parametrize(
    "key",
    [
        "Severity|Name\n1|Catastrophic\n2|Major\n3|Minor\n\nLikelihood|Name\n1|Frequent\n2|Possible\n3|Rare",
        "Severity|Meaning\n1|Several deaths\n2|Lost time\n3|First aid\n\nFrequency\n"
        "1|Once in 10 years\n2|Once in 100 years\n3|Once in 1000 years",
        "Severity|1 - Catastrophic|2 - Major|3 - Minor\n\nLikelihood: 1 = Frequent, 2 = Possible, 3 = Rare",
    ],
)
def test_a_key_shows_that_the_scales_count_down(key):
    reading = read(HAZOP=RATED, Key=grid(key))
    assert codes(reading.study) == ("321", "321")
    assert [each.code for each in reading.warnings if each.sheet == "Key"] == [
        "likelihood_from_key",
        "severity_from_key",
    ]


def test_a_key_in_a_heading():
    reading = read_with(["Severity (1 = worst)", "Likelihood (1 = low, 5 = high)"], ["1", "2"], ["4", "5"])
    assert codes(reading.study) == ("4321", "12345")


def test_a_key_under_the_scenarios_is_no_scenario():
    reading = read_rows(
        [*RATED, [], ["Key"], ["Severity: 1 = Catastrophic, 2 = Major, 3 = Minor"], [], ["Signed:"]]
    )
    assert (len(reading.study.rows), codes(reading.study)[0]) == (2, "321")


def test_a_matrix_whose_classes_are_not_known_words():
    matrix = """
        |Probability
        Severity|C|B|A
        3 Major|MMR|NON|NON
        2 Serious|Acceptable|MMR|NON
        1 Minor|Acceptable|Acceptable|MMR"""
    study = read(HAZOP=grid(f"{HEADER}|S|L\nNo flow|Pump fails|Fire|2|A"), Grid=grid(matrix)).study
    assert (codes(study), classes(study)) == (("123", "CBA"), ["NON"])
    assert study.matrix["classes"][-1]["tolerability"] == "intolerable"


@pytest.mark.parametrize("heading", ["Recommendations", "Action No."])
def test_actions_are_joined_by_their_numbers(heading):
    reading = read(
        HAZOP=grid(f"{HEADER}|{heading}\nNo flow|Pump fails|Fire|A1, A2\nMore flow|Valve fails|Spill|A2"),
        Actions=grid(
            "No.|Action|Who|Status\nA1|Fit a trip|Ops|Open\nA2|Fit a bund|Civil|Closed\nA3|Paint it|Ops|"
        ),
    )
    study = reading.study
    cited = [[study.recommendations[at] for at in row.recommendations] for row in study.rows]
    bund = ("A2", "Fit a bund", "Civil", "done")
    assert [[(each.label, each.text, each.owner, each.status) for each in row] for row in cited] == [
        [("A1", "Fit a trip", "Ops", "open"), bund],
        [bund],
    ]
    assert warned(reading, "action_not_cited") == [(4, "B")]
    assert reading.ledger.totals()["reasons"] == {"header": 8, "other_sheet": 3}


def test_nodes_take_their_titles_from_a_list():
    study = read(
        Nodes=grid("Node|Description|Design intent\nN01|Feed line|Feed at 5 bar"),
        HAZOP=grid(f"Node|{HEADER}\nN01|No flow|Pump fails|Fire"),
    ).study
    assert [(each.number, each.title, each.design_intent) for each in study.nodes] == [
        ("N01", "Feed line", "Feed at 5 bar")
    ]


def test_a_sheet_carries_on_the_one_before():
    reading = read(
        Table_1=grid(f"Node|{HEADER}\nTank|No flow|Pump fails|Fire"),
        Table_2=grid("||Valve shut|Pump damage\n|Low level|Drain open|Spill"),
        Guide=grid("Read this|before the meeting|and bring|your drawings"),
    )
    assert outline(reading.study)[1:] == [
        ("Tank", "No flow", "Valve shut", "Pump damage"),
        ("Tank", "Low level", "Drain open", "Spill"),
    ]
    assert [(each.code, each.sheet) for each in reading.warnings] == [
        ("sheet_carried_on", "Table 2"),
        ("sheet_skipped", "Guide"),
    ]


def test_a_header_is_known_by_the_cells_under_it():
    rows = """
        Where|What differs|How it starts|What we get
        Tank|No flow|Pump fails|Overheating and fire
        Tank|High level|Valve stuck open|Overflow to the bund
        Line|Low flow|Filter blocked|Lost production"""
    reading = read_rows(grid(rows))
    assert outline(reading.study)[2] == ("Line", "Low flow", "Filter blocked", "Lost production")
    assert len(warned(reading, "column_by_contents")) == 4


def test_marked_items_go_to_their_own_fields():
    reading = read_with(
        ["Detecção (D) / Salvaguardas (S)", "Recomendações / Observações"],
        ["Visual (D)\nDique (S)", "R1) Instalar chuveiro\nO1) Área restrita"],
    )
    study = reading.study
    assert [each.text for each in (*study.safeguards, *study.recommendations)] == [
        "Dique",
        "Instalar chuveiro",
    ]
    assert (study.rows[0].detection, study.rows[0].notes) == ("Visual", "O1) Área restrita")


def test_a_category_that_is_not_known_is_one_of_its_own():
    rows = f"{HEADER}|L|People||Permits|\n||||S|R|S|R\nNo flow|Pump fails|Fire|2|3||4|"
    assert read_rows(grid(rows)).study.rows[0].ratings["current"].severity == {"people": "3", "permits": "4"}


def test_a_chosen_matrix_that_runs_the_other_way_is_reported():
    rows = [*RATED, [], ["Severity: 1 = Catastrophic, 2 = Major, 3 = Minor"]]
    assert read_rows(rows, matrix="process-5x5").warnings[0].code == "severity_reversed"


def test_a_titled_list_of_actions_under_the_scenarios():
    rows = f"{HEADER}|Rec. No.\nNo flow|Pump fails|Fire|14\n\nActions\nNo.|Description|Who\n14|Fit a trip|Ops"
    study = read_rows(grid(rows)).study
    assert (len(study.rows), [(each.number, each.text) for each in study.recommendations]) == (
        1,
        [(14, "Fit a trip")],
    )


def test_a_class_whose_letter_the_layout_belies():
    matrix = "|A|B|C|D|E\n5|M|H|H|VH|VH\n4|L|M|M|H|H\n3|N|L|M|M|H\n2|N|N|L|L|M\n1|N|N|N|L|L"
    study = read(HAZOP=grid(f"{HEADER}|S|L\nNo flow|Pump fails|Fire|5|D"), RAM=grid(matrix)).study
    kinds = {each["code"]: each["tolerability"] for each in study.matrix["classes"]}
    assert (classes(study), kinds["N"], kinds["M"], kinds["H"]) == (
        ["VH"],
        "tolerable",
        "moderate",
        "intolerable",
    )


def test_a_list_of_nodes_gives_its_titles_and_not_its_colours():
    study = read(Index=grid("Node|Title|Colour on P&ID\n1|Cold box|Blue"), Node_1=RATED).study
    assert study.nodes[0].title == "Cold box"
