"""A study's chart and service record, worked out as they are read."""

from dataclasses import asdict
from typing import Any

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from hazop.api.base import user_of
from hazop.api.documentation import refusals
from hazop.models import Study
from sil.api.answers import figure
from sil.services.cause_effect import chart_of
from sil.services.in_service import Service, experience


class ChartCause(serializers.Serializer[Any]):
    function = serializers.IntegerField()
    tag = serializers.CharField()
    text = serializers.CharField()
    sensors = serializers.CharField()
    trip_point = serializers.CharField()
    sil = serializers.CharField()
    marks = serializers.DictField(
        child=serializers.CharField(), help_text="The action, by the id of a device."
    )


class ChartEffect(serializers.Serializer[Any]):
    device = serializers.IntegerField()
    tag = serializers.CharField()
    description = serializers.CharField()


class CauseAndEffectChart(serializers.Serializer[Any]):
    causes = ChartCause(many=True)
    effects = ChartEffect(many=True)
    gaps = serializers.ListField(child=serializers.CharField(), help_text="Functions that lack a device.")


class ObservedRate(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    exposure = serializers.FloatField(help_text="Years for a function, and hours for devices.")
    rate = serializers.FloatField()
    lower = serializers.FloatField(help_text="The exact Poisson bound at 5%.")
    upper = serializers.FloatField(help_text="The exact Poisson bound at 95%.")
    assumed = figure()
    finding = serializers.ChoiceField(["worse", "better", "consistent"], allow_null=True)


class ProofTestSchedule(serializers.Serializer[Any]):
    group = serializers.IntegerField()
    name = serializers.CharField()
    interval_h = serializers.FloatField()
    last_test = serializers.DateField(allow_null=True)
    due = serializers.DateField()
    days_overdue = serializers.IntegerField()
    kept_interval_h = serializers.FloatField()


class FunctionInService(serializers.Serializer[Any]):
    function = serializers.IntegerField()
    tests = ProofTestSchedule(many=True)
    pfd_as_kept = figure()
    pfh_as_kept = figure()
    meets_target_as_kept = serializers.BooleanField(allow_null=True)
    rates = serializers.DictField(child=ObservedRate(), help_text="A year: `lopa`, `graph` and `spurious`.")
    failed_demands = serializers.IntegerField()
    past_useful_life = serializers.ListField(child=serializers.IntegerField(), help_text="Devices.")


class DevicesInService(ObservedRate):
    name = serializers.CharField()
    of = serializers.ChoiceField(["lambda_du", "lambda_dd", "lambda_s"])
    devices = serializers.ListField(child=serializers.IntegerField())


class InServiceAnswer(serializers.Serializer[Any]):
    functions = FunctionInService(many=True)
    failure_rates = DevicesInService(many=True)
    uncounted = serializers.ListField(
        child=serializers.IntegerField(), help_text="Records that no rate takes in."
    )


class CauseAndEffect(APIView):
    @extend_schema(responses={200: CauseAndEffectChart} | refusals())
    def get(self, request: Request, study_id: int) -> Response:
        """What trips each function, and which final elements it moves."""
        return Response(CauseAndEffectChart(chart_of(_study(request, study_id))).data)


class InService(APIView):
    @extend_schema(responses={200: InServiceAnswer} | refusals())
    def get(self, request: Request, study_id: int) -> Response:
        """Proof tests that are due, and observed rates beside those assumed."""
        found = experience(_study(request, study_id), timezone.localdate())
        rates = [
            {"name": each.name, "of": each.rate, "devices": [device.id for device in each.devices]}
            | asdict(each.observed)
            for each in found.populations
        ]
        uncounted = [each.id for each in found.uncounted]
        return Response(
            {"functions": [*map(_service, found.functions)], "failure_rates": rates, "uncounted": uncounted}
        )


def _study(request: Request, study_id: int) -> Study:
    return get_object_or_404(Study.objects.visible_to(user_of(request)), pk=study_id)


def _service(service: Service) -> dict[str, Any]:
    kept = service.kept
    return {
        "function": service.function.id,
        "tests": [
            {"group": each.group, "name": each.name, "interval_h": each.interval_h} | asdict(each.schedule)
            for each in service.tested
        ],
        "pfd_as_kept": kept and kept.pfd,
        "pfh_as_kept": kept and kept.pfh,
        "meets_target_as_kept": kept and {"pass": True, "fail": False}.get(kept.verdict),
        "rates": {name: asdict(each) for name, each in service.rates.items()},
        "failed_demands": service.failed_demands,
        "past_useful_life": [device.id for device in service.worn_out],
    }
