"""Filters of lists, besides those by id."""

from collections.abc import Callable
from copy import copy
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django_filters import rest_framework as filters

from hazop.methods import tags
from hazop.methods.rating import STAGES
from hazop.methods.text import fold

V = TypeVar("V", bound=type[Any])

UNRATED = "unrated"
# Fields that hold nothing but tags.
_LISTS = ("tag", "equipment", "design_tags")


def filtering(**more: filters.Filter) -> Callable[[V], V]:
    """Adds filters to a RecordViewSet.

    The first release took any value for these names. So one that cannot be read is passed over, and named.
    """

    def decorate(view: V) -> V:
        released = view.filterset_class

        def start(self: Any, data: Any = None, *arguments: Any, request: Any = None, **options: Any) -> None:
            unread = [
                name for name, each in more.items() if name in (data or ()) and not _reads(each, data[name])
            ]
            if unread:
                data = {name: value for name, value in data.items() if name not in unread}
                request.passed_over = unread
            released.__init__(self, data, *arguments, request=request, **options)

        view.filterset_class = type("Filters", (released,), more | {"__init__": start})
        return view

    return decorate


def _reads(wanted: filters.Filter, value: str | None) -> bool:
    try:
        # A copy, because a filter keeps the field that it makes, and with it the language of its label.
        copy(wanted).field.clean(value)
    except ValidationError:
        return False
    return True


class Exact(filters.CharFilter):  # type: ignore[misc]
    pass


class Mentions(filters.CharFilter):  # type: ignore[misc]
    """Records that name a tag, or what may be the same item, in any of these fields."""

    def __init__(self, *lookups: str) -> None:
        super().__init__(label="A tag, in any spelling. What may be the same item counts too.")
        self.lookups = lookups

    def filter(self, records: QuerySet[Any], value: str) -> QuerySet[Any]:
        if not value:
            return records
        wanted = tags.listed(value[:200])
        if not wanted:
            return records.none()
        found = set()
        for lookup in self.lookups:
            read = tags.listed if lookup.rpartition("__")[2] in _LISTS else tags.find
            candidates = records.order_by().filter(_may_hold(lookup, wanted))
            for pk, text, pattern in candidates.values_list("id", lookup, "study__tag_pattern"):
                text = ", ".join(text) if isinstance(text, list) else text or ""
                if tags.shared(read(text, pattern), (*wanted, *tags.listed(value[:200], pattern))):
                    found.add(pk)
        return records.filter(pk__in=found)


def _may_hold(lookup: str, wanted: tuple[tags.Tag, ...]) -> Q:
    """A coarse sieve. Separators may stand anywhere in a name, or in a number."""
    sieve = Q()
    for tag in wanted:
        sieve |= Q(**{f"{lookup}__icontains": tag.letters if tag.number else tag.letters[:1]})
    return sieve


class RiskClass(filters.CharFilter):  # type: ignore[misc]
    def __init__(self, rows: str, stage: str = "current") -> None:
        super().__init__(label=f"The code of a row's class at the stage `{stage}`, or `{UNRATED}`.")
        self.rows, self.stage = rows, stage

    def filter(self, records: QuerySet[Any], value: str) -> QuerySet[Any]:
        if not value:
            return records
        # A cross-reference has no class of its own, and is not unrated either.
        rated = records.order_by().filter(**{f"{self.rows}id__gt": 0, f"{self.rows}same_as": None})
        classes = rated.values_list("id", f"{self.rows}ratings")
        wanted = fold(value)
        found = {
            pk for pk, each in classes if fold(each.get(self.stage, {}).get("risk") or UNRATED) == wanted
        }
        return records.filter(pk__in=found)


def by_class(rows: str = "") -> dict[str, filters.Filter]:
    """`rows` is the look-up from the record to its rows, such as "rows__"."""
    others = {f"class_{stage}": RiskClass(rows, stage) for stage in STAGES if stage != "current"}
    return {"class": RiskClass(rows), "risk": RiskClass(rows), **others}


class Owner(filters.CharFilter):  # type: ignore[misc]
    def __init__(self, field_name: str) -> None:
        super().__init__(field_name, label="An action's owner, whatever its case and accents.")

    def filter(self, records: QuerySet[Any], value: str) -> QuerySet[Any]:
        if not value:
            return records
        owners = records.order_by().values_list("id", self.field_name)
        return records.filter(pk__in={pk for pk, owner in owners if fold(owner or "") == fold(value)})
