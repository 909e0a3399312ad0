"""Long lists are shown a page at a time, so that opening one does not grow with the study."""

from collections.abc import Sequence
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import Max, Q, QuerySet
from django.http import HttpRequest, QueryDict


def page_of(keys: Sequence[str], size: int, query: QueryDict, parameter: str = "page") -> "Page[str]":
    """The one with the key `at`, or else the one that `parameter` numbers."""
    at = query.get("at", "")
    return Paginator(keys, size).get_page(keys.index(at) // size + 1 if at in keys else query.get(parameter))


def keys_of(records: QuerySet[Any]) -> list[str]:
    return list(records.order_by("id").values_list("key", flat=True))


def on_page(records: QuerySet[Any], page: "Page[str]", query: QueryDict) -> QuerySet[Any]:
    """What is added on a page stays in sight: the page takes in the records newer than the one `newest`."""
    newest = query.get("newest", "")
    added = Q(pk__gt=int(newest)) if newest.isdecimal() and len(newest) < 19 else Q()
    return records.filter(Q(key__in=list(page)) | added)


def paged(records: QuerySet[Any], size: int, query: QueryDict) -> tuple[QuerySet[Any], dict[str, int]]:
    """Oldest first."""
    page = page_of(keys_of(records), size, query)
    return on_page(records, page, query), about_page(page)


def about_page(page: "Page[str]") -> dict[str, int]:
    """What the pager of static/js/pages/pager.js takes."""
    whole = {"pages": page.paginator.num_pages, "count": page.paginator.count}
    return whole | {"number": page.number, "first": page.start_index(), "last": page.end_index()}


def place_in_list(request: HttpRequest, *more: str) -> dict[str, str]:
    return {name: request.GET.get(name, "") for name in ("page", "at", *more) if name in request.GET}


def place_in_register(request: HttpRequest, records: QuerySet[Any], *more: str) -> dict[str, Any]:
    return place_in_list(request, *more) | records.aggregate(newest=Max("id", default=0))
