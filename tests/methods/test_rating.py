from copy import deepcopy
from statistics import mean

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hazop.methods.matrix import Matrix
from hazop.methods.presets import PRESETS
from hazop.methods.rating import FUZZY_DISAGREES, LIKELIHOOD_DISAGREES, assess, blank_rating, is_blank
from tests.fuzzyrisk.cases import quick
from tests.fuzzyrisk.test_published import ROWS

PROCESS = Matrix(PRESETS["process-5x5"]())


def assessed(matrix=PROCESS, **inputs):
    rating = blank_rating() | inputs
    assess(matrix, [rating])
    return rating["risk"], rating["fuzzy_risk"], rating["flags"]


def test_the_published_classes_with_the_misprint_put_right():
    """Prado (2018) prints class 1 for node 2, item 36, where the matrix gives 2."""
    risks = [assessed(likelihood=row["likelihood"], severity={"overall": row["severity"]})[0] for row in ROWS]
    ranks = [["tolerable", "moderate", "intolerable"].index(risk) + 1 for risk in risks]
    assert ranks == [int(row["matrix_risk"]) for row in ROWS]
    assert (mean(ranks), mean(ranks[50:])) == pytest.approx((1.727, 1.789), abs=0.0005)


def test_the_band_and_the_worst_category_govern():
    rating = assessed(frequency=1 / 80, severity={"people": "1", "assets": "2"})
    assert rating == ("moderate", pytest.approx(1.83, abs=0.005), [])


def test_a_chosen_likelihood_decides_the_class_and_disagreements_are_flagged():
    rating = assessed(likelihood="1", frequency=10.0, severity={"overall": "3"})
    assert rating == ("tolerable", 3, [LIKELIHOOD_DISAGREES, FUZZY_DISAGREES])


def test_a_fuzzy_value_in_another_class_is_flagged():
    # At 0.0099 a year "probable" (0.76) outweighs "unlikely" (0.42), though the band is still "unlikely".
    risk, _, flags = assessed(frequency=0.0099, severity={"overall": "2"})
    assert (risk, flags) == ("tolerable", [FUZZY_DISAGREES])


def test_no_frequency_no_fuzzy_value():
    assert assessed(likelihood="5", severity={"overall": "5"}) == ("intolerable", None, [])


@pytest.mark.parametrize(
    "inputs", [{}, {"likelihood": "1"}, {"frequency": 0.1}, {"severity": {"people": "1"}}]
)
def test_a_missing_input_clears_the_result(inputs):
    assert assessed(**inputs, risk="tolerable", fuzzy_risk=1.0, flags=[FUZZY_DISAGREES]) == (None, None, [])
    assert is_blank(blank_rating() | inputs) == (not inputs)


def test_an_unpainted_matrix_gives_no_risk():
    appolo = Matrix(PRESETS["appolo"]())
    assert assessed(appolo, likelihood="A", frequency=1.0, severity={"overall": "I"}) == (None, None, [])


LEVELS = st.sampled_from("12345")
INPUTS = st.fixed_dictionaries(
    {
        "likelihood": st.none() | LEVELS,
        "frequency": st.none() | st.floats(-6, 1).map(lambda exponent: 10**exponent),
        "severity": st.dictionaries(st.sampled_from(["people", "assets"]), LEVELS),
    }
)


@quick
@given(st.lists(INPUTS, max_size=5))
def test_a_rating_does_not_depend_on_its_batch(inputs):
    batch = [blank_rating() | entry for entry in deepcopy(inputs)]
    assess(PROCESS, batch)
    assert [(r["risk"], r["fuzzy_risk"], r["flags"]) for r in batch] == [
        assessed(**entry) for entry in inputs
    ]
