"""PDF, laid out by Typst. The study's text reaches report.typ only as JSON strings, never as markup."""

import gc
import io
from dataclasses import asdict, replace
from datetime import UTC, datetime
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import orjson
import typst
from django.utils.translation import gettext as _

from hazop.spreadsheets import tables
from jobs.tasks import Progress
from reports.document import Block, Document, Image, Words
from reports.images import bytes_of
from reports.options import Options
from reports.rendering import layout
from reports.rendering.fonts import breakable, fonts_for, main_face, typst_fonts
from reports.rendering.layout import INSET, MM_PER_POINT, Page, page_of, printable
from reports.rendering.pdf_tables import set_table, with_whole_tags
from reports.rendering.volumes import Volume, split_into_volumes

_TEMPLATE = Path(__file__).with_name("report.typ")
_SMALLEST_CHART = 0.55
_COLOURS = {name.lower(): getattr(tables, name) for name in ("ACCENT", "TINT", "BAND", "RULE", "QUIET")}


def write(document: Document, options: Options, progress: Progress) -> bytes:
    volumes = split_into_volumes(layout.numbered(document, options), document["words"]["continued"])
    files = {}
    if len(volumes) > 1:
        # An export pauses the collector, and the study's records are no longer needed.
        gc.collect()
    for index, volume in enumerate(volumes):
        name = layout.filled(document["words"]["volume"], volume=index + 1, volumes=len(volumes))
        name = name if len(volumes) > 1 else ""
        progress(index / len(volumes), name or _("Laying out the pages"))
        with TemporaryDirectory(prefix="guideword-report-") as folder:
            files[name] = _Typesetter(Path(folder), document, options).compile(volume, name)
        if len(volumes) > 1:
            _empty_typst_cache()
    return files[""] if len(files) == 1 else _bound(files, document["title"])


def _empty_typst_cache() -> None:
    """Typst keeps what it has laid out until ten more documents have passed without using it."""
    for _each in range(12):
        typst.compile(b"", font_paths=typst_fonts())


def _bound(volumes: dict[str, bytes], title: str) -> bytes:
    """One file, in which each volume has its own cover, contents, page numbers and bookmarks."""
    from pypdf import PdfWriter

    output, whole = io.BytesIO(), PdfWriter()
    whole.pdf_header = "%PDF-1.7"
    for name, content in volumes.items():
        whole.append(io.BytesIO(content), outline_item=name)
    whole.add_metadata({"/Title": title})
    whole.write(output)
    return output.getvalue()


def _kept_together(blocks: list[dict[str, Any]]) -> list[dict[str, Any]]:
    shares, needs = ([each.get(name, 0) for each in blocks] for name in ("share", "needs"))
    starts_page = [each == 1 for each in (*needs, 0)]
    for first, last, share in layout.sheets(shares, needs, [each["type"] == "section" for each in blocks]):
        # A chart that fell onto the next page would stand above the heading of another sheet.
        scale = 1 - max(share - layout.WHOLE_SHEET, 0) / max(shares[last] - 0.05, 0.01)
        if scale == 1 or (blocks[last]["type"] == "pictures" and scale > _SMALLEST_CHART):
            blocks[first]["needs"] = max(min(share, layout.WHOLE_SHEET), needs[first])
            if scale < 1:
                pictures = blocks[last]["pictures"]
                pictures[:] = [(path, width * scale, caption) for path, width, caption in pictures]
        else:
            starts_page[last + 1] = True
    may_start = [True, *(each["type"] in ("table", "pictures", "paragraph") for each in blocks)]
    for index, share in layout.tails([each["share"] for each in blocks], starts_page, may_start):
        blocks[index]["needs"] = max(blocks[index].get("needs", 0), share)
    return blocks


class _Typesetter:
    """Works out every measure here, so that the template has only to place things."""

    def __init__(self, folder: Path, document: Document, options: Options) -> None:
        self._folder, self._document, self._options = folder, document, options
        self._papers = layout.papers_of(document, options)
        self._pictures = 0
        # What is written in the pictures needs fonts too.
        self._drawn: set[str] = set()

    def compile(self, volume: Volume, name: str) -> bytes:
        data = self._front(name, has_sections=bool(volume))
        data["runs"] = []
        for page, run in groupby(volume, lambda each: self._papers.page_for(each[1])):
            sections = list(run)
            last = sections[-1][1]["blocks"][-1]
            blocks: list[dict[str, Any]] = []
            for number, section in sections:
                is_first = section is volume[0][1]
                needs = layout.room_wanted(section, is_first=is_first, after_contents=data["contents"])
                title = {"type": "section", "number": number, "title": printable(section["title"])}
                blocks.append(title | {"needs": needs, "share": 0.05})
                blocks += (
                    self._block(each, page, index, ends_run=each is last)
                    for index, each in enumerate(section["blocks"])
                )
            data["runs"].append({"page": asdict(page), "blocks": _kept_together(blocks)})
        content = orjson.dumps(data)
        chosen = fonts_for(content.decode() + "".join(self._drawn))
        (self._folder / "report.json").write_bytes(content)
        (self._folder / "fonts.json").write_bytes(orjson.dumps(chosen.families))
        (self._folder / "report.typ").write_bytes(_TEMPLATE.read_bytes())
        made = datetime.fromisoformat(self._document["date"]).replace(tzinfo=UTC)
        # Binding volumes would lose their tags for screen readers anyway.
        return typst.compile(
            self._folder / "report.typ", font_paths=chosen.fonts, timestamp=made, pdf_tags=not name
        )

    def _front(self, volume: str, *, has_sections: bool) -> dict[str, Any]:
        document, options = self._document, self._options
        upright = page_of(self._papers.text)
        has_cover = layout.prints(document, options, "cover")
        control = document.get("control", []) if layout.prints(document, options, "control") else []
        return {
            **{name: printable(document[name]) for name in ("subtitle", "reference", "author")},
            "title": self._words(document["title"], upright, 2.6),
            "short-title": layout.shortened(document["title"]),
            "language": document["language"].partition("-")[0],
            "words": document["words"],
            "volume": volume,
            "mark": layout.page_mark(document, options),
            "extract": printable(document.get("extract", "")),
            "colours": _COLOURS,
            "inset": INSET,
            "page": asdict(upright),
            "logos": [
                logo and {"path": self._file(logo), "aspect": logo["aspect"]}
                for logo in layout.logos(document, options)
            ],
            "cover": set_table(document["cover"], replace(upright, table_size=upright.text_size))
            if has_cover or not (has_sections or control)
            else None,
            "control": [self._block(block, upright) for block in control],
            "contents": layout.prints(document, options, "contents") and has_sections,
        }

    def _block(self, block: Block, page: Page, index: int = 0, *, ends_run: bool = False) -> dict[str, Any]:
        if block["type"] == "table":
            return set_table(block, page, ends_run=ends_run)
        if block["type"] == "pictures":
            pictures = [
                (
                    self._file(each["image"]),
                    layout.picture_width(each, page),
                    self._words(each["caption"], page),
                )
                for each in block["pictures"]
            ]
            tallest = max(
                each[1] / given["image"]["aspect"]
                for each, given in zip(pictures, block["pictures"], strict=True)
            )
            return {"type": "pictures", "pictures": pictures, "share": tallest / page.headroom + 0.05}
        if block["type"] == "attached":
            widths = [
                layout.attached_width(aspect, page, is_first=not index)
                for index, aspect in enumerate(block["aspects"])
            ]
            return {"type": "attached", "path": self._file(block["image"]), "widths": widths, "share": 1}
        return self._paragraph(block, page) | {
            "needs": layout.ROOM_WANTED.get(block["type"], 0) if index else 0
        }

    def _paragraph(self, block: Words, page: Page) -> dict[str, Any]:
        spans = block.get("spans") or [[block["text"], ""]]
        size = page.text_size * MM_PER_POINT
        lines = len(main_face(False).line_starts(block["text"], page.room / size))
        return {
            "type": block["type"],
            "share": (lines * 1.3 + 1) * size / page.headroom,
            "spans": [(with_whole_tags(self._words(text, page, 1.3)), look) for text, look in spans],
            "depth": block.get("depth", 0),
            "mark": block.get("mark", ""),
        }

    def _words(self, text: str, page: Page, size: float = 1) -> str:
        return breakable(printable(text), page.room / (page.text_size * size * MM_PER_POINT), bold=True)

    def _file(self, image: Image) -> str:
        self._pictures += 1
        name = f"picture-{self._pictures}.{image['format']}"
        (self._folder / name).write_bytes(bytes_of(image))
        if not image["data"].isascii():
            self._drawn.update(image["data"])
        return name
