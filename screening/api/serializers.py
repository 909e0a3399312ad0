"""The shapes of FURIA's answers, for the OpenAPI document."""

from typing import Any

from rest_framework import serializers

from fuzzyrisk.furia import BANDS


def _origin() -> serializers.ChoiceField:
    return serializers.ChoiceField(["published", "guideword", "study"], read_only=True)


class FuriaRule(serializers.Serializer[Any]):
    when = serializers.DictField(child=serializers.CharField(), help_text="A term for each variable.")
    then = serializers.CharField()
    origin = _origin()


class FuriaFiredRule(FuriaRule):
    module = serializers.CharField()
    index = serializers.IntegerField(help_text="Its place among the module's rules, from 0.")
    strength = serializers.FloatField()


class FuriaHeldInput(serializers.Serializer[Any]):
    name = serializers.CharField()
    given = serializers.FloatField()
    held_at = serializers.FloatField()


class FuriaAnswer(serializers.Serializer[Any]):
    risk = serializers.FloatField(allow_null=True, help_text="From 0 to 10.")
    band = serializers.ChoiceField(BANDS, allow_null=True)
    criticality = serializers.FloatField(allow_null=True, help_text="Of the substance. Clouds only.")
    rules = FuriaFiredRule(many=True)
    criticality_rules = FuriaFiredRule(many=True)
    held = FuriaHeldInput(many=True, help_text="Inputs beyond their variable's range.")
    missing = serializers.ListField(child=serializers.CharField())
    cautions = serializers.ListField(
        child=serializers.ChoiceField(["population_close", "not_monotonic", "renamed", "solution"])
    )


class ScreeningResult(FuriaAnswer):
    inputs = serializers.DictField(child=serializers.FloatField(), help_text="The numbers that were used.")
    frequency_from_row = serializers.BooleanField()


class FuriaTerm(serializers.Serializer[Any]):
    code = serializers.CharField()
    peak = serializers.FloatField()
    origin = _origin()


class FuriaVariable(serializers.Serializer[Any]):
    minimum = serializers.FloatField(required=False)
    maximum = serializers.FloatField(required=False)
    terms = FuriaTerm(many=True, required=False)


class FuriaFlag(serializers.Serializer[Any]):
    module = serializers.CharField()
    variable = serializers.CharField()
    milder = serializers.CharField(help_text="The key of the milder case's rule.")
    worse = serializers.CharField(help_text="The key of the worse case's rule, which concludes less.")


class FuriaDefinition(serializers.Serializer[Any]):
    variables = serializers.DictField(child=FuriaVariable())
    rules = serializers.DictField(child=FuriaRule(many=True), help_text="By module.")
    flags = FuriaFlag(many=True)


class TabulatedProperty(serializers.Serializer[Any]):
    value = serializers.FloatField()
    source = serializers.CharField()  # type: ignore[assignment]


class LibrarySubstance(serializers.Serializer[Any]):
    cas = serializers.CharField(required=False)
    name = serializers.CharField(required=False)
    formula = serializers.CharField(required=False)
    molar_mass = TabulatedProperty(allow_null=True, required=False)
    boiling_point_c = TabulatedProperty(allow_null=True, required=False)
    lfl_percent = TabulatedProperty(allow_null=True, required=False)


class SubstanceMatch(LibrarySubstance):
    by_synonym = serializers.BooleanField(help_text="True when the match must be confirmed by its name.")
    solution = serializers.BooleanField(help_text="True for a solution: the match is only what is dissolved.")
