"""Widths of columns, and the heights of those rows that Excel would not fit to their text."""

from math import ceil
from textwrap import wrap

from exchange.reports.document import Cell, Table, plain

_MM_PER_CHARACTER = 1.95
# A sheet is printed one page wide. Text columns give way before the type gets too small.
_COMFORTABLE_MM = 370
_LEAST_SHARE = 0.65
_POINTS_PER_LINE = 12
_POINTS_PER_CHARACTER = 5.2
_TALLEST_ROW = 409


def character_widths(table: Table) -> list[float]:
    """0 for a hidden column."""
    shown = [each for each in table["columns"] if not each.get("hidden")]
    fixed = sum(each["width"] for each in shown if each.get("fixed"))
    shared = sum(each["width"] for each in shown) - fixed
    share = min(max((_COMFORTABLE_MM - fixed) / (shared or 1), _LEAST_SHARE), 1)
    return [
        0 if each.get("hidden") else each["width"] * (1 if each.get("fixed") else share) / _MM_PER_CHARACTER
        for each in table["columns"]
    ]


def header_height(table: Table) -> float:
    """A turned label runs upwards, on two lines."""
    heights = (
        (len(column["label"]) / 2 + 6) * _POINTS_PER_CHARACTER
        if column.get("turned")
        else len(wrap(column["label"], max(int(width), 1))) * _POINTS_PER_LINE
        for column, width in zip(table["columns"], character_widths(table), strict=True)
        if width
    )
    return min(max(heights) + 4, _TALLEST_ROW)


def heights_for_merged_cells(table: Table) -> dict[int, float]:
    """Excel ignores merged cells when it fits a row. These are the rows that must be taller, in points."""
    widths = character_widths(table)
    lines = table["lines"]
    wrapping = [at for at, each in enumerate(table["columns"]) if widths[at] and not each.get("fixed")]
    needed: dict[int, int] = {}

    def own_lines(index: int, per_character: float) -> int:
        cells = ((lines[index][at], widths[at] / per_character) for at in wrapping)
        return max((_text_lines(cell, width) for cell, width in cells if not _spans(cell)), default=1) or 1

    for index, line in enumerate(lines):
        for at in wrapping:
            cell = line[at]
            if not isinstance(cell, dict) or not _spans(cell):
                continue
            spanned = range(index, index + cell.get("down", 1))
            lacking = _text_lines(cell, sum(widths[at : at + cell.get("across", 1)])) - len(spanned)
            # Few lines are assumed for what Excel will fit, and many for what is fixed here.
            for each in spanned:
                if lacking <= 0:
                    break
                height = needed.get(each) or own_lines(each, 0.75)
                lacking -= height - 1
            if lacking > 0:
                needed[spanned[-1]] = max(height + lacking, own_lines(spanned[-1], 1))
    return {index: min(count * _POINTS_PER_LINE + 2, _TALLEST_ROW) for index, count in needed.items()}


def _spans(cell: Cell) -> bool:
    return isinstance(cell, dict) and ("down" in cell or "across" in cell)


def _text_lines(cell: Cell, characters: float) -> int:
    text = plain(cell)
    if "\n" not in text:
        return ceil(len(text) / characters)
    return sum(ceil(len(part) / characters) or 1 for part in text.split("\n"))
