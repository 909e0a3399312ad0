"""A scenario's ratings."""

from collections.abc import Callable
from dataclasses import dataclass, field
from operator import itemgetter

from hazop.methods.matrix import OVERALL, Matrix
from hazop.methods.quantities import QuantityError, parse_number
from hazop.methods.rating import STAGES
from importing.cells.sheet import Memo, Merged
from importing.problems import Place, Warnings
from importing.reading.cell_reader import joined
from importing.reading.choices import AXES, Choices
from importing.reading.column import Column, having
from importing.reading.levels import Scale, split_severities
from importing.reading.meanings import RATING_INPUTS
from importing.reading.numbers import Number, read_number
from importing.reading.phrases import category_named, is_nothing
from importing.reading.result import LevelReading
from importing.reading.risk_checks import Printed, RiskChecker
from importing.reading.study import Rating, Study
from importing.reading.tables import SourceTable

# A line's place in its table, counted from the first line of its scenario, and a column.
Cell = tuple[int, Column]

_PRINTED = ("risk", "score", "rpn")


class StudyScales:
    """The matrix of the study being read, with its scales."""

    def __init__(self, study: Study, choices: Choices) -> None:
        self.matrix = Matrix(study.matrix)
        self.likelihood, self.severity, self.detection = (
            Scale(axis, study.matrix, study.preset, choices) for axis in (*AXES, "detectability")
        )
        self._categories = {OVERALL, *(category["code"] for category in study.matrix["categories"])}

    def add_category(self, code: str) -> None:
        if code not in self._categories:
            self._categories.add(code)
            self.matrix.definition["categories"].append({"code": code, "name": code.capitalize()})

    def report(self, warnings: Warnings) -> list[LevelReading]:
        self.detection.report(warnings)
        return self.likelihood.report(warnings) + self.severity.report(warnings)


@dataclass(slots=True)
class _Levels:
    """The reading of one combination of level cells, shared by all the scenarios that have it."""

    ratings: dict[str, Rating] = field(default_factory=dict)
    conflicts: list[tuple[Cell, str, dict[str, str]]] = field(default_factory=list)
    # Those that differ from ours, or that need a row's frequency to be checked.
    printed: list[Printed] = field(default_factory=list)
    counted: list[tuple[Scale, str]] = field(default_factory=list)
    repeats: int = 0


class RatingReader:
    def __init__(
        self,
        table: SourceTable,
        columns: list[Column],
        scales: StudyScales,
        checker: RiskChecker,
        warnings: Warnings,
    ) -> None:
        self._table, self._scales, self._checker, self._warnings = table, scales, checker, warnings
        self._strict = table.is_plain
        used = [column for column in columns if column.values]
        self._inputs = [column for column in used if column.field in RATING_INPUTS]
        self._level_columns = [
            each for each in used if each.field in (*AXES, "detectability", "quantity", *_PRINTED)
        ]
        self._fuzzy_columns = having(used, "fuzzy_risk")
        self._category = next((column.index for column in having(used, "category")), None)
        self._categories = Memo[str, str](lambda text: "" if is_nothing(text) else category_named(text))
        self._frequencies = [
            (each, Memo(self._number_reader(each))) for each in used if each.field in ("frequency", "period")
        ]
        key = [column.index for column in (*self._level_columns, *having(used, "category"))]
        self._key = itemgetter(*key) if key else lambda line: ()
        self._known: dict[object, _Levels] = {}
        whole = [*key, *(column.index for column, _ in self._frequencies)]
        self._whole_key = itemgetter(*whole) if whole else lambda line: ()
        # What a line's cells gave, where there was nothing to report of them.
        self._settled: dict[object, tuple[dict[str, Rating], _Levels]] = {}
        self._has_warned = False
        self._carried = {} if table.is_verbatim else self._stages_without_severity(columns)

    def _stages_without_severity(self, columns: list[Column]) -> dict[str, str]:
        """Safeguards lower the likelihood, so many forms give the severity once. Each with its source."""
        rated = {column.meaning.stage for column in having(columns, "severity")}
        carried = {}
        for column in having(self._level_columns, "likelihood"):
            stage = column.meaning.stage
            sources = [each for each in STAGES[: STAGES.index(stage)] if each in rated]
            sources = sources or [each for each in STAGES[:2] if each in rated]
            if sources and stage not in rated and stage not in carried:
                carried[stage] = sources[-1]
                self._warnings.add("severity_carried", self._table.heading_place(column.at), name=column.name)
        return carried

    def _number_reader(self, column: Column) -> Callable[[str], Number]:
        marks = ".," if self._table.is_verbatim else column.decimal_mark
        return lambda text: read_number(text, column.field, marks)

    def slots(self, line: list[str]) -> dict[tuple[int, str], str]:
        """What a line rates. Lines that fill one slot differently are different scenarios."""
        found = {}
        for column in self._inputs:
            if text := line[column.index]:
                category = self._category_of(line) if column.field == "likelihood" else ""
                for name, level in (
                    self._severities(line, column) if column.field == "severity" else [(category, text)]
                ):
                    found[column.index, name] = level
        return found

    def read(self, first: int, lines: list[list[str]]) -> dict[str, Rating]:
        """Scenarios that are rated alike may be given the same objects."""
        whole = self._whole_key(lines[0]) if len(lines) == 1 else None
        if settled := self._settled.get(whole):
            settled[1].repeats += 1
            return settled[0]
        self._has_warned = False
        ratings, levels = self._read_afresh(first, lines)
        is_reported = self._has_warned or levels.conflicts or levels.printed or self._fuzzy_columns
        if whole is not None and not is_reported:
            self._settled[whole] = ratings, levels
        return ratings

    def _read_afresh(self, first: int, lines: list[list[str]]) -> tuple[dict[str, Rating], _Levels]:
        key = self._key(lines[0]) if len(lines) == 1 else tuple(map(self._key, lines))
        levels = self._known.get(key)
        if levels is None:
            levels = self._known[key] = self._read_levels(first, lines)
        else:
            levels.repeats += 1
        ratings = {
            stage: Rating(each.likelihood, None, each.severity.copy(), each.unmatched.copy(), each.optional)
            for stage, each in levels.ratings.items()
        }
        for column, numbers in self._frequencies:
            for offset, line in enumerate(lines):
                if text := line[column.index]:
                    self._set_frequency(ratings, text, numbers[text], first + offset, column)
                    break
        for (offset, column), code, parameters in levels.conflicts:
            self._warnings.add(code, self._table.place(first + offset, column.at), **parameters)
        for printed in levels.printed:
            self._checker.check(printed, ratings, self._table, first)
        # A row that contradicts itself has been reported, and its fuzzy value is bound to differ.
        for column in () if levels.conflicts else self._fuzzy_columns:
            self._checker.note_fuzzy(
                ratings.get(column.meaning.stage), lines[0][column.index], self._table, first, column
            )
        return ratings, levels

    def finish(self) -> None:
        for levels in self._known.values():
            for scale, text in levels.counted if levels.repeats else ():
                scale.count(text, Place(), levels.repeats)

    def _category_of(self, line: list[str]) -> str:
        return self._categories[line[self._category]] if self._category is not None else ""

    def _severities(self, line: list[str], column: Column) -> list[tuple[str, str]]:
        default = column.meaning.category or self._category_of(line) or OVERALL
        return [(category or default, level) for category, level in split_severities(line[column.index])]

    def _read_levels(self, first: int, lines: list[list[str]]) -> _Levels:
        levels = _Levels()
        printed: list[tuple[Cell, str]] = []
        categories_of_line: dict[tuple[int, str], list[str]] = {}
        for column in self._level_columns:
            stage = column.meaning.stage
            for offset, line in enumerate(lines):
                text, cell = line[column.index], (offset, column)
                if is_nothing(text):
                    continue
                if column.field in _PRINTED:
                    printed.append((cell, text))
                    continue
                rating = levels.ratings.setdefault(stage, Rating())
                if column.field == "likelihood":
                    category = column.meaning.category or self._category_of(line) * (len(lines) > 1)
                    self._set_likelihood(rating, text, category, first, cell, levels)
                elif column.field == "severity":
                    for category, level in self._severities(line, column):
                        self._set_severity(rating, level, category, first, cell, levels)
                        categories_of_line.setdefault((offset, stage), []).append(category)
                else:
                    self._set_optional(rating, text, first, cell, levels)
        for rating in levels.ratings.values():
            own = (rating.optional or {}).get("likelihoods", {})
            if (
                rating.optional
                and own
                and {*own.values()} == {rating.likelihood}
                and not self._table.is_verbatim
            ):
                del rating.optional["likelihoods"]
        for stage, source in self._carried.items():
            if stage in levels.ratings and source in levels.ratings:
                rating, given = levels.ratings[stage], levels.ratings[source]
                rating.severity = given.severity.copy()
                rating.unmatched |= {key: text for key, text in given.unmatched.items() if ":" in key}
        for (offset, column), text in printed:
            in_column = [other for (_, same), other in printed if same is column]
            categories = [column.meaning.category] if column.meaning.category else None
            if len(set(in_column)) > 1 or (len(in_column) > 1 and not categories):
                categories = categories or categories_of_line.get((offset, column.meaning.stage), [])
                if len(set(in_column)) == 1 and any(isinstance(line[column.index], Merged) for line in lines):
                    categories = None
                    if offset:
                        continue
            each = Printed(offset, column, text, categories)
            if not self._checker.surely_agrees(each, levels.ratings):
                levels.printed.append(each)
        return levels

    def _level(self, scale: Scale, text: str, first: int, cell: Cell, levels: _Levels) -> str | None:
        scale.count(text, self._table.place(first + cell[0], cell[1].at))
        levels.counted.append((scale, text))
        return scale.matches[text].code

    def _set_likelihood(
        self, rating: Rating, text: str, category: str, first: int, cell: Cell, levels: _Levels
    ) -> None:
        """The stage's is the highest of its categories', and an unknown one may be that."""
        scale, earlier = self._scales.likelihood, rating.likelihood
        if "likelihood" in rating.unmatched:
            rating.unmatched["likelihood"] += f"; {text}" * (text not in rating.unmatched["likelihood"])
            return
        if earlier and not category and earlier == scale.matches[text].code:
            return
        code = self._level(scale, text, first, cell, levels)
        if code is None:
            rating.likelihood, rating.unmatched["likelihood"] = (
                None,
                f"{earlier}; {text}" if earlier else text,
            )
            (rating.optional or {}).pop("likelihoods", None)
            return
        if category:
            self._scales.add_category(category)
            rating.optional = rating.optional or {}
            own = rating.optional.setdefault("likelihoods", {})
            own[category] = max(own.get(category, code), code, key=scale.codes.index)
        if not (category and self._table.is_verbatim):
            rating.likelihood = max(earlier or code, code, key=scale.codes.index)
        if earlier and not category:
            levels.conflicts.append((cell, "likelihood_conflict", {"first": earlier, "second": code}))

    def _set_severity(
        self, rating: Rating, text: str, category: str, first: int, cell: Cell, levels: _Levels
    ) -> None:
        self._scales.add_category(category)
        code = self._level(self._scales.severity, text, first, cell, levels)
        if code is None:
            rating.unmatched[f"severity:{category}"] = joined(
                rating.unmatched.get(f"severity:{category}", ""), text
            )
        elif (earlier := rating.severity.setdefault(category, code)) != code:
            rating.severity[category] = self._scales.matrix.worst((earlier, code)) or code
            levels.conflicts.append((cell, "severity_conflict", {"first": earlier, "second": code}))

    def _set_optional(self, rating: Rating, text: str, first: int, cell: Cell, levels: _Levels) -> None:
        optional, category = rating.optional or {}, cell[1].meaning.category
        if cell[1].field == "detectability":
            optional["detection"] = self._level(self._scales.detection, text, first, cell, levels)
            rating.unmatched |= {} if optional["detection"] else {"detection": text}
        elif (quantity := _quantity(text)) and category in self._scales.matrix.quantity_limits:
            optional.setdefault("quantities", {})[category] = quantity
        else:
            self._scales.add_category(category or OVERALL)
            rating.unmatched[f"severity:{category or OVERALL}"] = text
            levels.conflicts.append((cell, "not_a_number", {"text": text}))
        rating.optional = optional

    def _set_frequency(
        self, ratings: dict[str, Rating], text: str, number: Number, index: int, column: Column
    ) -> None:
        value, problem = number
        if problem:
            self._has_warned = True
            number.report(text, self._table.place(index, column.at), self._warnings, strict=self._strict)
        elif value is None:
            return
        stage = column.meaning.stage
        rating = ratings.get(stage) or ratings.setdefault(stage, Rating())
        if value is None:
            rating.unmatched["frequency"] = text
        elif rating.frequency is None:
            rating.frequency = value
        elif abs(value / rating.frequency - 1) > 0.05:
            self._has_warned = True
            low, rating.frequency = sorted((value, rating.frequency))
            lower = text if low == value else f"{low:g}"
            self._warnings.add(
                "value_conflict",
                self._table.place(index, column.at),
                text=lower,
                kept=f"{rating.frequency:g}",
            )


def _quantity(text: str) -> float | None:
    try:
        return max(float(parse_number(f"{text}e0" if text.replace(".", "").isdecimal() else text)), 0) or None
    except QuantityError:
        return None
