"""The figures of Prado (2018, UNICAMP): the 88 rows of the separator HAZOP, and their statistics."""

import csv
from pathlib import Path
from statistics import mean, stdev

import pytest

from fuzzyrisk import FuzzyMatrix
from tests.fuzzyrisk.cases import CELLS, LIMITS

MODEL = FuzzyMatrix(LIMITS, CELLS, 3)
TABLE = Path(__file__).parents[1] / "data" / "published_hazop.csv"
ROWS = list(csv.DictReader(TABLE.read_text(encoding="utf-8").splitlines()))


def fuzzy_risk(row):
    return MODEL.rate(1 / float(row["return_period_years"]), float(row["fuzzy_severity"]))


def test_the_table_is_whole():
    assert [row["node"] for row in ROWS] == ["1"] * 50 + ["2"] * 38


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['node']}.{row['item']}")
def test_published_row(row):
    assert fuzzy_risk(row) == pytest.approx(float(row["printed_fuzzy_risk"]), abs=0.005)


@pytest.mark.parametrize(("years", "severity", "printed"), [(95, 2, 1.67), (950, 5, 2.67), (97, 2, 1.65)])
def test_worked_example(years, severity, printed):
    assert MODEL.rate(1 / years, severity) == pytest.approx(printed, abs=0.005)


@pytest.mark.parametrize(
    ("nodes", "matrix", "fuzzy"),
    [
        ("12", (1.716, 0.605), (1.60, 0.529)),
        ("1", (1.680, 0.653), (1.56, 0.529)),
        ("2", (1.763, 0.542), (1.65, 0.531)),
    ],
)
def test_mean_and_standard_deviation(nodes, matrix, fuzzy):
    rows = [row for row in ROWS if row["node"] in nodes]
    classes = [int(row["printed_risk"]) for row in rows]
    values = [fuzzy_risk(row) for row in rows]
    # A whole last digit: the deviation of all 88 printed classes is 0.6055, and is printed as 0.605.
    assert (mean(classes), stdev(classes)) == pytest.approx(matrix, abs=0.001)
    assert mean(values) == pytest.approx(fuzzy[0], abs=0.005)
    assert stdev(values) == pytest.approx(fuzzy[1], abs=0.001)


def test_corners_of_the_band_from_one_in_100_to_one_in_10():
    assert MODEL.frequency.terms[3] == pytest.approx((-2.654, -1.75, -1.25, -0.842), abs=0.0005)
