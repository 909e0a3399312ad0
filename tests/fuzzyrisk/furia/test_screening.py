import json
import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from decimal import Decimal

import numpy as np
import pytest
import skfuzzy
from hypothesis import given
from hypothesis import strategies as st

from fuzzyrisk.furia import ACCIDENTS, FuriaError, HeldInput, Screening, default_model, inputs_needed
from tests.fuzzyrisk.cases import quick

MODEL = default_model()
# From the mildest to the worst: the peaks of every set of terms that reads the input.
WORSENING = {
    "frequency": [1e-6, 1e-4, 1e-2, 1],
    "distance_m": [10_000, 5000, 1000, 200, 100],
    "inventory_t": [0.1, 1, 10, 50, 500, 600],
    "lfl_percent": [15, 5, 2.5],
    "idlh_ppm": [10_000, 1000, 100, 10],
    "vaporisation_index": [150, 50, 0, -50],
    "molar_mass": [16, 44],
}
WORST = {name: steps[-1] for name, steps in WORSENING.items()}
LARGEST_DIP = 0.7  # as the manual states it


def along(name, share):
    steps = WORSENING[name]
    return float(np.interp(share, np.linspace(0, 1, len(steps)), steps))


SCENARIOS = st.fixed_dictionaries(
    {name: st.integers(0, 120).map(lambda step, name=name: along(name, step / 120)) for name in WORSENING}
)
AT_PEAKS = st.fixed_dictionaries({name: st.sampled_from(steps) for name, steps in WORSENING.items()})
SOME_ACCIDENT = st.sampled_from(ACCIDENTS)


def test_inputs_of_each_accident():
    place = {"frequency", "distance_m", "inventory_t"}
    cloud = place | {"vaporisation_index", "molar_mass"}
    assert {accident: set(inputs_needed(accident)) for accident in ACCIDENTS} == {
        "contamination": {"frequency", "inventory_t"},
        "jet_fire": {"frequency", "distance_m"},
        "confined_explosion": place,
        "pool_fire": place,
        "vapour_cloud_explosion": cloud | {"lfl_percent"},
        "flash_fire": cloud | {"lfl_percent"},
        "toxic_cloud": cloud | {"idlh_ppm"},
    }


@pytest.mark.parametrize("accident", ACCIDENTS)
def test_a_missing_input_is_named_and_gives_no_risk(accident):
    assert MODEL.screen(accident, {}) == Screening(missing=inputs_needed(accident))
    for name in inputs_needed(accident):
        result = MODEL.screen(accident, WORST | {name: None})
        assert (result.risk, result.band, result.missing) == (None, None, (name,))


def test_values_beyond_a_range_are_held_and_reported():
    beyond = MODEL.screen("toxic_cloud", WORST | {"distance_m": 20_000, "frequency": 1e-9, "idlh_ppm": 0.5})
    at_the_end = MODEL.screen("toxic_cloud", WORST | {"distance_m": 15_000, "frequency": 1e-7, "idlh_ppm": 1})
    assert beyond.held == (
        HeldInput("distance_m", 20_000, 15_000),
        HeldInput("frequency", 1e-9, 1e-7),
        HeldInput("idlh_ppm", 0.5, 1),
    )
    assert (at_the_end.risk, at_the_end.held) == (beyond.risk, ())
    json.dumps(asdict(beyond))


def test_the_rules_that_fired_come_strongest_first():
    result = MODEL.screen("contamination", {"inventory_t": Decimal(40), "frequency": 1e-4})
    assert [(rule.index, rule.when, rule.then, rule.origin, rule.strength) for rule in result.rules] == [
        (5, {"liquid_inventory": "medium", "frequency": "low"}, "low", "published", 0.75),
        (1, {"liquid_inventory": "small", "frequency": "low"}, "very_low", "published", 0.25),
    ]


@pytest.mark.parametrize(
    ("name", "value", "code"),
    [
        *(("frequency", bad, "not_a_number") for bad in (math.nan, math.inf, "1", True, Decimal("sNaN"))),
        pytest.param("inventory_t", 10**400, "not_a_number", id="huge"),
        *((name, -1, "impossible_value") for name in ("distance_m", "inventory_t")),
        *((name, 0, "impossible_value") for name in ("frequency", "lfl_percent", "molar_mass")),
        ("lfl_percent", 101, "impossible_value"),
        ("distance", 10, "unknown_input"),
    ],
)
def test_a_bad_input_is_refused_by_name(name, value, code):
    with pytest.raises(FuriaError) as caught:
        MODEL.screen("flash_fire", WORST | {name: value})
    assert (caught.value.code, caught.value.params["input"]) == (code, name)


@pytest.mark.parametrize("accident", ["flood", "toxic_criticality", None])
def test_an_unknown_accident_is_refused(accident):
    with pytest.raises(FuriaError, match="unknown_accident"):
        MODEL.screen(accident, WORST)


def curves(name, x):
    variable = MODEL.definition["variables"][name]
    peaks = [term["peak"] for term in variable["terms"]]
    corners = [[*peaks[k - 1 : k + 1], *peaks[k : k + 2]] for k in range(1, len(peaks) - 1)]
    corners = [[-1e9, -1e9, *peaks[:2]], *corners, [*peaks[-2:], 1e9, 1e9]]
    return {t["code"]: skfuzzy.trapmf(x, c) for t, c in zip(variable["terms"], corners, strict=True)}


def risk_on_a_grid(accident, values):
    """Mamdani inference rule by rule, with scikit-fuzzy's terms and centroid."""
    rules = MODEL.definition["rules"][accident]
    grades = {name: curves(name, np.array([values[name]])) for name in rules[0]["when"]}
    x = np.linspace(0, 10, 1001)
    terms, outline = curves("risk", x), np.zeros_like(x)
    for rule in rules:
        strength = min(grades[name][term][0] for name, term in rule["when"].items())
        outline = np.maximum(outline, np.minimum(strength, terms[rule["then"]]))
    return skfuzzy.defuzz(x, outline, "centroid")


@quick
@given(SOME_ACCIDENT, SCENARIOS)
def test_agreement_with_inference_on_a_grid(accident, inputs):
    result = MODEL.screen(accident, inputs)
    values = inputs | {"distance": inputs["distance_m"], "criticality": result.criticality}
    values |= {f"{kind}_inventory": inputs["inventory_t"] for kind in ("liquid", "confined", "cloud")}
    assert result.risk == pytest.approx(risk_on_a_grid(accident, values), abs=0.002)


def test_criticality_is_the_weighted_mean_of_its_rules():
    # A gas halfway between a low and a medium limit, and between light and heavy: three rules give high (8)
    # and one medium (5), each with a quarter of the weight.
    result = MODEL.screen("flash_fire", WORST | {"lfl_percent": 3.75, "molar_mass": 30})
    assert [rule.strength for rule in result.criticality_rules] == pytest.approx([0.25] * 4)
    assert result.criticality == (3 * 8 + 5) / 4


@quick
@given(st.sampled_from(["flash_fire", "toxic_cloud"]), SCENARIOS)
def test_a_worse_substance_is_never_less_critical(accident, inputs):
    for name in ("lfl_percent", "idlh_ppm", "vaporisation_index", "molar_mass"):
        worse = inputs | {name: inputs[name] + (WORST[name] - inputs[name]) / 5}
        assert MODEL.screen(accident, worse).criticality >= MODEL.screen(accident, inputs).criticality


@quick
@given(SOME_ACCIDENT, AT_PEAKS)
def test_from_peak_to_peak_a_worse_input_never_lowers_the_risk(accident, inputs):
    variable = {"confined_explosion": "confined", "contamination": "liquid", "pool_fire": "liquid"}
    terms = MODEL.definition["variables"][f"{variable.get(accident, 'cloud')}_inventory"]["terms"]
    steps = WORSENING | {"inventory_t": [term["peak"] for term in terms]}
    inputs["inventory_t"] = min(steps["inventory_t"], key=lambda peak: abs(peak - inputs["inventory_t"]))
    for name in inputs_needed(accident):
        risks = [MODEL.screen(accident, inputs | {name: step}).risk for step in steps[name]]
        assert risks == sorted(risks), name


@quick
@given(SOME_ACCIDENT, SCENARIOS, st.data())
def test_between_peaks_the_centroid_dips_by_a_bounded_amount(accident, inputs, data):
    name = data.draw(st.sampled_from(inputs_needed(accident)))
    sweep = [inputs | {name: along(name, share)} for share in np.linspace(0, 1, 25)]
    risks = np.array([MODEL.screen(accident, scenario).risk for scenario in sweep])
    assert (np.maximum.accumulate(risks) - risks).max() <= LARGEST_DIP
    assert risks.min() >= 1.555
    assert risks.max() <= 8.445


@pytest.mark.parametrize("accident", ["jet_fire", "pool_fire", "confined_explosion", "flash_fire"])
def test_a_population_out_of_reach_is_at_minor_risk_however_often(accident):
    assert MODEL.screen(accident, WORST | {"distance_m": 10_000}).band == "minor"


def test_criticality_ranks_familiar_substances():
    def criticality(accident, limit, vaporisation_index, molar_mass):
        substance = {"vaporisation_index": vaporisation_index, "molar_mass": molar_mass}
        return MODEL.screen(
            accident, WORST | substance | {"lfl_percent": limit, "idlh_ppm": limit}
        ).criticality

    propane, methane, dodecane = (1.7, -67, 44), (4.4, -186, 16), (0.6, 191, 170)
    chlorine, carbon_monoxide, carbon_dioxide = (10, -59, 71), (1200, -216, 28), (40_000, -103, 44)
    for accident, substances in (
        ("flash_fire", (propane, methane, dodecane)),
        ("toxic_cloud", (chlorine, carbon_monoxide, carbon_dioxide)),
    ):
        worst, middle, mildest = (criticality(accident, *substance) for substance in substances)
        assert worst > middle > mildest


def test_threads_can_share_a_model():
    def screen(share):
        return MODEL.screen("toxic_cloud", {name: along(name, share) for name in WORSENING})

    shares = np.linspace(0, 1, 100)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(screen, shares)) == list(map(screen, shares))


@pytest.mark.parametrize("frequency", [1e-4, 1e-3, 5e-3, 1e-2])
def test_a_jet_fire_beside_houses_is_not_minor(frequency):
    assert default_model().screen("jet_fire", {"distance_m": 20, "frequency": frequency}).band == "moderate"
