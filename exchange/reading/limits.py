"""How much a file may hold. Each limit is checked before the work that it bounds."""

MEGABYTE = 1024 * 1024

MAX_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 400 * MEGABYTE
MAX_ARCHIVE_MEMBERS = 10_000
MAX_ROWS = 100_000
# Title blocks and headers come on top of the rows.
MAX_LINES = MAX_ROWS + 1_000
MAX_CELLS = 8_000_000
MAX_TABLE_NESTING = 12
MAX_JSON_NESTING = 64
MAX_WARNINGS_OF_A_KIND = 200
