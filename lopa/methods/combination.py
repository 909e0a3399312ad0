"""Several scenarios together: those that one function serves, or that end in one consequence."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hazop.methods.decimals import total
from lopa.methods.bands import Sil, required_sil, sil_warnings
from lopa.methods.findings import Finding, Key, check_choice, finding
from lopa.methods.scenario import Result

RULES = ("summed", "worst")


@dataclass(frozen=True)
class Combination:
    """`rrf` and `sil` follow the `rule`. `governing` is the scenario with the highest RRF."""

    rule: str
    missing: tuple[Finding, ...] = ()
    warnings: tuple[Finding, ...] = ()
    rrf: float | None = None
    sil: Sil | None = None
    summed_rrf: float | None = None
    summed_sil: Sil | None = None
    worst_rrf: float | None = None
    worst_sil: Sil | None = None
    governing: Key | None = None
    demand_rate: float | None = None
    summed_frequency: float | None = None
    frequency_by_category: Mapping[str, float] = field(default_factory=dict)


def combine(results: Mapping[Key, Result], rule: str = "summed") -> Combination:
    """Adds the scenarios' RRFs and takes the worst. One incomplete scenario leaves both unknown.

    Demands always add, whatever the rule: the function meets every one of them.
    """
    check_choice("rule", rule, RULES)
    rrfs = {key: result.rrf for key, result in results.items() if result.rrf is not None}
    missing = tuple(finding("missing", "scenarios", key=key) for key in results if key not in rrfs)
    if missing or not results:
        return Combination(rule, missing or (finding("missing", "scenarios", key=None),))
    governing = max(rrfs, key=rrfs.__getitem__)
    summed, worst = total(rrfs.values()), rrfs[governing]
    rrf = summed if rule == "summed" else worst
    # Every result is complete here, so `or 0` stands in for no blank.
    demand_rate = total(result.demand_rate or 0 for result in results.values())
    frequencies: dict[str, list[float]] = {}
    for result in results.values():
        for each in result.categories:
            frequencies.setdefault(each.category, []).append(each.mitigated_frequency or 0)
    return Combination(
        rule,
        warnings=tuple(sil_warnings(required_sil(rrf), demand_rate)),
        rrf=rrf,
        sil=required_sil(rrf),
        summed_rrf=summed,
        summed_sil=required_sil(summed),
        worst_rrf=worst,
        worst_sil=required_sil(worst),
        governing=governing,
        demand_rate=demand_rate,
        summed_frequency=total(result.mitigated_frequency or 0 for result in results.values()),
        frequency_by_category={category: total(terms) for category, terms in frequencies.items()},
    )
