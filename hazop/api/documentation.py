"""Serializers that describe records in the OpenAPI document. The services do the checking."""

from collections.abc import Mapping
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse
from rest_framework import serializers

from hazop.models import Study
from hazop.services.kinds import Kind

IF_MATCH = OpenApiParameter("If-Match", str, "header", description='The version that was read, as `"3"`.')
IDEMPOTENCY_KEY = OpenApiParameter(
    "Idempotency-Key", str, "header", description="A repeat gets the first answer, and changes nothing."
)
_REFUSALS = {
    400: "Bad input, by field.",
    401: "No valid token.",
    403: "The role or the token is read-only.",
    404: "No such record among the caller's studies.",
    409: "Someone has since changed the same thing.",
    412: "`If-Match` is stale.",
    422: "The `Idempotency-Key` was used with another body.",
}


def refusals(*statuses: int) -> dict[int, Any]:
    """These, and the ones that any route may give."""
    return {
        status: OpenApiResponse(OpenApiTypes.OBJECT, _REFUSALS[status])
        for status in sorted({400, 401, 403, 404, *statuses})
    }


def serializer_for(kind: Kind[Any], declared: Mapping[str, Any]) -> type[serializers.Serializer[Any]]:
    study = [] if kind.model is Study else ["study"]
    declared = {
        "key": serializers.CharField(read_only=True, help_text="Stays the same in copies."),
        **declared,
    }
    options = {
        "model": kind.model,
        "fields": list(dict.fromkeys(["id", "key", "version", *study, *kind.fields, *declared])),
        "read_only_fields": ["version", *kind.results, *(study if kind.parent else [])],
        "validators": [],
    }
    attributes = {"Meta": type("Meta", (), options), **declared}
    return type(f"{kind.model.__name__}Serializer", (serializers.ModelSerializer,), attributes)


def record_answers(serializer: Any) -> dict[str, dict[str, Any]]:
    return {
        "list": {"responses": {200: serializer} | refusals()},
        "retrieve": {"responses": {200: serializer} | refusals()},
        "create": {"responses": {201: serializer} | refusals(422), "parameters": [IDEMPOTENCY_KEY]},
        "partial_update": {"responses": {200: serializer} | refusals(412), "parameters": [IF_MATCH]},
        "destroy": {"responses": {204: None} | refusals(412), "parameters": [IF_MATCH]},
    }


class ChangeSerializer(serializers.Serializer[Any]):
    sequence = serializers.IntegerField()
    study = serializers.IntegerField()
    edit = serializers.IntegerField(help_text="The changes of one edit share this number.")
    purpose = serializers.ChoiceField(["do", "undo", "redo"])
    user = serializers.CharField()
    time = serializers.DateTimeField()
    kind = serializers.CharField()
    id = serializers.IntegerField(help_text="The record's id.")
    key = serializers.CharField()
    version = serializers.IntegerField()
    action = serializers.ChoiceField(["create", "update", "delete"])
    derived = serializers.BooleanField(help_text="True for a recalculation.")
    before = serializers.DictField(allow_null=True)
    after = serializers.DictField(allow_null=True, help_text="An update has only the fields that changed.")
    cited = serializers.DictField(allow_null=True, help_text="The records that were linked or unlinked.")
