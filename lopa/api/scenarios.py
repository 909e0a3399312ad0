from dataclasses import asdict, fields
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from hazop.api.base import RecordViewSet, user_of, write_once
from hazop.api.documentation import IDEMPOTENCY_KEY, refusals
from hazop.models import Row, Safeguard, Study
from hazop.services.kinds import Values, kind_of
from hazop.services.writer import Writer, writing
from lopa import pictures
from lopa.api import results
from lopa.api.records import StudyNamedSerializer, as_picture, picture
from lopa.models import LopaScenario
from lopa.services.links import link_frequency
from lopa.services.sending import rows_from, send_rows
from lopa.services.sheets import Sheet, lopa_sheets
from lopa.services.usage import uses_of


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "object", "additionalProperties": {}}]})
class InitiatingEventField(serializers.JSONField):
    pass


class SendSerializer(StudyNamedSerializer):
    risk = serializers.CharField(required=False, help_text="Rows in this class or a worse one.")
    severity = serializers.CharField(required=False, help_text="Rows with this severity or a worse one.")


class SentSerializer(serializers.Serializer[Any]):
    scenarios = serializers.ListField(child=serializers.IntegerField(), help_text="The ids of the new ones.")


class LopaScenarioViewSet(RecordViewSet):
    """It starts from one of `initiating_frequency`, `initiating_event`, `task`, and `tree` with `outcome`.

    Giving one clears the others. With no `layers`, a new scenario claims all of its row's safeguards.
    """

    model = LopaScenario
    order = ("study", *LopaScenario.WORKSHEET_ORDER)
    filtered_by = {"layer": "layers", "node": "row__cause__deviation__node"}
    declared = {
        "initiating_event": InitiatingEventField(
            required=False,
            help_text="Send a library entry's code. A copy of the entry is kept, and given back.",
        ),
        "justifications": serializers.DictField(
            child=serializers.CharField(allow_null=True),
            required=False,
            help_text="Why a layer earns credit despite a broken rule. By its key; its id is taken too.",
        ),
        "result": results.LopaResultSerializer(read_only=True),
    }

    def create_record(self, writer: Writer) -> Any:
        values = self.sent_values(writer)
        if "layers" not in values:
            values["layers"] = kind_of(Row).linked_ids("safeguards", [values["row"]])[values["row"]]
        return writer.create(LopaScenario, values)

    @extend_schema(
        request=SendSerializer, parameters=[IDEMPOTENCY_KEY], responses={201: SentSerializer} | refusals(422)
    )
    @action(detail=False, methods=["post"])
    def send(self, request: Request) -> Response:
        """Sends to LOPA every row at or above a class or a severity, unless it is there already."""
        sent = SendSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        levels = dict(sent.validated_data)
        opening = writing(user_of(request), levels.pop("study"))

        def act(writer: Writer) -> Values:
            return {"scenarios": [each.id for each in send_rows(writer, rows_from(writer, **levels))]}

        return write_once(request, opening, act, 201)

    @extend_schema(
        request=None, parameters=[IDEMPOTENCY_KEY], responses={200: OpenApiTypes.OBJECT} | refusals(422)
    )
    @action(detail=True, methods=["post"])
    def adopt(self, request: Request, pk: str) -> Response:
        """Makes the mitigated frequency the row's current one, and keeps it linked. Answers with the link."""

        def act(writer: Writer, scenario: LopaScenario) -> Values:
            link = link_frequency(writer, {"row": scenario.row_id, "scenario": scenario.id})
            return kind_of(type(link)).snapshots([link])[0]

        return self.act_on_record(act)

    @extend_schema(responses={200: OpenApiTypes.OBJECT} | refusals())
    @action(detail=True)
    def sheet(self, request: Request, pk: str) -> Response:
        """The arithmetic, each figure's source and the findings, in the language of `Accept-Language`."""
        sheet = self._sheet()
        worded = {f.name: getattr(sheet, f.name) for f in fields(sheet) if f.name not in ("case", "result")}
        return Response({k: list(map(asdict, v)) if isinstance(v, list) else v for k, v in worded.items()})

    @as_picture
    @action(detail=True)
    def staircase(self, request: Request, pk: str) -> HttpResponse:
        return picture(pictures.staircase(self._sheet()))

    def _sheet(self) -> Sheet:
        scenario = self.get_object()
        return lopa_sheets(scenario.study, LopaScenario.objects.filter(pk=scenario.id))[0]


class UseSerializer(serializers.Serializer[Any]):
    scenario = serializers.IntegerField(source="scenario.id")
    row = serializers.IntegerField(source="scenario.row_id")
    number = serializers.CharField(source="scenario.row.number")
    is_sif = serializers.BooleanField(help_text="The scenario sizes this safeguard.")
    claimed = serializers.BooleanField(help_text="False where it bears on the scenario through another.")
    credited = serializers.BooleanField()
    in_service = results.GapSerializer()
    bypassed = results.GapSerializer()
    loses_target = serializers.BooleanField()


def visible_safeguard(request: Request, pk: int) -> Safeguard:
    studies = Study.objects.visible_to(user_of(request)).values("id")
    return get_object_or_404(Safeguard.objects.filter(study__in=studies), pk=pk)


class Bypass(APIView):
    @extend_schema(responses={200: UseSerializer(many=True)} | refusals())
    def get(self, request: Request, pk: int) -> Response:
        """The scenarios that rely on the safeguard, each with its gap if the safeguard were bypassed."""
        safeguard = visible_safeguard(request, pk)
        return Response(UseSerializer(uses_of(safeguard.study, safeguard), many=True).data)
