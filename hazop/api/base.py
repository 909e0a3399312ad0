"""One viewset serves every kind. It reads snapshots and writes through the Writer, as the pages do."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from datetime import UTC, datetime
from typing import Any, ClassVar, cast

from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.http import parse_etags
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from accounts.models import User
from hazop.api import documentation
from hazop.models import Record, Study
from hazop.services.cleaning import LARGEST_ID
from hazop.services.errors import Invalid, Missing, Refused, Stale
from hazop.services.kinds import Kind, Values, kind_of
from hazop.services.receipts import receipt_for, stored_answer
from hazop.services.turns import a_turn, claim
from hazop.services.updates import deleted_since, updated_since
from hazop.services.writer import Writer, writing


class KeyReused(Refused):
    status = 422


class IdFilter(filters.Filter):  # type: ignore[misc]
    field_class = forms.IntegerField

    def __init__(self, field_name: str) -> None:
        super().__init__(field_name, min_value=1, max_value=LARGEST_ID)


@extend_schema_field(OpenApiTypes.DATETIME)
class SinceFilter(filters.CharFilter):  # type: ignore[misc]
    """Only describes the parameter. The viewset applies it, since it also lists what was deleted."""

    def __init__(self) -> None:
        super().__init__(
            method=lambda records, _name, _moment: records,
            label="Only what was made, changed or recalculated at or after this time. "
            "The answer then also has `deleted`: the ids that have gone since.",
        )


def user_of(request: Request) -> User:
    return cast(User, request.user)


def write_once(
    request: Request,
    opening: AbstractContextManager[Writer],
    act: Callable[[Writer], Any],
    status: int = 200,
    content: str | None = None,
) -> Response:
    """Runs `act` in a new edit, unless the request repeats an `Idempotency-Key`.

    `content` stands for the body where that is not JSON.
    """
    key = request.headers.get("Idempotency-Key")
    if not key or request.method != "POST":
        with opening as writer:
            return Response(act(writer), status)
    receipt = receipt_for(request.path, key)
    sent = receipt_for(json.dumps(request.data, sort_keys=True) if content is None else content)
    with a_turn(steps_aside=True):
        # A new study has no row of its own to wait on.
        claim(f"receipt-{user_of(request).pk}-{receipt}")
        user = User.objects.select_for_update(no_key=True).get(pk=user_of(request).pk)
        answer = stored_answer(user, receipt)
        if answer is None:
            with opening as writer:
                answer = {"sent": sent, "body": act(writer)}
                writer.edit.receipt, writer.edit.answer = receipt, answer
    if answer["sent"] != sent:
        raise KeyReused(_("This Idempotency-Key was already used with another body."))
    return Response(answer["body"], status)


class RecordViewSet(GenericViewSet[Any]):
    model: ClassVar[type[Any]]
    # Fields that the model does not describe well enough, or does not have.
    declared: ClassVar[Mapping[str, serializers.Field[Any, Any, Any, Any]]] = {}
    # Besides `study` and the kind's own references: the name of a filter, and its look-up.
    filtered_by: ClassVar[Mapping[str, str]] = {}
    order: ClassVar[Sequence[str]] = ("id",)
    related: ClassVar[Sequence[str]] = ()

    lookup_value_regex = "[0-9]{1,18}"
    http_method_names = ["get", "post", "patch", "delete", "head", "options"]

    def __init_subclass__(cls) -> None:
        if "model" not in vars(cls):
            return
        kind = kind_of(cls.model)
        cls.serializer_class = documentation.serializer_for(kind, cls.declared)
        lookups = {"study": "id" if cls.model is Study else "study"}
        lookups |= {name: name for name in kind.references} | dict(cls.filtered_by)
        id_filters = {name: IdFilter(lookup) for name, lookup in lookups.items()}
        id_filters["updated_since"] = SinceFilter()
        cls.filterset_class = type("Filters", (filters.FilterSet,), id_filters)  # type: ignore[attr-defined]
        answers = documentation.record_answers(cls.serializer_class)
        extend_schema_view(**{name: extend_schema(**schema) for name, schema in answers.items()})(cls)

    @property
    def kind(self) -> Kind[Any]:
        return kind_of(self.model)

    def get_queryset(self) -> QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return self.kind.objects.none()
        studies = Study.objects.visible_to(user_of(self.request))
        records = studies if self.model is Study else self.kind.objects.filter(study__in=studies.values("id"))
        return (records.select_related(*self.related) if self.related else records).order_by(*self.order)

    def filter_queryset(self, queryset: Any) -> Any:
        moment = self._since()
        filtered = super().filter_queryset(queryset)
        study = _as_id(self.request.query_params.get("study"))
        # An empty list would tell a program that has lost its access that the study has no records.
        if (
            type(study) is int
            and not Study.objects.visible_to(user_of(self.request)).filter(pk=study).exists()
        ):
            raise Missing(_("There is no such %(field)s among your studies.") % {"field": "study"})
        if moment:
            return updated_since(filtered, self.kind, user_of(self.request), self._studies(), moment)
        return filtered

    def get_paginated_response(self, data: Any) -> Response:
        response = super().get_paginated_response(data)
        if moment := self._since():
            response.data["deleted"] = deleted_since(
                self.kind, user_of(self.request), self._studies(), moment
            )
        return response

    def present(self, records: Sequence[Any]) -> list[Values]:
        pairs = zip(records, self.kind.snapshots(records), strict=True)
        return [snapshot | self.more_about(record) for record, snapshot in pairs]

    def more_about(self, record: Any) -> Values:
        """What the API gives besides the snapshot."""
        return {"study": record.study_id}

    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(self.filter_queryset(self.get_queryset()))
        return self.get_paginated_response(self.present(page or []))

    def retrieve(self, request: Request, pk: str) -> Response:
        return _tagged(Response(self.present([self.get_object()])[0]))

    def create(self, request: Request) -> Response:
        opening = writing(user_of(request), self._study_of_new_record())
        return _tagged(write_once(request, opening, lambda w: self.stored(w, self.create_record(w)), 201))

    def partial_update(self, request: Request, pk: str) -> Response:
        def update(writer: Writer, record: Any) -> Values:
            self.update_record(writer, record)
            return self.stored(writer, record)

        return _tagged(self.act_on_record(update))

    def destroy(self, request: Request, pk: str) -> Response:
        return self.act_on_record(self.delete_record, 204)

    def create_record(self, writer: Writer) -> Any:
        return writer.create(self.model, self.sent_values(writer))

    def update_record(self, writer: Writer, record: Any) -> None:
        writer.update(record, self.sent_values(writer))

    def delete_record(self, writer: Writer, record: Any) -> None:
        writer.delete(record)

    def act_on_record(self, act: Callable[[Writer, Any], Any], status: int = 200) -> Response:
        """Calls `act` with the record of the URL, read again and checked against If-Match under the lock."""
        found = self.get_object()

        def checked(writer: Writer) -> Any:
            record = writer.get(self.kind, found.id)
            self._check_version(record)
            return act(writer, record)

        return write_once(self.request, writing(user_of(self.request), found.study_id), checked, status)

    def stored(self, writer: Writer, record: Record) -> Values:
        writer.settle()
        records = self.get_queryset().filter(pk=record.id)
        # A member may have just handed their own place to someone else.
        return self.present([records.first() or record])[0]

    def sent_values(self, writer: Writer | None) -> Values:
        """Read-only fields are passed over, so that a record can be sent back as it came."""
        sent = dict(self.request.data)
        if writer and str(sent.get("study", writer.study.id)) != str(writer.study.id):
            raise Invalid({"study": _("A record cannot move to another study.")})
        for name in self.kind.references:
            if name in sent:
                sent[name] = _as_id(sent[name])
        for name in self.kind.links:
            if isinstance(sent.get(name), list):
                sent[name] = [_as_id(each) for each in sent[name]]
        known = {"id", "key", "version", "study", *self.kind.results, *self.declared}
        return {
            name: value for name, value in sent.items() if name in self.kind.writable or name not in known
        }

    def _since(self) -> datetime | None:
        text = self.request.query_params.get("updated_since") if self.action == "list" else None
        if not text:
            return None
        try:
            # A plus sign that was not encoded arrives as a space.
            moment = datetime.fromisoformat(re.sub(r"(?<=:\d\d)(\.\d+)? (?=\d\d:?\d\d$)", r"\1+", text))
            return (moment if moment.tzinfo else timezone.make_aware(moment)).astimezone(UTC)
        except (ValueError, OverflowError):
            raise Invalid({"updated_since": _("Write a time like 2026-03-01T14:30:00Z.")}) from None

    def _studies(self) -> QuerySet[Study]:
        studies, study = (
            Study.objects.visible_to(user_of(self.request)),
            self.request.query_params.get("study"),
        )
        return studies.filter(pk=str(study)) if type(_as_id(study)) is int else studies

    def _study_of_new_record(self) -> int:
        name = self.kind.parent or "study"
        owner = _as_id(self.request.data.get(name))
        if type(owner) is not int or not 0 < owner <= LARGEST_ID:
            raise Invalid({name: _("This needs an id.")})
        studies = Study.objects.visible_to(user_of(self.request))
        if self.kind.parent:
            parents = self.kind.references[name].objects.filter(pk=owner)
            owner = parents.values_list("study", flat=True).first()
        if owner is None or not studies.filter(pk=owner).exists():
            raise Missing(_("There is no such %(field)s among your studies.") % {"field": name}, field=name)
        return int(owner)

    def _check_version(self, record: Record) -> None:
        header = self.request.headers.get("If-Match")
        if header is None:
            return
        versions = {tag.removeprefix("W/").strip('"') for tag in parse_etags(header) or [header.strip()]}
        if not versions & {"*", str(record.version)}:
            raise Stale(_("The record has changed: its version is now %(version)d.") % vars(record))


def _as_id(value: Any) -> Any:
    is_digits = isinstance(value, str) and value.isascii() and value.isdigit() and len(value) < 19
    return int(value) if is_digits else value


def _tagged(response: Response) -> Response:
    response["ETag"] = f'"{response.data["version"]}"'
    return response
