"""Event trees, after Prado (2018), section 3.6.2.2."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from hazop.methods.decimals import compare, difference, product, total
from hazop.methods.quantities import HIGHEST_FREQUENCY
from lopa.methods.findings import (
    Finding,
    InputError,
    Key,
    check_distinct,
    check_number,
    check_probability,
    finding,
)

DEEPEST = 30


@dataclass(frozen=True)
class Branch:
    """One with no further `branches` is an outcome."""

    key: Key
    probability: float | None
    name: str = ""
    branches: tuple["Branch", ...] = ()


@dataclass(frozen=True)
class Point:
    """The end of a branch. `path` runs from the initiating event, and `probability` is that of all of it."""

    path: tuple[Branch, ...]
    probability: float | None
    frequency: float | None


@dataclass(frozen=True)
class TreeResult:
    """Both mappings are by branch key, in drawing order."""

    points: Mapping[Key, Point]
    outcomes: Mapping[Key, float | None]
    missing: tuple[Finding, ...]


def evaluate_tree(initiating_frequency: float | None, branches: Sequence[Branch]) -> TreeResult:
    """An outcome's frequency, per year, is the initiating frequency times the probabilities on its path.

    A blank leaves every branch of its fork unknown, since the fork cannot be checked. Prado, figure 3.25:

    >>> evaluate_tree(0.1, [Branch("leak", 0.125), Branch("tight", 0.875)]).outcomes
    {'leak': 0.0125, 'tight': 0.0875}
    """
    check_number("initiating_frequency", initiating_frequency, 0, float(HIGHEST_FREQUENCY))
    walked = list(_walk(branches, Point((), 1.0, initiating_frequency)))
    check_distinct("branches", [point.path[-1].key for point in walked])
    points = {point.path[-1].key: point for point in walked}
    missing = [finding("missing", "initiating_frequency")] if initiating_frequency is None else []
    if not branches:
        missing.append(finding("missing", "branches"))
    ends = [point.path[-1] for point in walked]
    missing += [
        finding("missing", "probability", key=e.key, name=e.name) for e in ends if e.probability is None
    ]
    outcomes = {end.key: points[end.key].frequency for end in ends if not end.branches}
    return TreeResult(points, outcomes, tuple(missing))


def remainder(probabilities: Sequence[float]) -> float:
    """What is left for the last branch of a fork, such as the "no" to a "yes"."""
    for probability in probabilities:
        check_probability("probability", probability)
    taken = total(probabilities)
    if compare(taken, 1) > 0:
        raise InputError("branches_sum", "branches", total=taken, fork=None)
    return max(difference(1, taken), 0.0)


def check_links(follows: Mapping[Key, Iterable[Key]]) -> None:
    """Refuses a loop. `follows` gives, for each record, those that its figure is taken from."""
    try:
        TopologicalSorter(follows).prepare()
    except CycleError as error:
        raise InputError("loop", "link", path=error.args[1]) from None


def _walk(branches: Sequence[Branch], start: Point) -> Iterator[Point]:
    if not branches:
        return
    if len(start.path) >= DEEPEST:
        raise InputError("too_deep", "branches", deepest=DEEPEST)
    known = [branch.probability for branch in branches if branch.probability is not None]
    for probability in known:
        check_probability("probability", probability)
    whole, excess = len(known) == len(branches), compare(total(known), 1)
    if excess > 0 or (whole and excess < 0):
        fork = start.path[-1].key if start.path else None
        raise InputError("branches_sum", "branches", total=total(known), fork=fork)
    for branch in branches:
        share = branch.probability if whole else None
        point = Point((*start.path, branch), _times(start.probability, share), _times(start.frequency, share))
        yield point
        yield from _walk(branch.branches, point)


def _times(value: float | None, share: float | None) -> float | None:
    return None if value is None or share is None else product([value, share])
