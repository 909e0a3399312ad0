"""Scenarios that run down the page or are repeated, references among the measures, and odd scales."""

import pytest

from importing.reading import read_study
from importing.reading.numbers import read_number
from tests.reading.files import classes, grid, outline, read_rows, read_with, warned, workbook
from tests.reading.test_beside_the_worksheet import HEADER, codes


def cited(study, name):
    return [[getattr(study, name)[at].text for at in getattr(row, name)] for row in study.rows]


def test_a_card_for_each_scenario():
    rows = """
        Node 1: Tank
        Deviation|High level
        Cause|Valve sticks
        Consequence|Overflow
        Safeguards|LSH-1 (bypassed)
        Node 2: Line
        Deviation|No flow
        Cause|Pump fails
        Consequence|Fire
        Severity|4|Likelihood|2"""
    reading = read_rows(grid(rows))
    assert outline(reading.study) == [
        ("Tank", "High level", "Valve sticks", "Overflow"),
        ("Line", "No flow", "Pump fails", "Fire"),
    ]
    assert reading.study.rows[1].ratings["current"].likelihood == "2"
    assert warned(reading, "measure_absent") == [(5, "B")]
    assert [*reading.ledger.sheets[0].fates()][2][:2] == ["passed:header", "cause"]


def test_a_column_for_each_cause():
    rows = """
        Consequence|Overflow
        Target frequency|1e-5
        Initiating event|Pump fails|Loop fails
        Frequency (/yr)|0.1|0.2
        IPL: Alarm and operator|0.1|1"""
    study = read_rows(grid(rows)).study
    assert [each[2:] for each in outline(study)] == [("Pump fails", "Overflow"), ("Loop fails", "Overflow")]
    assert [(row.lopa.initiating_frequency, len(row.lopa.layers)) for row in study.rows] == [
        (0.1, 1),
        (0.2, 0),
    ]


def test_a_scenario_that_is_repeated_for_each_safeguard_is_one_row():
    line = ["No flow", "Pump fails", "Fire", "4"]
    reading = read_rows(
        [
            [*HEADER.split("|"), "S", "Safeguard"],
            [*line, "FAL-1"],
            [*line, "Deluge"],
            [*line[:3], "3", "Bund"],
        ]
    )
    assert cited(reading.study, "safeguards") == [["FAL-1", "Deluge"], ["Bund"]]
    assert warned(reading, "lines_repeated") == [(3, "C")]


def test_a_reference_among_the_measures_is_no_new_one():
    reading = read_with(
        ["No.", "Safeguards", "Recommendations"],
        ["1.1", "Bund\nAlarm", "R1: Fit a trip"],
        ["1.2", "Same as 1.1", "See Rec 1"],
        ["1.3", "See 9.9", "/"],
    )
    assert cited(reading.study, "safeguards") == [["Bund", "Alarm"], ["Bund", "Alarm"], []]
    assert cited(reading.study, "recommendations") == [["Fit a trip"], ["Fit a trip"], []]
    assert (reading.study.rows[2].notes, len(warned(reading, "measure_unfound"))) == ("See 9.9", 1)


def test_banners_give_the_parameter_of_the_guide_words():
    rows = "Node 1: Tank\nNo.|Guide word|Cause|Effect\nFlow\n1|No|Frozen|Delay\nLevel\n2|More|Full|Spill"
    assert [each[1] for each in outline(read_rows(grid(rows)).study)] == ["No Flow", "More Level"]


@pytest.mark.parametrize("label", ["Node|4|Name|Absorber", "Node No. & Title|04 / Absorber"])
def test_a_node_whose_number_and_title_are_apart(label):
    (node,) = read_rows(grid(f"{label}\n{HEADER}\nNo flow|Frozen|Delay")).study.nodes
    assert (node.number, node.title) == ("4", "Absorber")


def test_the_ratings_show_that_the_scales_count_down():
    reading = read_with(
        ["S", "P", "Code", "Safeguards", "S", "P", "Code"],
        ["I", "C", "High", "Vent", "I", "E", "Medium"],
        ["III", "B", "Serious", "Gloves", "III", "D", "Medium"],
        ["IV", "A", "Medium", "Timer", "IV", "D", "Low"],
    )
    assert codes(reading.study) == ("IVIIIIII", "EDCBA")
    assert warned(reading, "turned_by_stages") == [(1, "J")]


def test_letters_that_could_run_either_way_are_reported():
    assert warned(read_with(["L", "S"], ["A", "Minor"], ["C", "Major"]), "direction_guessed") == [(1, "E")]


def test_scales_of_weights():
    study = read_with(["L", "S"], ["2", "32"], ["8", "4"], ["13", "16"]).study
    assert codes(study) == ("41632", "2813")


def test_the_corner_of_a_matrix_names_its_rows_and_then_its_columns():
    matrix = "Sev \\ Prob|1|2|3\n1|Green|Green|Green\n2|Green|Amber|Amber\n3|Amber|Amber|Red"
    sheets = {"Log": grid(f"{HEADER}|Sev|Prob\nNo flow|Frozen|Delay|1|3"), "Lookup": grid(matrix)}
    assert classes(read_study(workbook(sheets), "a").study) == ["Green"]


def test_a_count_that_restarts_in_each_node_is_kept_after_the_nodes_number():
    lines = ["Tank|1|No flow|Frozen|Delay", "Tank|3|No flow|Shut|Delay", "Line|1|No flow|Frozen|Delay"]
    study = read_rows(grid("\n".join([f"Node|Item|{HEADER}", *lines]))).study
    assert [row.number for row in study.rows] == ["1.1", "1.3", "2.1"]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Target factor|Initiating event factor|Alarm credit|Relief credit", "5|1|0|2"),
        ("Target (log)|Initiating frequency (log)|Relief", "-5|-1|-2"),
    ],
)
def test_a_lopa_in_powers_of_ten(headings, cells):
    study = read_with(headings.split("|"), cells.split("|")).study
    lopa = study.rows[0].lopa
    assert (lopa.tolerable_frequency, lopa.initiating_frequency) == (1e-5, 0.1)
    assert [study.safeguards[at].pfd for at in lopa.layers] == [0.01]


def test_a_frequency_takes_the_unit_beside_it():
    study = read_with(["Frequency", "Unit"], ["0.5", "per month"], ["0.5", "per year"]).study
    assert [row.ratings["current"].frequency for row in study.rows] == [6, 0.5]


def test_each_target_keeps_a_severity_of_its_own():
    study = read_with(["Initiating frequency", "Target frequency"], ["0.1", "1e-7"], ["0.1", "1e-6"]).study
    targets = {each["code"]: each["tolerable_frequency"] for each in study.matrix["severities"]}
    assert [targets[row.ratings["current"].severity["overall"]] for row in study.rows] == [1e-7, 1e-6]


@pytest.mark.parametrize(
    ("text", "value"), [("0.1/yr (generic data)", 0.1), ("≤1×10⁻⁵ /yr", 1e-5), ("0.1 (per batch)", None)]
)
def test_a_figure_with_a_remark(text, value):
    assert read_number(text, "frequency").value == value


def test_a_pages_footer_is_no_safeguard():
    rows = f"No.|{HEADER}|Safeguards\n1|No flow|Frozen|Delay|Tracing\nPrinted 1 May 2015||||Company secret"
    assert cited(read_rows(grid(rows)).study, "safeguards") == [["Tracing"]]


def test_ticks_under_categories_are_no_severities():
    study = read_with(["Safety", "Environment", "S"], ["X", "X", "4"]).study
    assert (study.rows[0].ratings["current"].severity, len(study.rows[0].extra)) == ({"overall": "4"}, 2)


def test_the_first_severity_class_of_an_fmeca_is_the_worst():
    study = read_rows(grid("Failure mode|Effect|Severity class\nStops|Fire|I\nLeaks|Stain|IV")).study
    assert [each["code"] for each in study.matrix["severities"]] == ["IV", "III", "II", "I"]
