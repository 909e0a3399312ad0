"""Credit keeps to its grounds."""

import pytest

from hazop.models import Study
from lopa.methods.credit import CRITERIA, Layer, credit_layers
from lopa.services.judging import impact
from tests.lopa.conftest import page_edit

FORK = {"yes": {"name": "Ignition", "probability": 0.1}, "no": {"name": "None", "rest": True}}


def caused_by(plant, scenario, text):
    plant.api.update("causes", {"id": plant.row(scenario)["cause"]}, text=text)
    return plant.result(scenario)


def rules(result):
    return [rule["code"] for rule in result["broken_rules"] if not rule["justified"]]


@pytest.mark.parametrize("tag", ["LT101", "LT 101", "lt-101", "21LT-101", "LT–101", "LT-101A/B"])
def test_no_spelling_escapes_independence(plant, tag):
    scenario = plant.scenario(0.1, [plant.layer(0.1, "Alarm from LT-101")])
    assert rules(caused_by(plant, scenario, f"{tag} reads low")) == ["shares_tag_with_cause"]


def test_what_is_protected_is_not_relied_on(plant):
    scenario = plant.scenario(0.1, [plant.layer(0.01, "Dike around TK-101", tag="TK-101")])
    assert caused_by(plant, scenario, "TK-101 overfills")["rrf"] == 10


def test_a_plants_own_tags_count(plant, owner, study):
    scenario = plant.scenario(0.1, [plant.layer(0.1, "Trip on 10LAB10CP001")])
    assert caused_by(plant, scenario, "10lab10-cp001 sticks")["rrf"] == 100
    owner.update("studies", study, tag_pattern="##@@@##@@###")
    assert plant.result(scenario)["rrf"] == 1000


def test_another_figure_for_a_control_loop_is_still_a_control_loop(plant, owner):
    loops = [plant.layer(0.1, f"Loop {each}", layer_type="control_loop") for each in "AB"]
    scenario = plant.scenario(None, loops, initiating_event="control_loop")
    assert owner.update("lopa-scenarios", scenario, initiating_frequency=0.2)["result"]["rrf"] == 200
    plant.undo()
    assert owner.read("lopa-scenarios", scenario)["control_system_is_cause"] is False


def test_a_cause_that_says_a_control_loop_fails_leaves_one_loop(plant, owner):
    loops = [plant.layer(0.1, f"Loop {each}", layer_type="control_loop") for each in "AB"]
    scenario = plant.scenario(0.1, loops)
    assert scenario["result"]["rrf"] == 10
    owner.update("causes", {"id": owner.list("rows")[0]["cause"]}, text="Level control loop fails")
    assert plant.result(scenario)["rrf"] == 100


@pytest.fixture
def justified(plant):
    layer = plant.layer(0.1, "Trip LSHH-1", equipment="LT-1")
    scenario = plant.scenario(0.1, [layer], cause_tags="LT-1", justifications={layer["key"]: "Two cells"})
    assert scenario["result"]["rrf"] == 100
    return layer, scenario


@pytest.mark.parametrize(
    "change", [{"pfd": 0.001}, {"criteria": []}, {"equipment": "LT-1, XV-1"}, {"layer_type": "procedure"}]
)
def test_a_justification_lapses_with_its_grounds(plant, owner, justified, change):
    layer, scenario = justified
    owner.update("safeguards", layer, **change)
    assert (plant.result(scenario)["rrf"], rules(plant.result(scenario))[-1]) == (
        1000,
        "justification_lapsed",
    )
    plant.undo()
    assert plant.result(scenario) == scenario["result"]


def test_a_lapsed_justification_is_renewed_only_by_writing_it_anew(plant, owner, study, justified):
    layer, scenario = justified
    owner.update("safeguards", layer, pfd=0.01)

    def rrf_after(text):
        return owner.update("lopa-scenarios", scenario, justifications={layer["key"]: text})["result"]["rrf"]

    assert (rrf_after("Two cells"), rrf_after("Two cells, tested")) == (1000, 10)
    plant.undo()
    assert plant.result(scenario)["rrf"] == 1000
    page_edit(owner, study, {"op": "duplicate", "kind": "row", "key": plant.row(scenario)["key"]})
    assert [each["result"]["rrf"] for each in owner.list("lopa-scenarios")] == [1000, 1000]


def test_rewording_a_safeguard_into_another_ends_its_credit(plant, owner):
    layer = plant.layer(0.01, "Relief valve PSV-101", tag="PSV-101", layer_type="relief")
    scenario = plant.scenario(0.1, [layer])
    assert owner.update("safeguards", layer, text="Relief valve PSV-102")["tag"] == "PSV-102"
    assert plant.result(scenario)["rrf"] == 10
    rounds = owner.update("safeguards", layer, text="Operator rounds")
    assert (rounds["tag"], rounds["layer_type"], plant.result(scenario)["rrf"]) == ("", "inspection", 1000)
    plant.undo()
    assert (owner.read("safeguards", layer)["tag"], plant.result(scenario)["rrf"]) == ("PSV-102", 10)


@pytest.mark.parametrize(
    ("text", "stated", "rrf", "verdict"),
    [
        ("Alarm LAHH-9, operator trips the pump", "sif", 10, "gap"),
        ("Alarme de nível, operador desliga a bomba", "", 10, "gap"),
        ("Operator training", "", 100, "gap"),
        ("Gadget", "", 0.1, "provisional"),
        ("Gadget", "other", 1e-3, "met"),
        ("Trip LSHH-9 closes XV-9 and alerts the operator", "", 1e-3, "met"),
    ],
)
def test_the_words_decide_where_the_type_does_not(plant, text, stated, rrf, verdict):
    result = plant.scenario(0.01, [plant.layer(1e-5, text, layer_type=stated)])["result"]
    assert (result["rrf"], result["verdict"]) == (rrf, verdict)


def test_a_layer_counts_once_along_a_chain(plant, owner, study):
    valve, dike = plant.layer(0.01, "Relief valve"), plant.layer(0.1, "Dike")
    first = plant.scenario(0.1, [valve])
    plant.adopt(first)
    tree = plant.add("event-trees", row=first["row"], branches=FORK)
    second = plant.scenario(None, [valve, dike], tree=tree["id"], outcome="yes")
    assert (second["result"]["mitigated_frequency"], rules(second["result"])) == (1e-5, ["counted_upstream"])
    plant.adopt(second)
    further = plant.add("event-trees", row=second["row"], branches=FORK)
    third = plant.scenario(None, [valve], tree=further["id"], outcome="yes")
    assert plant.result(third)["mitigated_frequency"] == 1e-6
    without = impact(Study.objects.get(pk=study["id"]), {valve["key"]: 1})
    assert [each.frequency_without for each in without] == [0.1, 1e-3, 1e-4]
    owner.update("lopa-scenarios", first, layers=[])
    assert (plant.result(second)["mitigated_frequency"], rules(plant.result(second))) == (1e-5, [])


def test_a_branch_or_a_task_that_is_a_layer_counts_as_one(plant, owner):
    alarm = plant.layer(0.1, "High level alarm LAH-1")
    tree = plant.add("event-trees", initiating_frequency=1, branches=FORK)
    scenario = plant.scenario(None, [alarm], tree=tree["id"], outcome="yes")
    owner.update("event-trees", tree, branches={"yes": {"name": "LAH-1 fails"}})
    assert rules(plant.result(scenario)) == ["counted_upstream"]
    task = plant.add("human-tasks", name="Line up the tank", action={}, opportunities_per_year=10)
    assert rules(owner.update("lopa-scenarios", scenario, task=task["id"])["result"]) == []
    owner.update("human-tasks", task, name="Answer the pressure alarm")
    assert rules(plant.result(scenario)) == ["second_alarm"]


def test_outcomes_that_a_row_follows_add_up(plant, owner, row):
    tree = plant.add("event-trees", initiating_frequency=0.1, branches=FORK)

    def frequency():
        return owner.read("rows", row)["ratings"]["current"]["frequency"]

    links = [
        plant.add("frequency-links", row=row["id"], tree=tree["id"], outcome=e) for e in ("no", "yes", "yes")
    ]
    assert frequency() == 0.1
    owner.delete("frequency-links", links[0])
    assert frequency() == 0.01
    plant.undo()
    owner.update("rows", row, ratings={"current": {"frequency": 0.5}})
    assert owner.list("frequency-links") == []


def test_one_layer_does_not_shut_out_two_that_are_stronger_together():
    drawn = ((0.01, ("LT-1", "XV-1")), (0.05, ("LT-1",)), (0.05, ("XV-1",)))
    layers = [Layer(key, pfd, "other", tags, CRITERIA) for key, (pfd, tags) in enumerate(drawn)]
    assert [each.credited for each in credit_layers(layers)] == [False, True, True]


def test_the_justification_of_a_figure_does_not_vouch_for_another(plant, owner):
    layer = plant.layer(0.1, pfd_justification="Test records")
    scenario = plant.scenario(0.1, [layer], initiating_justification="Three in 30 years")
    factor = plant.add("lopa-factors", scenario=scenario["id"], probability=0.5, justification="Shifts")
    for collection, record, field in (
        ("safeguards", layer, "pfd"),
        ("lopa-scenarios", scenario, "initiating_frequency"),
        ("lopa-factors", factor, "probability"),
    ):
        owner.update(collection, record, **{field: 0.01})
        assert plant.result(scenario)["warnings"] == ["unjustified"]
        assert "Lapsed" in str(owner.get(f"lopa-scenarios/{scenario['id']}/sheet/")["lines"])
        plant.undo()
        assert plant.result(scenario)["warnings"] == []
