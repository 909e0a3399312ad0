import json
import math
from functools import reduce

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuzzyrisk.furia import Furia, FuriaError, MonotonicityFlag, default_definition, default_model
from tests.fuzzyrisk.cases import quick

REMOVED = object()
SPILL = {"inventory_t": 10, "frequency": 1e-6}


def edited(place, value):
    definition = default_definition()
    *parents, last = (int(key) if key.isdigit() else key for key in place.split("."))
    parent = reduce(lambda data, key: data[key], parents, definition)
    if value is REMOVED:
        del parent[last]
    else:
        parent[last] = value
    return definition


def refusal(definition):
    with pytest.raises(FuriaError) as caught:
        Furia(definition)
    json.dumps(caught.value.params)
    return caught.value


def test_the_default_survives_json_and_has_no_flag():
    model = Furia(json.loads(json.dumps(default_definition(), sort_keys=True)))
    assert (model.definition, model.flags) == (default_definition(), ())


def test_the_order_of_rules_does_not_matter():
    definition = default_definition()
    definition["rules"]["pool_fire"].reverse()
    inputs = {"inventory_t": 94, "frequency": 2e-4, "distance_m": 330}
    assert (
        Furia(definition).screen("pool_fire", inputs).risk == default_model().screen("pool_fire", inputs).risk
    )


def test_a_model_is_not_reached_by_later_edits():
    definition = default_definition()
    model = Furia(definition)
    definition["variables"]["risk"]["terms"][0]["peak"] = 3
    assert model.screen("contamination", SPILL).risk == pytest.approx(14 / 9, abs=1e-4)


def test_an_edited_rule_takes_effect_loses_its_credit_and_is_flagged():
    model = Furia(edited("rules.contamination.0.then", "low"))
    result = model.screen("contamination", SPILL)
    assert (result.risk, result.rules[0].origin) == (4, "study")
    assert model.flags == (
        MonotonicityFlag("contamination", "liquid_inventory", milder_rule=0, worse_rule=4),
        MonotonicityFlag("contamination", "frequency", milder_rule=0, worse_rule=1),
    )


def test_a_farther_population_at_more_risk_is_flagged():
    flags = Furia(edited("rules.jet_fire.19.then", "low")).flags
    assert flags == (MonotonicityFlag("jet_fire", "distance", milder_rule=19, worse_rule=15),)


def test_a_moved_peak_marks_each_term_that_it_reshapes():
    terms = Furia(edited("variables.distance.terms.1.peak", 300)).definition["variables"]["distance"]["terms"]
    assert [term["origin"] for term in terms] == ["study"] * 3 + ["published"] * 2


def test_a_rule_cannot_claim_to_be_published():
    assert Furia(edited("rules.jet_fire.0.origin", "published")).definition == default_definition()


def test_a_gap_is_refused_with_the_rule_that_is_missing():
    error = refusal(edited("rules.jet_fire.6", REMOVED))
    when = {"distance": "low", "frequency": "high"}
    assert (error.code, error.params) == (
        "missing_rule",
        {"place": "rules.jet_fire", "module": "jet_fire", "when": when},
    )


def test_a_new_term_needs_its_rules():
    definition = default_definition()
    definition["variables"]["confined_inventory"]["terms"].append({"code": "huge", "peak": 40})
    assert refusal(definition).params["when"]["confined_inventory"] == "huge"
    rules = definition["rules"]["confined_explosion"]
    rules += [
        {"when": rule["when"] | {"confined_inventory": "huge"}, "then": "very_high"} for rule in rules[:20]
    ]
    result = Furia(definition).screen("confined_explosion", SPILL | {"inventory_t": 40, "distance_m": 0})
    assert result.risk == pytest.approx(10 - 14 / 9, abs=1e-4)


@pytest.mark.parametrize(
    ("place", "value", "code", "named"),
    [
        ("variables", [], "malformed", None),
        ("variables.lfl", REMOVED, "missing_key", "variables"),
        ("rules.flood", [], "unknown_key", "rules"),
        ("variables.lfl.maximum", 0.1, "bad_range", "variables.lfl"),
        ("variables.risk.maximum", 100, "bad_range", "variables.risk"),
        ("variables.molar_mass.terms.0", REMOVED, "too_few_terms", "variables.molar_mass.terms"),
        ("variables.lfl.terms", [{}] * 10, "too_many_terms", None),
        ("variables.lfl.terms.1.code", "low", "duplicate_term", None),
        ("variables.lfl.terms.1.code", " ", "malformed", None),
        ("variables.lfl.terms.1.peak", math.nan, "malformed", None),
        ("variables.lfl.terms.1.peak", 2.5, "peaks_not_rising", None),
        ("variables.lfl.terms.2.peak", 31, "peak_out_of_range", None),
        ("rules.jet_fire.3.then", "extreme", "unknown_term", None),
        ("rules.jet_fire.3.when.distance", "far", "unknown_term", None),
        ("rules.jet_fire.3.when.distance", REMOVED, "missing_key", "rules.jet_fire.3.when"),
        ("rules.jet_fire.3.when.frequency", "low", "duplicate_rule", "rules.jet_fire.3"),
    ],
)
def test_malformed_data_is_refused_with_its_place(place, value, code, named):
    error = refusal(edited(place, value))
    assert (error.code, error.params["place"]) == (code, named or place)


PLACES = ["variables.risk.terms.0.peak", "variables.idlh.minimum", "rules.contamination.0.when.frequency"]
JUNK = [None, True, "", "x", [], [[]], {}, {"x": 1}, math.inf, 10**400, REMOVED]


@quick
@given(st.sampled_from(PLACES), st.integers(1, 5), st.sampled_from(JUNK))
def test_junk_at_any_depth_is_refused(place, depth, junk):
    refusal(edited(".".join(place.split(".")[:depth]), junk))
