import pytest

from lopa.methods.event_tree import Branch, check_links, evaluate_tree, remainder
from lopa.methods.findings import InputError


def fork(*probabilities):
    return [Branch(key, probability) for key, probability in enumerate(probabilities)]


@pytest.mark.parametrize(("probability", "years"), [(0.125, 80), (0.5, 20), (0.0003, 33_333), (1, 10)])
def test_prado_2018_figure_3_25(probability, years):
    outcomes = evaluate_tree(0.1, fork(probability, remainder([probability]))).outcomes
    assert round(1 / outcomes[0]) == years
    assert sum(outcomes.values()) == pytest.approx(0.1)


def test_nested_thirds():
    tree = [Branch("leak", 0.3, branches=tuple(fork(1 / 3, 1 / 3, 1 / 3))), Branch("tight", 0.7)]
    result = evaluate_tree(0.1, tree)
    assert result.outcomes == {0: 0.01, 1: 0.01, 2: 0.01, "tight": 0.07}
    assert [branch.key for branch in result.points[2].path] == ["leak", 2]


def test_blanks():
    assert evaluate_tree(None, fork(0.5, 0.5)).outcomes == {0: None, 1: None}
    result = evaluate_tree(0.1, fork(0.5, None))
    assert (result.outcomes, result.missing[0].params["key"]) == ({0: None, 1: None}, 1)


@pytest.mark.parametrize(
    ("branches", "code"),
    [
        (fork(0.5, 0.4), "branches_sum"),
        (fork(0.333, 0.333, 0.333), "branches_sum"),
        (fork(0.7, 0.7, None), "branches_sum"),
        (fork(1.5, -0.5), "probability_range"),
        ([Branch(1, 0.5), Branch(1, 0.5)], "duplicate"),
    ],
)
def test_refused(branches, code):
    with pytest.raises(InputError, match=code):
        evaluate_tree(0.1, branches)


def test_a_loop_of_links_is_refused():
    check_links({"row": ["tree"], "tree": ["task"]})
    with pytest.raises(InputError) as caught:
        check_links({"row": ["tree"], "tree": ["row"]})
    assert (caught.value.code, set(caught.value.params["path"])) == ("loop", {"row", "tree"})
