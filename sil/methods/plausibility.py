"""Values that are accepted, but unlikely. Most make sense only in another unit."""

from collections.abc import Iterator

from hazop.methods.decimals import exceeds
from lopa.methods.findings import Finding, finding
from sil.methods.pfd import Group

RATES = ("lambda_du", "lambda_dd", "lambda_s")
# A bare "1" or "12" is read as hours. Meant as years or months, it would flatter the design.
_SHORTEST_LIKELY_INTERVAL_H = 168
_LIKELY_DAYS = (180, 365)
# From a tenth of a FIT to about one failure a year.
LIKELY_RATES = (1e-10, 1e-4)
# Below this, a certified PFD is more likely a PFH.
_LOWEST_LIKELY_PFD = 1e-7


def is_unlikely_rate(rate: float | None) -> bool:
    """
    >>> [is_unlikely_rate(each) for each in (0.004, 5e-7, 5e-16, 0, None)]
    [True, False, True, False, False]
    """
    return bool(rate and (exceeds(rate, LIKELY_RATES[1]) or exceeds(LIKELY_RATES[0], rate)))


def is_unlikely_interval(hours: float | None) -> bool:
    return bool(hours and (hours < _SHORTEST_LIKELY_INTERVAL_H or hours in _LIKELY_DAYS))


def group_queries(group: Group) -> Iterator[Finding]:
    yield from unit_queries(group)
    if group.fault_tolerance and group.beta == 0 and not group.certified:
        yield finding("no_common_cause", "beta", group=group.key)


def unit_queries(group: Group) -> Iterator[Finding]:
    if group.certified:
        if group.certified_pfd and exceeds(_LOWEST_LIKELY_PFD, group.certified_pfd):
            yield finding("unlikely_pfd", "certified_pfd", group=group.key, value=group.certified_pfd)
        return
    for field in RATES:
        rates = (getattr(channel, field) for channel in group.each_channel)
        if rate := next(filter(is_unlikely_rate, rates), None):
            yield finding("unlikely_rate", field, group=group.key, value=rate)
    for field, code in (("test_interval_h", "short_interval"), ("pst_interval_h", "short_stroke_interval")):
        if is_unlikely_interval(hours := getattr(group, field)):
            yield finding(code, field, group=group.key, value=hours)
    # With a coverage below 1 this is refused. Here the mission has no part in the PFD.
    interval, mission = group.test_interval_h, group.mission_h
    if interval and mission and exceeds(interval, mission):
        yield finding("mission_too_short", "mission_h", group=group.key, value=mission, interval=interval)
