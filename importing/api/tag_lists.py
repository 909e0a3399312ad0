"""An instrument or equipment list, as another source of a study's tags."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from drawings.models import Drawing
from drawings.reading.listing import tags_listed
from drawings.services.tags import store_list
from hazop.api.base import user_of, write_once
from hazop.api.documentation import IDEMPOTENCY_KEY, refusals
from hazop.models import Role, Study, has_role
from hazop.services.errors import Forbidden, Invalid
from hazop.services.kinds import Values, kind_of
from hazop.services.writer import Writer, writing
from importing.reading import Choices
from importing.sil.loading import read_rows
from importing.tasks import wait_for
from importing.uploads import source_of


class TagListUpload(serializers.Serializer[Any]):
    file = serializers.FileField(help_text="A workbook or a CSV file, with a column of tags.")
    drawing = serializers.IntegerField(required=False, help_text="The earlier list that this one replaces.")


class TagListStored(serializers.Serializer[Any]):
    id = serializers.IntegerField(help_text="The list is kept among the drawings.")
    key = serializers.CharField()
    tags = serializers.IntegerField(help_text="How many it has.")


class TagList(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        request=TagListUpload, parameters=[IDEMPOTENCY_KEY], responses={201: TagListStored} | refusals()
    )
    def post(self, request: Request, study_id: int) -> Response:
        study = get_object_or_404(Study.objects.visible_to(user_of(request)), pk=study_id)
        if not has_role(study.role, Role.EDITOR):
            raise Forbidden
        file, replaced = request.FILES.get("file"), str(request.data.get("drawing", ""))
        if not isinstance(file, UploadedFile):
            raise Invalid({"file": _("This is required.")})
        source = source_of(file, Choices())
        found = tags_listed(wait_for(read_rows, source).result["sheets"], study.tag_pattern)
        if not found:
            raise Invalid({"file": _("No tags were found. Put them in a column headed “Tag”.")})

        def store(writer: Writer) -> Values:
            reference = int(replaced[:19]) if replaced.isdecimal() else replaced
            earlier = writer.get(kind_of(Drawing), reference) if replaced else None
            drawing = store_list(writer, str(file), source.content, found, earlier)
            return {
                "id": drawing.id,
                "key": drawing.key,
                "tags": drawing.tags.filter(dismissed=False).count(),
            }

        return write_once(request, writing(user_of(request), study.id), store, 201, f"{replaced} {found}")
