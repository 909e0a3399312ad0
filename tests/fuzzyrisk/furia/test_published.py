"""What Fleming and Garcia print. The 11 scenarios are the calibration set, so they are no validation."""

import pytest

from fuzzyrisk.furia import ACCIDENTS, band_of, default_definition, default_model

# The paper gives no properties: these are handbook values at 25 °C, with cyclohexane at its boiling point.
PHOSGENE = {"idlh_ppm": 2, "vaporisation_index": -17.5, "molar_mass": 98.9}
CHLORINE = {"idlh_ppm": 10, "vaporisation_index": -59, "molar_mass": 70.9}
CYCLOHEXANE = {"lfl_percent": 1.0, "vaporisation_index": 0, "molar_mass": 84.2}
ETHYLENE = {"lfl_percent": 2.3, "vaporisation_index": -128.8, "molar_mass": 28.1}
SCENARIOS = [
    ("toxic_cloud", PHOSGENE, 80, 55, 4.28e-4, 8.4, "critical"),
    ("toxic_cloud", CHLORINE, 340, 65, 3.9e-4, 8.1, "critical"),
    ("vapour_cloud_explosion", CYCLOHEXANE, 120, 18, 3.5e-5, 6.7, "critical"),
    ("flash_fire", CYCLOHEXANE, 120, 18, 1e-4, 6.7, "critical"),
    ("flash_fire", ETHYLENE, 120, 1.9, 1.3e-3, 6.0, "critical"),
    ("vapour_cloud_explosion", ETHYLENE, 120, 1.9, 4.3e-4, 6.0, "critical"),
    ("contamination", {}, None, 379.5, 8.08e-5, 4.5, "moderate"),
    ("contamination", {}, None, 59.7, 5.89e-4, 4.2, "moderate"),
    ("jet_fire", {}, 10, None, 2.03e-2, 4.0, "moderate"),
    ("pool_fire", {}, 330, 94.4, 2.27e-4, 3.5, "minor"),
    ("confined_explosion", {}, 20, 0, 1e-3, 1.7, "minor"),
]


@pytest.mark.parametrize(
    ("accident", "substance", "metres", "tonnes", "frequency", "risk", "band"), SCENARIOS
)
def test_scenario(accident, substance, metres, tonnes, frequency, risk, band):
    inputs = {"distance_m": metres, "inventory_t": tonnes, "frequency": frequency, **substance}
    result = default_model().screen(accident, inputs)
    assert (result.risk, result.band) == (pytest.approx(risk, abs=0.5), band)
    assert (result.criticality is None) == (not substance)
    assert result.held == result.missing == ()


def test_the_scenarios_cover_every_accident():
    assert {scenario[0] for scenario in SCENARIOS} == set(ACCIDENTS)


@pytest.mark.parametrize(("tonnes", "frequency", "risk"), [(0, 1e-7, 1.56), (1000, 10, 8.44)])
def test_the_ends_of_the_scale(tonnes, frequency, risk):
    result = default_model().screen("contamination", {"inventory_t": tonnes, "frequency": frequency})
    assert result.risk == pytest.approx(risk, abs=0.005)


def test_published_terms():
    published = {
        name: (variable["minimum"], [term["peak"] for term in variable["terms"]], variable["maximum"])
        for name, variable in default_definition()["variables"].items()
        if any(term["origin"] == "published" for term in variable["terms"])
    }
    assert published == {
        "distance": (0, [100, 200, 1000, 5000, 10_000], 15_000),
        "frequency": (1e-7, [1e-6, 1e-4, 1e-2, 1], 10),
        "risk": (0, [2, 4, 6, 8], 10),
    }


def test_published_rules():
    table = {
        "small": "very_low very_low low high",
        "medium": "very_low low high high",
        "large": "low high high very_high",
    }
    published = [
        (module, rule["when"], rule["then"])
        for module, rules in default_definition()["rules"].items()
        for rule in rules
        if rule["origin"] == "published"
    ]
    assert published == [
        ("contamination", {"liquid_inventory": inventory, "frequency": frequency}, risk)
        for inventory, row in table.items()
        for frequency, risk in zip(("very_low", "low", "high", "very_high"), row.split(), strict=True)
    ]


def test_bands_follow_the_rounded_risk():
    assert [band_of(risk) for risk in (3.9499, 3.95, 4, 5.9499, 5.95, 6)] == (
        ["minor"] + ["moderate"] * 3 + ["critical"] * 2
    )
