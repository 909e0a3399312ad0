import csv
from pathlib import Path

import pytest

from tests.lopa.conftest import Plant, figures, rated

with (Path(__file__).parent / "published.csv").open() as file:
    PUBLISHED = list(csv.DictReader(file))


def numbers(text):
    return [float(each) for each in text.split()]


def printed(case):
    return float(case["mitigated_frequency"]), float(case["rrf"]), case["sil"]


def test_the_calculator_gives_all_27_published_results(owner):
    assert len(PUBLISHED) == 27
    for case in PUBLISHED:
        frequencies = {name: float(case[name]) for name in ("initiating_frequency", "tolerable_frequency")}
        factors = {name: numbers(case[name]) for name in ("enabling", "pfds")}
        assert figures(owner.post("calculate/lopa/", **frequencies, **factors)) == printed(case), case["case"]


def test_stored_scenarios_land_where_frossard_places_them(owner):
    plant = Plant(owner, owner.create("studies", title="LNG", method="apr", matrix="apr-5x5"))
    for case in PUBLISHED[20:]:
        layers = [plant.layer(pfd) for pfd in numbers(case["pfds"])]
        result = plant.scenario(case["initiating_frequency"], layers, case["severity"])["result"]
        assert (figures(result), result["placement"]["risk"]) == (printed(case), case["apr_5x5_risk"])


def test_the_spar_h_calculator_gives_the_pump_start(owner):
    action = {"stress": "high", "experience": "high", "complexity": "moderate", "procedures": "incomplete"}
    action["work_processes"] = "good"
    task = {"diagnosis": action | {"ergonomics": "poor"}, "action": action, "opportunities_per_year": 10}
    answer = owner.post("calculate/spar-h/", profile="process", **task)
    found = [answer[name] for name in ("diagnosis", "action", "probability", "frequency")]
    assert found == pytest.approx([0.1951, 0.004782, 0.1999, 1.999], 1e-3)


def test_a_blank_in_the_calculator_is_incomplete(owner):
    answer = owner.post("calculate/lopa/", initiating_frequency=0.1, tolerable_frequency=1e-4, pfds=[None])
    assert (figures(answer), answer["missing"]) == ((None, None, None), ["layers"])


@pytest.mark.parametrize(
    ("name", "body", "field"),
    [
        ("lopa", {"initiating_frequency": 1, "tolerable_frequency": 0}, "tolerable_frequency"),
        ("lopa", {"initiating_frequency": -1, "tolerable_frequency": 1}, "initiating_frequency"),
        ("lopa", {"initiating_frequency": 1, "tolerable_frequency": 1, "pfds": [1.5]}, "pfds"),
        ("lopa", {"initiating_frequency": 1, "tolerable_frequency": 1, "modifiers": ["NaN"]}, "modifiers"),
        ("spar-h", {"profile": "nureg"}, "action"),
        ("spar-h", {"profile": "nureg", "action": {"mood": "high"}}, "action"),
        ("spar-h", {"profile": "process", "diagnosis": {"complexity": "obvious"}}, "diagnosis"),
        (
            "spar-h",
            {"profile": "nureg", "action": {}, "opportunities_per_year": -1},
            "opportunities_per_year",
        ),
    ],
)
def test_calculators_name_the_bad_field(plant, name, body, field):
    assert field in plant.refusal("POST", f"calculate/{name}/", **body)


def test_bad_input_to_a_scenario_is_refused_by_field(plant, owner, row):
    scenario, task = plant.scenario(), plant.add("human-tasks")
    tree = plant.add("event-trees", branches={"a": {"probability": 1}})
    foreign = Plant(owner, owner.create("studies", title="Other")).layer(0.1)
    for field, body in [
        ("initiating_frequency", {"initiating_frequency": "often"}),
        ("layers", {"layers": [foreign["id"]]}),
        ("sif", {"sif": foreign["id"]}),
        ("justifications", {"justifications": {foreign["id"]: "Why"}}),
        ("row", {"row": row["id"]}),
        ("task", {"task": task["id"], "initiating_frequency": 2}),
        ("outcome", {"tree": tree["id"], "outcome": "b"}),
        ("exposure", {"exposure": 3}),
        ("exposure", {"initiating_event": "lockout", "exposure": -3}),
        ("initiating_event", {"initiating_event": "meteor"}),
        ("initiating_event", {"initiating_event": {"rate": 2, "unit": "lift"}}),
        ("initiating_event", {"initiating_event": {"rate": 1, "unit": ["year"]}}),
    ]:
        assert field in plant.refusal("PATCH", f"lopa-scenarios/{scenario['id']}/", **body)
    for field, value in (("probability", 1.01), ("hours_a_year", 9000), ("categories", ["morale"])):
        assert field in plant.refusal("POST", "lopa-factors/", scenario=scenario["id"], **{field: value})
    assert "row" in plant.refusal("POST", "lopa-scenarios/", row=scenario["row"])
    assert owner.read("lopa-scenarios", scenario) == scenario


def test_rows_are_sent_by_class_or_severity_with_their_safeguards(plant, owner, study):
    layer = plant.layer(0.1)
    worst = {"before": {"frequency": 0.2, "severity": {"overall": "4"}}}
    rows = [
        owner.add_row(study["id"], ratings=ratings, safeguards=[layer["id"]])["id"]
        for ratings in (worst, rated("5", likelihood="1"), rated("2", likelihood="1"), {})
    ]

    def send(**levels):
        return owner.create("lopa-scenarios/send", study=study["id"], **levels)["scenarios"]

    assert [len(send(risk="intolerable")), len(send(severity="4")), len(send(risk="moderate"))] == [1, 1, 0]
    first, second = owner.list("lopa-scenarios", study=study["id"])
    assert [first["row"], second["row"]] == rows[:2]
    assert (figures(first["result"]), second["result"]["complete"]) == ((0.02, 200, "2"), False)


def test_a_bypass_names_the_scenarios_that_lose_their_target(plant, owner):
    layer = plant.layer(0.01)
    for frequency in (1e-5, 1e-2, 1, None):
        plant.scenario(frequency, [layer])
    uses = owner.get(f"safeguards/{layer['id']}/bypass/")
    assert [use["loses_target"] for use in uses] == [False, True, False, False]
    assert [use["bypassed"]["remaining_rrf"] for use in uses] == [0.1, 100, 10_000, None]


def test_only_editors_write_and_only_members_read(plant, study, viewer, outsider):
    layer = plant.layer(0.1)
    scenario = f"lopa-scenarios/{plant.scenario(0.1, [layer])['id']}"
    libraries = f"studies/{study['id']}/lopa-libraries"
    for path in (f"{scenario}/sheet", f"{scenario}/staircase", f"safeguards/{layer['id']}/bypass", libraries):
        assert [each.call("GET", f"{path}/").status for each in (viewer, outsider)] == [200, 404], path
    body = {"study": study["id"], "risk": "tolerable", "entry": "dike"}
    plant.api.add_row(study["id"], ratings=rated("5", likelihood="5"))
    for path in (
        f"{scenario}/adopt",
        f"safeguards/{layer['id']}/from-library",
        "lopa-scenarios/send",
        "consequence-groups/gather",
        libraries,
    ):
        assert [each.call("POST", f"{path}/", body).status for each in (viewer, outsider)] == [403, 404], path


def test_a_rows_history_has_its_scenario_and_its_factors(plant, owner):
    scenario = plant.scenario()
    plant.add("lopa-factors", scenario=scenario["id"], probability=0.5)
    kinds = {change["kind"] for change in owner.get(f"rows/{scenario['row']}/history/")["results"]}
    assert {"lopa_scenario", "lopa_factor"} <= kinds
