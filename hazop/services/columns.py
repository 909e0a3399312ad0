"""Inserting many records from a list of values for each column, which makes no object for a record."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import connections, models, transaction

# For each statement SQLite opens every index, and looks up the table's last id: more than a record costs.
_RECORDS_IN_A_STATEMENT = 100


def insert_columns(
    model: type[models.Model], columns: Mapping[str, Sequence[Any]], shared: Mapping[str, Any] | None = None
) -> None:
    """Both are by `attname`, with values as the database takes them. Other fields get their defaults."""
    connection = connections["default"]
    fields = {field.attname: field for field in model._meta.concrete_fields}
    same = {
        name: field.get_db_prep_save(field.get_default(), connection)
        for name, field in fields.items()
        if name not in columns and not field.primary_key
    }
    same = {name: value for name, value in (same | dict(shared or {})).items() if value is not None}
    names = ", ".join(f'"{fields[name].column}"' for name in (*columns, *same))
    opening = f'INTO "{model._meta.db_table}" ({names})'
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            _insert_by_the_hundred(cursor, opening, [*columns.values()], [*same.values()])
        else:
            rows = [(*row, *same.values()) for row in zip(*columns.values(), strict=True)]
            cursor.executemany(f"INSERT {opening} VALUES ({_marks(len(columns) + len(same))})", rows)


def reserve_ids(model: type[models.Model], count: int) -> Sequence[int]:
    """In rising order. No other writer will be given them."""
    connection, table = connections["default"], model._meta.db_table
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        if connection.vendor != "sqlite":
            sequence = "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)"
            cursor.execute(sequence, [table, count])
            return sorted(pk for (pk,) in cursor.fetchall())
        # Each statement stands alone, since the transaction may step aside between two.
        advance = "UPDATE sqlite_sequence SET seq = seq + %s WHERE name = %s RETURNING seq"
        while not (counted := cursor.execute(advance, [count, table]).fetchall()):
            absent = "NOT EXISTS (SELECT 1 FROM sqlite_sequence WHERE name = %s)"
            cursor.execute(f"INSERT INTO sqlite_sequence SELECT %s, 0 WHERE {absent}", [table, table])
        ((last,),) = counted
        return [*range(last - count + 1, last + 1)]


def return_ids(model: type[models.Model], unused: Sequence[int]) -> None:
    """The last of those reserved, unless later ones have been given out. PostgreSQL leaves a gap."""
    connection = connections["default"]
    if unused and connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            statement = "UPDATE sqlite_sequence SET seq = %s WHERE name = %s AND seq = %s"
            cursor.executemany(statement, [(min(unused) - 1, model._meta.db_table, max(unused))])


def _insert_by_the_hundred(cursor: Any, opening: str, columns: list[Sequence[Any]], same: list[Any]) -> None:
    width = len(columns)
    values: list[Any] = [None] * (width * len(columns[0]))
    for at, column in enumerate(columns):
        values[at::width] = column
    count = len(columns[0])
    if not (size := min(count, _RECORDS_IN_A_STATEMENT)):
        return
    # The last statement is filled up with blanks, which its limit leaves out.
    values += [None] * (width * (-count % size))
    records = ", ".join([f"({_marks(width)})"] * size)
    # OR FAIL spares SQLite a journal for each statement. An error ends the whole transaction anyway.
    statement = f"INSERT OR FAIL {opening} SELECT *{', %s' * len(same)} FROM (VALUES {records}) LIMIT %s"
    starts = range(0, count, size)
    cursor.executemany(
        statement, ([*same, *values[at * width : (at + size) * width], count - at] for at in starts)
    )


def _marks(count: int) -> str:
    return ", ".join(["%s"] * count)
