"""The shapes of a function's options, uncertainty and specification."""

from typing import Any

from rest_framework import serializers

from sil.api.answers import DataSheetNote, LongestInterval, figure, findings, sil_field
from sil.methods.options import ALTERABLE
from sil.models import Verdict
from sil.services.options import MOST_OPTIONS


class DesignOption(serializers.Serializer[Any]):
    name = serializers.CharField(required=False, allow_blank=True, max_length=100)
    changes = serializers.DictField(
        child=serializers.DictField(),
        help_text=f"By the id of a voting group, any of: {', '.join(ALTERABLE)}.",
    )


class DesignOptions(serializers.Serializer[Any]):
    options = serializers.ListField(child=DesignOption(), max_length=MOST_OPTIONS)


class OptionResult(serializers.Serializer[Any]):
    verdict = serializers.ChoiceField(Verdict.values)
    pfd = figure()
    pfh = figure()
    achieved_sil = sil_field()
    spurious_rate = figure("A year.")
    longest_interval = LongestInterval()
    missing = findings()
    shortfalls = findings()
    reservations = findings()


class TriedOption(DesignOption):
    result = OptionResult()


class TriedOptions(serializers.Serializer[Any]):
    options = TriedOption(many=True)


class SpecificationItem(serializers.Serializer[Any]):
    code = serializers.CharField(source="item.code")
    title = serializers.CharField(source="item.title")
    prompt = serializers.CharField(source="item.prompt", help_text="Blank where nothing is to be written.")
    field = serializers.CharField(
        source="item.field", help_text="Blank where it is written in `specification`."
    )
    known = serializers.ListField(child=serializers.CharField(), help_text="What the study already has.")
    text = serializers.CharField()
    by_default = serializers.BooleanField()
    missing = serializers.BooleanField(source="is_missing")


class FunctionSpecification(serializers.Serializer[Any]):
    items = SpecificationItem(many=True, source="entries")
    notes = DataSheetNote(many=True, source="sheet.notes")
