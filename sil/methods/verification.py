"""Whether a safety function's design gives what is required of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from hazop.methods.decimals import HOURS_A_YEAR, exceeds, product, quotient, total
from lopa.methods.bands import SILS, Sil, highest_sil, is_high_demand
from lopa.methods.combination import Combination
from lopa.methods.findings import Finding, InputError, check_choice, check_number, finding
from sil.methods.architecture import capability_of, route_1h_blanks, sil_of_route_1h
from sil.methods.integrated import integrated_pfd
from sil.methods.pfd import ROLES, Group, GroupResult, evaluate_group
from sil.methods.risk_graph import GraphResult

Verdict = Literal["pass", "fail", "incomplete", "not_required"]

OUT_OF_RANGE = ("outside_range", "pfd_above_one")
_PFD_BELOW: dict[Sil, float] = {"4": 1e-4, "3": 1e-3, "2": 1e-2, "1": 1e-1, "a": 1}
_PFH_BELOW: dict[Sil, float] = {"4": 1e-8, "3": 1e-7, "2": 1e-6, "1": 1e-5}


@dataclass(frozen=True)
class Requirement:
    """`rrf` and the `demand_rate` behind it come from LOPA. Above one a year is always `high_demand`."""

    sil: Sil | None
    rrf: float | None = None
    demand_rate: float | None = None
    high_demand: bool = False

    def __post_init__(self) -> None:
        if self.sil is not None:
            check_choice("sil", self.sil, SILS)
        check_number("rrf", self.rrf)
        check_number("demand_rate", self.demand_rate)
        if is_high_demand(self.demand_rate):
            object.__setattr__(self, "high_demand", True)
        if self.high_demand and self.rrf and not self.demand_rate:
            raise InputError("missing", "demand_rate")

    @property
    def target(self) -> float | None:
        """The highest PFDavg that gives the RRF, or in high demand the highest PFH.

        In high demand the function's failures take the place of demand rate × PFD, so the same
        tolerable frequency needs PFH ≤ demand rate / (RRF × 8760).
        """
        if not self.rrf:
            return None
        if self.demand_rate and self.high_demand:
            return quotient(self.demand_rate, product([self.rrf, HOURS_A_YEAR]))
        return min(quotient(1, self.rrf), 1.0)


@dataclass(frozen=True)
class GroupShare:
    """`share` is the group's fraction of the function's PFDavg, or in high demand of its PFH."""

    group: Group
    result: GroupResult
    share: float | None


@dataclass(frozen=True)
class Verification:
    """`achieved_sil` is the lowest of the SILs by failures, by architecture and by capability.

    `sil_by_capability` is that of the weakest device among those assessed, and None if none is.
    """

    verdict: Verdict
    groups: tuple[GroupShare, ...]
    missing: tuple[Finding, ...]
    warnings: tuple[Finding, ...]
    shortfalls: tuple[Finding, ...] = ()
    pfd: float | None = None
    pfh: float | None = None
    achieved_rrf: float | None = None
    sil_by_failures: Sil | None = None
    sil_by_architecture: Sil | None = None
    achieved_sil: Sil | None = None
    sil_by_capability: Sil | None = None


def requirement_from(lopa: Combination | None = None, graph: GraphResult | None = None) -> Requirement:
    """The stricter of the methods in use. It is unknown while either of them is incomplete."""
    methods = [method for method in (lopa, graph) if method]
    sil = highest_sil(method.sil for method in methods)
    high_demand = any(is_high_demand(method.demand_rate) for method in methods)
    return Requirement(sil, lopa.rrf if lopa else None, lopa.demand_rate if lopa else None, high_demand)


def sil_of_pfd(pfd: float) -> Sil:
    """SIL n is 10^-(n+1) ≤ PFDavg < 10^-n. Nothing is better than SIL 4.

    >>> sil_of_pfd(0.01), sil_of_pfd(0.0099)
    ('1', '2')
    """
    return next((sil for sil, limit in _PFD_BELOW.items() if exceeds(limit, pfd)), "none")


def sil_of_pfh(pfh: float) -> Sil:
    """SIL n is 10^-(n+5) ≤ PFH < 10^-(n+4), per hour."""
    return next((sil for sil, limit in _PFH_BELOW.items() if exceeds(limit, pfh)), "none")


def minimum_fault_tolerance(sil: Sil, high_demand: bool = False) -> int:
    return {"2": int(high_demand), "3": 1, "4": 2, "b": 2}.get(sil, 0)


def sil_of_architecture(fault_tolerance: int, high_demand: bool = False) -> Sil:
    """The highest SIL that a hardware fault tolerance, N − M, allows."""
    return next(sil for sil in SILS[-2::-1] if minimum_fault_tolerance(sil, high_demand) <= fault_tolerance)


def architecture_of(group: Group, high_demand: bool = False) -> Sil:
    """The highest SIL that the group's chosen route allows. Route 1H allows none while it lacks data."""
    if group.route_1h:
        return sil_of_route_1h(group) or "none"
    return sil_of_architecture(group.fault_tolerance, high_demand)


def by_annex_b(group: Group) -> GroupResult:
    """As it may be shown: no PFD above 1."""
    result = evaluate_group(group)
    if result.pfd is None or result.pfd <= 1:
        return result
    return replace(result, pfd=1.0, common_cause_pfd=min(result.common_cause_pfd or 0.0, 1.0))


def figures_of(group: Group, high_demand: bool = False) -> GroupResult:
    """The figures of record: those of annex B, or with the integrated PFD where that was chosen."""
    result = by_annex_b(group)
    if not group.integrated or group.certified or result.missing:
        return result
    # The integral holds for any λT, but the PFH is still that of annex B.
    warnings = (each for each in result.warnings if high_demand or each.code not in OUT_OF_RANGE)
    return replace(result, pfd=integrated_pfd(group), common_cause_pfd=None, warnings=tuple(warnings))


def verify(groups: Sequence[Group], requirement: Requirement) -> Verification:
    """Sums the groups. A function passes on its band, its RRF, its architecture and its capability."""
    high_demand = requirement.high_demand
    results = [figures_of(group, high_demand) for group in groups]
    figures = [result.pfh if high_demand else result.pfd for result in results]
    missing = list(_missing(groups, results, high_demand))
    warnings = [warning for result in results for warning in result.warnings]
    if high_demand:
        redundant = (group for group in groups if group.fault_tolerance and not group.certified)
        warnings += [finding("pfh_optimistic", "beta", group=group.key) for group in redundant]
    figure = None if missing else _sum(figures)
    shares = tuple(
        GroupShare(group, result, quotient(part, figure) if figure and part is not None else None)
        for group, result, part in zip(groups, results, figures, strict=True)
    )
    if requirement.sil is None:
        missing.append(finding("missing", "required_sil"))
    verdict: Verdict = "not_required" if requirement.sil == "none" else "incomplete"
    verification = Verification(verdict, shares, tuple(missing), tuple(warnings))
    if figure is None:
        return verification

    by_failures = sil_of_pfh(figure) if high_demand else sil_of_pfd(figure)
    by_architecture = min((architecture_of(group, high_demand) for group in groups), key=SILS.index)
    by_capability = min(filter(None, map(capability_of, groups)), key=SILS.index, default=None)
    shortfalls = tuple(_shortfalls(groups, requirement, figure, by_failures))
    if requirement.sil not in (None, "none"):
        verdict = "fail" if shortfalls else "pass"
    pfd = _sum([result.pfd for result in results])
    pfd = pfd and min(pfd, 1.0)
    return replace(
        verification,
        verdict=verdict,
        shortfalls=shortfalls,
        pfd=pfd,
        pfh=_sum([result.pfh for result in results]),
        achieved_rrf=quotient(1, pfd) if pfd and not high_demand else None,
        sil_by_failures=by_failures,
        sil_by_architecture=by_architecture,
        sil_by_capability=by_capability,
        achieved_sil=min(by_failures, by_architecture, by_capability or "4", key=SILS.index),
    )


def band_limit(requirement: Requirement) -> float | None:
    """What PFDavg, or in high demand PFH, must stay below to be in the required band."""
    limits = _PFH_BELOW if requirement.high_demand else _PFD_BELOW
    return limits.get(requirement.sil) if requirement.sil else None


def creditable_pfd(groups: Sequence[Group]) -> float | None:
    """The PFD that LOPA may credit: the design's own, but no better than architecture and capability allow.

    It does not depend on the requirement, so functions that credit each other make no loop.

    >>> creditable_pfd([Group("1oo1", certified_pfd=1e-4, role=role) for role in ROLES])
    0.001
    """
    design = verify(groups, Requirement(None))
    if design.pfd is None or design.sil_by_architecture is None:
        return None
    ceiling = min(design.sil_by_architecture, design.sil_by_capability or "4", key=SILS.index)
    return max(design.pfd, quotient(_PFD_BELOW.get(ceiling, 1), 10))


def _sum(figures: Sequence[float | None]) -> float | None:
    return None if None in figures else total(filter(None, figures))


def _missing(groups: Sequence[Group], results: Sequence[GroupResult], high_demand: bool) -> Iterator[Finding]:
    for role in ROLES:
        if all(group.role != role for group in groups):
            yield finding("missing", "groups", role=role)
    certificate = "certified_pfh" if high_demand else "certified_pfd"
    for group, result in zip(groups, results, strict=True):
        yield from result.missing
        if group.route_1h:
            known = {each.field for each in result.missing}
            blanks = (field for field in route_1h_blanks(group) if field not in known)
            yield from (finding("missing", field, group=group.key) for field in blanks)
        if group.certified and getattr(group, certificate) is None:
            yield finding("missing", certificate, group=group.key)


def _shortfalls(
    groups: Sequence[Group], requirement: Requirement, figure: float, by_failures: Sil
) -> Iterator[Finding]:
    sil, target = requirement.sil, requirement.target
    if sil is None or sil == "none":
        return
    measure = "pfh" if requirement.high_demand else "pfd"
    # PFH has no band below SIL 1.
    has_band = sil != "a" or not requirement.high_demand
    if sil == "b":
        yield finding("one_function_not_enough", "required_sil")
    elif has_band and SILS.index(by_failures) < SILS.index(sil):
        yield finding("band_not_met", measure, required=sil, achieved=by_failures)
    if target is not None and exceeds(figure, target):
        yield finding("rrf_not_met", measure, value=figure, target=target, rrf=requirement.rrf)
    for group in groups:
        yield from _constraints(group, sil, requirement.high_demand)


def _constraints(group: Group, sil: Sil, high_demand: bool) -> Iterator[Finding]:
    def too_low(allowed: Sil | None) -> bool:
        return allowed is not None and sil not in ("a", "b") and SILS.index(allowed) < SILS.index(sil)

    needed = minimum_fault_tolerance(sil, high_demand)
    if group.route_1h:
        if too_low(allowed := sil_of_route_1h(group)):
            yield finding("route_1h", "voting", group=group.key, achieved=allowed, required=sil)
    elif group.fault_tolerance < needed:
        yield finding("fault_tolerance", "voting", group=group.key, has=group.fault_tolerance, needs=needed)
    if too_low(allowed := capability_of(group)):
        yield finding("capability", "devices", group=group.key, achieved=allowed, required=sil)
