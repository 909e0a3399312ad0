"""Reading and writing with SQL that is built once. Django spends most of a small query's time building it."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from operator import attrgetter
from typing import Any, TypeVar

import orjson
from django.db import connections, models

T = TypeVar("T")

# Well under the 32,766 parameters that SQLite allows in a statement.
_BATCH = 10_000
_STORED_AS_THEY_ARE = (models.CharField, models.TextField, models.IntegerField, models.ForeignKey)


def batches(items: Sequence[T]) -> Iterator[Sequence[T]]:
    return (items[start : start + _BATCH] for start in range(0, len(items), _BATCH))


def insert_all(records: Sequence[models.Model], *, with_ids: bool = False) -> None:
    """Records of one model. Unless they bring their own ids, those are not read back."""
    if records:
        _execute(*_insertion(type(records[0]), with_ids), records)


def insert_one(record: models.Model) -> None:
    statement, names = _insertion(type(record), record.pk is not None)
    with connections["default"].cursor() as cursor:
        cursor.execute(f'{statement} RETURNING "id"', _rows([record], names)[0])
        (record.pk,) = cursor.fetchall()[0]
    mark_stored(record)


def mark_stored(record: models.Model) -> None:
    record._state.adding, record._state.db = False, "default"


def update_all(records: Sequence[models.Model], names: Sequence[str]) -> None:
    if records:
        meta = records[0]._meta
        fields: list[Any] = [meta.get_field(name) for name in names]
        columns = ", ".join(f'"{field.column}" = %s' for field in fields)
        _execute(f'UPDATE "{meta.db_table}" SET {columns} WHERE "id" = %s', (*names, "id"), records)


def execute_many(statement: str, rows: Sequence[Sequence[Any]]) -> None:
    with connections["default"].cursor() as cursor:
        if len(rows) == 1:
            cursor.execute(statement, rows[0])
        elif rows:
            cursor.executemany(statement, rows)


class Prepared:
    """A query that is compiled once. `samples` are unlike values, which mark where its arguments go."""

    def __init__(self, build: Callable[..., models.QuerySet[Any]], *samples: Any) -> None:
        self._build, self._samples = build, samples
        self._compiled: dict[str, tuple[Any, str, Sequence[Any]]] = {}

    def records(self, *arguments: Any) -> list[Any]:
        model, statement, parameters = self._bound(arguments)
        return list(model._base_manager.raw(statement, parameters))

    def rows(self, *arguments: Any) -> list[tuple[Any, ...]]:
        """As the database gives them."""
        with connections["default"].cursor() as cursor:
            cursor.execute(*self._bound(arguments)[1:])
            return list(cursor.fetchall())

    def _bound(self, arguments: Sequence[Any]) -> tuple[Any, str, list[Any]]:
        vendor = connections["default"].vendor
        if vendor not in self._compiled:
            queryset = self._build(*self._samples)
            self._compiled[vendor] = queryset.model, *queryset.query.sql_with_params()
        model, statement, parameters = self._compiled[vendor]
        given = dict(zip(self._samples, arguments, strict=True))
        return model, statement, [given.get(each, each) for each in parameters]


@cache
def _insertion(model: type[models.Model], with_id: bool) -> tuple[str, tuple[str, ...]]:
    fields = [field for field in model._meta.concrete_fields if with_id or not field.primary_key]
    columns = ", ".join(f'"{field.column}"' for field in fields)
    marks = ", ".join(["%s"] * len(fields))
    return f'INSERT INTO "{model._meta.db_table}" ({columns}) VALUES ({marks})', tuple(f.name for f in fields)


def _execute(statement: str, names: tuple[str, ...], records: Sequence[models.Model]) -> None:
    execute_many(statement, _rows(records, names))


def _rows(records: Sequence[models.Model], names: tuple[str, ...]) -> list[tuple[Any, ...]]:
    """Column by column, so that most values pass through no Python at all."""
    connection, meta = connections["default"], records[0]._meta
    columns: list[Any] = []
    for name in names:
        field: Any = meta.get_field(name)
        values: Any = map(attrgetter(field.attname), records)
        if isinstance(field, models.JSONField):
            values = map(_json, values)
        elif not isinstance(field, (*_STORED_AS_THEY_ARE, models.BooleanField)):
            values = [None if each is None else field.get_db_prep_save(each, connection) for each in values]
        columns.append(values)
    return list(zip(*columns, strict=True))


def _json(value: Any) -> str | None:
    if value is None:
        return None
    try:
        return orjson.dumps(value).decode()
    except TypeError:
        # Such as a whole number of more than 64 bits, or a named tuple.
        return json.dumps(value)
