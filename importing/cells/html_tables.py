"""HTML tables, which many tools save under the name .xls. Nested tables are laid out flat."""

import re
from dataclasses import dataclass
from itertools import accumulate

from lxml import etree

from importing.cells.marks import COMMENT, HIDDEN, STRUCK, marked, put, raised, unmarked
from importing.cells.sheet import Range, Sheet, check_extent, tidy
from importing.cells.surveying import Markup, blocks_of, survey_tables
from importing.limits import MAX_LINES, MAX_TABLE_NESTING
from importing.problems import ReadError

_TABLE_TAG = re.compile(r"<(/?)table\b", re.IGNORECASE)
_MARKUP = Markup(rb"<table\b", rb"<tr\b", rb"<t[dh]\b[^<>]*>(?!(?:\s|&nbsp;|\xc2\xa0)*+</?t[dhr])")
_OUTLINE_NUMBER = re.compile(r"^\s*(\d+(?:\.\d+)*)\.?\xa0{2,}")
_BREAK = "\u2028"
_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_HIDING = re.compile(r"display\s*:\s*none")
_FILL = re.compile(r"background(?:-color)?\s*:\s*(#[0-9a-f]{6})")
_STRIKING_CLASS = re.compile(r"\.([\w-]{1,40})\s*\{[^{}]{0,2000}line-through")


@dataclass(slots=True)
class _Box:
    """A cell's text and its rectangle, whose bottom and right are exclusive."""

    text: str
    top: int
    left: int
    bottom: int
    right: int
    fill: str = ""
    is_hidden: bool = False


@dataclass(slots=True)
class _Block:
    boxes: list[_Box]
    height: int = 1
    width: int = 1


def is_html(text: str) -> bool:
    return text.lstrip()[:1] == "<" and _TABLE_TAG.search(text) is not None


def read_html(text: str) -> Sheet:
    return lay_out_page(unmarked(text))


def lay_out_page(text: str) -> Sheet:
    """One sheet, with the page's tables and the text between them one under another."""
    depth = max(accumulate(-1 if closing else 1 for closing in _TABLE_TAG.findall(text)))
    if depth > MAX_TABLE_NESTING:
        raise ReadError("nested_too_deep", limit=MAX_TABLE_NESTING)
    check_extent(len(re.findall(r"<tr\b", text, re.IGNORECASE)) // MAX_TABLE_NESTING, 1)
    page = text.encode(errors="replace")
    # The rows of tables side by side share lines.
    survey_tables(map(bytes.lower, blocks_of(page)), _MARKUP, counts_rows=depth == 1)
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True)
    root = etree.fromstring(page, parser)
    if root is None or parser.error_log.filter_from_fatals():
        raise ReadError("damaged", detail="HTML")
    striking = {name for style in root.iter("style") for name in _STRIKING_CLASS.findall(style.text or "")}
    etree.strip_elements(root, "script", "style", with_tail=False)
    _mark(root, striking)
    for element in root.iter("br", "p", "div", "li"):
        element.tail = _BREAK + (element.tail or "")
        element.text = {"li": "• ", "br": ""}.get(element.tag, _BREAK) + (element.text or "")
    boxes: list[_Box] = []
    prose: dict[int, bool] = {}
    parts: list[tuple[int, int]] = []
    height = width = 0
    for element in root.iter("table", "p", "li", *_HEADINGS):
        if next(element.iterancestors("table", "li"), None) is not None:
            continue
        is_table = element.tag == "table"
        for title in element.findall("caption") if is_table else [element]:
            boxes.append(_Box(_text(title), height, 0, height + 1, 1))
            prose[height] = title.tag not in ("p", "li")
            height, width = height + 1, max(width, 1)
        if is_table:
            block = _lay_out(element)
            parts.append((height, block.width))
            boxes += _placed(block, height, 0, height + block.height, block.width)
            height, width = height + block.height, max(width, block.width)
        check_extent(height, width)
    sheet = Sheet("", [[""] * width for _ in range(height)], parts=parts)
    sheet.spans = {(row, 0): width for row in prose}
    sheet.prose, sheet.headings = set(prose), {row for row in prose if prose[row]}
    ranges: list[Range] = []
    for box in boxes:
        put(sheet, box.top, box.left, box.text)
        if box.fill:
            sheet.fills[box.top, box.left] = box.fill
        if box.is_hidden:
            sheet.hidden_rows.add(box.top)
        if box.bottom - box.top > 1 or box.right - box.left > 1:
            ranges.append(((box.top, box.left), (box.bottom - 1, box.right - 1)))
    sheet.merge(ranges)
    return sheet


def _mark(root: etree._Element, striking_classes: set[str]) -> None:
    for power in root.iter("sup"):
        power.text = raised(power.text or "")
    for element in root.iter(etree.Element):
        if not (element.attrib or element.tag in ("s", "del", "strike")):
            continue
        style, mark = element.get("style", "").lower(), ""
        if (
            element.tag in ("s", "del", "strike")
            or "line-through" in style
            or striking_classes.intersection(element.get("class", "").split())
        ):
            mark = STRUCK
        elif element.tag == "span" and _is_hidden(element):
            mark = HIDDEN
        for part in element.iter(etree.Element) if mark else ():
            part.text = marked(part.text or "", mark)
            part.tail = part.tail if part is element else marked(part.tail or "", mark)
        if element.tag == "td" and (tip := element.get("title", "")).strip() not in ("", element.text):
            element.text = marked(tip, COMMENT) + (element.text or "")


def _is_hidden(element: etree._Element | None) -> bool:
    if element is None or not element.attrib:
        return False
    return element.get("hidden") is not None or _HIDING.search(element.get("style", "").lower()) is not None


def _lines(table: etree._Element) -> list[list[etree._Element]]:
    rows = [row for part in table for row in ([part] if part.tag == "tr" else part.findall("tr"))]
    return [[cell for cell in row if cell.tag in ("td", "th")] for row in rows]


def _lay_out(table: etree._Element) -> _Block:
    lines = _lines(table)
    check_extent(len(lines), 1)
    placed: list[tuple[_Block, int, int, int, int]] = []
    taken_until: dict[int, int] = {}
    heights = [1] * len(lines)
    widths: dict[int, int] = {}
    for row, cells in enumerate(lines):
        nested = [cell.find(".//table") if len(cell) else None for cell in cells]
        side_by_side = sum(inner is not None for inner in nested) > 1
        column = 0
        for cell, inner in zip(cells, nested, strict=True):
            while taken_until.get(column, 0) > row:
                column += 1
            if inner is None:
                block = _leaf(cell)
            elif side_by_side and inner.find(".//table") is None and inner.find(".//th") is None:
                block = _as_lists(inner)
            else:
                block = _lay_out(inner)
            down, across = (
                min(_span(cell, "rowspan", MAX_LINES), len(lines) - row),
                _span(cell, "colspan", 256),
            )
            for covered in range(column, column + across):
                taken_until[covered] = row + down
            heights[row] = max(heights[row], block.height)
            widths[column] = max(widths.get(column, 1), block.width)
            placed.append((block, row, column, down, across))
            column += across
        check_extent(len(lines), len(taken_until))
    tops = [0, *accumulate(heights)]
    lefts = [0, *accumulate(widths.get(column, 1) for column in range(max(taken_until, default=0) + 1))]
    boxes = []
    for block, row, column, down, across in placed:
        # A heading alone on its line is the title of all the columns.
        is_title = column == 0 and len(lines[row]) == 1 and lines[row][0].tag == "th"
        right = lefts[-1] if is_title else lefts[column + across]
        boxes += _placed(block, tops[row], lefts[column], tops[row + down], right)
    return _Block(boxes, max(tops[-1], 1), lefts[-1])


def _placed(block: _Block, top: int, left: int, bottom: int, right: int) -> list[_Box]:
    """Moves a block's boxes into a rectangle, and stretches the outer ones to fill it."""
    for box in block.boxes:
        box.bottom = bottom if box.bottom == block.height else box.bottom + top
        box.right = right if box.right == block.width else box.right + left
        box.top += top
        box.left += left
    return block.boxes


def _as_lists(table: etree._Element) -> _Block:
    """Lists side by side each belong to the whole line, so their items must not be paired by height."""
    lines = [[_text(cell) for cell in cells] for cells in _lines(table)]
    width = max(map(len, lines), default=1) or 1
    boxes = []
    for column in range(width):
        items = [line[column].replace("\n", "\n  ") if column < len(line) else "" for line in lines]
        text = "\n".join(f"• {item}" for item in items) if len(items) > 1 else "".join(items)
        boxes.append(_Box(text.strip() if any(items) else "", 0, column, 1, column + 1))
    return _Block(boxes, 1, width)


def _leaf(cell: etree._Element) -> _Block:
    fill = cell.attrib and _FILL.search(f"{cell.get('style', '')};background:{cell.get('bgcolor')}".lower())
    return _Block([_Box(_text(cell), 0, 0, 1, 1, fill[1] if fill else "", _is_hidden(cell.getparent()))])


def _span(cell: etree._Element, name: str, limit: int) -> int:
    value = cell.get(name, "").strip()
    return min(max(int(value), 1), limit) if value.isdecimal() and len(value) < 10 else 1


def _text(element: etree._Element) -> str:
    text = _OUTLINE_NUMBER.sub(r"\1. ", "".join(map(str, element.itertext())))
    text = tidy("\n".join(filter(None, (" ".join(line.split()) for line in text.split(_BREAK)))))
    # A heading such as "S" may be spelled out in its tooltip.
    return tidy(element.get("title") or text) if element.tag == "th" and len(text) <= 2 else text
