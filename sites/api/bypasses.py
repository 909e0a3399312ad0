from functools import cached_property

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import User
from hazop.api.base import user_of
from hazop.api.documentation import refusals
from hazop.services.kinds import Values
from impact.api.answers import Assessment
from impact.models import Bypass
from impact.services.bypasses import (
    bypasses_of,
    change_bypass,
    end_bypass,
    keep_bypass,
    kept_assessment,
    readable_by,
)
from sites.api.base import SiteRecordViewSet

_STATES = ("in_force", "overdue", "ended")


class BypassSerializer(serializers.ModelSerializer[Bypass]):
    tags = serializers.ListField(child=serializers.CharField())
    hours = serializers.FloatField(write_only=True, required=False, help_text="From now, in place of `ends`.")
    state = serializers.ChoiceField(_STATES, read_only=True)
    assessment = serializers.SerializerMethodField(help_text="As it was kept, in the caller's studies.")

    class Meta:
        model = Bypass
        read_only_fields = ("version", "starts", "kept_by", "ended", "ended_by", "amendments")
        fields = (
            *("id", "site", "tags", "reason", "measures", "approver", "hours", "ends", "state"),
            *(*read_only_fields, "assessment"),
        )
        extra_kwargs = {"ends": {"required": False}}

    @cached_property
    def _readable(self) -> set[int]:
        return readable_by(self.context["request"].user)

    @extend_schema_field(Assessment)
    def get_assessment(self, bypass: Bypass) -> Values:
        return kept_assessment(bypass, self._readable)


class BypassViewSet(SiteRecordViewSet):
    """Assessments that were acted on. One is never deleted: it counts until it is ended."""

    serializer_class = BypassSerializer
    fixed = ("site", "tags")
    http_method_names = [name for name in SiteRecordViewSet.http_method_names if name != "delete"]

    def visible(self, user: User) -> QuerySet[Bypass]:
        return bypasses_of(user)

    def make(self, user: User, values: Values) -> Bypass:
        return keep_bypass(user, values.pop("site", None), values)

    def change(self, user: User, record: Bypass, values: Values) -> Bypass:
        return change_bypass(user, record, values)

    @extend_schema(request=None, responses={200: BypassSerializer} | refusals())
    @action(detail=True, methods=["post"])
    def end(self, request: Request, pk: str) -> Response:
        """The tags are back in service."""
        return Response(self.get_serializer(end_bypass(user_of(request), self.get_object())).data)
