"""The tags of an instrument or equipment list, from the cells of its sheets."""

import re
from collections.abc import Iterator, Sequence

from drawings.reading.found import FoundTag
from hazop.methods import tags
from hazop.methods.text import fold

Rows = Sequence[Sequence[str]]

_TAG_HEADING = re.compile(
    r"(?:(?:instrument|equipment|valve|item) )?tag(?: (?:no|nr|number|name|id|d[oae] \w+))?"
    r"|(?:equipment|instrument)(?: no| number| id)?|equipamento|instrumento|etiqueta|repere"
)
_ABOUT_HEADING = re.compile(r"\b(?:descri|servi|type|tipo|name|nome|bezeichnung|designation)")
_HEADINGS_WITHIN = 30


def tags_listed(sheets: Sequence[Rows], pattern: str = "") -> list[FoundTag]:
    """Under a heading such as "Tag". If no sheet has one, in the column that holds most tags."""
    headed = [(rows, *place) for rows in sheets if (place := _heading(rows, pattern))]
    columns = headed or [(rows, -1, _fullest(rows, pattern)) for rows in sheets if rows and rows[0]]
    return [tag for rows, top, column in columns for tag in _under(rows, top, column, pattern)]


def _words(cell: str) -> str:
    return " ".join(re.findall(r"[a-z]+", fold(cell)))


def _heading(rows: Rows, pattern: str) -> tuple[int, int] | None:
    places = [
        (
            "tag" in _words(cell),
            sum(bool(tags.find(each[column], pattern)) for each in rows[top:]),
            -top,
            -column,
        )
        for top, row in enumerate(rows[:_HEADINGS_WITHIN])
        for column, cell in enumerate(row)
        if _TAG_HEADING.fullmatch(_words(cell)) and not tags.find(cell, pattern)
    ]
    best = max((each for each in places if each[0] or each[1]), default=None)
    return best and (-best[2], -best[3])


def _fullest(rows: Rows, pattern: str) -> int:
    return max(range(len(rows[0])), key=lambda column: sum(_is_tag(row[column], pattern) for row in rows))


def _is_tag(cell: str, pattern: str) -> bool:
    return sum(each.end - each.start for each in tags.mentions(cell, pattern)) > len(cell.strip()) * 0.6


def _under(rows: Rows, top: int, column: int, pattern: str) -> Iterator[FoundTag]:
    headings = rows[top] if top >= 0 else ()
    about = [at for at, cell in enumerate(headings) if at != column and _ABOUT_HEADING.search(fold(cell))]
    for row in rows[top + 1 :]:
        cell = row[column]
        for tag in tags.listed(cell, pattern) if headings or _is_tag(cell, pattern) else ():
            # A banner such as "Area 200 utilities" is no tag.
            if tag.number or (
                re.fullmatch(r"\S{2,40}", tag.text) and re.search(r"\d", tag.text) and not tag.key.isdigit()
            ):
                description = ", ".join(filter(None, (row[at].strip() for at in about[:2])))
                yield FoundTag(str(tag), None, tag.is_instrument, description)
