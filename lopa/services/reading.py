"""Reading a thousand records in a few milliseconds. Django's way spends most of a recalculation here."""

from typing import Any, TypeVar

import orjson
from django.core.exceptions import EmptyResultSet
from django.db import connection, models
from django.db.models.base import ModelState

M = TypeVar("M", bound=models.Model)


def read_all(queryset: models.QuerySet[M], **related: str) -> list[M]:
    """As `list(queryset.annotate(…))`, for fields that are text, numbers, booleans and JSON."""
    if queryset.query.select_related:
        return list(queryset.annotate(**{name: models.F(path) for name, path in related.items()}))
    model = queryset.model
    own = [field.attname for field in model._meta.concrete_fields]
    compiler = queryset.values_list(*own, *related.values()).query.get_compiler(connection=connection)
    try:
        statement, parameters = compiler.as_sql()
    except EmptyResultSet:
        return []
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters)
        columns: list[Any] = list(zip(*cursor.fetchall(), strict=True))
    for at, (expression, *_rest) in enumerate(compiler.select if columns else ()):
        if isinstance(expression.output_field, models.JSONField):
            columns[at] = map(orjson.loads, columns[at])
        elif isinstance(expression.output_field, models.BooleanField):
            columns[at] = map(bool, columns[at])
    names, records = (*own, *related), []
    for values in zip(*columns, strict=True):
        record, state = model.__new__(model), ModelState()
        state.adding, state.db = False, "default"
        record.__dict__.update(zip(names, values, strict=True), _state=state)
        records.append(record)
    return records
