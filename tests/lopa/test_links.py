"""Human tasks, event trees, libraries and rows, following one another."""

import pytest

from tests.lopa.conftest import rated

TERMINAL = {"stress": "high", "experience": "high", "complexity": "high", "procedures": "poor"}
FORK = {"yes": {"name": "Leak", "probability": 0.125}, "no": {"name": "Tight", "rest": True}}


@pytest.fixture
def tree(plant):
    return plant.add("event-trees", name="Seal fails", initiating_frequency=0.1, branches=FORK)


def test_an_adopted_frequency_moves_the_risk_and_the_fuzzy_risk(plant, owner):
    layer = plant.layer(0.125)
    scenario = plant.scenario(0.1, [layer], severity="2")
    owner.update("rows", plant.row(scenario), ratings={"current": {"likelihood": "1"}})
    plant.adopt(scenario)
    current = plant.current(scenario)
    # Prado (2018): once in 80 years, at severity 2.
    assert (current["frequency"], current["risk"]) == (0.0125, "moderate")
    assert current["fuzzy_risk"] == pytest.approx(1.8279, abs=1e-3)
    owner.update("safeguards", layer, pfd=None)
    assert [plant.current(scenario)[name] for name in ("frequency", "risk", "fuzzy_risk")] == [None] * 3
    plant.undo()
    plant.undo()
    assert (plant.current(scenario)["likelihood"], plant.current(scenario)["frequency"]) == ("1", None)
    assert owner.list("frequency-links") == []
    plant.undo("redo")
    assert plant.current(scenario) == current


def test_typing_a_frequency_ends_the_link_and_undo_restores_it(plant, owner):
    scenario = plant.scenario(0.1)
    plant.adopt(scenario)
    owner.update("rows", plant.row(scenario), ratings=rated("5"))
    owner.update("rows", plant.row(scenario), ratings={"current": {"frequency": 0.5}})
    assert (owner.list("frequency-links"), plant.current(scenario)["frequency"]) == ([], 0.5)
    plant.undo()
    owner.update("lopa-scenarios", scenario, initiating_frequency=0.2)
    assert plant.current(scenario)["frequency"] == 0.2


def test_an_incomplete_scenario_cannot_be_adopted(plant):
    scenario = plant.scenario(None)
    assert "incomplete" in plant.refusal("POST", f"lopa-scenarios/{scenario['id']}/adopt/")["scenario"][0]


def test_a_task_starts_many_scenarios(plant, owner):
    task = plant.add("human-tasks", diagnosis=TERMINAL, action=TERMINAL, opportunities_per_year=160)
    sides = task["result"]["profiles"]
    assert [sides[name]["probability"] for name in ("nureg", "process")] == pytest.approx(
        [0.2260, 0.02607], 1e-3
    )
    scenarios = [owner.update("lopa-scenarios", plant.scenario(7), task=task["id"]) for _each in range(2)]
    owner.update("human-tasks", task, profile="process")
    assert [plant.result(each)["initiating_frequency"] for each in scenarios] == pytest.approx(
        [4.171] * 2, 1e-3
    )
    owner.delete("human-tasks", task)
    assert plant.result(scenarios[0])["missing"] == ["initiating_frequency"]
    for _edit in range(3):
        plant.undo()
    assert plant.result(scenarios[1])["initiating_frequency"] == 7


def test_a_task_has_the_parts_that_it_is_given(plant):
    task = plant.add("human-tasks", action={}, dependence="high")
    assert (task["result"]["diagnosis"], task["result"]["probability"]) == (None, 0.5005)
    assert task["result"]["frequency"] is None
    refusal = plant.refusal("PATCH", f"human-tasks/{task['id']}/", action={"complexity": "obvious"})
    assert "not a level of complexity" in str(refusal["action"])


def test_a_row_and_a_scenario_follow_an_outcome(plant, owner, row, tree):
    plant.add("frequency-links", row=row["id"], tree=tree["id"], outcome="yes")
    scenario = plant.scenario(None, tree=tree["id"], outcome="no")

    def followed():
        current = owner.read("rows", row)["ratings"]["current"]
        return current["frequency"], plant.result(scenario)["initiating_frequency"]

    assert followed() == (0.0125, 0.0875)
    owner.update("event-trees", tree, branches={"yes": {"probability": "1/2"}})
    assert followed() == (0.05, 0.05)
    owner.update("event-trees", tree, branches={"fire": {"after": "yes", "probability": 1}})
    assert followed() == (None, 0.05)
    assert owner.update("event-trees", tree, branches={"yes": None})["branches"].keys() == {"no"}
    for _edit in range(3):
        plant.undo()
    assert followed() == (0.0125, 0.0875)
    assert owner.read("event-trees", tree)["branches"] == tree["branches"]


@pytest.mark.parametrize(
    ("branches", "reason"),
    [
        ({"no": {"probability": 0.8}}, "the first fork add up to 0.925"),
        ({"a": {"after": "yes", "probability": 0.99999}}, "after “Leak” add up to 0.99999"),
        ({"third": {"probability": 0.9}}, "add up to 1.025"),
        ({"yes": {"probability": 1.2}}, "between 0 and 1"),
        ({"yes": {"rest": True}}, "Only one branch"),
        ({"yes": {"after": "no"}, "no": {"after": "yes"}}, "loop"),
        ({"a": {"after": "nowhere"}}, "no branch “nowhere”"),
        ({"a": 0.5}, "is an object"),
    ],
)
def test_a_tree_that_does_not_add_up_is_refused(plant, tree, branches, reason):
    (message,) = plant.refusal("PATCH", f"event-trees/{tree['id']}/", branches=branches)["branches"]
    assert reason in message


def test_a_loop_is_refused_whichever_link_closes_it(plant, owner, tree):
    scenario = plant.scenario(None, tree=tree["id"], outcome="yes")
    plant.adopt(scenario)
    (message,) = plant.refusal("PATCH", f"event-trees/{tree['id']}/", row=scenario["row"])["link"]
    assert all(part in message for part in ("loop", "“Seal fails”", "row 1.1.1.1", "LOPA scenario 1.1.1.1"))
    owner.update("lopa-scenarios", scenario, initiating_frequency=0.4)
    assert owner.update("event-trees", tree, row=scenario["row"])["result"]["outcomes"]["yes"] == 0.05
    outcome = {"tree": tree["id"], "outcome": "yes"}
    assert "link" in plant.refusal("PATCH", f"lopa-scenarios/{scenario['id']}/", **outcome)
    assert "link" in plant.refusal("POST", "frequency-links/", row=scenario["row"], **outcome)


def test_a_library_rate_asks_for_its_exposure(plant, owner):
    scenario = plant.scenario(None, initiating_event="pipe_leak")
    assert "metres of pipe" in owner.get(f"lopa-scenarios/{scenario['id']}/sheet/")["notes"][0]["text"]
    result = owner.update("lopa-scenarios", scenario, exposure=300)["result"]
    assert (result["initiating_frequency"], result["warnings"]) == (0.003, [])
    assert owner.update("lopa-scenarios", scenario, initiating_event="dropped_load")["exposure"] is None
    plant.undo()
    own = owner.update("lopa-scenarios", scenario, initiating_frequency=0.02)
    assert (own["initiating_event"], own["result"]["warnings"]) == ({}, ["unjustified"])
    plant.undo()
    assert plant.result(scenario) == result


def test_a_library_edit_changes_no_study_and_loses_the_published_source(plant, owner, study):
    old = plant.scenario(None, initiating_event="hose")
    hose = next(
        each for each in owner.get(f"studies/{study['id']}/lopa-libraries/") if each["code"] == "hose"
    )
    assert plant.add("lopa-library-entries", **hose | {"value": 0.03})["source"] == ""
    new = plant.scenario(None, initiating_event="hose")["result"]
    assert (plant.result(old)["initiating_frequency"], new["initiating_frequency"]) == (0.1, 0.03)
    assert "unjustified" in new["warnings"]
    other = owner.create("studies", title="Jetty")
    assert owner.post(f"studies/{other['id']}/lopa-libraries/", source=study["id"]) == {"count": 1}
    assert owner.list("lopa-library-entries", study=other["id"])[0]["value"] == 0.03


def test_a_pfd_cites_the_library_only_while_it_is_the_librarys(plant, owner):
    layer = plant.layer(None)
    scenario = plant.scenario(None, [layer], initiating_event="hose")
    assert owner.post(f"safeguards/{layer['id']}/from-library/", entry="dike")["layer_type"] == "passive"

    def source():
        return owner.get(f"lopa-scenarios/{scenario['id']}/sheet/")["lines"][1]["source"]

    assert (source(), plant.result(scenario)["warnings"]) == ("Dike or bund: Frossard (2013), table 7", [])
    owner.update("safeguards", layer, pfd=0.002)
    assert (source(), plant.result(scenario)["warnings"]) == ("", ["unjustified"])
