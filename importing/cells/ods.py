"""OpenDocument spreadsheets."""

import re
from typing import NamedTuple

from lxml import etree

from importing.cells.marks import COMMENT, STRUCK, marked, put, raised, unmarked
from importing.cells.number_formats import shown, shown_as
from importing.cells.packages import Package, attribute, name_of
from importing.cells.sheet import (
    Position,
    Range,
    Sheet,
    check_extent,
    check_width,
    number_text,
    position_of,
    tidy,
)
from importing.cells.surveying import Markup, survey_tables
from importing.limits import MATRIX_ROWS, MAX_COLUMNS

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_DRAW = "{urn:oasis:names:tc:opendocument:xmlns:drawing:1.0}"
_WATCHED = ("style", "content-validation", "table", "table-column", "table-row", "shapes")
_MARKUP = Markup(rb"<table:table[ >]", rb"<table:table-row", rb"</text:p></table:table-cell>", True)
_FIELDS = ("sheet-name", "page-number", "page-count", "date", "time", "title", "file-name")
_CITED = re.compile(r"\[\$?'?([^\]]*?)'?\.(\$?[A-Z]+\$?\d+):[^\]]*?\.(\$?[A-Z]+\$?\d+)\]")


class _Style(NamedTuple):
    is_struck: bool | None = None
    is_raised: bool = False
    is_hidden: bool = False
    fill: str = ""
    page: str = ""


def read_ods(package: Package) -> list[Sheet]:
    survey_tables(package.blocks("content.xml"), _MARKUP)
    reader = _Reader(_margins(package))
    tags = [f"{{*}}{name}" for name in _WATCHED]
    with package.archive.open(package.names["content.xml"]) as stream:
        for _, element in etree.iterparse(stream, tag=tags, resolve_entities=False):
            # With a prefix that was never declared, a tag is none of ours.
            if name_of(element) in _WATCHED:
                getattr(reader, name_of(element).replace("-", "_"))(element)
            element.clear()
    return reader.finish()


def _margins(package: Package) -> dict[str, list[str]]:
    """By the name of a page's style, the texts of its header and its footer, less their fields."""
    found = {}
    for page in package.tree("styles.xml").iter("{*}master-page"):
        etree.strip_elements(page, *(f"{{*}}{name}" for name in _FIELDS), with_tail=False)
        shown = (each for each in page.iterchildren(etree.Element) if attribute(each, "display") != "false")
        lines = (line for each in shown for line in each.iter("{*}p"))
        found[attribute(page, "name")] = ["".join(map(str, line.itertext())) for line in lines]
    return found


class _Reader:
    """Has a method for each watched element, which is called at that element's end."""

    def __init__(self, margins: dict[str, list[str]]) -> None:
        self._margins = margins
        self._boxes: list[tuple[Sheet, Position, str]] = []
        self._sheets: list[Sheet] = []
        self._styles: dict[str | None, _Style] = {}
        self._conditions: dict[str, str] = {}
        self._validated: list[tuple[Sheet, Range, str]] = []
        self._merges: list[tuple[Sheet, Range]] = []
        self._cell_count = 0
        self._begin()

    def _begin(self) -> None:
        self._sheet, self._row = Sheet("", []), 0
        self._column_styles: list[str | None] = []

    def finish(self) -> list[Sheet]:
        by_name = {sheet.name: sheet for sheet in self._sheets}
        for sheet, cells, name in self._validated:
            condition = self._conditions.get(name, "").partition("is-in-list")[2]
            texts = re.findall(r'"([^"]*)"', condition)
            if cited := _CITED.search(condition):
                (top, left), (bottom, right) = position_of(cited[2]), position_of(cited[3])
                rows = by_name.get(cited[1], sheet).rows[top : min(bottom + 1, top + MATRIX_ROWS)]
                texts = [text for row in rows for text in row[left : right + 1]]
            if choices := [*map(tidy, dict.fromkeys(filter(None, texts)))]:
                sheet.pick_lists.append((cells, choices))
        for sheet, cells in self._merges:
            sheet.merge([cells])
        for sheet, at, text in self._boxes:
            sheet.add_box(*at, text)
        return self._sheets

    def style(self, element: etree._Element) -> None:
        font = element.find("{*}text-properties")
        strike, fill = (
            attribute(font, "text-line-through-style") or attribute(font, "text-line-through-type"),
            element.find("{*}table-cell-properties"),
        )
        self._styles[attribute(element, "name")] = _Style(
            strike != "none" if strike else None,
            re.match(r"super|[1-9]", attribute(font, "text-position")) is not None,
            attribute(element.find("{*}table-properties"), "display") == "false",
            "".join(re.findall("^#[0-9a-f]{6}$", attribute(fill, "background-color").lower())),
            attribute(element, "master-page-name"),
        )

    def content_validation(self, element: etree._Element) -> None:
        self._conditions[attribute(element, "name")] = attribute(element, "condition")

    def table(self, element: etree._Element) -> None:
        sheet = self._sheet
        sheet.name = tidy(element.get(f"{_TABLE}name", ""))
        style = self._styles.get(element.get(f"{_TABLE}style-name"), _Style())
        sheet.hidden = style.is_hidden
        sheet.add_margins(self._margins.get(style.page, ()))
        self._cell_count += sum(map(len, sheet.rows))
        check_extent(1, self._cell_count)
        self._sheets.append(sheet)
        self._begin()

    def shapes(self, element: etree._Element, at: Position = (0, 0)) -> None:
        """Those of a cell, or those that are tied to none."""
        for shape in element.iterchildren(f"{_DRAW}*"):
            self._boxes.append(
                (
                    self._sheet,
                    at,
                    unmarked("\n".join(self._text(line, _Style()) for line in shape.iter("{*}p"))),
                )
            )

    def table_column(self, element: etree._Element) -> None:
        first = len(self._column_styles)
        repeats = min(_count(element, "columns-repeated"), MAX_COLUMNS - first)
        self._column_styles += [element.get(f"{_TABLE}default-cell-style-name")] * repeats
        if element.get(f"{_TABLE}visibility", "visible") != "visible":
            self._sheet.hidden_columns.update(range(first, first + repeats))

    def table_row(self, element: etree._Element) -> None:
        rows = range(self._row, self._row + _count(element, "rows-repeated"))
        column = filled = 0
        for cell in element.iterchildren(etree.Element):
            columns = range(column, column + _count(cell, "columns-repeated"))
            filled += len(columns) * bool(len(cell) or cell.get(f"{_OFFICE}value-type"))
            self._cell(cell, rows, columns, filled)
            column = columns.stop
        if element.get(f"{_TABLE}visibility", "visible") != "visible":
            self._sheet.hidden_rows.update(rows[: max(len(self._sheet.rows) - rows.start, 0)])
        self._row = rows.stop

    def _cell(self, cell: etree._Element, rows: range, columns: range, filled: int) -> None:
        """`filled` counts the cells of its row so far that may hold anything."""
        sheet, first = self._sheet, (rows.start, columns.start)
        name = cell.get(f"{_TABLE}style-name") or next(
            iter(self._column_styles[first[1] : first[1] + 1]), None
        )
        style = self._styles.get(name, _Style())
        down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if down > 1 or across > 1:
            self._merges.append((sheet, (first, (first[0] + down - 1, first[1] + across - 1))))
        if (rule := cell.get(f"{_TABLE}content-validation-name")) and rows.start < MATRIX_ROWS:
            self._validated.append((sheet, (first, (rows[-1], columns[-1])), rule))
        if style.fill and rows.start < MATRIX_ROWS:
            sheet.fills |= {(row, column): style.fill for row in rows[:12] for column in columns[:12]}
        if len(cell):
            self.shapes(cell, first)
        text = self._value(cell, style)
        formula = cell.get(f"{_TABLE}formula", "") if not len(cell) and not text else ""
        comment = "\n".join(self._text(each, _Style()) for each in cell.iterfind("{*}annotation/{*}p"))
        if text or formula or comment:
            sheet.reach(rows[-1], columns[-1])
            check_extent(1, self._cell_count + len(sheet.rows) * len(sheet.rows[0]))
            check_width(filled)
            text = text or tidy(formula.partition(":")[2][:200])
            if len(rows) * len(columns) > 1 and not (formula or comment) and unmarked(text) == text:
                for line in sheet.rows[rows.start : rows.stop]:
                    line[columns.start : columns.stop] = [text] * len(columns)
                return
            for at in ((row, column) for row in rows for column in columns):
                put(sheet, *at, text + marked(comment, COMMENT) if comment else text)
                sheet.uncalculated.update([at] if formula else ())

    def _value(self, cell: etree._Element, style: _Style) -> str:
        kind = cell.get(f"{_OFFICE}value-type")
        if not kind and not len(cell):
            return ""
        text = tidy("\n".join(self._text(line, style) for line in cell.iterchildren("{*}p")))
        if style.is_struck or text.startswith(("#", "Err:")):
            return text
        if kind in ("float", "percentage", "currency"):
            number = float(cell.get(f"{_OFFICE}value", 0))
            if kind == "percentage":
                return shown(number, "0%")
            has_unit = kind == "currency" or re.search(r"[^\W\deE]|^0\d", text)
            return shown_as(text, number) if has_unit and text else number_text(number)
        if kind == "date":
            return re.sub("T00:00:00$", "", cell.get(f"{_OFFICE}date-value", "")).replace("T", " ")
        if kind == "boolean":
            return cell.get(f"{_OFFICE}boolean-value", "").upper()
        return text or tidy(cell.get(f"{_OFFICE}string-value", ""))

    def _text(self, element: etree._Element, outer: _Style) -> str:
        own = self._styles.get(attribute(element, "style-name"), _Style()) if element.attrib else _Style()
        style = _Style(outer.is_struck if own.is_struck is None else own.is_struck, own.is_raised)

        def seen(text: str | None) -> str:
            text = raised(text or "") if style.is_raised else text or ""
            return marked(text, STRUCK) if style.is_struck else text

        pieces = [seen(element.text)]
        for child in element:
            spaces = " " * min(int(attribute(child, "c", "1")), 100) if name_of(child) == "s" else ""
            special = {"line-break": "\n", "tab": "\t"}.get(name_of(child), spaces)
            pieces += [
                special or (self._text(child, style) if isinstance(child.tag, str) else ""),
                seen(child.tail),
            ]
        return "".join(pieces)


def _count(element: etree._Element, name: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{name}", 1)), 1)
