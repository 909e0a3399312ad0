"""The tables of a backup, and their values in a form that both databases understand."""

import base64
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any

from django.db import connection, connections, models
from django.db.migrations.loader import MigrationLoader
from django.db.models.functions import Cast

# Raise this only with a change to the layout, and go on reading the older layouts.
FORMAT = 1
MANIFEST = "manifest.json"
# Sessions would let whoever holds a backup sign in. The others are of no use a day later.
_LEFT_OUT = {"django_session", "accounts_cacheentry", "accounts_requestcount", "exchange_job"}

Migration = tuple[str, str]


class DatabaseTable:
    def __init__(self, model: type[models.Model]) -> None:
        self.model = model
        self.name = model._meta.db_table
        self.member = f"tables/{self.name}.jsonl"
        self.fields: dict[str, Any] = {
            str(field.column): field for field in model._meta.local_concrete_fields
        }
        self.is_kept = self.name not in _LEFT_OUT
        has_files = any(isinstance(field, models.BinaryField) for field in self.fields.values())
        self.rows_at_once = 1 if has_files else 2000

    def rows(self) -> Iterator[Sequence[Any]]:
        """JSON columns come as text, which keeps JSON's null apart from SQL's."""
        columns = [
            Cast(field.attname, models.TextField()) if isinstance(field, models.JSONField) else field.attname
            for field in self.fields.values()
        ]
        return self.model._base_manager.order_by("pk").values_list(*columns).iterator(self.rows_at_once)

    def insert(self, columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
        quote = connection.ops.quote_name
        readers = [_reader(self.fields[column]) for column in columns]
        stored = [
            [None if value is None else read(value) for read, value in zip(readers, row, strict=True)]
            for row in rows
        ]
        names, marks = ", ".join(map(quote, columns)), ", ".join(["%s"] * len(columns))
        with connection.cursor() as cursor:
            cursor.executemany(f"INSERT INTO {quote(self.name)} ({names}) VALUES ({marks})", stored)

    def last_id(self) -> int:
        """The highest id ever given out. Undo brings deleted records back under their old ids."""
        if not isinstance(self.model._meta.pk, models.AutoField):
            return 0
        with connection.cursor() as cursor:
            if connection.vendor == "sqlite":
                cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [self.name])
            else:
                cursor.execute(
                    "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", self._serial()
                )
            return int(cursor.fetchone()[0] or 0)

    def skip_ids_to(self, last_id: int) -> None:
        """Never goes back, so that it does no harm if the restore fails: PostgreSQL cannot roll it back."""
        if last_id <= self.last_id():
            return
        with connection.cursor() as cursor:
            if connection.vendor == "sqlite":
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [self.name])
                cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [self.name, last_id])
            else:
                cursor.execute(
                    "SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [*self._serial(), last_id]
                )

    def _serial(self) -> list[Any]:
        return [connection.ops.quote_name(self.name), self.model._meta.pk.column]


def tables_after(migrations: Collection[Migration]) -> list[DatabaseTable]:
    """The tables as these migrations left them, whatever the models say today."""
    loader = MigrationLoader(None, replace_migrations=False)
    apps = loader.project_state([key for key in migrations if key in loader.graph.nodes]).apps
    stored = (model for model in apps.get_models(include_auto_created=True) if not model._meta.proxy)
    return sorted(
        (DatabaseTable(model) for model in stored if model._meta.managed), key=lambda table: table.name
    )


def as_text(value: Any) -> str:
    """Whatever JSON has no type for. Dates, times, decimals and UUIDs read back from their `str`."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _reader(field: Any) -> Callable[[Any], Any]:
    if isinstance(field, models.BinaryField):
        return base64.b64decode
    as_it_is = (models.JSONField, models.CharField, models.TextField, models.IntegerField, models.FloatField)
    if isinstance(field.target_field if field.is_relation else field, as_it_is):
        return lambda value: value
    database = connections["default"]
    return lambda value: field.get_db_prep_save(field.to_python(value), database)
