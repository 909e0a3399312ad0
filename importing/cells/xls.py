"""What calamine drops from an Excel 97 file. xlrd sees it."""

import io
from itertools import pairwise
from typing import Any

import xlrd

from importing.cells.marks import STRUCK, marked, put, raised
from importing.cells.number_formats import changes_what_is_shown, shown
from importing.cells.sheet import Sheet, tidy
from importing.cells.xls_records import read_records
from importing.limits import MATRIX_ROWS

_SOLID, _SUPERSCRIPT = 1, 1


def inspect_xls(content: bytes, sheets: list[Sheet]) -> bool:
    """Whether it could. xlrd is stricter than calamine, and has no one class of error."""
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        sources = [book.sheet_by_name(sheet.name) for sheet in sheets]
    except Exception:
        return False
    for sheet, source in zip(sheets, sources, strict=True):
        sheet.hidden_rows = {row for row, about in source.rowinfo_map.items() if about.hidden}
        sheet.hidden_columns = {column for column, about in source.colinfo_map.items() if about.hidden}
        for row in range(source.nrows):
            for column, cell in enumerate(source.row(row)):
                _inspect_cell(book, source, sheet, (row, column), cell)
        for (row, column), note in source.cell_note_map.items():
            sheet.remark(row, column).comment = tidy(note.text)
    read_records(content, book, sheets)
    return True


def _inspect_cell(book: Any, source: Any, sheet: Sheet, at: tuple[int, int], cell: Any) -> None:
    style = book.xf_list[cell.xf_index]
    if at[0] < MATRIX_ROWS and style.background.fill_pattern == _SOLID:
        colour = book.colour_map.get(style.background.pattern_colour_index)
        sheet.fills |= {at: "#" + bytes(colour).hex()} if colour else {}
    if cell.value == "":
        return
    sheet.reach(*at)
    text = sheet.rows[at[0]][at[1]]
    if runs := source.rich_text_runlist_map.get(at):
        pieces = []
        for (start, index), (end, _) in pairwise([(0, style.font_index), *runs, (len(cell.value), 0)]):
            font, piece = book.font_list[index], cell.value[start:end]
            piece = raised(piece) if font.escapement == _SUPERSCRIPT else piece
            pieces.append(marked(piece, STRUCK) if font.struck_out else piece)
        text = tidy("".join(pieces))
    elif cell.ctype == xlrd.XL_CELL_ERROR:
        text = xlrd.error_text_from_code.get(cell.value, "#ERROR!")
    elif cell.ctype == xlrd.XL_CELL_NUMBER and style.format_key in book.format_map:
        number_format = book.format_map[style.format_key].format_str or ""
        text = shown(cell.value, number_format) if changes_what_is_shown(number_format) else text
    put(sheet, *at, text)
    if not runs and text and book.font_list[style.font_index].struck_out:
        sheet.remark(*at).struck = text
