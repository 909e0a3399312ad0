"""Excel 2003 XML spreadsheets, which many tools save under the name .xls."""

import io
import re

from lxml import etree

from importing.cells.marks import COMMENT, STRUCK, marked, put, raised, unmarked
from importing.cells.number_formats import shown
from importing.cells.packages import attribute, name_of
from importing.cells.sheet import Range, Sheet, check_extent, tidy
from importing.cells.surveying import Markup, blocks_of, survey_tables
from importing.cells.xlsx_styles import Style
from importing.limits import MAX_COLUMNS
from importing.problems import ReadError

_NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_SS = f"{{{_NAMESPACE}}}"
_VISIBLE = "{urn:schemas-microsoft-com:office:excel}Visible"
_WORKBOOK = re.compile(rf"<(?:\w+:)?Workbook\b[^>]*{_NAMESPACE}")
_MARKUP = Markup(rb"<(?:ss:)?Table\b", rb"<(?:ss:)?Row\b", rb"Data>(?<!>(?:</Data>))\s*</(?:ss:)?Cell>", True)
_NAMED_FORMATS = {"Percent": "0%", "Fixed": "0.00", "Standard": "#,##0.00"}


def is_spreadsheet_xml(text: str) -> bool:
    start = text[:4000].lstrip()
    return start[:1] == "<" and _WORKBOOK.search(start) is not None


def read_spreadsheet_xml(text: str) -> list[Sheet]:
    xml = unmarked(text.lstrip()).encode(errors="replace")
    survey_tables(blocks_of(xml), _MARKUP)
    try:
        return _sheets(io.BytesIO(xml))
    except (etree.LxmlError, ValueError) as error:
        raise ReadError("damaged", detail=str(error)[:200]) from error


def _sheets(stream: io.BytesIO) -> list[Sheet]:
    sheets = [Sheet("", [])]
    styles: dict[str | None, Style] = {}
    ranges: list[Range] = []
    last_row = last_column = cell_count = 0
    tags = [f"{_SS}{name}" for name in ("Style", "Column", "Row", "Worksheet")]
    for _, element in etree.iterparse(stream, tag=tags, resolve_entities=False, encoding="utf-8"):
        sheet, is_hidden = sheets[-1], element.get(f"{_SS}Hidden") == "1"
        if element.tag == tags[0]:
            styles[element.get(f"{_SS}ID")] = _style(element)
        elif element.tag == tags[1]:
            first = max(_count(element, "Index"), last_column + 1)
            last_column = first + _count(element, "Span")
            sheet.hidden_columns.update(range(first - 1, min(last_column, MAX_COLUMNS)) if is_hidden else ())
        elif element.tag == tags[2]:
            number = max(_count(element, "Index"), last_row + 1)
            last_row = number + _count(element, "Span")
            _read_row(element, sheet, number - 1, styles, ranges)
            sheet.hidden_rows.update([number - 1] if is_hidden else ())
        else:
            cell_count += sum(map(len, sheet.rows))
            check_extent(1, cell_count)
            sheet.name = tidy(element.get(f"{_SS}Name", ""))
            sheet.hidden = "Hidden" in element.findtext(f"*/{_VISIBLE}", "")
            sheet.merge(ranges)
            sheets.append(Sheet("", []))
            ranges, last_row, last_column = [], 0, 0
        element.clear()
    return sheets[:-1]


def _style(element: etree._Element) -> Style:
    code = attribute(element.find(f"{_SS}NumberFormat"), "Format")
    fill = attribute(element.find(f"{_SS}Interior"), "Color").lower()
    is_struck = attribute(element.find(f"{_SS}Font"), "StrikeThrough") == "1"
    return Style(is_struck, _NAMED_FORMATS.get(code, code), "".join(re.findall("^#[0-9a-f]{6}$", fill)))


def _read_row(
    element: etree._Element, sheet: Sheet, row: int, styles: dict[str | None, Style], ranges: list[Range]
) -> None:
    """Cells that are empty or covered may be left out, and then the next one states its index."""
    column = 0
    for cell in element.iterchildren(f"{_SS}Cell"):
        column = max(_count(cell, "Index") - 1, column)
        down, across = _count(cell, "MergeDown"), _count(cell, "MergeAcross")
        style = styles.get(cell.get(f"{_SS}StyleID"), Style())
        text, comment = _value(cell, style), cell.find(f"{_SS}Comment")
        if cell.find(f"{_SS}Data") is None and (text := tidy(cell.get(f"{_SS}Formula", "")[:200])):
            sheet.uncalculated.add((row, column))
        text = marked(text, STRUCK) if style.is_struck else text
        if comment is not None:
            text += marked("".join(map(str, comment.itertext())), COMMENT)
        if text:
            sheet.reach(row, column)
            put(sheet, row, column, text)
            if down or across:
                ranges.append(((row, column), (row + down, column + across)))
        if style.fill:
            sheet.fills[row, column] = style.fill
        column += across + 1


def _count(element: etree._Element, name: str) -> int:
    return max(int(element.get(f"{_SS}{name}", 0)), 0)


def _value(cell: etree._Element, style: Style) -> str:
    data = cell.find(f"{_SS}Data")
    if data is None:
        return ""
    text, kind = tidy(_rich_text(data)), data.get(f"{_SS}Type")
    if kind == "Number" and text:
        return shown(float(text), style.number_format)
    if kind == "DateTime":
        return re.sub(r"T00:00:00[.0]*$", "", text).replace("T", " ")
    return {"0": "FALSE", "1": "TRUE"}.get(text, text) if kind == "Boolean" else text


def _rich_text(element: etree._Element) -> str:
    inner = (_rich_text(child) + (child.tail or "") for child in element.iterchildren(etree.Element))
    text = (element.text or "") + "".join(inner)
    return (
        marked(text, STRUCK)
        if name_of(element) == "S"
        else raised(text)
        if name_of(element) == "Sup"
        else text
    )
