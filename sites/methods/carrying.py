"""Carrying ratings into another study's matrix. One that cannot be carried safely is left blank."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from hazop.methods.matrix import OVERALL, TOLERABILITIES, Matrix
from hazop.methods.moves import SCALES, Mover, Moves
from hazop.methods.rating import Rating, assess, blank_rating
from hazop.methods.text import fold
from hazop.methods.urgency import class_tolerability

_LOOKS = ("colour", "fuzzy")
Levels = Sequence[Mapping[str, Any]]


def meaning_of(definition: Any) -> Any:
    """A matrix without what only changes its looks or its fuzzy value. Equal ones give like classes."""
    if isinstance(definition, dict):
        return {name: meaning_of(value) for name, value in definition.items() if name not in _LOOKS}
    return list(map(meaning_of, definition)) if isinstance(definition, list) else definition


def sure_moves(old: Matrix, new: Matrix) -> dict[str, dict[str, str | None]]:
    """Where the two matrices themselves say that a level goes. A code alone proves nothing."""
    was, now = old.definition, new.definition
    names = {fold(each["name"]): each for each in now["categories"]}
    twins = {each["code"]: names.get(fold(each["name"])) for each in was["categories"]}
    categories: dict[str, str | None] = {OVERALL: OVERALL}
    categories |= {code: twin["code"] if twin else OVERALL for code, twin in twins.items()}
    return {
        "likelihood": _by_frequency(old, new) or _by_name(was["likelihoods"], now["likelihoods"]),
        "severity": _by_name(was["severities"], now["severities"]),
        "detection": _by_name(was.get("detections", ()), now.get("detections", ())),
        "category": categories,
        # A quantity that would be read against other limits goes as its level.
        "quantity": {each["code"]: None for each in was["categories"] if twins[each["code"]] != each},
    }


def _by_frequency(old: Matrix, new: Matrix) -> dict[str, str | None]:
    """Each band goes to the likeliest band that it reaches into."""
    if not (old.frequency_limits and new.frequency_limits):
        return {}
    tops = (math.nextafter(limit, 0) for limit in (*old.frequency_limits, math.inf))
    return {code: new.band_of(top) for code, top in zip(old.likelihood_ranks, tops, strict=True)}


def _by_name(old: Levels, new: Levels) -> dict[str, str | None]:
    """Only a whole scale: "Major" is the third level of one company and the fourth of another."""
    was, now = ([fold(level["name"] or level["code"]) for level in levels] for levels in (old, new))
    return {a["code"]: b["code"] for a, b in zip(old, new, strict=True)} if was == now else {}


class Carrier:
    def __init__(self, old: Matrix, new: Matrix, chosen: Moves) -> None:
        self.old, self.new = old, new
        self.is_alike = meaning_of(old.definition) == meaning_of(new.definition)
        moves = sure_moves(old, new)
        for scale in SCALES:
            moves[scale] |= chosen.get(scale, {})
        # A level that goes nowhere must count as unplaced, or the rest would pass for the whole rating.
        self.moves = {
            scale: {code: to for code, to in moves[scale].items() if to or scale == "quantity"}
            for scale in SCALES
        }

    def carried(self, stored: Rating) -> Rating | None:
        """None if any part has no place, or if the row would look more tolerable than its team found it."""
        if self.is_alike:
            return stored
        mover = Mover(self.old, self.new, self.moves, SCALES)
        rating = mover.moved(blank_rating() | stored)
        if mover.unplaced:
            return None
        assess(self.new, [rating])
        was, now = (
            class_tolerability(self.old, stored.get("risk")),
            class_tolerability(self.new, rating["risk"]),
        )
        if was is None:
            # An incomplete rating must not gain a class on the way.
            return None if now else rating
        return rating if now and TOLERABILITIES.index(now) >= TOLERABILITIES.index(was) else None
