"""What a plant's record says of the rates and intervals that a design assumed."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from typing import Literal

from hazop.methods.decimals import exceeds

# Of the two bounds together, so each is one-sided at 95%.
CONFIDENCE = 0.9
_HOURS_A_DAY = 24


@dataclass(frozen=True)
class Observed:
    """Rates are per unit of `exposure`. `worse` and `better`: the assumed rate lies outside the bounds."""

    count: int
    exposure: float
    rate: float
    lower: float
    upper: float
    assumed: float | None
    finding: Literal["worse", "better", "consistent"] | None


@dataclass(frozen=True)
class Schedule:
    last_test: date | None
    due: date
    days_overdue: int
    kept_interval_h: float


def poisson_bounds(count: int, exposure: float, confidence: float = CONFIDENCE) -> tuple[float, float]:
    """Garwood's exact bounds on a rate: χ²(α/2; 2n) / 2t and χ²(1 − α/2; 2n + 2) / 2t.

    >>> [round(each, 3) for each in poisson_bounds(3, 1)]
    [0.818, 7.754]
    """
    from scipy.special import gammaincinv  # slow to import

    tail = (1 - confidence) / 2
    lower = float(gammaincinv(count, tail)) if count else 0.0
    return lower / exposure, float(gammaincinv(count + 1, 1 - tail)) / exposure


def observed(count: int, exposure: float, assumed: float | None) -> Observed:
    lower, upper = poisson_bounds(count, exposure)
    finding: Literal["worse", "better", "consistent"] | None = None
    if assumed is not None:
        finding = (
            "worse" if exceeds(lower, assumed) else "better" if exceeds(assumed, upper) else "consistent"
        )
    return Observed(count, exposure, count / exposure, lower, upper, assumed, finding)


def hours_between(start: date, end: date) -> float:
    return max((end - start).days, 0) * _HOURS_A_DAY


def schedule(start: date, tests: Iterable[date], interval_h: float, today: date) -> Schedule:
    """The interval kept is the mean of the gaps between tests, each weighted by its length, since a long gap
    is both worse and lasts longer. The gap that is still open counts in its place once it is longer.

    >>> kept = schedule(date(2021, 1, 1), [date(2023, 1, 1)], 8760, date(2024, 1, 31))
    >>> kept.due.isoformat(), kept.days_overdue, kept.kept_interval_h
    ('2024-01-01', 30, 17520.0)
    """
    done = sorted({each for each in tests if each <= today})
    moments = sorted({start, *(each for each in done if each > start)})
    gaps = [hours_between(*pair) for pair in pairwise(moments)]
    usual = sum(gap * gap for gap in gaps) / sum(gaps) if gaps else interval_h
    due = moments[-1] + timedelta(days=min(interval_h // _HOURS_A_DAY, (date.max - moments[-1]).days))
    kept = max(usual, hours_between(moments[-1], today))
    return Schedule(done[-1] if done else None, due, max((today - due).days, 0), float(kept))
