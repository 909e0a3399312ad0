"""From a scenario's physical data to its risk, with the reasons."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from itertools import product

import numpy as np

from fuzzyrisk.furia.defaults import default_definition
from fuzzyrisk.furia.errors import FuriaError
from fuzzyrisk.furia.monotonicity import monotonicity_flags
from fuzzyrisk.furia.origins import with_origins
from fuzzyrisk.furia.partition import centroid, memberships
from fuzzyrisk.furia.schema import (
    INPUT_OF_VARIABLE,
    INPUTS,
    MODULES,
    Definition,
    Origin,
    condition,
    inputs_needed,
    is_number,
    term_codes,
)
from fuzzyrisk.furia.validation import validated
from fuzzyrisk.inference import RuleTable, strongest_first

BANDS = ("minor", "moderate", "critical")
DECIMALS = 4

_MAY_BE_ZERO = ("distance_m", "inventory_t")
_WHOLE_ATMOSPHERE = {"lfl_percent": 100, "idlh_ppm": 1_000_000}


@dataclass(frozen=True)
class FiredRule:
    """`index` is the rule's place in the module's list."""

    module: str
    index: int
    when: dict[str, str]
    then: str
    origin: Origin
    strength: float


@dataclass(frozen=True)
class HeldInput:
    name: str
    given: float
    held_at: float


@dataclass(frozen=True)
class Screening:
    """While anything is `missing` there is no risk and no band. Only the clouds have a criticality."""

    risk: float | None = None
    band: str | None = None
    criticality: float | None = None
    rules: tuple[FiredRule, ...] = ()
    criticality_rules: tuple[FiredRule, ...] = ()
    held: tuple[HeldInput, ...] = ()
    missing: tuple[str, ...] = ()


def band_of(risk: float) -> str:
    """The band of the risk as it is shown, to one decimal.

    >>> [band_of(risk) for risk in (3.94, 3.95, 5.94, 5.95)]
    ['minor', 'moderate', 'moderate', 'critical']
    """
    shown = round(risk, 1)
    return "minor" if shown < 4 else "moderate" if shown < 6 else "critical"


class Furia:
    """The model of a definition. It keeps nothing between calls, so threads may share one.

    A bad definition raises FuriaError. Otherwise `definition` is the copy to store and show, with its origins
    brought up to date, and `flags` are its breaks of monotonicity.

    The crude oil spill that Fleming and Garcia rate at 4.5:

    >>> spill = default_model().screen("contamination", {"inventory_t": 379.5, "frequency": 8.08e-5})
    >>> round(spill.risk, 2), spill.band
    (4.57, 'moderate')
    """

    def __init__(self, definition: object) -> None:
        self.definition = with_origins(validated(definition))
        self.flags = tuple(monotonicity_flags(self.definition))
        self._modules = {name: _Module(self.definition, name) for name in MODULES}

    def screen(self, accident: str, inputs: Mapping[str, float | Decimal | None]) -> Screening:
        """Inputs that the accident does not need are ignored. None and absent both mean missing."""
        needed = inputs_needed(accident)
        for name in inputs:
            if name not in INPUTS:
                raise FuriaError("unknown_input", input=str(name))
        given = {name: checked_input(name, inputs[name]) for name in needed if inputs.get(name) is not None}
        if missing := tuple(name for name in needed if name not in given):
            return Screening(missing=missing)

        inner = MODULES[accident].inner
        values, held = self._within_range(accident, given)
        criticality_rules: tuple[FiredRule, ...] = ()
        if inner:
            substance, held_properties = self._within_range(inner, given)
            held += held_properties
            values["criticality"], criticality_rules = self._modules[inner].infer(substance)
        risk, rules = self._modules[accident].infer(values)
        return Screening(
            risk, band_of(risk), values.get("criticality"), rules, criticality_rules, tuple(held)
        )

    def _within_range(self, module: str, given: dict[str, float]) -> tuple[dict[str, float], list[HeldInput]]:
        values, held = {}, []
        for variable in MODULES[module].variables:
            if name := INPUT_OF_VARIABLE.get(variable):
                limits = self.definition["variables"][variable]
                values[variable] = min(max(given[name], limits["minimum"]), limits["maximum"])
                if values[variable] != given[name]:
                    held.append(HeldInput(name, given[name], values[variable]))
        return values, held


@cache
def default_model() -> Furia:
    """Shared by all callers. To edit, start from `default_definition()`."""
    return Furia(default_definition())


class _Module:
    def __init__(self, definition: Definition, name: str) -> None:
        variables, output, _ = MODULES[name]
        self.name = name
        self.inputs = {variable: definition["variables"][variable] for variable in variables}
        self.output = definition["variables"][output]
        self.rules = definition["rules"][name]
        axes = [term_codes(definition, variable) for variable in variables]
        index_of = {condition(name, rule): index for index, rule in enumerate(self.rules)}
        self.indices = np.reshape([index_of[terms] for terms in product(*axes)], [len(axis) for axis in axes])
        outputs = term_codes(definition, output)
        conclusions = np.array([outputs.index(rule["then"]) for rule in self.rules])
        self.table = RuleTable(conclusions[self.indices], len(outputs))

    def infer(self, values: dict[str, float]) -> tuple[float, tuple[FiredRule, ...]]:
        grades = [memberships(variable, np.array([values[name]])) for name, variable in self.inputs.items()]
        if MODULES[self.name].output == "criticality":
            # A centroid's dips would be magnified by the accident's rules: a worse substance, a lower risk.
            rules, means = self.table.interpolate(grades, [term["peak"] for term in self.output["terms"]])
            value = float(means[0])
        else:
            rules, strengths = self.table.fire(grades)
            value = centroid(self.output, strengths[:, 0])
        fired = strongest_first(rules[..., 0])
        return round(value, DECIMALS), tuple(self._fired(int(self.indices[at]), level) for at, level in fired)

    def _fired(self, index: int, strength: float) -> FiredRule:
        rule = self.rules[index]
        when = {variable: rule["when"][variable] for variable in self.inputs}
        return FiredRule(self.name, index, when, rule["then"], rule["origin"], strength)


def checked_input(name: str, value: object) -> float:
    """Refuses what no plant can have. Holding a mistyped sign at the end of the range would hide it."""
    if isinstance(value, Decimal) and value.is_finite():
        value = float(value)
    if not is_number(value):
        raise FuriaError("not_a_number", input=name)
    too_low = value < 0 if name in _MAY_BE_ZERO else value <= 0
    if (too_low and name != "vaporisation_index") or value > _WHOLE_ATMOSPHERE.get(name, value):
        raise FuriaError("impossible_value", input=name, value=value)
    return float(value)
