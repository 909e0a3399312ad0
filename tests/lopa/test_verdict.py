"""One verdict. On process-5x5, severity 4 tolerates 1e-4 a year."""

import re
from pathlib import Path

import pytest

from hazop.models import Study
from lopa.services.judging import impact
from lopa.services.verdicts import REASONS, verdict_labels
from tests.lopa.conftest import page_edit, updating
from tests.sil.plant import Plant as SilPlant


def verdict(result):
    return result["verdict"], result["reason"], result["gap"]


@pytest.fixture
def sif(plant):
    return plant.layer(0.008, "Trip SIF-1")


@pytest.fixture
def three(plant, sif):
    """Each needs an RRF of 100, and together they need 300."""
    return [plant.scenario(0.01, sif=sif["id"]) for _each in range(3)]


def test_a_shared_function_is_judged_on_the_summed_need(plant, owner, three):
    assert [verdict(plant.result(each)) for each in three] == [("gap", "shared", 2.4)] * 3
    sheet = owner.get(f"lopa-scenarios/{three[0]['id']}/sheet/")
    assert (sheet["verdict"], sheet["reason"]) == ("Gap of 2.4", REASONS["shared"])
    owner.update("lopa-scenarios", three[1], sif=None)
    assert verdict(plant.result(three[0])) == ("gap", "shared", 1.6)
    owner.delete("lopa-scenarios", three[2])
    assert verdict(plant.result(three[0])) == ("met", "", None)


def test_the_study_may_take_the_worst_scenario(plant, three):
    plant.add("calibrations", lopa_rule="worst")
    assert plant.result(three[0])["verdict"] == "met"


def test_a_sum_with_a_blank_in_it_is_not_met(plant, owner, sif, three):
    owner.update("lopa-scenarios", three[2], initiating_frequency=None)
    assert verdict(plant.result(three[0])) == ("gap", "shared", 1.6)
    owner.update("safeguards", sif, pfd=0.001)
    assert verdict(plant.result(three[0])) == ("incomplete", "shared_incomplete", None)


def test_a_bypass_is_judged_on_the_sum(plant, owner, study, three):
    alarm = plant.layer(0.1, "High level alarm")
    for each in three[:2]:
        owner.update("lopa-scenarios", each, layers=[alarm["id"]])
    uses = owner.get(f"safeguards/{alarm['id']}/bypass/")
    assert [(use["claimed"], use["loses_target"]) for use in uses] == [(True, True)] * 2 + [(False, True)]
    first = impact(Study.objects.get(pk=study["id"]), {alarm["key"]: 0.5})[0]
    assert (first.frequency, first.frequency_without, first.verdict_without.gap) == (8e-6, 4e-5, 1.6)


@pytest.mark.parametrize(
    ("text", "pfd", "improves", "expected"),
    [
        ("Make it 1oo2", 0.005, True, ("gap", "shared", 1.5)),
        ("Make it 1oo2", 0.003, True, ("met", "", None)),
        ("Make it perfect", 0, True, ("provisional", "zero_factor", None)),
        ("Write a procedure", 0.001, False, ("gap", "shared", 2.4)),
        ("Write a procedure to test the trip", 0.001, False, ("gap", "shared", 2.4)),
        ("Train operators", 0.01, False, ("gap", "shared", 2.4)),
        ("Fit a relief valve", 0.01, False, ("met", "", None)),
    ],
)
def test_proposals_go_through_the_same_verdict(plant, owner, sif, three, text, pfd, improves, expected):
    proposal = plant.add(
        "recommendations", text=text, proposed_pfd=pfd, proposed_for=sif["id"] if improves else None
    )
    for each in three:
        owner.update("rows", plant.row(each), recommendations=[proposal["id"]])
    assert verdict(plant.result(three[0])["proposed"]) == expected


def test_one_function_typed_twice_does_not_halve_its_need(plant, owner):
    """Each needs 100 and has 125. Together they need 200."""
    one, twin = plant.layer(0.008, "SIF-4"), plant.layer(0.008, "sif 4 closes XV-4")
    both = [plant.scenario(0.01, sif=each["id"]) for each in (one, twin)]

    def verdicts():
        return {verdict(plant.result(each)) for each in both}

    assert verdicts() == {("provisional", "twin_function", None)}
    owner.update("safeguards", twin, text="SIF-5 closes XV-4")
    assert verdicts() == {("met", "", None)}
    plant.undo()
    assert verdicts() == {("provisional", "twin_function", None)}
    owner.update("lopa-scenarios", both[1], initiating_frequency=0.002)
    assert verdicts() == {("met", "", None)}
    plant.undo()
    owner.delete("lopa-scenarios", both.pop())
    assert verdicts() == {("met", "", None)}


def test_a_factor_entered_twice_is_provisional(plant, owner):
    scenario = plant.scenario(0.1)
    ignition = {"scenario": scenario["id"], "role": "modifier", "probability": 0.01}
    plant.add("lopa-factors", name="Ignition", **ignition)
    second = plant.add("lopa-factors", name="ignition", **ignition)
    assert verdict(plant.result(scenario)) == ("provisional", "factor_repeated", None)
    assert "applied twice" in str(owner.get(f"lopa-scenarios/{scenario['id']}/sheet/"))
    owner.update("lopa-factors", second, name="Presence")
    assert verdict(plant.result(scenario)) == ("met", "", None)


def test_a_layer_beyond_sil_4_needs_a_source(plant, owner):
    dike = plant.layer(1e-9, "Dike")
    scenario = plant.scenario(1, [dike])
    assert verdict(plant.result(scenario)) == ("provisional", "pfd_incredible", None)
    owner.update("safeguards", dike, pfd=1e-5)
    assert verdict(plant.result(scenario)) == ("met", "", None)


def test_a_factor_of_zero_is_provisional_for_the_group_too(plant, owner):
    group = plant.add("consequence-groups", name="Fire")
    scenario = plant.scenario(0.1, group=group["id"])
    plant.add("lopa-factors", scenario=scenario["id"], probability=0)
    assert verdict(plant.result(scenario)) == ("provisional", "zero_factor", None)
    assert owner.read("consequence-groups", group)["result"]["verdict"] == "provisional"


def test_a_claim_earns_no_more_than_its_design_gives(owner, study, plant):
    sil = SilPlant(owner, study)
    function = sil.design(sil.function(pfd=0.001))
    sized, layered = sil.scenario(0.05, function), sil.scenario(0.01, layers=[function])
    assert verdict(plant.result(sized)) == ("gap", "design_not_reached", 2.5)
    assert (plant.result(layered)["rrf"], plant.result(layered)["verdict"]) == (0.5, "provisional")
    owner.delete("voting-groups", sil.groups[2])
    assert {verdict(plant.result(each)) for each in (sized, layered)} == {
        ("incomplete", "design_incomplete", None)
    }


def test_nothing_passes_while_a_refused_input_waits(plant, owner, teammate, study):
    layer = plant.layer(0.01, "Relief valve")
    scenario = plant.scenario(0.01, [layer])
    slip = updating("safeguard", layer, pfd="10")

    def after(api, step):
        page_edit(api, study, step)
        return plant.result(scenario)["verdict"]

    assert after(owner, slip) == "incomplete"
    assert after(teammate, updating("safeguard", layer, equipment="PSV-1")) == "incomplete"
    assert after(owner, updating("safeguard", layer, pfd="0.01")) == "met"
    assert (after(owner, slip), after(owner, slip | {"op": "discard_refused"})) == ("incomplete", "met")
    factor = {"op": "create", "kind": "lopa_factor", "key": "f", "values": {"scenario": scenario["key"]}}
    assert after(owner, factor | {"values": factor["values"] | {"probability": "7"}}) == "incomplete"
    assert after(owner, factor | {"values": factor["values"] | {"probability": "0.7"}}) == "met"
    after(owner, slip)
    waiting = f"studies/{study['id']}/refused-inputs/"
    assert [(each["path"], each["typed"]) for each in teammate.get(waiting)] == [(["pfd"], "10")]
    assert (teammate.call("DELETE", waiting).status, plant.result(scenario)["verdict"]) == (204, "met")
    after(owner, slip)
    owner.update("safeguards", layer, pfd=0.005)
    plant.refusal("PATCH", f"safeguards/{layer['id']}/", pfd=10)
    assert plant.result(scenario)["verdict"] == "met"


def test_a_refused_proposal_holds_back_only_the_verdict_with_proposals(plant, owner, study):
    scenario, proposal = (
        plant.scenario(0.01),
        plant.add("recommendations", text="Fit a dike", proposed_pfd=0.01),
    )
    owner.update("rows", plant.row(scenario), recommendations=[proposal["id"]])
    page_edit(owner, study, updating("recommendation", proposal, proposed_pfd="10"))
    result = plant.result(scenario)
    assert (result["verdict"], result["proposed"]["verdict"]) == ("gap", "incomplete")


def test_a_viewer_cannot_hold_a_verdict_back(plant, viewer, study):
    scenario = plant.scenario(1e-5)
    page_edit(viewer, study, updating("lopa_scenario", scenario, initiating_frequency="often"))
    assert plant.result(scenario)["verdict"] == "met"


def test_the_category_that_needs_the_most_governs(plant, owner, study):
    scenario = plant.scenario(0.1, severity={"people": "3", "assets": "4"})
    assert plant.result(scenario)["rrf"] == 1000
    definition = owner.read("studies", study)["matrix_definition"]
    definition["severities"][3]["tolerable_frequencies"] = {"assets": 1e-2}
    owner.update("studies", study, matrix_definition=definition)
    assert (plant.result(scenario)["rrf"], plant.result(scenario)["governing"]) == (100, "people")


def test_a_cross_reference_has_no_lopa(plant, owner, study):
    scenario = plant.scenario(0.1)
    reference = owner.add_row(study["id"], same_as=scenario["row"])
    assert "cross-reference" in plant.refusal("POST", "lopa-scenarios/", row=reference["id"])["row"][0]
    unrated = owner.create("lopa-scenarios", row=owner.add_row(study["id"])["id"])
    assert "LOPA" in plant.refusal("PATCH", f"rows/{unrated['row']}/", same_as=scenario["row"])["same_as"][0]


def test_the_browser_has_the_same_words():
    script = (Path(__file__).parents[2] / "static/js/lopa/verdicts.js").read_text(encoding="utf-8")
    assert dict(re.findall(r'(\w+): \[?gettext\("(.*?)"\)', script)) == REASONS | verdict_labels()


@pytest.mark.parametrize("method", ["apr", "what_if", "hazid", "fmea"])
def test_a_row_of_any_method_goes_on_to_lopa(owner, method):
    study = owner.create("studies", title="Other", method=method)
    definition = study["matrix_definition"]
    worst = definition["severities"][-1]
    worst["tolerable_frequency"] = 1e-7
    owner.update("studies", study, matrix_definition=definition)
    row = owner.add_row(study["id"], ratings={"current": {"severity": {"overall": worst["code"]}}})
    scenario = owner.create("lopa-scenarios", row=row["id"], initiating_frequency=1e-5)
    assert verdict(scenario["result"]) == ("gap", "", 100)
    assert (
        "Gap of 100"
        in owner.pages().get(f"/studies/{study['id']}/lopa/scenarios/{scenario['key']}/").content.decode()
    )


@pytest.mark.parametrize("linked", [False, True])
@pytest.mark.parametrize("way", ["function", "groups"])
def test_deleting_a_design_does_not_bring_back_the_claim_that_it_refuted(owner, study, plant, way, linked):
    """It claims 0.001 and gives 0.005, against a need of 500."""
    sil = SilPlant(owner, study)
    function = sil.design(sil.function(pfd=0.001, link_pfd=linked))
    sized = sil.scenario(0.05, function)
    before = sil.safeguard(function) | {"version": 0}
    deleted = (
        [("safety-functions", function)] if way == "function" else [("voting-groups", g) for g in sil.groups]
    )
    for each in deleted:
        owner.delete(*each)
    for _each in deleted:
        sil.undo()
    assert sil.safeguard(function) | {"version": 0} == before

    for each in deleted:
        owner.delete(*each)
    if linked and way == "groups":
        owner.update("safety-functions", function, link_pfd=False)
    assert verdict(plant.result(sized)) == ("gap", "design_not_reached", 2.5)
    sheet = owner.get(f"lopa-scenarios/{sized['id']}/sheet/")
    assert "has been removed, and its figure still holds" in str(sheet)
    owner.update("safeguards", sil.safeguard(function), pfd=0.0015)
    assert verdict(plant.result(sized)) == ("gap", "design_not_reached", 2.5)
    owner.update("safeguards", sil.safeguard(function), pfd_justification="The vendor's verification")
    assert verdict(plant.result(sized)) == ("met", "", None)


def test_the_page_of_a_function_that_was_typed_twice_does_not_pass(owner, study):
    """Each needs 150 and has 200. Together they need 300."""
    sil = SilPlant(owner, study)
    function, twin = sil.design(sil.function(link_pfd=True)), sil.function("sif 1", pfd=0.005)
    sil.scenario(0.015, function)
    second = sil.scenario(0.015, twin)
    result = sil.result(function)
    assert (result["verdict"], result["reservations"][0]["code"]) == ("provisional", "twin_function")
    owner.delete("lopa-scenarios", second)
    assert sil.result(function)["reservations"] == []
