import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hazop.methods.matrix import Matrix, text_colour_on
from hazop.methods.presets import PRESETS
from tests.fuzzyrisk.cases import quick

PROCESS = Matrix(PRESETS["process-5x5"]())


@pytest.mark.parametrize(
    ("limit", "below", "at"), [(1e-4, *"12"), (1e-3, *"23"), (1e-2, *"34"), (0.1, *"45")]
)
def test_a_band_includes_its_lower_limit(limit, below, at):
    assert (PROCESS.band_of(math.nextafter(limit, 0)), PROCESS.band_of(limit)) == (below, at)


@quick
@given(st.floats(-8, 2))
def test_the_band_counts_the_limits_reached(exponent):
    frequency = 10**exponent
    assert int(PROCESS.band_of(frequency)) == 1 + sum(frequency >= limit for limit in (1e-4, 1e-3, 1e-2, 0.1))


def test_order_comes_from_position_not_from_code():
    assert Matrix(PRESETS["appolo"]()).worst(["IV", "I", "II"]) == "I"
    assert Matrix(PRESETS["iso-17776"]()).worst(["IV", "I", "II"]) == "IV"
    assert PROCESS.worst([]) is None


def test_class_takes_likelihood_then_severity():
    apr = Matrix(PRESETS["apr-5x5"]())
    assert (apr.class_of("5", "2"), apr.class_of("2", "4")) == ("intolerable", "moderate")
    edited = PRESETS["apr-5x5"]()
    edited["cells"][0][1] = "intolerable"
    assert (Matrix(edited).class_of("2", "1"), Matrix(edited).class_of("1", "2")) == (
        "intolerable",
        "tolerable",
    )


def test_no_answer_without_bands_or_painted_cells():
    appolo = Matrix(PRESETS["appolo"]())
    assert (appolo.band_of(0.1), appolo.class_of("A", "I"), appolo.fuzzy) == (None, None, None)
    unfinished = PRESETS["process-5x5"]()
    unfinished["cells"][2][2] = None
    assert Matrix(unfinished).fuzzy is None


def test_the_fuzzy_model_follows_an_edit():
    edited = PRESETS["process-5x5"]()
    edited["cells"][0][0] = "intolerable"
    assert (PROCESS.fuzzy.rate(1e-9, 1), Matrix(edited).fuzzy.rate(1e-9, 1)) == pytest.approx((1, 3))


# Under WCAG 2, black and white have the same contrast between the greys #757575 and #767676.
@pytest.mark.parametrize(
    ("background", "text"),
    [("#757575", "#ffffff"), ("#767676", "#000000"), ("#0000ff", "#ffffff"), ("#00ff00", "#000000")],
)
def test_text_colour(background, text):
    assert text_colour_on(background) == text
