"""Snapshots straight from a query, for a page, which has no use for the models."""

import json
from collections.abc import Callable
from functools import cache
from typing import Any

from django.db.models import DateField, JSONField, QuerySet, TextField, TimeField
from django.db.models.functions import Cast

from hazop.models import Study
from hazop.services.kinds import Kind, Values, kind_of

_IDENTITY = ("id", "key", "version")


def select_snapshots(queryset: QuerySet[Any]) -> list[Values]:
    """As `Kind.snapshots` gives them. They share equal JSON values, so they are not to be changed."""
    kind = kind_of(queryset.model)
    if kind.model is Study or type(kind).read is not Kind.read:
        return kind.snapshots(list(queryset))
    selected: list[str | Cast] = list(_IDENTITY)
    readers: dict[str, Callable[[Any], Any]] = {}
    decode = cache(json.loads)
    for name in kind.columns:
        field = kind.fields[name]
        selected.append(Cast(name, TextField()) if isinstance(field, JSONField) else field.attname)
        if isinstance(field, JSONField):
            readers[name] = decode
        elif isinstance(field, DateField | TimeField):
            readers[name] = lambda moment: moment.isoformat()
    names = (*_IDENTITY, *kind.columns)
    snapshots = [dict(zip(names, each, strict=True)) for each in queryset.values_list(*selected)]
    for name, read in readers.items():
        for snapshot in snapshots:
            if snapshot[name] is not None:
                snapshot[name] = read(snapshot[name])
    for name in kind.links:
        linked = kind.linked_ids(name, [snapshot["id"] for snapshot in snapshots])
        for snapshot in snapshots:
            snapshot[name] = linked[snapshot["id"]]
    return snapshots
