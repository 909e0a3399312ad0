"""What the author saw besides the values: errors, strike-through, comments, and hidden rows and columns."""

from itertools import groupby

from importing.cells.sheet import Merged, Remark, is_error, is_typed
from importing.problems import Warnings
from importing.reading.column import Column, having
from importing.reading.ledger import passed
from importing.reading.levels import STRUCK_OUT
from importing.reading.meanings import DEVIATION_FIELDS, RATING_INPUTS
from importing.reading.standing import tells_of_a_fault
from importing.reading.study import Note
from importing.reading.tables import SourceTable

# Without these a line would join another scenario, so they stay though they are struck out.
_OUTLINE = ("position", "number", "node", *DEVIATION_FIELDS, "cause", "consequence")
# An error in these would pass for a measure that the plant has.
_MEASURES = ("safeguard", "layer_pfd", "recommendation", "tag", "owner", "number")
_MOST_NOTES = 3000
_RESULTS = ("risk", "score", "rpn", "fuzzy_risk", "mitigated_frequency", "ignore")


def read_remarks(table: SourceTable, columns: list[Column], warnings: Warnings) -> None:
    """Takes out of the lines what must not count, and puts what must be kept in the table's notes."""
    sheet, by_index = table.sheet, {column.index: column for column in columns if column.source is None}
    index_of = (
        {number - 1: index for index, number in enumerate(table.row_numbers)}
        if sheet.remarks or sheet.uncalculated
        else {}
    )
    struck_scenarios = {
        row
        for (row, at), remark in sheet.remarks.items()
        if row in index_of and at in by_index and by_index[at].field in ("cause", "consequence")
        if remark.struck and remark.struck == table.lines[index_of[row]][at]
    }
    reported: set[int] = set()
    for (row, at), remark in sorted(sheet.remarks.items()):
        if row in index_of:
            column = by_index.get(at) or Column(at, "", [])
            stays = column.field in _OUTLINE or (row in struck_scenarios and column.field in RATING_INPUTS)
            _read_remark(table, index_of[row], column, remark, warnings, stays=stays, reported=reported)
            sheet.claimed.add((row, at))
    for column in by_index.values():
        broken = {index_of[row] for row, at in sheet.uncalculated if at == column.index and row in index_of}
        texts = "" if table.is_verbatim and sheet.is_delimited else "".join(column.values)
        may_err = "#" in texts or (":" in texts and "Err:" in texts)
        if errors := {*filter(is_error, column.values if may_err else ())}:
            broken |= {index for index, line in enumerate(table.lines) if line[column.index] in errors}
        for index in sorted(broken) if column.field not in _RESULTS else ():
            _read_error(table, index, column, warnings)
    if not table.is_verbatim:
        _report_hidden(table, columns, warnings)
        _report_faults(table, columns, warnings)


def _read_remark(
    table: SourceTable,
    index: int,
    column: Column,
    remark: Remark,
    warnings: Warnings,
    *,
    stays: bool,
    reported: set[int],
) -> None:
    text, place = table.lines[index][column.index], table.place(index, column.index)
    if remark.comment:
        _note(table, index, Note("comment", column.name, remark.comment))
    if remark.box:
        _note(table, index, Note("comment", column.name, remark.box))
        warnings.add("box_noted", place, text=remark.box[:200])
    if remark.hidden:
        _note(table, index, Note("hidden", column.name, remark.hidden))
        warnings.add("text_hidden", place, text=remark.hidden[:200])
    if not text or isinstance(text, Merged):
        table.settle(index, column.index, "notes")
    if not remark.struck:
        return
    is_whole = remark.struck == text
    if is_whole and stays:
        if index not in reported and column.field not in ("number", "position", *RATING_INPUTS):
            reported.add(index)
            _note(table, index, Note("struck", column.name, text))
            warnings.add("scenario_struck", place, text=text[:200])
        return
    _note(table, index, Note("struck", column.name, remark.struck))
    warnings.add("text_struck", place, text=remark.struck[:200])
    if is_whole:
        is_rating = column.field in ("severity", "likelihood")
        _replace(table, index, column, f"{STRUCK_OUT}{text}" if is_rating else "")


def _read_error(table: SourceTable, index: int, column: Column, warnings: Warnings) -> None:
    text = table.lines[index][column.index]
    if text and not isinstance(text, Merged):
        warnings.add(
            "cell_error" if is_error(text) else "cell_uncalculated",
            table.place(index, column.index),
            text=text,
        )
        if column.field in _MEASURES:
            _note(table, index, Note("error", column.name, text))
            _replace(table, index, column, "")


def _replace(table: SourceTable, index: int, column: Column, text: str) -> None:
    """With the rest of its merged range."""
    table.settle(index, column.index, "notes")
    table.lines[index][column.index] = text
    for below in range(index + 1, len(table.lines)):
        if not isinstance(table.lines[below][column.index], Merged):
            break
        table.lines[below][column.index] = Merged(text)


def _note(table: SourceTable, index: int, note: Note) -> None:
    table.notes[index] = (*table.notes.get(index, ()), note)


def _report_hidden(table: SourceTable, columns: list[Column], warnings: Warnings) -> None:
    sheet = table.sheet
    for column in columns:
        if column.index in sheet.hidden_columns and column.values and column.source is None:
            warnings.add("column_hidden", table.heading_place(column.index), name=column.name)
    numbered = enumerate(table.row_numbers) if sheet.hidden_rows else ()
    for is_hidden, run in groupby(numbered, lambda pair: pair[1] - 1 in sheet.hidden_rows):
        if is_hidden:
            indexes = [index for index, _ in run]
            warnings.add("rows_hidden", table.place(indexes[0], 0)._replace(column=""), count=len(indexes))


def _report_faults(table: SourceTable, columns: list[Column], warnings: Warnings) -> None:
    """A note or a comment may say that a safeguard of its line does not work."""
    safeguards = [each.index for each in having(columns, "safeguard", "layer_pfd")]
    for column in having(columns, "notes") if safeguards else ():
        telling = {*filter(tells_of_a_fault, column.values[:_MOST_NOTES])}
        for index, line in enumerate(table.lines) if telling else ():
            if (
                is_typed(text := line[column.index])
                and text in telling
                and any(line[at] for at in safeguards)
            ):
                warnings.add("fault_noted", table.place(index, column.at), text=text[:200])
    for index, notes in table.notes.items() if safeguards else ():
        for note in (each for each in notes if each.kind == "comment" and tells_of_a_fault(each.text)):
            warnings.add("fault_noted", table.place(index, safeguards[0]), text=note.text[:200])


def report_lost_notes(table: SourceTable, warnings: Warnings) -> None:
    """Those of lines that became no row and no deviation."""
    for index, notes in table.notes.items():
        for note in notes:
            warnings.add("remark_skipped", table.place(index, 0)._replace(column=""), text=note.text[:200])
        row = table.row_numbers[index] - 1
        for at in range(len(table.header.headings)):
            if table.ledger.cells.get((row, at)) == "notes":
                table.settle(index, at, passed("remark"))
