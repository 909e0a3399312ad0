"""Human error probability by SPAR-H.

The `process` profile is Afonso (2015), table 3.5. The `nureg` multipliers come from secondary sources,
not from NUREG/CR-6883 itself.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from hazop.methods.decimals import difference, product, quotient, total
from hazop.methods.quantities import HIGHEST_FREQUENCY
from lopa.methods.findings import Finding, InputError, check_choice, check_number, check_probability, finding

PROFILES = ("nureg", "process")
NOMINAL = {"diagnosis": 0.01, "action": 0.001}
LOWEST_PROBABILITY = 1e-5
# k in (1 + (k − 1)·P) / k
_DEPENDENCE = {"low": 20, "moderate": 7, "high": 2, "complete": 1}
DEPENDENCES = ("zero", *_DEPENDENCE)

_FAILS = float("inf")
_ONE = (1, 1, 1)
# nureg diagnosis, nureg action, process. None: that column has no such level.
_MULTIPLIERS: dict[str, dict[str, tuple[float | None, float | None, float | None]]] = {
    "time": {
        "inadequate": (_FAILS, _FAILS, _FAILS),
        "barely_adequate": (10, 10, 10),
        "nominal": _ONE,
        "extra": (0.1, 0.1, 0.1),
        "expansive": (0.01, 0.01, 0.01),
    },
    "stress": {"extreme": (5, 5, 5), "high": (2, 2, 1.2), "nominal": _ONE},
    "complexity": {"high": (5, 5, 2), "moderate": (2, 2, 1), "nominal": _ONE, "obvious": (0.1, None, None)},
    "experience": {"low": (10, 3, 2), "nominal": _ONE, "high": (0.5, 0.5, 0.5)},
    "procedures": {
        "missing": (50, 50, 50),
        "incomplete": (20, 20, 10),
        "poor": (5, 5, 2),
        "nominal": _ONE,
        "symptom_oriented": (0.5, None, None),
    },
    "ergonomics": {"misleading": (50, 50, 50), "poor": (10, 10, 5), "nominal": _ONE, "good": (0.5, 0.5, 0.5)},
    "fitness": {"unfit": (_FAILS, _FAILS, _FAILS), "degraded": (5, 5, 5), "nominal": _ONE},
    "work_processes": {"poor": (2, 5, 2), "nominal": _ONE, "good": (0.8, 0.5, 0.8)},
}
FACTORS = tuple(_MULTIPLIERS)


@dataclass(frozen=True)
class Task:
    """Each part maps factors to levels. An unnamed factor is nominal; None means no such part."""

    diagnosis: Mapping[str, str] | None = None
    action: Mapping[str, str] | None = None
    opportunities_per_year: float | None = None
    dependence: str = "zero"

    def __post_init__(self) -> None:
        check_number("opportunities_per_year", self.opportunities_per_year, 0, float(HIGHEST_FREQUENCY))
        check_choice("dependence", self.dependence, DEPENDENCES)


@dataclass(frozen=True)
class Part:
    """A multiplier of None fails the task for certain, and leaves no `composite`."""

    nominal: float
    multipliers: Mapping[str, float | None]
    composite: float | None
    adjusted: bool
    probability: float


@dataclass(frozen=True)
class HumanError:
    """`probability` includes dependence. `frequency` is per year."""

    profile: str
    parts: Mapping[str, Part]
    diagnosis: float | None
    action: float | None
    independent_probability: float | None
    probability: float | None
    frequency: float | None
    missing: tuple[Finding, ...]
    warnings: tuple[Finding, ...] = ()


def levels(profile: str, part: str, factor: str) -> dict[str, float | None]:
    """The levels on offer, worst first, with their multipliers. None fails the task for certain."""
    check_choice("profile", profile, PROFILES)
    check_choice("part", part, NOMINAL)
    check_choice(part, factor, FACTORS)
    column = 2 if profile == "process" else list(NOMINAL).index(part)
    offered = {level: row[column] for level, row in _MULTIPLIERS[factor].items() if row[column] is not None}
    return {level: None if value == _FAILS else value for level, value in offered.items()}


def with_dependence(probability: float, dependence: str) -> float:
    """Given an earlier error: P, (1 + 19P)/20, (1 + 6P)/7, (1 + P)/2 or 1."""
    check_probability("probability", probability)
    check_choice("dependence", dependence, DEPENDENCES)
    if dependence == "zero":
        return probability
    k = _DEPENDENCE[dependence]
    return quotient(total([1, product([k - 1, probability])]), k)


def assess(task: Task, profile: str) -> HumanError:
    """Each part is N·C, or adjusted N·C / (N·(C − 1) + 1). The parts add, up to 1.

    Afonso (2015), the oil terminal, printed as 0.23 and 0.026:

    >>> chosen = {"stress": "high", "experience": "high", "complexity": "high", "procedures": "poor"}
    >>> [round(assess(Task(chosen, chosen), profile).probability, 4) for profile in PROFILES]
    [0.226, 0.0261]
    """
    check_choice("profile", profile, PROFILES)
    given = {"diagnosis": task.diagnosis, "action": task.action}
    parts = {name: _part(profile, name, chosen) for name, chosen in given.items() if chosen is not None}
    opportunities = task.opportunities_per_year
    missing = (finding("missing", "opportunities_per_year"),) if opportunities is None else ()
    if not parts:
        return HumanError(profile, {}, None, None, None, None, None, (finding("missing", "parts"), *missing))
    each = {name: part.probability for name, part in parts.items()}
    independent = min(total(each.values()), 1.0)
    probability = with_dependence(independent, task.dependence)
    frequency = None if opportunities is None else product([probability, opportunities])
    return HumanError(
        profile,
        parts,
        each.get("diagnosis"),
        each.get("action"),
        independent,
        probability,
        frequency,
        missing,
    )


def both_profiles(task: Task) -> dict[str, HumanError]:
    """Side by side. A level that only `nureg` has counts as nominal in `process`, with a warning."""
    nureg = assess(task, "nureg")
    chosen = task.diagnosis or {}
    absent = [factor for factor in chosen if chosen[factor] not in levels("process", "diagnosis", factor)]
    if absent:
        task = replace(task, diagnosis={**chosen, **dict.fromkeys(absent, "nominal")})
    warnings = tuple(finding("taken_as_nominal", "diagnosis", factor=f, level=chosen[f]) for f in absent)
    return {"nureg": nureg, "process": replace(assess(task, "process"), warnings=warnings)}


def _part(profile: str, part: str, chosen: Mapping[str, str]) -> Part:
    multipliers: dict[str, float | None] = dict.fromkeys(FACTORS, 1)
    for factor, level in chosen.items():
        offered = levels(profile, part, factor)
        if not isinstance(level, str) or level not in offered:
            raise InputError("unknown_level", part, factor=factor, value=str(level), choices=list(offered))
        multipliers[factor] = offered[level]
    nominal = NOMINAL[part]
    numbers = [multiplier for multiplier in multipliers.values() if multiplier is not None]
    if len(numbers) < len(multipliers):
        return Part(nominal, multipliers, None, False, 1.0)
    composite = product(numbers)
    probability = product([nominal, composite])
    adjusted = profile == "process" or sum(number > 1 for number in numbers) >= 3
    if adjusted:
        probability = quotient(probability, total([probability, difference(1, nominal)]))
    return Part(nominal, multipliers, composite, adjusted, min(max(probability, LOWEST_PROBABILITY), 1.0))
