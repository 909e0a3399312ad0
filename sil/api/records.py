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
from hazop.services.writer import Writer
from hazop.study_methods.rewording import speaking
from sil.api import answers, design
from sil.methods.calibration import SCALED
from sil.methods.plausibility import RATES, is_unlikely_rate
from sil.methods.risk_graph import PARAMETERS
from sil.models import (
    AVOIDANCE,
    Device,
    DeviceType,
    FailureData,
    SafetyFunction,
    ServiceEvent,
    SilCalibration,
    SrsDefaults,
    VotingGroup,
)
from sil.services.analysis import curve_of, over_time, sensitivity_of, uncertainty_of
from sil.services.data_sheet import data_sheet
from sil.services.kinds import accept_target
from sil.services.options import suggested, try_option
from sil.services.specification import specification


class GraphScale(serializers.Serializer[Any]):
    limits = serializers.ListField(child=serializers.FloatField(), required=False)
    top = serializers.FloatField(required=False)


class SafetyFunctionViewSet(RecordViewSet):
    model = SafetyFunction
    related = ("safeguard",)
    stores_nothing = False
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
        spread = uncertainty_of(sheet.result, sheet.design)
        return Response(
            found
            | {"interval_curve": [asdict(point) for point in curve], "uncertainty": spread and asdict(spread)}
            | {"saw_tooth": over_time(sheet.result, sheet.design)}
        )

    @extend_schema(methods=["GET"], responses={200: design.TriedOptions} | refusals())
    @extend_schema(
        methods=["POST"], request=design.DesignOptions, responses={200: design.TriedOptions} | refusals()
    )
    @action(detail=True, methods=["get", "post"], url_path="options", stores_nothing=True)
    def design_options(self, request: Request, pk: str) -> Response:
        """GET suggests ways to lower the PFD, and POST works out those that it is sent. Nothing is stored."""
        sheet = data_sheet(self.get_object())
        if request.method != "POST":
            return Response({"options": [asdict(each) for each in suggested(sheet.result, sheet.design)]})
        sent = design.DesignOptions(data=request.data)
        sent.is_valid(raise_exception=True)
        options = sent.validated_data["options"]
        tried = (
            try_option(sheet.result, sheet.design, each.get("name", ""), each["changes"]) for each in options
        )
        return Response({"options": [asdict(each) for each in tried]})

    @extend_schema(responses={200: design.FunctionSpecification} | refusals())
    @action(detail=True)
    def srs(self, request: Request, pk: str) -> Response:
        """Every item of the safety requirements specification, in the language of `Accept-Language`."""
        function = self.get_object()
        with speaking(function.study.method):
            return Response(design.FunctionSpecification(specification(function)).data)

    @extend_schema(request=None, responses={200: answers.FunctionResult} | refusals())
    @action(detail=True, methods=["post"], url_path="accept-target")
    def accept_target(self, request: Request, pk: str) -> Response:
        """Says that an SRS that was never issued is now written for the present target."""

        def accept(writer: Writer, function: SafetyFunction) -> Any:
            accept_target(writer, function)
            return self.stored(writer, function)["result"]

        return self.act_on_record(accept)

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


_QUERIES = serializers.ListField(
    child=serializers.CharField(),
    read_only=True,
    help_text="The rates that are plausible only in another unit.",
)


class _FailureDataViewSet(RecordViewSet):
    def more_about(self, record: FailureData) -> Values:
        queried = [name for name in RATES if is_unlikely_rate(getattr(record, name))]
        return super().more_about(record) | {"queried": queried}


class DeviceViewSet(_FailureDataViewSet):
    model = Device
    declared = {"result": answers.DeviceResult(read_only=True), "queried": _QUERIES}


class DeviceTypeViewSet(_FailureDataViewSet):
    """Its devices take each datum that they leave blank."""

    model = DeviceType
    declared = {"queried": _QUERIES}


class SrsDefaultsViewSet(RecordViewSet):
    model = SrsDefaults


class ServiceEventViewSet(RecordViewSet):
    """A proof test, failure, demand or spurious trip. It changes no figure of the study."""

    model = ServiceEvent
    order = ("date", "id")


class CalibrationViewSet(RecordViewSet):
    model = SilCalibration
    declared = {name: GraphScale(required=False) for name in SCALED}
