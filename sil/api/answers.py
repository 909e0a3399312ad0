"""The shape of results, for the OpenAPI document."""

from typing import Any

from rest_framework import serializers

from lopa.methods.bands import SILS
from lopa.methods.combination import RULES
from sil.methods.risk_graph import PARAMETERS
from sil.models import Verdict


def sil_field(help_text: str = "") -> serializers.ChoiceField:
    return serializers.ChoiceField(SILS, allow_null=True, help_text=help_text)


def figure(help_text: str = "") -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, help_text=help_text)


def findings(help_text: str = "") -> serializers.ListField:
    shape = "Each has a `code`, a `field` and the figures behind it."
    return serializers.ListField(child=serializers.DictField(), help_text=f"{help_text} {shape}".strip())


class GraphChange(serializers.Serializer[Any]):
    parameter = serializers.ChoiceField(PARAMETERS)
    value = serializers.JSONField(help_text="A number, or a boolean for `avoidable`.")
    limit = serializers.JSONField(help_text="A number, or a boolean for `avoidable`.")
    must = serializers.ChoiceField(["reach", "pass", "switch"])
    category = serializers.CharField()
    gap = serializers.FloatField(help_text="In the parameter's own unit.")
    distance = serializers.FloatField()


class GraphShift(serializers.Serializer[Any]):
    sil = serializers.ChoiceField(SILS)
    direction = serializers.ChoiceField(["up", "down"])
    distance = serializers.FloatField(help_text="The sum of |change| / top of scale.")
    changes = GraphChange(many=True)


class GraphResult(serializers.Serializer[Any]):
    sil = sil_field()
    categories = serializers.DictField(child=serializers.CharField())
    path = serializers.ListField(child=serializers.CharField())
    governing = serializers.ListField(child=serializers.CharField())
    nearest = GraphShift(allow_null=True)
    nearest_up = GraphShift(allow_null=True)
    nearest_down = GraphShift(allow_null=True)
    missing = findings()
    warnings = findings("Values on or near a limit.")


class GraphAnswer(GraphResult):
    ranked = GraphShift(many=True, help_text="The nearest change up and down for every subset of `vary`.")


class PfdAnswer(serializers.Serializer[Any]):
    pfd = figure("PFDavg. By annex B, with the highest rates among the channels. At most 1.")
    pfd_integrated = figure("Integrated over time, with each channel's own rates.")
    spurious_rate = figure("A year. Null without `lambda_s`, and `beta` and `mttr_h` where they matter.")
    sff = figure("The lowest safe failure fraction among the channels.")
    sil_route_1h = sil_field("Null without `lambda_s` and `device_type`.")
    pfh = figure("An hour.")
    common_cause_pfd = figure()
    fault_tolerance = serializers.IntegerField()
    missing = findings()
    warnings = findings()


class RequiredByLopa(serializers.Serializer[Any]):
    rule = serializers.ChoiceField(RULES)
    sil = sil_field()
    rrf = figure()
    summed_rrf = figure()
    summed_sil = sil_field()
    worst_rrf = figure()
    worst_sil = sil_field()
    governing = serializers.IntegerField(allow_null=True, help_text="The LOPA scenario with the highest RRF.")
    demand_rate = figure("A year.")
    factor_up = figure("The SIL rises when the frequency is multiplied by more than this.")
    sil_up = sil_field()
    factor_down = figure("The SIL falls when the frequency is divided by this.")
    sil_down = sil_field()
    incomplete_scenarios = serializers.IntegerField()
    warnings = findings()


class VotingGroupResult(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    pfd = figure()
    pfh = figure()
    common_cause_pfd = figure()
    share = figure("Of the function's PFDavg, or in high demand of its PFH.")
    pfd_annex_b = figure()
    pfd_integrated = figure()
    fault_tolerance = serializers.IntegerField()
    sil_by_tolerance = sil_field()
    sff = figure()
    sil_route_1h = sil_field("Null when not assessed.")
    sil_by_capability = sil_field("Null when no device is assessed.")
    spurious_rate = figure("A year.")


class LongestInterval(serializers.Serializer[Any]):
    status = serializers.ChoiceField(
        ["found", "at_least", "unreachable", "fixed", "incomplete", "not_required"]
    )
    hours = serializers.IntegerField(allow_null=True)
    outside_range = serializers.BooleanField()
    certified_held = serializers.BooleanField()


class FunctionResult(serializers.Serializer[Any]):
    verdict = serializers.ChoiceField(Verdict.values)
    required_sil = sil_field("The stricter of the methods in use.")
    high_demand = serializers.BooleanField()
    target = figure("PFDavg, or in high demand PFH.")
    lopa = RequiredByLopa(allow_null=True)
    graph = GraphResult(allow_null=True)
    pfd = figure()
    pfh = figure()
    achieved_rrf = figure()
    sil_by_failures = sil_field()
    sil_by_architecture = sil_field()
    sil_by_capability = sil_field("Of the weakest device among those assessed.")
    capability_assessed = serializers.BooleanField(help_text="True once every device is.")
    achieved_sil = sil_field("The lowest of those three.")
    spurious_rate = figure("A year.")
    spurious_limit = figure("The function's own, or the study's default.")
    moved = serializers.DictField(
        allow_null=True,
        help_text="Once the target is not the one specified: what it `was`, and if `stricter`.",
    )
    creditable_pfd = figure("What a linked safeguard is given.")
    groups = VotingGroupResult(many=True)
    longest_interval = LongestInterval()
    missing = findings()
    shortfalls = findings()
    reservations = findings("These make a pass provisional.")
    warnings = findings()


class DeviceResult(serializers.Serializer[Any]):
    required_sil = sil_field("The highest among its functions. Null while any of them is unknown.")
    at_least = sil_field("The highest among those that are known.")
    functions = serializers.ListField(child=serializers.IntegerField())


class ParameterSensitivity(serializers.Serializer[Any]):
    parameter = serializers.ChoiceField(PARAMETERS)
    nearest_up = GraphShift(allow_null=True)
    nearest_down = GraphShift(allow_null=True)


class GraphStair(serializers.Serializer[Any]):
    lower = serializers.FloatField()
    upper = serializers.FloatField()
    category = serializers.CharField()
    sil = serializers.ChoiceField(SILS)
    current = serializers.BooleanField()


class IntervalPoint(serializers.Serializer[Any]):
    interval_h = serializers.FloatField()
    pfd = figure()
    pfh = figure()
    passes = serializers.BooleanField()
    in_range = serializers.BooleanField()


class RateUncertainty(serializers.Serializer[Any]):
    median = serializers.FloatField(help_text="Of the PFDavg, or in high demand of the PFH.")
    p70 = serializers.FloatField()
    p90 = serializers.FloatField()
    chance = figure("That the figure meets the target.")
    draws = serializers.IntegerField()
    exact = serializers.IntegerField(help_text="The groups with a figure that was held fixed.")


class FunctionAnalysis(serializers.Serializer[Any]):
    by_parameter = ParameterSensitivity(many=True, help_text="Each alone, the most sensitive first.")
    ranked = GraphShift(many=True, help_text="The nearest change up and down for every subset of `vary`.")
    steps = serializers.DictField(child=GraphStair(many=True))
    interval_curve = IntervalPoint(many=True)
    uncertainty = RateUncertainty(allow_null=True, help_text="Null unless a rate has an error factor.")
    saw_tooth = serializers.ListField(
        child=serializers.ListField(child=serializers.FloatField()),
        help_text="Pairs of hours and the PFD then.",
    )


def _texts() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField())


class DataSheetSection(serializers.Serializer[Any]):
    title = serializers.CharField()
    head = _texts()
    rows = serializers.ListField(child=_texts())
    lines = _texts()


class DataSheetNote(serializers.Serializer[Any]):
    level = serializers.ChoiceField(["shortfall", "missing", "reservation", "moved", "scenarios", "warning"])
    text = serializers.CharField()


class DataSheet(serializers.Serializer[Any]):
    tag = serializers.CharField()
    text = serializers.CharField()
    required_sil = serializers.CharField(source="required")
    achieved_sil = serializers.CharField(source="achieved")
    verdict = serializers.CharField()
    notes = DataSheetNote(many=True)
    facts = serializers.ListField(child=_texts(), help_text="Pairs of a label and a value.")
    sections = DataSheetSection(many=True)
    pictures = serializers.DictField(child=serializers.CharField(), help_text="SVG, by name.")
