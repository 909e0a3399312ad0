"""PDF, laid out by Typst. The study's text reaches report.typ only as JSON strings, never as markup."""

import io
import json
from dataclasses import asdict, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst
from django.utils.translation import gettext as _

from hazop.methods.matrix import text_colour_on
from jobs.tasks import Progress
from reports.document import Block, Document, Image, Line, Table, has_header, is_band, rich
from reports.images import bytes_of
from reports.options import Options
from reports.rendering import layout
from reports.rendering.fonts import breakable, typst_fonts
from reports.rendering.layout import MM_PER_POINT, Page, page_of, printable
from reports.rendering.volumes import Volume, split_into_volumes

_TEMPLATE = Path(__file__).with_name("report.typ")
# Of a cell, on each side, in ems.
_INSET = 0.4
_COLOURS = {name.lower(): getattr(layout, name) for name in ("ACCENT", "TINT", "BAND", "RULE", "QUIET")}


def write(document: Document, options: Options, progress: Progress) -> bytes:
    sections = layout.numbered(document["sections"], options.sections)
    volumes = split_into_volumes(sections, document["words"]["continued"])
    files = []
    for index, volume in enumerate(volumes):
        name = layout.filled(document["words"]["volume"], volume=index + 1, volumes=len(volumes))
        name = name if len(volumes) > 1 else ""
        progress(index / len(volumes), name or _("Laying out the pages"))
        with TemporaryDirectory(prefix="guideword-report-") as folder:
            files.append(_Typesetter(Path(folder), document, options).compile(volume, name))
        if len(volumes) > 1:
            _empty_typst_cache()
    return files[0] if len(files) == 1 else _bound(files)


def _empty_typst_cache() -> None:
    """Typst keeps what it has laid out until ten more documents have passed without using it."""
    for _each in range(12):
        typst.compile(b"", font_paths=typst_fonts())


def _bound(files: list[bytes]) -> bytes:
    """One file, in which each volume has its own cover, contents and page numbers."""
    import pypdfium2

    output = io.BytesIO()
    with pypdfium2.PdfDocument(files[0]) as whole:
        for file in files[1:]:
            with pypdfium2.PdfDocument(file) as volume:
                whole.import_pages(volume)
        whole.save(output)
    return output.getvalue()


class _Typesetter:
    """Works out every measure here, so that the template has only to place things."""

    def __init__(self, folder: Path, document: Document, options: Options) -> None:
        self._folder, self._document, self._options = folder, document, options
        self._pictures = 0

    def compile(self, volume: Volume, name: str) -> bytes:
        document, options = self._document, self._options
        upright = page_of(options.paper)
        logo = document["logo"] if options.logo else None
        data: dict[str, Any] = {
            "subtitle": document["subtitle"],
            "reference": printable(document["reference"]),
            "author": printable(document["author"]),
            "title": self._words(document["title"], upright, 2.6),
            "short-title": layout.shortened(document["title"]),
            "language": document["language"].upper().split("-"),
            "words": document["words"],
            "volume": name,
            "colours": _COLOURS,
            "inset": _INSET,
            "page": asdict(upright),
            "logo": logo and {"path": self._file(logo), "aspect": logo["aspect"]},
            "cover": self._table(document["cover"], replace(upright, table_size=upright.text_size))
            if "cover" in options.sections
            else None,
            "contents": "contents" in options.sections and bool(volume),
            "sections": [],
        }
        for number, section in volume:
            page = page_of(options.paper, landscape=section["landscape"])
            blocks = [self._block(block, page) for block in section["blocks"]]
            data["sections"].append(
                {
                    "number": number,
                    "title": section["title"],
                    "sheets": layout.has_sheets(section),
                    "page": asdict(page),
                    "blocks": blocks,
                }
            )
        (self._folder / "report.json").write_text(json.dumps(data))
        (self._folder / "report.typ").write_bytes(_TEMPLATE.read_bytes())
        return typst.compile(self._folder / "report.typ", font_paths=typst_fonts())

    def _block(self, block: Block, page: Page) -> dict[str, Any]:
        if block["type"] == "table":
            return self._table(block, page)
        if block["type"] == "pictures":
            pictures = [
                (
                    self._file(each["image"]),
                    layout.picture_width(each, page),
                    self._words(each["caption"], page),
                )
                for each in block["pictures"]
            ]
            return {"type": "pictures", "pictures": pictures}
        return {"type": block["type"], "text": self._words(block["text"], page, 1.3)}

    def _words(self, text: str, page: Page, size: float = 1) -> str:
        return breakable(printable(text), page.room / (page.text_size * size * MM_PER_POINT), bold=True)

    def _file(self, image: Image) -> str:
        self._pictures += 1
        name = f"picture-{self._pictures}.{image['format']}"
        (self._folder / name).write_bytes(bytes_of(image))
        return name

    def _table(self, table: Table, page: Page) -> dict[str, Any]:
        page = layout.for_table(table, page)
        widths = layout.column_widths(table["columns"], page)
        ems = [width / (page.table_size * MM_PER_POINT) for width in widths]
        header = layout.header_lines(table) if has_header(table) else []
        cells: list[Any] = []
        for index, line in enumerate(table["lines"]):
            whole = not is_band(line) and not layout.is_tall(line, widths, page.table_size)
            placed = _cells(line, ems, keep_whole=whole)
            # A short cause stays on one page with all its consequences.
            for cell in placed:
                if isinstance(cell, dict) and "down" in cell:
                    spanned = table["lines"][index : index + cell["down"]]
                    if layout.fit_together(spanned, widths, page.table_size):
                        cell["whole"] = True
            cells += placed
        return {
            "type": "table",
            "widths": widths,
            "size": page.table_size,
            "centred": [column.get("centred", False) for column in table["columns"]],
            "header": [cell for line in header for cell in _cells(line, ems, bold=True)],
            "short": layout.is_short(table, widths, page.table_size),
            "cells": cells,
        }


def _cells(line: Line, ems: list[float], *, bold: bool = False, keep_whole: bool = False) -> list[Any]:
    """Plain strings wherever possible: Typst is far quicker with them."""
    cells: list[Any] = []
    for at, cell in enumerate(line):
        if isinstance(cell, str) and not keep_whole:
            cells.append(breakable(printable(cell), ems[at] - 2 * _INSET, bold=bold))
        elif cell is not None:
            full: dict[str, Any] = dict(rich(cell))
            room = sum(ems[at : at + full.get("across", 1)]) - 2 * _INSET
            for part in full.keys() & {"text", "note"}:
                full[part] = breakable(
                    printable(full[part]), room, bold=bold or full.get("style") == "strong"
                )
            if "items" in full:
                full["items"] = [
                    [breakable(printable(text), room - 1) for text in item] for item in full["items"]
                ]
            if "fill" in full and text_colour_on(full["fill"]) != "#000000":
                full["light"] = True
            # One cell that may not break holds its whole line together.
            if keep_whole and "down" not in full:
                full["whole"], keep_whole = True, False
            cells.append(full)
    return cells
