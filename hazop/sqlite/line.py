"""The queue for the write lock. SQLite has none: a writer that finds it taken sleeps, and tries again."""

import sqlite3
from threading import Lock

PATIENCE_SECONDS = 30
# Just over the longest time that SQLite sleeps between two tries.
_LONGEST_PAUSE = 0.11
_front = Lock()


class Place:
    """The threads of this process wait in line, and each starts as soon as the lock is free."""

    def __init__(self) -> None:
        self._is_first = False

    def wait(self) -> None:
        if not _front.acquire(timeout=PATIENCE_SECONDS):
            raise sqlite3.OperationalError("database is locked")
        self._is_first = True

    def leave(self) -> None:
        if self._is_first:
            self._is_first = False
            _front.release()


def pause_after(held: float) -> float:
    """The seconds in which any writer that slept through that time will have tried again."""
    return min(held / 2, _LONGEST_PAUSE)
