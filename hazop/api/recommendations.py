from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from hazop.api.base import user_of, write_once
from hazop.api.documentation import IDEMPOTENCY_KEY, refusals
from hazop.api.filters import Exact, Mentions, by_class, filtering
from hazop.api.forms import OwnColumnsViewSet, own_column_fields
from hazop.methods.urgency import PRIORITIES
from hazop.models import Recommendation
from hazop.services.actions import ActionFilters, actions_of, listed, narrowed, read_filters
from hazop.services.cleaning import LARGEST_ID
from hazop.services.errors import Invalid
from hazop.services.kinds import Values
from hazop.services.writer import Writer, writing

_MOST_AT_ONCE = 1000


class BulkEditSerializer(serializers.Serializer[Any]):
    study = serializers.IntegerField(min_value=1, max_value=LARGEST_ID)
    ids = serializers.ListField(child=serializers.IntegerField(), min_length=1, max_length=_MOST_AT_ONCE)
    values = serializers.DictField(allow_empty=False, help_text="The fields to set, as in a PATCH.")


class BulkAnswerSerializer(serializers.Serializer[Any]):
    changed = serializers.IntegerField(help_text="How many did not have these values already.")


@filtering(external_id=Exact("external_id"), tag=Mentions("text"), **by_class("rows__"))
class RecommendationViewSet(OwnColumnsViewSet):
    """Done and verified need a `response`, and so does rejected: its reason.

    A viewer whose account is the `assignee` may write `status` and `response`, but not verify.
    """

    model = Recommendation
    order = ("study", "number")
    filtered_by = {"row": "rows"}
    declared = {
        **own_column_fields(),
        "priority": serializers.ChoiceField(PRIORITIES, read_only=True, help_text="From its worst row."),
        "overdue": serializers.BooleanField(read_only=True),
        "owner_warning": serializers.CharField(read_only=True, help_text="Why its owner is not reached."),
        "rows": serializers.ListField(child=serializers.IntegerField(), read_only=True),
    }

    def present(self, records: Sequence[Recommendation]) -> list[Values]:
        return [
            values
            | {"label": each.record.shown_number}
            | {"priority": each.priority, "overdue": each.overdue, "rows": [row.id for row in each.rows]}
            | {"owner_warning": each.owner_warning}
            for values, each in zip(super().present(records), actions_of(records), strict=True)
        ]

    @extend_schema(parameters=[ActionFilters])
    def list(self, request: Request) -> Response:
        filters, user = read_filters(request.query_params), user_of(request)
        records: Any = self.filter_queryset(self.get_queryset())
        if "priority" in filters or filters.get("order") == "urgency":
            ordered: Any = listed(records, filters, user)
            page = [each.record for each in self.paginate_queryset(ordered) or []]
        else:
            page = self.paginate_queryset(narrowed(records, filters, user)) or []
        return self.get_paginated_response(self.present(page))

    @extend_schema(
        request=BulkEditSerializer,
        parameters=[IDEMPOTENCY_KEY],
        responses={200: BulkAnswerSerializer} | refusals(422),
    )
    @action(detail=False, methods=["post"])
    def bulk(self, request: Request) -> Response:
        """Sets the same values on several, as one edit. If one is refused, none is changed."""
        sent = BulkEditSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        study, ids, values = (sent.validated_data[name] for name in ("study", "ids", "values"))
        return write_once(request, writing(user_of(request), study), lambda w: self._edit_all(w, ids, values))

    def _edit_all(self, writer: Writer, ids: Sequence[int], values: Values) -> Values:
        try:
            records = writer.referenced(self.kind, ids)
        except ValidationError as error:
            raise Invalid({"ids": error.messages}) from None
        for record in records:
            try:
                writer.update(record, values)
            except Invalid as error:
                where = _("Recommendation %(number)s was refused, so none was changed.") % {
                    "number": record.label or record.number
                }
                raise Invalid(error.errors | {"ids": where}) from None
        return {"changed": len(writer.changes)}
