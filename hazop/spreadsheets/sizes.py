"""Widths of columns, and heights of rows: spreadsheets do not fit a row that has merged cells."""

from math import ceil
from textwrap import wrap

from hazop.spreadsheets.tables import Table, plain

_MM_PER_CHARACTER = 1.95
# A sheet is printed one page wide. Text columns give way before the type gets too small.
_COMFORTABLE_MM = 370
_LEAST_SHARE = 0.65
_POINTS_PER_LINE = 12
_POINTS_PER_CHARACTER = 5.2
_TALLEST_ROW = 409
# Of the cells' font, in the unit of a column's width. These err towards a row that is too tall.
_LETTERS_PER_CHARACTER, _LOST_IN_WRAPPING, _CAPITALS = 1.2, 3, 1.4
_ONE_WORD, _LONGEST_NUMBER = 11, 30


def character_widths(table: Table) -> list[float]:
    """0 for a hidden column."""
    shown = [each for each in table["columns"] if not each.get("hidden")]
    fixed = sum(each["width"] for each in shown if each.get("fixed"))
    shared = sum(each["width"] for each in shown) - fixed
    share = min(max((_COMFORTABLE_MM - fixed) / (shared or 1), _LEAST_SHARE), 1)
    widths = [
        0 if each.get("hidden") else each["width"] * (1 if each.get("fixed") else share) / _MM_PER_CHARACTER
        for each in table["columns"]
    ]
    # The first column holds numbers and tags, which must not break.
    firsts = (plain(line[0]) for line in table["lines"])
    longest = max(
        (len(text) for text in firsts if len(text) <= _LONGEST_NUMBER and " " not in text), default=0
    )
    return [widths[0] and max(widths[0], longest + 1.5), *widths[1:]]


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


def line_heights(table: Table) -> list[float]:
    """In points. A merged cell that needs more than its lines give adds the rest to the last of them."""
    rooms = [max(width * _LETTERS_PER_CHARACTER - _LOST_IN_WRAPPING, 2) for width in character_widths(table)]
    shown = [(at, rooms[at]) for at, column in enumerate(table["columns"]) if not column.get("hidden")]
    counts, merged = [], []
    for index, line in enumerate(table["lines"]):
        most = 1
        for at, room in shown:
            cell = line[at]
            if isinstance(cell, dict):
                if "down" in cell or "across" in cell:
                    wanted = _text_lines(plain(cell), sum(rooms[at : at + cell.get("across", 1)]))
                    merged.append((index, index + cell.get("down", 1), wanted))
                    continue
                cell = "" if "number" in cell or "date" in cell else plain(cell)
            if cell and (len(cell) > max(room, _ONE_WORD) or "\n" in cell):
                most = max(most, _text_lines(cell, room))
        counts.append(most)
    for start, end, wanted in merged:
        counts[end - 1] += max(wanted - sum(counts[start:end]), 0)
    return [min(count * _POINTS_PER_LINE + 3, _TALLEST_ROW) for count in counts]


def _text_lines(text: str, room: float) -> int:
    room /= _CAPITALS if text.isupper() else 1
    if "\n" not in text:
        return ceil(len(text) / room)
    return sum(ceil(len(part) / room) or 1 for part in text.split("\n"))
