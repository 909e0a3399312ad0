import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuzzyrisk import DEFUZZIFIERS, SHAPES, FiredRule, FuzzyMatrix
from tests.fuzzyrisk.cases import CELLS, LIMITS, quick

MODEL = FuzzyMatrix(LIMITS, CELLS, 3)


@quick
@given(st.floats(1e-300, 1e300), st.floats(1, 5))
def test_every_way_of_rating_agrees_and_stays_on_the_scale(frequency, severity):
    value = MODEL.rate(frequency, severity)
    assert 1 - 1e-12 <= value <= 3 + 1e-12
    assert MODEL.rate_many([1, frequency], [1, severity])[1] == pytest.approx(value, abs=1e-12)
    assert MODEL.explain(frequency, severity).value == pytest.approx(value, abs=1e-12)


def test_explanation_halfway_between_two_severities():
    explanation = MODEL.explain(10, 2.5)
    assert explanation.frequency_memberships == (0, 0, 0, 0, 1)
    assert explanation.severity_memberships == (0, 0.5, 0.5, 0, 0)
    assert explanation.rules == (FiredRule(5, 2, 2, 0.5), FiredRule(5, 3, 3, 0.5))
    assert explanation.class_strengths == (0, 0.5, 0.5)
    assert explanation.value == pytest.approx(2.5)


def test_a_band_exactly_16_times_wide_is_divided_in_logarithms():
    model = FuzzyMatrix([0.001, 0.016], [[1, 1, 2], [1, 2, 2]], 2)
    assert [10**corner for corner in model.frequency.terms[1]] == pytest.approx([5e-4, 2e-3, 8e-3, 0.032])


@pytest.mark.parametrize(("method", "expected"), [("som", 1.75), ("mom", 2), ("lom", 2.25), ("bisector", 2)])
def test_defuzzifiers_on_one_whole_trapezoid(method, expected):
    assert FuzzyMatrix(LIMITS, CELLS, 3, defuzzifier=method).rate(10, 1) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("method", DEFUZZIFIERS)
def test_every_option_puts_the_corners_in_their_class(shape, method):
    model = FuzzyMatrix(LIMITS, CELLS, 3, shape, method)
    assert model.rate_many([1e-20, 1e-20, 1e6, 1e6], [1, 5, 1, 5]) == pytest.approx([1, 2, 2, 3], abs=0.3)
    assert model.rate_many([], []).shape == (0,)


@pytest.mark.parametrize(("shape", "count"), [("trapezoidal", 400), ("gaussian", 40)])
def test_threads_can_share_a_model(shape, count):
    model = FuzzyMatrix(LIMITS, CELLS, 3, shape)
    random = np.random.default_rng(1)
    inputs = 10 ** random.uniform(-6, 1, count), random.uniform(1, 5, count)
    alone = list(map(model.rate, *inputs))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(model.rate, *inputs)) == alone
    finally:
        sys.setswitchinterval(interval)


@pytest.mark.parametrize(
    ("frequency", "severity", "named"),
    [(bad, 2, "frequency") for bad in (0, -1, math.nan, math.inf, None)]
    + [(0.1, bad, "severity") for bad in (0.99, 5.01, math.nan, math.inf, None)],
)
def test_bad_input_is_refused_by_name(frequency, severity, named):
    for call in (MODEL.rate, MODEL.explain, lambda f, s: MODEL.rate_many([0.1, f], [1, s])):
        with pytest.raises(ValueError, match=named):
            call(frequency, severity)


def test_sequences_must_match():
    with pytest.raises(ValueError, match="same length"):
        MODEL.rate_many([0.1, 0.2], [1])


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"frequency_limits": []}, "frequency_limits"),
        ({"frequency_limits": [0, 1, 2, 3]}, "frequency_limits"),
        ({"frequency_limits": [1, 2, 2, 3]}, "frequency_limits"),
        ({"frequency_limits": [1, 2, 3, math.nan]}, "frequency_limits"),
        ({"cells": CELLS[:1]}, "cells"),
        ({"cells": [*CELLS, [1]]}, "cells"),
        ({"class_count": 2}, "each cell"),
        ({"shape": "round"}, "shape"),
        ({"defuzzifier": "median"}, "defuzzifier"),
    ],
)
def test_a_bad_model_is_refused_by_name(change, named):
    with pytest.raises(ValueError, match=named):
        FuzzyMatrix(**{"frequency_limits": LIMITS, "cells": CELLS, "class_count": 3} | change)


def test_the_default_model_loads_no_slow_library():
    code = (
        "import sys, fuzzyrisk\n"
        "fuzzyrisk.FuzzyMatrix([0.1], [[1, 1], [1, 2]], 2).rate(0.1, 2)\n"
        "assert not {'skfuzzy', 'chemicals', 'django'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
