"""The presets against Prado (2018), Afonso (2015), Frossard (2013), and Fleming and Garcia."""

import json

import pytest

from hazop.methods.presets import DEFAULT_PRESET, PRESETS

LETTERS = {"tolerable": "T", "moderate": "M", "intolerable": "N"}
# As printed: the worst severity first.
PROCESS = ["MMNNN", "TMMNN", "TTMMN", "TTTMM", "TTTTM"]
APR = ["MNNNN", "TMNNN", "TTMNN", "TTTMN", "TTTTM"]


@pytest.mark.parametrize(
    ("name", "rows"), [("process-5x5", PROCESS), ("iso-17776", PROCESS), ("apr-5x5", APR)]
)
def test_cells_bands_and_tolerable_frequencies(name, rows):
    preset = PRESETS[name]()
    assert ["".join(LETTERS[cell] for cell in row) for row in reversed(preset["cells"])] == rows
    assert [level["lower_limit"] for level in preset["likelihoods"]] == [None, 1e-4, 1e-3, 1e-2, 1e-1]
    assert [level["tolerable_frequency"] for level in preset["severities"]] == [1e-1, 1e-2, 1e-3, 1e-4, 1e-5]


@pytest.mark.parametrize(
    ("name", "scale", "codes"),
    [
        ("process-5x5", "likelihoods", "1 2 3 4 5"),
        ("process-5x5", "categories", "people assets environment"),
        ("iso-17776", "likelihoods", "A B C D E"),
        ("iso-17776", "severities", "I II III IV V"),
        ("iso-17776", "categories", "people assets environment reputation"),
        ("apr-5x5", "severities", "1 2 3 4 5"),
        ("appolo", "likelihoods", "F E D C B A"),
        ("appolo", "severities", "IV III II I"),
    ],
)
def test_codes_run_from_the_least_to_the_worst(name, scale, codes):
    assert [level["code"] for level in PRESETS[name]()[scale]] == codes.split()


def test_appolo_has_no_painted_cell():
    assert PRESETS["appolo"]()["cells"] == [[None] * 6] * 4


def test_the_default():
    assert DEFAULT_PRESET == "process-5x5"


@pytest.mark.parametrize("name", PRESETS)
def test_each_copy_is_json_and_its_own(name):
    saved = json.dumps(PRESETS[name]())
    edited = PRESETS[name]()
    edited["cells"][0][0] = "intolerable"
    edited["severities"][0]["descriptions"]["people"] = "Edited"
    assert PRESETS[name]() == json.loads(saved)
