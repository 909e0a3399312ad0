import hashlib
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from audit.models import Evidence
from audit.services import file_types
from audit.services.evidence import attach, download
from audit.services.spreadsheets import MEDIA_TYPES, register_file
from hazop.api.base import RecordViewSet, user_of, write_once
from hazop.api.documentation import refusals
from hazop.api.recommendations import RecommendationViewSet
from hazop.models import Recommendation
from hazop.services.actions import ActionFilters, listed, read_filters
from hazop.services.errors import Invalid
from hazop.services.kinds import Values, kind_of
from hazop.services.writer import Writer, writing

_A_FILE = {(200, "*/*"): OpenApiTypes.BINARY} | refusals()


class EvidenceUploadSerializer(serializers.Serializer[Any]):
    recommendation = serializers.IntegerField()
    file = serializers.FileField(
        help_text=f"{', '.join(file_types.TYPES)}. Up to {file_types.MOST_MEGABYTES} MB, checked by content."
    )


class EvidenceViewSet(RecordViewSet):
    """Files that show what was done. Editors may attach them, and so may the action's owner."""

    model = Evidence
    parser_classes = (MultiPartParser,)
    http_method_names = ["get", "post", "delete", "head", "options"]

    def create(self, request: Request) -> Response:
        study_id, upload = self._study_of_new_record(), request.data.get("file")
        if not isinstance(upload, UploadedFile):
            raise Invalid({"file": _("Choose a file to upload.")})
        file_types.check_size(upload.size or 0)
        owner, name, content = int(request.data["recommendation"]), str(upload.name), upload.read()

        def store(writer: Writer) -> Values:
            return self.stored(
                writer, attach(writer, writer.get(kind_of(Recommendation), owner), name, content)
            )

        sent = f"{owner} {name} {hashlib.sha256(content).hexdigest()}"
        return write_once(request, writing(user_of(request), study_id), store, 201, sent)

    @extend_schema(responses=_A_FILE)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponse:
        """The file as it was uploaded."""
        return download(self.get_object())


extend_schema_view(create=extend_schema(request={"multipart/form-data": EvidenceUploadSerializer}))(
    EvidenceViewSet
)


class RegisterFileViewSet(RecommendationViewSet):
    @extend_schema(
        parameters=[ActionFilters, OpenApiParameter("file_format", str, "path", enum=list(MEDIA_TYPES))],
        responses=_A_FILE,
        filters=True,
    )
    def export(self, request: Request, file_format: str) -> HttpResponse:
        """The recommendations that the list's filters select, as a spreadsheet."""
        records = self.filter_queryset(self.get_queryset())
        return register_file(
            listed(records, read_filters(request.query_params), user_of(request)), file_format
        )
