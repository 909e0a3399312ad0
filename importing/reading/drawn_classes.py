"""From a drawn matrix to its definition: which way each side runs, and the classes."""

import re
from dataclasses import dataclass
from statistics import fmean, mean, median
from typing import TypeVar

from hazop.methods.matrix import MatrixDefinition
from hazop.methods.text import fold
from importing.cells.sheet import column_letter
from importing.problems import Place, Warnings
from importing.reading.drawn_matrix import Drawing, badness
from importing.reading.own_scales import Level, classes_of, matrix_of, runs_down, weight_of
from importing.reading.weights import class_name, class_weight, code_order, colour_of

T = TypeVar("T")

_MOST_CLASSES = 6
_BAND = re.compile(
    r"(\d{1,3})\s*(?:-|–|—|to|a|à|bis|t/m)\s*(\d{1,3})|(<=?|≤|>=?|≥)\s*(\d{1,3})|(\d{1,3})\s*\+"
)


@dataclass
class DrawnMatrix:
    definition: MatrixDefinition
    place: Place
    # What each cell prints, by its likelihood and severity, where that is not its class.
    scores: dict[tuple[str, str], str]
    warnings: Warnings


def read_drawing(drawing: Drawing, *, likelihood_is_down: bool) -> DrawnMatrix:
    def turned(grid: list[list[T]]) -> list[list[T]]:
        return [[*line] for line in zip(*grid, strict=True)] if likelihood_is_down else grid

    sides = (drawing.down, drawing.across) if likelihood_is_down else (drawing.across, drawing.down)
    likelihoods, severities = (side.levels for side in sides)
    texts, fills, values = turned(drawing.texts()), turned(drawing.fills()), turned(badness(drawing) or [])
    # A score may be a rank, with 1 as the worst, so names and colours are believed before it.
    is_score = all(text.isdecimal() for line in texts for text in line) and not all(map(all, fills))
    by_column = [*map(mean, zip(*values, strict=True))]
    columns = _order(likelihoods, "likelihood", by_column, is_score=is_score)
    rows = _order(severities, "severity", [fmean(line) for line in values], is_score=is_score)
    texts, fills = ([[grid[row][column] for column in columns] for row in rows] for grid in (texts, fills))
    definition = matrix_of([likelihoods[at] for at in columns], [severities[at] for at in rows])
    warnings = Warnings()
    names = _class_names(drawing, texts, fills)
    if names:
        _paint(definition, names, fills, warnings)
    scores = {
        (likelihood["code"], severity["code"]): text
        for severity, line, named in zip(definition["severities"], texts, names or texts, strict=True)
        for likelihood, text, name in zip(definition["likelihoods"], line, named, strict=True)
        if text and (not names or text != name or text.isdecimal())
    }
    row, column = drawing.cells[0][0]
    return DrawnMatrix(
        definition, Place(drawing.sheet.name, row + 1, column_letter(column)), scores, warnings
    )


def _order(levels: list[Level], axis: str, values: list[float], *, is_score: bool) -> range:
    """The places of the levels, from the least to the worst."""
    codes = [level.code for level in levels]
    by_name = runs_down([weight_of(level, axis) for level in levels])
    by_code = (
        runs_down([code_order(code, codes) for code in codes])
        if all(len(code) <= 4 for code in codes)
        else None
    )
    signs = (by_name, runs_down(values), by_code) if is_score else (runs_down(values), by_name, by_code)
    is_reversed = next((sign for sign in signs if sign is not None), False)
    return range(len(levels))[:: -1 if is_reversed else 1]


def _class_names(drawing: Drawing, texts: list[list[str]], fills: list[list[str]]) -> list[list[str]]:
    """Each cell's class: what it prints, else what its colour or its score stands for. Empty if unknown."""
    flat = [text for line in texts for text in line]
    if all(not text.isdecimal() and class_weight(text) is not None for text in flat):
        return [[class_name(text) for text in line] for line in texts]
    are_scores = all(map(str.isdecimal, flat)) and max(map(int, flat)) > _MOST_CLASSES
    if all(flat) and not are_scores and len({*map(fold, flat)}) <= min(_MOST_CLASSES, len(flat) // 2):
        return texts
    legend = _legend(drawing)
    if all(fill and colour_of(fill) for line in fills for fill in line):
        by_fill = {fill: name for name, fill, _ in reversed(legend)}
        is_explained = all(fill in by_fill for line in fills for fill in line)
        return [
            [by_fill[fill] if is_explained else (colour_of(fill) or (0, ""))[1] for fill in line]
            for line in fills
        ]
    by_score = {str(score): name for name, _, scores in reversed(legend) for score in scores}
    return (
        [[by_score[text] for text in line] for line in texts]
        if all(text in by_score for text in flat)
        else []
    )


def _legend(drawing: Drawing) -> list[tuple[str, str, range]]:
    """Each class that is named near the matrix, with the colour and the band of scores beside it."""
    sheet, own, found = drawing.sheet, set(drawing.positions), []
    top = drawing.cells[0][0][0]
    for row, line in enumerate(sheet.rows[max(top - 15, 0) : top + 40], max(top - 15, 0)):
        for column, text in enumerate(line[:60]):
            pieces = re.split(r"\s*[:=(,\n]\s*| [-–] ", _BAND.sub("", text).strip(" :=-–()"))
            name = next((each for each in pieces if each and not each.isdecimal() and class_weight(each)), "")
            if not name or (row, column) in own:
                continue
            near = [
                at
                for at in (column, column - 1, column + 1, column + 2)
                if 0 <= at < len(line) and (row, at) not in own
            ]
            fills = (sheet.fills.get((row, at), "") for at in near)
            bands = (band for at in near if (band := _BAND.search(line[at])))
            band = next(bands, None)
            found.append(
                (
                    class_name(name),
                    next((each for each in fills if each and colour_of(each)), ""),
                    _scores(band),
                )
            )
    return found


def _scores(band: re.Match[str] | None) -> range:
    if band is None:
        return range(0)
    if band[1]:
        return range(int(band[1]), int(band[2]) + 1)
    sign, limit = band[3] or "≥", int(band[4] or band[5])
    return range(limit + (sign != "<")) if sign[0] in "<≤" else range(limit + (sign == ">"), 1001)


def _paint(
    definition: MatrixDefinition, names: list[list[str]], fills: list[list[str]], warnings: Warnings
) -> None:
    places: dict[str, list[int]] = {}
    spelling: dict[str, str] = {}
    colours = {}
    for row, line in enumerate(names):
        for column, text in enumerate(line):
            name = spelling.setdefault(fold(text[:30]), text)
            places.setdefault(name, []).append(row + column)
            if fills[row][column] and colour_of(fills[row][column]):
                colours[name] = fills[row][column]
    are_known = all(not name.isdecimal() and class_weight(name) is not None for name in places)
    # The class of the mildest cell is not the worst but one, whatever it is called.
    are_known = are_known and (class_weight(names[0][0]) or 0) <= median(
        class_weight(name) or 0 for name in places
    )
    ordered = sorted(places, key=lambda name: (class_weight(name) if are_known else 0, mean(places[name])))
    if len(ordered) <= len(definition["cells"]) + len(definition["cells"][0]) and len(ordered) <= 10:
        definition["classes"] = classes_of(ordered, colours, warnings)
        definition["cells"] = [[spelling[fold(text[:30])][:30].strip() for text in line] for line in names]
