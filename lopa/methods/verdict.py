"""The one verdict of a scenario. Whatever shows one, stored or supposed, has it from `judge_all`."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeVar

from hazop.methods.decimals import exceeds, product, total
from lopa.methods.bands import is_high_demand, required_sil
from lopa.methods.credit import Credit
from lopa.methods.findings import Key
from lopa.methods.scenario import Result

K = TypeVar("K")
Code = Literal["met", "provisional", "gap", "incomplete"]
VERDICTS: tuple[Code, ...] = ("met", "provisional", "gap", "incomplete")
# With one of these warnings, the RRF may be too low.
FLATTERING = frozenset(
    {"zero_factor", "factor_repeated", "type_unknown", "pfd_incredible", "design_in_doubt", "device_left"}
)

TWIN = "twin_function"


class Verdict(NamedTuple):
    """`gap` is the factor by which the target is missed, where a figure tells it."""

    verdict: Code
    reason: str = ""
    gap: float | None = None

    @property
    def meets_target(self) -> bool | None:
        return None if self.verdict == "incomplete" else self.verdict != "gap"

    def stored(self) -> dict[str, Any]:
        return {"verdict": self[0], "reason": self[1], "gap": self[2], "meets_target": self.meets_target}


class Need(NamedTuple):
    """What scenarios ask of one function. `rrf` is that of those that are complete."""

    rrf: float
    demand_rate: float
    shared: bool = False
    complete: bool = True
    in_doubt: bool = False
    # With the need of the other safeguards that bear the function's tag.
    with_twins: float = 0


def judge_all(
    results: Mapping[K, Result],
    rule: str = "summed",
    waiting: Collection[K] = (),
    before: Mapping[K, Verdict] | None = None,
    twins: Sequence[Sequence[Key]] = (),
) -> dict[K, Verdict]:
    """`results` must hold every scenario that sizes a function that one of them sizes.

    `waiting` are those with a refused input. For results that are only supposed, `before` has the real
    verdicts: SIL judged each design against the real need, so only what that need does not explain is kept.
    Each of `twins` holds the keys of functions that seem to be one.
    """
    sharing = defaultdict(list)
    for key, result in results.items():
        if result.sif_credit:
            sharing[result.sif_credit.layer.key].append(key)
    needs: dict[K, Need] = {}
    for keys in sharing.values():
        need = _need([results[key] for key in keys], rule, any(key in waiting for key in keys))
        needs |= {key: need if rule == "summed" else need._replace(rrf=results[key].rrf or 0) for key in keys}
    for functions in twins if rule == "summed" else ():
        keys = [key for function in functions for key in sharing[function]]
        together = total(results[key].rrf or 0 for key in keys)
        needs |= {key: needs[key]._replace(with_twins=together) for key in keys}
    return {
        key: judge(
            result,
            needs.get(key),
            waiting=key in waiting,
            design_counts=before is None or before[key].gap is None,
        )
        for key, result in results.items()
    }


def _need(results: Sequence[Result], rule: str, waiting: bool) -> Need:
    shared = len(results) > 1 and rule == "summed"
    return Need(
        total(each.rrf or 0 for each in results),
        total(each.demand_rate or 0 for each in results),
        shared,
        complete=not shared or (not waiting and all(each.complete for each in results)),
        in_doubt=shared and any(map(_flattered, results)),
    )


def judge(
    result: Result, need: Need | None = None, *, waiting: bool = False, design_counts: bool = True
) -> Verdict:
    """A gap that is known stays a gap, whatever else is missing or in doubt."""
    function = result.sif_credit
    credits = [each for each in (*result.credits, function) if each and each.credited]
    if result.rrf is None:
        return _unknown(credits, "missing", waiting)
    need = need or Need(result.rrf, result.demand_rate or 0)
    overclaimed = "design_not_reached" in [rule.code for each in credits for rule in each.broken_rules]
    # A function that nothing needs cannot fail its scenarios.
    needed = function if exceeds(need.rrf, 1) else None
    if needed and needed.pfd is None:
        return _unknown(credits, "no_pfd", waiting)
    gap = product((need.rrf, needed.pfd or 0)) if needed else need.rrf
    if exceeds(gap, 1):
        return Verdict("gap", "design_not_reached" if overclaimed else "shared" if need.shared else "", gap)
    design = needed.layer.design if needed else None
    if needed and required_sil(need.rrf) == "b":
        return Verdict("gap", "one_function_not_enough")
    if design and design.verdict == "fail" and design_counts:
        return Verdict("gap", "design_falls_short")
    if waiting or not need.complete:
        return Verdict("incomplete", "waiting" if waiting else "shared_incomplete")
    doubts = {
        _flattered(result): True,
        "design_not_reached": overclaimed,
        "high_demand": needed and is_high_demand(need.demand_rate),
        TWIN: need.with_twins and function and exceeds(product((need.with_twins, function.pfd or 1)), 1),
        "shared_in_doubt": need.in_doubt,
        "function_in_doubt": design and design.verdict in ("provisional", "incomplete"),
    }
    doubt = next((reason for reason, holds in doubts.items() if reason and holds), "")
    return Verdict("provisional" if doubt else "met", doubt)


def _flattered(result: Result) -> str:
    return (
        next((each.code for each in result.warnings if each.code in FLATTERING), "")
        if result.warnings
        else ""
    )


def _unknown(credits: Sequence[Credit], otherwise: str, waiting: bool) -> Verdict:
    if waiting:
        return Verdict("incomplete", "waiting")
    unfinished = any(each.layer.design and each.layer.design.pfd is None for each in credits)
    return Verdict("incomplete", "design_incomplete" if unfinished else otherwise)


def judge_group(results: Sequence[Mapping[str, Any]], remaining_rrf: float | None) -> Verdict:
    """Of the stored results of scenarios with one consequence, whose gaps add up to `remaining_rrf`."""
    codes = {each.get("verdict", "incomplete") for each in results}
    reasons = {each.get("reason", "") for each in results if each.get("verdict") == "gap"}
    common = reasons.pop() if len(reasons) == 1 else ""
    if remaining_rrf is not None and exceeds(remaining_rrf, 1):
        return Verdict("gap", common or ("summed" if len(results) > 1 else ""), remaining_rrf)
    if "gap" in codes:
        return Verdict("gap", common or "member_gap")
    if "incomplete" in codes or remaining_rrf is None:
        return Verdict("incomplete", "member_incomplete" if results else "")
    return Verdict("provisional", "member_provisional") if "provisional" in codes else Verdict("met")


def loses_target(before: Verdict, after: Verdict) -> bool:
    """The target is missed afterwards, and was not known to be missed before."""
    return after.verdict == "gap" and before.verdict != "gap"
