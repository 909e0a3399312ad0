"""Calculators store nothing, and call the same functions as the worksheets."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from hazop.api.documentation import refusals
from hazop.methods.matrix import Matrix
from hazop.methods.presets import DEFAULT_PRESET, PRESETS
from hazop.methods.rating import FUZZY_DECIMALS
from hazop.services.errors import Invalid
from hazop.services.matrix_rules import RiskMatrix
from hazop.services.numbers import Frequency, Number


class Calculator(APIView):
    """A subclass names the serializers that it `takes` and `answers`, and implements `calculate`."""

    takes: type[serializers.Serializer[Any]]
    answers: type[serializers.Serializer[Any]]
    # So a read-only token may call it.
    stores_nothing = True

    def __init_subclass__(cls) -> None:
        extend_schema(request=cls.takes, responses={200: cls.answers} | refusals(), tags=["calculate"])(cls)

    def calculate(self, inputs: dict[str, Any]) -> dict[str, Any]:
        raise NotImplementedError

    def post(self, request: Request) -> Response:
        inputs = self.takes(data=request.data)
        inputs.is_valid(raise_exception=True)
        # A misspelt factor would otherwise be left out of the result without a word.
        if unknown := set(request.data) - set(inputs.fields):
            raise Invalid(dict.fromkeys(sorted(unknown), _("There is no such input.")))
        return Response(self.calculate(inputs.validated_data))


class FuzzyInputs(serializers.Serializer[Any]):
    frequency = Frequency(help_text="A year.")
    severity = Number(help_text="From 1, the least, to the count of levels.")
    matrix = serializers.ChoiceField(list(PRESETS), default=DEFAULT_PRESET)


class FuzzyAnswer(serializers.Serializer[Any]):
    fuzzy_risk = serializers.FloatField()


class FuzzyRisk(Calculator):
    takes = FuzzyInputs
    answers = FuzzyAnswer

    def calculate(self, inputs: dict[str, Any]) -> dict[str, Any]:
        matrix = Matrix(PRESETS[inputs["matrix"]]())
        if matrix.fuzzy is None:
            raise Invalid({"matrix": _("This preset has no cells or frequency bands, so no fuzzy model.")})
        if not 1 <= inputs["severity"] <= len(matrix.severity_ranks):
            raise Invalid({"severity": _("Severity runs from 1 to %d.") % len(matrix.severity_ranks)})
        return {
            "fuzzy_risk": round(matrix.fuzzy.rate(inputs["frequency"], inputs["severity"]), FUZZY_DECIMALS)
        }


class PresetSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    definition = RiskMatrix()


class Presets(APIView):
    @extend_schema(responses={200: PresetSerializer(many=True)} | refusals())
    def get(self, request: Request) -> Response:
        """The matrices that a study can start from."""
        return Response([{"name": name, "definition": preset()} for name, preset in PRESETS.items()])
