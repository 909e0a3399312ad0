"""How fast a study is going, and how long the rest will take."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

Period = tuple[datetime, datetime]

# A few minutes say nothing about the days to come.
_LEAST_HOURS = 0.25
# Any longer, and an end that comes before its start is a slip.
LONGEST_NIGHT = timedelta(hours=16)
# Times are written to the minute, so a meeting that ends at 11:00 takes in 11:00:59.
LAST_MINUTE = timedelta(minutes=1)


@dataclass(frozen=True)
class Pace:
    hours: float
    finished: int
    open_deviations: int
    # Nodes with no deviations yet. Each is taken to need as many as the others have, on average.
    empty_nodes: int
    deviations_an_hour: float | None
    hours_left: float | None


def overnight(start: time, end: time) -> timedelta:
    """The length of a meeting that passes midnight. Nothing, for any other.

    >>> overnight(time(22), time(0, 30)).seconds / 3600, overnight(time(9), time(11)).seconds
    (2.5, 0)
    """
    back = datetime.combine(date.min, start) - datetime.combine(date.min, end)
    return timedelta(days=1) - back if end < start else timedelta()


def merged(periods: Iterable[Period]) -> list[Period]:
    """Overlapping meetings count once."""
    result: list[Period] = []
    for start, end in sorted(periods):
        if result and start <= result[-1][1]:
            result[-1] = (result[-1][0], max(end, result[-1][1]))
        else:
            result.append((start, end))
    return result


def pace(periods: Iterable[Period], finishes: Iterable[datetime], nodes: Sequence[tuple[int, int]]) -> Pace:
    """`finishes` is when each deviation was finished; `nodes`, each one's deviations and finished ones."""
    meetings = merged(periods)
    hours = sum((end - start).total_seconds() for start, end in meetings) / 3600
    finished = sum(any(start <= when < end + LAST_MINUTE for start, end in meetings) for when in finishes)
    sizes = [total for total, _done in nodes if total]
    open_deviations = sum(total - done for total, done in nodes)
    empty_nodes = len(nodes) - len(sizes)
    if hours < _LEAST_HOURS or not (finished and sizes):
        return Pace(hours, finished, open_deviations, empty_nodes, None, None)
    remaining = open_deviations + empty_nodes * sum(sizes) / len(sizes)
    return Pace(hours, finished, open_deviations, empty_nodes, finished / hours, remaining * hours / finished)
