"""Finding a worksheet's header, which may take several rows."""

import re
from dataclasses import dataclass

from importing.reading.headings import RATING_TERMS, recognise
from importing.reading.sheet import Merged, Sheet, own_cells

_SUBJECTS = {
    **dict.fromkeys(("deviation", "hazard", "guide_word", "parameter"), "deviation"),
    **dict.fromkeys(("consequence", "outcome", "scenario"), "consequence"),
    "cause": "cause",
    "effect": "effect",
}
_MOST_ROWS = 5
_UNIT = re.compile(r"\([^()]{1,20}\)|\[[^\[\]]{1,20}\]")


@dataclass(slots=True)
class Header:
    """Rows `top` up to but not including `end`. Each column has its labels from the outermost group in."""

    top: int
    end: int
    labels: list[tuple[str, ...]]


def header_at(sheet: Sheet, index: int, chosen: dict[str, str], *, forced: bool = False) -> Header | None:
    if not forced and not _names_a_worksheet(sheet.rows[index], chosen):
        return None
    top, end = index, index + 1
    while top > max(index - 2, 0) and not forced and _groups_ratings(sheet.rows[top - 1]):
        top -= 1
    while end < min(len(sheet.rows), index + _MOST_ROWS) and _continues_header(sheet, end, top):
        end += 1
    labels: list[tuple[str, ...]] = [()] * len(sheet.rows[index])
    for row in range(top, end):
        for column, text in own_cells(sheet.rows[row]):
            width = _width(sheet, row, column, end) if row < end - 1 else 1
            for covered in range(column, min(column + width, len(labels))):
                labels[covered] += (" ".join(text.split()),)
    return Header(top, end, labels)


def _names_a_worksheet(row: list[str], chosen: dict[str, str]) -> bool:
    cells = [text for _, text in own_cells(row)]
    if len(cells) < 2 or _is_numbered(row):
        return False
    terms = {chosen[text].partition(":")[0] for text in cells if text in chosen}
    terms |= {meaning.field for text in cells if (meaning := recognise(text))}
    subjects = {_SUBJECTS[term] for term in terms if term in _SUBJECTS}
    if not subjects - {"deviation"}:
        return False
    known = sum(text in chosen or recognise(text) is not None for text in cells)
    if len(subjects) == 1:
        return len(terms) >= 3 and known * 2 > len(cells) and bool(terms & {"safeguard", "recommendation"})
    return len(subjects) > 2 or known * 3 > len(cells)


def _is_numbered(row: list[str]) -> bool:
    return row[0].replace(".", "").isdecimal()


def _groups_ratings(row: list[str]) -> bool:
    cells = own_cells(row)
    groups = [
        meaning
        for column, text in cells
        if column and (meaning := recognise(text)) and meaning.field in ("", *RATING_TERMS)
        if len(text) > 2 and not any(character.isdigit() for character in text)
    ]
    return bool(groups) and len(groups) * 2 >= len(cells) and not any(":" in text for _, text in cells)


def _continues_header(sheet: Sheet, index: int, top: int) -> bool:
    row, above = sheet.rows[index], sheet.rows[index - 1]
    if _is_numbered(row):
        return False
    if any(isinstance(cell, Merged) and cell and cell == sheet.rows[top][at] for at, cell in enumerate(row)):
        return True
    cells = own_cells(row)
    if len(cells) > 1 and all(_UNIT.fullmatch(text) for _, text in cells):
        return True
    known = [text for _, text in cells if text.upper() in ("A", "E") or _is_bare_heading(text)]
    under_a_group = any(not above[column] for column, _ in cells)
    # A line that is blank wherever a heading stands alone is no scenario, so fewer known words will do.
    is_all_grouped = all(not all(above[column : column + 2]) for column, _ in cells)
    share = 0.5 if is_all_grouped and sum(len(text) > 2 for text in known) > 1 else 0.7
    return len(known) >= 2 and len(known) >= share * len(cells) and under_a_group


def _is_bare_heading(text: str) -> bool:
    return recognise(text) is not None and not (len(text) < 4 and any(map(str.isdigit, text)))


def _width(sheet: Sheet, row: int, column: int, end: int) -> int:
    """How many columns a label covers. Without merged cells, it runs on to the next label."""
    if (row, column) in sheet.spans:
        return sheet.spans[row, column]
    below = sheet.rows[row + 1 : end]
    if not any(line[column] and not isinstance(line[column], Merged) for line in below):
        return 1
    group = recognise(sheet.rows[row][column])
    rates = group is not None and group.field in ("", *RATING_TERMS)
    width = 1
    for following in range(column + 1, len(sheet.rows[row])):
        label = next((line[following] for line in below if line[following]), "")
        if sheet.rows[row][following] or not label or (rates and not _may_rate(label)):
            break
        width += 1
    return width


def _may_rate(label: str) -> bool:
    meaning = recognise(label)
    return len(label) <= 2 or (meaning is not None and meaning.field in ("", "consequence", *RATING_TERMS))
