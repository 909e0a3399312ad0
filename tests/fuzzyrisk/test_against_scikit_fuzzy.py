"""scikit-fuzzy's control system as the independent check, on terms built from Prado's formulas."""

import numpy as np
import pytest
import skfuzzy
from skfuzzy import control

from fuzzyrisk import DEFUZZIFIERS, SHAPES, FuzzyMatrix
from tests.fuzzyrisk.cases import CELLS, LIMITS, frequency_corners, level_corners

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:skfuzzy")


def curve(shape, x, corners):
    a, b, c, d = corners
    peak = (b + c) / 2
    if shape == "trapezoidal":
        return skfuzzy.trapmf(x, corners)
    if shape == "triangular":
        return skfuzzy.trimf(x, [a, peak, d])
    half_widths = np.abs(x - peak) / np.where(x < peak, peak - (a + b) / 2, (c + d) / 2 - peak)
    return 0.5 ** (half_widths**2) if shape == "gaussian" else 1 / (1 + half_widths**6)


def antecedent(label, terms, shape, inputs):
    # The inputs are points of the universe, so that no grade is interpolated.
    variable = control.Antecedent(np.unique(inputs), label)
    x = variable.universe
    for index, corners in enumerate(terms):
        grades = curve(shape, x, corners)
        peak = (corners[1] + corners[2]) / 2
        if index == 0:
            grades[x <= peak] = 1
        if index == len(terms) - 1:
            grades[x >= peak] = 1
        variable[str(index)] = grades
    return variable


def reference(limits, cells, class_count, frequencies, severities, shape="trapezoidal", method="centroid"):
    logs = np.log10(frequencies)
    frequency = antecedent("frequency", frequency_corners(limits), shape, logs)
    severity = antecedent("severity", level_corners(len(cells)), shape, severities)
    risk = control.Consequent(np.linspace(0, class_count + 1, 200 * (class_count + 1) + 1), "risk", method)
    for k, corners in enumerate(level_corners(class_count), start=1):
        if k in np.ravel(cells):  # on arrays, scikit-fuzzy fails on a term that no rule gives
            risk[str(k)] = curve(shape, risk.universe, corners)
    rules = [
        control.Rule(severity[str(row)] & frequency[str(column)], risk[str(k)])
        for (row, column), k in np.ndenumerate(cells)
    ]
    simulation = control.ControlSystemSimulation(control.ControlSystem(rules), cache=False)
    simulation.inputs({"frequency": logs, "severity": np.asarray(severities)})
    simulation.compute()
    return simulation.output["risk"]


@pytest.mark.parametrize(
    ("rows", "columns"), [(2, 2), (2, 10), (10, 2), (3, 4), (4, 3), (5, 5), (4, 6), (6, 4), (3, 8), (6, 6)]
)
def test_random_matrix(rows, columns):
    random = np.random.default_rng([rows, columns])
    class_count = int(random.integers(2, 7))
    # Bands from 1.3 to 100 times wide: both forms of the frequency term, and terms that overlap widely.
    limits = (1e-7 * 10 ** np.cumsum(random.uniform(0.1, 2, columns - 1))).tolist()
    cells = random.integers(1, class_count + 1, (rows, columns)).tolist()
    frequencies = 10 ** random.uniform(np.log10(limits[0]) - 1.5, np.log10(limits[-1]) + 1.5, 20)
    severities = random.uniform(1, rows, 20)
    model = FuzzyMatrix(limits, cells, class_count)
    expected = reference(limits, cells, class_count, frequencies, severities)
    assert model.rate_many(frequencies, severities) == pytest.approx(expected, abs=1e-4)
    assert list(map(model.rate, frequencies, severities)) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("shape", "method"),
    [(shape, "centroid") for shape in SHAPES[1:]]
    + [("trapezoidal", method) for method in DEFUZZIFIERS[1:]]
    + [("gaussian", "bisector")],
)
def test_other_shape_or_defuzzifier(shape, method):
    random = np.random.default_rng(7)
    limits, cells = LIMITS[1:3], [row[1:4] for row in CELLS[2:]]
    frequencies, severities = 10 ** random.uniform(-4.5, -0.5, 12), random.uniform(1, 3, 12)
    expected = reference(limits, cells, 3, frequencies, severities, shape, method)
    values = FuzzyMatrix(limits, cells, 3, shape, method).rate_many(frequencies, severities)
    assert values == pytest.approx(expected, abs=0.006)  # the grid's step is 0.005
