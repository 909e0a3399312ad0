"""Refusing a file that is past a limit by a look at its bytes, since parsing it would take many seconds.

A survey never counts more than the reader would find. What it misses is refused later.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from importing.cells.sheet import check_extent, check_width
from importing.limits import MAX_ROWS, MEGABYTE
from importing.problems import ReadError


class Markup(NamedTuple):
    """What stands once in each table, in each row, and in each cell that holds anything."""

    table: bytes
    row: bytes
    cell: bytes
    # Otherwise they are parts of one page.
    tables_are_sheets: bool = False


def blocks_of(content: bytes) -> Iterator[bytes]:
    return (content[start : start + MEGABYTE] for start in range(0, len(content), MEGABYTE))


def survey_tables(blocks: Iterable[bytes], markup: Markup, *, counts_rows: bool = True) -> None:
    """One line of each table is taken for its header."""
    table, row, cell = map(re.compile, markup[:3])
    rows = cells = in_last_row = 0
    tail = b""
    for block in blocks:
        end = max(block.rfind(b"<"), 0)
        text, tail = tail + block[:end], block[end:]
        for begins_a_table, part in enumerate(table.split(text)):
            if begins_a_table:
                rows, in_last_row = -1 if markup.tables_are_sheets else rows - 1, 0
            counts = [*map(len, map(cell.findall, row.split(part)))]
            cells += sum(counts)
            rows += len(counts) - counts.count(0) - bool(counts[0] and in_last_row)
            counts[0] += in_last_row
            in_last_row = counts[-1]
            check_width(max(counts))
            check_extent(1, cells)
            if counts_rows and rows > MAX_ROWS:
                raise ReadError("too_many_rows", limit=MAX_ROWS)
