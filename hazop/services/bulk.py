"""Writing many records in one statement. Django's bulk methods spend most of their time building SQL."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from django.db import connections, models

T = TypeVar("T")

# Well under the 32,766 parameters that SQLite allows in a statement.
_BATCH = 10_000


def batches(items: Sequence[T]) -> Iterator[Sequence[T]]:
    return (items[start : start + _BATCH] for start in range(0, len(items), _BATCH))


def insert_all(records: Sequence[models.Model]) -> None:
    """Records of one model. Their ids are not read back."""
    if records:
        meta = records[0]._meta
        fields = [field for field in meta.concrete_fields if not field.primary_key]
        columns = ", ".join(f'"{field.column}"' for field in fields)
        marks = ", ".join(["%s"] * len(fields))
        _execute(f'INSERT INTO "{meta.db_table}" ({columns}) VALUES ({marks})', records, fields)


def update_all(records: Sequence[models.Model], names: Sequence[str]) -> None:
    if records:
        meta = records[0]._meta
        fields: list[Any] = [meta.get_field(name) for name in names]
        columns = ", ".join(f'"{field.column}" = %s' for field in fields)
        _execute(f'UPDATE "{meta.db_table}" SET {columns} WHERE "id" = %s', records, [*fields, meta.pk])


def _execute(statement: str, records: Sequence[models.Model], fields: Sequence[Any]) -> None:
    connection = connections["default"]
    rows = [
        [field.get_db_prep_save(getattr(record, field.attname), connection) for field in fields]
        for record in records
    ]
    with connection.cursor() as cursor:
        if len(rows) == 1:
            cursor.execute(statement, rows[0])
        else:
            cursor.executemany(statement, rows)
