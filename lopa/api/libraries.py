from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from hazop.api.base import RecordViewSet, user_of, write_once
from hazop.api.documentation import IDEMPOTENCY_KEY, refusals
from hazop.models import Safeguard, Study
from hazop.services.kinds import Values, kind_of
from hazop.services.writer import Writer, writing
from lopa.api.scenarios import visible_safeguard
from lopa.models import LibraryEntry
from lopa.services.libraries import LibraryEntryKind, copy_libraries, entries, in_language, layer_values


class LibraryEntryViewSet(RecordViewSet):
    """The team's own entries. One with a shipped entry's `code` takes its place."""

    model = LibraryEntry


class OfferedEntrySerializer(serializers.ModelSerializer[LibraryEntry]):
    class Meta:
        model = LibraryEntry
        fields = [name for name in LibraryEntryKind.inputs if name != "hidden"]


class CopyLibrariesSerializer(serializers.Serializer[Any]):
    source = serializers.IntegerField(help_text="The id of another study of yours.")  # type: ignore[assignment]


class Libraries(APIView):
    @extend_schema(responses={200: OfferedEntrySerializer(many=True)} | refusals())
    def get(self, request: Request, pk: int) -> Response:
        """The initiating events and layers that the study can choose from: shipped, changed and added."""
        study = get_object_or_404(Study.objects.visible_to(user_of(request)), pk=pk)
        worded = [
            entry | {part: in_language(entry[part]) for part in ("name", "source")}
            for entry in entries(study)
        ]
        return Response(OfferedEntrySerializer(worded, many=True).data)  # type: ignore[arg-type]

    @extend_schema(
        request=CopyLibrariesSerializer,
        parameters=[IDEMPOTENCY_KEY],
        responses={200: OpenApiTypes.OBJECT} | refusals(422),
    )
    def post(self, request: Request, pk: int) -> Response:
        """Copies the changes and additions of another study's libraries, and answers with their `count`."""
        return write_once(
            request,
            writing(user_of(request), pk),
            lambda writer: {"count": copy_libraries(writer, request.data.get("source"))},
        )


class ChosenEntrySerializer(serializers.Serializer[Any]):
    entry = serializers.CharField(help_text="The code of a layer in the study's library.")


class PfdFromLibrary(APIView):
    @extend_schema(
        request=ChosenEntrySerializer,
        parameters=[IDEMPOTENCY_KEY],
        responses={200: OpenApiTypes.OBJECT} | refusals(422),
    )
    def post(self, request: Request, pk: int) -> Response:
        """Copies a library layer's PFD, type and source to the safeguard, and answers with the safeguard."""
        kind = kind_of(Safeguard)

        def act(writer: Writer) -> Values:
            values = layer_values(writer.study, request.data.get("entry"))
            return kind.snapshots([writer.update(writer.get(kind, pk), values)])[0]

        return write_once(request, writing(user_of(request), visible_safeguard(request, pk).study_id), act)
