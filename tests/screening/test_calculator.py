import pytest

from tests.fuzzyrisk.furia.test_published import SCENARIOS

POOL = {"accident": "pool_fire", "frequency": 1e-3, "distance_m": 300, "inventory_t": 20}


def test_the_published_scenarios(owner):
    for accident, substance, metres, tonnes, frequency, risk, band in SCENARIOS:
        inputs = {"distance_m": metres, "inventory_t": tonnes, "frequency": frequency, **substance}
        answer = owner.post("calculate/furia/", accident=accident, **inputs)
        assert (answer["risk"], answer["band"]) == (pytest.approx(risk, abs=0.5), band)
        assert (answer["criticality"] is None) == (not substance)


@pytest.mark.parametrize(
    ("change", "fields"),
    [
        ({"distance_m": None}, {"distance_m"}),
        ({"accident": "toxic_cloud"}, {"idlh_ppm", "vaporisation_index", "molar_mass"}),
        ({"accident": "meteor"}, {"accident"}),
        ({"inventory_t": -1}, {"inventory_t"}),
        ({"frequency": 0}, {"frequency"}),
        ({"distance_m": "NaN"}, {"distance_m"}),
        ({"distance": 5}, {"distance"}),
    ],
)
def test_bad_input_is_named(owner, change, fields):
    answer = owner.call("POST", "calculate/furia/", POOL | change)
    assert (answer.status, set(answer.body)) == (400, fields)


def test_a_value_beyond_the_range_is_held_at_its_end(owner):
    far, end = (owner.post("calculate/furia/", **POOL | {"distance_m": each}) for each in (40_000, 15_000))
    assert far["held"] == [{"name": "distance_m", "given": 40_000, "held_at": 15_000}]
    assert (far["risk"], end["held"]) == (end["risk"], [])


def test_a_minor_risk_beside_houses_comes_with_a_caution(owner):
    burst = {"accident": "confined_explosion", "frequency": 1e-3, "inventory_t": 0}
    near, far = (owner.post("calculate/furia/", distance_m=each, **burst) for each in (20, 500))
    assert (near["band"], near["cautions"], far["cautions"]) == ("minor", ["population_close"], [])
