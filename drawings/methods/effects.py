"""How a cause says that a tag fails, and under which of a node's deviations that failure belongs.

A drawing's tags do not say what is upstream of what. So a valve that closes is looked for under high
pressure or low, and either will do.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from drawings.methods.equipment import failures_in
from hazop.methods.tags import Tag, mentions
from hazop.methods.text import fold

# By kind. The first that a cause names is taken.
_MODES = {
    "control_valve": ("traps", "bypass", "open", "closed"),
    **dict.fromkeys(("shutoff_valve", "blowdown_valve", "hand_valve"), ("traps", "open", "closed")),
    "relief": ("open",),
    **dict.fromkeys(("controller", "sensor"), ("open", "closed", "low", "high")),
    **dict.fromkeys(("pump", "compressor"), ("leaks", "blocked", "stops")),
    "exchanger": ("leaks", "fouls"),
    "strainer": ("fouls",),
    "vessel": ("fire", "leaks", "blocked"),
}
_BOTH_WAYS = ({"open", "closed"}, {"low", "high"})
_OPPOSITE = {"open": "closed", "closed": "open", "high": "low", "low": "high"}
_MEASURES = {"F": "flow", "P": "pressure", "T": "temperature", "L": "level"}
_BLOCKED = (("no flow", "low flow"), ("high pressure", "low pressure"))
_CLAUSE_ENDS = re.compile(r"[;,] |\. | (?:or|and|while|ou|e|enquanto) ", re.IGNORECASE)
_PLACE = re.compile(r"\b(?:(?:up|down)stream of|to|from|into|at|in|on|para|n[oa])(?: the)?(?: [a-z]+)? ?$")


class Failure(NamedTuple):
    """`mode` is `fails` where a cause does not say how. `manner` is blank, `manual` or `partly`."""

    mode: str
    manner: str = ""

    @property
    def code(self) -> str:
        return "_".join(filter(None, self))

    @property
    def words(self) -> set[str]:
        """Which of `equipment.FAILURES` and `FURTHER` it is."""
        return {"fails", *self, {"bypass": "manual", "traps": "closed"}.get(self.mode, "")} - {""}


class Recorded(NamedTuple):
    # One of `likeness.usual_deviations`, or blank.
    deviation: str
    failure: Failure


@lru_cache(maxsize=16_384)
def failures_of(kind: str, tag: Tag, cause: str, pattern: str = "") -> tuple[Failure, ...]:
    """Empty where the tag only says where something else fails.

    >>> from hazop.methods.tags import find
    >>> cause = "FV-1 fails closed on pump P-2, or the operator opens FV-3"
    >>> [[f.code for f in failures_of(kind, tag, cause)]
    ...  for kind, tag in zip(("control_valve", "pump", "control_valve"), find(cause))]
    [['closed'], [], ['open_manual']]
    """
    clause, found = cause, mentions(cause, pattern)
    own = next((each for each in found if tag in each.tags), None)
    if own and len(found) > 1:
        ends = [each.span() for each in _CLAUSE_ENDS.finditer(cause)]
        start = max((end for _start, end in ends if end <= own.start), default=0)
        clause = cause[start : min((at for at, _end in ends if at >= own.end), default=len(cause))]
        follows = any(start <= each.start < own.start for each in found)
        if follows and _PLACE.search(fold(cause[max(start, own.start - 40) : own.start])):
            return ()
    for text in (clause, cause):
        named = failures_in(text)
        if modes := [mode for mode in _MODES.get(kind, ()) if mode in named]:
            is_driven = kind in ("control_valve", "controller") and modes[0] in ("open", "closed")
            by_hand = "manual" if is_driven and "manual" in named else ""
            manner = "partly" if "partly" in named and modes[0] in ("open", "closed") else by_hand
            return tuple(
                Failure(mode, manner) for mode in (modes[:2] if {*modes[:2]} in _BOTH_WAYS else modes[:1])
            )
    return (Failure("fails"),)


def _effects(kind: str, measure: str, failure: Failure) -> Sequence[tuple[str, ...]]:
    """Each is a choice of deviations, one of which should have the failure."""
    either = [(f"high {measure}", f"low {measure}")] if measure and measure != "flow" else []
    match failure.mode:
        case "open" | "closed" | "bypass" if measure == "temperature":
            # It is on a utility, whose flow is not the node's.
            return either
        case "closed" if kind != "blowdown_valve":
            flow, pressure = _BLOCKED
            return [flow[1:] if failure.manner == "partly" else flow, pressure, *either]
        case "open" if kind in ("relief", "blowdown_valve"):
            return [("low pressure",)]
        case "open" | "bypass" if kind in ("control_valve", "controller"):
            return [("high flow",), *(each[::-1] for each in either)]
        case "traps":
            return [("high pressure",), ("high temperature",)]
        case "stops":
            return [_BLOCKED[0], ("low pressure",), ("reverse flow",)]
        case "blocked" if kind == "vessel":
            return [("high pressure",), ("high level",)]
        case "blocked":
            return [_BLOCKED[0], ("high temperature",)]
        case "fouls":
            return [("high temperature", "low temperature")] if kind == "exchanger" else [_BLOCKED[0][::-1]]
        case "fire":
            return [("high pressure",), ("high temperature",)]
        case "leaks" if kind == "vessel":
            return [("low level",)]
        case "low" | "high" if measure:
            # A loop drives the process the other way.
            more = f"{_OPPOSITE[failure.mode]} {measure}"
            return [(more, "no flow") if more == "low flow" else (more,)]
        case "fails" if kind == "check_valve":
            return [("reverse flow",)]
        case "fails" if kind in ("controller", "control_valve") and measure:
            return [(f"high {measure}",), (f"low {measure}", *["no flow"] * (measure == "flow"))]
    return []


def lacking(
    kind: str, tag: Tag, here: Iterable[Recorded], known: Collection[Failure], deviations: Collection[str]
) -> Iterator[Recorded]:
    """What a node with these deviations lacks, given what it has of one tag and the failures `known` for it.

    >>> from hazop.methods.tags import find
    >>> stops = Failure("stops")
    >>> here, deviations = [Recorded("no flow", stops)], {"no flow", "low flow", "low pressure"}
    >>> [each.deviation for each in lacking("pump", find("P-1")[0], here, [stops], deviations)]
    ['low pressure']
    """
    under: dict[str, set[Failure]] = defaultdict(set)
    for deviation, failure in here:
        under[deviation].add(failure)
    measure = _MEASURES.get(tag.letters[:1], "") if kind in ("control_valve", "controller", "sensor") else ""
    wanted = set(known)
    if kind == "control_valve":
        # What can shut it by hand can open it by hand.
        turns = [each for each in known if each.mode in ("open", "closed")]
        wanted |= {Failure(one.mode, other.manner) for one in turns for other in turns}

    def has(deviation: str, failure: Failure) -> bool:
        found = under.get(deviation, ())
        # "FV-1 fails" may mean either way. "P-1 is undersized" does not mean that it stops.
        is_unsaid = kind.endswith(("valve", "controller", "sensor")) and Failure("fails") in found
        return failure in found or is_unsaid or (failure.mode == "fails" and bool(found))

    for failure in sorted(wanted):
        choices = [*_effects(kind, measure, failure), *_by_analogy(kind, failure, under)]
        missing = []
        for choice in choices:
            if not any(has(each, failure) for each in choice):
                # Where the team has put the like of it, it belongs too.
                alike = [e for e in choice if any(f.mode == failure.mode for f in under.get(e, ()))]
                opposite = _OPPOSITE.get(failure.mode)
                free = [e for e in choice if not any(f.mode == opposite for f in under.get(e, ()))]
                missing += [e for e in (*alike, *free, *choice) if e in deviations][:1]
        yield from (Recorded(each, failure) for each in dict.fromkeys(missing))


def _by_analogy(kind: str, failure: Failure, under: dict[str, set[Failure]]) -> Iterator[tuple[str, ...]]:
    """However a valve closes, the same follows. If that raises the level, its opening lowers it."""
    for deviation, failures in under.items() if failure.mode in ("open", "closed") else ():
        guide, _space, measure = deviation.partition(" ")
        modes = {each.mode for each in failures}
        if guide in ("high", "low") and measure != "flow":
            if failure.mode in modes:
                yield (deviation,)
            elif kind == "control_valve" and _OPPOSITE[failure.mode] in modes:
                yield (f"{_OPPOSITE[guide]} {measure}",)
