import pytest
from hypothesis import given
from hypothesis import strategies as st

from hazop.methods import tags
from tests.fuzzyrisk.cases import quick


def found(text, pattern=""):
    return [str(tag) for tag in tags.find(text, pattern)]


@pytest.mark.parametrize(
    "spelling", ["LT-101", "LT101", "LT 101", "lt-101", "LT–101", "lt 101", "lt101", "LT_101", "LT - 101"]
)
def test_case_and_separators_do_not_matter(spelling):
    assert found(f"Transmitter {spelling} reads low") == ["LT-101"]
    assert tags.same(spelling, "LT-101")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("LT-101A/B", "LT-101A LT-101B"),
        ("LT-101 A/B/C stuck", "LT-101A LT-101B LT-101C"),
        ("XV-1 and XV-2", "XV-1 XV-2"),
        ("XV-1/XV-2", "XV-1 XV-2"),
        ("PT-1A PT-1B", "PT-1A PT-1B"),
        ("XV-1/2", "XV-1 XV-2"),
        ("XV-101/2, XV-9/10", "XV-101 XV-102 XV-9 XV-10"),
        ("LT/LIC-101", "LT-101 LIC-101"),
        ("inlet/outlet and/or PT-1/P-2", "PT-1 P-2"),
        ("fails at 21-LT-101", "21LT-101"),
        ("PI 4712.01 on P4711, KA002 and PI P0020.", "PI-4712.01 P-4711 KA-002 PI-P0020"),
        ("Falha do LT-101 a montante do tk-1", "LT-101 TK-1"),
        ("YS Y0008 and UC-U0020", "YS-Y0008 UC-U0020"),
        ("AT 150 drifts", "AT-150"),
        ("PT-1 2oo3", "PT-1"),
        ("LT.101, LT/102, LT #103 or LT\n104", "LT-101 LT-102 LT-103 LT-104"),
        ("ＬＴ－１０１ and LT\u200b-102", "LT-101 LT-102"),
        ("LT-100, 101 and 102 fail", "LT-100 LT-101 LT-102"),
        ("LT-100 & 101, PT-100 or -101", "LT-100 LT-101 PT-100 PT-101"),
        ("21LT-101A, B e C falham", "21LT-101A 21LT-101B 21LT-101C"),
        ("Closes XV-1 and 2.", "XV-1 XV-2"),
        ("TT-008 to TT-011 drift", "TT-008 TT-009 TT-010 TT-011"),
        ("LT-100…102", "LT-100 LT-101 LT-102"),
        ("Line from XV-1 to XV-4, P-1 to P-3", "XV-1 XV-4 P-1 P-3"),
        ("PSV-101, 110 psig; LT-101 and 200 litres; PSV-1 and 2 alarms", "PSV-101 LT-101 PSV-1"),
        ("PT-1A, 2oo3; PSV-10, 10.5 bar; PV-10 to 15 %", "PT-1A PSV-10 PV-10"),
    ],
)
def test_tags_in_text(text, expected):
    assert found(text) == expected.split()


@pytest.mark.parametrize(
    "text",
    [
        *("at 150", "SIL 2", "SIL-2", "CO2", "H2S", "DN 50", "DN50", "API 521", "1oo2", "N2 and NH3", "C3H8"),
        *(
            "TRIPS AT 150",
            "see R12",
            "10 m3",
            "a 100 mm line",
            "SS316",
            "phase-2",
            "até 150",
            "H2SO4",
            "2oo3",
        ),
    ],
)
def test_ordinary_words_are_not_tags(text):
    assert found(text) == []


@pytest.mark.parametrize(
    ("one", "other", "may"),
    [
        ("21LT-101", "LT-101", True),
        ("LT-101", "LT-101A", True),
        ("LT-001", "LT-1", True),
        ("21LT-101", "22LT-101", False),
        ("LT-101A", "LT-101B", False),
        ("LT-101", "LT-1010", False),
        ("LT-101", "PT-101", False),
        ("", "", False),
    ],
)
def test_may_be_the_same(one, other, may):
    assert tags.may_be_same(one, other) == tags.may_be_same(other, one) == may
    assert not tags.same(one, other)


@pytest.mark.parametrize(
    ("text", "tag"),
    [
        ("Dike around TK-101", ""),
        ("TK-101 dike", ""),
        ("Dique ao redor do TQ-101", ""),
        ("Relief valve PSV-300 on separator V-300", "PSV-300"),
        ("V-300 relief valve PSV-300", "PSV-300"),
        ("Rupture disc upstream of PSV-101", ""),
        ("SIF-5 closes XV-5", "SIF-5"),
        ("Operator stops pumps P-1 and P-2", ""),
        ("Standby pump P-101B", "P-101B"),
        ("Check valve V-12", "V-12"),
        ("Interlock I-07.1.", "I-07.1"),
        ("LSH-10-01 trips; test LSH-10-01 yearly", "LSH-10-01"),
        ("PSV-101 sized per API-520 and inspected under NR-13", "PSV-101"),
        ("SIL-2 trip PSHH-7", "PSHH-7"),
    ],
)
def test_the_device_that_acts(text, tag):
    assert tags.device_tag(text) == tag


def test_a_list_keeps_names_and_takes_bare_suffixes():
    assert [str(each) for each in tags.listed("pt-1a, b; North flare")] == ["PT-1A", "PT-1B", "North flare"]
    assert [str(each) for each in tags.listed("XV-101, 102")] == ["XV-101", "XV-102"]


@pytest.mark.parametrize(
    ("text", "needed"),
    [
        ("PSV-1 downstream of PCV-2", "PSV-1"),
        ("Relief valve PSV-1 sized for failure of PCV-2", "PSV-1"),
        ("PSV-1 dimensionada para a falha da PV-2", "PSV-1"),
        ("Rupture disc upstream of PSV-101", "PSV-101"),
        ("LSHH-1 closes LV-101", "LSHH-1 LV-101"),
    ],
)
def test_a_safeguard_does_not_rely_on_the_control_valve_that_it_guards_against(text, needed):
    assert [str(each) for each in tags.relied_on(text)] == needed.split()


def test_a_plants_own_pattern():
    text, mask = "10LAB10CP001 and 10lab10-cp002 feed LT-1", "##@@@##@@###@?"
    assert [tag.key for tag in tags.find(text, mask)] == ["10LAB10CP001", "10LAB10CP002", "LT1"]
    assert found("DN-50 leaks", "DN-##") == ["DN-50"]


@pytest.mark.parametrize("pattern", ["(a+)+$", "@@@", "#" * 201, "#@?#?@?#?@?#?", "?#"])
def test_a_pattern_is_a_bounded_mask(pattern):
    with pytest.raises(ValueError, match=r"."):
        tags.grammar(pattern)


@quick
@given(
    st.sampled_from(["LT", "PSHH", "XV", "FIC", "TK"]),
    st.integers(100, 99999),
    st.sampled_from(["", "-", " ", "–"]),
    st.sampled_from(["", "A", "B"]),
    st.sampled_from([str.lower, str.upper]),
)
def test_every_spelling_has_one_key(letters, number, gap, suffix, case):
    (tag,) = tags.find(f"Loss of {case(f'{letters}{gap}{number}{suffix}')}, stuck")
    assert tag.key == f"{letters}{number}{suffix}" == tags.key(str(tag))


@quick
@given(st.text("LTPV10 -/,.Aaß²", max_size=30), st.sampled_from(["", "@@?-##?"]))
def test_any_text_is_read_and_mentions_do_not_overlap(text, pattern):
    edges = [edge for each in tags.mentions(text, pattern) for edge in (each.start, each.end)]
    assert edges == sorted(edges)
    assert all(tag.key for tag in tags.listed(text, pattern))


def test_a_units_prefix_may_start_with_a_letter():
    found = tags.find("u21-pt-101 and 102, U21PT101, K22-PT-101A/B, V300-PSV-301")
    assert " ".join(map(str, found)) == "U21-PT-101 U21-PT-102 K22-PT-101A K22-PT-101B V-300 PSV-301"
    assert not tags.may_be_same("U21-PT-101", "U22-PT-101")
    assert all(tags.may_be_same("U21-PT-101", each) for each in ("PT-101", "21PT-101"))
