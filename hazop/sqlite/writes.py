"""A statement that has written, and how to make it again with the same outcome."""

import re
import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

COUNTERS = "sqlite_sequence"
_TARGET = re.compile(r'\s*(?:(INSERT)(?: OR \w+)? INTO|UPDATE|DELETE FROM)\s+"?(\w+)', re.IGNORECASE)


@dataclass(slots=True)
class Write:
    statement: str
    # The parameters of each time that it runs.
    rows: Sequence[Any] = ((),)
    # None for a statement that could write anywhere.
    table: str | None = None
    inserts: bool = False
    # That of the last record that it made, once it has run.
    last_id: int | None = None
    # How many records it changed, once it has run. What triggers write is left out: it varies.
    changed: int | None = None

    @classmethod
    def of(cls, statement: str, rows: Sequence[Any]) -> "Write":
        target = _TARGET.match(statement)
        return cls(statement, rows, target[2], bool(target[1])) if target else cls(statement, rows)

    def run(self, cursor: sqlite3.Cursor) -> list[Any]:
        if len(self.rows) == 1:
            sqlite3.Cursor.execute(cursor, self.statement, self.rows[0])
        else:
            sqlite3.Cursor.executemany(cursor, self.statement, self.rows)
        answer = sqlite3.Cursor.fetchall(cursor)
        if self.changed not in (None, cursor.rowcount):
            raise sqlite3.OperationalError(f"{self.table} changed while the transaction had stepped aside")
        self.changed = cursor.rowcount
        if self.inserts and self.last_id is None:
            self.last_id = cursor.lastrowid if len(self.rows) == 1 else _last_id(cursor.connection)
        return answer

    def repeat(self, database: sqlite3.Connection) -> None:
        """The records that it made get their first ids again, which were kept for them."""
        if self.last_id is None:
            self.run(database.cursor())
            return
        (counted,) = database.execute(
            f"SELECT max(seq) FROM {COUNTERS} WHERE name = ?", [self.table]
        ).fetchone()
        self.run(database.cursor())
        if counted is not None and (shift := _last_id(database) - self.last_id):
            database.execute(f'UPDATE "{self.table}" SET rowid = rowid - ? WHERE rowid > ?', [shift, counted])
            set_counter(database, str(self.table), counted)


def counters(database: sqlite3.Connection) -> dict[str | None, int]:
    """By table, the highest id that has been given out."""
    return dict(database.execute(f"SELECT name, seq FROM {COUNTERS}"))


def set_counter(database: sqlite3.Connection, table: str, last: int) -> None:
    if not database.execute(f"UPDATE {COUNTERS} SET seq = ? WHERE name = ?", [last, table]).rowcount:
        database.execute(f"INSERT INTO {COUNTERS} (name, seq) VALUES (?, ?)", [table, last])


def _last_id(database: sqlite3.Connection) -> int:
    return int(database.execute("SELECT last_insert_rowid()").fetchone()[0])
