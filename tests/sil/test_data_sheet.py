"""Results in words and pictures, and the example."""

from xml.etree import ElementTree

import pytest
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from lopa.methods.combination import combine
from lopa.methods.scenario import calculate
from sil.methods.assessment import Case, assess, requirement_of
from sil.methods.pfd import ROLES, Group
from sil.methods.proof_test import interval_curve
from sil.methods.risk_graph import GraphInputs
from sil.pictures.design import interval_svg
from sil.pictures.risk_graph import risk_graph_svg
from sil.wording.findings import Names, longest_interval_sentence, notes_of
from sil.wording.sensitivity import margin_sentences, shift_sentence
from tests.sil.plant import I_07_1

SVG = "{http://www.w3.org/2000/svg}"


def sheet_of(api, function, language="en"):
    path = f"safety-functions/{function['id']}/data-sheet/"
    return api.call("GET", path, headers={"Accept-Language": language}).body


def test_plain_words_in_both_languages(plant, owner):
    function = plant.function(**I_07_1, vary=["cost"])
    english, portuguese = (sheet_of(owner, function, each) for each in ("en", "pt-BR"))
    assert english["sections"][0]["lines"] == ["SIL 3 if the loss passes 100,000: 25,000 away"]
    assert portuguese["sections"][0]["lines"] == ["SIL 3 se a perda passar de 100.000: diferença de 25.000"]
    assert [note["text"] for note in english["notes"]] == [
        "Design: sensor; logic solver; final element.",
        "Fatalities: 2 sits exactly on a limit. Across it the result is: SIL 3.",
    ]


def test_the_sheet_traces_every_row(plant, owner, study):
    function = plant.design(plant.function())
    plant.scenario(1, layers=[function])
    for frequency in (0.001, 0.002, 0.003, 0.004, 0.02, 0.01):
        plant.scenario(frequency, function)
    sheet = sheet_of(owner, function)
    lopa, _design, trace = sheet["sections"]
    assert lopa["rows"] == [
        ["Sum of 6 scenarios (in use)", "400", "SIL 2"],
        ["Worst scenario", "200", "SIL 2"],
    ]
    assert lopa["lines"] == [
        "Governing scenario: 6.1.1.1, Overflow",
        "Demands a year: 0.04",
        "SIL 3 if the frequency rises by a factor of more than 2.5",
        "SIL 1 if the frequency falls by a factor of 4",
    ]
    assert [(row[0], row[4]) for row in trace["rows"]][-2:] == [
        ("6.1.1.1", "Governs"),
        ("7.1.1.1", "Being sized"),
    ]
    assert trace["lines"] == ["Further rows: 1.1.1.1, 2.1.1.1."]
    assert (
        sheet["notes"][0]["text"]
        == "The PFDavg of 0.005 is above 0.0025, the most that gives the RRF of 400."
    )


def test_users_text_stays_text(plant, owner, study):
    markup = '<b x="1">&\x0b%(tag)s'
    function = plant.design(plant.function(markup, **I_07_1, trip_point=markup))
    owner.update("devices", plant.valve, tag=markup, source=markup)
    pictures = sheet_of(owner, function)["pictures"]
    assert len(pictures) == 9
    for svg in pictures.values():
        assert {each.tag.removeprefix(SVG) for each in ElementTree.fromstring(svg)} <= {
            *("title", "text", "polyline", "rect", "circle")
        }
    for suffix in ("", "results/", "data-sheet/"):
        page = owner.pages().get(f"/studies/{study['id']}/sil/functions/{function['key']}/{suffix}").text
        assert ("&lt;b x=" in page, "<b x=" in page) == (True, False)


@pytest.mark.parametrize(
    ("path", "bold"),
    [(("C_C", "F_B", "P_A", "X4", "W2"), "CC FB PA X4 W2 2"), (("C_A", "X1", "W3"), "CA X1 W3 a"), ((), "")],
)
def test_the_graph_marks_its_path(path, bold):
    texts = ElementTree.fromstring(risk_graph_svg(path)).iter(f"{SVG}text")
    assert sorted(each.text for each in texts if each.get("font-weight")) == sorted(bold.split())


def test_the_example_gives_the_published_sils(owner):
    pages = owner.pages()
    assert (
        pages.post("/examples/distillation-column/", headers={"Accept-Language": "pt-BR"}).status_code == 302
    )
    functions = owner.list("safety-functions")
    assert [
        (each["tag"], each["result"]["required_sil"], each["result"]["verdict"]) for each in functions
    ] == [
        ("I-07.1", "2", "pass"),
        ("I-07.2", "2", "pass"),
        ("I-07.3", "none", "not_required"),
        ("I-07.4", "3", "fail"),
    ]
    assert functions[0]["text"] == "I-07.1 Pressão alta bloqueia o vapor"
    needs = {each["tag"]: each["result"]["required_sil"] for each in owner.list("devices")}
    assert (needs["LV-621"], needs["PLC-07"]) == ("2", "3")


def maybe(*values):
    return st.sampled_from([*values, *values, *values, None])


def groups(role):
    return st.builds(
        Group,
        st.sampled_from(["1oo1", "1oo2", "2oo3", "2oo2"]),
        *(maybe(0, 1e-300, 1e-7, 1e-3), maybe(0, 1e-6), maybe(0, 0.1), maybe(0.05)),
        *(maybe(0.5, 8760), maybe(8), maybe(0, 8), st.sampled_from([1, 0.9]), maybe(87_600)),
        *(st.sampled_from([None, None, 1e-4]), st.sampled_from([None, None, None, 1e-8])),
        role=st.just(role),
        key=st.just(ROLES.index(role)),
    )


@settings(max_examples=60)
@given(
    st.tuples(*map(groups, ROLES)),
    maybe(1e-5, 0.01, 0.5, 30),
    st.none()
    | st.builds(GraphInputs, *(maybe(0, 1.9, 9) for _ in range(3)), maybe(0.3), st.booleans(), maybe(0.1, 5)),
    st.sampled_from(["en", "pt-br"]),
)
def test_any_result_can_be_worded_and_drawn(design, frequency, graph, language):
    result = assess(Case(design, combine({1: calculate(frequency, 1e-4)}), graph, claimed_pfd=0.01))
    shifts = filter(None, ((result["graph"] or {}).get(name) for name in ("nearest_up", "nearest_down")))
    with translation.override(language):
        notes = notes_of(result, Names(dict(enumerate(ROLES)), {}))
        texts = [
            *map(shift_sentence, shifts),
            *margin_sentences(result["lopa"]),
            *(each.text for each in notes),
        ]
        texts.append(longest_interval_sentence(result["longest_interval"]))
        if points := interval_curve(design, requirement_of(result)):
            texts.append(interval_svg(points, result["high_demand"], result["target"]))
    assert not [text for text in texts if "None" in text or "%(" in text or "nan," in text]
    reason = {"fail": "shortfall", "incomplete": "missing", "provisional": "reservation"}.get(
        result["verdict"]
    )
    assert reason is None or reason in {each.level for each in notes}
