import hashlib
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from drawings.models import Drawing, Mark
from drawings.rendering import limits
from drawings.responses import image_response, original_response
from drawings.services.files import checked_upload
from drawings.services.kinds import store_upload
from drawings.services.pictures import picture, sheet_of
from drawings.services.reading import check_pages, read_again, read_if_short
from hazop.api.base import RecordViewSet, user_of, write_once
from hazop.api.documentation import IDEMPOTENCY_KEY, IF_MATCH, refusals
from hazop.api.parsing import ObjectParser
from hazop.models import Role, Study, has_role
from hazop.services.errors import Forbidden, Missing
from hazop.services.kinds import Values
from hazop.services.writer import Writer, writing


class DrawingFileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(
        help_text=f"PDF, PNG, JPEG or DEXPI XML: up to {limits.MOST_MEGABYTES} MB, {limits.MOST_PAGES} pages "
        f"and {limits.MOST_MEGAPIXELS} million pixels."
    )
    number = serializers.CharField(required=False)
    revision = serializers.CharField(required=False)
    title = serializers.CharField(required=False)


class DrawingUploadSerializer(DrawingFileSerializer):
    study = serializers.IntegerField()


def _pairs(field: "serializers.Field[Any, Any, Any, Any]", **options: Any) -> serializers.ListField:
    return serializers.ListField(
        child=serializers.ListField(child=field, min_length=2, max_length=2), **options
    )


class DrawingViewSet(RecordViewSet):
    model = Drawing
    declared = {
        "pages": _pairs(serializers.IntegerField(), read_only=True, help_text="Width and height, in pixels."),
        "progress": serializers.FloatField(read_only=True, help_text="Of the reading, from 0 to 1."),
    }
    order = ("study", "position")

    def more_about(self, record: Drawing) -> Values:
        return super().more_about(record) | _state_of(record)

    def get_parsers(self) -> list[Any]:
        uploads = self.request and self.request.method == "POST" and not self.request.path.endswith("/read/")
        return [MultiPartParser() if uploads else ObjectParser()]

    def create(self, request: Request) -> Response:
        """Uploads a drawing. Without a number, it takes the file's name."""
        return self._upload(self._study_of_new_record(), None, 201)

    @action(detail=True, methods=["get", "post"])
    def file(self, request: Request, pk: str) -> HttpResponse:
        drawing = self.get_object()
        if request.method == "POST":
            return self._upload(drawing.study_id, drawing.id, 200)
        return original_response(drawing)

    @extend_schema(
        parameters=[OpenApiParameter("page", int, description="From 1, which is the default.")],
        responses={(200, "image/*"): OpenApiTypes.BINARY} | refusals(),
    )
    @action(detail=True)
    def picture(self, request: Request, pk: str) -> HttpResponse:
        """One page with its marks, as PNG or JPEG."""
        drawing, page = self.get_object(), request.query_params.get("page", "1")
        if page not in map(str, range(1, len(drawing.pages) + 1)):
            raise Missing
        marks = list(drawing.marks.filter(page=page).select_related("node").order_by("id"))
        return image_response(picture(drawing.study_id, sheet_of(drawing, int(page), marks)))

    @action(detail=True, methods=["post"])
    def read(self, request: Request, pk: str) -> Response:
        """Reads the tags again. What people added, corrected or dismissed stays."""

        def ask(writer: Writer, drawing: Drawing) -> Values:
            read_again(writer, drawing, by_ocr=request.data.get("ocr") is True)
            return self.stored(writer, drawing)

        return _with_tags(self.act_on_record(ask))

    def _upload(self, study_id: int, drawing_id: int | None, status: int) -> Response:
        request, user = self.request, user_of(self.request)
        study = Study.objects.visible_to(user).get(pk=study_id)
        if not has_role(study.role, Role.EDITOR):
            raise Forbidden
        upload = request.data.get("file")
        content = checked_upload(upload)
        check_pages(content, study.tag_pattern)
        values = {
            name: request.data[name] for name in ("number", "revision", "title") if name in request.POST
        }

        def store(writer: Writer) -> Values:
            drawing = writer.get(self.kind, drawing_id) if drawing_id else None
            if drawing:
                self._check_version(drawing)
            return self.stored(writer, store_upload(writer, str(upload), content, values, drawing))

        sent = f"{study_id} {values} {hashlib.sha256(content).hexdigest()}"
        return _with_tags(write_once(request, writing(user, study_id), store, status, sent))


def _state_of(drawing: Drawing) -> Values:
    state = drawing.tags_state or Drawing.TagsState.READING
    return {"tags_state": state, "progress": drawing.progress if state == Drawing.TagsState.READING else 1}


def _with_tags(response: Response) -> Response:
    """A short drawing has its tags by the time that the answer comes."""
    read_if_short(response.data["id"])
    if drawing := Drawing.objects.filter(pk=response.data["id"]).first():
        response.data = response.data | _state_of(drawing) | {"reading": drawing.reading}
    return response


class ReadAgainSerializer(serializers.Serializer[Any]):
    ocr = serializers.BooleanField(required=False, help_text="Reads the pages that have text by OCR too.")


# Only now does the class have its serializer.
extend_schema_view(
    create=extend_schema(request={"multipart/form-data": DrawingUploadSerializer}),
    read=extend_schema(
        request=ReadAgainSerializer, responses={200: vars(DrawingViewSet)["serializer_class"]} | refusals()
    ),
    file=[
        extend_schema(
            methods=["GET"],
            description="The file as it was uploaded.",
            responses={(200, "*/*"): OpenApiTypes.BINARY} | refusals(),
        ),
        extend_schema(
            methods=["POST"],
            description="Puts another file, such as a later revision, under the drawing's marks.",
            request={"multipart/form-data": DrawingFileSerializer},
            parameters=[IDEMPOTENCY_KEY, IF_MATCH],
            responses={200: vars(DrawingViewSet)["serializer_class"]} | refusals(412, 422),
        ),
    ],
)(DrawingViewSet)


class MarkViewSet(RecordViewSet):
    model = Mark
    declared = {
        "points": _pairs(
            serializers.FloatField(min_value=0, max_value=1),
            help_text="`[x, y]` as fractions of the page, from its top left corner.",
        )
    }
