"""Human tasks, event trees, factors, groups and links."""

from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from hazop.api.base import RecordViewSet, user_of, write_once
from hazop.api.documentation import IDEMPOTENCY_KEY, refusals
from hazop.services.cleaning import LARGEST_ID
from hazop.services.errors import Refused
from hazop.services.writer import Writer, writing
from lopa import pictures
from lopa.api import results
from lopa.methods import spar_h
from lopa.models import ConsequenceGroup, EventTree, FrequencyLink, HumanTask, LopaFactor
from lopa.services.groups import group_by_consequence
from lopa.services.links import link_frequency
from lopa.services.sheets import lopa_sheets

as_picture = extend_schema(responses={(200, "image/svg+xml"): OpenApiTypes.STR} | refusals())


def picture(svg: str) -> HttpResponse:
    if not svg:
        raise Refused(_("There is nothing to draw yet."))
    return HttpResponse(svg, content_type="image/svg+xml; charset=utf-8")


def _levels() -> serializers.DictField:
    help_text = f"Levels by factor: {', '.join(spar_h.FACTORS)}. An unnamed factor is nominal."
    return serializers.DictField(
        child=serializers.CharField(allow_null=True), required=False, help_text=help_text
    )


class HumanTaskViewSet(RecordViewSet):
    """A new task that is given only `diagnosis`, or only `action`, has only that part."""

    model = HumanTask
    order = ("study", "position")
    declared = {
        "diagnosis": _levels(),
        "action": _levels(),
        "result": results.TaskResultSerializer(read_only=True),
    }

    def create_record(self, writer: Writer) -> Any:
        values = self.sent_values(writer)
        parts = {f"has_{part}": values.get(part) is not None for part in spar_h.NOMINAL}
        return writer.create(HumanTask, (parts if any(parts.values()) else {}) | values)


class BranchSerializer(serializers.Serializer[Any]):
    after = serializers.CharField(required=False, help_text="The branch before it. Absent at the first fork.")
    order = serializers.FloatField(required=False)
    name = serializers.CharField(required=False)
    probability = serializers.FloatField(required=False, allow_null=True)
    rest = serializers.BooleanField(required=False, help_text="It takes what the others of its fork leave.")
    source = serializers.CharField(required=False)  # type: ignore[assignment]


class EventTreeViewSet(RecordViewSet):
    """It starts from one of `initiating_frequency`, `task` and `row`. Giving one clears the others."""

    model = EventTree
    order = ("study", "position")
    declared = {
        "branches": serializers.DictField(
            child=BranchSerializer(allow_null=True),
            required=False,
            help_text="By a key of your choice. Null deletes a branch and all that follows it.",
        ),
        "result": results.TreeResultSerializer(read_only=True),
    }

    @as_picture
    @action(detail=True)
    def drawing(self, request: Request, pk: str) -> HttpResponse:
        return picture(pictures.event_tree(self.get_object()))


class LopaFactorViewSet(RecordViewSet):
    """An enabling condition or a conditional modifier, with a `probability` or `hours_a_year`."""

    model = LopaFactor
    order = ("study", "scenario_id", "position")
    declared = {
        "categories": serializers.ListField(
            child=serializers.CharField(), required=False, help_text="With none, it applies to all."
        )
    }


class StudyNamedSerializer(serializers.Serializer[Any]):
    study = serializers.IntegerField(min_value=1, max_value=LARGEST_ID)


class ConsequenceGroupViewSet(RecordViewSet):
    """A scenario joins a group through its own `group`."""

    model = ConsequenceGroup
    order = ("study", "position")
    declared = {"result": results.GroupResultSerializer(read_only=True)}

    @extend_schema(
        request=StudyNamedSerializer,
        parameters=[IDEMPOTENCY_KEY],
        responses={200: OpenApiTypes.OBJECT} | refusals(422),
    )
    @action(detail=False, methods=["post"])
    def gather(self, request: Request) -> Response:
        """Groups the scenarios whose consequences read the same. Answers with the ids of the `groups`."""
        sent = StudyNamedSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        opening = writing(user_of(request), sent.validated_data["study"])
        return write_once(
            request, opening, lambda w: {"groups": [each.id for each in group_by_consequence(w)]}
        )

    @as_picture
    @action(detail=True, url_path="bow-tie")
    def bow_tie(self, request: Request, pk: str) -> HttpResponse:
        group = self.get_object()
        return picture(pictures.bow_tie(group, lopa_sheets(group.study, group.scenarios.all())))


class FrequencyLinkViewSet(RecordViewSet):
    """The row's current frequency follows its `scenario`, or an `outcome` of a `tree`.

    Outcomes add up. A scenario replaces them, and they replace it.
    Deleting the last link, or typing a frequency, leaves the row with its own.
    """

    model = FrequencyLink
    http_method_names = ["get", "post", "delete", "head", "options"]

    def create_record(self, writer: Writer) -> Any:
        return link_frequency(writer, self.sent_values(writer))
