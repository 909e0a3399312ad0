from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from drawings.models import CoverageAnswer
from drawings.services.coverage import coverage_of
from drawings.services.presenting import present
from hazop.api.base import RecordViewSet, user_of
from hazop.api.documentation import refusals
from hazop.models import Study
from hazop.services.errors import Invalid
from hazop.study_methods.rewording import speaking


def _objects(about: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.DictField(), help_text=about)


class CoveredTagSerializer(serializers.Serializer[Any]):
    tag = serializers.CharField()
    nodes = serializers.ListField(child=serializers.IntegerField())
    near = serializers.ListField(child=serializers.CharField(), help_text="Likely slips.")


class CoverageSerializer(serializers.Serializer[Any]):
    tags = CoveredTagSerializer(many=True, help_text="Every tag on a drawing or a list.")
    not_examined = CoveredTagSerializer(many=True, help_text="On a drawing, and in no row.")
    not_on_drawing = CoveredTagSerializer(many=True, help_text="In a row, and on no drawing.")
    questions = _objects("Each has `id`, `group`, `text`, `nodes`, `points`, `rows`, `sources` and `answer`.")
    unread = _objects("The pages with no readable tags. What is on them is in none of these lists.")
    revisions = _objects("For each replaced file, the tags that `came` and `went`, with `rows` and `layers`.")
    layers_without_device = _objects("Credited safeguards whose device has left a drawing.")


class CoverageView(APIView):
    @extend_schema(
        operation_id="studies_coverage",
        parameters=[OpenApiParameter("node", int, description="Only what concerns this node.")],
        responses={200: CoverageSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """What the study may have missed. Empty lists do not show that it is complete."""
        user = user_of(request)
        study = get_object_or_404(Study.objects.visible_to(user), pk=id)
        coverage, node = coverage_of(study), request.query_params.get("node")
        if node and node not in map(str, coverage.cited.nodes):
            raise Invalid({"node": _("Give the id of one of this study’s nodes.")})
        with speaking(study.method):
            return Response(present(coverage, user, int(node) if node else None))


class CoverageAnswerViewSet(RecordViewSet):
    model = CoverageAnswer
