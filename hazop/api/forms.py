"""The form as the API describes it, and the records that hold its own columns."""

from collections.abc import Sequence
from typing import Any

from rest_framework import serializers

from hazop.api.base import RecordViewSet
from hazop.form import HOLDERS, TYPES, Form
from hazop.models import Study
from hazop.services.kinds import Values


class FormColumnSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    label = serializers.CharField(required=False, allow_blank=True, help_text="Blank: the usual.")  # type: ignore[assignment]
    hidden = serializers.BooleanField(required=False)
    when_used = serializers.BooleanField(required=False, help_text="Out of sight until it holds a value.")
    on = serializers.ChoiceField(HOLDERS, required=False, help_text="Only for a column of the team's own.")
    type = serializers.ChoiceField(TYPES, required=False, help_text="Only for a column of the team's own.")
    choices = serializers.ListField(child=serializers.CharField(), required=False)


class NumberingSerializer(serializers.Serializer[Any]):
    node = serializers.CharField(required=False, allow_blank=True)
    row = serializers.CharField(required=False, allow_blank=True)
    recommendation = serializers.CharField(
        required=False, allow_blank=True, help_text="As `HZ-{node:02}-{n:03}`."
    )
    frozen = serializers.BooleanField(required=False)


class FormSerializer(serializers.Serializer[Any]):
    columns = FormColumnSerializer(many=True, required=False)
    stages = serializers.DictField(child=serializers.CharField(allow_blank=True), required=False)
    numbering = NumberingSerializer(required=False)


class FormEffectSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    change = serializers.ChoiceField(["removed", "type", "choices"])
    values = serializers.IntegerField(help_text="How many values the change touches.")
    misfits = serializers.IntegerField(help_text="How many no longer fit. They are kept, and flagged.")


class FormPreviewSerializer(serializers.Serializer[Any]):
    form = FormSerializer()
    effects = FormEffectSerializer(many=True, read_only=True)
    examples = serializers.DictField(read_only=True, help_text="A few numbers that each pattern gives.")
    renumbered = serializers.IntegerField(read_only=True, help_text="How many frozen numbers it lets go.")


def own_column_fields() -> dict[str, Any]:
    return {
        "extra": serializers.DictField(required=False, help_text="By the id of a column of the team's own."),
        "misfits": serializers.ListField(
            child=serializers.CharField(), read_only=True, help_text="The columns whose value no longer fits."
        ),
    }


class OwnColumnsViewSet(RecordViewSet):
    def present(self, records: Sequence[Any]) -> list[Values]:
        studies = Study.objects.filter(pk__in={record.study_id for record in records if record.extra})
        forms = {id_: Form([], form) for id_, form in studies.values_list("id", "form")}
        return [
            values
            | {"misfits": forms[each.study_id].misfits(self.kind.name, each.extra) if each.extra else []}
            for values, each in zip(super().present(records), records, strict=True)
        ]
