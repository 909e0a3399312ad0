"""Severity 4 tolerates 1e-4 a year. 876 hours are a tenth of a year. Every figure is worked by hand."""

import pytest

from hazop.models import Change
from tests.impact.conftest import outcome
from tests.lopa.conftest import rated
from tests.sil.plant import Plant as Functions

FORK = {"yes": {"name": "Ignition", "probability": 0.1}, "no": {"name": "None", "rest": True}}


def states(layers):
    return [(each["text"], each["state"]) for each in layers]


def test_tags_are_out_together_in_every_study(plant, other, ask):
    layers = [
        plant.layer(0.01, "Relief valve PSV-101"),
        plant.layer(0.1, "Alarm LAH-7"),
        plant.layer(0.01, "Dike"),
    ]
    first = plant.scenario(0.1, layers)
    second = other.scenario(0.01, [other.layer(0.01, "Relief", tag="psv 101")])
    plant.scenario(0.1, [layers[2]])
    logged = Change.objects.count()

    assert [outcome(each) for each in ask("PSV101")["scenarios"]] == [
        ("met", "gap", 1e-4, 1e-2),
        ("met", "met", 1e-6, 1e-4),
    ]
    answer = ask("psv–101", "lah 7")
    worst, both = answer["scenarios"]
    assert (worst["study"], worst["row"], both["row"]) == (other.study["id"], second["row"], first["row"])
    assert outcome(both) == ("met", "gap", 1e-6, 1e-3)
    assert (worst["added_chance"], both["added_chance"]) == (9.9e-4, 9.99e-5)
    assert states(both["layers"]) == [
        ("Relief valve PSV-101", "lost"),
        ("Alarm LAH-7", "lost"),
        ("Dike", "remains"),
    ]
    assert [answer[name] for name in ("rows", "unknown_tags", "unassessed_tags", "hidden_studies")] == [
        [],
        [],
        [],
        0,
    ]
    assert Change.objects.count() == logged


@pytest.mark.parametrize(
    ("layer", "tag", "is_lost"),
    [
        ({"text": "High level trip", "equipment": "LT-101, XV-2"}, "xv2", True),
        ({"text": "Trip from 21LT-101"}, "LT-101", True),
        ({"text": "Trip from LT-101"}, "LT-101B", True),
        ({"text": "Trip from LT-101A/B"}, "LT-101B", True),
        ({"text": "Trip", "equipment": "Main PLC"}, "main plc", True),
        ({"text": "Auto start of P-101B", "tag": "P-101B"}, "P-101B", True),
        ({"text": "Trip from 21LT-101"}, "22LT-101", False),
        ({"text": "Trip from LT-101A"}, "LT-101B", False),
        ({"text": "Trip from LT-1010"}, "LT-101", False),
        ({"text": "Dike around TK-101"}, "TK-101", False),
    ],
)
def test_what_takes_a_layer_out(plant, ask, layer, tag, is_lost):
    plant.scenario(0.001, [plant.layer(0.1, **layer)])
    answer = ask(tag)
    assert [outcome(each) for each in answer["scenarios"]] == [("met", "gap", 1e-4, 1e-3)] * is_lost
    assert answer["unknown_tags"] + answer["unassessed_tags"] == [tag] * (not is_lost)


def test_a_plants_own_pattern(plant, owner, study, ask):
    plant.scenario(0.001, [plant.layer(0.1, "Trip from 10LAB20CP001")])
    assert ask("10LAB20CP001")["scenarios"] == []
    owner.update("studies", study, tag_pattern="##@@@##@@###")
    answer = ask("10-lab-20-cp-001")
    assert (len(answer["scenarios"]), answer["unknown_tags"]) == (1, [])


def test_nothing_typed_is_passed_over(plant, ask):
    plant.scenario(0.001, [plant.layer(0.1, "Trip from 21LT-101A")])
    answer = ask("LT-101A/B and zq9", "PSV-9")
    assert answer["unknown_tags"] == ["LT-101B", "ZQ-9", "PSV-9"]
    assert [each["tag"] for each in answer["may_be_same"]] == ["21LT-101A"]


@pytest.mark.parametrize(
    ("voting", "out", "pfd"),
    [("1oo2", "A", 0.005), ("2oo3", "A", 0.006), ("2oo3", "AB", 1), ("2oo2", "B", 1), ("1oo2", "", 1)],
)
def test_a_channel_that_is_out_cannot_trip(owner, study, ask, voting, out, pfd):
    """A lone sensor gives 0.001, and two that must both work 0.002. The rest of the function gives 0.004."""
    plant = Functions(owner, study)
    function = plant.design(plant.function(link_pfd=True))
    sensors = [plant.device(f"PT-5{letter}", 0.5e-6)["id"] for letter in "ABC"[: int(voting[-1])]]
    owner.update("voting-groups", plant.groups[0], devices=sensors, voting=voting, beta=0.1)
    plant.scenario(0.01, sized=function)
    answer = ask(*[f"PT-5{letter}" for letter in out] or ["PT-5"])
    assert answer["scenarios"][0]["frequency_without"] == pytest.approx(0.01 * pfd)
    assert answer["unassessed_tags"] == answer["elsewhere"] == []
    assert ask("SIF-1")["scenarios"][0]["frequency_without"] == 0.01


def test_the_summed_target_of_a_function_counts(plant, ask):
    """The function gives 100. The scenarios need 10 + 50, and without the alarm 100 + 50."""
    trip = plant.layer(0.01, "Trip", layer_type="sif")
    plant.scenario(0.01, [plant.layer(0.1, "Alarm LAH-7")], sif=trip["id"])
    plant.scenario(0.005, sif=trip["id"])
    first, sharer = ask("LAH-7")["scenarios"]
    assert (outcome(first), outcome(sharer)) == (("met", "gap", 1e-5, 1e-4), ("met", "gap", 5e-5, 5e-5))
    assert (sharer["gap_without"], sharer["through"]) == (1.5, ["shared"])


def test_scenarios_that_each_hold_can_miss_their_target_together(plant, ask):
    """0.6 of the tolerable frequency, and 0.05 that becomes 0.5."""
    group = plant.add("consequence-groups", name="Pool fire")["id"]
    plant.scenario(6e-5, group=group)
    plant.scenario(5e-5, [plant.layer(0.1, "Alarm LAH-7")], group=group)
    answer = ask("LAH-7")
    assert [each["verdict_without"] for each in answer["scenarios"]] == ["met"]
    assert [(each["name"], each["gap_without"]) for each in answer["groups"]] == [("Pool fire", 1.1)]


def test_a_lost_layer_raises_what_starts_from_its_row(plant, ask):
    first = plant.scenario(0.1, [plant.layer(0.01, "Relief valve PSV-1")], severity="2")
    plant.adopt(first)
    tree = plant.add("event-trees", row=first["row"], branches=FORK)
    second = plant.scenario(None, [plant.layer(0.1, "Dike")], tree=tree["id"], outcome="yes")
    by_row = {each["row"]: each for each in ask("PSV-1")["scenarios"]}
    assert outcome(by_row[second["row"]]) == ("met", "gap", 1e-5, 1e-3)
    assert by_row[second["row"]]["through"] == ["upstream"]


def test_a_branch_that_names_the_tag_is_not_taken_for_harmless(plant, ask):
    plant.add("event-trees", initiating_frequency=1, branches=FORK | {"yes": {"name": "LAH-1 fails"}})
    answer = ask("LAH-1")
    assert (answer["unassessed_tags"], [each["kind"] for each in answer["elsewhere"]]) == (
        ["LAH-1"],
        ["event_tree"],
    )


def test_rows_with_no_lopa_and_causes_are_listed(plant, owner, study, ask):
    cited = [plant.layer(None, text)["id"] for text in ("Relief valve PSV-1", "Dike")]
    plain = owner.add_row(study["id"], safeguards=cited, ratings=rated("2", frequency=0.0125))
    caused, scenario = owner.add_row(study["id"]), plant.scenario(1e-5)
    for cause in (caused["cause"], plant.row(scenario)["cause"]):
        owner.update("causes", {"id": cause}, text="PSV-1 opens early")
    answer = ask("PSV-1")
    assert [(each["row"], each["number"], each["through"], each["risk"]) for each in answer["rows"]] == [
        (plain["id"], "1.1.1.1", ["safeguard"], "moderate"),
        (caused["id"], "2.1.1.1", ["cause"], None),
    ]
    assert states(answer["rows"][0]["safeguards"]) == [("Relief valve PSV-1", "lost"), ("Dike", "remains")]
    assert [outcome(each) for each in answer["scenarios"]] == [("met", "met", 1e-5, 1e-5)]


def test_an_incomplete_scenario_has_no_added_chance(plant, ask):
    plant.scenario(None, [plant.layer(0.01, "Relief valve PSV-1")])
    (scenario,) = ask("PSV-1")["scenarios"]
    assert (scenario["standing"], scenario["added_chance"]) == ("unknown", None)


def test_a_study_that_may_not_be_read_is_only_counted(plant, other, owner, teammate, outsider, site, ask):
    other.scenario(0.01, [other.layer(0.01, "Secret valve PSV-1")])
    body = {"site": site["id"], "tags": ["PSV-1"], "hours": 1}
    assert [each.call("POST", "impact/", body).status for each in (teammate, outsider)] == [404, 404]
    owner.create("site-members", site=site["id"], user="teammate")
    answer = ask("PSV-1", by=teammate)
    assert (answer["scenarios"], answer["unknown_tags"], answer["hidden_studies"]) == ([], ["PSV-1"], 1)
    page = teammate.pages().get(f"/sites/{site['id']}/impact/?tags=PSV-1&hours=1").text
    assert "Secret" not in page
    assert page.index("is left out") < page.index("Tags out of service")


@pytest.mark.parametrize(
    ("field", "value"),
    [
        *(("hours", each) for each in (0, -1, None, "soon", True, [1], 1e9)),
        *(("tags", each) for each in ([], None, [""], [1], {"a": 1}, ["x" * 5000], ["\0"])),
        *(("site", each) for each in (None, "x", [1])),
        ("hour", 1),
    ],
)
def test_bad_input_names_its_field(owner, site, field, value):
    answer = owner.call(
        "POST", "impact/", {"site": site["id"], "tags": ["PSV-1"], "hours": 1} | {field: value}
    )
    assert (answer.status, list(answer.body)) == (400, [field])
