import hashlib
from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from hazop.api.base import RecordViewSet, user_of, write_once
from hazop.api.documentation import refusals
from hazop.models import StoredFile, Study
from hazop.services.errors import Missing
from hazop.services.writer import writing
from jobs.api.views import JobSerializer
from jobs.models import Job
from jobs.responses import attachment
from reports import models
from reports.dressing import checked_upload
from reports.exporting import export_study, options_for, start_export, template_file
from reports.kinds import only, set_only
from reports.options import FORMATS, LANGUAGES, PAPERS, SECTIONS
from reports.previews import preview_of
from reports.rendering import CONTENT_TYPES
from reports.warnings import warnings_of

EXPORT_PARAMETERS = [
    OpenApiParameter("format_name", str, "path", enum=FORMATS),
    OpenApiParameter("language", str, enum=LANGUAGES, description="By default, that of `Accept-Language`."),
    OpenApiParameter(
        "paper", str, enum=PAPERS, description="By default, that of the study's settings, or `a4`."
    ),
    OpenApiParameter("worksheet_paper", str, enum=PAPERS, description="For the worksheets and drawings."),
    OpenApiParameter(
        "sections",
        str,
        enum=list(SECTIONS),
        many=True,
        explode=False,
        description="By default, as the study's settings say.",
    ),
    OpenApiParameter("logo", bool, default=True),
    OpenApiParameter("template", bool, default=True, description="Whether Word uses the study's template."),
    OpenApiParameter("document", str, default="report", description="Which of the study's documents."),
    *(
        OpenApiParameter(name, str, many=True, explode=False, description=f"An extract, by {listed}.")
        for name, listed in (
            ("nodes", "id"),
            ("classes", "code"),
            ("columns", "id"),
            ("recommendations", "id"),
        )
    ),
]
FILES: dict[Any, Any] = {
    (200, each.partition(";")[0]): OpenApiTypes.BINARY for each in CONTENT_TYPES.values()
} | {(200, "application/json"): OpenApiTypes.OBJECT}


def _study(request: Request, study_id: int) -> Study:
    study = Study.objects.visible_to(user_of(request)).filter(pk=study_id).first()
    if study is None:
        raise Missing
    return study


def job_started(job: Job) -> Response:
    return Response(JobSerializer(job).data, 202, headers={"Location": reverse("api-job", args=[job.key])})


class Export(APIView):
    @extend_schema(parameters=EXPORT_PARAMETERS, responses=FILES | refusals())
    def get(self, request: Request, study_id: int, format_name: str) -> HttpResponse:
        """The study as a file. The answer waits for it."""
        study = _study(request, study_id)
        options = options_for(study, request.query_params, user_of(request))
        return attachment(export_study(study, format_name, options))

    @extend_schema(
        request=None,
        parameters=EXPORT_PARAMETERS,
        responses={202: JobSerializer, 429: OpenApiResponse(description="Too many unfinished jobs.")}
        | refusals(),
    )
    def post(self, request: Request, study_id: int, format_name: str) -> Response:
        """Starts the same export as a job, and answers at once. Follow its progress at `jobs/KEY/`."""
        study = _study(request, study_id)
        options = options_for(study, request.query_params, user_of(request))
        return job_started(start_export(user_of(request), study, format_name, options))


class LetterheadViewSet(RecordViewSet):
    """A report's document control. A study has at most one."""

    model = models.Letterhead


class SettingsViewSet(RecordViewSet):
    """The paper, language and outline of a study's report. A study has at most one."""

    model = models.ReportSettings


class PreviewSerializer(serializers.Serializer[Any]):
    html = serializers.CharField()


class SectionViewSet(RecordViewSet):
    """A section of the facilitator's own. Given only a `starter`, it gets starting text."""

    model = models.ReportSection
    order = ("study", "position")

    @extend_schema(responses={200: PreviewSerializer} | refusals())
    @action(detail=True)
    def preview(self, request: Request, pk: str) -> Response:
        """Its text as the report will print it, with today's figures."""
        section = self.get_object()
        return Response({"html": preview_of(section.study, section.text)})


class PictureViewSet(RecordViewSet):
    """A picture for own sections. `POST studies/ID/report-pictures/` uploads one."""

    model = models.ReportPicture


class AttachmentViewSet(RecordViewSet):
    """A PDF that the report carries as an appendix. `POST studies/ID/report-attachments/` uploads one."""

    model = models.ReportAttachment
    order = ("study", "position")


class ReferenceViewSet(RecordViewSet):
    """A document that the study rests on. The report lists the study's drawings too."""

    model = models.ReferenceDocument
    order = ("study", "position")


class AbbreviationViewSet(RecordViewSet):
    """Added to those that the report lists by itself, or in the place of one."""

    model = models.Abbreviation


class UploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()


class WarningsSerializer(serializers.Serializer[Any]):
    warnings = serializers.ListField(child=serializers.CharField())


def _uploaded(request: Request, study_id: int, what: str, status: int = 200) -> Response:
    study, file = _study(request, study_id), request.FILES.get("file")
    store = checked_upload(study, what, file, request.POST.get("title", ""))
    content = hashlib.sha256(b"".join(file.chunks())).hexdigest()
    return write_once(request, writing(user_of(request), study.id), store, status, content)


_WHOSE = OpenApiParameter("of", str, enum=["company", "client"], default="company")


def _logo_field(request: Request) -> str:
    whose = request.query_params.get("of")
    return "client_logo" if whose == "client" else "logo"


class Logo(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(parameters=[_WHOSE], responses={(200, "image/png"): OpenApiTypes.BINARY} | refusals())
    def get(self, request: Request, study_id: int) -> HttpResponse:
        """A logo that reports print."""
        digest = getattr(only(models.Letterhead, _study(request, study_id)), _logo_field(request))
        if not digest:
            raise Missing
        return HttpResponse(StoredFile.read(study_id, digest), content_type="image/png")

    @extend_schema(
        parameters=[_WHOSE],
        request=UploadSerializer,
        responses={200: LetterheadViewSet().serializer_class} | refusals(),
    )
    def post(self, request: Request, study_id: int) -> Response:
        """A PNG or JPEG of up to 5 MB. To take it off, set the letterhead's `logo` or `client_logo` to ""."""
        return _uploaded(request, study_id, _logo_field(request))


class Template(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        parameters=[OpenApiParameter("starter", bool)],
        responses={(200, CONTENT_TYPES["docx"]): OpenApiTypes.BINARY} | refusals(),
    )
    def get(self, request: Request, study_id: int) -> HttpResponse:
        """The study's Word template. With none, or with `starter=true`, one to start from."""
        starter = request.query_params.get("starter") == "true"
        return attachment(template_file(_study(request, study_id), starter=starter))

    @extend_schema(request=UploadSerializer, responses={200: WarningsSerializer} | refusals())
    def post(self, request: Request, study_id: int) -> Response:
        """A Word file of up to 10 MB with `{{report}}` in it. `warnings` names unknown placeholders."""
        return _uploaded(request, study_id, "template")

    @extend_schema(responses={204: None} | refusals())
    def delete(self, request: Request, study_id: int) -> Response:
        """Goes back to Guideword's own look."""
        with writing(user_of(request), _study(request, study_id).id) as writer:
            set_only(writer, models.ReportSettings, {"template": "", "template_name": ""})
        return Response(status=204)


class Pictures(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=UploadSerializer, responses={201: PictureViewSet().serializer_class} | refusals())
    def post(self, request: Request, study_id: int) -> Response:
        """A PNG or JPEG of up to 5 MB. An own section shows it with `![Caption](name)`."""
        return _uploaded(request, study_id, "picture", 201)


class Attachments(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        request=UploadSerializer, responses={201: AttachmentViewSet().serializer_class} | refusals()
    )
    def post(self, request: Request, study_id: int) -> Response:
        """A PDF of up to 25 MB and 200 pages, with an optional `title`."""
        return _uploaded(request, study_id, "attachment", 201)


class Warnings(APIView):
    @extend_schema(
        parameters=[OpenApiParameter("for", str, enum=FORMATS, default="pdf")],
        responses={200: WarningsSerializer} | refusals(),
    )
    def get(self, request: Request, study_id: int) -> Response:
        """What to know before the report goes out, such as characters that no font of the server has."""
        return Response(
            {"warnings": list(warnings_of(_study(request, study_id), request.query_params.get("for", "pdf")))}
        )
