"""The example, the wording, the pictures and the pages that the server draws."""

import re
from math import log10
from xml.etree.ElementTree import fromstring

import pytest
from django.utils import translation
from matplotlib.font_manager import findfont
from PIL import ImageFont

from hazop.extensions import EXAMPLES
from hazop.services.studies import new_study
from lopa.methods import spar_h
from lopa.services.sheets import lopa_sheets
from lopa.services.task_wording import level_labels
from lopa.services.wording import rrf_figure

SVG = "{http://www.w3.org/2000/svg}"
HOSTILE = '<script>alert("x")</script> & \x0b%s'


def example(owner):
    with new_study(owner.user, EXAMPLES["oil-terminal"].values()) as writer:
        EXAMPLES["oil-terminal"].fill(writer)
    return writer.study


def picture(api, path):
    return fromstring(api.call("GET", path).content)


def texts(svg):
    return [each.text for each in svg.iter(f"{SVG}text")]


@pytest.mark.parametrize(
    ("profile", "sils"),
    [
        ("process", ["3", "3", "3", "3", "2", "1", "1", "a"]),
        ("nureg", ["4", "4", "4", "4", "3", "2", "2", "1"]),
    ],
)
def test_the_example_gives_afonsos_sils(owner, profile, sils):
    example(owner)
    for task in owner.list("human-tasks"):
        owner.update("human-tasks", task, profile=profile)
    assert [each["result"]["sil"] for each in owner.list("lopa-scenarios")] == sils


def test_the_example_is_worded_in_portuguese(owner):
    with translation.override("pt-br"):
        sheet = lopa_sheets(example(owner))[0]
    assert (sheet.arithmetic, sheet.verdict) == ("4,17 × 0,3 × 0,1 = 0,1251", "Lacuna de 375,3")
    assert sheet.consequence == "As bombas do duto cavitam"
    assert "0,02607 × 160 oportunidades por ano" in sheet.lines[0].source


def test_every_page_of_the_example_opens_for_members_only(owner, outsider):
    study = example(owner)
    key = {
        name: owner.list(name)[0]["key"]
        for name in ("lopa-scenarios", "consequence-groups", "human-tasks", "event-trees", "safeguards")
    }
    member, stranger = owner.pages(), outsider.pages()
    for path, shown in {
        "lopa/": "scenarios-page.js",
        "lopa/events/": "Pump seal fails",
        f"lopa/scenarios/{key['lopa-scenarios']}/": "4.17 × 0.3 × 0.1 = 0.1251",
        f"lopa/bow-ties/{key['consequence-groups']}/": "Σ 0.3753 a year",
        f"lopa/tasks/{key['human-tasks']}/": "0.01 × 25 / (0.01 × (25 − 1) + 1)",
        f"lopa/trees/{key['event-trees']}/": "3.753e-5 a year",
        f"safeguards/{key['safeguards']}/": "Gap of 3753",
    }.items():
        assert shown in member.get(f"/studies/{study.id}/{path}").content.decode(), path
        assert stranger.get(f"/studies/{study.id}/{path}").status_code == 404


@pytest.mark.parametrize("language", ["en", "pt-br"])
def test_every_finding_has_words(plant, owner, language):
    types = ("alarm", "alarm", "training", "check_valve", "control_loop", "control_loop")
    layers = [plant.layer(0.01, layer_type=each) for each in types]
    layers += [plant.layer(0.1, tag=tag) for tag in ("A-1", "B-1", "C-1", "C-1")]
    layers += [plant.layer(0.1, criteria=[]), plant.layer(1, "Training")]
    sif = plant.layer(0, tag="B-1")
    scenario = plant.scenario(1e5, layers, sif=sif["id"], cause_tags="A-1", control_system_is_cause=True)
    plant.add("lopa-factors", scenario=scenario["id"], probability=0.5, categories=["people"])
    path = f"lopa-scenarios/{scenario['id']}/sheet/"
    notes = owner.call("GET", path, headers={"Accept-Language": language}).body["notes"]
    assert {note["code"] for note in notes} == {
        *("pfd_capped", "second_alarm", "not_a_layer", "lone_check_valve", "too_many_control_loops"),
        *("shares_tag_with_cause", "shares_tag_with_sif", "shares_tag_with_layer", "criteria_unconfirmed"),
        *("type_unset", "unjustified", "zero_factor", "factor_unused", "high_demand", "redesign"),
    }
    assert not any(re.search(r"%\(|“”|None", note["text"]) for note in notes)
    assert any("compartilha A-1" in note["text"] for note in notes) == (language == "pt-br")


def test_every_spar_h_level_has_words():
    used = {level for factor in spar_h.FACTORS for level in spar_h.levels("nureg", "diagnosis", factor)}
    assert used == level_labels().keys()


def test_an_rrf_is_never_rounded_into_another_band():
    assert [rrf_figure(each) for each in (100, 100.04, 99.999, 125.123)] == ["100", "100.04", "100", "125.1"]


def test_the_staircase_is_drawn_to_a_log_scale(plant, owner):
    scenario = plant.scenario(0.3, [plant.layer(0.1), plant.layer(0.02)])
    svg = picture(owner, f"lopa-scenarios/{scenario['id']}/staircase/")
    first, second, third = (float(each.get("y")) for each in svg.iter(f"{SVG}rect"))
    assert (third - second) / (second - first) == pytest.approx(log10(50), 1e-2)
    assert {"0.3", "0.03", "6e-4", "1e-4", "Gap of 6"} <= set(texts(svg))


def test_pictures_keep_text_as_text_and_survive_blanks(plant, owner):
    group = plant.add("consequence-groups", name=HOSTILE)
    scenario = plant.scenario(0.1, [plant.layer(0, HOSTILE), plant.layer(None)], group=group["id"])
    tree = plant.add("event-trees", name=HOSTILE, branches={"a": {"name": HOSTILE}, "b": {"rest": True}})
    bow_tie = picture(owner, f"consequence-groups/{group['id']}/bow-tie/")
    drawing = picture(owner, f"event-trees/{tree['id']}/drawing/")
    for svg in (bow_tie, drawing):
        assert "<script>" in svg.find(f"{SVG}title").text
        assert "Incomplete" in texts(svg)
        assert {each.tag.removeprefix(SVG) for each in svg} == {"title", "polyline", "rect", "text"}
    assert "0.1" in texts(picture(owner, f"lopa-scenarios/{scenario['id']}/staircase/"))


@pytest.mark.parametrize("language", ["en", "pt-br"])
def test_a_long_verdict_stays_inside_the_staircase(plant, owner, language):
    scenario = plant.scenario(12.34, [plant.layer(0.1)])
    path = f"lopa-scenarios/{scenario['id']}/staircase/"
    svg = fromstring(owner.call("GET", path, headers={"Accept-Language": language}).content)
    [gap] = (each for each in svg.iter(f"{SVG}text") if each.text.startswith(("Gap", "Lacuna")))
    font = ImageFont.truetype(findfont("DejaVu Sans:bold"), 14)
    assert gap.get("text-anchor") == "start"
    assert float(gap.get("x")) + font.getlength(gap.text) <= float(svg.get("width"))


def test_the_activity_page_words_a_tasks_codes(plant, owner, study):
    task = plant.add("human-tasks", action={})
    owner.update("human-tasks", task, action={"time": "barely_adequate"})
    page = owner.pages().get(f"/studies/{study['id']}/activity/").text
    assert "Available time" in page
    assert "Barely adequate" in page


def test_a_long_list_is_shown_a_page_at_a_time(plant, owner, study, monkeypatch):
    monkeypatch.setattr("lopa.views.paging.SCENARIOS_A_PAGE", 2)
    keys = [plant.scenario()["key"] for _each in range(3)]

    def shown(query):
        data = owner.pages().get(f"/studies/{study['id']}/data/?loader=lopa&{query}").json()
        return [each["key"] for each in data["records"]["lopa_scenario"]]

    assert (set(shown("page=x")), shown("page=9"), shown(f"at={keys[2]}")) == (
        set(keys[:2]),
        keys[2:],
        keys[2:],
    )
