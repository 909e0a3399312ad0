"""Expected values are handbook figures, to the precision on which handbooks agree."""

import socket
import subprocess
import sys

import pytest

from fuzzyrisk.furia import FuriaError, find_substance
from fuzzyrisk.furia.portuguese import CAS_NUMBERS


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    def refuse(*args, **kwargs):
        pytest.fail("The look-up tried to use the network")

    monkeypatch.setattr(socket.socket, "connect", refuse)
    monkeypatch.setattr(socket, "getaddrinfo", refuse)


@pytest.mark.parametrize("query", ["cyclohexane", " CycloHexane ", "110-82-7"])
def test_by_name_or_cas_number(query):
    found = find_substance(query)
    assert (found.name, found.cas, found.by_synonym) == ("cyclohexane", "110-82-7", False)
    properties = found.molar_mass, found.boiling_point_c, found.lfl_percent
    assert [entry.value for entry in properties] == pytest.approx([84.2, 80.7, 1.0], abs=0.05)
    assert found.lfl_percent.source.startswith("IEC 60079-20-1")
    assert all("chemicals" in entry.source for entry in properties)


@pytest.mark.parametrize(
    ("query", "formula", "to_confirm"),
    [
        ("Amônia", "H3N", False),
        ("ciclo-hexano", "C6H12", False),
        ("Gás sulfídrico", "H2S", False),
        ("fosgênio", "CCl2O", False),
        ("acetato de butila", "C6H12O2", True),
        ("metilciclohexano", "C7H14", True),
        ("dimetilamina", "C2H7N", True),
        ("p-xileno", "C8H10", True),
        ("ácido clorídrico", "ClH", True),
        ("GNL", "CH4", True),
    ],
)
def test_portuguese_names(query, formula, to_confirm):
    found = find_substance(query)
    assert (found.formula, found.by_synonym) == (formula, to_confirm)


def test_every_listed_portuguese_name_has_a_boiling_point():
    assert [name for name in CAS_NUMBERS if not find_substance(name).boiling_point_c] == []


def test_vaporisation_index_of_ethylene():
    assert find_substance("ethylene").vaporisation_index(25) == pytest.approx(-128.8, abs=0.1)


def test_unknown_stays_none_and_is_never_estimated():
    assert find_substance("chlorine").lfl_percent is None
    sugar = find_substance("sucrose")
    assert (sugar.boiling_point_c, sugar.vaporisation_index(25)) == (None, None)


def test_the_negative_limit_of_octanol_does_not_come_through():
    limit = find_substance("111-87-5").lfl_percent
    assert limit is None or 0.1 < limit.value < 1.5


def test_a_synonym_is_marked():
    found = find_substance("xylene")
    assert (found.name, found.by_synonym) == ("o-xylene", True)


@pytest.mark.parametrize(
    ("query", "code"),
    [
        *((query, "ambiguous_substance") for query in ("", "LPG", "C2H6O", "12", "Co")),
        ("110-82-8", "bad_cas_number"),
        ("crude oil", "unknown_substance"),
    ],
)
def test_refusals(query, code):
    with pytest.raises(FuriaError) as caught:
        find_substance(query)
    assert (caught.value.code, caught.value.params) == (code, {"query": query})


def test_the_library_is_imported_on_first_use():
    code = "import sys, fuzzyrisk.furia; assert not {'chemicals', 'skfuzzy', 'django'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
