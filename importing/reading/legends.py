"""A key to a scale: a list of its levels somewhere in the file, or in a heading as "1 = Minor, 2 = Major"."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from importing.cells.sheet import Position, Sheet, column_letter, is_typed
from importing.limits import MATRIX_ROWS
from importing.problems import Place
from importing.reading.drawn_matrix import Side
from importing.reading.own_scales import MOST_LEVELS, Level, runs_down, scale_of, weight_of
from importing.reading.weights import code_order, split_level

_PAIR = re.compile(
    r"(?<![\w.])(\d{1,2}|[IVX]{1,4}|[A-Z]\d?)(?: ?[=:–-] ?|(?<=\d) )([^\W\d](?:[^\W\d]|[ /]){2,40}?)"
    r"(?= *(?:[,;.()\n…·|]|$| (?:to )?\w{1,3} ?[=:–-]))"
)
_MOST_COLUMNS, _LONGEST_NAME, _FEWEST = 60, 40, 3
_GRAVE = 65


class Legend(NamedTuple):
    """`levels` run from the least to the worst. One that is not `is_whole` names only some of them."""

    axis: str
    levels: list[Level]
    sheet: Sheet
    cells: list[Position]
    is_whole: bool = True
    # Where no text states it, the warning that says what it was inferred from.
    warning: str = ""

    @property
    def place(self) -> Place:
        row, column = self.cells[0]
        return Place(self.sheet.name, row + 1, column_letter(column))


def find_legends(sheet: Sheet, rows: list[int]) -> list[Legend]:
    """In those of its rows that are no scenarios."""
    texts = {
        (row, column): text
        for row in rows[:MATRIX_ROWS]
        for column, text in enumerate(sheet.rows[row][:_MOST_COLUMNS])
        if is_typed(text)
    }
    found = [*_listed(sheet, texts, (1, 0)), *_listed(sheet, texts, (0, 1))]
    comments = {at: each.comment for at, each in sheet.remarks.items() if at in texts and each.comment}
    for at, text in (*texts.items(), *comments.items()):
        if pairs := _PAIR.findall(text[:1000]):
            titles = [
                re.split(r"[(:\n\d]", texts[at])[0],
                texts.get((at[0], at[1] - 1), ""),
                texts.get((at[0] - 1, at[1]), ""),
            ]
            # A lone "1 - Minor" is a line of a list.
            is_a_key = len(pairs) > 1 or ("=" in text and not text.startswith(pairs[0][0]))
            found += _legend(Side([Level(*each) for each in pairs], [at], titles), sheet) * is_a_key
    return found


def _listed(sheet: Sheet, texts: dict[Position, str], step: Position) -> Iterator[Legend]:
    """Runs of codes that count up or down, each with its name in its cell or beside it."""
    parts = {at: split_level(text) for at, text in texts.items()}
    seen: set[Position] = set()
    for start in (at for at in sorted(parts) if parts[at][0] and at not in seen):
        run = [start]
        while parts.get(following := (run[-1][0] + step[0], run[-1][1] + step[1]), ("",))[0]:
            run.append(following)
        seen.update(run)
        codes = [parts[at][0] for at in run]
        # A heading such as "S" looks like a code.
        run = run[1:] if not _counts(codes) and _counts(codes[1:]) else run
        if not _counts([parts[at][0] for at in run]):
            continue
        lines = [
            [(row + step[1] * away, column + step[0] * away) for row, column in run] for away in (0, 1, -1, 2)
        ]
        lines = [line for line in lines if all(re.search(r"[^\W\d]{3}", texts.get(at, "")) for at in line)]
        if not lines:
            continue
        named = next((line for line in lines if all(len(parts[at][1]) <= _LONGEST_NAME for at in line)), [])
        described = max(lines, key=lambda line: sum(len(texts[at]) for at in line))
        levels = [
            Level(
                parts[at][0],
                parts[named[count]][1] if named else "",
                texts[described[count]] * (described != named),
            )
            for count, at in enumerate(run)
        ]
        row, column = run[0]
        heads = [
            (row - step[0] * back + step[1] * away, column - step[1] * back + step[0] * away)
            for back in (1, 2, 3)
            for away in (0, 1, -1)
        ]
        titles = [texts[at] for at in heads if at in texts and not parts[at][0]]
        yield from _legend(Side(levels, [*run, *named, *described], [*titles, sheet.name]), sheet)


def _counts(codes: list[str]) -> bool:
    if (
        not _FEWEST <= len(codes) <= MOST_LEVELS
        or len({re.sub(r"\d+|^[A-Z]+$", "", each) for each in codes}) > 1
    ):
        return False
    order = [code_order(code, codes) for code in codes]
    usual = [*range(min(order), min(order) + len(order))]
    return min(order) <= 1 and order in (usual, usual[::-1])


def _legend(side: Side, sheet: Sheet) -> list[Legend]:
    """None, unless its names or the nearest title tell its axis, and its words which way it runs."""
    leanings = (side._replace(titles=[title]).leaning() for title in side.titles)
    bare = side._replace(titles=[]).leaning()
    leaning = next((each for each in leanings if each != bare), bare if abs(bare) > 1 else 0)
    axis = "likelihood" if leaning > 0 else "severity"
    stated = {level.code.upper(): level for level in side.levels}
    codes = [level.code for level in scale_of(stated, axis)]
    levels = [stated.get(code, Level(code))._replace(code=code) for code in codes]
    weights = [weight_of(level, axis) for level in levels]
    known = [(at, weight) for at, weight in enumerate(weights) if weight is not None]
    if not (leaning and known and len(stated) == len(side.levels)):
        return []
    counts_down = runs_down(weights)
    if counts_down is None:
        counts_down = (known[0][0] * 2 < len(levels) - 1) == (known[0][1] >= _GRAVE)
    is_whole = len(stated) == len(levels) >= _FEWEST
    if not (is_whole or counts_down):
        return []
    return [Legend(axis, levels[:: -1 if counts_down else 1], sheet, side.cells, is_whole)]
