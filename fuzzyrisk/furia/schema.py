"""The shape of a definition, and what no study can edit: which variables each module reads."""

import sys
from typing import Literal, NamedTuple, TypedDict, TypeGuard

from fuzzyrisk.furia.errors import FuriaError

Origin = Literal["published", "guideword", "study"]


class Term(TypedDict):
    """A triangle that falls to zero at its neighbours' peaks. The outer terms have shoulders."""

    code: str
    peak: float
    origin: Origin


class Variable(TypedDict):
    minimum: float
    maximum: float
    terms: list[Term]


class Rule(TypedDict):
    when: dict[str, str]
    then: str
    origin: Origin


class Definition(TypedDict):
    """Plain JSON. Terms are in rising order of peak, and `rules` is keyed by module."""

    variables: dict[str, Variable]
    rules: dict[str, list[Rule]]


class Module(NamedTuple):
    variables: tuple[str, ...]
    output: str
    inner: str | None = None  # the module that gives this one its criticality


INPUTS = (
    "frequency",
    "distance_m",
    "inventory_t",
    "lfl_percent",
    "idlh_ppm",
    "vaporisation_index",
    "molar_mass",
)
# Ten tonnes is a small spill and a large cloud, so inventory has three sets of terms.
INPUT_OF_VARIABLE = {
    "frequency": "frequency",
    "distance": "distance_m",
    "liquid_inventory": "inventory_t",
    "confined_inventory": "inventory_t",
    "cloud_inventory": "inventory_t",
    "lfl": "lfl_percent",
    "idlh": "idlh_ppm",
    "vaporisation_index": "vaporisation_index",
    "molar_mass": "molar_mass",
}
OUTPUTS = ("criticality", "risk")
OUTPUT_RANGE = (0, 10)
WORSE_WHEN_LOWER = frozenset({"distance", "lfl", "idlh", "vaporisation_index"})

_CLOUD = ("criticality", "cloud_inventory", "distance", "frequency")
MODULES = {
    "contamination": Module(("liquid_inventory", "frequency"), "risk"),
    "jet_fire": Module(("distance", "frequency"), "risk"),
    "confined_explosion": Module(("confined_inventory", "distance", "frequency"), "risk"),
    "pool_fire": Module(("liquid_inventory", "distance", "frequency"), "risk"),
    "vapour_cloud_explosion": Module(_CLOUD, "risk", "flammable_criticality"),
    "flash_fire": Module(_CLOUD, "risk", "flammable_criticality"),
    "toxic_cloud": Module(_CLOUD, "risk", "toxic_criticality"),
    "flammable_criticality": Module(("lfl", "vaporisation_index", "molar_mass"), "criticality"),
    "toxic_criticality": Module(("idlh", "vaporisation_index", "molar_mass"), "criticality"),
}
ACCIDENTS = tuple(name for name, module in MODULES.items() if module.output == "risk")


def inputs_needed(accident: str) -> tuple[str, ...]:
    """
    >>> inputs_needed("jet_fire")
    ('frequency', 'distance_m')
    """
    if accident not in ACCIDENTS:
        raise FuriaError("unknown_accident", accident=str(accident))
    module = MODULES[accident]
    variables = module.variables + (MODULES[module.inner].variables if module.inner else ())
    needed = {INPUT_OF_VARIABLE.get(variable) for variable in variables}
    return tuple(name for name in INPUTS if name in needed)


def term_codes(definition: Definition, variable: str) -> list[str]:
    return [term["code"] for term in definition["variables"][variable]["terms"]]


def condition(module: str, rule: Rule) -> tuple[str, ...]:
    """A rule's terms in the module's order. A JSON column need not keep the order of keys."""
    return tuple(rule["when"][variable] for variable in MODULES[module].variables)


def is_number(value: object) -> TypeGuard[float]:
    # Not math.isfinite, which overflows on the huge integers that JSON allows.
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= sys.float_info.max
