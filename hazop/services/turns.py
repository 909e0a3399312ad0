"""Sharing SQLite's one write lock. On PostgreSQL a turn is a plain transaction, which locks rows."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import OperationalError, connections, transaction

from hazop.sqlite.claims import Claims
from hazop.sqlite.journal import Journal
from hazop.sqlite.line import Place, pause_after
from hazop.sqlite.watcher import watched


@contextmanager
def a_turn(*, steps_aside: bool = False) -> Iterator[None]:
    """A transaction. One that `steps_aside` lets others write meanwhile, except to what it has claimed."""
    connection: Any = connections["default"]
    if not _takes_the_lock(connection):
        with transaction.atomic():
            yield
        return
    place = Place()
    with connection.wrap_database_errors:
        place.wait()
    try:
        with transaction.atomic():
            transaction.on_commit(place.leave)
            if steps_aside and not connection.is_in_memory_db():
                with _journaled(connection, place):
                    yield
            else:
                yield
    finally:
        place.leave()


def claim(name: str) -> None:
    """For SQLite, beside each `select_for_update` that a turn which steps aside relies on."""
    connection: Any = connections["default"]
    if connection.vendor != "sqlite":
        return
    if connection.journal:
        with connection.wrap_database_errors:
            connection.journal.claim(name)
    elif Claims(connection.settings_dict["NAME"]).is_taken(name):
        # To wait with the lock in hand would keep the other from ever finishing.
        raise OperationalError("database is locked")


def claim_study(study_id: int) -> None:
    claim(f"study-{study_id}")


def is_aside() -> bool:
    """Whether the turn is without the lock. It then puts off an `executemany`, but not an `execute`."""
    journal = getattr(connections["default"], "journal", None)
    return journal is not None and journal.is_aside


@contextmanager
def giving_way() -> Iterator[None]:
    """One short part of a long write, and then a pause in which others save."""
    with a_turn():
        start = time.monotonic()
        yield
    if _takes_the_lock(connections["default"]):
        time.sleep(pause_after(time.monotonic() - start))


@contextmanager
def one_moment() -> Iterator[None]:
    """All reads inside see the same state of the database, and block no writer."""
    connection: Any = connections["default"]
    if connection.in_atomic_block:
        yield
        return
    connection.ensure_connection()
    is_sqlite = connection.vendor == "sqlite"
    mode = getattr(connection, "transaction_mode", None)
    # Otherwise SQLite's transactions begin by taking the write lock.
    connection.transaction_mode = "DEFERRED"
    try:
        with transaction.atomic():
            if not is_sqlite:
                with connection.cursor() as cursor:
                    cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield
    finally:
        connection.transaction_mode = mode


@contextmanager
def _journaled(connection: Any, place: Place) -> Iterator[None]:
    with connection.wrap_database_errors:
        journal = Journal(connection.connection, place, Claims(connection.settings_dict["NAME"]))
    connection.journal, commits = journal, False
    with watched(journal):
        try:
            yield
            commits = not connection.needs_rollback
        finally:
            connection.journal = None
            with connection.wrap_database_errors:
                journal.close(commits=commits)


def _takes_the_lock(connection: Any) -> bool:
    return connection.vendor == "sqlite" and not connection.in_atomic_block
