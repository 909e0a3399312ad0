"""Worksheets with no known header: a sheet that carries on the one before, or one known by its cells."""

import re

from hazop.methods.text import fold
from importing.cells.sheet import Sheet, as_merged, own_cells
from importing.languages import alternatives
from importing.reading.column import Column
from importing.reading.contents import holds_prose, role_of
from importing.reading.header import Header, is_only_headings
from importing.reading.headings import NODE_SENSES, sense_of
from importing.reading.ledger import SheetLedger
from importing.reading.tables import SourceTable, find_tables, likeliest_header
from importing.reading.title_block import TitleBlock

_LINES = 50
_PAGE = re.compile(rf"(?:{alternatives('unnamed_sheet')}|page|pagina|seite|cont\w*|\W|\d)*")
_CARRIED = (*NODE_SENSES, "node_number", "deviation", "hazard", "guide_word", "parameter", "failure_mode")
_ROLES = {"effect": "consequence", "threat": "cause", "what_if": "cause"}


def carried_on(ledger: SheetLedger, before: SourceTable) -> list[SourceTable]:
    """As when each page of a report has become a sheet, and only the first has the header."""
    sheet, headings = ledger.sheet, before.header.headings
    name = fold(sheet.name).replace(re.sub(r"[\W\d]+$", "", fold(before.sheet.name)), "")
    lines = [row for row in sheet.rows[:_LINES] if any(row)]
    if (
        not _PAGE.fullmatch(name)
        or any(any(row[len(headings) :]) for row in lines)
        or is_only_headings(lines[0])
    ):
        return []
    sheet.reach(0, len(headings) - 1)
    senses = [sense_of(path[-1]) if path else "" for path in headings]
    told = [at for at, sense in enumerate(senses) if _ROLES.get(sense, sense) in ("cause", "consequence")]
    pairs = ((_column(lines, at), _column(before.lines[:_LINES], at)) for at in range(len(headings)))
    is_alike = not any(holds_prose(ours) and theirs.holds_levels for ours, theirs in pairs)
    if not (is_alike and told and all(holds_prose(_column(lines, at), words=1) for at in told)):
        return []
    tables = find_tables(ledger, {}, Header(0, 0, headings + [()] * (len(sheet.rows[0]) - len(headings))))
    if not tables[0].lines:
        return []
    first = tables[0].lines[0]
    for at in range(next(at for at, text in enumerate(first) if text)):
        if senses[at] in _CARRIED or at in told[:1]:
            first[at] = as_merged(next((line[at] for line in reversed(before.lines) if line[at]), ""))
    if titled := [block for block in before.all_blocks if block.node]:
        tables[0].blocks.setdefault(0, [TitleBlock(dict(titled[-1].details))])
    return tables


def header_by_contents(sheet: Sheet) -> Header | None:
    """The likeliest, if causes and consequences stand under it, and some measures or a deviation too."""
    header = likeliest_header(sheet)
    if header is None or any(len(text) > 40 for _, text in own_cells(sheet.rows[header.top])):
        return None
    lines = sheet.rows[header.end : header.end + _LINES]
    roles = set()
    for at, path in enumerate(header.headings[:_LINES]):
        column = _column(lines, at)
        if path and len(column.stated) > 1:
            sense = sense_of(path[-1])
            roles.add(_ROLES.get(sense, sense) or role_of(column))
    is_headed = not all(
        role_of(_column(sheet.rows[header.top : header.end], at))
        for at in (1, 2)
        if at < len(header.headings)
    )
    is_whole = {"cause", "consequence"} <= roles and roles & {"deviation", "safeguard", "recommendation"}
    return header if is_whole and is_headed else None


def _column(lines: list[list[str]], at: int) -> Column:
    return Column(at, "", [*filter(None, dict.fromkeys(line[at] for line in lines))])
