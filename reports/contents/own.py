"""The facilitator's own sections."""

import base64
import binascii
import io
from collections.abc import Mapping
from contextlib import suppress
from functools import cache, partial

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from PIL import Image as Pillow

from hazop.models import StoredFile, Study
from reports.contents import blocks
from reports.contents.markdown import Markdown
from reports.document import Block, Image, Line, Section, plain
from reports.images import from_raster
from reports.models import ReportPicture, ReportSection
from reports.uploads import as_picture

# A picture this wide fills the page. A smaller one is not blown up.
_PAGE_PIXELS = 900


def markdown_for(study: Study, values: Mapping[str, str]) -> Markdown:
    return Markdown(values, cache(partial(_picture, study)))


def _picture(study: Study, name: str) -> tuple[Image, float] | None:
    content = b""
    if name.startswith("data:"):
        with suppress(ValidationError, binascii.Error, ValueError):
            content = as_picture(base64.b64decode(name.partition(",")[2]))
    elif found := ReportPicture.objects.filter(study=study, name=name).order_by("id").last():
        content = StoredFile.read(study.id, found.file)
    if not content:
        return None
    with Pillow.open(io.BytesIO(content)) as opened:
        return from_raster(content), min(max(opened.width / _PAGE_PIXELS, 0.1), 1)


def own_section(record: ReportSection, markdown: Markdown) -> Section:
    content = markdown.blocks(record.text)
    if record.is_unread:
        content.insert(0, blocks.warning(_("Starting text: nobody has edited or accepted it yet.")))
    sheet = blocks.table(
        [blocks.wide(record.title, 150)], (line for each in content for line in _as_lines(each))
    )
    section = blocks.section("text", content, [(record.title, sheet)], title=record.title)
    return section | {"appendix": record.appendix}


def _as_lines(block: Block) -> list[Line]:
    """For a sheet of one column."""
    if block["type"] == "table":
        lines: list[Line] = [[each["label"] for each in block["columns"]], *block["lines"]]
        return [[" | ".join(map(plain, line))] for line in lines]
    if block["type"] == "pictures" or block["type"] == "attached":
        return []
    text = f"{block.get('mark', '')} {block['text']}".strip()
    return [[text if block["type"] == "paragraph" else blocks.strong(text)]]
