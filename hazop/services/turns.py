"""Sharing SQLite's one write lock. It has no queue: a writer that finds it taken sleeps, and tries again."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

from django.db import OperationalError, connections, transaction

_PATIENCE_SECONDS = 30
# Just over the longest time that SQLite sleeps between two tries.
_LONGEST_PAUSE = 0.11
_line = RLock()


@contextmanager
def a_turn() -> Iterator[None]:
    """A transaction. The threads of this process wait in line for it, and start as soon as it is free."""
    in_line = _takes_the_lock()
    if in_line and not _line.acquire(timeout=_PATIENCE_SECONDS):
        raise OperationalError("database is locked")
    try:
        with transaction.atomic():
            yield
    finally:
        if in_line:
            _line.release()


@contextmanager
def giving_way() -> Iterator[None]:
    """One short part of a long write, and then a pause in which others save."""
    with a_turn():
        start = time.monotonic()
        yield
    if _takes_the_lock():
        time.sleep(min((time.monotonic() - start) / 2, _LONGEST_PAUSE))


def _takes_the_lock() -> bool:
    connection = connections["default"]
    return connection.vendor == "sqlite" and not connection.in_atomic_block
