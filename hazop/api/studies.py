from typing import Any

from django.db.models import Q, QuerySet
from django.http import HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext as _
from django_filters.rest_framework import ChoiceFilter, DateFilter
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import ApiToken
from hazop.api.base import RecordViewSet, user_of, write_once
from hazop.api.documentation import IDEMPOTENCY_KEY, ChangeSerializer, refusals
from hazop.api.filters import Exact, filtering
from hazop.api.forms import FormEffectSerializer, FormPreviewSerializer, FormSerializer
from hazop.live.stream import Stream
from hazop.models import Change, Invitation, Membership, Role, Study
from hazop.services import undo
from hazop.services.access import latest_sequences, session_holds
from hazop.services.errors import Invalid
from hazop.services.form_preview import preview_form
from hazop.services.kinds import Values
from hazop.services.library import LibraryGrid, library_of
from hazop.services.matrices import change_matrix
from hazop.services.matrix_rules import RiskMatrix
from hazop.services.members import invitation_secret
from hazop.services.search import search
from hazop.services.studies import STARTERS, delete_study, new_study
from hazop.services.writer import Writer

SINCE = OpenApiParameter("since", int, description="Only changes after this sequence number.")
EVENT = {
    "type": "object",
    "properties": {
        "id": {"type": "string", "description": "The change's sequence number."},
        "data": {"type": "string", "description": "The change as JSON, as in `changes/`."},
    },
}


class ReversalSerializer(serializers.Serializer[Any]):
    on_conflict = serializers.ChoiceField(undo.ON_CONFLICT, default=undo.REFUSE)


class SequenceSerializer(serializers.Serializer[Any]):
    sequence = serializers.IntegerField(help_text="The log's last change, once this is done.")
    reversed = serializers.CharField(allow_blank=True, help_text="What was undone or redone, in words.")


_reversal = extend_schema(
    request=ReversalSerializer,
    parameters=[IDEMPOTENCY_KEY],
    responses={200: SequenceSerializer} | refusals(409, 422),
)
change_pages = extend_schema(
    parameters=[SINCE], filters=False, responses={200: ChangeSerializer(many=True)} | refusals()
)


def page_of_changes(view: RecordViewSet, changes: QuerySet[Change]) -> Response:
    since = _sequence("since", view.request.query_params.get("since", "0"))
    changes = changes.filter(sequence__gt=since).select_related("edit__user").defer("edit__answer")
    changes = changes.order_by("sequence")
    return view.get_paginated_response([each.as_json() for each in view.paginate_queryset(changes) or []])


def _sequence(name: str, text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise Invalid({name: _("This must be a sequence number.")})
    return int(text)


def _with_status(studies: QuerySet[Study], _name: str, status: str) -> QuerySet[Study]:
    completed = Q(closed=True) | Q(completed_on__isnull=False)
    conditions = {"open": Q(closed=False), "closed": Q(closed=True), "completed": completed}
    return studies.filter(conditions.get(status, ~completed))


@filtering(
    external_id=Exact("external_id"),
    status=ChoiceFilter(
        method=_with_status, choices=[(each, each) for each in ("open", "closed", "in_progress", "completed")]
    ),
    revalidation_due_before=DateFilter("revalidation_due", "lt"),
)
class StudyViewSet(RecordViewSet):
    model = Study
    filtered_by = {"site_id": "site_id"}
    declared = {
        "matrix_definition": RiskMatrix(required=False),
        "matrix_moves": serializers.DictField(
            write_only=True,
            required=False,
            help_text='Where the rows of a removed level go, as `{"severity": {"5": "4"}}`. Null clears it.',
        ),
        "library": serializers.DictField(child=LibraryGrid(), required=False),
        "extra_columns": serializers.ListField(child=serializers.CharField(), required=False),
        "form": FormSerializer(required=False),
        "form_effects": FormEffectSerializer(
            many=True, read_only=True, help_text="Empty, but in the answer to a change of `form`."
        ),
        "template": serializers.IntegerField(
            write_only=True, required=False, help_text="For a new study: the template to start from."
        ),
        "role": serializers.ChoiceField(Role.values, read_only=True),
        "sequence": serializers.IntegerField(read_only=True),
    }

    # An action that sets this is open to a read-only token.
    stores_nothing = False
    _effects: Values = {}

    def more_about(self, record: Study) -> Values:
        # Most studies of a list have the same library and form, which take far longer to word than to read.
        worded = vars(self).setdefault("_worded", {})
        basis = repr((record.method, record.library, record.form, record.extra_columns))
        if basis not in worded:
            worded[basis] = {
                "library": library_of(record),
                "form": record.current_form().as_json(),
                "form_effects": [],
            }
        return {"role": record.role, "sequence": record.sequence, **worded[basis]}

    def stored(self, writer: Writer, record: Any) -> Values:
        return (
            super().stored(writer, record)
            | {"sequence": record.sequence + len(writer.changes)}
            | self._effects
        )

    def create(self, request: Request) -> Response:
        asked = {name: request.data[name] for name in STARTERS if request.data.get(name) is not None}
        start = next(map(STARTERS.get, asked), None) or new_study
        opening = start(user_of(request), self.sent_values(None) | asked)
        return write_once(request, opening, lambda writer: self.stored(writer, writer.study), 201)

    def update_record(self, writer: Writer, record: Study) -> None:
        if "form" in self.request.data:
            self._effects = {"form_effects": preview_form(record, self.request.data["form"])["effects"]}
        change_matrix(writer, self.sent_values(writer), self.request.data.get("matrix_moves"))

    def delete_record(self, writer: Writer, record: Study) -> None:
        delete_study(writer)

    @extend_schema(request=FormPreviewSerializer, responses={200: FormPreviewSerializer} | refusals())
    @action(detail=True, methods=["post"], url_path="form-preview", stores_nothing=True)
    def form_preview(self, request: Request, pk: str) -> Response:
        """What a change of `form` would do to the study's values and numbers. It stores nothing."""
        return Response(preview_form(self.get_object(), request.data.get("form", {})))

    @change_pages
    @action(detail=True)
    def changes(self, request: Request, pk: str) -> Response:
        """The change log, oldest first."""
        return page_of_changes(self, self.get_object().changes.all())

    @extend_schema(
        parameters=[SINCE, OpenApiParameter("Last-Event-ID", int, "header")],
        responses={(200, "text/event-stream"): EVENT} | refusals(),
    )
    @action(detail=True)
    def events(self, request: Request, pk: str) -> HttpResponseBase:
        """Server-sent events: each change as it happens, with its sequence number as `id`."""
        study, user, token = self.get_object(), user_of(request), request.auth
        since = request.headers.get("Last-Event-ID") or request.query_params.get("since")
        cursor = min(_sequence("Last-Event-ID", since), study.sequence) if since else study.sequence

        def access() -> dict[int, int]:
            if isinstance(token, ApiToken):
                allowed = ApiToken.valid().filter(pk=token.pk).exists()
            else:
                allowed = session_holds(request.session.session_key, user)
            return latest_sequences(user, [study.id]) if allowed else {}

        return Stream({study.id: cursor}, access, user.id).response(request._request)

    @_reversal
    @action(detail=True, methods=["post"])
    def undo(self, request: Request, pk: str) -> Response:
        """Reverses the caller's latest edit."""
        return self._reverse(undo.undo)

    @_reversal
    @action(detail=True, methods=["post"])
    def redo(self, request: Request, pk: str) -> Response:
        """Reverses the caller's latest undo."""
        return self._reverse(undo.redo)

    @extend_schema(
        parameters=[OpenApiParameter("q", str, required=True)],
        responses={200: OpenApiTypes.OBJECT} | refusals(),
    )
    @action(detail=True)
    def search(self, request: Request, pk: str) -> Response:
        """Cells that hold all the words of `q`, whatever their case and accents."""
        return Response({"results": search(self.get_object(), request.query_params.get("q", ""))})

    def _reverse(self, reverse_edit: Any) -> Response:
        options = ReversalSerializer(data=self.request.data)
        options.is_valid(raise_exception=True)

        def act(writer: Writer, study: Study) -> Values:
            words = reverse_edit(writer, options.validated_data["on_conflict"])
            return {"reversed": words, "sequence": study.sequence + len(writer.changes)}

        return self.act_on_record(act)


class MembershipViewSet(RecordViewSet):
    model = Membership
    declared = {"user": serializers.CharField(help_text="The user's name.")}
    related = ("user",)


class InvitationViewSet(RecordViewSet):
    """Deleting an invitation revokes its link."""

    model = Invitation
    declared = {"link": serializers.URLField(read_only=True)}

    def get_queryset(self) -> QuerySet[Invitation]:
        invitations = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):
            return invitations
        led = Membership.objects.filter(user=user_of(self.request), role=Role.FACILITATOR)
        return invitations.filter(study__in=led.values("study"))

    def more_about(self, record: Invitation) -> Values:
        link = self.request.build_absolute_uri(reverse("join", args=[invitation_secret(record)]))
        return super().more_about(record) | {"link": link}
