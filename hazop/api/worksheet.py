from collections.abc import Sequence
from typing import Any

from django.db.models import Prefetch, prefetch_related_objects
from django_filters.rest_framework import ChoiceFilter
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from hazop.api.base import RecordViewSet
from hazop.api.documentation import IDEMPOTENCY_KEY, refusals
from hazop.api.filters import Mentions, Owner, by_class, filtering
from hazop.api.forms import OwnColumnsViewSet, own_column_fields
from hazop.api.ratings import RatingsSerializer, ratings_in_full
from hazop.api.studies import change_pages, page_of_changes
from hazop.methods.rating import STAGES
from hazop.models import Cause, Deviation, Node, Row, Study
from hazop.services.copies import duplicate
from hazop.services.cross_references import referred_to
from hazop.services.explanations import explain_fuzzy_risk
from hazop.services.history import row_history
from hazop.services.kinds import Values
from hazop.services.library import add_deviations
from hazop.services.writer import Writer


def _read_only_text() -> serializers.CharField:
    return serializers.CharField(read_only=True, allow_blank=True)


class ReferenceSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    number = serializers.CharField()
    risk = serializers.CharField(
        allow_null=True, help_text="Its current class, or that of the row that it refers to."
    )


class WorksheetViewSet(RecordViewSet):
    def more_about(self, record: Any) -> Values:
        return super().more_about(record) | {"number": record.number}

    @extend_schema(
        request=OpenApiTypes.OBJECT,
        parameters=[IDEMPOTENCY_KEY],
        responses={201: OpenApiTypes.OBJECT} | refusals(422),
    )
    @action(detail=True, methods=["post"])
    def duplicate(self, request: Request, pk: str) -> Response:
        """Copies the record with all that is under it. Fields in the body change the copy."""
        return self.act_on_record(
            lambda writer, record: self.stored(writer, duplicate(writer, record, self.sent_values(writer))),
            201,
        )


class NodeViewSet(WorksheetViewSet, OwnColumnsViewSet):
    model = Node
    order = ("study", "position")
    declared = {
        "number": _read_only_text(),
        **own_column_fields(),
        "library": serializers.CharField(
            write_only=True,
            required=False,
            help_text="Adds the deviations of one of the grids in the study's `library`.",
        ),
    }

    def create_record(self, writer: Writer) -> Any:
        node = super().create_record(writer)
        self._add_deviations(writer, node)
        return node

    def update_record(self, writer: Writer, record: Node) -> None:
        super().update_record(writer, record)
        self._add_deviations(writer, record)

    def _add_deviations(self, writer: Writer, node: Node) -> None:
        if (grid := self.request.data.get("library")) is not None:
            add_deviations(writer, node, grid)


@filtering(status=ChoiceFilter(choices=Deviation.Status.choices))
class DeviationViewSet(WorksheetViewSet):
    model = Deviation
    order = ("study", "node__position", "position")
    related = ("node",)
    declared = {"number": _read_only_text()}


@filtering(tag=Mentions("text"))
class CauseViewSet(WorksheetViewSet):
    model = Cause
    order = ("study", "deviation__node__position", "deviation__position", "position")
    related = ("deviation__node",)
    filtered_by = {"node": "deviation__node"}
    declared = {"number": _read_only_text()}


@filtering(
    tag=Mentions(
        *("cause__text", "consequence", "detection"),
        *(f"safeguards__{name}" for name in ("text", "tag", "equipment", "design_tags")),
    ),
    owner=Owner("recommendations__owner"),
    **by_class(),
)
class RowViewSet(WorksheetViewSet, OwnColumnsViewSet):
    model = Row
    order = ("study", *Row.WORKSHEET_ORDER)
    related = ("cause__deviation__node",)
    filtered_by = {
        "node": "cause__deviation__node",
        "deviation": "cause__deviation",
        "safeguard": "safeguards",
        "recommendation": "recommendations",
    }
    declared = {
        "ratings": RatingsSerializer(required=False),
        **own_column_fields(),
        "refers_to": ReferenceSerializer(read_only=True, allow_null=True),
        "unplaced_levels": serializers.DictField(required=False),
        **{name: _read_only_text() for name in ("number", "node_title", "deviation_text", "cause_text")},
    }

    def present(self, records: Sequence[Row]) -> list[Values]:
        prefetch_related_objects(records, Prefetch("study", Study.objects.only("matrix_definition")))
        prefetch_related_objects(
            [row for row in records if row.same_as_id], "same_as__cause__deviation__node"
        )
        return super().present(records)

    def more_about(self, record: Row) -> Values:
        return super().more_about(record) | {
            "ratings": ratings_in_full(record.study.risk_matrix, record.ratings),
            "refers_to": _reference(record.same_as) if record.same_as else None,
            "node_title": record.cause.deviation.node.title,
            "deviation_text": record.cause.deviation.text,
            "cause_text": record.cause.text,
        }

    @change_pages
    @action(detail=True)
    def history(self, request: Request, pk: str) -> Response:
        """The changes to the row, its cause and deviation, and the records that it cites."""
        return page_of_changes(self, row_history(self.get_object()))

    @extend_schema(
        parameters=[OpenApiParameter("stage", str, enum=STAGES, default="current")],
        responses={200: OpenApiTypes.OBJECT} | refusals(),
    )
    @action(detail=True)
    def fuzzy(self, request: Request, pk: str) -> Response:
        """The memberships and the rules behind the row's fuzzy risk."""
        row = self.get_object()
        return Response(explain_fuzzy_risk(row, request.query_params.get("stage", "current")).as_json())


def _reference(row: Row) -> Values:
    return {
        "id": row.id,
        "number": row.number,
        "risk": referred_to(row).ratings.get("current", {}).get("risk"),
    }
