from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from drawings.models import DrawingTag
from hazop.api.base import RecordViewSet
from hazop.services.writer import Writer


class DrawingTagViewSet(RecordViewSet):
    model = DrawingTag
    declared = {
        "box": serializers.ListField(
            child=serializers.FloatField(min_value=0, max_value=1),
            required=False,
            help_text="`[left, top, right, bottom]`, as fractions of the page. Empty if it is not drawn.",
        )
    }
    filtered_by = {"page": "page"}

    def get_queryset(self) -> QuerySet[Any]:
        """A dismissed tag reads as deleted, but a PATCH can bring it back."""
        records = super().get_queryset()
        if getattr(self, "swagger_fake_view", False) or self.request.method in ("PATCH", "POST"):
            return records
        return records.filter(dismissed=self.request.query_params.get("dismissed") == "true")

    @extend_schema(parameters=[OpenApiParameter("dismissed", bool, description="Only the dismissed tags.")])
    def list(self, request: Request) -> Response:
        return super().list(request)

    def delete_record(self, writer: Writer, record: DrawingTag) -> None:
        """One that was read is kept as dismissed, or the next reading would bring it back."""
        if record.as_read:
            writer.update(record, {"dismissed": True})
        else:
            writer.delete(record)
