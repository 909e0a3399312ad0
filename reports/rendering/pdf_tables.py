"""Tables for report.typ. Lines are given their heights, which saves Typst from laying each out twice."""

import re
from typing import Any

from hazop.methods.matrix import text_colour_on
from hazop.spreadsheets.tables import header_lines
from reports.document import Cell, Line, Table, has_header, is_band, rich
from reports.rendering import layout
from reports.rendering.fonts import breakable, ems_of, main_face
from reports.rendering.layout import INSET, MM_PER_POINT, Page, printable

# Typst never breaks between a hyphen and a digit, so most tags need no help.
_MAY_BREAK = re.compile(r"[A-Z0-9](?:[/–][A-Za-z0-9]|-[A-Z])")
# As report.typ sets them, in ems: a line of text, what a paragraph adds, and what a cell adds.
_PITCH, _PARAGRAPH, _PADDING = 1.14, 0.22, 0.3
# Kerning can widen a line a little.
_CAUTION = 0.985
# Of a page. A taller line is left to Typst, and may break. A shorter table or span stays on one page.
_TALL, _SHORT = 0.4, 0.3


def set_table(table: Table, page: Page, *, ends_run: bool = False) -> dict[str, Any]:
    table = layout.with_short_bands(table)
    widths, size = layout.fit(table, page, ems_of)
    ems = [width / (size * MM_PER_POINT) for width in widths]
    room = page.headroom / (size * MM_PER_POINT)
    header = header_lines(table) if has_header(table) else []
    running = layout.shortened(table.get("running", ""), 140)
    cells, heights = _set_lines(table["lines"], ems, room)
    kept_from = (
        _cells_before_last_lines(table["lines"], [each / room for each in heights])
        if ends_run
        else len(cells)
    )
    return {
        "type": "table",
        "widths": widths,
        "size": size,
        "centred": [column.get("centred", False) for column in table["columns"]],
        "running": running,
        "header": [
            _set_cell(cell, at, ems, True)[0]
            for line in header
            for at, cell in enumerate(line)
            if cell is not None
        ],
        "heights": [None] * (len(header) + bool(running))
        + [None if each > room * _TALL else each for each in heights],
        "short": sum(heights) < room * _SHORT,
        "share": (sum(heights) + 3 * len(header) + 1.5) / room,
        "cells": cells[:kept_from],
        "last": cells[kept_from:],
    }


def _cells_before_last_lines(lines: list[Line], shares: list[float]) -> int:
    """Typst keeps only a footer together. No span may reach into it, and a band would be left behind."""

    def may_start(index: int) -> bool:
        line = lines[index]
        own = sum(rich(cell).get("across", 1) for cell in line if cell is not None)
        return own == len(line) and not (is_band(line) or is_band(lines[index - 1]))

    return sum(cell is not None for line in lines[: layout.last_lines(shares, may_start)] for cell in line)


def _set_lines(lines: list[Line], ems: list[float], room: float) -> tuple[list[Any], list[float]]:
    cells, heights, spans = [], [], []
    for index, line in enumerate(lines):
        tallest = _PITCH + _PARAGRAPH + _PADDING
        for at, cell in enumerate(line):
            if cell is not None:
                placed, height = _set_cell(cell, at, ems, False) if cell else ("", 0)
                cells.append(placed)
                if type(placed) is dict and placed.get("down", 1) > 1:
                    spans.append((index, index + placed["down"], height, placed))
                elif height > tallest:
                    tallest = height
        heights.append(tallest)
    for start, end, height, placed in sorted(spans, key=lambda each: each[1] - each[0]):
        heights[end - 1] += max(height - sum(heights[start:end]), 0)
        if sum(heights[start:end]) > room * _SHORT:
            placed["breaks"] = True
            # Its text may have to go on over the page, where only a line that Typst measures can grow.
            heights[end - 1] += room * (height > heights[start])
    return cells, heights


def _set_cell(cell: Cell, at: int, ems: list[float], bold: bool) -> tuple[Any, float]:
    """A plain string wherever possible, since Typst is far quicker with them, and its height."""
    if (
        isinstance(cell, dict)
        and cell.keys() == {"items"}
        and all(lead == "•" for lead, _text in cell["items"])
    ):
        cell = "\n".join([f"• {text}" for _lead, text in cell["items"]])
    if isinstance(cell, str):
        text, count = _set(cell, ems[at] - 2 * INSET, bold)
        return text if isinstance(text, str) else {"text": text}, count * _PITCH + _PARAGRAPH + _PADDING
    full: dict[str, Any] = dict(rich(cell or ""))
    room, height = sum(ems[at : at + full.get("across", 1)]) - 2 * INSET, _PADDING
    for part in ("text", "note"):
        if full.get(part):
            full[part], count = _set(
                full[part], room, bold or (part == "text" and full.get("style") == "strong")
            )
            height += count * _PITCH + _PARAGRAPH
    for index, (lead, text) in enumerate(items := list(full.get("items", ()))):
        words = [breakable(printable(each), room) for each in (lead, text)]
        narrower, both = (room - 0.04 * min(len(lead), 12)) * _CAUTION, " ".join(filter(None, words))
        height += len(main_face(len(lead) > 12).line_starts(both, narrower)) * _PITCH + _PARAGRAPH
        items[index] = [with_whole_tags(each, room) for each in words]
        full["items"] = items
    if "fill" in full and text_colour_on(full["fill"]) != "#000000":
        full["light"] = True
    return full, height


def _set(text: str, ems: float, bold: bool) -> tuple[str | list[str], int]:
    text = breakable(printable(text), ems, bold=bold)
    return with_whole_tags(text, ems), len(main_face(bold).line_starts(text, ems * _CAUTION))


def with_whole_tags(text: str, ems: float = 100) -> str | list[str]:
    """The text itself, or pieces of it of which every second one may not break."""
    if not _MAY_BREAK.search(text):
        return text
    pieces, start = list[str](), 0
    for tag in layout.TAG.finditer(text):
        if _MAY_BREAK.search(tag[0]) and ems_of(tag[0]) <= ems:
            pieces += text[start : tag.start()], tag[0]
            start = tag.end()
    return [*pieces, text[start:]] if pieces else text
