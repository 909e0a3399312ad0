"""The shapes of the dashboard's answers, for the OpenAPI document."""

from typing import Any

from rest_framework import serializers


def _counts_by_class() -> serializers.DictField:
    return serializers.DictField(child=serializers.IntegerField(), help_text="By the code of a risk class.")


def _names() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField())


class DashboardHeatMap(serializers.Serializer[Any]):
    counts = serializers.ListField(
        child=serializers.ListField(child=serializers.IntegerField()),
        help_text="By severity, then by likelihood, both from the least.",
    )
    placed = serializers.IntegerField()
    incomplete = serializers.IntegerField(help_text="Rows that lack a likelihood or a severity.")


class DashboardGroup(serializers.Serializer[Any]):
    id = serializers.IntegerField(allow_null=True, help_text="The node's. Null for a parameter.")
    name = serializers.CharField(allow_blank=True)
    counts = _counts_by_class()
    unrated = serializers.IntegerField()


class DashboardSpread(serializers.Serializer[Any]):
    mean = serializers.FloatField(allow_null=True)
    deviation = serializers.FloatField(allow_null=True, help_text="The sample standard deviation.")


class DashboardComparison(serializers.Serializer[Any]):
    rows = serializers.IntegerField(help_text="Those with both a class and a fuzzy value.")
    matrix = DashboardSpread()
    fuzzy = DashboardSpread()
    fuzzy_lower = serializers.IntegerField()
    fuzzy_higher = serializers.IntegerField()
    other_class = serializers.IntegerField(help_text="Rows whose fuzzy value rounds to another class.")


class DashboardMatter(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    number = serializers.CharField()
    text = serializers.CharField(allow_blank=True)
    state = serializers.CharField(help_text="In words: a verdict, a due date or the progress.")
    detail = serializers.CharField(allow_blank=True)


class DashboardMatters(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    first = DashboardMatter(many=True)


class DashboardDecisions(serializers.Serializer[Any]):
    verdicts = serializers.DictField(child=serializers.IntegerField(), help_text="LOPA scenarios by verdict.")
    gaps = DashboardMatters(help_text="LOPA scenarios whose verdict is `gap`.")
    overdue = DashboardMatters()
    unfinished = DashboardMatters(help_text="Nodes.")
    concerns = DashboardMatters(help_text="Checklist answers with no comment or recommendation.")


class Dashboard(serializers.Serializer[Any]):
    decisions = DashboardDecisions()
    stage = serializers.CharField()
    rows = serializers.IntegerField()
    counts = _counts_by_class()
    unrated = serializers.IntegerField(help_text="Rows with no class at this stage.")
    likelihoods = _names()
    severities = _names()
    heat_maps = serializers.DictField(child=DashboardHeatMap(), help_text="By stage.")
    by_node = DashboardGroup(many=True)
    by_parameter = DashboardGroup(many=True)
    comparison = DashboardComparison()
    pictures = _names()


class DashboardRow(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    number = serializers.CharField()
    node_title = serializers.CharField()
    deviation_text = serializers.CharField(allow_blank=True)
    cause_text = serializers.CharField(allow_blank=True)
    consequence = serializers.CharField(allow_blank=True)
    likelihood = serializers.CharField(allow_null=True, help_text="As chosen, or else the frequency's band.")
    severity = serializers.CharField(allow_null=True, help_text="That of the governing category.")
    detection = serializers.CharField(allow_null=True)
    rpn = serializers.IntegerField(allow_null=True)
    frequency = serializers.FloatField(allow_null=True)
    risk = serializers.CharField(allow_null=True)
    fuzzy_risk = serializers.FloatField(allow_null=True)
    flags = _names()
