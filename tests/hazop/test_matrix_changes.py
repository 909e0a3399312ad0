import pytest


def rated(owner, study, likelihood, severity):
    rating = {"likelihood": likelihood, "frequency": 0.0125, "severity": {"people": severity}}
    return owner.add_row(study["id"], ratings={"current": rating})


def current(owner, row):
    return owner.read("rows", row)["ratings"]["current"]


def test_repainting_a_cell_rates_the_study_again(owner, study):
    row = rated(owner, study, "4", "2")
    cells = [["intolerable"] * 5] * 5
    owner.update("studies", study, matrix_definition={"cells": cells})
    # Every rule now gives the third class, whose trapezoid is symmetric about 3.
    assert (current(owner, row)["risk"], current(owner, row)["fuzzy_risk"]) == ("intolerable", 3)


def test_a_level_in_use_needs_a_place_for_its_rows(owner, study):
    row, matrix = rated(owner, study, "1", "5"), study["matrix_definition"]
    smaller = {"severities": matrix["severities"][:4], "cells": matrix["cells"][:4]}
    refusal = owner.call("PATCH", f"studies/{study['id']}/", {"matrix_definition": smaller})
    assert (refusal.status, refusal.body["levels_in_use"]) == (
        400,
        [{"scale": "severity", "code": "5", "count": 1}],
    )
    assert current(owner, row)["risk"] == "moderate"
    owner.update("studies", study, matrix_definition=smaller, matrix_moves={"severity": {"5": "4"}})
    assert (current(owner, row)["severity"], current(owner, row)["risk"]) == ({"people": "4"}, "tolerable")


def test_a_code_is_not_carried_into_a_preset_where_it_means_the_opposite(owner):
    study = owner.create("studies", title="Pipeline", matrix="iso-17776")
    rated(owner, study, "A", "I")
    refusal = owner.call("PATCH", f"studies/{study['id']}/", {"matrix": "appolo"})
    assert {"A", "I"} <= {level["code"] for level in refusal.body["levels_in_use"]}


@pytest.mark.parametrize("size", [2, 10])
def test_the_smallest_and_the_largest_matrix(owner, size):
    levels = [{"code": f"L{rank}", "lower_limit": 10.0 ** (rank - 10)} for rank in range(size)]
    severities = [{"code": f"S{rank}"} for rank in range(size)]
    cells = [["tolerable"] * size] * (size - 1) + [["moderate"] * size]
    definition = {"likelihoods": levels, "severities": severities, "cells": cells}
    study = owner.create("studies", title="Own matrix", matrix_definition=definition)
    rating = current(owner, rated(owner, study, None, f"S{size - 1}"))
    assert (rating["risk"], rating["fuzzy_risk"]) == ("moderate", 2)


@pytest.mark.parametrize(
    ("definition", "named"),
    [
        ({"likelihoods": [{"code": "1"}]}, "likelihoods"),
        ({"severities": [{"code": str(rank)} for rank in range(11)]}, "severities"),
        ({"severities": [{"code": "a"}, {"code": "A"}]}, "severities"),
        ({"cells": [["tolerable"]]}, "cells"),
        ({"cells": [["purple"] * 5] * 5}, "cells"),
        ({"fuzzy": {"shape": "round"}}, "fuzzy"),
    ],
)
def test_a_bad_matrix_is_refused_by_name(owner, study, definition, named):
    refusal = owner.call("PATCH", f"studies/{study['id']}/", {"matrix_definition": definition})
    assert (refusal.status, list(refusal.body["matrix_definition"])) == (400, [named])


def test_only_a_facilitator_changes_the_matrix(teammate, study):
    assert teammate.call("PATCH", f"studies/{study['id']}/", {"matrix": "apr-5x5"}).status == 403
    assert teammate.update("studies", study, scope="Tanks")["scope"] == "Tanks"


def test_another_defuzzifier(owner, study):
    row = rated(owner, study, "4", "2")
    owner.update("studies", study, matrix_definition={"fuzzy": {"defuzzifier": "mom"}})
    # The strongest rule gives the second class, whose plateau is centred on 2.
    assert current(owner, row)["fuzzy_risk"] == pytest.approx(2, abs=0.01)
