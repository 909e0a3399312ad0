"""The kinds of this app, and adding a shipped checklist to a study."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from checklists.models import Checklist, ChecklistQuestion, Incident
from checklists.shipped import SHIPPED
from hazop.services.kinds import Kind, Values
from hazop.services.steps import Step
from hazop.services.writer import Writer


class ChecklistKind(Kind[Checklist]):
    name = "checklist"
    model = Checklist
    inputs = ("title", "library")

    def clean(self, writer: Writer, record: Checklist, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "library" and value and value not in SHIPPED:
            raise ValidationError(_("The shipped checklists are: %s.") % ", ".join(SHIPPED))
        return value


class ChecklistQuestionKind(Kind[ChecklistQuestion]):
    name = "checklist_question"
    model = ChecklistQuestion
    inputs = ("checklist", "topic", "text", "answer", "concern", "comment", "recommendations")
    parent = "checklist"

    def clean(self, writer: Writer, record: ChecklistQuestion, name: str, value: Any) -> Any:
        if name != "answer":
            return super().clean(writer, record, name, value)
        if isinstance(value, str) and value.strip().lower() in ("n/a", "na", "n.a."):
            value = "not_applicable"
        return super().clean(writer, record, name, value) or None


class IncidentKind(Kind[Incident]):
    name = "incident"
    model = Incident
    inputs = ("date", "text", "lesson", "rows")


def add_checklist(writer: Writer, values: Values, key: str | None = None) -> Checklist:
    """With `library`, it gets that shipped checklist's questions and title, in the reader's language."""
    library = values.get("library")
    shipped = SHIPPED.get(library) if isinstance(library, str) else None
    if shipped and not values.get("title"):
        values = values | {"title": str(shipped.title)}
    checklist = writer.create(Checklist, values, key)
    for topic, questions in shipped.questions().items() if shipped else ():
        for text in questions:
            writer.create(ChecklistQuestion, {"checklist": checklist, "topic": topic, "text": text})
    return checklist


def add_checklist_step(step: Step) -> None:
    add_checklist(step.writer, step.values, step.sent.get("key"))
