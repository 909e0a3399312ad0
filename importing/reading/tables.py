"""Dividing a sheet into tables, and telling their scenarios from everything else."""

import re
from dataclasses import dataclass, field

from importing.reading.header import Header, header_at
from importing.reading.headings import recognise, words_of
from importing.reading.phrases import closes_deviation, is_ditto
from importing.reading.sheet import Memo, Sheet, own_cells
from importing.reading.title_block import TitleBlock, is_footer, is_signature, starts_details
from importing.reading.vocabulary import HEADINGS

_SEARCH_DEPTH = 200
_BANNER_WIDTH = 3
# Title blocks and footers fill few cells, so fuller lines need no closer look.
_SPARSE = 6
_ONLY_A_NUMBER = re.compile(r"[\d.]+")
_TOTAL = re.compile(r"(?:sub ?|grand )?total\W*", re.IGNORECASE)
_MAY_BE_FURNITURE = re.compile(
    r"[^:]{0,40}:|[*©]|n[oó]|sub|p[aá]g|sheet|folha|hoja|print|ge[nr]|export|impr|con[ft]|end "
    r"|total|prep|check"
    r"|ap+ro|revi|sign|record|elab|verif|assin|firma|_",
    re.IGNORECASE,
)


@dataclass(slots=True)
class Table:
    """The lines under one header and its repeats. `blocks` are keyed by the line that they precede."""

    sheet: Sheet
    header: Header
    lines: list[list[str]] = field(default_factory=list)
    row_numbers: list[int] = field(default_factory=list)
    blocks: dict[int, TitleBlock] = field(default_factory=dict)

    @property
    def is_verbatim(self) -> bool:
        """Guideword's own export, in which every cell means just what it says."""
        first = next(filter(None, self.header.labels), ("",))
        if not (heading := recognise(first[-1])) or heading.field != "position":
            return False
        column = self.header.labels.index(first)
        cells = [line[column] for line in self.lines[:200] if line[column]]
        last = recognise(self.header.labels[-1][-1]) if self.header.labels[-1] else None
        is_outline = any("." in cell for cell in cells) or (last is not None and last.field == "matrix")
        return is_outline and all(map(_ONLY_A_NUMBER.fullmatch, cells[:5]))

    @property
    def is_plain(self) -> bool:
        """A flat sheet, in which a bad number is a mistake and not a remark on a form."""
        merged_lines = self.sheet.last_merged_row >= self.header.end
        return self.header.end - self.header.top == 1 and not merged_lines

    def read_furniture(self, index: int) -> None:
        block = self.blocks.setdefault(len(self.lines), TitleBlock())
        block.read(index + 1, self.sheet.rows[index])


def find_tables(sheet: Sheet, chosen: dict[str, str], header_row: int | None) -> list[Table]:
    header = _first_header(sheet, chosen, header_row)
    if header is None:
        return []
    tables = [Table(sheet, header)]
    title_lines = {_opening(row): len(own_cells(row)) for row in sheet.rows[: header.top] if _opening(row)}
    pending = list(range(header.top))
    is_heading = Memo[str, bool](
        lambda text: text in chosen or " ".join(words_of(text)).removesuffix("s") in HEADINGS
    )
    while True:
        if _signature(header) != _signature(tables[-1].header):
            tables.append(Table(sheet, header))
        for index in pending:
            if any(sheet.rows[index]):
                tables[-1].read_furniture(index)
        following = _next_header(sheet, header, chosen, is_heading)
        end = following.top if following else len(sheet.rows)
        start = _title_block_start(sheet, header.end, end, title_lines) if following else end
        start = min(start, max(sheet.end_of_part(header.end - 1), header.end))
        _read_lines(tables[-1], header.end, start, title_lines)
        if following is None:
            for index in range(start, end):
                tables[-1].read_furniture(index)
            return tables
        header, pending = following, list(range(start, end))


def _first_header(sheet: Sheet, chosen: dict[str, str], header_row: int | None) -> Header | None:
    if header_row is not None:
        return (
            header_at(sheet, header_row - 1, chosen, forced=True) if header_row <= len(sheet.rows) else None
        )
    filled = (index for index, row in enumerate(sheet.rows) if any(row))
    for _, index in zip(range(_SEARCH_DEPTH), filled, strict=False):
        if header := header_at(sheet, index, chosen):
            return header
    return None


def _next_header(
    sheet: Sheet, header: Header, chosen: dict[str, str], is_heading: Memo[str, bool]
) -> Header | None:
    # Looking at one column is enough, and keeps this cheap.
    known = (
        at
        for at, path in enumerate(header.labels)
        if path and (found := recognise(path[0])) and found.field in ("deviation", "hazard", "cause")
    )
    column = next(known, 0)
    own_labels = header.labels[column]
    for index in range(header.end, len(sheet.rows)):
        text = sheet.rows[index][column]
        if text and (text in own_labels or (len(text) < 25 and is_heading[text])):
            is_repeat = sheet.rows[index] == sheet.rows[header.top]
            found_header = header_at(sheet, index, chosen, forced=is_repeat)
            if found_header and found_header.top >= header.end:
                return found_header
    return None


def _signature(header: Header) -> list[list[object]]:
    return [[recognise(label) or label.lower() for label in path] for path in header.labels]


def _opening(row: list[str]) -> str:
    """A line's first text, less what changes from page to page: its numbers, and the value after a label."""
    return re.sub(r"[\d\W]+", "", next(filter(None, row), "").partition(":")[0]).lower()


def _title_block_start(sheet: Sheet, first: int, end: int, title_lines: dict[str, int]) -> int:
    """Where the title block above a repeated header begins. `title_lines` has the first one's cell counts."""
    start = end
    banners_left = len(title_lines)
    for index in range(end - 1, first - 1, -1):
        cells = own_cells(sheet.rows[index])
        is_banner = len(cells) == 1 and cells[0][0] == 0 and banners_left > 0
        if cells and not is_banner and len(cells) > 2 * title_lines.get(_opening(sheet.rows[index]), 0):
            break
        banners_left -= bool(cells)
        start = index
    return start


def _read_lines(table: Table, first: int, end: int, title_lines: dict[str, int]) -> None:
    sheet = table.sheet
    is_suspect = Memo[str, bool](lambda text: _MAY_BE_FURNITURE.match(text) is not None)
    signed_columns: set[int] = set()
    end_of_scenarios = _footer_start(table, first, end)
    for index in range(first, end):
        row = sheet.rows[index]
        filled = len(row) - row.count("")
        if not filled:
            continue
        if filled <= _SPARSE and (filled <= 2 or signed_columns or is_suspect[next(filter(None, row))]):
            cells = own_cells(row)
            columns = {column for column, _ in cells}
            if not cells:
                continue
            if is_signature(cells[0][1]):
                signed_columns = columns | {column + 1 for column in columns}
            if index >= end_of_scenarios or columns <= signed_columns or _is_furniture(table, index, cells):
                table.read_furniture(index)
                continue
            if len(cells) == 1 and (index, cells[0][0]) in sheet.spans and _opening(row) in title_lines:
                table.read_furniture(index)
                continue
        if signed_columns:
            signed_columns = set()
        table.lines.append(row)
        table.row_numbers.append(index + 1)


def _footer_start(table: Table, first: int, end: int) -> int:
    """Lone texts at the left margin, set off from the last scenario by an empty line, are a footer."""
    start = end
    for index in range(end - 1, first, -1):
        cells = own_cells(table.sheet.rows[index])
        if not cells:
            start = index
        elif len(cells) > 1 or cells[0][0] > 0 or _ONLY_A_NUMBER.fullmatch(cells[0][1]):
            break
    return start


def _is_furniture(table: Table, index: int, cells: list[tuple[int, str]]) -> bool:
    column, text = cells[0]
    labels = table.header.labels[column]
    heading = recognise(labels[-1]) if labels else None
    term = heading.field if heading else ""
    if term == "position" and _ONLY_A_NUMBER.fullmatch(text):
        return False
    if table.sheet.spans.get((index, column), 1) >= _BANNER_WIDTH and len(cells) == 1:
        return not closes_deviation(text)
    if len(cells) == 1 and not any(map(str.isalnum, text)) and not is_ditto(text):
        return True
    if term in ("node", "number", "deviation") and _TOTAL.fullmatch(text):
        return not any(re.search(r"[^\W\d]{2}", other) for _, other in cells[1:])
    at_margin = not any(table.header.labels[:column])
    if not at_margin:
        return len(cells) == 1 and is_footer(text) and ":" not in text and not text.startswith("*")
    if is_footer(text):
        return len(cells) <= 2 or all(is_footer(other) for _, other in cells)
    if starts_details(text):
        if term in ("node", "node_title", "subsystem", "system"):
            return len(cells) == 1 or text.endswith(":")
        return len(cells) <= 2 or term == "number" or sum(":" in other for _, other in cells) > 1
    return len(cells) == 1 and term in ("number", "position") and not _ONLY_A_NUMBER.fullmatch(text)
