"""Excel 2003 XML spreadsheets, which many tools save under the name .xls."""

import io
import re

from lxml import etree

from importing.reading.problems import ReadError
from importing.reading.sheet import Range, Sheet, check_extent, tidy
from importing.reading.workbook import number_text

_NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_SS = f"{{{_NAMESPACE}}}"
_VISIBLE = "{urn:schemas-microsoft-com:office:excel}Visible"
_WORKBOOK = re.compile(rf"<(?:\w+:)?Workbook\b[^>]*{_NAMESPACE}")


def is_spreadsheet_xml(text: str) -> bool:
    start = text[:4000].lstrip()
    return start[:1] == "<" and _WORKBOOK.search(start) is not None


def read_spreadsheet_xml(text: str) -> list[Sheet]:
    try:
        return _sheets(io.BytesIO(text.lstrip().encode(errors="replace")))
    except (etree.LxmlError, ValueError) as error:
        raise ReadError("damaged", detail=str(error)[:200]) from error


def _sheets(stream: io.BytesIO) -> list[Sheet]:
    sheets: list[Sheet] = []
    rows: list[list[str]] = []
    ranges: list[Range] = []
    last_row = width = cell_count = 0
    tags = (f"{_SS}Worksheet", f"{_SS}Row")
    for _, element in etree.iterparse(stream, tag=tags, resolve_entities=False, encoding="utf-8"):
        if element.tag == tags[1]:
            number = max(_count(element, "Index"), last_row + 1)
            last_row = number + _count(element, "Span")
            if line := _line(element, number - 1, ranges):
                width = max(width, len(line))
                check_extent(number, width)
                rows += [[] for _ in range(number - 1 - len(rows))] + [line]
        else:
            cell_count += len(rows) * width
            check_extent(1, cell_count)
            for row in rows:
                row += [""] * (width - len(row))
            is_hidden = "Hidden" in element.findtext(f"*/{_VISIBLE}", "")
            sheets.append(Sheet(tidy(element.get(f"{_SS}Name", "")), rows, hidden=is_hidden))
            sheets[-1].merge(ranges)
            rows, ranges, last_row, width = [], [], 0, 0
        element.clear()
    return sheets


def _line(element: etree._Element, row: int, ranges: list[Range]) -> list[str]:
    """Cells that are empty or covered may be left out, and then the next one states its index."""
    line: list[str] = []
    column = 0
    for cell in element.iterchildren(f"{_SS}Cell"):
        column = max(_count(cell, "Index") - 1, column)
        down, across = _count(cell, "MergeDown"), _count(cell, "MergeAcross")
        if text := _text(cell):
            check_extent(row + 1, column + 1)
            line += [""] * (column - len(line)) + [text]
            if down or across:
                ranges.append(((row, column), (row + down, column + across)))
        column += across + 1
    return line


def _count(element: etree._Element, name: str) -> int:
    return max(int(element.get(f"{_SS}{name}", 0)), 0)


def _text(cell: etree._Element) -> str:
    data = cell.find(f"{_SS}Data")
    if data is None:
        return ""
    text, kind = tidy("".join(map(str, data.itertext()))), data.get(f"{_SS}Type")
    if kind == "Number" and text:
        return number_text(float(text))
    if kind == "DateTime":
        return re.sub(r"T00:00:00[.0]*$", "", text).replace("T", " ")
    return {"0": "FALSE", "1": "TRUE"}.get(text, text) if kind == "Boolean" else text
