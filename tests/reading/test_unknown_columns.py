"""A column whose heading says little is read by its cells, or is reported."""

import pytest

from tests.reading.files import grid, outline, read_rows, read_with, warned


def meanings(reading, first=4):
    return [column.meaning for column in reading.sheets[0].columns][first:]


def test_columns_are_read_by_their_cells():
    reading = read_with(
        ["What we have", "What next", "Odds", "Badness"],
        ["Low flow alarm FAL-1", "Review the spares", "Unlikely", "Major"],
        ["Bund wall", "Install a gauge", "Rare", "Minor"],
    )
    assert meanings(reading) == ["safeguard", "recommendation", "likelihood:current", "severity:current"]
    assert [column for _, column in sorted(warned(reading, "column_by_contents"))] == [*"EFGH"]


def test_columns_are_read_by_their_place():
    rows = "Deviation|Cause|So what|Safeguards|Odds|S\nNo flow|Pump fails|Batch takes longer|FAL-1|2|4"
    assert meanings(read_rows(grid(rows)), 2) == [
        "consequence",
        "safeguard",
        "likelihood:current",
        "severity:current",
    ]


def test_measures_under_an_unknown_name_may_only_be_planned():
    reading = read_with(["Kit"], ["Low flow alarm"], ["Relief valve"])
    assert (reading.study.safeguards, warned(reading, "column_may_hold")) == ([], [(1, "E")])


@pytest.mark.parametrize(
    ("heading", "cells", "code"),
    [
        ("Village", ("5", "4"), "column_may_rate"),
        ("Frequency (per hour)", ("1e-5", "2e-6"), "column_may_rate"),
        ("Other kit", ("PSV-2 relief", "Deluge system"), "column_may_hold"),
        ("Also", ("Install a gauge", "Consider a trip"), "column_may_hold"),
        ("Consequence", ("Smoke over town", "Oil in the river"), "column_repeated"),
        ("Target frequency", ("under 1e-5 here", "see table 2"), "column_unreadable"),
        ("Priority", ("High", "Low"), None),
        ("Revision", ("1", "2"), None),
        ("Shutdown needed", ("Yes", "No"), None),
        ("Raised in", ("The first meeting", "The design review"), None),
    ],
)
def test_an_extra_column_of_weight_is_reported(heading, cells, code):
    lines = (["Bund", "2", "2", "Fit a trip", cell] for cell in cells)
    reading = read_with(["Safeguards", "L", "S", "Recommendations", heading], *lines, matrix="process-5x5")
    assert meanings(reading)[-1] == "extra"
    assert [(each.code, each.column) for each in reading.warnings] == [(code, "I")] * bool(code)


def test_safeguards_that_sound_like_actions_are_reported():
    reading = read_with(["Controls"], ["Review the relief case"], ["Update the manual"])
    assert warned(reading, "column_sounds_like") == [(1, "E")]


@pytest.mark.parametrize(
    ("headings", "stages", "guessed"),
    [
        ("Initial S|Controls|Residual S|Actions", ("before", "current"), ""),
        ("Controls|Initial S|Actions|Residual S", ("current", "after"), "F"),
        ("S before|Controls|S after|Actions", ("before", "current"), "G"),
        ("Controls|Inherent S|Actions|Residual S", ("before", "after"), "H"),
        ("Controls|S|Actions|S after", ("current", "after"), ""),
        ("Controls|Residual S|Actions", ("current",), ""),
    ],
)
def test_a_vague_stage_goes_by_its_place_and_a_guess_is_reported(headings, stages, guessed):
    names = headings.split("|")
    reading = read_with(
        names, [{"Controls": "Bund", "Actions": "Fit a trip"}.get(name, "3") for name in names]
    )
    assert (*reading.study.rows[0].ratings,) == stages
    assert warned(reading, "stage_guessed") == [(1, column) for column in guessed]


def test_a_line_that_may_be_the_rest_of_a_sentence_is_reported():
    rows = "Deviation|Cause|Consequence|Safeguards\nNo flow|Pump fails|Reactor|FAL-1\n||overheats slowly|"
    assert warned(read_rows(grid(rows)), "line_not_joined") == [(3, "C")]


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("F|G|C", "2|4|8", "likelihood:current severity:current score:current"),
        ("Severity (S) of FE|Occurrence (O) of FC", "4|2", "severity:current likelihood:current"),
        (
            "S|UL|Safeguards|ML|MR",
            "4|4|Bund|3|12",
            "severity:before likelihood:before safeguard likelihood:current score:current",
        ),
        ("C|F|P|W", "C2|F1|P2|W2", "extra extra extra extra"),
        (
            "Consequence category|Kit|Odds|Actions",
            "4|Vent|2|Fit a trip",
            "severity:current safeguard likelihood:current recommendation",
        ),
        ("People|Asset", "2|5", "severity:current:people severity:current:assets"),
        ("Safeguards|Backup barriers on site", "Bund|Deluge system", "safeguard safeguard"),
        ("Anlagenschutzmassnahmen", "Wanne", "safeguard"),
        ("Empfehlungen|Verantw.", "Pumpe tauschen|VT", "recommendation owner"),
        ("Medidas preventivas / mitigadoras existentes", "Dique", "safeguard"),
        ("Controls implemented|Controls to be implemented", "Bund|Trip", "safeguard recommendation"),
        (
            "How likely is it|Actions|Likelihood",
            "4|Fit a trip|2",
            "likelihood:current recommendation likelihood:after",
        ),
        (
            "S|O|D before|D after|RPN",
            "4|2|7|3|",
            "severity:current likelihood:current detectability:current detectability:after rpn:current",
        ),
    ],
)
def test_neighbours_settle_a_heading(headings, cells, expected):
    assert meanings(read_with(headings.split("|"), cells.split("|"))) == expected.split()


def test_the_cells_tell_the_consequence_from_its_severity():
    rows = "Hazard|Cause|Impact|Consequence\nAcid|Hose parts|Burns to the driver|Major\nGas|Leak|Fire|Minor"
    assert meanings(read_rows(grid(rows)), 2) == ["consequence", "severity:current"]


def test_a_whole_line_may_be_wrapped():
    rows = """
        Deviation|Cause|Consequence|S|Actions
        No flow|Pump trips on|Fire in the|4|Review the
        |power dip|heater||spare pump"""
    study = read_rows(grid(rows)).study
    assert [each[2:] for each in outline(study)] == [("Pump trips on power dip", "Fire in the heater")]
    assert [each.text for each in study.recommendations] == ["Review the spare pump"]


def test_any_unknown_text_is_reported_where_the_measures_are_missing():
    assert warned(read_with(["Kit"], ["Vent"]), "column_unknown") == [(1, "E")]


def test_a_question_that_has_causes_is_the_deviation():
    rows = "What if?|Causes|Consequences\nPower fails|Grid fault|Pump stops"
    assert outline(read_rows(grid(rows)).study)[0][1:] == ("Power fails", "Grid fault", "Pump stops")


def test_an_fmea_in_other_letters_and_on_short_scales():
    rows = "Failure mode|Cause|Effect|F|G|X|C\nShut|Rust|Burst|2|4|4|32\nBlocked|Dust|No air|3|2|1|6"
    reading = read_rows(grid(rows))
    assert meanings(reading, 5) == ["detectability:current", "rpn:current"]
    assert warned(reading, "scales_may_be_short") == [(1, "E")]
    # 100 of 1,000 is 6.4 of 64, and 9 of 10 is 3.6 of 4.
    matrix = reading.study.matrix
    assert matrix["action_limits"] == {"rpn": 7, "severity": 4}
    assert [each["tolerable_frequency"] for each in matrix["severities"][:4]] == [0.1, 0.1, 1e-3, 1e-5]
    assert not warned(read_rows(grid(rows.replace("|4|32", "|8|64"))), "scales_may_be_short")


def test_a_maintenance_sheet_has_its_causes_under_failure_mode_and_its_tasks_are_still_to_do():
    rows = "Function|Functional failure|Failure mode|Consequence|Task\nCool|No flow|Wear|Stop|Oil it"
    study = read_rows(grid(rows)).study
    assert outline(study)[0][1:] == ("No flow", "Wear", "Stop")
    assert [each.text for each in study.recommendations] == ["Oil it"]
