"""Ratings by category, quantities and FMEA. Expected classes are read off the presets' printed tables."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hazop.methods.matrix import Matrix
from hazop.methods.moves import Mover
from hazop.methods.presets import FMEA_PRESET, PRESETS
from hazop.methods.rating import SEVERITY_DISAGREES, assess, blank_rating, fuzzy_severity, governing, in_full
from tests.fuzzyrisk.cases import quick


def with_money():
    definition = PRESETS["process-5x5"]()
    definition["categories"][1] |= {"unit": "USD", "limits": [1e4, 1e5, 1e6, 1e7]}
    definition["severities"][3]["tolerable_frequencies"] = {"assets": 1e-2}
    return definition


MONEY, FMEA = Matrix(with_money()), Matrix(PRESETS[FMEA_PRESET]())


def rated(matrix=MONEY, **inputs):
    rating = blank_rating() | inputs
    assess(matrix, [rating])
    return rating


def test_the_worst_class_governs_and_not_the_worst_severity():
    rating = rated(likelihood="5", likelihoods={"people": "1"}, severity={"people": "4", "assets": "3"})
    assert rating["risks"] == {"people": "tolerable", "assets": "intolerable"}
    assert governing(MONEY, rating) == ("assets", "5", "3", "intolerable")


@pytest.mark.parametrize(
    ("inputs", "risk"),
    [
        ({"likelihoods": {"people": "1"}, "severity": {"people": "1", "assets": "5"}}, None),
        ({"likelihood": "1", "likelihoods": {"assets": "5"}, "severity": {"people": "1"}}, None),
        ({"likelihoods": {"people": "5"}, "severity": {"people": "5", "assets": "1"}}, "intolerable"),
        ({"likelihood": "1", "likelihoods": {"assets": "5"}, "severity": {"overall": "3"}}, "intolerable"),
    ],
)
def test_a_half_rated_category_never_leaves_a_low_class(inputs, risk):
    assert rated(**inputs)["risk"] == risk


def test_a_plain_rating_is_stored_with_no_new_key_and_answered_with_all():
    rating = rated(likelihood="4", severity={"people": "1", "assets": "4"}, likelihoods={}, detection=None)
    assert set(rating) == {"likelihood", "frequency", "severity", "risk", "fuzzy_risk", "flags"}
    assert in_full(MONEY, rating)["risks"] == {"people": "tolerable", "assets": "intolerable"}
    assert in_full(MONEY, None)["rpn"] is None


def test_a_category_has_its_own_tolerable_frequency_or_the_severitys():
    targets = [
        MONEY.tolerable_frequency(*pair) for pair in (("assets", "4"), ("people", "4"), ("assets", "3"))
    ]
    assert targets == [1e-2, 1e-4, 1e-3]


def test_a_quantity_feeds_the_fuzzy_risk():
    rating = rated(frequency=0.003, quantities={"assets": 9e5})
    assert fuzzy_severity(MONEY, rating) == pytest.approx(2.5 + math.log10(9))
    assert (rating["risk"], rating["fuzzy_risk"]) == ("moderate", pytest.approx(2.206, abs=0.001))


@pytest.mark.parametrize(
    ("quantity", "level", "value"), [(0, "1", 1), (1e4, "2", 1.5), (1e7, "5", 4.5), (1e300, "5", 5)]
)
def test_a_band_of_quantities_includes_its_lower_limit(quantity, level, value):
    assert (MONEY.level_of("assets", quantity), MONEY.continuous_severity("assets", quantity)) == (
        level,
        value,
    )


@pytest.mark.parametrize(
    ("typed", "used", "flagged"), [("1", "3", True), ("3", "3", False), ("5", "5", True)]
)
def test_a_level_that_contradicts_its_quantity_is_flagged_and_the_worse_is_used(typed, used, flagged):
    rating = rated(likelihood="3", severity={"assets": typed}, quantities={"assets": 9e5})
    assert (governing(MONEY, rating).severity, SEVERITY_DISAGREES in rating["flags"]) == (used, flagged)


@quick
@given(st.floats(0, 1e9), st.floats(0, 1e9))
def test_a_larger_quantity_is_never_less_severe(first, second):
    less, more = (MONEY.continuous_severity("assets", each) for each in sorted([first, second]))
    assert 1 <= less <= more <= 5


@pytest.mark.parametrize("limits", [{"rpn": 100, "severity": 9}, {"rpn": 1000, "severity": 10}])
def test_every_fmea_rating_against_the_rule(limits):
    matrix = Matrix(PRESETS[FMEA_PRESET]() | {"action_limits": limits})
    for s, o, d in ((s, o, d) for s in range(1, 11) for o in range(1, 11) for d in range(1, 11)):
        rating = rated(matrix, severity={"overall": str(s)}, likelihood=str(o), detection=str(d))
        acts = s >= 9 or s * o * d >= limits["rpn"]
        assert (rating["rpn"], rating["risk"]) == (s * o * d, "intolerable" if acts else "tolerable")
        assert not (acts and FMEA.class_of(str(o), str(s)) == "tolerable")


@pytest.mark.parametrize(("severity", "risk"), [("2", None), ("9", "intolerable")])
def test_an_fmea_rating_with_no_detection_has_no_rpn_and_is_never_tolerable(severity, risk):
    rating = in_full(FMEA, rated(FMEA, severity={"overall": severity}, likelihood="1"))
    assert (rating["rpn"], rating["risk"]) == (None, risk)


def test_recoding_carries_likelihoods_and_quantities():
    recoded = with_money()
    recoded["categories"][1]["code"] = "property"
    recoded["likelihoods"][1]["code"] = "B"
    mover = Mover(MONEY, Matrix(recoded), {"category": {"assets": "property"}, "likelihood": {"2": "B"}})
    moved = mover.moved(rated(likelihoods={"assets": "2"}, quantities={"assets": 9e5}))
    assert (moved["likelihoods"], moved["quantities"]) == ({"property": "B"}, {"property": 9e5})
    assert not mover.unplaced


def test_merged_categories_keep_the_worse_of_each_input():
    rating = rated(
        likelihood="4", likelihoods={"assets": "1"}, severity={"people": "2"}, quantities={"assets": 9e5}
    )
    moved = Mover(MONEY, MONEY, {"category": {"assets": "people"}}).moved(rating)
    assert (moved["likelihoods"], moved["severity"], moved["quantities"]) == (
        {"people": "4"},
        {"people": "3"},
        {},
    )


def test_quantities_cannot_lose_their_limits_unasked():
    plain, rating = Matrix(PRESETS["process-5x5"]()), rated(quantities={"assets": 9e5})
    mover = Mover(MONEY, plain, {})
    mover.moved(rating)
    assert mover.unplaced == {("quantity", "assets"): 1}
    assert Mover(MONEY, plain, {"quantity": {"assets": None}}).moved(rating)["severity"] == {"assets": "3"}
