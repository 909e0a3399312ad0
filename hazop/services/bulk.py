"""Reading and writing with SQL that is built once. Django spends most of a small query's time building it."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from operator import attrgetter
from typing import Any, TypeVar

import orjson
from django.db import connections, models
from django.db.models.base import ModelState

from hazop.models import Study
from hazop.models.records import new_key
from hazop.services.columns import insert_columns, reserve_ids
from hazop.services.turns import is_aside

T = TypeVar("T")
R = TypeVar("R", bound=models.Model)

# Well under the 32,766 parameters that SQLite allows in a statement.
_BATCH = 10_000
_STORED_AS_THEY_ARE = (
    models.CharField,
    models.TextField,
    models.IntegerField,
    models.ForeignKey,
    models.BooleanField,
)
_FEWEST_BY_COLUMNS = 10


def batches(items: Sequence[T]) -> Iterator[Sequence[T]]:
    return (items[start : start + _BATCH] for start in range(0, len(items), _BATCH))


def insert_all(records: Sequence[models.Model], *, with_ids: bool = False) -> None:
    """Records of one model. Unless they bring their own ids, those are not read back."""
    if not records:
        return
    model = type(records[0])
    statement, names = _insertion(model, with_ids)
    if len(records) < _FEWEST_BY_COLUMNS:
        _execute(statement, names, records)
        return
    columns: dict[str, Sequence[Any]] = {}
    shared = {}
    for field, values in zip(_fields(model, names), _values(records, names), strict=True):
        # A column that is the same throughout, as most are, is sent once. In JSON, 1 and true differ.
        is_alike = values[0] == values[-1] and values.count(values[0]) == len(values)
        if (
            is_alike
            and not (values[0] and isinstance(field, models.JSONField))
            and (columns or field.name != names[-1])
        ):
            shared[field.attname] = _as_stored(field, values[:1])[0]
        else:
            columns[field.attname] = _as_stored(field, values)
    insert_columns(model, columns, shared)


def new_record(model: type[R], study: Study, key: str | None, values: Mapping[str, Any]) -> R:
    """As `model(study=study, key=key, **values)`, in a fifth of the time."""
    fixed, fresh = _defaults(model)
    record = model.__new__(model)
    state = ModelState()
    state.fields_cache = {"study": study}
    vars(record).update(fixed, _state=state, study_id=study.id, key=key or new_key())
    for name, make in fresh:
        setattr(record, name, make())
    for name, value in values.items():
        setattr(record, name, value)
    return record


def insert_one(record: models.Model) -> None:
    if is_aside():
        record.pk = record.pk or reserve_ids(type(record), 1)[0]
        insert_all([record], with_ids=True)
    else:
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
    if not rows:
        return
    with connections["default"].cursor() as cursor:
        if len(rows) == 1 and not is_aside():
            cursor.execute(statement, rows[0])
        else:
            cursor.executemany(statement, rows)


class Prepared:
    """A query that is compiled once. `samples` are unlike values, which mark where its arguments go.

    A list takes the place of the sample in its one `__in`.
    """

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
        given, bound = dict(zip(self._samples, arguments, strict=True)), []
        for value in (given.get(each, each) for each in parameters):
            if isinstance(value, list):
                statement = statement.replace("IN (%s)", f"IN ({', '.join(['%s'] * len(value))})")
            bound += value if isinstance(value, list) else [value]
        return model, statement, bound


@cache
def _insertion(model: type[models.Model], with_id: bool) -> tuple[str, tuple[str, ...]]:
    fields = [field for field in model._meta.concrete_fields if with_id or not field.primary_key]
    columns = ", ".join(f'"{field.column}"' for field in fields)
    marks = ", ".join(["%s"] * len(fields))
    return f'INSERT INTO "{model._meta.db_table}" ({columns}) VALUES ({marks})', tuple(f.name for f in fields)


def _execute(statement: str, names: tuple[str, ...], records: Sequence[models.Model]) -> None:
    execute_many(statement, _rows(records, names))


@cache
def _defaults(model: type[models.Model]) -> tuple[dict[str, Any], list[tuple[str, Callable[[], Any]]]]:
    """The values that new records can share, and what makes each of the others."""
    fields = [field for field in model._meta.concrete_fields if field.name != "key"]
    fresh = {
        field.attname: field.default for field in fields if field.has_default() and callable(field.default)
    }
    return {f.attname: f.get_default() for f in fields if f.attname not in fresh}, [*fresh.items()]


@cache
def _fields(model: type[models.Model], names: tuple[str, ...]) -> list[Any]:
    return [model._meta.get_field(name) for name in names]


def _rows(records: Sequence[models.Model], names: tuple[str, ...]) -> list[tuple[Any, ...]]:
    columns = map(_as_stored, _fields(type(records[0]), names), _values(records, names))
    return list(zip(*columns, strict=True))


def _values(records: Sequence[models.Model], names: tuple[str, ...]) -> Iterable[Sequence[Any]]:
    """Column by column, so that most values pass through no Python at all. There are two names or more."""
    return zip(*map(attrgetter(*(f.attname for f in _fields(type(records[0]), names))), records), strict=True)


def _as_stored(field: Any, values: Sequence[Any]) -> Sequence[Any]:
    if isinstance(field, _STORED_AS_THEY_ARE):
        return values
    if isinstance(field, models.JSONField):
        return [*map(_json, values)]
    connection = connections["default"]
    return [None if each is None else field.get_db_prep_save(each, connection) for each in values]


def _json(value: Any) -> str | None:
    if value is None:
        return None
    try:
        return orjson.dumps(value).decode()
    except TypeError:
        # Such as a whole number of more than 64 bits, or a named tuple.
        return json.dumps(value)
