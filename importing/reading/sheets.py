"""Which sheets of a file are worksheets, and which draw a matrix."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice, pairwise

from hazop.methods.text import fold
from importing.cells.sheet import Sheet, own_cells
from importing.cells.word import CARRIER
from importing.languages import alternatives
from importing.limits import MAX_ROWS
from importing.problems import Place, ReadError, Warnings
from importing.reading.carried import Carried
from importing.reading.choices import Choices
from importing.reading.column import Column, having
from importing.reading.columns import read_columns
from importing.reading.combined import split_combined
from importing.reading.drawn_matrix import Drawing, find_drawings
from importing.reading.header import Header, header_of_rows
from importing.reading.headings import sense_of
from importing.reading.headless import carried_on, header_by_contents
from importing.reading.ledger import SheetLedger, passed
from importing.reading.legends import Legend, find_legends
from importing.reading.lopa_form import read_lopa_form
from importing.reading.marked_items import split_marked
from importing.reading.result import ColumnReading, SheetReading, SheetVerdict
from importing.reading.tables import SourceTable, find_tables, first_header, likeliest_header
from importing.reading.worksheet import Worksheet

_SECONDARY = re.compile(rf"\b{alternatives('secondary_sheet')}\b")
_SHOWN_LINES = 12
_LAST_LINES = 40


@dataclass(slots=True)
class Candidate:
    ledger: SheetLedger
    tables: list[SourceTable]
    verdict: SheetVerdict
    drawings: list[Drawing] = field(default_factory=list)
    # A LOPA sheet beside the worksheets, whose scenarios are also their rows.
    is_lopa: bool = False

    @property
    def sheet(self) -> Sheet:
        return self.ledger.sheet

    @property
    def line_count(self) -> int:
        return sum(len(table.lines) for table in self.tables)

    def rows_read(self) -> set[int]:
        """Those of its scenarios and their headers."""
        tables = self.tables if self.verdict == "worksheet" else []
        return set().union(*(rows for each in tables for rows in (each.header_rows, each.rows)))

    def legends(self) -> list[Legend]:
        scenarios = set[int]().union(*(table.rows for table in self.tables))
        rows = [row for row in range(len(self.sheet.rows)) if row not in scenarios]
        return find_legends(self.sheet, rows) if self.verdict != "not_chosen" else []


def judge_sheets(
    ledgers: list[SheetLedger], choices: Choices, carried: Carried | None, warnings: Warnings
) -> list[Candidate]:
    for name in set(choices.sheets or ()) - {each.sheet.name for each in ledgers}:
        raise ReadError("bad_choice", field="sheets", value=name)
    chosen = (carried.meanings() if carried else {}) | _folded(choices)
    candidates = [
        _judge(each, chosen, choices, carried, warnings) for each in ledgers if each.sheet.name != CARRIER
    ]
    if not carried:
        _find_headless(candidates, choices, warnings)
    if choices.sheets is None:
        _choose(candidates, warnings)
    if sum(each.line_count for each in candidates if each.verdict == "worksheet") > MAX_ROWS:
        raise ReadError("too_many_rows", limit=MAX_ROWS)
    return candidates


def _find_headless(candidates: list[Candidate], choices: Choices, warnings: Warnings) -> None:
    has_a_header = any(each.tables for each in candidates)
    for before, candidate in pairwise([None, *candidates]):
        if not candidate or candidate.verdict != "no_header" or candidate.sheet.hidden:
            continue
        last = before.tables[-1] if before and before.tables and not before.sheet.hidden else None
        if not has_a_header:
            with suppress(ReadError):
                candidate.tables = find_tables(candidate.ledger, {}, header_by_contents(candidate.sheet))
        elif last and last.lines and last.columns is None and not last.is_verbatim:
            candidate.tables = carried_on(candidate.ledger, last)
        if has_a_header and not candidate.tables and choices.sheets is None:
            with suppress(ReadError):
                if header := header_by_contents(candidate.sheet):
                    warnings.add("sheet_may_hold", Place(candidate.sheet.name, header.top + 1))
        if candidate.tables:
            is_chosen = choices.sheets is None or candidate.sheet.name in choices.sheets
            candidate.verdict = "worksheet" if is_chosen else "not_chosen"
            if has_a_header and is_chosen:
                warnings.add("sheet_carried_on", Place(candidate.sheet.name, 1))


def _folded(choices: Choices) -> dict[str, str]:
    return {fold(name): meaning for name, meaning in choices.columns.items()}


def _judge(
    ledger: SheetLedger, chosen: dict[str, str], choices: Choices, carried: Carried | None, warnings: Warnings
) -> Candidate:
    sheet = ledger.sheet
    if carried and carried.sheet is not None:
        return _judge_our_own(ledger, carried)
    header_row = choices.header_rows.get(sheet.name)
    header = first_header(sheet, chosen, header_row)
    drawings = [] if carried else _take_drawings(ledger, header)
    header = first_header(sheet, chosen, header_row) if drawings and header else header
    form = None if header_row or carried or (header and len(sheet.rows) > 150) else read_lopa_form(ledger)
    tables = [form] if form else find_tables(ledger, chosen, header)
    tables = _printed_worksheets(tables, carried, warnings) if sheet.parts else tables
    verdict: SheetVerdict = "worksheet"
    if not tables:
        verdict = "matrix" if drawings else "no_header" if any(map(any, sheet.rows)) else "empty"
    elif choices.sheets is not None:
        verdict = "worksheet" if sheet.name in choices.sheets else "not_chosen"
    elif not any(table.lines for table in tables):
        verdict = "no_rows"
    elif sheet.hidden:
        verdict = "hidden"
    return Candidate(ledger, tables, verdict, drawings)


def _judge_our_own(ledger: SheetLedger, carried: Carried) -> Candidate:
    """The worksheet is known by its header, so it may have been renamed, or given a title."""
    sheet, shown = ledger.sheet, {fold(each) for each, _ in carried.headers}
    tops = (
        at
        for at, row in enumerate(sheet.rows[:20])
        if len(shown.intersection(map(fold, row))) * 2 > len(shown)
    )
    end = next(tops, -1) + 1
    header = header_of_rows(sheet, max(end - carried.header_rows, 0), end) if end else None
    if header:
        header.rename(carried.headers)
    if not header or not any(path and sense_of(path[-1]) == "position" for path in header.headings):
        return Candidate(ledger, [], "no_header" if any(map(any, sheet.rows)) else "empty")
    table = SourceTable(ledger, header, header_rows=[*range(end)], is_verbatim=True)
    table.row_numbers = [number for number, row in enumerate(sheet.rows[end:], end + 1) if any(row)]
    table.lines = [[*sheet.rows[number - 1], ""] for number in table.row_numbers]
    return Candidate(ledger, [table], "worksheet")


def _printed_worksheets(
    tables: list[SourceTable], carried: Carried | None, warnings: Warnings
) -> list[SourceTable]:
    """A report repeats some scenarios in other tables, which lack their causes or measures."""

    def is_whole(table: SourceTable) -> bool:
        lowest = [path[-1] for path in table.header.headings if path]
        if carried:
            return sum(fold(text) in carried.meanings() for text in lowest) >= 0.8 * max(
                len(lowest), len(carried.headers)
            )
        senses = {*map(sense_of, lowest)}
        return bool(senses & {"safeguard", "measure"} and senses & {"cause", "threat", "what_if"})

    whole = [table for table in tables if is_whole(table)] or tables
    if not carried:
        whole += [table for table in tables if _has_new_scenarios(table, whole)]
    for table in tables:
        if carried:
            table.header.rename(carried.headers)
            table.is_verbatim = False
        if not any(table is each for each in whole):
            if table.lines and not carried:
                warnings.add(
                    "table_skipped", Place(table.sheet.name, table.header.end), count=len(table.lines)
                )
            rows = (*table.header_rows, *(number - 1 for number in table.row_numbers))
            table.ledger.lines |= dict.fromkeys(rows, passed("other_table"))
            table.lines, table.row_numbers, table.header_rows = [], [], []
            table.is_skipped = True
    return tables


def _has_new_scenarios(table: SourceTable, others: list[SourceTable]) -> bool:
    """Whether it has causes and consequences that the others lack, and so is no summary of them."""
    senses = [sense_of(path[-1]) if path else "" for path in table.header.headings]
    told = [at for at, sense in enumerate(senses) if sense in ("cause", "consequence", "effect", "scenario")]
    is_lopa = not {"layer", "pfd", "initiating_frequency", "mitigated_frequency"}.isdisjoint(senses)
    if len(told) < 2 - is_lopa or any(table is each for each in others):
        return False
    known = {fold(text) for each in others for line in each.lines for text in line}
    texts = [fold(line[at]) for line in table.lines for at in told if line[at]]
    return sum(text in known for text in texts) * 4 < len(texts)


def _take_drawings(ledger: SheetLedger, header: Header | None) -> list[Drawing]:
    """One that shares its sheet with a worksheet is taken off it, with its titles and its legend."""
    sheet = ledger.sheet
    if header is None:
        return find_drawings(sheet)
    named = [at for at, path in enumerate(header.headings) if path]
    width = next(
        (at for at in range(min(named, default=0), len(header.headings)) if not header.headings[at]),
        len(header.headings),
    )
    end = min(sheet.end_of_part(header.end - 1), len(sheet.rows))
    lines = enumerate(sheet.rows[header.end : end], header.end)
    gaps = (row for row, line in lines if not any(islice(line, width)))
    drawings = find_drawings(sheet, range(header.top, next(gaps, max(end, header.end))), width)[:1]
    for drawing in drawings:
        drawing.sheet = Sheet(sheet.name, ledger.rows, fills=sheet.fills)
        top, left = (min(each) for each in zip(*drawing.positions, strict=True))
        bottom = max(row for row, _ in drawing.positions)
        rows, first = range(top, bottom + 1), 0
        if left >= width:
            rows, first = range(len(sheet.rows)), width
        elif top >= header.end and not sheet.parts:
            gap = next((row for row in range(top, header.end - 1, -1) if not any(sheet.rows[row])), top)
            rows = range(gap, len(sheet.rows) if len(sheet.rows) - bottom < _LAST_LINES else bottom + 1)
        for row in (row for row in rows if any(sheet.rows[row][first:])):
            ledger.cells |= {
                (row, at): passed("other_table") for at, _ in own_cells(sheet.rows[row]) if at >= first
            }
            sheet.rows[row] = [*sheet.rows[row][:first], *[""] * (len(sheet.rows[row]) - first)]
    return drawings


def _choose(candidates: list[Candidate], warnings: Warnings) -> None:
    """Only the sheets of the best rank are read. With no scenario in sight, an empty form is."""
    forms = [each for each in candidates if each.verdict == "no_rows"]
    in_sight = [each for each in forms if not each.sheet.hidden]
    hidden = [each for each in candidates if each.verdict == "hidden"]
    is_filled = any(each.verdict == "worksheet" for each in candidates)
    if not is_filled or (_are_examples(candidates) and any(_rank(each)[1] for each in in_sight)):
        for each in in_sight or hidden or forms:
            each.verdict = "worksheet"
            if each.sheet.hidden:
                warnings.add("sheet_hidden", Place(each.sheet.name))
    usable = [candidate for candidate in candidates if candidate.verdict == "worksheet"]
    best = max(map(_rank, usable), default=(False, False))
    for candidate in usable:
        headings = (text for table in candidate.tables for path in table.header.headings for text in path)
        is_lopa = (
            "lopa" in fold(candidate.sheet.name)
            and not best[0]
            and _has_frequencies({*map(sense_of, headings)})
        )
        is_lopa = is_lopa or candidate.tables[0].columns is not None
        candidate.is_lopa = is_lopa and any(
            "lopa" not in fold(each.sheet.name) and each.tables[0].columns is None and _rank(each) == best
            for each in usable
        )
        if _rank(candidate) < best and not candidate.is_lopa:
            candidate.verdict = "summary"


def _are_examples(candidates: list[Candidate]) -> bool:
    names = (fold(each.sheet.name) for each in candidates if each.verdict == "worksheet")
    return all(re.search(alternatives("example_sheet"), name) for name in names)


def _has_frequencies(senses: set[str]) -> bool:
    return "initiating_frequency" in senses or bool(
        senses & {"rate", "frequency"} and senses & {"pfd", "layer", "tolerable_frequency"}
    )


def _rank(candidate: Candidate) -> tuple[bool, bool]:
    """A node may be called "Summary tank", so a name is short."""
    name = fold(candidate.sheet.name)
    is_secondary = _SECONDARY.search(name) and len(name.split()) <= 3 and "hazop" not in name.split()[1:]
    return candidate.tables[0].is_verbatim, not is_secondary


def read_headers(
    candidate: Candidate, choices: Choices, warnings: Warnings
) -> tuple[SheetReading, list[Worksheet]]:
    """Its columns, for the preview whether it is read or not."""
    sheet, is_read = candidate.sheet, candidate.verdict == "worksheet"
    preview, worksheets, tables = SheetReading(sheet.name, candidate.verdict), [], candidate.tables
    if candidate.verdict == "no_header":
        preview.first_lines = _first_lines(sheet)
        tables = _table_to_map(candidate)
    for table in tables:
        if table.columns is not None:
            worksheets += [Worksheet(table, table.columns)] * is_read
            continue
        noted = warnings if is_read and not table.is_skipped else Warnings()
        columns = [] if table.is_skipped else read_columns(table, _folded(choices), noted)
        samples = {column.index: [text[:120] for text in column.values[:3]] for column in columns}
        split = (
            [] if table.is_verbatim else split_combined(table, columns, noted) + split_marked(table, columns)
        )
        preview.header_row = preview.header_row or (table.header.top + 1 if columns else None)
        shown = {column.name for column in preview.columns}
        preview.columns += [
            _shown(column, samples[column.index]) for column in columns if column.name not in shown
        ]
        if is_read:
            worksheets.append(Worksheet(table, columns + split))
            for lacking in ("cause", "consequence") if table.lines else ():
                if not having(columns, lacking):
                    warnings.add(f"no_{lacking}_column", Place(sheet.name, table.header.end))
    return preview, worksheets


def _table_to_map(candidate: Candidate) -> list[SourceTable]:
    """With no heading known, the likeliest header is offered, so that its columns can be mapped by hand."""
    try:
        header = likeliest_header(candidate.sheet)
    except ReadError:
        return []
    lines = [[*row, ""] for row in candidate.sheet.rows[header.end : header.end + 50]] if header else []
    return (
        [SourceTable(candidate.ledger, header, lines, [*range(len(lines))])]
        if header and len(header.headings) < 150
        else []
    )


def _shown(column: Column, samples: list[str]) -> ColumnReading:
    return ColumnReading(column.letter, column.name, str(column.meaning), samples)


def _first_lines(sheet: Sheet) -> list[tuple[int, list[str]]]:
    filled = ((number, row) for number, row in enumerate(sheet.rows, start=1) if any(row))
    return [
        (number, [" ".join(text.split())[:120] for _, text in own_cells(row)[:60]])
        for number, row in islice(filled, _SHOWN_LINES)
    ]
