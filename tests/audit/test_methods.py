import pytest
from hypothesis import given
from hypothesis import strategies as st

from audit.methods.duplicates import near_duplicates
from audit.methods.phrases import names_nobody, points_elsewhere, says_no_harm


def are_alike(*safeguards):
    pairs = (each if isinstance(each, tuple) else (each, "") for each in safeguards)
    return bool(near_duplicates(dict(enumerate(pairs))))


@pytest.mark.parametrize(
    "pair",
    [
        ("Relief valve PSV-101", "PSV 101"),
        ("PSV-101 set at 12 bar", "psv101"),
        ("High level alarm LAH-20", ("Alarm in the control room", "lah 20")),
        ("PSV-300", "Relief valve PSV-300 on separator V-300"),
        ("SIF-5", "SIF-5 closes XV-5"),
        ("xv 3", "XV-3 closes on high level"),
        ("High-level alarm.", "high level alarms"),
        ("High pressure trip", "High presure trip"),
        ("Operator rounds", "Opertaor round"),
        ("Check valve on the pump discharge", "Pump discharge check valve"),
        ("Válvula de retenção", "valvulas retencao"),
        ("Bund around T-101", "Existing bund around T101"),
    ],
)
def test_one_safeguard_written_twice(pair):
    assert are_alike(*pair)


@pytest.mark.parametrize(
    "pair",
    [
        ("Relief valve PSV-101", "Relief valve PSV-102"),
        ("PSV-101A", "PSV-101B"),
        ("PSV-101 A", "PSV-101 B"),
        ("PSV-10-01", "PSV-10-02"),
        (("Relief valve", "PSV-101"), ("Relief valve", "PSV-102")),
        (("Relief valve", "PSV-101"), "Relief valve"),
        ("PSV-101", "Rupture disc upstream of PSV-101"),
        ("PSV-101", ("Rupture disc upstream of PSV-101", "PSV-101")),
        ("21PSV-101", "PSV-101"),
        ("LT-7", "LT-7 high alarm", "LT-7 low alarm"),
        ("LAH-101", "LAHH-101"),
        ("PSV-101", "Yearly test of PSV-101"),
        ("High level alarm", "Low level alarm"),
        ("Alarme de nível alto", "Alarme de nível muito alto"),
        ("Bund around T-101", "Level alarm on T-101"),
        ("LT-7 high alarm", "LT-7 low alarm"),
        ("Trip at 12 bar", "Trip at 15 bar"),
        ("Trip at -5 °C", "Trip at 5 °C"),
        ("Trip of pump A", "Trip of pump B"),
        ("Trip of pump A", "Trip of pump"),
        ("P-1 trips P-2", "P-2 trips P-1"),
        ("Methane detector", "Ethane detector"),
        ("Heater drain", "Header drain"),
        ("Loading interlock", "Unloading interlock"),
        ("H2S detector", "H2 detector"),
        ("Relief from tank to drum", "Relief from drum to tank"),
    ],
)
def test_two_safeguards_that_only_look_alike(pair):
    assert not are_alike(*pair)


@given(st.text(max_size=30), st.integers(1, 999), st.integers(1, 999))
def test_only_the_same_tag_makes_a_duplicate(text, first, second):
    assert are_alike(f"PSV-{first} ; {text}", f"PSV-{second} ; {text}") == (first == second)


@pytest.mark.parametrize(
    ("text", "points"),
    [
        *(
            (text, True)
            for text in ("Same as above", "SAME AS ABOVE with fire", "As above.", "Ditto", '"', "Same")
        ),
        *((text, True) for text in ("Fire (see above)", "Overflow, same as above, but slower", "See 1.2.3")),
        *(
            (text, True)
            for text in ("Idem ao anterior", "Conforme acima", "Igual ao item anterior", "O mesmo")
        ),
        ("Leak\nAs above\nFire", True),
        *(
            (text, False)
            for text in ("Pressure above design", "Trips as above 50 bar it bursts", "See P&ID 12")
        ),
        *(
            (text, False)
            for text in ("Same as above-ground tanks", "Same pump serves both", "See 1.5 bar limit")
        ),
        *(
            (text, False)
            for text in ("Nível acima do normal", "Mesmo acima de 5 bar", "Falha na etapa anterior")
        ),
    ],
)
def test_text_that_leans_on_another_row(text, points):
    assert points_elsewhere(text) is points


def test_stand_ins_for_an_owner_and_for_a_consequence():
    assert [names_nobody(text) for text in ("", "TBD", "?", "A definir", "Operations")] == [True] * 4 + [
        False
    ]
    texts = ("No safety consequences.", "Sem consequências relevantes", "No flow, with no effect on cooling")
    assert [says_no_harm(text) for text in texts] == [True, True, False]
