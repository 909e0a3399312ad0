import re
from collections.abc import Collection, Mapping
from pathlib import PurePath
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from drawings.models import LIST, Drawing, DrawingTag, Mark
from drawings.rendering.limits import SHOWN_SIDE
from drawings.services.facts import check_reading
from drawings.services.files import page_sizes
from drawings.services.renders import format_of
from drawings.services.tags import by_the_reader
from hazop.models import StoredFile
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind, kind_of
from hazop.services.writer import Writer

# Light enough to read black tags through, and far apart from each other.
PALETTE = (
    *("#ffd400", "#35c4ff", "#ff6fb5", "#4cd964", "#ff9433", "#a98bff"),
    *("#19d3c0", "#ff5c57", "#b5d61e", "#5c8dff", "#c99a6b", "#e66bff"),
)
MOST_POINTS = 2000


class DrawingKind(Kind[Drawing]):
    name = "drawing"
    model = Drawing
    inputs = ("number", "revision", "title", "file", "file_name")
    # Recorded, so that an import need not draw each file while it holds the database.
    results = recorded = ("format", "pages", "tags_state", "reading")
    files = wordless = ("file",)

    def check_deletion(self, writer: Writer, record: Drawing) -> None:
        """What the reader made does not stand in the way of undoing an upload."""
        if writer.reverses:
            with by_the_reader(writer):
                writer.delete_all(kind_of(DrawingTag), [t for t in record.tags.all() if not t.is_touched])

    def prepare(self, writer: Writer, record: Drawing, changed: Collection[str]) -> None:
        if record._state.adding:
            check_reading(record.reading, len(record.pages))
        comes_back = record._state.adding and record.pages and all(map(_is_size, record.pages))
        if "file" not in changed or comes_back or record.format == LIST:
            return
        record.tags_state = Drawing.TagsState.READING
        try:
            content = StoredFile.read(writer.study.id, record.file)
        except StoredFile.DoesNotExist:
            raise Invalid({"file": _("Choose a file to upload.")}) from None
        record.format, record.pages = format_of(content), page_sizes(record.file, lambda: content)
        lost = Mark.objects.filter(drawing=record.id, page__gt=len(record.pages)).order_by("page").first()
        if lost:
            message = _("Page %(page)d has marks, and this file has no such page. Erase them first.")
            raise Invalid({"file": message % {"page": lost.page}})


class MarkKind(Kind[Mark]):
    name = "mark"
    model = Mark
    inputs = ("drawing", "node", "page", "shape", "colour", "points")
    parent = "drawing"
    wordless = ("points",)

    def clean(self, writer: Writer, record: Mark, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "colour":
            if value and not re.fullmatch("#[0-9a-fA-F]{6}", value):
                raise ValidationError(_("Write a colour as #rrggbb."))
            return value.lower()
        if name == "points":
            if len(value) > MOST_POINTS:
                raise ValidationError(_("A mark has at most %d points.") % MOST_POINTS)
            if not all(map(_is_point, value)):
                raise ValidationError(_("Each point is [x, y], from 0 to 1 across and down the page."))
            return [[round(x, 5), round(y, 5)] for x, y in value]
        return value

    def prepare(self, writer: Writer, record: Mark, changed: Collection[str]) -> None:
        if not 1 <= record.page <= len(record.drawing.pages):
            raise Invalid({"page": _("The drawing has no such page.")})
        if len(record.points) < (3 if record.shape == Mark.Shape.AREA else 2):
            raise Invalid({"points": _("A line needs two points, and an area three.")})
        record.colour = record.colour or _colour_for(record)


def _is_size(size: Any) -> bool:
    is_pair = isinstance(size, list) and len(size) == 2
    return is_pair and all(type(each) is int and 0 < each <= SHOWN_SIDE for each in size)


def _is_point(point: Any) -> bool:
    is_pair = isinstance(point, list) and len(point) == 2
    return is_pair and all(type(each) in (int, float) and 0 <= each <= 1 for each in point)


def _colour_for(mark: Mark) -> str:
    """The node's colour so far, or else the least used. static/js/drawings/marks.js has the same rule."""
    colours = dict(Mark.objects.filter(study=mark.study_id).order_by("id").values_list("node", "colour"))
    return colours.get(mark.node_id) or min(PALETTE, key=list(colours.values()).count)


def store_upload(
    writer: Writer, name: str, content: bytes, values: Mapping[str, Any], drawing: Drawing | None = None
) -> Drawing:
    """A new drawing, or a new file under the marks of an old one. `content` is from `checked_upload`."""
    values = {**values, "file": StoredFile.keep(writer.study, content), "file_name": name[-255:]}
    if drawing and drawing.format == LIST:
        raise Invalid({"file": _("This is a list of tags. Replace it with another spreadsheet.")})
    if drawing:
        return writer.update(drawing, values)
    return writer.create(Drawing, values | {"number": values.get("number") or PurePath(name).stem[:200]})
