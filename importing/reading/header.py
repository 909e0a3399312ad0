"""Finding a worksheet's header, which may take several rows."""

import re
from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from hazop.methods.text import fold
from importing.cells.sheet import Merged, Sheet, own_cells
from importing.limits import MAX_COLUMNS
from importing.problems import Place, ReadError
from importing.reading.headings import MEASURE_SENSES, RATING_SENSES, keyword_in, recognise, sense_of

_SUBJECTS = {
    **dict.fromkeys(("deviation", "hazard", "guide_word", "parameter", "failure_mode", "topic"), "deviation"),
    **dict.fromkeys(("consequence", "outcome", "scenario", "answer"), "consequence"),
    **dict.fromkeys(("cause", "threat", "what_if", "question"), "cause"),
    "effect": "effect",
}
_FOLLOW_A_SUBJECT = {*MEASURE_SENSES, "recommendation", "rpn", "initiating_frequency", "pfd"}
_GROUPS = ("", "planned", "existing", *RATING_SENSES)
_LOPA_GROUPS = ("layer", "modifier", "enabling")
_MOST_ROWS = 5
# A wider line is judged by its start.
_CELLS_JUDGED, _FIRST_CELLS = 60, 10
_UNIT = re.compile(r"\([^()]{1,20}\)|\[[^\[\]]{1,20}\]")
_NUMBER = re.compile(r"[\d.,]+(?:e-?\d+)?", re.IGNORECASE)


@dataclass(slots=True)
class Header:
    """Rows `top` up to but not including `end`. Each column has its headings from the outermost group in."""

    top: int
    end: int
    headings: list[tuple[str, ...]]

    def rename(self, pairs: Sequence[tuple[str, str]]) -> None:
        """Gives columns other headings, by their lowest ones. Namesakes are taken in order."""
        waiting: dict[str, deque[str]] = defaultdict(deque)
        for shown, canonical in pairs:
            waiting[fold(shown)].append(canonical or f"Shown: {shown}")
        for column, path in enumerate(self.headings):
            if path and waiting[fold(path[-1])]:
                self.headings[column] = (waiting[fold(path[-1])].popleft(),)


def header_at(
    sheet: Sheet, index: int, chosen: Mapping[str, str], *, forced: bool = False, loosely: bool = False
) -> Header | None:
    """`chosen` has meanings by folded heading."""
    if not forced and not _names_a_worksheet(sheet, index, chosen, loosely=loosely):
        return None
    if len(sheet.rows[index]) - sheet.rows[index].count("") > MAX_COLUMNS:
        raise ReadError("too_wide", Place(sheet.name), limit=MAX_COLUMNS)
    top, end = index, index + 1
    while top > max(index - 2, 0) and not forced and _is_group_row(sheet, top - 1):
        top -= 1
    while end < min(len(sheet.rows), index + _MOST_ROWS) and _continues_header(sheet, end, top):
        end += 1
    return header_of_rows(sheet, top, end)


def header_of_rows(sheet: Sheet, top: int, end: int) -> Header:
    headings: list[tuple[str, ...]] = [()] * len(sheet.rows[top])
    for row in range(top, end):
        if row > top and _counts_columns(sheet.rows[row]):
            continue
        for column, text in own_cells(sheet.rows[row]):
            width = _width(sheet, row, column, end) if row < end - 1 else 1
            for covered in range(column, min(column + width, len(headings))):
                headings[covered] += (" ".join(text.split()),)
    return Header(top, end, headings)


def is_only_headings(row: list[str]) -> bool:
    """Whether a line among the scenarios heads something. "Cause 2" and "Leak, 3, 4" are scenarios."""
    cells = [text for _, text in own_cells(row)[:_CELLS_JUDGED]]
    if len(cells) < 2 or any(map(_NUMBER.fullmatch, cells)):
        return False
    known = [text for text in cells if recognise(text) and not re.search(r"\d\W*$", text)]
    return len(known) > 1 and len(known) >= 0.6 * len(cells)


def _names_a_worksheet(sheet: Sheet, index: int, chosen: Mapping[str, str], *, loosely: bool) -> bool:
    row = sheet.rows[index]
    cells = [text for _, text in own_cells(row)[:_CELLS_JUDGED]]
    if len(cells) < 2 or _is_numbered(row) or sum(text.endswith(":") for text in cells) * 2 == len(cells):
        return False

    def sense(text: str) -> str | None:
        if chosen and fold(text) in chosen:
            return chosen[fold(text)].partition(":")[0]
        meaning = recognise(text) or (keyword_in(text) if loosely and len(text) < 200 else None)
        return meaning.field if meaning else None

    if not chosen and all(sense(text) is None for text in cells[:_FIRST_CELLS]):
        return False
    senses = [*map(sense, cells)]
    subjects = {_SUBJECTS[each] for each in senses if each in _SUBJECTS}
    known = len(senses) - senses.count(None)
    if subjects == {"deviation"} and {"hazard", "failure_mode"} & {*senses}:
        return known * 2 > len(cells) and bool(_FOLLOW_A_SUBJECT & {*senses} and {*RATING_SENSES} & {*senses})
    if not subjects - {"deviation"}:
        return False
    if sum(fold(text) in chosen for text in cells if chosen) > 1:
        return True
    if len(subjects) == 1:
        return len({*senses} - {None}) >= 3 and known * 2 > len(cells) and bool(_FOLLOW_A_SUBJECT & {*senses})
    return known * 2 >= len(cells) > 2 if loosely else len(subjects) > 2 or known * 3 > len(cells)


def _is_numbered(row: list[str]) -> bool:
    return row[0].replace(".", "").isdecimal()


def _counts_columns(row: list[str]) -> bool:
    """Some forms number their columns on a line of the header."""
    cells = [text.strip("()-") for _, text in own_cells(row)]
    return len(cells) > 3 and cells == [str(number) for number in range(1, len(cells) + 1)]


def _is_group_row(sheet: Sheet, index: int) -> bool:
    cells = own_cells(sheet.rows[index])[:_CELLS_JUDGED]
    groups = [
        meaning
        for column, text in cells
        if column and len(text) > 2 and not re.search(r"\d", text) and (meaning := recognise(text))
        if meaning.field in (*_GROUPS, *_LOPA_GROUPS)
        or (meaning.field in (*MEASURE_SENSES, "recommendation") and (index, column) in sheet.spans)
    ]
    return bool(groups) and len(groups) * 2 >= len(cells) and not any(":" in text for _, text in cells)


def _continues_header(sheet: Sheet, index: int, top: int) -> bool:
    row, above = sheet.rows[index], sheet.rows[index - 1]
    if _counts_columns(row):
        return True
    if _is_numbered(row):
        return False
    if any(isinstance(cell, Merged) and cell and cell == sheet.rows[top][at] for at, cell in enumerate(row)):
        return True
    cells = own_cells(row)[:_CELLS_JUDGED]
    if len(cells) > 1 and all(_UNIT.fullmatch(text) for _, text in cells):
        return True
    known = [text for _, text in cells if text.upper() in ("A", "E") or _is_bare_heading(text)]
    under_a_group = any(not above[column] for column, _ in cells)
    # A line that is blank wherever a heading stands alone is no scenario, so fewer known words will do.
    is_all_grouped = all(not all(above[column : column + 2]) for column, _ in cells)
    share = 0.5 if is_all_grouped and sum(len(text) > 2 for text in known) > 1 else 0.7
    return len(known) >= 2 and len(known) >= share * len(cells) and under_a_group


def _is_bare_heading(text: str) -> bool:
    is_numbered = any(map(str.isdigit, text)) and (len(text) < 4 or sense_of(text) in _SUBJECTS)
    return recognise(text) is not None and not is_numbered


def _width(sheet: Sheet, row: int, column: int, end: int) -> int:
    """How many columns a heading covers. Without merged cells, it runs on to the next heading."""
    if (row, column) in sheet.spans:
        return sheet.spans[row, column]
    below = [line for line in sheet.rows[row + 1 : end] if not _counts_columns(line)]
    if not any(line[column] and not isinstance(line[column], Merged) for line in below):
        return 1
    group = recognise(sheet.rows[row][column])
    width = 1
    for following in range(column + 1, len(sheet.rows[row])):
        heading = next((line[following] for line in below if line[following]), "")
        if sheet.rows[row][following] or not heading or (group and not _may_be_under(group.field, heading)):
            break
        width += 1
    return width


def _may_be_under(group: str, heading: str) -> bool:
    meaning = recognise(heading)
    if group in _LOPA_GROUPS:
        return not meaning or not meaning.field.endswith(
            ("_frequency", "calculated", "recommendation", "notes")
        )
    if group not in ("", *RATING_SENSES):
        return True
    return len(heading) <= 2 or (
        meaning is not None and meaning.field in (*_GROUPS, "consequence", "detection")
    )
