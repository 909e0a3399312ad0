"""The terms and rules that a study starts from.

Fleming and Garcia publish the terms of distance, frequency and risk, and the 12 rules of contamination.
The rest is Guideword's own, calibrated on their 11 scenarios.
"""

from collections.abc import Iterator
from itertools import product

from fuzzyrisk.furia.schema import MODULES, Definition, Origin, Rule, Variable

_RANGES_AND_PEAKS: dict[str, tuple[float, float, dict[str, float]]] = {
    "frequency": (1e-7, 10, {"very_low": 1e-6, "low": 1e-4, "high": 1e-2, "very_high": 1}),
    "distance": (0, 15_000, {"very_low": 100, "low": 200, "medium": 1000, "high": 5000, "very_high": 10_000}),
    "risk": (0, 10, {"very_low": 2, "low": 4, "high": 6, "very_high": 8}),
    "liquid_inventory": (0, 2000, {"small": 10, "medium": 50, "large": 600}),
    "confined_inventory": (0, 50, {"small": 0.1, "medium": 1, "large": 10}),
    "cloud_inventory": (0, 1000, {"small": 0.1, "medium": 1, "large": 50, "very_large": 500}),
    "lfl": (0.3, 30, {"low": 2.5, "medium": 5, "high": 15}),
    "idlh": (1, 50_000, {"very_low": 10, "low": 100, "high": 1000, "very_high": 10_000}),
    "vaporisation_index": (-300, 400, {"gas": -50, "boiling": 0, "volatile": 50, "involatile": 150}),
    "molar_mass": (2, 300, {"light": 16, "heavy": 44}),
    "criticality": (0, 10, {"low": 2, "medium": 5, "high": 8}),
}
_PUBLISHED_VARIABLES = ("frequency", "distance", "risk")

# By inventory, then by frequency.
_CONTAMINATION = (
    ("very_low", "very_low", "low", "high"),
    ("very_low", "low", "high", "high"),
    ("low", "high", "high", "very_high"),
)

# The other accidents have an effect on the population, from 0 (out of reach) to 5, which the frequency turns
# into a risk. Effects 1 to 3 borrow the published rows, so that all modules weigh frequency alike.
_RISK_OF_EFFECT = (
    ("very_low", "very_low", "very_low", "very_low"),
    *_CONTAMINATION,
    ("high", "high", "very_high", "very_high"),
    ("high", "very_high", "very_high", "very_high"),
)
# The effect within 100 m: by criticality (rows; one where it plays no part), then by inventory.
_NEAR_EFFECT = {
    "jet_fire": ((1,),),
    "confined_explosion": ((1, 3, 4),),
    "pool_fire": ((2, 3, 4),),
    "vapour_cloud_explosion": ((1, 2, 3, 4), (1, 3, 4, 5), (2, 4, 5, 6)),
    "flash_fire": ((1, 2, 3, 4), (2, 3, 4, 5), (3, 4, 5, 6)),
    "toxic_cloud": ((1, 2, 4, 5), (2, 4, 6, 7), (4, 5, 7, 8)),
}
# What each term of distance takes off: about one step each time the distance doubles.
_FALL_OFF = (0, 1, 3, 5, 6)
# Without an inventory the flame's length is unknown, so allow for 200 m.
_JET_FALL_OFF = (0, 0, 1, 1, 1)
# A flame that reaches people is minor only when very rare. The published jet fire keeps the rest this low.
_JET_WITHIN_REACH = ("very_low", "low", "low", "high")

# Points for each term of the substance: how little of it does harm, how much takes to the air, and whether
# it hugs the ground. Molar mass counts least, because a cold cloud of a light gas is dense too.
_POINTS = {
    "lfl": (4, 3, 1),
    "idlh": (6, 4, 2, 0),
    "vaporisation_index": (2, 1, 0, -2),
    "molar_mass": (0, 1),
}
_MEDIUM_FROM, _HIGH_FROM = 4, 6


def default_definition() -> Definition:
    """A copy of its own for each caller."""
    return {
        "variables": {name: _variable(name) for name in _RANGES_AND_PEAKS},
        "rules": {module: list(_rules(module)) for module in MODULES},
    }


def _variable(name: str) -> Variable:
    minimum, maximum, peaks = _RANGES_AND_PEAKS[name]
    origin: Origin = "published" if name in _PUBLISHED_VARIABLES else "guideword"
    return {
        "minimum": minimum,
        "maximum": maximum,
        "terms": [{"code": code, "peak": peak, "origin": origin} for code, peak in peaks.items()],
    }


def _rules(module: str) -> Iterator[Rule]:
    variables = MODULES[module].variables
    origin: Origin = "published" if module == "contamination" else "guideword"
    for terms in product(*(enumerate(_RANGES_AND_PEAKS[variable][2]) for variable in variables)):
        positions, codes = zip(*terms, strict=True)
        when = dict(zip(variables, codes, strict=True))
        yield {"when": when, "then": _conclusion(module, positions), "origin": origin}


def _conclusion(module: str, positions: tuple[int, ...]) -> str:
    if module == "contamination":
        inventory, frequency = positions
        return _CONTAMINATION[inventory][frequency]
    if MODULES[module].output == "criticality":
        points = sum(_POINTS[name][at] for name, at in zip(MODULES[module].variables, positions, strict=True))
        return "high" if points >= _HIGH_FROM else "medium" if points >= _MEDIUM_FROM else "low"
    # A module without criticality or inventory has a single row or column.
    criticality, inventory, distance, frequency = (0, 0, *positions)[-4:]
    if module == "jet_fire" and distance == 0:
        return _JET_WITHIN_REACH[frequency]
    fall_off = _JET_FALL_OFF if module == "jet_fire" else _FALL_OFF
    effect = _NEAR_EFFECT[module][criticality][inventory] - fall_off[distance]
    return _RISK_OF_EFFECT[min(max(effect, 0), len(_RISK_OF_EFFECT) - 1)][frequency]
