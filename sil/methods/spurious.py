"""How often a voted group trips with no demand."""

from math import comb

from hazop.methods.decimals import HOURS_A_YEAR, difference, settle
from sil.methods.pfd import Group, parse_voting


def spurious_blanks(group: Group) -> list[str]:
    needed, count = parse_voting(group.voting)
    channels = group.each_channel
    blank = {
        "lambda_s": any(each.lambda_s is None for each in channels),
        "lambda_dd": group.detected_trips and any(each.lambda_dd is None for each in channels),
        "beta": count > 1 and group.beta is None,
        "mttr_h": needed > 1 and group.mttr_h is None,
    }
    return [field for field, is_blank in blank.items() if is_blank]


def spurious_rate(group: Group) -> float | None:
    """Trips a year, or None while an input is blank. Per hour, with the highest λS among the channels:

        N · C(N − 1, M − 1) · ((1 − β)·λS)^M · MTTR^(M − 1) + β·λS

    Where a detected failure trips its channel, λDD is added to λS.

    >>> from sil.methods.pfd import Channel
    >>> round(spurious_rate(Group("1oo2", beta=0.05, channels=(Channel(lambda_s=5e-6),) * 2)), 5)
    0.08541
    """
    if spurious_blanks(group):
        return None
    needed, count = parse_voting(group.voting)
    rate = max(
        (each.lambda_s or 0.0) + ((each.lambda_dd or 0.0) if group.detected_trips else 0.0)
        for each in group.each_channel
    )
    beta, mttr = group.beta or 0.0, group.mttr_h or 0.0
    alone = (
        count * comb(count - 1, needed - 1) * (difference(1, beta) * rate) ** needed * mttr ** (needed - 1)
    )
    return settle((alone + beta * rate) * HOURS_A_YEAR)
