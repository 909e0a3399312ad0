"""Keeping positions dense. The shifts are not logged: a reader of the log repeats them by the same rule."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.db.models import F, QuerySet

from hazop.models import Ordered
from hazop.services.bulk import batches, update_all
from hazop.services.kinds import Kind


def siblings(kind: Kind[Any], record: Ordered) -> QuerySet[Any]:
    scope = f"{kind.parent or 'study'}_id"
    return kind.objects.filter(**{scope: getattr(record, scope)}).exclude(pk=record.id)


def leave_place(kind: Kind[Any], record: Ordered) -> None:
    siblings(kind, record).filter(position__gt=record.position).update(position=F("position") - 1)


def take_place(kind: Kind[Any], record: Ordered, wanted: int | None) -> None:
    """None, or a position past the end, is the end."""
    others = siblings(kind, record)
    end = others.count() + 1
    record.position = end if wanted is None else min(max(wanted, 1), end)
    if record.position < end:
        others.filter(position__gte=record.position).update(position=F("position") + 1)


def close_gaps(kind: Kind[Any], deleted: Sequence[Any]) -> None:
    scope = f"{kind.parent or 'study'}_id"
    for parents in batches(list({getattr(record, scope) for record in deleted})):
        counts: Counter[int] = Counter()
        moved = []
        for record in (
            kind.objects.filter(**{f"{scope}__in": parents}).only(scope, "position").order_by("position")
        ):
            counts[getattr(record, scope)] += 1
            if record.position != counts[getattr(record, scope)]:
                record.position = counts[getattr(record, scope)]
                moved.append(record)
        update_all(moved, ["position"])
