import re
from collections.abc import Collection
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from drawings.models import CoverageAnswer, DrawingTag
from drawings.services.coverage import Coverage
from drawings.services.facts import check_as_read, is_box
from drawings.services.questions import SEVERAL, questions_of
from hazop.methods import tags
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind
from hazop.services.writer import Writer


class DrawingTagKind(Kind[DrawingTag]):
    name = "drawing_tag"
    model = DrawingTag
    inputs = ("drawing", "tag", "page", "box", "description", "node", "confirmed", "dismissed")
    results = recorded = ("source", "as_read", "other_boxes")
    parent = "drawing"
    wordless = ("box",)

    def clean(self, writer: Writer, record: DrawingTag, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "tag" and not tags.key(value):
            raise ValidationError(_("A tag needs letters or digits."))
        if name == "box" and value:
            if not is_box(value):
                raise ValidationError(_("A box is [left, top, right, bottom], each from 0 to 1."))
            xs, ys = sorted(value[::2]), sorted(value[1::2])
            return [round(each, 5) for each in (xs[0], ys[0], xs[1], ys[1])]
        return value

    def prepare(self, writer: Writer, record: DrawingTag, changed: Collection[str]) -> None:
        if record._state.adding:
            check_as_read(record)
        is_placed_now = "page" in changed and not (writer.reverses or writer.imports)
        if is_placed_now and not 1 <= record.page <= max(len(record.drawing.pages), 1):
            raise Invalid({"page": _("The drawing has no such page.")})
        as_read = record.tag == record.as_read.get("tag") and not record.confirmed
        record.source = record.as_read["by"] if as_read else DrawingTag.Source.TYPED


class CoverageAnswerKind(Kind[CoverageAnswer]):
    name = "coverage_answer"
    model = CoverageAnswer
    inputs = ("question", "points", "reason")
    wordless = ("points",)
    results = recorded = ("author", "written")

    def allows(self, writer: Writer, record: CoverageAnswer, fields: Collection[str] | None) -> bool:
        """It is signed, so it is given or withdrawn, never changed."""
        return (fields is None or record._state.adding) and super().allows(writer, record, fields)

    def prepare(self, writer: Writer, record: CoverageAnswer, changed: Collection[str]) -> None:
        if record.question.startswith(f"{SEVERAL}:") and not record.points:
            asked = questions_of(Coverage(writer.study))
            record.points = [p.id for each in asked if each.id == record.question for p in each.points]
        named = record.points if record.question.startswith(f"{SEVERAL}:") else [record.question]
        if not named or not all(map(_is_question, (record.question, *record.points))):
            raise Invalid({"question": _("Give the id of one of the study’s questions.")})
        record.author = record.author or writer.user.username


def _is_question(name: Any) -> bool:
    return isinstance(name, str) and bool(re.fullmatch(r"[a-z_]{1,40}:\S{1,190}", name))
