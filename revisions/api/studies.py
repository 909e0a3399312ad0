"""Routes under `studies/ID/`: comparing two moments, and starting a revalidation."""

import json
from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from hazop.api.base import KeyReused, user_of
from hazop.api.documentation import IDEMPOTENCY_KEY, refusals
from hazop.methods.rating import STAGES
from hazop.models import Study
from hazop.services.receipts import receipt_for, stored_answer
from jobs.process import run_task
from revisions.services.comparing import PRESENT, compare
from revisions.services.revalidation import check_revalidation, revalidate


class DifferenceSerializer(serializers.Serializer[Any]):
    path = serializers.ListField(child=serializers.CharField())
    old = serializers.JSONField(allow_null=True)
    new = serializers.JSONField(allow_null=True)


class ComparedRowSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    number = serializers.CharField()
    node = serializers.CharField()
    deviation = serializers.CharField(allow_blank=True)
    cause = serializers.CharField(allow_blank=True)
    consequence = serializers.CharField(allow_blank=True)
    risk = serializers.DictField(allow_null=True, help_text="The class of its current risk.")


class ChangedRowSerializer(ComparedRowSerializer):
    old_number = serializers.CharField()
    cells = DifferenceSerializer(many=True)


class MovedRiskSerializer(ComparedRowSerializer):
    stage = serializers.ChoiceField(STAGES)
    old = serializers.DictField(allow_null=True)
    new = serializers.DictField(allow_null=True)
    direction = serializers.ChoiceField(["up", "down", "rated", "unrated", "reclassified"])


class ComparedRecordSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    key = serializers.CharField()
    name = serializers.CharField(allow_blank=True)
    action = serializers.ChoiceField(["added", "removed", "changed"])
    cells = DifferenceSerializer(many=True)


class ComparisonSerializer(serializers.Serializer[Any]):
    added = ComparedRowSerializer(many=True)
    removed = ComparedRowSerializer(many=True)
    changed = ChangedRowSerializer(many=True)
    risks = MovedRiskSerializer(many=True)
    records = ComparedRecordSerializer(many=True, help_text="What differs apart from the rows.")

    def get_fields(self) -> dict[str, Any]:
        return {"from": serializers.CharField(), "to": serializers.CharField()} | super().get_fields()


class RevalidateSerializer(serializers.Serializer[Any]):
    title = serializers.CharField(required=False, write_only=True)
    revision = serializers.IntegerField(
        required=False,
        allow_null=True,
        write_only=True,
        help_text="The revision to copy, if not the present.",
    )
    study = serializers.IntegerField(read_only=True, help_text="The new study.")


def _study(request: Request, study_id: int) -> Study:
    return get_object_or_404(Study.objects.visible_to(user_of(request)), pk=study_id)


class Comparison(APIView):
    @extend_schema(
        parameters=[
            OpenApiParameter(
                "from", str, required=True, description="A revision's id, `origin` or `present`."
            ),
            OpenApiParameter("to", str, default=PRESENT, description="The same."),
        ],
        responses={200: ComparisonSerializer} | refusals(),
    )
    def get(self, request: Request, study_id: int) -> Response:
        """Rows added, removed and changed, and risks that moved."""
        asked = request.query_params
        return Response(compare(_study(request, study_id), asked.get("from", ""), asked.get("to", PRESENT)))


class Revalidate(APIView):
    @extend_schema(
        request=RevalidateSerializer,
        parameters=[IDEMPOTENCY_KEY],
        responses={201: RevalidateSerializer} | refusals(422),
    )
    def post(self, request: Request, study_id: int) -> Response:
        """Copies the study, for each of its rows to be confirmed or changed."""
        user, sent = user_of(request), request.data
        choices = check_revalidation(_study(request, study_id), sent.get("title"), sent.get("revision"))
        receipt = None
        if key := request.headers.get("Idempotency-Key"):
            receipt = receipt_for(request.path, key), receipt_for(json.dumps(sent, sort_keys=True))
            if answer := stored_answer(user, receipt[0]):
                if answer["sent"] != receipt[1]:
                    raise KeyReused(_("This Idempotency-Key was already used with another body."))
                return Response(answer["body"], 201)
        return Response(run_task(revalidate, user.id, study_id, *choices, receipt).result, 201)
