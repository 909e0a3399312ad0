"""Marked drawings for reports.

for sheet in marked_sheets(study):      # plain JSON, so a revision can keep it
    image = picture(study.id, sheet)    # PNG or JPEG; raises Invalid if it cannot be drawn
"""

from collections import defaultdict
from typing import Any, TypedDict

from drawings.models import Drawing, Mark
from drawings.services.renders import rendered
from hazop.models import StoredFile, Study


class LegendEntry(TypedDict):
    number: str
    title: str
    colour: str


class MarkedSheet(TypedDict):
    number: str
    revision: str
    title: str
    page: int
    page_count: int
    landscape: bool
    legend: list[LegendEntry]
    file: str
    marks: list[dict[str, Any]]


def marked_sheets(study: Study) -> list[MarkedSheet]:
    """Each page that has marks, in the order of the drawings."""
    marks = Mark.objects.filter(study=study).select_related("node", "drawing")
    pages = defaultdict(list)
    for mark in marks.order_by("drawing__position", "page", "id"):
        pages[mark.drawing, mark.page].append(mark)
    return [sheet_of(drawing, page, together) for (drawing, page), together in pages.items()]


def sheet_of(drawing: Drawing, page: int, marks: list[Mark]) -> MarkedSheet:
    width, height = drawing.pages[page - 1]
    legend = sorted({(mark.node.position, mark.node.number, mark.node.title, mark.colour) for mark in marks})
    return {
        "number": drawing.number,
        "revision": drawing.revision,
        "title": drawing.title,
        "page": page,
        "page_count": len(drawing.pages),
        "landscape": width >= height,
        "legend": [
            {"number": number, "title": title, "colour": colour} for _place, number, title, colour in legend
        ],
        "file": drawing.file,
        "marks": [{"shape": mark.shape, "colour": mark.colour, "points": mark.points} for mark in marks],
    }


def picture(study_id: int, sheet: MarkedSheet) -> bytes:
    """The page with its marks, fine enough to print on A3."""
    # Read first: the digest alone must not open another study's drawing.
    content = StoredFile.read(study_id, sheet["file"])
    folder = rendered(sheet["file"], lambda: content, {"page": sheet["page"], "marks": sheet["marks"]})
    return (folder / "picture").read_bytes()
