"""Expected values are handbook figures."""

import pytest

from screening.services.substances import source_of


@pytest.fixture
def add(owner, study):
    return lambda **values: owner.create("substances", study=study["id"], **values)


@pytest.mark.parametrize("values", [{"name": "cyclohexane"}, {"cas": "110-82-7"}, {"name": "110-82-7"}])
def test_a_name_or_cas_number_fills_in_the_properties(add, values):
    substance = add(**values)
    assert (substance["name"], substance["cas"], substance["idlh_ppm"]) == ("cyclohexane", "110-82-7", None)
    properties = [substance[name] for name in ("molar_mass", "boiling_point_c", "lfl_percent")]
    assert properties == pytest.approx([84.2, 80.7, 1.0], abs=0.05)
    assert source_of(substance, "lfl_percent").startswith("IEC 60079-20-1")


def test_a_typed_property_loses_the_librarys_credit_until_it_is_cleared(owner, add):
    substance = owner.update("substances", add(name="cyclohexane"), lfl_percent="1,300")
    assert (substance["lfl_percent"], source_of(substance, "lfl_percent")) == (1.3, "Typed by the team")
    assert owner.update("substances", substance, lfl_percent=None)["lfl_percent"] == 1.0


def test_a_synonym_must_be_confirmed(owner, study, add):
    answer = owner.call("POST", "substances/", {"study": study["id"], "name": "petroleum ether"})
    assert answer.status == 400
    assert "benzene (71-43-2)" in answer.body["cas"][0]
    assert owner.get("substances/look-up/?q=petroleum+ether")["by_synonym"]
    assert add(name="petroleum ether", cas="")["molar_mass"] is None


def test_a_mixture_is_kept_with_blank_properties(add):
    assert add(name="Crude oil")["reference"] == {}


def test_another_cas_number_leaves_nothing_of_the_old_substance(owner, study, add):
    methane = add(name="methane", idlh_ppm=5000, molar_mass=17)
    chlorine = owner.update("substances", methane, cas="7782-50-5")
    assert (chlorine["lfl_percent"], chlorine["idlh_ppm"]) == (None, None)
    assert chlorine["molar_mass"] == pytest.approx(70.9, abs=0.05)
    owner.post(f"studies/{study['id']}/undo/")
    assert owner.read("substances", methane) | {"version": 1} == methane


@pytest.mark.parametrize(
    "values", [{"cas": "110-82-8"}, {"cas": "benzene"}, {"lfl_percent": 101}, {"idlh_ppm": 0}]
)
def test_refusals_name_the_field(owner, study, values):
    answer = owner.call("POST", "substances/", {"study": study["id"], "name": "Feed", **values})
    assert (answer.status, set(answer.body)) == (400, set(values))
