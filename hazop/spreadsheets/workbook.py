"""Tables as an Excel workbook, in which every sheet is ready to print."""

import io
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any, Self

import xlsxwriter

from hazop.methods.languages import language_of
from hazop.methods.matrix import text_colour_on
from hazop.spreadsheets.cells import Cells, Look, Texts
from hazop.spreadsheets.sizes import character_widths
from hazop.spreadsheets.tables import (
    ACCENT,
    QUIET,
    RULE,
    Sheet,
    Table,
    table_of,
)

WORKBOOK_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_PAPER_CODES = {"a4": 9, "a3": 8, "letter": 1, "tabloid": 3}
_LONGEST_NAME = 31
_UPRIGHT_ROOM = 200
_HIDDEN_WIDTH = 20
_MARGIN_FONT = '&9&"Arial"'
_QUICK_COMPRESSION = 3
_DIMENSION = re.compile("<dimension [^>]*>")
_SHEET_DATA = re.compile("(?:<sheetData/>|<sheetData>.*</sheetData>)((?:<autoFilter [^>]*/>)?)", re.DOTALL)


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
    """XlsxWriter makes its frame and styles. Its `content` is ready once its `with` block has ended."""

    def __init__(self, language: str | None, printing: Printing) -> None:
        self._frame, self._printing = io.BytesIO(), printing
        self._book = xlsxwriter.Workbook(self._frame, {"in_memory": True})
        made = {"created": printing.made} if printing.made else {}
        self._book.set_properties({"title": printing.title, **made})
        self._date_format = language_of(language).sheet_date_format
        self._format_of, self._style_of = cache(self._make_format), cache(self._number_style)
        self._texts, self._cells = Texts(), list[Cells]()
        self.content = b""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *more: object) -> None:
        # So that the frame has a part for the shared strings.
        for first in self._book.worksheets()[:1]:
            first.write_string(0, 0, "-")
        self._book.close()
        if failure is None:
            self.content = self._packed()

    def add(
        self,
        sheet: Sheet,
        *,
        ruled: bool = False,
        filtered: bool = False,
        above: Sequence[tuple[str, str, float]] = (),
    ) -> Any:
        """Gives XlsxWriter's worksheet. Each row `above` has its text, "title" or "subtitle", and height."""
        table = sheet["table"]
        worksheet, cells = self._begin(sheet["name"], table)
        worksheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        for at, (width, look) in enumerate(zip(character_widths(table), cells.looks, strict=True)):
            grouping = {"hidden": True, "level": 1} if look.hidden else {}
            worksheet.set_column(
                at, at, width or _HIDDEN_WIDTH, self._format_of(look) if ruled else None, grouping
            )
        for index, (text, style, height) in enumerate(above):
            # Pictures are placed by these heights.
            worksheet.set_row(index, height)
            cells.add_above(text, style, height)
        cells.add_header()
        first = len(cells.rows)
        cells.add_lines(ruled=ruled)
        last = len(cells.rows) - 1, len(table["columns"]) - 1
        worksheet.print_area(0, 0, *last)
        if first > len(above):
            worksheet.repeat_rows(len(above), first - 1)
            worksheet.freeze_panes(first, 0)
            if filtered:
                worksheet.autofilter(first - 1, 0, *last)
        self._set_up_printing(worksheet, table)
        return worksheet

    def add_unseen(self, name: str, texts: Sequence[str]) -> None:
        """A sheet for programs, which Excel does not offer to show."""
        worksheet, cells = self._begin(name, table_of({"": _HIDDEN_WIDTH}, ([each] for each in texts)))
        worksheet.very_hidden()
        cells.add_lines(ruled=True)

    def _begin(self, name: str, table: Table) -> tuple[Any, Cells]:
        self._cells.append(Cells(table, self._texts, self._style_of, self._printing.cut))
        return self._book.add_worksheet(self._free_name(name)), self._cells[-1]

    def _packed(self) -> bytes:
        output = io.BytesIO()
        sheets = {f"xl/worksheets/sheet{number}.xml": each for number, each in enumerate(self._cells, 1)}
        with zipfile.ZipFile(self._frame) as frame, zipfile.ZipFile(output, "w") as packed:
            for entry in frame.infolist():
                content: bytes | str = frame.read(entry)
                if entry.filename in sheets:
                    content = _filled(frame.read(entry).decode(), sheets[entry.filename])
                elif entry.filename == "xl/sharedStrings.xml":
                    content = self._texts.xml()
                packed.writestr(entry, content, zipfile.ZIP_DEFLATED, _QUICK_COMPRESSION)
        return output.getvalue()

    def _number_style(self, look: Look) -> int:
        """XlsxWriter has no public name for this, and tests/reports/test_spreadsheets.py would see it go."""
        return int(self._format_of(look)._get_xf_index())

    def _make_format(self, look: Look) -> Any:
        centred, hidden, style, fill, shape = look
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
            size, colour = (20, ACCENT) if style == "title" else (12, QUIET)
            properties |= {"border": 0, "font_size": size, "font_color": colour}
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


def _filled(frame: str, cells: Cells) -> str:
    before, filters, after = _SHEET_DATA.split(_DIMENSION.sub(f'<dimension ref="{cells.reach}"/>', frame))
    return "".join((before, *cells.xml(), filters, cells.merged_xml(), after))


def _literal(text: str) -> str:
    """In a page's header "&" starts a code, and the whole may have only 255 characters."""
    return " ".join(text.split())[:80].replace("&[", "& [").replace("&", "&&")[:90].rstrip("&")
