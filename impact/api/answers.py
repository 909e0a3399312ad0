"""The answers, for the OpenAPI document."""

from typing import Any

from rest_framework import serializers
from rest_framework.serializers import BooleanField, CharField, ChoiceField, IntegerField, ListField

from impact.models import Part
from impact.services.assessing import STANDINGS


def _number(help_text: str = "") -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, help_text=help_text)


def _texts(help_text: str = "", *, required: bool = True) -> ListField:
    return ListField(child=CharField(), help_text=help_text, required=required)


class PlacedRow(serializers.Serializer[Any]):
    study = IntegerField()
    study_title = CharField(required=False)
    row = IntegerField(allow_null=True, help_text="Null for a record that no row shows.")
    number = CharField(required=False)
    node_title = CharField(required=False)
    deviation_text = CharField(required=False)
    cause_text = CharField(required=False)
    consequence = CharField(required=False)


class NamedRecord(PlacedRow):
    kind = CharField()
    id = IntegerField()
    text = CharField()


class SiteSearchHit(NamedRecord):
    safeguards = _texts(required=False)
    recommendations = _texts(required=False)
    notes = _texts(required=False)


class SafeguardState(serializers.Serializer[Any]):
    safeguard = IntegerField()
    text = CharField()
    state = CharField(help_text="`remains`, `weakened` or `lost`.")


class LayerState(SafeguardState):
    pfd = _number()
    pfd_without = _number()


class ExposedScenario(PlacedRow):
    scenario = IntegerField()
    standing = ChoiceField(STANDINGS)
    loses_target = BooleanField()
    verdict = CharField(help_text="As the study stands.")
    reason = CharField()
    gap = _number()
    verdict_without = CharField(help_text="Without these tags and those of the bypasses in force.")
    reason_without = CharField()
    gap_without = _number()
    frequency = _number("A year, with the PFD of the function being sized.")
    frequency_without = _number()
    tolerable_frequency = _number()
    added_chance = _number("(frequency_without − frequency) × hours / 8760.")
    through = _texts("Of `layer`, `upstream`, `shared`, `uncredited` and `cause`.")
    layers = LayerState(many=True)
    other_safeguards = SafeguardState(many=True)
    superseded = BooleanField(help_text="A revalidation of its study is in the answer too.")


class ExposedGroup(serializers.Serializer[Any]):
    """A consequence whose scenarios, added up, would miss their target, or miss it by more."""

    study = IntegerField()
    study_title = CharField()
    group = IntegerField()
    name = CharField()
    gap_without = serializers.FloatField(help_text="At least this, if one of them is incomplete.")


class ExposedRow(PlacedRow):
    through = _texts("Of `safeguard` and `cause`.")
    risk = CharField(allow_null=True, help_text="Its class with the safeguards in service.")
    risk_class = serializers.DictField(allow_null=True)
    safeguards = SafeguardState(many=True)
    unprotected = BooleanField()


class Assessment(serializers.Serializer[Any]):
    site = IntegerField()
    tags = _texts()
    hours = serializers.FloatField()
    time = serializers.DateTimeField()
    studies = ListField(child=IntegerField(), help_text="Those that were assessed.")
    hidden_studies = IntegerField(help_text="The site's studies that the caller may not read.")
    unknown_tags = _texts("Found nowhere, which does not make them harmless.")
    unassessed_tags = _texts("Found only where no row or figure follows: see `elsewhere`.")
    may_be_same = ListField(child=serializers.DictField(), help_text="`{study, tag}`, also counted as out.")
    bypasses = ListField(child=serializers.DictField(), help_text="In force: `{id, tags, ends, state}`.")
    scenarios = ExposedScenario(many=True)
    groups = ExposedGroup(many=True)
    rows = ExposedRow(many=True)
    elsewhere = NamedRecord(many=True)


class TagUse(serializers.Serializer[Any]):
    study = IntegerField()
    study_title = CharField()
    kind = CharField()
    id = IntegerField()
    text = CharField()
    part = ChoiceField(Part.values)
    tag = CharField()
    exact = BooleanField(help_text="False where it only may be the same.")
    pfd = _number()
    lambda_du = _number()
    differs = BooleanField()
    row_count = IntegerField()
    rows = PlacedRow(many=True)


class TagUses(serializers.Serializer[Any]):
    tag = CharField()
    pfds_differ = BooleanField()
    rates_differ = BooleanField()
    uses = TagUse(many=True)
    hidden_studies = IntegerField(required=False, help_text="With `site`.")


class RankedDevice(serializers.Serializer[Any]):
    tag = CharField()
    added_risk = serializers.FloatField(help_text="The sum of added frequency ÷ tolerable frequency.")
    added_frequency = serializers.FloatField()
    scenarios = IntegerField()
    losing_target = IntegerField()
    incomplete = IntegerField(help_text="Scenarios whose share may be missing from the sums.")
    rows = IntegerField(help_text="Rows with no LOPA that cite it.")
    studies = ListField(child=IntegerField())
