"""A scenario's ratings, checked against the risks that the file prints."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from operator import itemgetter

from hazop.methods.matrix import OVERALL, Matrix
from hazop.methods.rating import STAGES
from importing.reading.columns import Column
from importing.reading.levels import Scale, risk_rank, split_severities
from importing.reading.meanings import RATING_FIELDS
from importing.reading.numbers import Number, read_number
from importing.reading.phrases import category_of, is_nothing
from importing.reading.preview import AXES, Choices, LevelReading
from importing.reading.problems import Place, Warnings
from importing.reading.sheet import Memo
from importing.reading.study import Rating, Study
from importing.reading.tables import Table

# A line's place in its table, counted from the first line of its scenario, and a column.
Cell = tuple[int, Column]


class StudyScales:
    """The matrix of the study being read, with its two scales."""

    def __init__(self, study: Study, choices: Choices) -> None:
        self.matrix = Matrix(study.matrix)
        self.likelihood, self.severity = (Scale(axis, study.matrix, study.preset, choices) for axis in AXES)
        self._categories = {OVERALL, *(category["code"] for category in study.matrix["categories"])}

    def add_category(self, code: str) -> None:
        if code not in self._categories:
            self._categories.add(code)
            self.matrix.definition["categories"].append({"code": code, "name": code.capitalize()})

    def report(self, warnings: Warnings) -> list[LevelReading]:
        return self.likelihood.report(warnings) + self.severity.report(warnings)


@dataclass(slots=True)
class _Levels:
    """The reading of one combination of level cells, shared by all the scenarios that have it."""

    ratings: dict[str, Rating] = field(default_factory=dict)
    conflicts: list[tuple[Cell, str, dict[str, str]]] = field(default_factory=list)
    # Each with the severity that it was printed for.
    risks: list[tuple[Cell, str, str | None]] = field(default_factory=list)
    counted: list[tuple[Scale, str]] = field(default_factory=list)


class RatingReader:
    def __init__(self, table: Table, columns: list[Column], scales: StudyScales, warnings: Warnings) -> None:
        self._table, self._scales, self._warnings = table, scales, warnings
        self._is_verbatim = table.is_verbatim
        self._strict = table.is_plain
        used = [column for column in columns if column.values]
        self._inputs = [column for column in used if column.meaning.field in RATING_FIELDS[:4]]
        self._level_columns = [column for column in used if column.meaning.field in (*AXES, "risk")]
        self._fuzzy_columns = [column for column in used if column.meaning.field == "fuzzy_risk"]
        self._category = next((column.index for column in used if column.meaning.field == "category"), None)
        self._frequencies = [
            (column, Memo(self._number_reader(column)))
            for column in used
            if column.meaning.field in ("frequency", "period")
        ]
        key = [column.index for column in used if column.meaning.field in (*AXES, "risk", "category")]
        self._key = itemgetter(*key) if key else lambda line: ()
        self._known: dict[object, _Levels] = {}
        self._repeats: Counter[object] = Counter()
        self._ranks = Memo(risk_rank)
        self._printed_fuzzy: list[tuple[float, int, str, int, Column]] = []
        self._carried = {} if self._is_verbatim else self._stages_without_severity(columns)

    def _stages_without_severity(self, columns: list[Column]) -> dict[str, str]:
        """Safeguards lower the likelihood, so many forms give the severity once. Each with its source."""
        rated = {column.meaning.stage for column in columns if column.meaning.field == "severity"}
        carried = {}
        for column in self._level_columns:
            field, stage, _ = column.meaning
            earlier = [each for each in STAGES[: STAGES.index(stage)] if each in rated]
            if field == "likelihood" and earlier and stage not in rated:
                carried[stage] = earlier[-1]
                place = Place(self._table.sheet.name, self._table.header.end, column.letter)
                self._warnings.add("severity_carried", place, name=column.name)
        return carried

    def _number_reader(self, column: Column) -> Callable[[str], Number]:
        marks = ".," if self._is_verbatim else column.decimal_mark
        return lambda text: read_number(text, column.meaning.field, marks)

    def slots(self, line: list[str]) -> dict[tuple[int, str], str]:
        """What a line rates. Lines that fill one slot differently are different scenarios."""
        found = {}
        for column in self._inputs:
            if text := line[column.index]:
                is_severity = column.meaning.field == "severity"
                for category, level in self._severities(line, column) if is_severity else [("", text)]:
                    found[column.index, category] = level
        return found

    def read(self, first: int, lines: list[list[str]]) -> dict[str, Rating]:
        key = self._key(lines[0]) if len(lines) == 1 else tuple(map(self._key, lines))
        levels = self._known.get(key)
        if levels is None:
            levels = self._known[key] = self._read_levels(first, lines)
        else:
            self._repeats[key] += 1
        ratings = {
            stage: Rating(rating.likelihood, None, rating.severity.copy(), rating.unmatched.copy())
            for stage, rating in levels.ratings.items()
        }
        for column, numbers in self._frequencies:
            for offset, line in enumerate(lines):
                if text := line[column.index]:
                    self._set_frequency(ratings, text, numbers[text], first + offset, column)
                    break
        for (offset, column), code, parameters in levels.conflicts:
            self._warnings.add(code, self._place(first + offset, column), **parameters)
        for (offset, column), text, severity in levels.risks:
            self._check_risk(ratings, text, severity, first + offset, column)
        # A row that contradicts itself has been reported, and its fuzzy value is bound to differ.
        for column in () if levels.conflicts else self._fuzzy_columns:
            rating, text = ratings.get(column.meaning.stage), lines[0][column.index]
            if text and rating and rating.frequency and rating.severity:
                rank = max(map(self._scales.matrix.severity_ranks.__getitem__, rating.severity.values()))
                self._printed_fuzzy.append((rating.frequency, rank, text, first, column))
        return ratings

    def finish(self) -> None:
        for key, times in self._repeats.items():
            for scale, text in self._known[key].counted:
                scale.count(text, Place(), times)
        model = self._scales.matrix.fuzzy if self._printed_fuzzy else None
        if model is None:
            return
        inputs = list({printed[:2] for printed in self._printed_fuzzy})
        values = model.rate_many([pair[0] for pair in inputs], [pair[1] for pair in inputs]).tolist()
        ours = dict(zip(inputs, values, strict=True))
        readings = Memo(_printed_value)
        for frequency, rank, text, index, column in self._printed_fuzzy:
            reading, value = readings[text], ours[frequency, rank]
            if reading and abs(reading[0] - value) > reading[1]:
                self._warnings.add(
                    "fuzzy_differs", self._place(index, column), text=text, ours=f"{value:.2f}"
                )

    def _place(self, index: int, column: Column) -> Place:
        return Place(self._table.sheet.name, self._table.row_numbers[index], column.letter)

    def _severities(self, line: list[str], column: Column) -> list[tuple[str, str]]:
        of_line = category_of(line[self._category]) if self._category is not None else None
        default = column.meaning.category or of_line or OVERALL
        return [(category or default, level) for category, level in split_severities(line[column.index])]

    def _read_levels(self, first: int, lines: list[list[str]]) -> _Levels:
        levels = _Levels()
        printed: list[tuple[Cell, str]] = []
        codes_of_line: dict[tuple[int, str], list[str]] = {}
        for column in self._level_columns:
            stage = column.meaning.stage
            for offset, line in enumerate(lines):
                text = line[column.index]
                if is_nothing(text):
                    continue
                cell = offset, column
                if column.meaning.field == "risk":
                    printed.append((cell, text))
                    continue
                rating = levels.ratings.setdefault(stage, Rating())
                if column.meaning.field == "likelihood":
                    self._set_likelihood(rating, text, first, cell, levels)
                    continue
                for category, level in self._severities(line, column):
                    self._scales.add_category(category)
                    if code := self._level(self._scales.severity, level, first, cell, levels):
                        self._set_severity(rating, category, code, cell, levels)
                        codes_of_line.setdefault((offset, stage), []).append(code)
                    else:
                        rating.unmatched[f"severity:{category}"] = level
        for stage, earlier in self._carried.items():
            if stage in levels.ratings and earlier in levels.ratings:
                rating, source = levels.ratings[stage], levels.ratings[earlier]
                rating.severity = source.severity.copy()
                rating.unmatched |= {key: text for key, text in source.unmatched.items() if ":" in key}
        for (offset, column), text in printed:
            _, stage, category = column.meaning
            rating = levels.ratings.get(stage, Rating())
            in_column = [other for (_, same), other in printed if same is column]
            if category:
                severity = rating.severity.get(category)
            elif any(name.startswith("severity") for name in rating.unmatched):
                severity = None
            elif len(set(in_column)) > 1:
                severity = self._scales.matrix.worst(codes_of_line.get((offset, stage), ()))
            else:
                severity = self._scales.matrix.worst(rating.severity.values())
                if any(cell[1] is column for cell, _, _ in levels.risks):
                    continue
            levels.risks.append(((offset, column), text, severity))
        return levels

    def _level(self, scale: Scale, text: str, first: int, cell: Cell, levels: _Levels) -> str | None:
        scale.count(text, self._place(first + cell[0], cell[1]))
        levels.counted.append((scale, text))
        return scale.matches[text].code

    def _set_likelihood(self, rating: Rating, text: str, first: int, cell: Cell, levels: _Levels) -> None:
        """Some forms have one for each category. The highest is kept, and an unknown one may be that."""
        scale, earlier = self._scales.likelihood, rating.likelihood
        if "likelihood" in rating.unmatched or (earlier and earlier == scale.matches[text].code):
            return
        code = rating.likelihood = self._level(scale, text, first, cell, levels)
        if code is None:
            rating.unmatched["likelihood"] = f"{earlier}; {text}" if earlier else text
        elif earlier:
            rating.likelihood = max(earlier, code, key=scale.codes.index)
            levels.conflicts.append((cell, "likelihood_conflict", {"first": earlier, "second": code}))

    def _set_severity(self, rating: Rating, category: str, code: str, cell: Cell, levels: _Levels) -> None:
        earlier = rating.severity.setdefault(category, code)
        if earlier != code:
            rating.severity[category] = self._scales.matrix.worst((earlier, code)) or code
            levels.conflicts.append((cell, "severity_conflict", {"first": earlier, "second": code}))

    def _set_frequency(
        self, ratings: dict[str, Rating], text: str, number: Number, index: int, column: Column
    ) -> None:
        value, problem = number
        if problem:
            number.report(text, self._place(index, column), self._warnings, strict=self._strict)
        elif value is None:
            return
        stage = column.meaning.stage
        rating = ratings.get(stage) or ratings.setdefault(stage, Rating())
        if value is None:
            rating.unmatched["frequency"] = text
        elif rating.frequency is None:
            rating.frequency = value
        elif abs(value / rating.frequency - 1) > 0.05:
            kept = f"{rating.frequency:g}"
            self._warnings.add("value_conflict", self._place(index, column), text=text, kept=kept)

    def _check_risk(
        self, ratings: dict[str, Rating], text: str, severity: str | None, index: int, column: Column
    ) -> None:
        matrix, stage = self._scales.matrix, column.meaning.stage
        rating = ratings.get(stage) or ratings.setdefault(stage, Rating())
        likelihood = rating.likelihood or (matrix.band_of(rating.frequency) if rating.frequency else None)
        ours = matrix.class_of(likelihood, severity) if likelihood and severity else None
        rank = self._ranks[text]
        if self._is_verbatim and (text in ("Incomplete", "Incompleto") or (ours and rank is None)):
            return
        if ours is None or rank is None:
            if not self._is_verbatim:
                rating.unmatched["risk"] = text
        elif rank != matrix.class_ranks[ours]:
            self._warnings.add("risk_differs", self._place(index, column), text=text, ours=ours)


def _printed_value(text: str) -> tuple[float, float] | None:
    """A printed number, and how far rounding may have moved it."""
    match = re.fullmatch(r"\d{1,3}(?:[.,](\d+))?", text)
    if match is None:
        return None
    # Spreadsheets drop the zeros of 2.00, so a whole number counts as having two decimals.
    decimals = min(len(match[1] or "00"), 2)
    return float(text.replace(",", ".")), 0.5 * 10**-decimals + 0.001
