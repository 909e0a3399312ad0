"""A file's own matrix: drawn, or told by its words and its risk column."""

import pytest

from importing.reading import read_study
from tests.reading.files import HEADER, SCENARIO, classes, drawn, grid, read_with, warned, workbook

RATED = ["Likelihood", "Severity", "Risk"]
DRAWINGS = {
    "classes, worst on top": "|L1 Rare|L2 Likely|L3 Frequent\n"
    "S3|Amber|Red|Red\nS2|Green|Amber|Red\nS1|Green|Green|Green",
    "likelihood down, scale beneath": "L3|Green|Red|Red\nL2|Green|Amber|Red\nL1|Green|Green|Amber\n|S1|S2|S3",
    "scores with a legend": "|Severity\nLikelihood|S1|S2|S3\nL1|1|2|5\nL2|2|6|8\nL3|3|9|12\n"
    "\nGreen|1-4\nAmber|5-7\nRed|8+",
}


def worksheet(*cells):
    return [[*HEADER, *RATED], *([*SCENARIO[:3], f"Spill {at}", *line] for at, line in enumerate(cells))]


@pytest.mark.parametrize("name", DRAWINGS)
@pytest.mark.parametrize("place", ["own sheet", "above", "below"])
def test_a_drawn_matrix_is_taken(name, place):
    rows, matrix = worksheet(["L1", "S3", "Amber"], ["L3", "S1", "Red"]), grid(DRAWINGS[name])
    sheets = {
        "own sheet": {"A": rows, "B": matrix},
        "above": {"A": [*matrix, [], *rows]},
        "below": {"A": [*rows, [], *matrix]},
    }
    reading = read_study(workbook(sheets[place]), "a")
    assert reading.study.matrix["cells"] == [
        ["Green"] * 3,
        ["Green", "Amber", "Red"],
        ["Amber", "Red", "Red"],
    ]
    assert [each["tolerability"] for each in reading.study.matrix["classes"]] == [
        "tolerable",
        "moderate",
        "intolerable",
    ]
    assert classes(reading.study) == ["Amber", "Green"]
    assert [column for _, column in warned(reading, "risk_differs")] == ["G"]


def test_a_matrix_of_colours_alone_and_a_pick_list_in_an_empty_form():
    def draw(book, sheet):
        sheet.write_row(0, 0, [*HEADER, *RATED, "Shift"])
        sheet.data_validation("H2:H99", {"validate": "list", "source": ["Day", "Night"]})
        matrix = book.add_worksheet("Matrix")
        matrix.write_row(0, 1, ["Rare", "Possible", "Likely"])
        for row, (name, fills) in enumerate({"Minor": "GGY", "Major": "YRR"}.items(), 1):
            matrix.write(row, 0, name)
            for column, fill in enumerate(fills, 1):
                colour = {"G": "#00B050", "Y": "#FFFF00", "R": "#FF0000"}[fill]
                matrix.write_blank(row, column, None, book.add_format({"bg_color": colour}))

    reading = read_study(drawn(draw), "a")
    assert (reading.study.nodes, len(warned(reading, "empty_form"))) == ([], 1)
    assert reading.study.matrix["cells"] == [["Green", "Green", "Yellow"], ["Yellow", "Red", "Red"]]
    assert reading.study.columns[-1].choices == ["Day", "Night"]


def test_words_make_scales_and_no_cell_is_painted_without_grounds():
    study = read_with(RATED[:2], ["Unlikely", "High"], ["Almost certain", "Low"], ["Rare", "Very high"]).study
    assert [[each["code"] for each in study.matrix[scale]] for scale in ("likelihoods", "severities")] == [
        ["Rare", "Unlikely", "Almost certain"],
        ["Low", "High", "Very high"],
    ]
    assert (study.preset, classes(study)) == (None, [None] * 3)


def test_the_risk_column_paints_cells_and_a_worse_cell_is_never_lower():
    reading = read_with(
        RATED, ["Rare", "Minor", "Medium"], ["Likely", "Major", "Low"], ["Likely", "Catastrophic", "High"]
    )
    assert (classes(reading.study), warned(reading, "risk_differs")) == (
        ["Medium", "Medium", "High"],
        [(3, "G")],
    )


def test_a_stricter_class_than_the_presets_is_kept_and_named():
    reading = read_with(RATED, [1, 1, "Low"], [2, 4, "High"])
    assert (classes(reading.study), warned(reading, "risk_unusual")) == (["Low", "High"], [(3, "G")])


def test_a_lone_lower_class_is_a_slip():
    reading = read_with(RATED, [1, 1, "Low"], [5, 5, "Low"])
    assert (classes(reading.study), warned(reading, "risk_differs")) == (
        ["tolerable", "intolerable"],
        [(3, "G")],
    )


def test_scores_are_checked():
    assert warned(read_with(RATED, [3, 4, 12], [2, 5, 10], [4, 4, 8]), "score_differs") == [(4, "G")]


def test_initials_are_degrees():
    study = read_with(RATED[:2], ["H", "L"], ["L", "M"]).study
    assert [each["code"] for each in study.matrix["likelihoods"]] == ["L", "M", "H"]
