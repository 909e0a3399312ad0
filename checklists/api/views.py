from collections.abc import Sequence
from typing import Any

from rest_framework import serializers

from checklists.models import Checklist, ChecklistQuestion, Incident
from checklists.services import add_checklist
from checklists.shipped import SHIPPED
from hazop.api.base import RecordViewSet
from hazop.services.kinds import Values
from hazop.services.writer import Writer


class ChecklistViewSet(RecordViewSet):
    model = Checklist
    order = ("study", "position")
    declared = {
        "library": serializers.ChoiceField(
            list(SHIPPED),
            required=False,
            allow_blank=True,
            help_text="A new checklist gets the title and the questions of this model-written one.",
        )
    }

    def create_record(self, writer: Writer) -> Any:
        return add_checklist(writer, self.sent_values(writer))


class ChecklistQuestionViewSet(RecordViewSet):
    model = ChecklistQuestion
    order = ("study", "checklist__position", "position")
    filtered_by = {"recommendation": "recommendations"}
    declared = {"state": serializers.ChoiceField(ChecklistQuestion.State.values, read_only=True)}

    def present(self, records: Sequence[Any]) -> list[Values]:
        return [
            shown | {"state": question.state(has_recommendations=bool(shown["recommendations"])).value}
            for question, shown in zip(records, super().present(records), strict=True)
        ]


class IncidentViewSet(RecordViewSet):
    """Previous incidents, each with the rows that cover it."""

    model = Incident
    order = ("study", "position")
    filtered_by = {"row": "rows"}
