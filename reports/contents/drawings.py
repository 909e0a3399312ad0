"""Each page of a drawing on which nodes are marked, with a key to its colours."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from drawings.services.pictures import MarkedSheet, marked_sheets, picture
from hazop.services.errors import Refused
from reports.contents import blocks
from reports.contents.source import Source
from reports.document import Block, Line, Section
from reports.images import from_raster

_KEY_COLUMNS = 3


def drawings_section(source: Source) -> Section:
    content: list[Block] = []
    for sheet in marked_sheets(source.study) if source.for_print else ():
        content.append((blocks.page if content else blocks.heading)(_title(sheet)))
        content += _sheet(source, sheet)
    return blocks.section("drawings", content, landscape=True)


def _title(sheet: MarkedSheet) -> str:
    revision = blocks.revision_name(sheet["revision"])
    page = _("Page {page} of {pages}").format(page=sheet["page"], pages=sheet["page_count"])
    parts = (sheet["number"], blocks.brief(sheet["title"]), revision, page if sheet["page_count"] > 1 else "")
    return " · ".join(filter(None, parts)) or _("Drawing")


def _sheet(source: Source, sheet: MarkedSheet) -> Iterator[Block]:
    try:
        drawing = blocks.picture(from_raster(picture(source.study.id, sheet)), "")
    except Refused as refusal:
        raise Refused(f"{_title(sheet)}: {refusal}") from refusal
    cells: Line = []
    for each in sheet["legend"]:
        cells += [
            {"fill": each["colour"]},
            f"{source.node_word} {each['number']}: {blocks.brief(each['title'])}",
        ]
    columns = [blocks.narrow("", 8), blocks.wide("")] * min(len(sheet["legend"]), _KEY_COLUMNS)
    cells += [""] * (-len(cells) % len(columns))
    key = blocks.table(columns, (cells[at : at + len(columns)] for at in range(0, len(cells), len(columns))))
    drawing["pictures"][0]["lines_under"] = len(key["lines"])
    yield from (drawing, key)
