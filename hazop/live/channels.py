"""Short notices between the processes that share a database. A notice may be lost: the log is the truth."""

import logging
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import closing
from functools import cache
from typing import Any, Protocol

from django.conf import settings
from django.db import connection, transaction
from django.utils.crypto import salted_hmac
from filelock import FileLock

logger = logging.getLogger(__name__)


class Channel(Protocol):
    # The bytes that a notice may take to carry changes. It is 0 where reading the log is as quick.
    room_for_changes: int

    def send(self, notice: str) -> None:
        """Inside a transaction, the notice goes when that commits."""

    def listen(self) -> Iterator[str | None]:
        """Notices, our own too. None comes once it is listening, and whenever the log is due a look."""


class PostgresChannel:
    _LOOK_SECONDS = 5
    room_for_changes = 7900

    def __init__(self) -> None:
        # Any role that can connect may listen and notify, so only those who have the key know the name.
        self._name = f"guideword_{salted_hmac('channel', 'name', algorithm='sha256').hexdigest()[:32]}"

    def send(self, notice: str) -> None:
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_notify(%s, %s)", [self._name, notice])

    def listen(self) -> Iterator[str | None]:
        database: Any = connection
        # A connection of its own, since one from the pool would stop listening when it went back.
        with (
            database.wrap_database_errors,
            database.Database.connect(**database.get_connection_params(), autocommit=True) as line,
        ):
            line.execute(f"LISTEN {self._name}")
            try:
                while True:
                    yield None
                    for notification in line.notifies(timeout=self._LOOK_SECONDS):
                        yield notification.payload
            finally:
                # The pool's connections have died with this one. It would find out one by one, with pauses.
                if line.broken and not database.pool.closed:
                    database.pool.drain()


class LoneChannel:
    """One worker on SQLite has nobody to tell. What a command writes, it finds in the log."""

    _LOOK_SECONDS = 0.25
    room_for_changes = 0

    def send(self, notice: str) -> None:
        pass

    def listen(self) -> Iterator[str | None]:
        while True:
            yield None
            time.sleep(self._LOOK_SECONDS)


class FileChannel:
    """Workers on SQLite poll a small database beside the real one, so presence never waits for a write."""

    _POLL_SECONDS = 0.01
    _POLLS_A_LOOK = 100
    _KEPT = 5000
    room_for_changes = 0

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._sender: sqlite3.Connection | None = None

    def send(self, notice: str) -> None:
        transaction.on_commit(lambda: self._append(notice))

    def listen(self) -> Iterator[str | None]:
        with connection.wrap_database_errors, closing(self._open()) as notices:
            (last,) = notices.execute("SELECT coalesce(max(id), 0) FROM notice").fetchone()
            while True:
                yield None
                for _poll in range(self._POLLS_A_LOOK):
                    time.sleep(self._POLL_SECONDS)
                    fresh = notices.execute(
                        "SELECT * FROM notice WHERE id > ? ORDER BY id", [last]
                    ).fetchall()
                    last = fresh[-1][0] if fresh else last
                    yield from (text for _id, text in fresh)

    def _append(self, notice: str) -> None:
        try:
            with self._lock:
                self._sender = self._sender or self._open()
                number = self._sender.execute("INSERT INTO notice (text) VALUES (?)", [notice]).lastrowid
                if number and number % 100 == 0:
                    self._sender.execute("DELETE FROM notice WHERE id < ?", [number - self._KEPT])
        except sqlite3.Error as error:
            logger.warning("Could not tell the other workers: %s", error)

    def _open(self) -> sqlite3.Connection:
        path = settings.DATA_FOLDER / "notices.sqlite3"
        with FileLock(path.with_suffix(".lock")):
            notices = sqlite3.connect(path, isolation_level=None, check_same_thread=False)
            notices.executescript(
                "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL;"
                "CREATE TABLE IF NOT EXISTS notice (id INTEGER PRIMARY KEY, text TEXT)"
            )
        return notices


@cache
def channel() -> Channel:
    if connection.vendor == "postgresql":
        return PostgresChannel()
    return FileChannel() if settings.WORKERS > 1 else LoneChannel()
