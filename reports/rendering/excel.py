"""The Excel workbook: the worksheet first, then a sheet for each table. Every sheet is ready to print."""

import io
import re
from datetime import date
from functools import cache
from typing import Any

import xlsxwriter
from django.utils.translation import gettext as _

from hazop.methods.languages import language_of
from hazop.methods.matrix import text_colour_on
from jobs.tasks import Progress
from reports.document import (
    Cell,
    Column,
    Document,
    Line,
    Rich,
    Sheet,
    Table,
    has_header,
    plain,
    rich,
)
from reports.images import bytes_of
from reports.options import Options
from reports.rendering import layout
from reports.rendering.excel_sizes import character_widths, header_height, line_heights

_PAPER_CODES = {"a4": 9, "a3": 8}
_LONGEST_CELL = 32_767
_LINES_PER_STEP = 2000
_UPRIGHT_ROOM = 200
_HIDDEN_WIDTH = 20
_MARGIN_FONT = '&9&"Arial"'


def write(document: Document, options: Options, progress: Progress) -> bytes:
    sheets = list(_chosen_sheets(document, options))
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": layout.shortened(document["title"], 250)})
        formats = _Formats(workbook, document["language"])
        total, done = sum(len(each["table"]["lines"]) for each in sheets) + 1, 0
        for sheet in sheets:
            name = re.sub(r"[\[\]:*?/\\]", " ", sheet["name"])[:31]
            writer = _SheetWriter(workbook.add_worksheet(name), sheet["table"], formats, document)
            writer.set_up_printing(options)
            for start in range(0, len(sheet["table"]["lines"]), _LINES_PER_STEP):
                progress(done / total / 2, sheet["name"])
                done += writer.write_lines(start, start + _LINES_PER_STEP)
        progress(0.5, _("Saving the file"))
    return output.getvalue()


def _chosen_sheets(document: Document, options: Options) -> list[Sheet]:
    sheets = [document["worksheet"]] if document["worksheet"] and "worksheets" in options.sections else []
    sheets += [
        sheet for each in document["sections"] if each["name"] in options.sections for sheet in each["sheets"]
    ]
    if "cover" in options.sections or not sheets:
        title: Line = [document["subtitle"], {"text": document["title"], "style": "strong"}]
        cover = document["cover"] | {"lines": [title, *document["cover"]["lines"]]}
        sheets.insert(
            sheets[:1] == [document["worksheet"]], {"name": document["words"]["cover"], "table": cover}
        )
    return sheets


class _Formats:
    def __init__(self, workbook: Any, language: str) -> None:
        self._workbook = workbook
        self._date = language_of(language).sheet_date_format
        self.of = cache(self._make)

    def _make(
        self, centred: bool, hidden: bool, style: str = "", fill: str = "", content: str = "text"
    ) -> Any:
        """Text has the format "@", so that Excel does not take it for a formula when someone edits it."""
        properties = {
            "font_name": "Arial",
            "font_size": 9,
            "num_format": {"text": "@", "date": self._date, "small": "0.0##E+00"}.get(content, "General"),
            "text_wrap": not hidden,
            "valign": "top",
            "align": "center" if centred else "left",
            "border": 1,
            "border_color": layout.RULE,
            "bold": style in ("strong", "band", "header", "turned"),
            "italic": style == "quiet",
        }
        if style in ("header", "turned"):
            fill = layout.ACCENT
            properties |= {"valign": "bottom", "rotation": 90 if style == "turned" else 0, "text_wrap": True}
        if fill:
            properties |= {"bg_color": fill, "font_color": text_colour_on(fill)}
        elif style == "quiet":
            properties["font_color"] = layout.QUIET
        return self._workbook.add_format(properties)


class _SheetWriter:
    def __init__(self, sheet: Any, table: Table, formats: _Formats, document: Document) -> None:
        self._sheet, self._table, self._formats, self._document = sheet, table, formats, document
        self._columns = table["columns"]
        self._looks = [(each.get("centred", False), each.get("hidden", False)) for each in self._columns]
        self._header = layout.header_lines(table) if has_header(table) else []
        # The worksheet's columns carry their own borders, so its many empty cells need no writing.
        self._is_ruled = document["worksheet"] is not None and table is document["worksheet"]["table"]
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        widths = character_widths(table)
        for at, column in enumerate(self._columns):
            form = formats.of(*self._looks[at]) if self._is_ruled else None
            grouping = {"hidden": True, "level": 1} if column.get("hidden") else {}
            sheet.set_column(at, at, widths[at] or _HIDDEN_WIDTH, form, grouping)
        for index, line in enumerate(self._header):
            for at, cell in enumerate(line):
                if cell is not None:
                    style = "turned" if self._columns[at].get("turned") else "header"
                    self._write_rich(index, at, rich(cell), style)
        if self._header:
            sheet.set_row(len(self._header) - 1, header_height(table))
        for index, height in enumerate(line_heights(table), len(self._header)):
            sheet.set_row(index, height)

    def set_up_printing(self, options: Options) -> None:
        sheet, document = self._sheet, self._document
        shown: list[Column] = [column for column in self._columns if not column.get("hidden")]
        if sum(column["width"] for column in shown) > _UPRIGHT_ROOM:
            sheet.set_landscape()
        sheet.set_paper(_PAPER_CODES[options.paper])
        sheet.print_area(0, 0, len(self._header) + len(self._table["lines"]) - 1, len(self._columns) - 1)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.45, right=0.45, top=0.85, bottom=0.65)
        sheet.hide_gridlines(2)
        if self._header:
            sheet.repeat_rows(0, len(self._header) - 1)
            sheet.freeze_panes(len(self._header), 0)
        header, pictures = f"&L{_MARGIN_FONT}&B{_literal(document['title'])}&B\n&A", {}
        if document["logo"] and options.logo:
            header += "&R&G"
            pictures = {"image_right": "logo", "image_data_right": _header_logo(document)}
        sheet.set_header(header, {"scale_with_doc": False, **pictures})
        page = layout.filled(_literal(document["words"]["page"]), page="&P", pages="&N")
        sheet.set_footer(
            f"&L{_MARGIN_FONT}{_literal(document['reference'])}&R{_MARGIN_FONT}{page}",
            {"scale_with_doc": False},
        )

    def write_lines(self, start: int, end: int) -> int:
        write_string, write_blank = self._sheet.write_string, self._sheet.write_blank
        formats = [self._formats.of(*look) for look in self._looks]
        if not self._header:
            formats[0] = self._formats.of(*self._looks[0], "strong", layout.TINT)
        shown = [not (hidden or self._is_ruled) for _centred, hidden in self._looks]
        lines = self._table["lines"][start:end]
        cell: Cell
        for index, line in enumerate(lines, start + len(self._header)):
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
        return len(lines)

    def _write_rich(self, index: int, at: int, cell: Rich, style: str) -> None:
        sheet, look = self._sheet, (*self._looks[at], style, cell.get("fill", ""))
        if "number" in cell:
            content = "small" if 0 < abs(cell["number"]) < 0.001 else "number"
            sheet.write_number(index, at, cell["number"], self._formats.of(*look, content))
            return
        # Excel has no dates before 1900.
        if "date" in cell and cell["date"] >= "1900-03":
            sheet.write_datetime(index, at, date.fromisoformat(cell["date"]), self._formats.of(*look, "date"))
            return
        text = cell.get("date") or plain(cell)
        if len(text) > _LONGEST_CELL:
            cut = self._document["words"]["cut"]
            text = f"{text[: _LONGEST_CELL - len(cut) - 1]} {cut}"
        # Older versions of Excel show a long text in the format "@" as ####.
        form = self._formats.of(*look, "long" if len(text) > 255 else "text")
        if "down" in cell or "across" in cell:
            last = index + cell.get("down", 1) - 1, at + cell.get("across", 1) - 1
            if last != (index, at):
                sheet.merge_range(index, at, *last, None, None if self._is_ruled else form)
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own markup.
            sheet.write_rich_string(index, at, text[0], text[1], text[2:], form)
        elif text:
            sheet.write_string(index, at, text, form)
        else:
            sheet.write_blank(index, at, None, form)


def _literal(text: str) -> str:
    """In a page's header "&" starts a code, and the whole may have only 255 characters."""
    return layout.shortened(text, 90).replace("&[", "& [").replace("&", "&&")


def _header_logo(document: Document) -> io.BytesIO:
    """Excel sizes a header's picture by its resolution, so that is set to make it fit."""
    from PIL import Image as Pillow

    logo, output = document["logo"], io.BytesIO()
    if logo:
        with Pillow.open(io.BytesIO(bytes_of(logo))) as image:
            dots = image.width / (layout.fitted(logo, 40, 9) / 25.4)
            image.save(output, "PNG", dpi=(dots, dots))
    return output
