"""CSV and TSV."""

import csv
import io
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from importing.cells.sheet import Memo, Sheet, check_extent, check_width, tidy
from importing.limits import LONGEST_TEXT, MAX_COLUMNS, MAX_LINES
from importing.problems import Place, ReadError, Warnings

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)


def read_delimited(text: str, warnings: Warnings, is_heading: Callable[[str], object]) -> Sheet:
    text = text.rstrip("\x1a\x00")
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fitness(text[:100_000], candidate, is_heading))
    # Splitting a line of many millions of cells would take gigabytes. Texts hold fewer separators than this.
    check_extent(1, text.count(separator) // (2 if '"' in text else 1))
    rows: list[list[str]] = []
    try:
        _read(text, separator, rows, strict=True)
    except csv.Error as error:
        place = Place(row=len(rows) + 1)
        if "field larger" in str(error) and text.count('"') % 2 == 0:
            raise ReadError("text_too_long", place, text="…", limit=LONGEST_TEXT) from None
        # Read leniently, an open quote would swallow the rest of the file into one cell.
        if "expected after" not in str(error):
            raise ReadError("open_quote", place) from None
        warnings.add("stray_quote", place)
        rows.clear()
        try:
            _read(text, separator, rows, strict=False)
        except csv.Error:
            raise ReadError("open_quote", place) from None
    width = max(map(len, rows), default=0)
    check_extent(len(rows), width)
    for row in rows:
        row += [""] * (width - len(row))
    return Sheet("", rows, is_delimited=True)


def _read(text: str, separator: str, rows: list[list[str]], *, strict: bool) -> None:
    tidied = Memo(tidy).__getitem__
    lines = io.StringIO(text.replace("\r\r\n", "\r\n"), newline="")
    width = 1
    for count, row in enumerate(csv.reader(lines, delimiter=separator, strict=strict, skipinitialspace=True)):
        if count < MAX_LINES or any(row):
            width = max(width, len(row))
            check_extent(count + 1, width)
            rows.append(list(map(tidied, row)))
            if width > MAX_COLUMNS:
                check_width(len(row) - rows[-1].count(""))


def _fitness(sample: str, separator: str, is_heading: Callable[[str], object]) -> tuple[int, int]:
    """The right separator splits some line into known headings. Failing that, it gives the most cells."""
    headings = cells = 0
    with suppress(csv.Error):
        lines = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
        for row in islice(filter(any, lines), 60):
            headings = max(headings, sum(bool(is_heading(cell)) for cell in row[:40]))
            cells += len(row)
            if headings > 4:
                break
    return headings if headings > 1 else 0, cells
