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


def test_a_recoding_sent_twice_moves_the_levels_once(owner, study):
    row, severities = rated(owner, study, "4", "5"), study["matrix_definition"]["severities"]
    recoded = [level | {"code": code} for level, code in zip(severities, "54321", strict=True)]
    moves = {"severity": dict(zip("12345", "54321", strict=True))}
    for _sending in range(2):
        owner.update("studies", study, matrix_definition={"severities": recoded}, matrix_moves=moves)
        assert (current(owner, row)["severity"], current(owner, row)["risk"]) == (
            {"people": "1"},
            "intolerable",
        )


def categories(**assets):
    return {"categories": [{"code": "people"}, {"code": "assets", "unit": "USD"} | assets]}


def test_a_quantity_follows_its_limits_and_cannot_be_left_without_them(owner, study):
    owner.update("studies", study, matrix_definition=categories(limits=[1e4, 1e5, 1e6, 1e7]))
    row = owner.add_row(
        study["id"], ratings={"current": {"likelihood": "3", "quantities": {"assets": "9e5 usd"}}}
    )
    assert current(owner, row)["risks"] == {"assets": "moderate"}
    owner.update("studies", study, matrix_definition=categories(limits=[1, 10, 100, 1000]))
    assert current(owner, row)["risk"] == "intolerable"
    refusal = owner.call("PATCH", f"studies/{study['id']}/", {"matrix_definition": categories()})
    assert refusal.body["levels_in_use"] == [{"scale": "quantity", "code": "assets", "count": 1}]
    owner.update(
        "studies", study, matrix_definition=categories(), matrix_moves={"quantity": {"assets": None}}
    )
    assert (current(owner, row)["severity"], current(owner, row)["quantities"]) == ({"assets": "5"}, {})


@pytest.mark.parametrize(
    "limits", [[1, 2, 3], [1, 3, 2, 4], [0, 1, 2, 3], [1, 2, 3, None], list(range(1, 99))]
)
def test_bad_limits_are_refused(owner, study, limits):
    refusal = owner.call("PATCH", f"studies/{study['id']}/", {"matrix_definition": categories(limits=limits)})
    assert (refusal.status, list(refusal.body["matrix_definition"])) == (400, ["categories"])


@pytest.mark.parametrize(
    "sent",
    [{"quantities": {"people": 3}}, {"detection": "3"}, {"likelihoods": {"moon": "1"}}, {"likelihoods": "1"}],
)
def test_an_input_that_the_matrix_has_no_place_for_is_refused(owner, study, sent):
    refusal = owner.call("PATCH", f"rows/{owner.add_row(study['id'])['id']}/", {"ratings": {"current": sent}})
    assert (refusal.status, list(refusal.body["ratings"]["current"])) == (400, list(sent))


def test_an_fmea_follows_its_action_limits_and_undoes_its_detection(owner):
    study = owner.create("studies", title="Pump", method="fmea")
    rating = {"severity": {"overall": 5}, "likelihood": 4, "detection": 4}
    row = owner.add_row(study["id"], ratings={"current": rating})
    assert (current(owner, row)["rpn"], current(owner, row)["risk"]) == (80, "tolerable")
    owner.update("studies", study, matrix_definition={"action_limits": {"rpn": 80}})
    assert current(owner, row)["risk"] == "intolerable"
    owner.update("rows", row, ratings={"current": {"detection": None}})
    assert (current(owner, row)["rpn"], current(owner, row)["risk"]) == (None, None)
    owner.post(f"studies/{study['id']}/undo/")
    assert current(owner, row)["rpn"] == 80


def test_lopa_takes_the_category_that_needs_the_most(owner, study):
    severities = study["matrix_definition"]["severities"]
    rating = {"severity": {"people": "3", "assets": "4"}}
    row = owner.add_row(study["id"], ratings={"current": rating})
    scenario = owner.create("lopa-scenarios", row=row["id"], initiating_frequency=0.1)
    assert scenario["result"]["rrf"] == 1000
    severities[3]["tolerable_frequencies"] = {"assets": 1e-2}
    definition = {"severities": severities} | categories(limits=[1e4, 1e5, 1e6, 1e7])
    owner.update("studies", study, matrix_definition=definition)
    assert owner.read("lopa-scenarios", scenario)["result"]["rrf"] == 100
    owner.update("rows", row, ratings={"current": {"quantities": {"assets": 2e7}}})
    assert owner.read("lopa-scenarios", scenario)["result"]["rrf"] == 10_000
