from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from hazop.api.base import RecordViewSet, user_of
from hazop.api.documentation import refusals
from hazop.models import StoredFile, Study
from hazop.services.errors import Missing
from hazop.services.kinds import kind_of
from hazop.services.writer import writing
from jobs.api.views import JobSerializer
from jobs.responses import attachment
from reports import letterheads
from reports.exporting import export_study, start_export
from reports.models import Letterhead
from reports.options import FORMATS, LANGUAGES, PAPERS, SECTIONS, read_options
from reports.rendering import CONTENT_TYPES

EXPORT_PARAMETERS = [
    OpenApiParameter("format_name", str, "path", enum=FORMATS),
    OpenApiParameter("language", str, enum=LANGUAGES, description="By default, that of `Accept-Language`."),
    OpenApiParameter("paper", str, enum=PAPERS, default="a4"),
    OpenApiParameter(
        "sections", str, enum=list(SECTIONS), many=True, explode=False, description="By default, all of them."
    ),
    OpenApiParameter("logo", bool, default=True),
]
FILES: dict[Any, Any] = {
    (200, each.partition(";")[0]): OpenApiTypes.BINARY for each in CONTENT_TYPES.values()
} | {(200, "application/json"): OpenApiTypes.OBJECT}


def _study(request: Request, study_id: int) -> Study:
    study = Study.objects.visible_to(user_of(request)).filter(pk=study_id).first()
    if study is None:
        raise Missing
    return study


class Export(APIView):
    @extend_schema(parameters=EXPORT_PARAMETERS, responses=FILES | refusals())
    def get(self, request: Request, study_id: int, format_name: str) -> HttpResponse:
        """The study as a file. The answer waits for it."""
        study = _study(request, study_id)
        return attachment(export_study(study, format_name, read_options(request.query_params)))

    @extend_schema(
        request=None,
        parameters=EXPORT_PARAMETERS,
        responses={202: JobSerializer, 429: OpenApiResponse(description="Too many unfinished jobs.")}
        | refusals(),
    )
    def post(self, request: Request, study_id: int, format_name: str) -> Response:
        """Starts the same export as a job, and answers at once. Follow its progress at `jobs/KEY/`."""
        study = _study(request, study_id)
        job = start_export(user_of(request), study, format_name, read_options(request.query_params))
        return Response(
            JobSerializer(job).data, 202, headers={"Location": reverse("api-job", args=[job.key])}
        )


class LetterheadViewSet(RecordViewSet):
    """What reports print on the cover and every page. A study has at most one."""

    model = Letterhead


class LogoSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(help_text="PNG or JPEG, up to 5 MB and 25 megapixels.")


class Logo(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(responses={(200, "image/png"): OpenApiTypes.BINARY} | refusals())
    def get(self, request: Request, study_id: int) -> HttpResponse:
        """The logo that reports print."""
        digest = letterheads.letterhead_of(_study(request, study_id)).logo
        if not digest:
            raise Missing
        return HttpResponse(StoredFile.read(study_id, digest), content_type="image/png")

    @extend_schema(request=LogoSerializer, responses={200: LetterheadViewSet().serializer_class} | refusals())
    def post(self, request: Request, study_id: int) -> Response:
        """Puts a logo on the study's letterhead. To take it off, set the letterhead's `logo` to ""."""
        study = _study(request, study_id)
        content = letterheads.read_logo(request.FILES.get("file"))
        with writing(user_of(request), study.id) as writer:
            letterhead = letterheads.set_logo(writer, content)
        return Response(kind_of(Letterhead).snapshots([letterhead])[0] | {"study": study.id})
