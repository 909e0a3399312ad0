"""Tables as an Excel workbook, in which every sheet is ready to print."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, lru_cache
from math import floor, log10
from typing import Any, Self

import xlsxwriter

from hazop.methods.languages import language_of
from hazop.methods.matrix import text_colour_on
from hazop.spreadsheets.sizes import character_widths, header_height, line_heights
from hazop.spreadsheets.tables import (
    ACCENT,
    QUIET,
    RULE,
    TINT,
    Cell,
    Rich,
    Sheet,
    Table,
    has_header,
    header_lines,
    plain,
    rich,
)

WORKBOOK_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_PAPER_CODES = {"a4": 9, "a3": 8, "letter": 1, "tabloid": 3}
_LONGEST_CELL = 32_767
_LONGEST_NAME = 31
_UPRIGHT_ROOM = 200
_HIDDEN_WIDTH = 20
_MARGIN_FONT = '&9&"Arial"'
_MANTISSA = re.compile(r"[\d.,]+")


@dataclass(frozen=True)
class Printing:
    """What every sheet prints around itself."""

    title: str = ""
    reference: str = ""
    # Such as "Draft", at the top of each page.
    mark: str = ""
    page_words: str = "{page} / {pages}"
    paper: str = "a4"
    wide_paper: str = "a4"
    # A PNG whose resolution gives the size that it should have.
    logo: bytes = b""
    # Put at the end of a text that is too long for a cell.
    cut: str = "…"
    # With this, the same tables give the same bytes.
    made: datetime | None = None


def workbook_file(sheets: Sequence[Sheet], language: str | None, printing: Printing | None = None) -> bytes:
    """Plain lists, which can be filtered."""
    with Workbook(language, printing or Printing()) as workbook:
        for sheet in sheets:
            workbook.add(sheet, filtered=True)
    return workbook.content


class Workbook:
    """Its `content` is ready once its `with` block has ended."""

    def __init__(self, language: str | None, printing: Printing) -> None:
        self._output, self._printing = io.BytesIO(), printing
        self._book = xlsxwriter.Workbook(self._output, {"in_memory": True})
        made = {"created": printing.made} if printing.made else {}
        self._book.set_properties({"title": printing.title, **made})
        self._date_format = language_of(language).sheet_date_format
        self._format = cache(self._make_format)
        self.content = b""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self._book.close()
        self.content = self._output.getvalue()

    def add(self, sheet: Sheet, *, ruled: bool = False, filtered: bool = False, top: int = 0) -> Any:
        """Gives XlsxWriter's worksheet. `top` rows are left free above the table.

        The columns of a `ruled` sheet carry their own borders, so that its empty cells need no writing.
        """
        table = sheet["table"]
        worksheet = self._book.add_worksheet(self._free_name(sheet["name"]))
        writer = _SheetWriter(worksheet, table, self, ruled=ruled, cut=self._printing.cut)
        first = top + writer.write_header(top)
        writer.write_lines(first)
        last = first + len(table["lines"]) - 1, len(table["columns"]) - 1
        worksheet.print_area(0, 0, *last)
        if first > top:
            worksheet.repeat_rows(top, first - 1)
            worksheet.freeze_panes(first, 0)
            if filtered:
                worksheet.autofilter(first - 1, 0, *last)
        self._set_up_printing(worksheet, table)
        return worksheet

    def write_across(self, sheet: Any, row: int, text: str, style: str, columns: int) -> None:
        """Words above a table, in the style "title" or "subtitle"."""
        form = self.format_of(False, False, style, "", "General")
        sheet.merge_range(row, 0, row, columns - 1, None, form)
        _write_text(sheet, row, 0, text, form)

    def add_unseen(self, name: str, texts: Sequence[str]) -> None:
        """A sheet for programs, which Excel does not offer to show."""
        worksheet = self._book.add_worksheet(name)
        worksheet.very_hidden()
        for index, text in enumerate(texts):
            worksheet.write_string(index, 0, text)

    def format_of(
        self, centred: bool, hidden: bool, style: str = "", fill: str = "", shape: str = "@"
    ) -> Any:
        """Text has the shape "@", so that Excel does not take it for a formula when someone edits it."""
        return self._format(centred, hidden, style, fill, shape)

    def _make_format(self, centred: bool, hidden: bool, style: str, fill: str, shape: str) -> Any:
        properties = {
            "font_name": "Arial",
            "font_size": 9,
            "num_format": self._date_format if shape == "date" else shape,
            "text_wrap": not hidden,
            "valign": "top",
            "align": "center" if centred else "left",
            "border": 1,
            "border_color": RULE,
            "bold": style in ("strong", "band", "header", "turned", "title"),
            "italic": style == "quiet",
        }
        if style in ("header", "turned"):
            fill = ACCENT
            properties |= {"valign": "bottom", "rotation": 90 if style == "turned" else 0, "text_wrap": True}
        elif style in ("title", "subtitle"):
            look = (20, ACCENT) if style == "title" else (12, QUIET)
            properties |= {"border": 0, "font_size": look[0], "font_color": look[1]}
        if fill:
            properties |= {"bg_color": fill, "font_color": text_colour_on(fill)}
        elif style == "quiet":
            properties["font_color"] = QUIET
        return self._book.add_format(properties)

    def _free_name(self, wanted: str) -> str:
        """Excel keeps the name "History" for itself."""
        stem = " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", wanted).split()) or "-"
        taken = {"history", *(each.name.lower() for each in self._book.worksheets())}
        name, count = stem[:_LONGEST_NAME], 1
        while name.lower() in taken:
            count += 1
            name = f"{stem[: _LONGEST_NAME - 6]} ({count})"
        return name

    def _set_up_printing(self, sheet: Any, table: Table) -> None:
        printing = self._printing
        is_wide = sum(each["width"] for each in table["columns"] if not each.get("hidden")) > _UPRIGHT_ROOM
        if is_wide:
            sheet.set_landscape()
        sheet.set_paper(_PAPER_CODES[printing.wide_paper if is_wide else printing.paper])
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.45, right=0.45, top=0.85, bottom=0.65)
        sheet.hide_gridlines(2)
        header, pictures = f"&L{_MARGIN_FONT}&B{_literal(printing.title)}&B\n&A", {}
        if printing.mark:
            header += f"&C{_MARGIN_FONT}&B{_literal(printing.mark)}"
        if printing.logo:
            header += "&R&G"
            pictures = {"image_right": "logo", "image_data_right": io.BytesIO(printing.logo)}
        sheet.set_header(header, {"scale_with_doc": False, **pictures})
        page = _literal(printing.page_words).replace("{page}", "&P").replace("{pages}", "&N")
        footer = f"&L{_MARGIN_FONT}{_literal(printing.reference)}&R{_MARGIN_FONT}{page}"
        sheet.set_footer(footer, {"scale_with_doc": False})


class _SheetWriter:
    def __init__(self, sheet: Any, table: Table, workbook: Workbook, *, ruled: bool, cut: str) -> None:
        self._sheet, self._table, self._format_of = sheet, table, workbook.format_of
        self._is_ruled, self._cut = ruled, cut
        self._looks = [(each.get("centred", False), each.get("hidden", False)) for each in table["columns"]]
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        for at, (width, look) in enumerate(zip(character_widths(table), self._looks, strict=True)):
            grouping = {"hidden": True, "level": 1} if look[1] else {}
            sheet.set_column(
                at, at, width or _HIDDEN_WIDTH, self._format_of(*look) if ruled else None, grouping
            )

    def write_header(self, top: int) -> int:
        """Gives the rows that it took."""
        lines = header_lines(self._table) if has_header(self._table) else []
        for index, line in enumerate(lines, top):
            for at, (cell, column) in enumerate(zip(line, self._table["columns"], strict=True)):
                if cell is not None:
                    self._write_rich(index, at, rich(cell), "turned" if column.get("turned") else "header")
        if lines:
            self._sheet.set_row(top + len(lines) - 1, header_height(self._table))
        return len(lines)

    def write_lines(self, first: int) -> None:
        write_string, write_blank = self._sheet.write_string, self._sheet.write_blank
        for index, height in enumerate(line_heights(self._table), first):
            self._sheet.set_row(index, height)
        formats = [self._format_of(*look) for look in self._looks]
        if not has_header(self._table):
            formats[0] = self._format_of(*self._looks[0], "strong", TINT)
        shown = [not (hidden or self._is_ruled) for _centred, hidden in self._looks]
        cell: Cell
        for index, line in enumerate(self._table["lines"], first):
            for at, cell in enumerate(line):
                if not cell:
                    if shown[at] and cell is not None:
                        write_blank(index, at, None, formats[at])
                elif not isinstance(cell, str):
                    self._write_rich(index, at, cell, cell.get("style", ""))
                elif len(cell) > 255 or cell[0] == "<":
                    self._write_rich(index, at, {"text": cell}, "")
                else:
                    write_string(index, at, cell, formats[at])

    def _write_rich(self, index: int, at: int, cell: Rich, style: str) -> None:
        sheet, look = self._sheet, (*self._looks[at], style, cell.get("fill", ""))
        if "number" in cell:
            shape = number_shape(cell["number"], cell.get("text", ""))
            sheet.write_number(index, at, cell["number"], self._format_of(*look, shape))
            return
        # Excel has no dates before 1900.
        if "date" in cell and cell["date"] >= "1900-03":
            sheet.write_datetime(index, at, date.fromisoformat(cell["date"]), self._format_of(*look, "date"))
            return
        text = cell.get("date") or plain(cell)
        if len(text) > _LONGEST_CELL:
            text = f"{text[: _LONGEST_CELL - len(self._cut) - 1]} {self._cut}"
        # Older versions of Excel show a long text in the format "@" as ####.
        form = self._format_of(*look, "General" if len(text) > 255 else "@")
        if "down" in cell or "across" in cell:
            last = index + cell.get("down", 1) - 1, at + cell.get("across", 1) - 1
            if last != (index, at):
                sheet.merge_range(index, at, *last, None, None if self._is_ruled else form)
        _write_text(sheet, index, at, text, form)


def _write_text(sheet: Any, row: int, column: int, text: str, form: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], form)
    elif text:
        sheet.write_string(row, column, text, form)
    else:
        sheet.write_blank(row, column, None, form)


@lru_cache(maxsize=4096)
def number_shape(value: float, printed: str = "") -> str:
    """The cell keeps the whole value. It shows three digits, or as many as the report prints.

    >>> [number_shape(each) for each in (12, 0.0125, 1 / 3, 2.718281828, 1234.56789, 3e-5)]
    ['General', 'General', '0.000', '0.00', '0', '0.0#E+00']
    >>> number_shape(100.0400001, "100.1")
    '0.0'
    """
    found = _MANTISSA.search(printed)
    digits = max(len(re.sub(r"\D", "", found[0]).lstrip("0")) if found else 0, 3)
    if 0 < abs(value) < 0.001:
        return f"0.0{'#' * (digits - 2)}E+00"
    if value == float(f"{value:.5g}") or value == int(value):
        return "General"
    return f"0.{'0' * (digits - 1 - floor(log10(abs(value))))}".removesuffix(".")


def _literal(text: str) -> str:
    """In a page's header "&" starts a code, and the whole may have only 255 characters."""
    return " ".join(text.split())[:80].replace("&[", "& [").replace("&", "&&")[:90].rstrip("&")
