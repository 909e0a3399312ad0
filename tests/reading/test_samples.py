"""Worksheets as people keep them. They are not part of the project, so these tests skip without them."""

from collections import Counter
from pathlib import Path

import pytest

from hazop.methods.matrix import Matrix
from importing.reading import read_study

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "files"

pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="the sample files are absent")


def read(name):
    return read_study((FOLDER / name).read_bytes(), name)


@pytest.mark.parametrize(
    ("name", "preset", "rows", "recommendations"),
    [
        ("separator-hazop.csv", "process-5x5", [50, 38], 0),
        ("separator-hazop-as-printed.csv", "process-5x5", [50, 38], 0),
        ("lng-apr.xlsx", "apr-5x5", [3, 15, 2], 0),
        ("stacked-severities.xlsx", "iso-17776", [2], 1),
        ("company-form.xlsx", "process-5x5", [4, 1], 4),
        ("merged-causes.xlsx", "process-5x5", [2, 3], 0),
        ("dosing-unit.xlsx", None, [45, 3, 3, 3], 2),
        ("simple.csv", "process-5x5", [2], 2),
        ("reactor-rev25.opha", None, [2], 2),
        ("template-rev39.opha", None, [], 0),
    ],
)
def test_outlines(name, preset, rows, recommendations):
    study = read(name).study
    assert (study.preset, [len(node.rows) for node in study.nodes]) == (preset, rows)
    assert len(study.recommendations) == recommendations


def test_the_separator_warns_of_its_two_errors():
    reading = read("separator-hazop.csv")
    assert [(warning.code, warning.row) for warning in reading.warnings] == [
        ("severity_conflict", 29),
        ("risk_differs", 87),
    ]
    assert reading.study.rows == read("separator-hazop-as-printed.csv").study.rows


def test_the_apr_has_the_published_classes():
    study = read("lng-apr.xlsx").study
    ratings = [row.ratings["current"] for row in study.rows]
    classes = Counter(
        Matrix(study.matrix).class_of(rating.likelihood, rating.severity["overall"]) for rating in ratings
    )
    assert (study.method, classes) == ("apr", {"tolerable": 9, "moderate": 4, "intolerable": 7})


def test_the_lopa_export():
    study = read("open-pha-lopa-export.xls").study
    (node,) = study.nodes
    causes = [cause for deviation in node.deviations for cause in deviation.causes if cause.text]
    assert (len(node.deviations), len(causes)) == (12, 15)
    first, second = (row.lopa for row in study.rows[:2])
    assert [study.safeguards[index].pfd for index in first.layers] == [0.01, 0.1]
    assert (first.initiating_frequency, first.tolerable_frequency, second.initiating_frequency) == (
        0.1,
        1e-4,
        None,
    )
