"""Published statistics are Prado's (2018, UNICAMP). Other expectations are counted here, row by row."""

from collections import Counter
from statistics import mean

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.methods.figures import Figures
from hazop.methods.presets import PRESETS
from tests.dashboard.separator import DEFINITION, rated, scenario, separator
from tests.fuzzyrisk.test_published import ROWS

CLASSES = ["tolerable", "moderate", "intolerable"]
levels = st.sampled_from([None, *"12345"])
ratings = st.builds(rated, levels, levels, st.sampled_from([None, 3e-5, 1e-3, 0.0125, 0.09, 2.0]))


def figures_with(*current, parameters=("Flow",), definition=DEFINITION):
    scenarios = [
        scenario(number, 1 + number % 2, parameters[number % len(parameters)], rating)
        for number, rating in enumerate(current)
    ]
    return Figures.of(definition, {1: "A", 2: "B", 3: "Empty"}, scenarios)


@pytest.mark.parametrize(
    ("node", "rows", "matrix", "fuzzy"),
    [
        (None, 88, (1.716, 0.605), (1.60, 0.529)),
        (1, 50, (1.680, 0.653), (1.56, 0.529)),
        (2, 38, (1.763, 0.542), (1.65, 0.531)),
    ],
)
def test_published_mean_and_standard_deviation(node, rows, matrix, fuzzy):
    figures = separator(as_printed=True)
    compared = figures.of_node(node).comparison if node else figures.comparison
    assert compared.rows == rows
    assert (compared.matrix.mean, compared.matrix.deviation) == pytest.approx(matrix, abs=0.001)
    assert compared.fuzzy.mean == pytest.approx(fuzzy[0], abs=0.005)
    assert compared.fuzzy.deviation == pytest.approx(fuzzy[1], abs=0.001)


def test_the_means_with_the_sources_slip_put_right():
    figures = separator()
    means = figures.comparison.matrix.mean, figures.comparison_by_node[2].matrix.mean
    assert [f"{each:.3f}" for each in means] == ["1.727", "1.789"]


def test_the_rows_that_differ_are_those_printed_differently():
    gaps = {
        n: round(abs(float(row["printed_fuzzy_risk"]) - int(row["printed_risk"])), 2)
        for n, row in enumerate(ROWS, 1)
    }
    differing = separator(as_printed=True).differing().tolist()
    assert set(differing) == {number for number, gap in gaps.items() if gap}
    assert [gaps[number] for number in differing] == sorted(filter(None, gaps.values()), reverse=True)


def test_class_outranks_fuzzy_risk():
    # The first row's frequency belies its chosen likelihood, so its fuzzy value is the highest.
    rows = rated("1", "2", 2.0), rated("4", "2", 0.011), rated("5", "2"), rated("4", "2", 0.05), rated("5")
    assert figures_with(*rows).ranked().tolist() == [3, 1, 2, 0]


def test_a_frequency_on_a_band_limit_is_counted_in_the_band_above():
    assert figures_with(rated(None, "1", 1e-3)).heat_maps["current"].counts[0] == [0, 0, 1, 0, 0]


def test_a_row_in_an_unpainted_cell_is_placed_but_has_no_class():
    appolo = PRESETS["appolo"]()
    figures = figures_with(rated("A", "I", definition=appolo), definition=appolo)
    assert (figures.heat_maps["current"].counts[-1][-1], figures.total.unrated) == (1, 1)


def test_spellings_of_a_parameter_are_counted_together():
    figures = figures_with(*[rated("1", "1")] * 3, parameters=("Pressão", "pressao", "Nível"))
    assert [(group.name, group.counts[0]) for group in figures.by_parameter] == [("Pressão", 2), ("Nível", 1)]


def test_too_few_rows_give_no_statistic():
    assert figures_with().comparison.fuzzy.mean is None
    assert figures_with(rated("5", "5", 1.0)).comparison.fuzzy.deviation is None


@given(st.lists(ratings, max_size=12))
def test_every_row_is_counted_once(rows):
    figures, classes = figures_with(*rows), Counter(rating["risk"] for rating in rows)
    expected = [classes[code] for code in CLASSES]
    assert (figures.total.counts, figures.total.unrated) == (expected, classes[None])
    assert [
        sum(column) for column in zip(*(group.counts for group in figures.by_node), strict=True)
    ] == expected
    counts = figures.heat_maps["current"].counts
    listed = figures.incomplete().tolist()
    for severity in range(5):
        for likelihood in range(5):
            ids = figures.in_cell(str(likelihood + 1), str(severity + 1)).tolist()
            assert len(ids) == counts[severity][likelihood]
            assert {rows[each]["risk"] for each in ids} <= {DEFINITION["cells"][severity][likelihood]}
            listed += ids
    assert sorted(listed) == list(range(len(rows)))
    order = [(CLASSES.index(rows[each]["risk"]), rows[each]["fuzzy_risk"] or 0) for each in figures.ranked()]
    assert order == sorted(order, reverse=True)
    if values := [rating["fuzzy_risk"] for rating in rows if rating["fuzzy_risk"]]:
        assert figures.comparison.fuzzy.mean == pytest.approx(mean(values), abs=1e-4)
