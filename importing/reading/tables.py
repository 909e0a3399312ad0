"""Dividing a sheet into tables, and telling their scenarios from everything else."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import islice

from hazop.methods.text import fold
from importing.cells.sheet import Memo, Sheet, column_letter, own_cells
from importing.languages import alternatives, spellings
from importing.problems import Place
from importing.reading.column import Column
from importing.reading.header import Header, header_at, is_only_headings
from importing.reading.headings import NODE_SENSES, recognise, sense_of, words_of
from importing.reading.ledger import SheetLedger, passed
from importing.reading.phrases import closes_deviation, is_ditto, number_referred_to
from importing.reading.study import Note
from importing.reading.title_block import TitleBlock, is_aside, is_footer, is_signature, starts_details

_SEARCH_DEPTH, _LOOSE_DEPTH = 200, 30
_BANNER_WIDTH = 3
# Title blocks and footers fill few cells, so fuller lines need no closer look.
_SPARSE = 6
_ONLY_A_NUMBER = re.compile(r"[\d.]+")
_TOTAL = re.compile(rf"{alternatives('total')}\W*", re.IGNORECASE)
_OUTLINE_SENSES = ("deviation", "hazard", "failure_mode", "cause", "threat", "what_if")


@dataclass(slots=True)
class SourceTable:
    """The lines under one header and its repeats. `blocks` are keyed by the line that they precede.

    The lines are copies, which readers may change. With `is_verbatim` it is Guideword's own export, in which
    every cell means just what it says.
    """

    ledger: SheetLedger
    header: Header
    lines: list[list[str]] = field(default_factory=list)
    row_numbers: list[int] = field(default_factory=list)
    blocks: dict[int, list[TitleBlock]] = field(default_factory=dict)
    notes: dict[int, tuple[Note, ...]] = field(default_factory=dict)
    header_rows: list[int] = field(default_factory=list)
    # By column, the outline number that stood in front of each line's text.
    numbers: dict[int, dict[int, str]] = field(default_factory=dict)
    is_verbatim: bool = False
    # A table of a report that is no worksheet. It has no lines, and only what surrounds it is read.
    is_skipped: bool = False
    # Only for a form that runs down its sheet, and so has no header to read them from.
    columns: list[Column] | None = None

    @property
    def sheet(self) -> Sheet:
        return self.ledger.sheet

    @property
    def rows(self) -> Iterable[int]:
        """Those of its lines on the sheet, from 0. Mostly they follow one another."""
        numbers = self.row_numbers
        if numbers and numbers[-1] - numbers[0] == len(numbers) - 1:
            return range(numbers[0] - 1, numbers[-1])
        return [number - 1 for number in numbers]

    @property
    def is_plain(self) -> bool:
        """A flat sheet, in which a bad number is a mistake and not a remark on a form."""
        merged_lines = max(self.sheet.merged_rows, default=-1) >= self.header.end
        return self.header.end - self.header.top == 1 and not merged_lines

    def place(self, index: int, column: int) -> Place:
        return Place(self.sheet.name, self.row_numbers[index], column_letter(column))

    def heading_place(self, column: int) -> Place:
        return Place(self.sheet.name, self.header.end, column_letter(column))

    def settle(self, index: int, column: int, fate: str) -> None:
        """Enters in the ledger a cell that did not go where its column goes."""
        self.ledger.cells[self.row_numbers[index] - 1, column] = fate

    def read_furniture(self, index: int, reason: str = "") -> None:
        if any(self.sheet.rows[index]):
            blocks = self.blocks.setdefault(len(self.lines), [TitleBlock()])
            if not reason and blocks[-1].is_ended_by(next(filter(None, self.sheet.rows[index]))):
                blocks.append(TitleBlock())
            blocks[-1].read(self.sheet, index, reason)

    @property
    def all_blocks(self) -> list[TitleBlock]:
        return [block for blocks in self.blocks.values() for block in blocks]

    def claim_headers(self) -> None:
        self.ledger.lines |= dict.fromkeys(self.header_rows, passed("header"))


def find_tables(ledger: SheetLedger, chosen: Mapping[str, str], header: Header | None) -> list[SourceTable]:
    """`chosen` has meanings by folded heading, and `header` is the first one."""
    if header is None:
        return []
    sheet, tables = ledger.sheet, [SourceTable(ledger, header)]
    title_lines = {_opening(row): len(own_cells(row)) for row in sheet.rows[: header.top] if _opening(row)}
    pending = range(header.top)
    is_known = Memo[str, bool](
        lambda text: " ".join(words_of(text)).removesuffix("s") in spellings("headings")
    )
    is_heading = Memo[str, bool](lambda text: is_known[text.rstrip("0123456789")] or fold(text) in chosen)
    while True:
        if _signature(header) != _signature(tables[-1].header):
            tables.append(SourceTable(ledger, header))
        tables[-1].header_rows += range(header.top, header.end)
        for index in pending:
            tables[-1].read_furniture(index)
        following = _next_header(sheet, header, chosen, is_heading)
        end = following.top if following else len(sheet.rows)
        start = _title_block_start(sheet, header.end, end, title_lines) if following else end
        start = min(start, max(sheet.end_of_part(header.end - 1), header.end))
        _read_lines(tables[-1], header.end, start, title_lines)
        if following is None:
            for index in range(start, end):
                tables[-1].read_furniture(index, "" if index in sheet.prose else "other_table")
            break
        header, pending = following, range(start, end)
    for table in tables:
        table.is_verbatim = _is_our_export(table)
    return tables


def first_header(sheet: Sheet, chosen: Mapping[str, str], header_row: int | None) -> Header | None:
    if header_row is not None:
        return (
            header_at(sheet, header_row - 1, chosen, forced=True) if header_row <= len(sheet.rows) else None
        )
    filled = (index for index, row in enumerate(sheet.rows) if any(row) and index not in sheet.prose)
    # In a document, each table may be the one, however far down it is.
    starts = [
        top + line for top, _ in sheet.parts[:2000] for line in range(3) if top + line < len(sheet.rows)
    ]
    lines = sorted({*islice(filled, _SEARCH_DEPTH), *starts})
    for loosely, indexes in ((False, lines), (True, lines[:_LOOSE_DEPTH])):
        for index in indexes:
            if header := header_at(sheet, index, chosen, loosely=loosely):
                return header
    return None


def likeliest_header(sheet: Sheet) -> Header | None:
    """Where no heading is known: the first of the fullest lines of short texts."""

    def fullness(index: int) -> int:
        cells = own_cells(sheet.rows[index][:200])
        return sum(len(text) < 60 and not _ONLY_A_NUMBER.fullmatch(text) for _, text in cells)

    lines = [*islice((index for index, row in enumerate(sheet.rows) if any(row)), _LOOSE_DEPTH)]
    best = max(lines, key=fullness, default=None)
    return header_at(sheet, best, {}, forced=True) if best is not None and fullness(best) > 1 else None


def _is_our_export(table: SourceTable) -> bool:
    headings = table.header.headings
    first = next(filter(None, headings), ("",))
    if sense_of(first[-1]) != "position":
        return False
    column = headings.index(first)
    cells = [line[column] for line in table.lines[:200] if line[column]]
    is_outline = any("." in cell for cell in cells) or any(
        sense_of(path[-1]) == "matrix" for path in headings if path
    )
    return is_outline and all(map(_ONLY_A_NUMBER.fullmatch, cells[:5]))


def _next_header(
    sheet: Sheet, header: Header, chosen: Mapping[str, str], is_heading: Memo[str, bool]
) -> Header | None:
    # Looking at one column is enough, and keeps this cheap.
    known = (at for at, path in enumerate(header.headings) if path and sense_of(path[0]) in _OUTLINE_SENSES)
    column = next(known, next((at for at, path in enumerate(header.headings) if path), 0))
    own_headings, top = header.headings[column], [*map(fold, sheet.rows[header.top])]
    starts = {start for start, _ in sheet.parts}
    for index in range(header.end, len(sheet.rows)):
        row = sheet.rows[index]
        text = row[column]
        if index in starts or (text and (text in own_headings or (len(text) < 25 and is_heading[text]))):
            is_repeat = [*map(fold, row)] == top
            if is_repeat or is_only_headings(row) or all(fold(each) in chosen for each in row if each):
                found = header_at(sheet, index, chosen, forced=is_repeat)
                if found and found.top >= header.end:
                    return found
    return None


def _signature(header: Header) -> list[list[object]]:
    return [[recognise(text) or text.lower() for text in path] for path in header.headings]


def _opening(row: list[str]) -> str:
    """A line's first text, less what changes from page to page: its numbers, and the value after a label."""
    return re.sub(r"[\d\W]+", "", next(filter(None, row), "").partition(":")[0]).lower()


def _title_block_start(sheet: Sheet, first: int, end: int, title_lines: dict[str, int]) -> int:
    """Where the title block above a repeated header begins. `title_lines` has the first one's cell counts."""
    start = end
    banners_left = len(title_lines)
    for index in range(end - 1, first - 1, -1):
        cells = own_cells(sheet.rows[index])
        is_banner = len(cells) == 1 and (index in sheet.prose or (cells[0][0] == 0 and banners_left > 0))
        if cells and not is_banner and len(cells) > 2 * title_lines.get(_opening(sheet.rows[index]), 0):
            break
        banners_left -= bool(cells)
        start = index
    return start


def _read_lines(table: SourceTable, first: int, end: int, title_lines: dict[str, int]) -> None:
    sheet = table.sheet
    is_suspect = Memo[str, bool](
        lambda text: starts_details(text) or is_footer(text) or bool(_TOTAL.fullmatch(text))
    )
    signs = Memo[str, bool](lambda text: len(text) < 60 and is_signature(text))
    signed_columns: set[int] = set()
    end_of_scenarios = _footer_start(table, first, end)
    starts = {top for top, _ in sheet.parts}
    follows_a_gap, foreign = True, False
    for index in range(first, end):
        row = sheet.rows[index]
        filled = len(row) - row.count("")
        if not filled or index in sheet.prose:
            table.read_furniture(index)
            follows_a_gap, foreign = True, False
            continue
        if (follows_a_gap and index > first) or index in starts:
            foreign = _heads_another_table(row, filled) or (
                filled == 1 and _titles_another_table(sheet, index + 1, end)
            )
        if foreign:
            table.read_furniture(index, "signature" if any(signs[text] for text in row) else "other_table")
            follows_a_gap = False
            continue
        opening = next(filter(None, row)) if filled <= _SPARSE else ""
        if opening and (filled <= 2 or signed_columns or signs[opening] or is_suspect[opening]):
            cells = own_cells(row)
            columns = {column for column, _ in cells}
            if not cells:
                continue
            if signs[cells[0][1]]:
                signed_columns = columns | {column + 1 for column in columns}
            is_title = (
                len(cells) == 1 and (index, cells[0][0]) in sheet.spans and _opening(row) in title_lines
            )
            if columns <= signed_columns:
                table.read_furniture(index, "signature")
                continue
            if index >= end_of_scenarios or is_title or _is_furniture(table, index, cells):
                table.read_furniture(index)
                continue
        follows_a_gap = False
        if signed_columns:
            signed_columns = set()
        table.lines.append([*row, ""])
        table.row_numbers.append(index + 1)


def _heads_another_table(row: list[str], filled: int) -> bool:
    """Such as an action list, or a table to sign in. It goes on to the next empty line."""
    cells = [text for _, text in own_cells(row)]
    if len(cells) == 1 and len(cells[0]) < 20 and not cells[0][-1].isdigit():
        # A lone "Key" or "Notes".
        return is_footer(f"{cells[0].rstrip(':')}:")
    if filled < 2 or any(len(text) > 40 for text in cells):
        return False
    return (filled > 2 and is_only_headings(row)) or any(map(is_signature, cells[1:]))


def _titles_another_table(sheet: Sheet, below: int, end: int) -> bool:
    row = sheet.rows[below] if below < end else []
    filled = len(row) - row.count("")
    return filled > 1 and _heads_another_table(row, filled)


def _footer_start(table: SourceTable, first: int, end: int) -> int:
    """Lone texts at the left margin, set off from the last scenario by an empty line, are a footer."""
    start = end
    margin = next((column for column, path in enumerate(table.header.headings) if path), 0)
    for index in range(end - 1, first - 1, -1):
        cells = own_cells(table.sheet.rows[index])
        if not cells:
            start = index
        elif len(cells) > 1 or cells[0][0] > margin or _ONLY_A_NUMBER.fullmatch(cells[0][1]):
            break
    return start


def _ends_a_page(table: SourceTable, cells: list[tuple[int, str]], sense: str) -> bool:
    """As "Printed in May" under the numbers does, with "Confidential" under the safeguards."""
    (_, first), (column, last) = cells
    is_told = sense_of((table.header.headings[column] or ("",))[-1]) in (
        *_OUTLINE_SENSES,
        "consequence",
        "effect",
    )
    is_no_number = sense == "number" and re.search(r"[^\W\d]{4} .*\w{4}", first) is not None
    return not is_told and (is_no_number or (is_footer(last) and last[0] != "*" and ":" not in last))


def _is_furniture(table: SourceTable, index: int, cells: list[tuple[int, str]]) -> bool:
    column, text = cells[0]
    path = table.header.headings[column]
    sense = sense_of(path[-1]) if path else ""
    if sense == "position" and _ONLY_A_NUMBER.fullmatch(text):
        return False
    is_alone = len(cells) == 1
    if is_alone and table.sheet.spans.get((index, column), 1) >= _BANNER_WIDTH:
        return not (closes_deviation(text) or number_referred_to(text))
    if is_alone and not any(map(str.isalnum, text)) and not is_ditto(text):
        return True
    if sense in ("node", "number", "item", "deviation") and _TOTAL.fullmatch(text):
        return not any(re.search(r"[^\W\d]{2}", other) for _, other in cells[1:])
    if len(cells) == 2 and _ends_a_page(table, cells, sense):
        return True
    if any(table.header.headings[:column]):
        return is_alone and is_footer(text) and ":" not in text and not text.startswith("*")
    if is_footer(text):
        return len(cells) <= 2 or all(is_footer(other) for _, other in cells)
    if starts_details(text):
        if sense in NODE_SENSES and sense != "item":
            return is_alone or text.endswith(":")
        return (
            len(cells) <= 2
            or (sense == "number" and ":" in text)
            or sum(":" in each for _, each in cells) > 1
        )
    is_a_number = _ONLY_A_NUMBER.fullmatch(text) or (
        len(text) < 15 and text[-1].isdigit() and " " not in text
    )
    return is_alone and (is_aside(text) or (sense in ("number", "position", "item") and not is_a_number))
