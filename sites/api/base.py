"""Collections outside any study, with the manners of the others: versions, repeats and `updated_since`."""

import json
from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from accounts.models import User
from hazop.api import documentation
from hazop.api.base import IdFilter, KeyReused, RecordViewSet, SinceFilter, user_of
from hazop.services.kinds import Values
from hazop.services.receipts import receipt_for
from hazop.services.sites import site_for
from hazop.services.turns import a_turn
from sites.models import Receipt, Removal


class SiteRecordViewSet(GenericViewSet[Any]):
    """The serializer only presents. A subclass gives `visible`, `make`, `change` and `remove`."""

    lookup_value_regex = RecordViewSet.lookup_value_regex
    http_method_names = RecordViewSet.http_method_names
    # Fields that a new record takes, and that a record sent back as it came may repeat.
    fixed: tuple[str, ...] = ()

    filterset_class: Any

    _since: Any = RecordViewSet._since
    _check_version: Any = RecordViewSet._check_version

    def __init_subclass__(cls) -> None:
        by_site = {"site": IdFilter("site")} if "site" in cls.fixed else {}
        cls.filterset_class = type(
            "Filters", (filters.FilterSet,), by_site | {"updated_since": SinceFilter()}
        )
        answers = documentation.record_answers(cls.serializer_class)
        extend_schema_view(**{name: extend_schema(**schema) for name, schema in answers.items()})(cls)

    def visible(self, user: User) -> QuerySet[Any]:
        raise NotImplementedError

    def make(self, user: User, values: Values) -> Any:
        raise NotImplementedError

    def change(self, user: User, record: Any, values: Values) -> Any:
        raise NotImplementedError

    def remove(self, user: User, record: Any) -> None:
        raise NotImplementedError

    def get_queryset(self) -> Any:
        if getattr(self, "swagger_fake_view", False):
            return self.serializer_class.Meta.model.objects.none()  # type: ignore[union-attr]
        return self.visible(user_of(self.request))

    def list(self, request: Request) -> Response:
        records, moment = self.filter_queryset(self.get_queryset()), self._since()
        if "site" in self.fixed and request.query_params.get("site"):
            site_for(user_of(request), request.query_params["site"], field="site")
        page = self.paginate_queryset(records.filter(changed__gte=moment) if moment else records)
        response = self.get_paginated_response(self.get_serializer(page, many=True).data)
        if moment:
            gone = Removal.objects.filter(
                user=user_of(request), model=records.model.__name__, time__gte=moment
            )
            gone = gone.exclude(record_id__in=self.get_queryset().values("id"))
            response.data["deleted"] = sorted(set(gone.values_list("record_id", flat=True)))
        return response

    def retrieve(self, request: Request, pk: str) -> Response:
        return _tagged(self.get_serializer(self.get_object()).data)

    def create(self, request: Request) -> Response:
        def make() -> Any:
            return self.get_serializer(self.make(user_of(request), self._sent())).data

        return _tagged(_once(request, make), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        with a_turn():
            record = self._locked()
            shown, sent = self.get_serializer(record).data, self._sent()
            values = {n: v for n, v in sent.items() if n not in self.fixed or v != shown.get(n)}
            return _tagged(self.get_serializer(self.change(user_of(request), record, values)).data)

    def destroy(self, request: Request, pk: str) -> Response:
        with a_turn():
            self.remove(user_of(request), self._locked())
        return Response(status=204)

    def _locked(self) -> Any:
        found = self.get_object()
        type(found).objects.select_for_update(no_key=True).filter(pk=found.pk).exists()
        record = self.get_object()
        self._check_version(record)
        return record

    def _sent(self) -> Values:
        read_only = {name for name, field in self.get_serializer().fields.items() if field.read_only}  # type: ignore[attr-defined]
        return {name: value for name, value in self.request.data.items() if name not in read_only}


def _once(request: Request, act: Callable[[], Any]) -> Any:
    key = request.headers.get("Idempotency-Key")
    if not key:
        return act()
    receipt, sent = receipt_for(request.path, key), receipt_for(json.dumps(request.data, sort_keys=True))
    with a_turn():
        user = User.objects.select_for_update(no_key=True).get(pk=user_of(request).pk)
        kept = Receipt.objects.filter(user=user, receipt=receipt).first()
        kept = kept or Receipt.objects.create(
            user=user, receipt=receipt, answer={"sent": sent, "body": act()}
        )
    if kept.answer["sent"] != sent:
        raise KeyReused(_("This Idempotency-Key was already used with another body."))
    return kept.answer["body"]


def _tagged(body: Any, status: int = 200) -> Response:
    return Response(body, status, headers={"ETag": f'"{body["version"]}"'})
