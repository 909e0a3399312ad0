"""Inserting plain values. Making a model instance of each would take several times as long."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache, partial
from itertools import islice
from typing import Any

import orjson
from django.db import connections, models, transaction

from hazop.methods.text import fold
from hazop.models import Study
from hazop.services.kinds import Kind, Values

# About 20 ms of the write lock.
_ROWS_AT_ONCE = 2000


def json_text(value: Any) -> str:
    """For clean values only: orjson, which saves a tenth of an import's time, writes NaN as null."""
    return orjson.dumps(value).decode()


def insert_records(
    kind: Kind[Any], study: Study, records: Sequence[Values], inserted: Callable[[int], None]
) -> None:
    """Every record has the same fields. The others take their defaults."""
    if not records:
        return
    names = [
        "key",
        *(name for name in kind.columns if name in records[0] and not _all_null(kind, name, records)),
    ]
    fields = [kind.model._meta.get_field(name) for name in names]
    columns: list[Iterable[Any]] = [_column(field, records) for field in fields]
    if kind.searched:
        fields.append(kind.model._meta.get_field("folded"))
        lines = [_folded_lines(name, records) for name in kind.searched]
        columns.append(map("".join, zip(*lines, strict=True)))
    rows = zip(*columns, strict=True)
    insert_rows(kind.model, [field.attname for field in fields], rows, {"study_id": study.id}, inserted)


def insert_rows(
    model: type[models.Model],
    names: Sequence[str],
    rows: Iterable[tuple[Any, ...]],
    shared: Mapping[str, Any] | None = None,
    inserted: Callable[[int], None] = lambda count: None,
) -> None:
    """A transaction for each batch. Others can write while the next batch is being made."""
    connection = connections["default"]
    fields = {field.attname: field for field in model._meta.concrete_fields if not field.primary_key}
    given = [fields.pop(name) for name in names]
    others = {
        field: field.get_db_prep_save((shared or {}).get(name, field.get_default()), connection)
        for name, field in fields.items()
    }
    # sqlite3 looks for an adapter for each None and each bool, which takes longer than the insert.
    others = {field: value for field, value in others.items() if value is not None}
    same = tuple(
        int(v) if connection.vendor == "sqlite" and isinstance(v, bool) else v for v in others.values()
    )
    columns = [f'"{field.column}"' for field in (*given, *others)]
    marks = ", ".join(["%s"] * len(columns))
    statement = f'INSERT INTO "{model._meta.db_table}" ({", ".join(columns)}) VALUES ({marks})'
    remaining = iter(rows)
    while batch := [row + same for row in islice(remaining, _ROWS_AT_ONCE)]:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.executemany(statement, batch)
        inserted(len(batch))


def _all_null(kind: Kind[Any], name: str, records: Sequence[Values]) -> bool:
    """Such a column is left out of the statement, which saves binding a None for each record."""
    return kind.fields[name].get_default() is None and all(record[name] is None for record in records)


def _column(field: Any, records: Sequence[Values]) -> Iterable[Any]:
    name = field.name
    values = (record[name] for record in records)
    if isinstance(field, models.JSONField):
        return ("{}" if value == {} else None if value is None else json_text(value) for value in values)
    if isinstance(field, models.DateField | models.TimeField):
        return map(
            lru_cache(1000)(partial(field.get_db_prep_save, connection=connections["default"])), values
        )
    return values


def _folded_lines(name: str, records: Sequence[Values]) -> Iterable[str]:
    """What `Kind.folded` gives for one field."""
    values = (record.get(name) for record in records)
    return (
        fold(v if isinstance(v, str) else " ".join(sorted(map(str, v.values())))) + "\n" if v else "\n"
        for v in values
    )
