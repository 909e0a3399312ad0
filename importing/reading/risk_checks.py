"""The risks that a file prints, checked against ours. It shows whether its matrix was read rightly."""

import re
from collections import defaultdict
from collections.abc import Callable
from math import prod
from typing import NamedTuple, cast

from hazop.methods import rating as rated
from hazop.methods.matrix import Matrix
from hazop.methods.presets import DEFAULT_PRESET, PRESETS
from hazop.methods.text import fold
from importing.cells.sheet import Memo
from importing.problems import Place, Warnings
from importing.reading.cell_reader import joined
from importing.reading.column import Column
from importing.reading.matrix_choice import MatrixChoice
from importing.reading.painting import class_printed
from importing.reading.phrases import is_broken
from importing.reading.study import Rating
from importing.reading.tables import SourceTable
from importing.reading.weights import code_order

_OPERATIONS: tuple[Callable[[list[int]], int], ...] = (prod, sum)


class Printed(NamedTuple):
    """`offset` counts from the scenario's first line. With `categories`, it is the risk of those alone."""

    offset: int
    column: Column
    text: str
    categories: list[str] | None


class _Score(NamedTuple):
    place: Place
    text: str
    factors: list[int]


class RiskChecker:
    def __init__(self, matrix: Matrix, choice: MatrixChoice, warnings: Warnings) -> None:
        self._matrix, self._choice, self._warnings = matrix, choice, warnings
        self._classes = Memo[str, str | None](
            lambda text: class_printed(text, matrix.definition, is_preset=choice.preset is not None)
        )
        self._kinds = {each["code"]: each["tolerability"] for each in matrix.definition["classes"]}
        self._usual_cells = PRESETS[choice.replaces or DEFAULT_PRESET]()["cells"]
        self._reported: set[tuple[str | None, ...]] = set()
        self._scores: dict[str, list[_Score]] = defaultdict(list)
        self._unchecked: dict[tuple[str, str], list[Place]] = defaultdict(list)
        self._fuzzy: list[tuple[float, int, str, Place]] = []

    def surely_agrees(self, printed: Printed, ratings: dict[str, Rating]) -> bool:
        """Whatever frequency a row has besides these levels."""
        rating = ratings.get(printed.column.meaning.stage)
        if rating is None or not rating.likelihood or printed.column.field != "risk":
            return False
        ours = self._ours(rating, printed.categories)
        return bool(
            ours and ours.risk and ours.risk == self._classes[printed.text] and not self._usual_class(ours)
        )

    def check(self, printed: Printed, ratings: dict[str, Rating], table: SourceTable, first: int) -> None:
        offset, column, text, categories = printed
        rating = ratings.get(column.meaning.stage) or Rating()
        ours, place = self._ours(rating, categories), table.place(first + offset, column.at)
        if is_broken(text):
            self._unchecked["results_uncalculated", column.name].append(place)
        elif column.field != "risk":
            self._note_score(column, text, ours, rating, place)
        elif not (ours and ours.risk and self._classes[text]):
            if not table.is_verbatim:
                kept = ratings.setdefault(column.meaning.stage, rating).unmatched
                kept["risk"] = joined(kept.get("risk", ""), text)
                table.settle(first + offset, column.at, "extra")
                self._unchecked["risk_unchecked", column.name].append(place)
        elif self._classes[text] != ours.risk:
            self._warnings.add("risk_differs", place, text=text, ours=ours.risk)
        elif (usual := self._usual_class(ours)) and ours[1:3] not in self._reported:
            self._reported.add(ours[1:3])
            self._warnings.add("risk_unusual", place, text=text, ours=usual)

    def note_fuzzy(
        self, rating: Rating | None, text: str, table: SourceTable, index: int, column: Column
    ) -> None:
        if text and rating and rating.frequency and rating.severity and not rating.optional:
            rank = max(map(self._matrix.severity_ranks.__getitem__, rating.severity.values()))
            self._fuzzy.append((rating.frequency, rank, text, table.place(index, column.at)))

    def finish(self) -> None:
        for name, scores in self._scores.items():
            self._check_scores(name, scores)
        for (code, name), places in self._unchecked.items():
            self._warnings.add(code, places[0], name=name, count=len(places))
        model = self._matrix.fuzzy if self._fuzzy else None
        if model is None:
            return
        inputs = list({printed[:2] for printed in self._fuzzy})
        values = model.rate_many([pair[0] for pair in inputs], [pair[1] for pair in inputs]).tolist()
        ours, readings = dict(zip(inputs, values, strict=True)), Memo(_printed_value)
        for frequency, rank, text, place in self._fuzzy:
            reading, value = readings[text], ours[frequency, rank]
            if reading and abs(reading[0] - value) > reading[1]:
                self._warnings.add("fuzzy_differs", place, text=text, ours=f"{value:.2f}")

    def _ours(self, rating: Rating, categories: list[str] | None) -> rated.CategoryRisk | None:
        unknown = [
            name.partition(":")[2] for name, text in rating.unmatched.items() if ":" in name and text != "0"
        ]
        if unknown and (categories is None or {*unknown} & {*categories}):
            return None
        severity = {
            name: code for name, code in rating.severity.items() if categories is None or name in categories
        }
        inputs = {"likelihood": rating.likelihood, "frequency": rating.frequency, "severity": severity}
        for name, value in (rating.optional or {}).items():
            is_whole = categories is None or not isinstance(value, dict)
            inputs[name] = (
                value if is_whole else {each: value[each] for each in categories or () if each in value}
            )
        return rated.governing(self._matrix, cast(rated.Rating, inputs))

    def _usual_class(self, ours: rated.CategoryRisk) -> str | None:
        """A class painted from the file cannot differ from it, so a preset is asked. None if it agrees.

        Other scales than the preset's are stretched to its size, so there only a gross difference counts.
        """
        if not self._choice.is_painted:
            return None
        own, cells = self._kinds[ours.risk or ""], self._usual_cells
        row, column = (
            self._matrix.severity_ranks[ours.severity or ""] - 1,
            self._matrix.likelihood_ranks[ours.likelihood or ""] - 1,
        )
        if self._choice.replaces and row < len(cells) and column < len(cells[0]):
            return cells[row][column] if cells[row][column] != own else None
        row = round(row / (len(self._matrix.severity_ranks) - 1) * (len(cells) - 1))
        column = round(column / (len(self._matrix.likelihood_ranks) - 1) * (len(cells[0]) - 1))
        return cells[row][column] if (own, cells[row][column]) == ("tolerable", "intolerable") else None

    def _note_score(
        self, column: Column, text: str, ours: rated.CategoryRisk | None, rating: Rating, place: Place
    ) -> None:
        codes = [ours.likelihood, ours.severity] if ours else [None]
        codes += (
            [(rating.optional or {}).get("detection")]
            if column.field == "rpn" and self._matrix.action_limits
            else []
        )
        if not all(codes):
            self._unchecked["risk_unchecked", column.name].append(place)
        elif drawn := (self._choice.scores or {}).get((codes[0] or "", codes[1] or "")):
            if fold(drawn) != fold(text):
                self._warnings.add("score_differs", place, text=text, ours=drawn)
        else:
            scales = (
                self._matrix.likelihood_ranks,
                self._matrix.severity_ranks,
                self._matrix.detection_ranks,
            )
            factors = [
                code_order(code, []) if re.search(r"\d", code) else ranks[code]
                for code, ranks in zip(filter(None, codes), scales, strict=False)
            ]
            self._scores[column.name].append(_Score(place, text, factors))

    def _check_scores(self, name: str, scores: list[_Score]) -> None:
        """Most are the product of their levels, and some the sum."""

        def differing(operation: Callable[[list[int]], int]) -> list[_Score]:
            return [
                each for each in scores if re.sub(r"[.,]0+$", "", each.text) != str(operation(each.factors))
            ]

        operation = min(_OPERATIONS, key=lambda each: len(differing(each)))
        wrong = differing(operation)
        if len(wrong) > 2 and len(wrong) * 2 > len(scores) and len(scores[0].factors) == 2:
            self._unchecked["risk_unchecked", name] += [each.place for each in scores]
            return
        for each in wrong:
            self._warnings.add("score_differs", each.place, text=each.text, ours=operation(each.factors))


def _printed_value(text: str) -> tuple[float, float] | None:
    """A printed number, and how far rounding may have moved it."""
    match = re.fullmatch(r"\d{1,3}(?:[.,](\d+))?", text)
    if match is None:
        return None
    # Spreadsheets drop the zeros of 2.00, so a whole number counts as having two decimals.
    decimals = min(len(match[1] or "00"), 2)
    return float(text.replace(",", ".")), 0.5 * 10**-decimals + 0.001
