"""PFDavg and PFH of a voted group, by the simplified equations of IEC 61508-6, annex B."""

import re
from dataclasses import dataclass
from functools import cached_property
from math import perm, prod
from typing import Any

from hazop.methods.decimals import difference, exceeds, settle
from lopa.methods.findings import (
    Finding,
    InputError,
    Key,
    check_choice,
    check_number,
    check_probability,
    finding,
)
from sil.methods.units import HIGHEST_RATE, LONGEST_INTERVAL

ROLES = ("sensor", "logic_solver", "final_element")
MOST_CHANNELS = 16
HARDWARE_TYPES = ("A", "B")
HIGHEST_ERROR_FACTOR = 100
# The equations take 1 − exp(−λt) for λt.
VALID_UP_TO = 0.1

_VOTING = re.compile(r"([0-9]{1,3}) ?(?:oo|out of|of|de) ?([0-9]{1,3})")


def parse_voting(voting: str) -> tuple[int, int]:
    """M and N: the function acts when M of its N channels do.

    >>> parse_voting("2oo3")
    (2, 3)
    """
    match = _VOTING.fullmatch(str(voting).strip().lower())
    if not match or not 1 <= int(match[1]) <= int(match[2]) <= MOST_CHANNELS:
        raise InputError("impossible_voting", "voting", value=str(voting), most=MOST_CHANNELS)
    return int(match[1]), int(match[2])


@dataclass(frozen=True)
class Channel:
    """One device. Rates are per hour. `capability` is its systematic capability, from 1 to 4.

    Channels with the same `origin` take their rates from one source, so those rates err together.
    """

    lambda_du: float | None = None
    lambda_dd: float | None = None
    lambda_s: float | None = None
    hardware_type: str | None = None
    capability: int | None = None
    prior_use: bool = False
    error_factor: float | None = None
    origin: Key = ""
    tag: str = ""

    def __post_init__(self) -> None:
        for field in ("lambda_du", "lambda_dd", "lambda_s"):
            check_number(field, getattr(self, field), 0, HIGHEST_RATE)
        if self.hardware_type is not None:
            check_choice("hardware_type", self.hardware_type, HARDWARE_TYPES)
        check_number("capability", self.capability, 1, 4)
        check_number("error_factor", self.error_factor, 1, HIGHEST_ERROR_FACTOR)


@dataclass(frozen=True)
class Group:
    """Channels that vote. Rates are per hour and per channel; times are in hours.

    With `channels`, which may differ, `lambda_du` and `lambda_dd` become the highest among them.

    `mission_h` is the interval at which what the proof test misses is revealed. A certified figure is
    for the whole group, and replaces the equations. A partial-stroke test reveals `pst_coverage` of λDU.
    `integrated` and `route_1h` choose the PFD and the table of architecture that count.
    """

    voting: str = "1oo1"
    lambda_du: float | None = None
    lambda_dd: float | None = None
    beta: float | None = None
    beta_d: float | None = None
    test_interval_h: float | None = None
    mttr_h: float | None = None
    mrt_h: float | None = None
    test_coverage: float = 1.0
    mission_h: float | None = None
    certified_pfd: float | None = None
    certified_pfh: float | None = None
    role: str = "sensor"
    key: Key = ""
    pst_interval_h: float | None = None
    pst_coverage: float | None = None
    channels: tuple[Channel, ...] = ()
    detected_trips: bool = False
    integrated: bool = False
    route_1h: bool = False

    def __post_init__(self) -> None:
        self._take_channels()
        check_choice("role", self.role, ROLES)
        for field in ("lambda_du", "lambda_dd", "certified_pfh"):
            check_number(field, getattr(self, field), 0, HIGHEST_RATE)
        for field in ("beta", "beta_d", "test_coverage", "pst_coverage", "certified_pfd"):
            check_probability(field, getattr(self, field))
        for field in ("test_interval_h", "mttr_h", "mrt_h", "mission_h", "pst_interval_h"):
            check_number(field, getattr(self, field), 0, LONGEST_INTERVAL)
        if self.test_coverage is None:
            raise InputError("missing", "test_coverage")
        for field in ("test_interval_h", "mission_h", "pst_interval_h", "certified_pfd", "certified_pfh"):
            if getattr(self, field) == 0:
                raise InputError("not_positive", field)
        interval, mission = self.test_interval_h, self.mission_h
        if self.test_coverage < 1 and interval and mission and exceeds(interval, mission):
            raise InputError("mission_too_short", "mission_h", value=mission, test_interval_h=interval)
        if self.pst_coverage and exceeds(self.pst_coverage, self.test_coverage):
            raise InputError(
                "stroke_covers_more",
                "pst_coverage",
                value=self.pst_coverage,
                test_coverage=self.test_coverage,
            )
        if self.pst_interval_h and interval and exceeds(self.pst_interval_h, interval):
            raise InputError(
                "stroke_too_rare", "pst_interval_h", value=self.pst_interval_h, test_interval_h=interval
            )

    def _take_channels(self) -> None:
        count = parse_voting(self.voting)[1]
        if not self.channels:
            return
        if len(self.channels) != count and not self.certified:
            raise InputError("channel_count", "channels", count=len(self.channels), voting=self.voting)
        for field in ("lambda_du", "lambda_dd"):
            rates = [getattr(channel, field) for channel in self.channels]
            object.__setattr__(self, field, None if None in rates else max(rates))

    @property
    def each_channel(self) -> tuple[Channel, ...]:
        return self.channels or (Channel(self.lambda_du, self.lambda_dd),) * parse_voting(self.voting)[1]

    @cached_property
    def tests(self) -> list[tuple[float, float]]:
        """Each share of λDU with the hours between the tests that reveal it, the most frequent first."""
        stroke = self.pst_coverage or 0.0
        shares = (stroke, difference(self.test_coverage, stroke), difference(1, self.test_coverage))
        intervals = (self.pst_interval_h, self.test_interval_h, self.mission_h)
        return [(share, hours or 0.0) for share, hours in zip(shares, intervals, strict=True) if share]

    @property
    def common_cause(self) -> tuple[float, float]:
        """β and βD as the equations take them. NooN fails with any one channel, so there they are 0."""
        return (self.beta or 0.0, self.beta_d or 0.0) if self.fault_tolerance else (0.0, 0.0)

    @cached_property
    def fault_tolerance(self) -> int:
        needed, channels = parse_voting(self.voting)
        return channels - needed

    @property
    def certified(self) -> bool:
        return self.certified_pfd is not None or self.certified_pfh is not None


@dataclass(frozen=True)
class GroupResult:
    """`pfh` is per hour. `common_cause_pfd` is the part of `pfd` that redundancy does not lower.

    Far outside their range the equations give a `pfd` above 1. It is kept, with a warning.
    """

    pfd: float | None
    pfh: float | None
    common_cause_pfd: float | None = None
    missing: tuple[Finding, ...] = ()
    warnings: tuple[Finding, ...] = ()


def evaluate_group(group: Group) -> GroupResult:
    """With r = N − M + 1 failures needed to lose the function, and λ = (1 − β)·λDU + (1 − βD)·λDD:

        x(k)   = (θ·τ + (c − θ)·T + (1 − c)·Tm) / k + MRT
        t(k)   = (λDU·x(k) + λDD·MTTR) / (λDU + λDD)
        PFDavg = N!/(M − 1)! · λ^r · t(2)…t(r + 1) + β·λDU·x(2) + βD·λDD·MTTR
        PFH    = N!/(M − 1)! · λ^(r − 1) · (1 − β)·λDU · t(2)…t(r) + β·λDU

    θ and τ are the coverage and interval of partial strokes. NooN is the same with β = βD = 0.
    The sensors of IEC 61508-6, B.3.2.4, printed as 2.3E-4:

    >>> f"{evaluate_group(Group('2oo3', 2.5e-7, 2.25e-6, 0.2, 0.1, 8760, 8, 8)).pfd:.1E}"
    '2.3E-04'
    """
    if group.certified:
        return GroupResult(group.certified_pfd, group.certified_pfh)
    if missing := tuple(finding("missing", field, group=group.key) for field in _blanks(group)):
        return GroupResult(None, None, missing=missing)
    # Whatever is still blank has no part in the result.
    undetected, detected = group.lambda_du or 0.0, group.lambda_dd or 0.0
    if not undetected + detected:
        return GroupResult(0.0, 0.0, 0.0, warnings=(finding("zero_rate", "lambda_du", group=group.key),))
    pfd, pfh, common = annex_b(group, undetected, detected)
    exposures = {
        "test_interval_h": undetected * _hidden_for(group),
        "mttr_h": detected * (group.mttr_h or 0.0),
        "mrt_h": undetected * (group.mrt_h or 0.0),
    }
    warnings = [
        finding("outside_range", field, group=group.key, value=settle(exposure), limit=VALID_UP_TO)
        for field, exposure in exposures.items()
        if exceeds(exposure, VALID_UP_TO)
    ]
    if exceeds(pfd, 1):
        warnings.append(finding("pfd_above_one", "pfd", group=group.key))
    if not undetected:
        warnings.append(finding("zero_rate", "lambda_du", group=group.key))
    return GroupResult(settle(pfd), settle(pfh), settle(common), warnings=tuple(warnings))


def annex_b(group: Group, undetected: Any, detected: Any) -> tuple[Any, Any, Any]:
    """PFDavg, PFH and the PFD of common cause at these rates: numbers, or arrays of them, not both 0."""
    mttr, mrt, hidden_for = group.mttr_h or 0.0, group.mrt_h or 0.0, _hidden_for(group)
    channels, failures = parse_voting(group.voting)[1], group.fault_tolerance + 1
    beta, beta_d = group.common_cause

    def down_time(k: int) -> Any:
        return (undetected * (hidden_for / k + mrt) + detected * mttr) / (undetected + detected)

    independent_undetected = difference(1, beta) * undetected
    rate = independent_undetected + difference(1, beta_d) * detected
    one_from_failing = perm(channels, failures) * prod(rate * down_time(k) for k in range(2, failures + 1))
    common = beta * undetected * (hidden_for / 2 + mrt) + beta_d * detected * mttr
    pfd = one_from_failing * rate * down_time(failures + 1) + common
    return pfd, one_from_failing * independent_undetected + beta * undetected, common


def _hidden_for(group: Group) -> float:
    return sum(share * hours for share, hours in group.tests)


def _blanks(group: Group) -> list[str]:
    redundant, diagnosed = group.fault_tolerance > 0, group.lambda_dd != 0
    needed = {
        "lambda_du": True,
        "lambda_dd": True,
        "beta": redundant,
        "beta_d": redundant and diagnosed,
        "test_interval_h": True,
        "mttr_h": diagnosed,
        "mrt_h": True,
        "mission_h": group.test_coverage < 1,
        "pst_interval_h": bool(group.pst_coverage),
        "pst_coverage": group.pst_interval_h is not None,
    }
    return [field for field, matters in needed.items() if matters and getattr(group, field) is None]
