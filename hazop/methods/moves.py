"""Carrying a rating from one matrix to another."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any

from hazop.methods.matrix import OVERALL, Matrix
from hazop.methods.rating import Rating, blank_rating

# The codes of "quantity" are those of the categories that have limits.
SCALES = ("likelihood", "severity", "category", "detection", "quantity")

# By scale, where the ratings of each old code go. None clears a level, and turns a quantity into its level.
Moves = Mapping[str, Mapping[str, str | None]]


def codes_of(matrix: Matrix, scale: str) -> list[str]:
    codes: dict[str, Collection[str]] = {
        "likelihood": matrix.likelihood_ranks,
        "severity": matrix.severity_ranks,
        "category": [*(each["code"] for each in matrix.definition["categories"]), OVERALL],
        "detection": matrix.detection_ranks,
        "quantity": matrix.quantity_limits,
    }
    return list(codes[scale])


def codes_used(rating: Rating) -> dict[str, set[str]]:
    likelihoods, quantities = rating.get("likelihoods", {}), rating.get("quantities", {})
    return {
        "likelihood": {*filter(None, [rating["likelihood"]]), *likelihoods.values()},
        "severity": set(rating["severity"].values()),
        "category": {*rating["severity"], *likelihoods, *quantities},
        "detection": {*filter(None, [rating.get("detection")])},
        "quantity": set(quantities),
    }


class Mover:
    """Counts in `unplaced` the codes that have no place in `new`. No code of a `strange` scale has one."""

    def __init__(self, old: Matrix, new: Matrix, moves: Moves, strange: Collection[str] = ()) -> None:
        self.old, self.new, self._moves = old, new, moves
        self._known = {scale: set() if scale in strange else set(codes_of(new, scale)) for scale in SCALES}
        self.unplaced: Counter[tuple[str, str]] = Counter()

    def moved(self, rating: Rating) -> Rating:
        """Its inputs alone: `assess` gives the rest. Where categories merge, the worse of each is kept."""
        moved: Any = blank_rating() | {
            "likelihood": self._place("likelihood", rating["likelihood"]),
            "frequency": rating["frequency"],
            "detection": self._place("detection", rating.get("detection")),
            "likelihoods": {},
            "quantities": {},
        }
        own, quantities = rating.get("likelihoods", {}), rating.get("quantities", {})
        likelihoods: dict[str, list[str | None]] = {}
        for category in {**rating["severity"], **own, **quantities}:
            target = self._place("category", category)
            levels = [self._place("severity", rating["severity"].get(category))]
            likelihood = self._place("likelihood", own.get(category))
            if target is None:
                continue
            likelihoods.setdefault(target, []).append(likelihood)
            if category in quantities:
                if self._keeps_quantity(category, target):
                    earlier = moved["quantities"].get(target, 0)
                    moved["quantities"][target] = max(quantities[category], earlier)
                else:
                    levels.append(self._place("severity", self.old.level_of(category, quantities[category])))
            if level := self.new.worst(filter(None, [*levels, moved["severity"].get(target)])):
                moved["severity"][target] = level
        for target, codes in likelihoods.items():
            if any(codes) and (likelihood := self._likeliest(codes, moved)):
                moved["likelihoods"][target] = likelihood
        return moved  # type: ignore[no-any-return]

    def _place(self, scale: str, code: str | None) -> str | None:
        if code is None or code in self._moves.get(scale, ()):
            return code and self._moves[scale][code]
        if code in self._known[scale]:
            return code
        self.unplaced[scale, code] += 1
        return None

    def _keeps_quantity(self, category: str, target: str) -> bool:
        if category in self._moves.get("quantity", ()) and not self._moves["quantity"][category]:
            return False
        if target != category:
            # Days lost must not be read as money.
            return target in self.new.quantity_limits and _unit(self.old, category) == _unit(self.new, target)
        if category not in self.new.quantity_limits:
            self.unplaced["quantity", category] += 1
        return True

    def _likeliest(self, codes: list[str | None], moved: Rating) -> str | None:
        """None among `codes` stands for the stage's likelihood."""
        frequency = moved["frequency"]
        shared = moved["likelihood"] or (None if frequency is None else self.new.band_of(frequency))
        known = [likelihood for code in codes if (likelihood := code or shared)]
        return max(known, key=self.new.likelihood_ranks.__getitem__) if len(known) == len(codes) else None


def _unit(matrix: Matrix, category: str) -> str | None:
    return next(
        (each.get("unit") for each in matrix.definition["categories"] if each["code"] == category), None
    )
