"""A transaction that steps aside: it gives the write lock back while Python works, and stays all or nothing.

It notes each statement that writes. To step aside it rolls back, keeping only its claims and the ids that it
gave out. When it next needs what it wrote, it takes the lock and repeats those statements. So the lock is
held for the time of the SQL alone, and nobody sees anything before the one commit.
"""

import math
import re
import sqlite3
import time
from collections.abc import Sequence
from threading import Lock
from time import monotonic
from typing import Any

from hazop.sqlite.claims import Claims
from hazop.sqlite.line import PATIENCE_SECONDS, Place, pause_after
from hazop.sqlite.writes import COUNTERS, Write, counters, set_counter

# In seconds: how long it keeps the lock while it uses it, and while it does not.
_BUSY, _IDLE = 0.06, 0.02
_POLL_SECONDS, _OUT_OF_ORDER_SECONDS = 0.05, 2
_SAVEPOINT = re.compile(r"(RELEASE |ROLLBACK TO )?(SAVEPOINT .*)")
_WORD = re.compile(r"[A-Za-z_]\w+")


class Journal:
    """For a connection that has just taken the lock. Another thread may call `step_aside_if_due`."""

    def __init__(self, database: sqlite3.Connection, place: Place, claims: Claims) -> None:
        self._database, self._place, self._claims = database, place, claims
        self._claimed: set[str] = set()
        self._writes: list[Write] = []
        self._written: set[str | None] = set()
        self._guard = Lock()
        self._failure: BaseException | None = None
        self.has_stepped_aside = False
        self._returns_at = 0.0
        self._begin()

    @property
    def is_aside(self) -> bool:
        return not self._has_lock

    def claim(self, name: str) -> None:
        """Waits for whoever has it, without the lock, which they need to finish."""
        # Two that wait for each other cannot both be asking in the order of the names.
        is_in_order = all(each <= name for each in self._claimed)
        give_up_at = monotonic() + (PATIENCE_SECONDS if is_in_order else _OUT_OF_ORDER_SECONDS)
        with self._guard:
            self._take_lock()
            while self._claims.is_taken(name):
                if monotonic() > give_up_at:
                    raise sqlite3.OperationalError("database is locked")
                self._step_aside()
                time.sleep(_POLL_SECONDS)
                self._take_lock()
            self._claimed.add(name)

    def execute(self, cursor: sqlite3.Cursor, statement: str, parameters: Any) -> list[Any]:
        with self._guard:
            self._raise_failure()
            try:
                if statement.startswith("SELECT"):
                    return self._read(cursor, statement, parameters)
                if savepoint := _SAVEPOINT.match(statement):
                    self._follow_savepoint(*savepoint.groups())
                    if self._has_lock:
                        self._database.execute(statement)
                    return []
                write = Write.of(statement, [parameters])
                if write.table == COUNTERS and not self._has_lock:
                    return self._count(cursor, write)
                self._take_lock()
                return self._write(cursor, write)
            finally:
                self._used_at = monotonic()

    def execute_many(self, cursor: sqlite3.Cursor, statement: str, rows: Sequence[Any]) -> None:
        """It gives no answer, so without the lock it is only noted."""
        with self._guard:
            self._raise_failure()
            self._write(cursor, Write.of(statement, rows))
            self._used_at = monotonic()

    def step_aside_if_due(self) -> None:
        if self._guard.acquire(blocking=False):
            try:
                if self._has_lock and monotonic() > min(self._due_at, self._used_at + self._patience):
                    self._step_aside()
            finally:
                self._guard.release()

    def close(self, *, commits: bool) -> None:
        """Leaves the connection in a plain transaction with every write made, or in none."""
        with self._guard:
            try:
                if commits:
                    self._take_lock(for_good=True)
            finally:
                self._due_at = self._patience = math.inf
                self._claims.release()
        if self.has_stepped_aside:
            # A large commit ends with a checkpoint, which needs no lock. Nobody should queue behind that.
            self._place.leave()

    def _raise_failure(self) -> None:
        if isinstance(self._failure, OSError):
            raise sqlite3.OperationalError(str(self._failure)) from self._failure
        if self._failure:
            raise self._failure

    def _read(self, cursor: sqlite3.Cursor, statement: str, parameters: Any) -> list[Any]:
        if self._has_lock and monotonic() > self._due_at:
            self._step_aside()
            self._raise_failure()
        if not self._has_lock and not self._written.isdisjoint([None, *_WORD.findall(statement)]):
            self._take_lock()
        return sqlite3.Cursor.fetchall(sqlite3.Cursor.execute(cursor, statement, parameters))

    def _write(self, cursor: sqlite3.Cursor, write: Write) -> list[Any]:
        answer = write.run(cursor) if self._has_lock else []
        # The counters outlast a step aside, and must never be set back.
        if write.table != COUNTERS:
            self._writes.append(write)
            self._written.add(write.table)
        return answer

    def _count(self, cursor: sqlite3.Cursor, write: Write) -> list[Any]:
        """Ids are given out for good, so that needs nothing repeated."""
        self._place.wait()
        try:
            return write.run(cursor)
        finally:
            self._place.leave()

    def _follow_savepoint(self, ending: str | None, opening: str) -> None:
        """Only a savepoint that is still open is repeated, and nothing that was rolled back."""
        if not ending:
            self._writes.append(Write(opening))
            return
        at = next(at for at in reversed(range(len(self._writes))) if self._writes[at].statement == opening)
        del self._writes[slice(at, at + 1) if ending == "RELEASE " else slice(at + 1, None)]

    def _begin(self, *, for_good: bool = False) -> None:
        self._taken_at = monotonic()
        if not for_good:
            self._database.execute("SAVEPOINT journal")
        self._has_lock = True
        for write in self._writes:
            write.repeat(self._database)
        self._used_at = monotonic()
        # The more there is to repeat, the more it gets done each time. So it always comes to an end.
        repeating = self._used_at - self._taken_at
        self._due_at = self._used_at + max(_BUSY, repeating / 2)
        self._patience = max(_IDLE, repeating / 2)

    def _take_lock(self, *, for_good: bool = False) -> None:
        self._raise_failure()
        if self._has_lock:
            return
        try:
            time.sleep(max(self._returns_at - monotonic(), 0))
            # What a savepoint keeps grows with the write, and in memory each statement walks all of it.
            self._database.execute(f"PRAGMA temp_store={'MEMORY' if for_good else 'FILE'}")
            self._place.wait()
            self._database.execute("BEGIN IMMEDIATE")
            self._begin(for_good=for_good)
        except BaseException as error:
            self._failure = error
            self._give_lock_back()
            raise

    def _step_aside(self) -> None:
        try:
            self._claims.hold(self._claimed)
            self._keep_ids()
        except (sqlite3.Error, OSError) as error:
            self._failure = error
        finally:
            self._give_lock_back()

    def _keep_ids(self) -> None:
        given = counters(self._database)
        self._database.execute("ROLLBACK TO journal")
        kept = counters(self._database)
        if ahead := {table: last for table, last in given.items() if last > kept.get(table, -1)}:
            for table, last in ahead.items():
                set_counter(self._database, str(table), last)
            self._database.commit()

    def _give_lock_back(self) -> None:
        self._has_lock, self.has_stepped_aside = False, True
        try:
            self._database.rollback()
        finally:
            self._place.leave()
        self._returns_at = monotonic() + pause_after(monotonic() - self._taken_at)
