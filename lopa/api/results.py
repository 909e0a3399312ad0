"""The shapes of results, for the OpenAPI document."""

from typing import Any

from rest_framework import serializers

from lopa.methods.bands import SILS
from lopa.methods.verdict import VERDICTS


def _figure(help_text: str = "") -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, help_text=help_text or None)


def _codes(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


class BrokenRuleSerializer(serializers.Serializer[Any]):
    layer = serializers.CharField(help_text="The safeguard's key.")
    code = serializers.CharField()
    justified = serializers.BooleanField()


class PlacementSerializer(serializers.Serializer[Any]):
    category = serializers.CharField()
    frequency = serializers.FloatField()
    likelihood = serializers.CharField()
    severity = serializers.CharField()
    risk = serializers.CharField()


class GapSerializer(serializers.Serializer[Any]):
    verdict = serializers.ChoiceField(VERDICTS)
    reason = serializers.CharField(allow_blank=True, help_text="Such as `shared` or `design_not_reached`.")
    gap = _figure("The factor by which the target is missed, with the summed need of a shared function.")
    remaining_rrf = _figure("The gap of this alone, with the safety function in place.")
    meets_target = serializers.BooleanField(allow_null=True, help_text="Follows `verdict`.")


class LopaResultSerializer(GapSerializer):
    complete = serializers.BooleanField()
    initiating_frequency = _figure("The one in use, whatever its source.")
    mitigated_frequency = _figure("A year, without the safety function being sized.")
    tolerable_frequency = _figure()
    rrf = _figure()
    sil = serializers.ChoiceField(SILS, allow_null=True)
    governing = serializers.CharField(allow_null=True, help_text="The category with the highest RRF.")
    frequencies = serializers.DictField(child=_figure(), help_text="Mitigated, by category.")
    demand_rate = _figure("Demands a year on the safety function.")
    missing = _codes("The inputs that are blank.")
    warnings = _codes("Such as `high_demand`, `redesign` and `unjustified`.")
    broken_rules = BrokenRuleSerializer(many=True)
    placement = PlacementSerializer(allow_null=True, help_text="The worst cell of the matrix.")
    proposed = GapSerializer(allow_null=True, help_text="After the recommendations with a proposed PFD.")


class HumanErrorSerializer(serializers.Serializer[Any]):
    diagnosis = _figure()
    action = _figure()
    independent_probability = _figure("Before dependence.")
    probability = _figure()
    frequency = _figure("A year.")
    missing = _codes("The inputs that are blank.")


class TaskResultSerializer(HumanErrorSerializer):
    profiles = serializers.DictField(child=HumanErrorSerializer(), help_text="Both, side by side.")


class TreeResultSerializer(serializers.Serializer[Any]):
    complete = serializers.BooleanField()
    initiating_frequency = _figure()
    outcomes = serializers.DictField(child=_figure(), help_text="Frequencies, by the key of the last branch.")
    missing = _codes("The inputs that are blank.")


class GroupResultSerializer(GapSerializer):
    count = serializers.IntegerField()
    complete = serializers.BooleanField()
    summed_frequency = _figure()
    frequencies = serializers.DictField(child=_figure(), help_text="Summed, by category.")
    rrf = _figure("Summed.")
    sil = serializers.ChoiceField(SILS, allow_null=True)
    worst_rrf = _figure()
