from dataclasses import asdict
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from hazop.api.base import RecordViewSet
from hazop.api.documentation import refusals
from hazop.services.kinds import Values
from hazop.study_methods.rewording import speaking
from sil.api import answers
from sil.methods.calibration import SCALED
from sil.methods.risk_graph import PARAMETERS
from sil.models import (
    AVOIDANCE,
    Device,
    DeviceType,
    SafetyFunction,
    ServiceEvent,
    SilCalibration,
    SrsDefaults,
    VotingGroup,
)
from sil.services.analysis import curve_of, sensitivity_of
from sil.services.data_sheet import data_sheet


class GraphScale(serializers.Serializer[Any]):
    limits = serializers.ListField(child=serializers.FloatField(), required=False)
    top = serializers.FloatField(required=False)


class SafetyFunctionViewSet(RecordViewSet):
    model = SafetyFunction
    related = ("safeguard",)
    declared = {
        "tag": serializers.CharField(read_only=True, help_text="The safeguard's."),
        "text": serializers.CharField(read_only=True, help_text="The safeguard's."),
        "avoidance": serializers.ListField(
            child=serializers.ChoiceField(AVOIDANCE), required=False, help_text="P_A needs all three."
        ),
        "vary": serializers.ListField(child=serializers.ChoiceField(PARAMETERS), required=False),
        "result": answers.FunctionResult(read_only=True),
    }

    def more_about(self, record: SafetyFunction) -> Values:
        return super().more_about(record) | {"tag": record.safeguard.tag, "text": record.safeguard.text}

    @extend_schema(responses={200: answers.FunctionAnalysis} | refusals())
    @action(detail=True)
    def analysis(self, request: Request, pk: str) -> Response:
        """The figures behind the function's sensitivity tables and plots."""
        sheet = data_sheet(self.get_object())
        found = sensitivity_of(sheet.function, sheet.calibration.scales)
        curve = curve_of(sheet.result, sheet.design)
        return Response(found | {"interval_curve": [asdict(point) for point in curve]})

    @extend_schema(responses={200: answers.DataSheet} | refusals())
    @action(detail=True, url_path="data-sheet")
    def data_sheet(self, request: Request, pk: str) -> Response:
        """In the language of `Accept-Language`."""
        sheet = data_sheet(self.get_object())
        with speaking(sheet.function.study.method):
            return Response(answers.DataSheet(sheet).data)


class VotingGroupViewSet(RecordViewSet):
    model = VotingGroup
    order = ("function", "position")


class DeviceViewSet(RecordViewSet):
    model = Device
    declared = {"result": answers.DeviceResult(read_only=True)}


class DeviceTypeViewSet(RecordViewSet):
    """Its devices take each datum that they leave blank."""

    model = DeviceType


class SrsDefaultsViewSet(RecordViewSet):
    model = SrsDefaults


class ServiceEventViewSet(RecordViewSet):
    """A proof test, failure, demand or spurious trip. It changes no figure of the study."""

    model = ServiceEvent
    order = ("date", "id")


class CalibrationViewSet(RecordViewSet):
    model = SilCalibration
    declared = {name: GraphScale(required=False) for name in SCALED}
