"""A substance's data hold for the substance that they were given for, and inputs may carry units."""

import pytest

from hazop.services.writer import writing
from screening.models import Substance
from screening.services.screenings import recalculate_study

PROPERTIES = ("cas", "molar_mass", "boiling_point_c", "idlh_ppm")


@pytest.fixture
def chlorine(owner, study):
    return owner.create("substances", study=study["id"], name="chlorine gas", idlh_ppm="10 ppm")


@pytest.fixture
def cloud(owner, row, chlorine):
    inputs = {"distance_m": "340 m", "inventory_t": "900 kg", "process_temperature_c": "25 °C"}
    return owner.create(
        "screenings",
        row=row["id"],
        accident="toxic_cloud",
        frequency=1e-3,
        substance=chlorine["id"],
        **inputs,
    )


def data(substance):
    return [substance[name] for name in PROPERTIES]


def test_ordinary_spellings(chlorine, cloud):
    assert (chlorine["cas"], chlorine["idlh_ppm"]) == ("7782-50-5", 10)
    assert [cloud[name] for name in ("distance_m", "inventory_t", "process_temperature_c")] == [340, 0.9, 25]
    assert cloud["result"]["band"]


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        ("distance_m", "1,2 km", 1200),
        ("distance_m", "1000ft", 304.8),
        ("distance_m", "1e3", 1000),
        ("distance_m", "2e3 m", 2000),
        ("inventory_t", "12 toneladas", 12),
        ("inventory_t", "25,000 kg", 25),
        ("process_temperature_c", "−40 ºF", -40),
        ("process_temperature_c", "298.15 K", 25),
    ],
)
def test_units_are_converted(owner, cloud, name, typed, value):
    assert owner.update("screenings", cloud, **{name: typed})[name] == value


def test_a_unit_of_something_else_is_refused(owner, cloud):
    answer = owner.call("PATCH", f"screenings/{cloud['id']}/", {"inventory_t": "40 m3"})
    assert (answer.status, "kg" in answer.body["inventory_t"][0]) == (400, True)


def test_the_calculator_takes_units(owner):
    plain = {"accident": "pool_fire", "frequency": 1e-3, "distance_m": 340, "inventory_t": 2}
    typed = plain | {"distance_m": "0.34 km", "inventory_t": "2000 kg"}
    assert owner.post("calculate/furia/", **typed) == owner.post("calculate/furia/", **plain)


def test_another_substance_brings_its_own_data(owner, chlorine, cloud, result_of):
    ammonia = owner.update("substances", chlorine, name="ammonia")
    assert data(ammonia) == ["7664-41-7", pytest.approx(17.03, abs=0.01), pytest.approx(-33.3, abs=0.1), None]
    assert result_of(cloud)["missing"] == ["idlh_ppm"]
    owner.post(f"studies/{chlorine['study']}/undo/")
    assert owner.read("substances", chlorine) | {"version": 1} == chlorine


def test_an_unknown_name_sets_the_data_aside(owner, chlorine, cloud, result_of):
    renamed = owner.update("substances", chlorine, name="Vent stream")
    assert (data(renamed), renamed["set_aside"]["idlh_ppm"]) == (["", None, None, None], 10)
    assert (result_of(cloud)["risk"], result_of(cloud)["cautions"]) == (None, ["renamed"])
    kept = owner.update("substances", chlorine, **{name: chlorine[name] for name in PROPERTIES})
    assert (data(kept), kept["set_aside"], result_of(cloud)) == (data(chlorine), {}, cloud["result"])
    owner.update("substances", chlorine, name="Other stream")
    assert data(owner.update("substances", chlorine, name="vent stream")) == data(chlorine)


@pytest.mark.parametrize("name", ["Chlorine Gas", "cloro", "Cl2", "liquid chlorine"])
def test_another_name_for_the_same_substance_keeps_them(owner, chlorine, name):
    assert data(owner.update("substances", chlorine, name=name)) == data(chlorine)


@pytest.mark.parametrize(
    "values",
    [
        {"name": "Hydrochloric acid"},
        {"name": "Hydrochloric acid", "cas": "7647-01-0"},
        {"name": "ácido fluorídrico"},
        {"name": "25% ammonia solution"},
    ],
)
def test_a_solution_is_not_the_gas(owner, study, cloud, values):
    acid = owner.create("substances", study=study["id"], idlh_ppm=50, **values)
    result = owner.update("screenings", cloud, substance=acid["id"])["result"]
    assert (acid["boiling_point_c"], result["risk"], result["cautions"]) == (None, None, ["solution"])
    owner.update("substances", acid, boiling_point_c="84 °C", molar_mass="36.46 g/mol")
    assert owner.read("screenings", cloud)["result"]["inputs"]["vaporisation_index"] == 59


def test_the_gas_goes_by_its_own_name(owner, study):
    for values in ({"name": "hydrogen chloride"}, {"cas": "7647-01-0"}):
        gas = owner.create("substances", study=study["id"], **values)
        assert (gas["name"], round(gas["boiling_point_c"])) == ("hydrogen chloride", -85)


def test_the_upgrade_takes_the_gas_data_from_a_solution(owner, study, chlorine, cloud, result_of):
    owner.update("substances", chlorine, name="hydrogen chloride", idlh_ppm=50)
    Substance.objects.update(name="Hydrochloric acid")
    with writing(owner.user, study["id"]) as writer:
        recalculate_study(writer)
    assert (result_of(cloud)["risk"], result_of(cloud)["cautions"]) == (None, ["solution"])
