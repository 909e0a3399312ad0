"""One LOPA scenario: from the initiating frequency to the required SIL, category by category.

Nothing changes these classes once they are made. They are not frozen only because that triples their cost.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Literal

from hazop.methods.decimals import HOURS_A_YEAR, exceeds, product, quotient, times
from hazop.methods.matrix import OVERALL
from hazop.methods.quantities import HIGHEST_FREQUENCY, LOWEST_FREQUENCY
from hazop.methods.text import fold
from lopa.methods.bands import Sil, required_sil, sil_warnings
from lopa.methods.credit import AFTER_THE_SIF, CRITERIA, Credit, Layer, credit_layers
from lopa.methods.findings import Finding, Key, check_number, check_probability, finding

StepKind = Literal["initiating_frequency", "enabling", "modifiers", "layers"]
# Few layers earn better than this, so one that does must say what it is, or where its figure is from.
USUAL_PFD = 0.01
# The best of SIL 4. A figure beyond it is more likely a slip in the exponent.
BEST_CREDIBLE_PFD = 1e-5


@dataclass(slots=True, unsafe_hash=True)
class Factor:
    """An enabling condition or a conditional modifier. With no `categories` it applies to all."""

    probability: float | None
    name: str = ""
    source: str = ""
    categories: tuple[str, ...] = ()
    key: Key | None = None


@dataclass(slots=True, unsafe_hash=True)
class Scenario:
    """Frequencies are per year. `tolerable_frequencies` has an entry for each category that is rated."""

    initiating_frequency: float | None
    tolerable_frequencies: Mapping[str, float | None]
    enabling: tuple[Factor, ...] = ()
    modifiers: tuple[Factor, ...] = ()
    layers: tuple[Layer, ...] = ()
    sif: Layer | None = None
    cause_tags: tuple[str, ...] = ()
    control_system_is_cause: bool = False
    initiating_name: str = ""
    initiating_source: str = ""
    # Layers that the initiating frequency already holds, because it comes from further up a chain.
    counted: tuple[Layer, ...] = ()

    def __post_init__(self) -> None:
        highest = float(HIGHEST_FREQUENCY)
        check_number("initiating_frequency", self.initiating_frequency, 0, highest)
        for frequency in self.tolerable_frequencies.values():
            check_number("tolerable_frequency", frequency, float(LOWEST_FREQUENCY), highest)
        for field, factors in (("enabling", self.enabling), ("modifiers", self.modifiers)):
            for factor in factors:
                check_probability(field, factor.probability)


@dataclass(slots=True, unsafe_hash=True)
class Step:
    """A line of the arithmetic, or a stair. `frequency` is what remains after it: None from a blank on."""

    kind: StepKind
    key: Key | None
    name: str
    source: str
    value: float | None
    frequency: float | None = None


@dataclass(slots=True, unsafe_hash=True)
class CategoryResult:
    category: str
    steps: tuple[Step, ...]
    mitigated_frequency: float | None
    tolerable_frequency: float | None
    rrf: float | None
    sil: Sil | None


@dataclass(slots=True, unsafe_hash=True)
class Result:
    """The figures are those of the `governing` category, and None while anything is `missing`.

    `rrf` leaves out the function being sized. `remaining_rrf` is the gap with it in place.
    That and `meets_target` are of the scenario alone: its verdict comes from `verdict.judge_all`.
    """

    categories: tuple[CategoryResult, ...]
    credits: tuple[Credit, ...]
    sif_credit: Credit | None
    missing: tuple[Finding, ...]
    warnings: tuple[Finding, ...]
    demand_rate: float | None
    governing: str | None = None
    steps: tuple[Step, ...] = ()
    mitigated_frequency: float | None = None
    tolerable_frequency: float | None = None
    rrf: float | None = None
    sil: Sil | None = None
    remaining_rrf: float | None = None
    meets_target: bool | None = None

    @property
    def complete(self) -> bool:
        return not self.missing


def time_at_risk(hours_a_year: float) -> float:
    """The enabling probability: hours a year / 8760.

    >>> time_at_risk(876)
    0.1
    """
    check_number("hours_a_year", hours_a_year, 0, HOURS_A_YEAR)
    return quotient(hours_a_year, HOURS_A_YEAR)


def evaluate(
    scenario: Scenario, *, bypassed: Key | None = None, pfds: Mapping[Key, float] | None = None
) -> Result:
    """mitigated = initiating × enabling × modifiers × PFDs of credited layers; RRF = mitigated / tolerable.

    The category with the highest RRF governs. A `bypassed` layer counts as 1 and no other takes its place.
    `pfds` degrades layers in the same way, each to the figure given.
    """
    credits, sif_credit = _credits(scenario, pfds if bypassed is None else {**(pfds or {}), bypassed: 1.0})
    categories = tuple(
        _category(scenario, credits, category, tolerable)
        for category, tolerable in (scenario.tolerable_frequencies or {OVERALL: None}).items()
    )
    missing = () if all(each.rrf is not None for each in categories) else tuple(_missing(categories))
    demand_rate = _demand_rate(scenario, credits)
    warnings = [*_doubts(scenario, categories), *_doubtful_credits((*credits, sif_credit))]
    warnings += _incredible(credits)
    if missing:
        warnings += sil_warnings(None, demand_rate if scenario.sif else None)
        return Result(categories, credits, sif_credit, missing, tuple(warnings), demand_rate)
    worst = max(categories, key=lambda each: (each.rrf or 0, -(each.tolerable_frequency or 0)))
    warnings += sil_warnings(worst.sil, demand_rate if scenario.sif or worst.sil != "none" else None)
    remaining = _times(worst.rrf, sif_credit.pfd) if sif_credit else worst.rrf
    # With the function's PFD blank, the target is known to be met only if the function is not needed.
    meets_target = (worst.sil == "none" or None) if remaining is None else not exceeds(remaining, 1)
    return Result(
        categories,
        credits,
        sif_credit,
        missing,
        tuple(warnings),
        demand_rate,
        governing=worst.category,
        steps=worst.steps,
        mitigated_frequency=worst.mitigated_frequency,
        tolerable_frequency=worst.tolerable_frequency,
        rrf=worst.rrf,
        sil=worst.sil,
        remaining_rrf=remaining,
        meets_target=meets_target,
    )


def calculate(
    initiating_frequency: float | None,
    tolerable_frequency: float | None,
    enabling: Sequence[float | None] = (),
    modifiers: Sequence[float | None] = (),
    pfds: Sequence[float | None] = (),
) -> Result:
    """A scenario from bare numbers, with every PFD credited. Afonso (2015), crude oil, PSLL-001:

    >>> result = calculate(4, 1e-4, enabling=[0.3], pfds=[0.1])
    >>> result.mitigated_frequency, result.rrf, result.sil
    (0.12, 1200.0, '3')
    """
    for pfd in pfds:
        check_probability("pfds", pfd)
    scenario = Scenario(
        initiating_frequency,
        {OVERALL: tolerable_frequency},
        tuple(Factor(value, key=index) for index, value in enumerate(enabling)),
        tuple(Factor(value, key=index) for index, value in enumerate(modifiers)),
        tuple(Layer(index, pfd, criteria=CRITERIA) for index, pfd in enumerate(pfds)),
    )
    return evaluate(scenario)


def _credits(
    scenario: Scenario, pfds: Mapping[Key, float] | None
) -> tuple[tuple[Credit, ...], Credit | None]:
    sif, tags, counted = scenario.sif, scenario.cause_tags, scenario.counted
    credits = credit_layers(
        scenario.layers,
        tags,
        control_system_is_cause=scenario.control_system_is_cause,
        sif=sif,
        counted=counted,
    )
    sif_credit = credit_layers([sif], tags, counted=counted)[0] if sif else None
    if not pfds:
        return credits, sif_credit
    return tuple(_degraded(each, pfds) for each in credits), sif_credit and _degraded(sif_credit, pfds)


def _degraded(credit: Credit, pfds: Mapping[Key, float]) -> Credit:
    pfd = pfds.get(credit.layer.key)
    if pfd is None or not credit.credited:
        return credit
    if pfd >= 1:
        return replace(credit, credited=False, pfd=1.0)
    return replace(credit, pfd=None if credit.pfd is None else max(pfd, credit.pfd))


def _category(
    scenario: Scenario, credits: Sequence[Credit], category: str, tolerable: float | None
) -> CategoryResult:
    frequency = scenario.initiating_frequency
    name, source = scenario.initiating_name, scenario.initiating_source
    steps = [Step("initiating_frequency", None, name, source, frequency, frequency)]
    for kind, key, name, source, value in _terms(scenario, credits, category):
        frequency = None if frequency is None or value is None else times(frequency, value)
        steps.append(Step(kind, key, name, source, value, frequency))
    rrf = None if frequency is None or tolerable is None else quotient(frequency, tolerable)
    sil = None if rrf is None else required_sil(rrf)
    return CategoryResult(category, tuple(steps), frequency, tolerable, rrf, sil)


def _terms(
    scenario: Scenario, credits: Sequence[Credit], category: str
) -> Iterator[tuple[StepKind, Key, str, str, float | None]]:
    kinds: dict[StepKind, Sequence[Factor]] = {"enabling": scenario.enabling, "modifiers": scenario.modifiers}
    for kind, factors in kinds.items():
        for index, factor in enumerate(factors):
            if not factor.categories or category in factor.categories:
                key = index if factor.key is None else factor.key
                yield kind, key, factor.name, factor.source, factor.probability
    for credit in credits:
        if credit.credited:
            yield "layers", credit.layer.key, credit.layer.name, credit.layer.source, credit.pfd


def _demand_rate(scenario: Scenario, credits: Sequence[Credit]) -> float | None:
    """Modifiers describe what follows a release, so they do not spare the function a demand."""
    enabling = (factor.probability for factor in scenario.enabling if not factor.categories)
    pfds = (credit.pfd for credit in credits if credit.layer.kind not in AFTER_THE_SIF)
    return _product([scenario.initiating_frequency, *enabling, *pfds])


def _steps_worth(value: float | None, categories: Sequence[CategoryResult]) -> list[Step]:
    steps = (step for category in categories for step in category.steps if step.value == value)
    return list({(step.kind, step.key): step for step in steps}.values())


def _missing(categories: Sequence[CategoryResult]) -> Iterator[Finding]:
    for step in _steps_worth(None, categories):
        yield finding("missing", step.kind, key=step.key, name=step.name)
    for category in categories:
        if category.tolerable_frequency is None:
            yield finding("missing", "tolerable_frequency", category=category.category)


def _doubts(scenario: Scenario, categories: Sequence[CategoryResult]) -> Iterator[Finding]:
    for step in () if all(each.mitigated_frequency for each in categories) else _steps_worth(0, categories):
        yield finding("zero_factor", step.kind, key=step.key, name=step.name)
    if scenario.sif and scenario.sif.pfd == 0:
        yield finding("zero_factor", "sif", key=scenario.sif.key, name=scenario.sif.name)
    for field, factors in (("enabling", scenario.enabling), ("modifiers", scenario.modifiers)):
        if len(factors) > 1:
            yield from _repeated(field, factors)
        for factor in factors:
            if factor.categories and scenario.tolerable_frequencies.keys().isdisjoint(factor.categories):
                yield finding("factor_unused", field, name=factor.name, categories=list(factor.categories))


def _repeated(field: str, factors: Sequence[Factor]) -> Iterator[Finding]:
    for first, second in combinations(factors, 2):
        overlap = not (first.categories and second.categories) or set(first.categories) & {*second.categories}
        if (
            overlap
            and first.probability == second.probability
            and fold(first.name) == fold(second.name) != ""
        ):
            yield finding("factor_repeated", field, key=second.key, name=second.name)


def _incredible(credits: Sequence[Credit]) -> Iterator[Finding]:
    for credit in credits:
        layer, pfd = credit.layer, credit.pfd
        if pfd and pfd < BEST_CREDIBLE_PFD and layer.name and not (layer.source or credit.overridden):
            yield finding("pfd_incredible", "layers", key=layer.key, name=layer.name)


def _doubtful_credits(credits: Sequence[Credit | None]) -> Iterator[Finding]:
    for credit in credits:
        if credit and credit.credited and credit.pfd is not None:
            layer = credit.layer
            if layer.device_left:
                yield finding("device_left", "layers", key=layer.key, name=layer.name)
            if layer.design and layer.design.in_doubt:
                yield finding("design_in_doubt", "layers", key=layer.key, name=layer.name)
            if layer.design and layer.design.is_removed and exceeds(credit.pfd, layer.pfd or 0):
                yield finding("design_removed", "layers", key=layer.key, name=layer.name)
            if layer.untyped and not (layer.source or credit.overridden) and exceeds(USUAL_PFD, credit.pfd):
                yield finding("type_unknown", "layers", key=layer.key, name=layer.name)


def _product(factors: Sequence[float | None]) -> float | None:
    known = [factor for factor in factors if factor is not None]
    if len(known) < len(factors):
        return None
    return times(*known) if len(known) == 2 else product(known)


def _times(value: float | None, factor: float | None) -> float | None:
    return None if value is None or factor is None else times(value, factor)
