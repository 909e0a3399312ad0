"""How much a file may hold. Each limit is checked before the work that it bounds."""

import re

MEGABYTE = 1024 * 1024

MAX_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 400 * MEGABYTE
# A Word document is parsed whole.
MAX_DOCUMENT_BYTES = 40 * MEGABYTE
MAX_ARCHIVE_MEMBERS = 10_000
MAX_ROWS = 100_000
# Title blocks and headers come on top of the rows.
MAX_LINES = MAX_ROWS + 1_000
# Rows that are added to a study are one edit, and SQLite's other writers wait for its commit.
MAX_ROWS_ADDED = 5_000
MAX_ROWS_ADDED_WITH_LOPA = 2_500
MAX_COLUMNS = 500
MAX_CELLS = 8_000_000
MAX_TABLE_NESTING = 12
MAX_JSON_NESTING = 64
MAX_EXTRA_COLUMNS = 190
LONGEST_TEXT = 32_000
LONGEST_NAME = 300
LONGEST_NUMBER = 60
LONGEST_TAG = 100
# Only so far down a sheet are colours read, and a matrix looked for.
MATRIX_ROWS = 300
MAX_WARNINGS_OF_A_KIND = 200

OPENING_BYTES = 100
_OUR_JSON = re.compile(rb'(?:\xef\xbb\xbf)?\s*\{\s*"format"\s*:\s*"guideword"')


def is_too_large(size: int, opening: bytes) -> bool:
    """Guideword's JSON has no limit: it holds drawings, and whatever was exported must come back."""
    return size > MAX_BYTES and not _OUR_JSON.match(opening[:OPENING_BYTES])
