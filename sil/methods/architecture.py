"""What limits a SIL besides its PFD: route 1H of IEC 61508-2, and systematic capability."""

from hazop.methods.decimals import exceeds, quotient, total
from lopa.methods.bands import SILS, Sil
from sil.methods.pfd import Channel, Group

# A band includes its lower limit.
_SFF_LIMITS = (0.6, 0.9, 0.99)
# By type and band of SFF, the highest SIL at a fault tolerance of 0, 1 and 2.
_ROUTE_1H: dict[str, tuple[tuple[Sil, Sil, Sil], ...]] = {
    "A": (("1", "2", "3"), ("2", "3", "4"), ("3", "4", "4"), ("3", "4", "4")),
    "B": (("none", "1", "2"), ("1", "2", "3"), ("2", "3", "4"), ("3", "4", "4")),
}
_ROUTE_1H_NEEDS = ("lambda_du", "lambda_dd", "lambda_s", "hardware_type")


def safe_failure_fraction(channel: Channel) -> float | None:
    """SFF = (λS + λDD) / (λS + λDD + λDU). None while a rate is blank, or if all are 0.

    >>> safe_failure_fraction(Channel(1e-7, 6e-7, 3e-7))
    0.9
    """
    if channel.lambda_du is None or channel.lambda_dd is None or channel.lambda_s is None:
        return None
    harmless = total([channel.lambda_s, channel.lambda_dd])
    every = total([harmless, channel.lambda_du])
    return quotient(harmless, every) if every else None


def lowest_sff(group: Group) -> float | None:
    fractions = [safe_failure_fraction(channel) for channel in group.each_channel]
    return None if None in fractions else min(each or 0.0 for each in fractions)


def route_1h_blanks(group: Group) -> list[str]:
    channels = group.each_channel
    return [field for field in _ROUTE_1H_NEEDS if any(getattr(each, field) is None for each in channels)]


def sil_of_route_1h(group: Group) -> Sil | None:
    """The highest SIL that the weakest channel allows at the group's fault tolerance. None: not assessed.

    >>> sil_of_route_1h(Group("1oo2", channels=(Channel(1e-7, 6e-7, 3e-7, "B"),) * 2))
    '3'
    """
    if route_1h_blanks(group):
        return None
    tolerance = min(group.fault_tolerance, 2)
    allowed = (_ROUTE_1H[each.hardware_type or "B"][_band(each)][tolerance] for each in group.each_channel)
    return min(allowed, key=SILS.index)


def capability_of(group: Group) -> Sil | None:
    """The highest SIL that the weakest assessed device allows. Prior use sets no limit."""
    known = [4 if each.prior_use else each.capability for each in group.channels]
    lowest = min(filter(None, known), default=None)
    return None if lowest is None else SILS[lowest + 1]


def is_capability_assessed(group: Group) -> bool:
    return all(each.prior_use or each.capability for each in group.each_channel)


def _band(channel: Channel) -> int:
    fraction = safe_failure_fraction(channel) or 0.0
    return sum(not exceeds(limit, fraction) for limit in _SFF_LIMITS)
