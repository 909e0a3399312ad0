"""PFDavg and PFH of a voted group, by the simplified equations of IEC 61508-6, annex B."""

import re
from dataclasses import dataclass
from math import perm, prod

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
# The equations take 1 − exp(−λt) for λt.
VALID_UP_TO = 0.1

_VOTING = re.compile(r"([0-9]{1,3}) ?oo ?([0-9]{1,3})")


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
class Group:
    """Identical channels. Rates are per hour and per channel; times are in hours.

    `mission_h` is the interval at which what the proof test misses is revealed. A certified figure is
    for the whole group, and replaces the equations.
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

    def __post_init__(self) -> None:
        parse_voting(self.voting)
        check_choice("role", self.role, ROLES)
        for field in ("lambda_du", "lambda_dd", "certified_pfh"):
            check_number(field, getattr(self, field), 0, HIGHEST_RATE)
        for field in ("beta", "beta_d", "test_coverage", "certified_pfd"):
            check_probability(field, getattr(self, field))
        for field in ("test_interval_h", "mttr_h", "mrt_h", "mission_h"):
            check_number(field, getattr(self, field), 0, LONGEST_INTERVAL)
        if self.test_coverage is None:
            raise InputError("missing", "test_coverage")
        for field in ("test_interval_h", "mission_h", "certified_pfd", "certified_pfh"):
            if getattr(self, field) == 0:
                raise InputError("not_positive", field)
        interval, mission = self.test_interval_h, self.mission_h
        if self.test_coverage < 1 and interval and mission and exceeds(interval, mission):
            raise InputError("mission_too_short", "mission_h", value=mission, test_interval_h=interval)

    @property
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

        x(k)   = (c·T + (1 − c)·Tm) / k + MRT
        t(k)   = (λDU·x(k) + λDD·MTTR) / (λDU + λDD)
        PFDavg = N!/(M − 1)! · λ^r · t(2)…t(r + 1) + β·λDU·x(2) + βD·λDD·MTTR
        PFH    = N!/(M − 1)! · λ^(r − 1) · (1 − β)·λDU · t(2)…t(r) + β·λDU

    NooN is the same with β = βD = 0. The sensors of IEC 61508-6, B.3.2.4, printed as 2.3E-4:

    >>> f"{evaluate_group(Group('2oo3', 2.5e-7, 2.25e-6, 0.2, 0.1, 8760, 8, 8)).pfd:.1E}"
    '2.3E-04'
    """
    if group.certified:
        return GroupResult(group.certified_pfd, group.certified_pfh)
    if missing := tuple(finding("missing", field, group=group.key) for field in _blanks(group)):
        return GroupResult(None, None, missing=missing)
    # Whatever is still blank has no part in the result.
    undetected, detected = group.lambda_du or 0.0, group.lambda_dd or 0.0
    mttr, mrt = group.mttr_h or 0.0, group.mrt_h or 0.0
    channels, failures = parse_voting(group.voting)[1], group.fault_tolerance + 1
    beta, beta_d = (group.beta or 0.0, group.beta_d or 0.0) if failures > 1 else (0.0, 0.0)
    hidden_for = group.test_coverage * (group.test_interval_h or 0.0)
    hidden_for += difference(1, group.test_coverage) * (group.mission_h or 0.0)
    if not undetected + detected:
        return GroupResult(0.0, 0.0, 0.0, warnings=(finding("zero_rate", "lambda_du", group=group.key),))

    def down_time(k: int) -> float:
        return (undetected * (hidden_for / k + mrt) + detected * mttr) / (undetected + detected)

    independent_undetected = difference(1, beta) * undetected
    rate = independent_undetected + difference(1, beta_d) * detected
    one_from_failing = perm(channels, failures) * prod(rate * down_time(k) for k in range(2, failures + 1))
    common = beta * undetected * (hidden_for / 2 + mrt) + beta_d * detected * mttr
    pfd = one_from_failing * rate * down_time(failures + 1) + common
    pfh = one_from_failing * independent_undetected + beta * undetected

    exposures = {
        "test_interval_h": undetected * hidden_for,
        "mttr_h": detected * mttr,
        "mrt_h": undetected * mrt,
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
    }
    return [field for field, matters in needed.items() if matters and getattr(group, field) is None]
