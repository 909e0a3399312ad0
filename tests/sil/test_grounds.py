"""A design's figures hold only while what they rested on does."""

import pytest

from archive.exporting import export_archive
from archive.importing import import_archive
from hazop.models import Change, Study
from hazop.services.writer import writing
from sil.models import VotingGroup
from sil.services.upgrade import correct_study
from tests.sil.plant import Plant, codes
from tests.test_stored_formats import DATA, read

# 3e-4 + 2 × (0.9 × 3e-6)² × 4380 × 2920 + 0.1 × 3e-6 × 4380, and 3e-4 + 3e-6 × 4380.
PAIR, ONE_VALVE = pytest.approx(0.0018005, rel=1e-4), 0.01344


@pytest.fixture
def pair(plant):
    """It needs an RRF of 300."""
    function = plant.function(link_pfd=True)
    plant.valves = [plant.device(tag, 3e-6) for tag in ("XV-1", "XV-2")]
    plant.solver = plant.group(
        function, "logic_solver", plant.device("PLC-1"), voting="1oo2", certified_pfd=1e-4
    )
    plant.group(function, "sensor", certified_pfd=2e-4)
    plant.pair = plant.group(
        function, "final_element", *plant.valves, voting="1oo2", beta=0.1, test_interval_h=8760
    )
    plant.scenario(0.03, function)
    return function


def outcome(plant, function):
    result = plant.result(function)
    return result["verdict"], result["pfd"], codes(result["reservations"])


@pytest.mark.parametrize("way", ["delete", "take out"])
def test_a_pair_that_loses_a_valve_is_one_valve(plant, owner, pair, way):
    assert outcome(plant, pair) == ("pass", PAIR, [])
    if way == "delete":
        owner.delete("devices", plant.valves[1])
    else:
        owner.update("voting-groups", plant.pair, devices=[plant.valves[0]["id"]])
    assert outcome(plant, pair) == ("fail", ONE_VALVE, ["channel_lost"])
    assert plant.safeguard(pair)["pfd"] == ONE_VALVE
    notes = owner.get(f"safety-functions/{pair['id']}/data-sheet/")["notes"]
    assert any("lost XV-2, so it is worked out as 1oo1" in each["text"] for each in notes)
    plant.undo()
    assert outcome(plant, pair) == ("pass", PAIR, [])
    assert owner.read("voting-groups", plant.pair)["lapsed"] == {}
    owner.post(f"studies/{plant.study}/redo/")
    assert outcome(plant, pair)[1] == ONE_VALVE


def test_the_loss_ends_with_a_new_valve_a_new_voting_or_a_confirmation(plant, owner, pair):
    owner.delete("devices", plant.valves[1])
    both = [plant.valves[0]["id"], plant.device("XV-3", 3e-6)["id"]]
    for mend, expected in [
        ({"devices": both}, ("pass", PAIR, [])),
        ({"voting": "1oo1"}, ("fail", ONE_VALVE, [])),
        ({"lapsed": None}, ("pass", PAIR, [])),
    ]:
        owner.update("voting-groups", plant.pair, **mend)
        assert outcome(plant, pair) == expected
        plant.undo()
        assert outcome(plant, pair)[2] == ["channel_lost"]


def test_two_valves_that_must_both_close_cannot_do_with_one(plant, owner, pair):
    owner.update("voting-groups", plant.pair, voting="2oo2")
    owner.delete("devices", plant.valves[1])
    result = plant.result(pair)
    assert (result["verdict"], result["pfd"], codes(result["missing"])) == (
        "incomplete",
        None,
        ["too_few_left"],
    )


def test_a_copy_keeps_the_loss(plant, owner, pair):
    owner.delete("devices", plant.valves[1])
    copy = import_archive(owner.user, export_archive(Study.objects.get(pk=plant.study)))
    (function,) = owner.list("safety-functions", study=copy.id)
    assert outcome(Plant(owner, {"id": copy.id}), function) == ("fail", ONE_VALVE, ["channel_lost"])


def test_the_upgrade_finds_a_loss_in_the_log(plant, owner, pair):
    owner.delete("devices", plant.valves[1])
    VotingGroup.objects.update(lapsed={})
    Change.objects.filter(after__has_key="lapsed", action="update").delete()
    with writing(owner.user, plant.study) as writer:
        correct_study(writer)
    assert outcome(plant, pair) == ("fail", ONE_VALVE, ["channel_lost"])


def test_a_certificate_is_for_the_group_that_it_was_typed_for(plant, owner, pair):
    for change in ({"voting": "1oo1"}, {"devices": [plant.device("PLC-2")["id"]]}):
        owner.update("voting-groups", plant.solver, **change)
        result = plant.result(pair)
        assert (result["verdict"], codes(result["missing"])[0]) == ("incomplete", "certificate_lapsed")
        owner.update("voting-groups", plant.solver, voting="1oo2", devices=plant.solver["devices"])
        assert outcome(plant, pair) == ("pass", PAIR, [])
    owner.update("voting-groups", plant.solver, test_interval_h="5 years")
    assert outcome(plant, pair) == ("provisional", PAIR, ["certificate_interval"])
    assert owner.update("voting-groups", plant.solver, voting="1oo1", certified_pfd=5e-4)["lapsed"] == {}


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ({"test_interval_h": "1"}, "short_interval"),
        ({"test_interval_h": 365}, "short_interval"),
        ({"pst_interval_h": 3, "pst_coverage": 0.6}, "short_stroke_interval"),
    ],
)
def test_a_doubt_reaches_lopa(plant, owner, pair, values, code):
    owner.update("voting-groups", plant.pair, **values)
    assert (plant.result(pair)["verdict"], plant.safeguard(pair)["design"]["doubts"]) == (
        "provisional",
        [code],
    )


@pytest.mark.parametrize("twin", ["xv 1", "XV1", "XV–1"])
def test_a_device_has_one_record_however_it_is_spelt(plant, owner, pair, twin):
    answer = owner.call("POST", "devices/", {"study": plant.study, "tag": twin})
    assert (answer.status, "XV-1" in answer.body["tag"][0]) == (400, True)


def test_tags_that_hide_how_many_devices_there_are(plant, owner, pair):
    owner.update("devices", plant.valves[1], tag="21XV-1")
    assert outcome(plant, pair)[2] == ["may_be_one_device"]
    owner.update("devices", plant.valves[1], tag="XV-2 and XV-3")
    assert outcome(plant, pair)[2] == ["several_in_one"]


def test_a_new_certificate_does_not_bring_back_a_lost_channel(plant, owner, pair):
    owner.update("voting-groups", plant.pair, certified_pfd=1e-3)
    owner.delete("devices", plant.valves[1])
    owner.update("voting-groups", plant.pair, certified_pfd=2e-3)
    result = plant.result(pair)
    assert (result["groups"][2]["fault_tolerance"], codes(result["reservations"])) == (0, ["channel_lost"])


def test_the_data_sheet_has_the_words_of_its_scenarios(plant, owner):
    """Together they need an RRF of 300, and the claim gives 125."""
    function = plant.function(pfd=0.008)
    for _scenario in range(3):
        plant.scenario(0.01, function)
    note = owner.get(f"safety-functions/{function['id']}/data-sheet/")["notes"][-1]
    assert note["text"].startswith(
        "3 scenarios miss their target. Gap of 2.4. The safety function falls short"
    )


@pytest.mark.parametrize("name", ["distillation-column", "signed/oil-terminal"])
def test_a_design_from_the_first_format_keeps_its_figures(owner, name):
    stored = read(DATA / "format-1" / f"{name}.json.gz")
    now = {
        each["key"]: each["result"]
        for each in owner.list("safety-functions", study=import_archive(owner.user, stored).id)
    }
    figures = (
        "verdict",
        "required_sil",
        "target",
        "pfd",
        "pfh",
        "achieved_sil",
        "creditable_pfd",
        "longest_interval",
    )
    assert now
    for function in stored["records"]["safety_function"]:
        assert [now[function["key"]][each] for each in figures] == [
            function["result"][each] for each in figures
        ]
