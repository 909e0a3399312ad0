"""A safeguard whose PFD follows the design."""

import pytest

from archive.exporting import export_archive
from archive.importing import import_archive
from hazop.models import Study
from tests.sil.plant import CRITERIA, Plant, codes


@pytest.fixture
def linked(plant, owner):
    function = plant.design(plant.function(pfd=0.1))
    return owner.update("safety-functions", function, link_pfd=True)


def pfd(plant, function):
    safeguard = plant.safeguard(function)
    return safeguard["pfd"], safeguard["pfd_linked"]


def test_scenarios_that_credit_it_follow(plant, owner, linked):
    other = plant.function("SIF-2")
    crediting = plant.scenario(1, other, layers=[linked])
    assert (pfd(plant, linked), plant.rrf(crediting)) == ((0.005, True), 50)
    owner.update("voting-groups", plant.groups[2], test_interval_h=12_000)
    assert (plant.rrf(crediting), plant.result(other)["required_sil"]) == (110, "2")


def test_an_incomplete_design_makes_them_incomplete(plant, owner, linked):
    other = plant.function("SIF-2")
    crediting = plant.scenario(1, other, layers=[linked])
    owner.update("devices", plant.sensor, lambda_du=None)
    assert (pfd(plant, linked), plant.rrf(crediting)) == ((None, True), None)
    assert plant.result(other)["required_sil"] is None
    plant.undo()
    assert plant.rrf(crediting) == 50


def test_it_cannot_be_typed_over(plant, owner, linked):
    path = f"safeguards/{linked['safeguard']}/"
    for typed in (0.001, None):
        answer = owner.call("PATCH", path, {"pfd": typed})
        assert (answer.status, "follows the design of SIF-1" in answer.body["pfd"][0]) == (400, True)
    assert owner.call("PATCH", path, owner.get(path)).status == 200
    assert pfd(plant, linked) == (0.005, True)


@pytest.mark.parametrize("way", ["unlink", "undo", "delete"])
def test_the_typed_pfd_comes_back(plant, owner, linked, way):
    if way == "undo":
        plant.undo()
    elif way == "unlink":
        owner.update("safety-functions", linked, link_pfd=False)
    else:
        owner.delete("safety-functions", linked)
    assert pfd(plant, linked) == (0.1, False)


@pytest.mark.parametrize("collection", ["safety-functions", "safeguards"])
def test_undoing_a_deletion_restores_the_link(plant, owner, linked, collection):
    crediting = plant.scenario(1, layers=[linked])
    owner.delete(collection, linked if collection == "safety-functions" else plant.safeguard(linked))
    plant.undo()
    assert (pfd(plant, linked), plant.rrf(crediting)) == ((0.005, True), 50)
    assert plant.result(linked) == linked["result"]
    owner.update("safety-functions", linked, link_pfd=False)
    assert pfd(plant, linked) == (0.1, False)


def test_a_function_never_credits_itself(plant, linked):
    scenario = plant.scenario(0.01, linked, layers=[linked])
    assert plant.rrf(scenario) == plant.result(linked)["lopa"]["rrf"] == 100


def test_two_functions_may_credit_each_other(plant, linked):
    other = plant.design(plant.function("SIF-2", link_pfd=True), 2)
    plant.scenario(1, linked, layers=[other])
    plant.scenario(1, other, layers=[linked])
    assert [plant.result(each)["lopa"]["rrf"] for each in (linked, other)] == [50, 50]


def test_no_credit_for_a_function_that_shares_a_device(plant, linked):
    other = plant.function("SIF-2")
    crediting = plant.scenario(1, other, layers=[linked])
    plant.group(other, "final_element", plant.valve)
    assert plant.rrf(crediting) == plant.result(other)["lopa"]["rrf"] == 10_000


def test_the_credit_is_no_better_than_the_fault_tolerance_allows(plant, owner, linked):
    for group in plant.groups:
        owner.update("voting-groups", group, certified_pfd=1e-5)
    assert (plant.result(linked)["pfd"], pfd(plant, linked)) == (3e-5, (0.001, True))
    for group in plant.groups:
        owner.update("voting-groups", group, voting="1oo2")
    assert pfd(plant, linked) == (1e-4, True)


def test_an_import_works_everything_out_again(plant, owner, study, linked):
    plant.scenario(0.0125, linked)
    plant.scenario(1, layers=[linked])
    archive = export_archive(Study.objects.get(pk=study["id"]))
    archive["records"]["safeguard"][0]["pfd"] = 1e-9
    archive["records"]["safety_function"][0]["result"] = {"verdict": "fail"}
    copy = Plant(owner, {"id": import_archive(owner.user, archive).id})
    (function,) = owner.list("safety-functions", study=copy.study)
    assert (function["result"]["verdict"], pfd(copy, function)) == ("pass", (0.005, True))
    assert [each["result"]["rrf"] for each in owner.list("lopa-scenarios", study=copy.study)] == [125, 50]
    assert [each["result"]["required_sil"] for each in owner.list("devices", study=copy.study)] == ["2", "2"]
    owner.update("safety-functions", function, link_pfd=False)
    assert pfd(copy, function) == (0.1, False)


def test_a_pass_is_provisional_while_a_layer_of_its_scenario_needs_its_type(plant):
    """0.5 × 0.001 / 1e-4 is 5. An alarm earns 0.1 at best, which makes it 500, and the design gives 200."""
    function, api = plant.design(plant.function()), plant.api
    alarm = api.create("safeguards", study=plant.study, text="Tank protection", pfd=0.001, criteria=CRITERIA)
    plant.scenario(0.5, function, [{"safeguard": alarm["id"]}])
    result = plant.result(function)
    assert (result["verdict"], codes(result["reservations"])) == ("provisional", ["scenario_in_doubt"])
    api.update("safeguards", alarm, layer_type="alarm")
    assert (plant.result(function)["verdict"], plant.rrf(api.list("lopa-scenarios")[0])) == ("fail", 500)


def test_a_scenario_shows_its_functions_verdict_over_all_scenarios(plant):
    """The design gives an RRF of 200. Each scenario needs 150, and both together 300."""
    function = plant.design(plant.function(link_pfd=True))
    scenario, _other = (plant.scenario(0.015, function) for _each in range(2))
    pages, path = plant.api.pages(), f"/studies/{plant.study}/lopa/scenarios/{scenario['key']}/working/"
    assert scenario["result"]["meets_target"]
    text = pages.get(path).text
    assert "Falls short" in text
    assert "On the matrix, without the SIF" in text
    plant.api.call("DELETE", f"safety-functions/{function['id']}/")
    assert "has no verdict yet" in pages.get(path).text
