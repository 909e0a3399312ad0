"""From the sheets of a file to a study."""

import re
from dataclasses import dataclass
from itertools import islice

from hazop.methods.presets import PRESETS
from hazop.methods.text import fold
from importing.reading.columns import Column, read_columns
from importing.reading.combined import split_combined
from importing.reading.limits import MAX_ROWS
from importing.reading.matrix_choice import choose_preset
from importing.reading.meanings import STUDY_FIELDS
from importing.reading.outline import OutlineReader
from importing.reading.own_matrix import MatrixCheck, name_categories, own_matrix, with_its_codes
from importing.reading.preview import Choices, ColumnReading, Reading, SheetReading, SheetVerdict
from importing.reading.problems import Place, ReadError, Warnings
from importing.reading.ratings import RatingReader, StudyScales
from importing.reading.registers import Registers
from importing.reading.row_details import DetailReader
from importing.reading.sheet import Sheet, own_cells
from importing.reading.shorthand import spell_out
from importing.reading.study import Method, Node, Study
from importing.reading.tables import Table, find_tables
from importing.reading.title_block import TitleBlock
from importing.reading.verbatim import read_verbatim

Worksheet = tuple[Table, list[Column]]

# Such sheets repeat scenarios that are on the worksheets, or hold none of the study's own.
_SECONDARY = re.compile(
    r"\b(?:actions?|recommendations?|summary|lopa|template|example|instructions?|acoes|recomendac\w+|resumo"
    r"|modelo|exemplo|acciones|resumen|plantilla|ejemplo|guide ?words?|palavras?[ -]guias?|look ?ups?"
    r"|library|check ?lists?|legend|legenda|leyenda)\b"
)
_APR = re.compile(r"\b(?:apr|app|preliminary hazard|analis[ei]s? preliminar)\b")
_COVER_LINES = 60
_QUOTED_TEXTS = 12
_SHOWN_LINES = 12


@dataclass(slots=True)
class _Candidate:
    sheet: Sheet
    tables: list[Table]
    verdict: SheetVerdict


def read_worksheets(
    sheets: list[Sheet],
    title: str,
    choices: Choices,
    reading: Reading,
    warnings: Warnings,
    check: MatrixCheck,
) -> None:
    candidates = _judge(sheets, choices)
    worksheets = _read_headers(candidates, choices, reading, warnings)
    if not worksheets:
        raise ReadError("no_worksheet")
    if sum(len(table.lines) for table, _ in worksheets) > MAX_ROWS:
        raise ReadError("too_many_rows", limit=MAX_ROWS)
    for table, columns in worksheets:
        spell_out(table, columns, warnings)
    about = _study_details(worksheets, candidates)
    method = choices.method or _method(worksheets, about)
    named = about.get("matrix", "")
    if own := None if choices.matrix else own_matrix(named, check):
        preset, matrix = own
        choices = with_its_codes(choices, matrix)
        name_categories((column for _, columns in worksheets for column in columns), matrix)
    else:
        preset = choices.matrix or (
            fold(named) if fold(named) in PRESETS else choose_preset(worksheets, method, choices, warnings)
        )
        matrix = PRESETS[preset]()
    study = reading.study = Study(about.get("title", title), method, preset, matrix)
    for field in ("scope", "site", "team", "assumptions"):
        setattr(study, field, about.get(field, ""))
    scales, registers = StudyScales(study, choices), Registers(study, warnings)
    nodes: dict[str, Node] = {}
    for table, columns in worksheets:
        ratings = RatingReader(table, columns, scales, warnings)
        details = DetailReader(table, columns, registers, choices.day_first, warnings)
        if table.is_verbatim:
            read_verbatim(study, table, columns, ratings, details)
        else:
            OutlineReader(study, nodes, table, columns, ratings, details).read()
        ratings.finish()
        _report_unread(table, warnings)
    if not study.nodes:
        raise ReadError("no_worksheet")
    registers.finish(verbatim=worksheets[0][0].is_verbatim)
    reading.levels = scales.report(warnings)
    kept = {name for row in study.rows for name in row.extra}
    columns = [column for _, columns in worksheets for column in columns]
    names = (column.name for column in columns if column.meaning.field == "extra" or column.name in kept)
    study.extra_columns = list(dict.fromkeys(names))


def _judge(sheets: list[Sheet], choices: Choices) -> list[_Candidate]:
    for name in set(choices.sheets or ()) - {sheet.name for sheet in sheets}:
        raise ReadError("bad_choice", field="sheets", value=name)
    candidates = []
    for sheet in sheets:
        tables = find_tables(sheet, choices.columns, choices.header_rows.get(sheet.name))
        verdict: SheetVerdict = "worksheet"
        if not tables:
            verdict = "no_header" if any(map(any, sheet.rows)) else "empty"
        elif not any(table.lines for table in tables):
            verdict = "no_rows"
        elif choices.sheets is not None:
            verdict = "worksheet" if sheet.name in choices.sheets else "not_chosen"
        elif sheet.hidden:
            verdict = "hidden"
        candidates.append(_Candidate(sheet, tables, verdict))
    if choices.sheets is None:
        usable = [candidate for candidate in candidates if candidate.verdict == "worksheet"]
        ranks = [_rank(candidate) for candidate in usable]
        for candidate, rank in zip(usable, ranks, strict=True):
            if rank < max(ranks):
                candidate.verdict = "summary"
    return candidates


def _rank(candidate: _Candidate) -> tuple[bool, bool]:
    """Only the sheets of the best rank are read. A node may be called "Summary tank", so a name is short."""
    name = fold(candidate.sheet.name)
    is_secondary = (
        _SECONDARY.search(name) is not None and len(name.split()) <= 3 and "hazop" not in name.split()[1:]
    )
    return candidate.tables[0].is_verbatim, not is_secondary


def _read_headers(
    candidates: list[_Candidate], choices: Choices, reading: Reading, warnings: Warnings
) -> list[Worksheet]:
    worksheets = []
    is_our_own = any(each.verdict == "worksheet" and each.tables[0].is_verbatim for each in candidates)
    for candidate in candidates:
        is_read = candidate.verdict == "worksheet"
        preview = SheetReading(candidate.sheet.name, candidate.verdict)
        reading.sheets.append(preview)
        if candidate.verdict == "no_header":
            preview.first_lines = _first_lines(candidate.sheet)
        if candidate.verdict in ("hidden", "no_header", "summary") and choices.sheets is None:
            if is_our_own:
                warnings.add_once("worksheet_only")
            else:
                warnings.add("sheet_skipped", Place(candidate.sheet.name))
        for table in candidate.tables:
            noted = warnings if is_read else Warnings()
            columns = read_columns(table, choices.columns, noted)
            samples = {column.index: [text[:120] for text in column.values[:3]] for column in columns}
            split = [] if table.is_verbatim else split_combined(table, columns, noted)
            preview.header_row = preview.header_row or table.header.top + 1
            shown = {column.name for column in preview.columns}
            preview.columns += [
                ColumnReading(column.letter, column.name, str(column.meaning), samples[column.index])
                for column in columns
                if column.name not in shown
            ]
            if is_read and table.lines:
                worksheets.append((table, columns + split))
                if not any(column.meaning.field == "consequence" for column in columns):
                    warnings.add("no_consequence_column", Place(table.sheet.name, table.header.end))
    return worksheets


def _first_lines(sheet: Sheet) -> list[tuple[int, list[str]]]:
    filled = ((number, row) for number, row in enumerate(sheet.rows, start=1) if any(row))
    return [
        (number, [" ".join(text.split())[:120] for _, text in own_cells(row)[:60]])
        for number, row in islice(filled, _SHOWN_LINES)
    ]


def _study_details(worksheets: list[Worksheet], candidates: list[_Candidate]) -> dict[str, str]:
    """From columns, else from title blocks, else from a cover."""
    about: dict[str, str] = {}
    for table, columns in worksheets:
        for column in columns:
            if column.meaning.field in STUDY_FIELDS and column.values:
                about.setdefault(
                    column.meaning.field, next(filter(None, (line[column.index] for line in table.lines)))
                )
    blocks = [block for table, _ in worksheets for block in table.blocks.values()]
    systems = {
        block.details.get("system")
        for block in blocks
        if block.details.get("system", block.node) != block.node
    }
    cover = candidates[0]
    if cover.verdict == "no_header" and not cover.sheet.hidden:
        blocks.append(TitleBlock())
        for number, row in enumerate(cover.sheet.rows[:_COVER_LINES], start=1):
            blocks[-1].read(number, row)
    for block in blocks:
        for field in STUDY_FIELDS:
            if field in block.details:
                about.setdefault(field, block.details[field])
    if systems:
        about.setdefault("scope", "\n".join(sorted(filter(None, systems))))
    return {field: str(text) for field, text in about.items()}


def _method(worksheets: list[Worksheet], about: dict[str, str]) -> Method:
    stated = fold(about.get("method", ""))
    if stated == "hazop" or _APR.search(stated):
        return "hazop" if stated == "hazop" else "apr"
    terms = {column.term for _, columns in worksheets for column in columns}
    if terms & {"deviation", "guide_word"}:
        return "hazop"
    titles = [table.sheet.name for table, _ in worksheets]
    titles += [text for block in worksheets[0][0].blocks.values() for _, text in block.unread]
    return "apr" if terms & {"hazard", "subsystem"} or _APR.search(fold(" ".join(titles))) else "hazop"


def _report_unread(table: Table, warnings: Warnings) -> None:
    unread = [entry for block in table.blocks.values() for entry in block.left_over]
    if unread:
        texts = [f"“{text[:80]}”" for text in dict.fromkeys(text for _, text in unread)]
        quoted = ", ".join(texts[:_QUOTED_TEXTS]) + (", …" if len(texts) > _QUOTED_TEXTS else "")
        warnings.add("lines_skipped", Place(table.sheet.name, unread[0][0]), text=quoted)
