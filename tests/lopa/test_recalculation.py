from tests.lopa.conftest import rated


def figures(result):
    return result["mitigated_frequency"], result["rrf"], result["sil"]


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
