"""The database engine: Django finds `DatabaseWrapper` here."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from django.db.backends.sqlite3 import base
from django.db.backends.sqlite3.features import DatabaseFeatures

from hazop.sqlite.hundreds import in_few_statements


class Features(DatabaseFeatures):
    # For RETURNING, and UPDATE with FROM.
    minimum_database_version = (3, 35)


class DatabaseWrapper(base.DatabaseWrapper):
    features_class = Features
    # The Journal of the open transaction, if that may step aside.
    journal: Any = None

    def create_cursor(self, name: str | None = None) -> "Cursor":
        cursor: Cursor = self.connection.cursor(factory=JournaledCursor if self.journal else Cursor)
        cursor.journal = self.journal
        return cursor


class Cursor(base.SQLiteCursorWrapper):
    journal: Any
    convert_query: Callable[..., str]

    def executemany(self, query: str, param_list: Iterable[Any]) -> "Cursor":
        for statement, rows in in_few_statements(query, param_list):
            self._execute_many(statement, rows)
        return self

    def _execute_many(self, statement: str, rows: Iterable[Any]) -> None:
        super().executemany(statement, rows)


class JournaledCursor(Cursor):
    """It holds all of a query's rows, since the transaction may step aside before they have been read."""

    _rows: Iterator[Any] = iter(())

    def execute(self, query: str, params: Any = None) -> "Cursor":  # type: ignore[override]
        statement = query if params is None else self._converted(query, params)
        self._rows = iter(self.journal.execute(self, statement, params or ()))
        return self

    def _execute_many(self, statement: str, rows: Iterable[Any]) -> None:
        if rows := list(rows):
            self.journal.execute_many(self, self._converted(statement, rows[0]), rows)

    def _converted(self, query: str, params: Sequence[Any] | Mapping[str, Any]) -> str:
        if "%%" in query or isinstance(params, Mapping):
            return self.convert_query(
                query, param_names=list(params) if isinstance(params, Mapping) else None
            )
        return query.replace("%s", "?")

    def fetchone(self) -> Any:
        return next(self._rows, None)

    def fetchmany(self, size: int | None = 1) -> list[Any]:
        return list(islice(self._rows, size))

    def fetchall(self) -> list[Any]:
        return list(self._rows)

    def __next__(self) -> Any:
        return next(self._rows)
