"""Finding a drawn risk matrix: a block of classes, scores or colours, with a scale on two sides."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from statistics import fmean
from typing import NamedTuple

from hazop.methods.text import fold
from importing.cells.sheet import Position, Sheet, is_typed
from importing.limits import MATRIX_ROWS
from importing.reading.headings import keyword_in, recognise
from importing.reading.own_scales import MOST_LEVELS, Level, runs_down, weight_of
from importing.reading.weights import class_weight, colour_of, is_specific, level_weight, split_level

_MOST_COLUMNS, _MOST_BLOCKS = 60, 40
# How many lines of codes, names and descriptions a scale may take.
_DEPTH = 7
_MIDDLE = 50
_SCORE = re.compile(r"\d{1,4}")
_CODE = re.compile(r"[A-Z]{1,2}|[IVX]{3}|[A-Z]{1,2}[ -]?\d{1,2}|\d{1,2}[ -]?[A-Z]", re.IGNORECASE)
_AXES = {"likelihood": "likelihood", "rate": "likelihood", "frequency": "likelihood", "period": "likelihood"}
_AXES |= {"severity": "severity", "consequence": "severity", "effect": "severity"}


class Side(NamedTuple):
    """The levels along one side, the cells that name them, and the texts around those."""

    levels: list[Level]
    cells: list[Position]
    titles: list[str]

    def leaning(self) -> int:
        """Above 0 where it looks like the likelihood, and below 0 like the severity."""
        meanings = (recognise(text) or keyword_in(text) for text in self.titles if 2 < len(text) < 60)
        named = {_AXES.get(meaning.field) for meaning in meanings if meaning}
        score = 3 * (("likelihood" in named) - ("severity" in named))
        for level in self.levels:
            score += is_specific(level.name, "likelihood") - is_specific(level.name, "severity")
            score += bool(re.fullmatch(r"[FLP]-?\d", level.code)) - bool(
                re.fullmatch(r"[SCG]-?\d", level.code)
            )
        return score


@dataclass
class Drawing:
    """`cells` has the block's positions on its sheet, row by row."""

    sheet: Sheet
    cells: list[list[Position]]
    down: Side
    across: Side

    def texts(self) -> list[list[str]]:
        return [[self.sheet.rows[row][column] for row, column in line] for line in self.cells]

    def fills(self) -> list[list[str]]:
        return [[self.sheet.fills.get(at, "") for at in line] for line in self.cells]

    @property
    def positions(self) -> list[Position]:
        return [*(at for line in self.cells for at in line), *self.down.cells, *self.across.cells]


def find_drawings(sheet: Sheet, taken: Sequence[int] = (), taken_width: int = 0) -> list[Drawing]:
    """The best first. The first `taken_width` columns of the `taken` rows are a worksheet's."""
    grid = _Grid(sheet, set(taken), taken_width)
    found = []
    for _, block in zip(range(_MOST_BLOCKS), grid.blocks(), strict=False):
        candidates = [each for trimmed in _trimmings(*block) if (each := grid.drawing(*trimmed))]
        if candidates:
            found.append(max(candidates, key=_merit))
    return sorted(found, key=_merit, reverse=True)


def _trimmings(rows: range, columns: range) -> Iterator[tuple[range, range]]:
    """A scale of bare numbers or of "Low, Medium, High" looks like part of the block."""
    for cut_rows, cut_columns in product((rows, rows[1:], rows[:-1]), (columns, columns[1:], columns[:-1])):
        sizes = len(cut_rows), len(cut_columns)
        if min(sizes) >= 2 and max(sizes) <= MOST_LEVELS and sizes != (2, 2):
            yield cut_rows, cut_columns


def _merit(drawing: Drawing) -> tuple[int, int, int]:
    sides = drawing.down, drawing.across
    codes = [[int(level.code) for level in side.levels if level.code.isdecimal()] for side in sides]
    products = [[str(down * across) for across in codes[1]] for down in codes[0]]
    return (
        products == drawing.texts(),
        all(map(_is_a_scale, sides)),
        len(drawing.cells) * len(drawing.cells[0]),
    )


def _is_a_scale(side: Side) -> bool:
    codes = [level.code for level in side.levels]
    is_coded = len({re.sub(r"\d+", "0", code) for code in codes}) == 1 or all(
        len(code) <= 3 for code in codes
    )
    weighed = (level_weight(level.name, axis) for level in side.levels for axis in ("likelihood", "severity"))
    return is_coded or sum(weight is not None for weight in weighed) * 2 >= len(codes)


class _Grid:
    """The top of a sheet, less the rows and columns in which nothing is typed."""

    def __init__(self, sheet: Sheet, taken: set[int], taken_width: int) -> None:
        self._sheet = sheet
        tops = {*range(min(MATRIX_ROWS, len(sheet.rows)))}
        tops |= {
            top + line for top, _ in sheet.parts[:200] for line in range(14) if top + line < len(sheet.rows)
        }
        tops |= {*range(max(len(sheet.rows) - 40, 0), len(sheet.rows))}
        typed = {
            (row, column): text
            for row in tops
            for column, text in enumerate(sheet.rows[row][:_MOST_COLUMNS])
            if is_typed(text) and not (row in taken and column < taken_width)
        }
        self._rows = sorted({row for row, _ in typed})
        self._columns = sorted({column for _, column in typed})
        self._texts = [[typed.get((row, column), "") for column in self._columns] for row in self._rows]
        # A name that is not known is a class if it recurs, as the classes of a matrix do.
        counts = Counter(typed.values())
        self._kinds = [
            [
                _kind(text, sheet.fills.get((row, column), ""))
                or "class"
                * (len(text) <= 30 and counts[text] > 1 and _is_beside_its_like(typed, row, column))
                for column, text in zip(self._columns, line, strict=True)
            ]
            for row, line in zip(self._rows, self._texts, strict=True)
        ]

    def blocks(self) -> Iterator[tuple[range, range]]:
        """Rectangles of cells of one kind, each as wide as its top line allows."""
        seen: set[Position] = set()
        for row, kinds in enumerate(self._kinds):
            for column, kind in enumerate(kinds):
                if not kind or (column and kinds[column - 1] == kind):
                    continue
                right = next((at for at in range(column, len(kinds)) if kinds[at] != kind), len(kinds))
                bottom = row
                while bottom < len(self._kinds) and {*self._kinds[bottom][column:right]} == {kind}:
                    bottom += 1
                if (column, bottom * 1000 + right) not in seen and min(bottom - row, right - column) >= 2:
                    seen.add((column, bottom * 1000 + right))
                    yield range(row, bottom), range(column, right)

    def drawing(self, rows: range, columns: range) -> Drawing | None:
        by_column = [[*line] for line in zip(*self._texts, strict=True)]
        across = self._side(self._texts, rows, columns, is_across=True)
        down = self._side(by_column, columns, rows, is_across=False)
        if not across or not down:
            return None
        for corner in (each for each in down.titles if each.count("\\") + each.count("/") == 1):
            # As in "Severity \ Likelihood", which names the rows and then the columns.
            first, second = (each.strip() for each in re.split(r"[\\/]", corner))
            if Side([], [], [first]).leaning() * Side([], [], [second]).leaning() < 0:
                first, second = (second, first) if "→" in first or "↓" in second else (first, second)
                down, across = down._replace(titles=[first]), across._replace(titles=[second])
        cells = [[(self._rows[row], self._columns[column]) for column in columns] for row in rows]
        drawing = Drawing(self._sheet, cells, down, across)
        values = badness(drawing)
        is_scaled = _is_a_scale(down) and _is_a_scale(across)
        if values is None:
            # Codes such as A, B and C say nothing by themselves.
            return drawing if is_scaled and down.leaning() * across.leaning() < 0 else None
        is_named = down.leaning() or across.leaning()
        is_numeric = all(_SCORE.fullmatch(text) for line in drawing.texts() for text in line)
        is_likely = (is_scaled and is_named) or _merit(drawing)[0] if is_numeric else is_scaled or is_named
        return drawing if is_likely and _is_ordered(values) else None

    def _side(self, lines: list[list[str]], block: range, along: range, *, is_across: bool) -> Side | None:
        """`lines` are the grid's rows for the side across, and its columns for the side down."""
        full: list[int] = []
        titles: list[str] = []
        for outward in (range(block.start - 1, -1, -1), range(block.stop, len(lines))):
            for at in outward[:_DEPTH]:
                texts = lines[at][along.start : along.stop]
                if not all(texts) or len({*map(fold, texts)}) < len(texts):
                    titles += [text for text in texts if text] if sum(map(bool, texts)) <= 2 else []
                    break
                full.append(at)
                titles += lines[at][max(along.start - 1, 0) : along.start] * (not is_across)
            if full:
                break
        levels = _levels([lines[at][along.start : along.stop] for at in full])
        cells = [(at, each) if is_across else (each, at) for at in full for each in along]
        return (
            Side(levels, [(self._rows[row], self._columns[column]) for row, column in cells], titles)
            if levels
            else None
        )


def _is_beside_its_like(typed: dict[Position, str], row: int, column: int) -> bool:
    near = product((row - 1, row, row + 1), (column - 1, column, column + 1))
    return sum(typed.get(at) == typed[row, column] for at in near) > 1


def _kind(text: str, fill: str) -> str:
    if not text:
        return "colour" if fill and colour_of(fill) else ""
    if len(text) > 30:
        return ""
    if _SCORE.fullmatch(text):
        return "score"
    return "class" if class_weight(text) is not None or _CODE.fullmatch(text) else ""


def _levels(lines: list[list[str]]) -> list[Level]:
    """From a line of codes, one of names and one of descriptions, or from one that has them together."""
    parts = [[_code_and_rest(text) for text in line] for line in lines]
    codes = next(([code for code, _ in line] for line in parts if all(code for code, _ in line)), None)
    named = [
        [name for _, name in line] for line in parts if all(name and len(name) <= 40 for _, name in line)
    ]
    named = [line for line in named if all(re.search(r"[^\W\d]{3}|1 ?/", name) for name in line)]
    names = max(named, key=_known_names, default=None)
    if not (codes or names):
        return []
    longest = max(lines, key=lambda line: sum(map(len, line)))
    levels = [
        Level(
            (codes or names or [])[at][:30].strip(),
            names[at] if names else "",
            text if len(text) > 25 else "",
        )
        for at, text in enumerate(longest)
    ]
    return levels if len({fold(level.code) for level in levels}) == len(levels) else []


def _code_and_rest(text: str) -> tuple[str, str]:
    """A rate may stand for its name, as in "F2 1/100 a"."""
    parts = re.fullmatch(r"([A-Z]\d?)\s+([\d<>≤≥].{0,38})", text, re.DOTALL)
    return (parts[1], parts[2]) if parts and not split_level(text)[0] else split_level(text)


def _known_names(names: list[str]) -> tuple[int, int]:
    known = sum(level_weight(name, axis) is not None for name in names for axis in ("likelihood", "severity"))
    return known, -sum(map(len, names))


def badness(drawing: Drawing) -> list[list[int]] | None:
    """Of each cell: by its class, else by its colour, else by its score."""
    texts = drawing.texts()
    is_numeric = all(_SCORE.fullmatch(text) for line in texts for text in line)
    colours = [
        [colour[0] if fill and (colour := colour_of(fill)) else None for fill in line]
        for line in drawing.fills()
    ]
    by_class = [[None if is_numeric else class_weight(text) for text in line] for line in texts]
    by_score = [[int(text) if is_numeric else None for text in line] for line in texts]
    for weights in (by_class, colours, by_score):
        flat = {weight for line in weights for weight in line}
        values = [[weight or 0 for weight in line] for line in weights]
        # A letter may not mean what it usually does, as N for "negligible".
        if None not in flat and len(flat) > 1 and (weights is not by_class or _is_ordered(values)):
            return values
    return _by_layout(drawing, texts)


def _by_layout(drawing: Drawing, texts: list[list[str]]) -> list[list[int]] | None:
    """Classes lie in bands from one corner to the other. A known class, or a named side, shows the worse."""
    cells = [(row, column, text) for row, line in enumerate(texts) for column, text in enumerate(line)]
    names = {text for _, _, text in cells}
    if not 1 < len(names) <= len(cells) // 2:
        return None
    for signs in product((1, -1), repeat=2):
        middles = {
            name: fmean(row * signs[0] + column * signs[1] for row, column, text in cells if text == name)
            for name in names
        }
        ranked = sorted(names, key=lambda name: (middles[name], name))
        values = [[ranked.index(text) for text in line] for line in texts]
        weights = [class_weight(name) for name in ranked]
        # Whether each of them says that the bands run from the worst.
        by_weight = runs_down(weights[1:-1]) if len(weights) > 4 else None
        ends = [runs_down([weights[0], _MIDDLE]), runs_down([_MIDDLE, weights[-1]])]
        hints: list[bool | None] = ends if by_weight is None else [by_weight]
        for side, sign in zip((drawing.down, drawing.across), signs, strict=True):
            for axis in ("likelihood", "severity"):
                hints.append(runs_down([weight_of(level, axis) for level in side.levels[::sign]]))
        if _is_ordered(values) and False in hints and True not in hints:
            return values
    return None


def _is_ordered(values: list[list[int]]) -> bool:
    """Risk grows one way along each side, but for a slip or two."""
    for lines in (values, [*zip(*values, strict=True)]):
        steps = [second - first for line in lines for first, second in pairwise(line)]
        up, down = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
        if not (up or down) or min(up, down) > len(steps) // 10:
            return False
    return True
