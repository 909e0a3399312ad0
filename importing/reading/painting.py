"""What a file's own risk column says of its matrix."""

from collections import defaultdict
from collections.abc import Iterator
from operator import itemgetter
from statistics import mean
from typing import NamedTuple

from hazop.methods.matrix import TOLERABILITIES, Matrix, MatrixDefinition
from hazop.methods.presets import PRESETS
from hazop.methods.text import fold
from importing.problems import Warnings
from importing.reading.choices import AXES, Choices
from importing.reading.column import having
from importing.reading.levels import Scale, split_severities
from importing.reading.own_scales import MOST_LEVELS, classes_of, runs_down
from importing.reading.phrases import is_broken, is_nothing, is_pending
from importing.reading.weights import class_name, class_weight, stem, tolerability_of
from importing.reading.worksheet import Worksheet

_MOST_CASES = 500


class Printed(NamedTuple):
    """A risk, and the levels on its line."""

    text: str
    likelihood: str
    severities: tuple[str, ...]


def printed_risks(worksheet: Worksheet) -> Iterator[Printed]:
    """Each distinct one."""
    for risk in having(worksheet.columns, "risk"):
        _, stage, category = risk.meaning
        likelihoods, severities = (
            [
                each.index
                for each in having(worksheet.columns, axis)
                if each.meaning.stage == stage and (not category or each.meaning.category in ("", category))
            ]
            for axis in AXES
        )
        if len(likelihoods) == 1 and severities:
            cases = dict.fromkeys(
                map(itemgetter(risk.index, likelihoods[0], *severities), worksheet.table.lines)
            )
            stated = (case for case in cases if case[1] and any(case[2:]) and _is_stated(case[0]))
            for _, case in zip(range(_MOST_CASES), stated, strict=False):
                levels = (
                    level for text in case[2:] if not is_nothing(text) for _, level in split_severities(text)
                )
                yield Printed(case[0], case[1], tuple(levels))


def _is_stated(text: str) -> bool:
    return not (is_nothing(text) or is_broken(text) or is_pending(text))


def scales_of(definition: MatrixDefinition, preset: str | None) -> dict[str, Scale]:
    return {axis: Scale(axis, definition, preset, Choices()) for axis in AXES}


def report_reversed(own: MatrixDefinition, chosen: MatrixDefinition, warnings: Warnings) -> None:
    """Warns of each scale whose codes run the other way on the matrix that the rows are rated on."""
    theirs, ours = scales_of(own, None), scales_of(chosen, None)
    for axis in AXES:
        codes = (ours[axis].matches[code].code for code in theirs[axis].codes)
        if runs_down([ours[axis].codes.index(code) if code else None for code in codes]):
            warnings.add(f"{axis}_reversed", code=theirs[axis].codes[-1])


def class_printed(text: str, definition: MatrixDefinition, *, is_preset: bool) -> str | None:
    """The code of the class that a text names. A preset's three go by any word of their weight."""
    classes, name, weight = definition["classes"], stem(class_name(text)), class_weight(text)
    for each in classes:
        if name in (stem(each["code"]), stem(each["name"])):
            return each["code"]
    if weight is None or (text.isdecimal() and len(classes) != len(TOLERABILITIES)):
        return None
    initials = [
        each
        for each in classes
        if name in (fold(each["name"])[:1], fold(each["name"]) + name[1:]) and not is_preset
    ]
    alike = initials or [each for each in classes if class_weight(each["name"]) == weight and not is_preset]
    alike = alike or [each for each in classes if each["tolerability"] == tolerability_of(weight)]
    return alike[0]["code"] if len(alike) == 1 else None


def _cells(
    cases: list[Printed], definition: MatrixDefinition, preset: str | None
) -> Iterator[tuple[Printed, int, int]]:
    """Each case whose levels are all known, with its row and its column of the matrix."""
    matrix, scales = Matrix(definition), scales_of(definition, preset)
    for case in cases:
        likelihood = scales["likelihood"].matches[case.likelihood].code
        codes = [scales["severity"].matches[text].code for text in case.severities if text != "0"]
        if likelihood and codes and None not in codes:
            row = max(matrix.severity_ranks[code] for code in codes if code)
            yield case, row - 1, matrix.likelihood_ranks[likelihood] - 1


def agreement(cases: list[Printed], definition: MatrixDefinition, preset: str | None) -> int:
    return sum(
        (ours := definition["cells"][row][column]) is not None
        and ours == class_printed(case.text, definition, is_preset=preset is not None)
        for case, row, column in _cells(cases, definition, preset)
    )


def disagreement(cases: list[Printed], preset: str) -> tuple[int, int]:
    """How many of the file's classes are lower than a preset's, and how many are higher or unknown."""
    definition, lower, higher = PRESETS[preset](), 0, 0
    ranks = Matrix(definition).class_ranks
    for case, row, column in _cells(cases, definition, preset):
        theirs, ours = class_printed(case.text, definition, is_preset=True), definition["cells"][row][column]
        is_lower = bool(theirs and ours and ranks[theirs] < ranks[ours])
        lower, higher = lower + is_lower, higher + (not is_lower and (theirs != ours or not ours))
    return lower, higher


def turned_by_risks(definition: MatrixDefinition, cases: list[Printed]) -> MatrixDefinition:
    """Bare codes may count down from the worst, as A often does. The printed risks show it."""
    known = [
        (weight, row, column)
        for case, row, column in _cells(cases, definition, None)
        if (weight := class_weight(case.text))
    ]
    can_turn = [
        not any(level["name"] for level in definition[scale]) for scale in ("severities", "likelihoods")
    ]

    def contradictions(signs: tuple[int, int]) -> int:
        return sum(
            first[0] > second[0]
            and (second[1] - first[1]) * signs[0] >= 0
            and (second[2] - first[2]) * signs[1] >= 0
            for first in set(known)
            for second in set(known)
        )

    ways = [(down, across) for down in (1, -1)[: 1 + can_turn[0]] for across in (1, -1)[: 1 + can_turn[1]]]
    best = min(ways, key=contradictions)
    if contradictions(best) * 3 < contradictions((1, 1)) - 1:
        definition["severities"] = definition["severities"][:: best[0]]
        definition["likelihoods"] = definition["likelihoods"][:: best[1]]
    return definition


def paint(
    definition: MatrixDefinition, cases: list[Printed], warnings: Warnings, scores: dict[tuple[str, str], str]
) -> None:
    """Gives each rated cell the worst class printed for it, or for any cell that is no worse."""
    seen: dict[str, list[tuple[int, int]]] = defaultdict(list)
    spelling: dict[str, str] = {}
    for case, row, column in _cells(cases, definition, None):
        name = class_name(case.text)[:30].strip()
        seen[spelling.setdefault(stem(name), name)].append((row, column))
    weights = {name: None if name.isdecimal() else class_weight(name) for name in seen}
    names = sorted(
        seen,
        key=lambda name: weights[name] or 0 if None not in weights.values() else mean(map(sum, seen[name])),
    )
    names = names if len(names) <= MOST_LEVELS else []
    definition["classes"] = classes_of(names, {}, warnings)
    rated = {cell for name in names for cell in seen[name]}
    for row, column in rated:
        below = [name for name in names if any(each[0] <= row and each[1] <= column for each in seen[name])]
        definition["cells"][row][column] = below[-1]
    _spread_by_score(definition, scores)
    if rated:
        warnings.add("cells_painted", count=len(rated))
    if missing := sum(line.count(None) for line in definition["cells"]):
        warnings.add("matrix_cells_missing", count=missing)


def _spread_by_score(definition: MatrixDefinition, scores: dict[tuple[str, str], str]) -> None:
    """A drawn score between two of one class has that class."""
    places = [
        (int(text), row, column)
        for row, severity in enumerate(definition["severities"])
        for column, likelihood in enumerate(definition["likelihoods"])
        if (text := scores.get((likelihood["code"], severity["code"]), "")).isdecimal()
    ]
    known = [(score, code) for score, row, column in places if (code := definition["cells"][row][column])]
    for score, row, column in places:
        codes = {code for low, code in known if low <= score} & {
            code for high, code in known if high >= score
        }
        if len(codes) == 1 and definition["cells"][row][column] is None:
            definition["cells"][row][column] = codes.pop()
