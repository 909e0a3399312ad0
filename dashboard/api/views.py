from dataclasses import asdict
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from dashboard.api.serializers import Dashboard, DashboardRow
from dashboard.decisions import decisions_of
from dashboard.methods.figures import Figures, Group
from dashboard.pictures import FORMATS, NAMES, pictures_of
from dashboard.queries import (
    PictureChoice,
    RowChoice,
    Scope,
    asked,
    chosen_rows,
    figures_for,
    listed,
    picture_response,
)
from hazop.api.base import user_of
from hazop.api.documentation import refusals
from hazop.models import Study
from hazop.study_methods.rewording import speaking


def _study(request: Request, study_id: int) -> Study:
    return get_object_or_404(Study.objects.visible_to(user_of(request)), pk=study_id)


def _group(figures: Figures, group: Group) -> dict[str, Any]:
    return vars(group) | {"counts": dict(zip(figures.matrix.class_ranks, group.counts, strict=True))}


class DashboardView(APIView):
    @extend_schema(parameters=[Scope], responses={200: Dashboard} | refusals())
    def get(self, request: Request, study_id: int) -> Response:
        """Counts and statistics. Heat maps cover every stage, and the rest is of `stage`."""
        study, choice = _study(request, study_id), asked(Scope, request.query_params)
        figures = figures_for(study, choice)
        with speaking(study.method):
            decisions = asdict(decisions_of(study, choice.get("node")))
        return Response(
            {
                "decisions": decisions,
                "stage": figures.stage,
                "rows": figures.rows,
                "counts": _group(figures, figures.total)["counts"],
                "unrated": figures.total.unrated,
                "likelihoods": list(figures.matrix.likelihood_ranks),
                "severities": list(figures.matrix.severity_ranks),
                "heat_maps": {stage: asdict(each) for stage, each in figures.heat_maps.items()},
                "by_node": [_group(figures, group) for group in figures.by_node],
                "by_parameter": [_group(figures, group) for group in figures.by_parameter],
                "comparison": asdict(figures.comparison),
                "pictures": list(pictures_of(figures)),
            }
        )


class RowsView(GenericAPIView[Any]):
    filter_backends = ()

    @extend_schema(parameters=[RowChoice], responses={200: DashboardRow(many=True)} | refusals())
    def get(self, request: Request, study_id: int) -> Response:
        """Rows by class and then by fuzzy risk: all of them, or those of one cell or class."""
        study, choice = _study(request, study_id), asked(RowChoice, request.query_params)
        figures = figures_for(study, choice)
        page = self.paginate_queryset(chosen_rows(figures, choice).tolist())
        return self.get_paginated_response(listed(figures, page or []))


class PictureView(APIView):
    @extend_schema(
        parameters=[
            PictureChoice,
            OpenApiParameter("name", str, "path", enum=NAMES),
            OpenApiParameter("file_format", str, "path", enum=list(FORMATS)),
        ],
        responses={**{(200, each): OpenApiTypes.BINARY for each in FORMATS.values()}, **refusals()},
    )
    def get(self, request: Request, study_id: int, name: str, file_format: str) -> HttpResponse:
        """A picture in the language of `Accept-Language`. Its `ETag` changes only with what it shows."""
        return picture_response(request._request, _study(request, study_id), name, file_format)
