"""What follows a change, in the same save. Expected figures are worked out by hand."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from hazop.services.writer import RECALCULATIONS
from lopa.services.recalculation import recalculate
from tests.lopa.conftest import CRITERIA, figures, rated


def test_a_pfd_and_a_severity_are_followed_and_undone(plant, owner):
    relief = plant.layer(0.1)
    scenario = plant.scenario(0.1, [relief])
    assert figures(scenario["result"]) == (0.01, 100, "1")
    owner.update("safeguards", relief, pfd="1e-2")
    assert figures(plant.result(scenario)) == (0.001, 10, "a")
    owner.update("rows", plant.row(scenario), ratings=rated("5"))
    assert figures(plant.result(scenario)) == (0.001, 100, "1")
    plant.undo()
    plant.undo()
    assert plant.result(scenario) == scenario["result"]


def test_the_matrix_sets_the_target(plant, owner, study):
    scenario = plant.scenario(0.1)
    severities = study["matrix_definition"]["severities"]
    severities[3]["tolerable_frequency"] = 2e-5
    owner.update("studies", study, matrix_definition={"severities": severities})
    assert figures(plant.result(scenario)) == (0.1, 5000, "3")


def test_a_safeguard_that_softens_the_consequence_does_not_ease_the_target(plant, owner):
    scenario = plant.scenario(0.1, severity="2")
    owner.update("rows", plant.row(scenario), ratings={"before": {"severity": {"people": "4"}}})
    assert plant.result(scenario)["frequencies"] == {"people": 0.1}
    assert plant.result(scenario)["tolerable_frequency"] == 1e-4


def test_a_modifier_applies_to_its_categories_and_the_worst_governs(plant, owner):
    scenario = plant.scenario(0.1, severity={"people": "5", "assets": "4"})
    plant.add("lopa-factors", scenario=scenario["id"], hours_a_year=876)
    presence = plant.add(
        "lopa-factors", scenario=scenario["id"], role="modifier", probability="1%", categories=["People"]
    )
    result = plant.result(scenario)
    assert (result["governing"], result["frequencies"]) == ("assets", {"people": 1e-4, "assets": 0.01})
    owner.delete("lopa-factors", presence)
    assert figures(plant.result(scenario)) == (0.01, 1000, "2")


@pytest.mark.parametrize(
    ("blank", "missing"),
    [("frequency", "initiating_frequency"), ("pfd", "layers"), ("severity", "tolerable_frequency")],
)
def test_a_blank_gives_incomplete(plant, blank, missing):
    inputs = {"frequency": 0.1, "pfd": 0.1, "severity": "4"} | {blank: None}
    result = plant.scenario(inputs["frequency"], [plant.layer(inputs["pfd"])], inputs["severity"])["result"]
    assert figures(result) == (None, None, None)
    assert (result["missing"], result["meets_target"], result["placement"]) == ([missing], None, None)


@pytest.mark.parametrize(
    ("change", "code", "frequency"),
    [
        ({"criteria": CRITERIA[:3]}, "criteria_unconfirmed", 1),
        ({"layer_type": "training"}, "not_a_layer", 1),
        ({"layer_type": "check_valve"}, "lone_check_valve", 1),
        ({"layer_type": "alarm"}, "pfd_capped", 0.1),
        ({"equipment": "LT-7 and lv-101"}, "shares_tag_with_cause", 1),
    ],
)
def test_a_broken_rule_withholds_credit_until_it_is_justified(plant, owner, change, code, frequency):
    layer = plant.layer(0.01)
    scenario = plant.scenario(1, [layer], cause_tags="LV 101")
    owner.update("safeguards", layer, **change)
    result = plant.result(scenario)
    assert result["mitigated_frequency"] == frequency
    assert result["broken_rules"] == [{"layer": layer["key"], "code": code, "justified": False}]
    result = owner.update("lopa-scenarios", scenario, justifications={layer["id"]: "Proven in use"})["result"]
    assert (result["mitigated_frequency"], result["broken_rules"][0]["justified"]) == (0.01, True)


def test_a_tag_typed_into_the_cause_is_checked(plant, owner):
    scenario = plant.scenario(1, [plant.layer(0.1, tag="LIC-101")])
    owner.update("causes", {"id": plant.row(scenario)["cause"]}, text="LIC-101 fails open")
    assert plant.result(scenario)["mitigated_frequency"] == 1


def test_instruments_in_a_layers_text_count_until_the_team_says_what_it_relies_on(plant, owner):
    alarm, dike = plant.layer(0.1, "LAH-1 on TK-1"), plant.layer(0.01, "Dike around TK-1")
    scenario = plant.scenario(1, [alarm, dike], cause_tags="LT-1, TK-1")
    assert scenario["result"]["mitigated_frequency"] == 0.001
    owner.update("safeguards", alarm, text="LAH-1 from LT-1")
    result = plant.result(scenario)
    assert (result["mitigated_frequency"], result["broken_rules"][0]["code"]) == (
        0.01,
        "shares_tag_with_cause",
    )
    owner.update("safeguards", alarm, equipment="LT-2")
    assert plant.result(scenario)["mitigated_frequency"] == 0.001


def test_a_sent_scenario_follows_the_rows_frequency_before_safeguards(plant, owner, study):
    row = owner.add_row(study["id"], ratings={"before": {"frequency": 0.01, "severity": {"overall": "4"}}})
    owner.create("lopa-scenarios/send", study=study["id"], severity="4")
    [scenario] = owner.list("lopa-scenarios")
    plant.adopt(scenario)
    owner.update("rows", row, ratings={"before": {"frequency": 0.5}})
    assert (figures(plant.result(scenario)), plant.current(scenario)["frequency"]) == ((0.5, 5000, "3"), 0.5)
    assert owner.read("lopa-scenarios", scenario)["initiating_event"]["rate"] == 0.5
    owner.update("rows", row, ratings={"before": {"frequency": None}})
    assert plant.result(scenario)["missing"] == ["initiating_frequency"]
    plant.undo()
    assert plant.result(scenario)["rrf"] == 5000
    own = owner.update("lopa-scenarios", scenario, initiating_event={"rate": 0.2})["result"]
    assert (own["rrf"], own["warnings"]) == (2000, ["unjustified"])


def test_a_layer_that_reads_like_an_alarm_is_asked_for_its_type(plant):
    scenario = plant.scenario(1, [plant.layer(0.01, "High level alarm")])
    assert "type_unset" in scenario["result"]["warnings"]


def test_the_function_being_sized_never_credits_itself(plant):
    trip = plant.layer(0.001)
    result = plant.scenario(0.1, [trip], sif=trip["id"], justifications={trip["key"]: "Please"})["result"]
    assert figures(result) == (0.1, 1000, "2")
    assert (result["remaining_rrf"], result["meets_target"]) == (1, True)


def test_layers_are_safeguards_of_the_row(plant, owner):
    layer, trip = plant.layer(0.1), plant.layer(0.1)
    scenario = owner.update("lopa-scenarios", plant.scenario(1), layers=[layer["id"]], sif=trip["id"])
    assert plant.row(scenario)["safeguards"] == [layer["id"], trip["id"]]
    owner.update("rows", plant.row(scenario), safeguards=[])
    bare = owner.read("lopa-scenarios", scenario)
    assert (bare["layers"], bare["sif"], bare["result"]["mitigated_frequency"]) == ([], None, 1)
    plant.undo()
    assert plant.result(scenario) == scenario["result"]
    plant.undo()
    assert plant.row(scenario)["safeguards"] == []


@pytest.mark.parametrize("deleted", ["safeguards", "rows", "lopa-scenarios"])
def test_undo_brings_back_a_deletion_with_its_results(plant, owner, deleted):
    layer = plant.layer(0.1)
    scenario = plant.scenario(0.1, [layer])
    plant.add("lopa-factors", scenario=scenario["id"], probability=0.5)
    plant.adopt(scenario)
    owner.delete(deleted, {"safeguards": layer, "rows": plant.row(scenario)}.get(deleted, scenario))
    plant.undo()
    assert figures(plant.result(scenario)) == (0.005, 50, "1")
    owner.update("safeguards", layer, pfd=0.01)
    assert plant.current(scenario)["frequency"] == 5e-4


def test_a_proposal_shows_the_gap_after_it_until_it_is_closed(plant, owner):
    layer = plant.layer(0.1)
    scenario = plant.scenario(0.1, [layer])
    proposal = plant.add("recommendations", text="Add a relief valve", proposed_pfd=0.01)
    owner.update("rows", plant.row(scenario), recommendations=[proposal["id"]])
    assert plant.result(scenario)["proposed"].items() >= {"remaining_rrf": 1, "verdict": "met"}.items()
    owner.update("recommendations", proposal, proposed_for=layer["id"])
    assert plant.result(scenario)["proposed"].items() >= {"remaining_rrf": 10, "verdict": "gap"}.items()
    assert plant.result(scenario)["remaining_rrf"] == 100
    owner.update("recommendations", proposal, status="rejected", response="No room for it")
    assert plant.result(scenario)["proposed"] is None


def test_a_group_adds_its_scenarios(plant, owner, study):
    first, second = plant.scenario(6e-5), plant.scenario(7e-5)
    (number,) = owner.post("consequence-groups/gather/", study=study["id"])["groups"]

    def summed():
        result = owner.read("consequence-groups", {"id": number})["result"]
        return result["summed_frequency"], result["rrf"], result["meets_target"]

    assert summed() == (1.3e-4, 1.3, False)
    owner.update("lopa-scenarios", first, initiating_frequency=None)
    assert summed() == (None, None, None)
    owner.delete("lopa-scenarios", first)
    assert summed() == (7e-5, 0.7, True)
    owner.update("lopa-scenarios", second, group=None)
    assert summed() == (None, None, None)


def count_queries(act):
    with CaptureQueriesContext(connection) as queries:
        act()
    return len(queries)


def test_queries_do_not_grow_with_the_scenarios(plant, owner):
    layer, counts = plant.layer(0.1), []
    for more, pfd in ((2, 0.01), (6, 0.001)):
        for _each in range(more):
            plant.adopt(plant.scenario(0.1, [layer]))
        counts.append(count_queries(lambda pfd=pfd: owner.update("safeguards", layer, pfd=pfd)))
    assert counts[0] == counts[1]


def test_a_cell_that_lopa_does_not_depend_on_costs_no_query(plant, owner):
    row = plant.row(plant.scenario(0.1, [plant.layer(0.1)]))

    def save(text):
        owner.update("rows", row, consequence=text, ratings={"current": {"likelihood": text}})
        owner.update("causes", {"id": row["cause"]}, text=text)

    save("1")
    with_lopa, place = count_queries(lambda: save("2")), RECALCULATIONS.index(recalculate)
    RECALCULATIONS.remove(recalculate)
    try:
        assert count_queries(lambda: save("3")) == with_lopa
    finally:
        RECALCULATIONS.insert(place, recalculate)
