"""Text that is in no cell of a workbook: text boxes and shapes, and the headers and footers of its pages."""

import re

from lxml import etree

from importing.cells.packages import Package, name_of, text_in
from importing.cells.sheet import Sheet

_SECTION = re.compile("&[LCR]")
# A font, its size or its colour, and fields such as the page's number.
_CODE = re.compile(r'&"[^"]*"|&\d+|&K[0-9A-Fa-f+-]{6}|&[A-Za-z]')


def margin_texts(coded: str) -> list[str]:
    """Of a header or a footer as Excel stores it.

    >>> margin_texts('&L&"Arial,Bold"&12P&&ID 4&RPage &P')
    ['P&ID 4', 'Page']
    """
    sections = _SECTION.split(coded.replace("&&", "\0"))
    return [text for each in sections if (text := _CODE.sub("", each).replace("\0", "&").strip())]


def read_floating(package: Package, part: str, around: etree._Element, sheet: Sheet) -> None:
    """`around` is the XML of an xlsx file's sheet."""
    sheet.add_margins(
        text for each in around.iterfind("{*}headerFooter/*") for text in margin_texts(each.text or "")
    )
    for kind, name in package.related(part).values():
        drawing = package.tree(name) if kind == "drawing" else etree.Element("absent")
        etree.strip_elements(drawing, "{*}Fallback", with_tail=False)
        for anchor in drawing.iter("{*}twoCellAnchor", "{*}oneCellAnchor", "{*}absoluteAnchor"):
            row, column = (int(anchor.findtext(f"{{*}}from/{{*}}{axis}") or 0) for axis in ("row", "col"))
            sheet.add_box(row, column, "\n".join(map(_line, anchor.iterfind(".//{*}txBody/{*}p"))))


def _line(paragraph: etree._Element) -> str:
    return "".join("\n" if name_of(part) == "br" else text_in(part, "{*}t") for part in paragraph)
