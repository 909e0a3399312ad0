"""Every method's libraries and example."""

import pytest
from django.utils import translation

from hazop.methods.matrix import Matrix
from hazop.methods.presets import FMEA_PRESET, PRESETS
from hazop.services.library import clean_library
from hazop.study_methods import METHODS

WITH_EXAMPLES = [name for name, method in METHODS.items() if method.example]


def opened(owner, method):
    page = owner.pages().post(f"/examples/{method.replace('_', '-')}/")
    return int(page.url.split("/")[2])


@pytest.mark.parametrize("method", METHODS)
def test_every_library_gives_a_node_deviations_that_are_still_open(owner, method):
    study = owner.create("studies", title="Plant", method=method)
    assert clean_library(study["library"]) == study["library"] != {}
    for name in study["library"]:
        node = owner.read("nodes", owner.create("nodes", study=study["id"], title="Part", library=name))
        assert (node["deviation_count"] >= 2, node["finished_count"]) == (True, 0)


def test_libraries_have_names_of_their_own_and_are_translated():
    libraries = [pair for method in METHODS.values() for pair in method.libraries.items()]
    assert len(dict(libraries)) == len(libraries)
    for _name, library in libraries:
        with translation.override("en"):
            english = {text for line in library.grid()["deviations"] for text in line}
        with translation.override("pt-br"):
            assert english & {text for line in library.grid()["deviations"] for text in line} <= {""}


@pytest.mark.parametrize("method", WITH_EXAMPLES)
def test_an_example_is_rated_and_goes_on_to_lopa(owner, method):
    study = opened(owner, method)
    assert all(row["ratings"]["current"]["risk"] for row in owner.list("rows", study=study))
    (scenario,) = owner.list("lopa-scenarios", study=study)
    assert scenario["result"]["mitigated_frequency"] < scenario["initiating_frequency"]


def test_the_fmea_example_needs_action_by_rpn_and_by_severity(owner):
    ratings = [row["ratings"]["current"] for row in owner.list("rows", study=opened(owner, "fmea"))]
    needing = [(rating["rpn"], rating["risk"] == "intolerable") for rating in ratings]
    assert needing == [(5 * 6 * 2, False), (4 * 6 * 7, True), (2 * 7 * 5, False), (9 * 3 * 2, True)]


@pytest.mark.parametrize(
    ("detection", "means", "fails"), [("2", "", True), ("2", "Alarm", False), ("9", "", False)]
)
def test_an_fmea_asks_what_a_good_detection_rests_on(detection, means, fails):
    row = {"ratings": {"current": {"detection": detection}}, "detection": means, "safeguards": []}
    assert METHODS["fmea"].checks[0].fails(Matrix(PRESETS[FMEA_PRESET]()), row) is fails
