"""How a function's result moves with its proof-test interval.

One interval is given to every group, or to those named in `keys`. A certified figure never moves.
"""

from bisect import bisect_left
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from hazop.methods.decimals import HOURS_A_YEAR, quotient
from lopa.methods.findings import Finding, Key, finding
from sil.methods.pfd import Group
from sil.methods.verification import OUT_OF_RANGE, Requirement, Verification, verify

HORIZON_H = 30 * HOURS_A_YEAR
_CURVE_POINTS = 48


@dataclass(frozen=True)
class CurvePoint:
    interval_h: float
    pfd: float | None
    pfh: float | None
    passes: bool
    in_range: bool


@dataclass(frozen=True)
class LongestInterval:
    """`at_least`: the target is still met where the search ends, at the mission time or at 30 years."""

    status: Literal["found", "at_least", "unreachable", "fixed", "incomplete", "not_required"]
    hours: int | None = None
    warnings: tuple[Finding, ...] = ()


def with_interval(group: Group, hours: float) -> Group:
    """A proof test does all that a partial stroke does, and none can be later than the overhaul."""
    stroke = group.pst_interval_h and min(group.pst_interval_h, hours)
    mission = group.mission_h and max(group.mission_h, hours)
    return replace(group, test_interval_h=hours, pst_interval_h=stroke, mission_h=mission)


def at_interval(
    groups: Sequence[Group], requirement: Requirement, hours: float, keys: Collection[Key] | None = None
) -> Verification:
    changed = [with_interval(group, hours) if _varies(group, keys) else group for group in groups]
    return verify(changed, requirement)


def interval_curve(
    groups: Sequence[Group],
    requirement: Requirement,
    up_to_h: float = 10 * HOURS_A_YEAR,
    keys: Collection[Key] | None = None,
) -> list[CurvePoint]:
    """Evenly spaced points, ending at the mission time if that is sooner. Empty while data is missing."""
    end = min(up_to_h, _ceiling(groups, keys))
    points = []
    for step in range(1, _CURVE_POINTS + 1):
        hours = quotient(end * step, _CURVE_POINTS)
        result = at_interval(groups, requirement, hours, keys)
        if result.achieved_sil is None:
            return []
        in_range = all(warning.code not in OUT_OF_RANGE for warning in result.warnings)
        points.append(CurvePoint(hours, result.pfd, result.pfh, result.verdict == "pass", in_range))
    return points


def longest_interval(
    groups: Sequence[Group], requirement: Requirement, keys: Collection[Key] | None = None
) -> LongestInterval:
    """The most whole hours at which the function passes, with the warnings that hold at that interval."""
    ceiling = int(_ceiling(groups, keys))
    verdict = at_interval(groups, requirement, min(1, _ceiling(groups, keys)), keys).verdict
    if verdict == "incomplete" or verdict == "not_required":
        return LongestInterval(verdict)
    if not any(_varies(group, keys) for group in groups):
        return LongestInterval("fixed")
    if verdict == "fail" or not ceiling:
        return LongestInterval("unreachable")
    # PFDavg and PFH never fall as the interval grows, so the passes all come before the failures.
    hours = bisect_left(
        range(1, ceiling + 1), True, key=lambda h: at_interval(groups, requirement, h, keys).verdict != "pass"
    )
    held = (
        finding("certified_held", "certified_pfd", group=group.key) for group in groups if group.certified
    )
    warnings = (*at_interval(groups, requirement, hours, keys).warnings, *held)
    return LongestInterval("at_least" if hours == ceiling else "found", hours, warnings)


def _varies(group: Group, keys: Collection[Key] | None) -> bool:
    return not group.certified and (keys is None or group.key in keys)


def _ceiling(groups: Sequence[Group], keys: Collection[Key] | None) -> float:
    imperfect = (group for group in groups if _varies(group, keys) and group.test_coverage < 1)
    return min([HORIZON_H, *(group.mission_h for group in imperfect if group.mission_h)])
