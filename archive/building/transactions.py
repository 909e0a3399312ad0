"""The transactions of a bulk insert, and what SQLite is spared in them."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

from django.db import connection

from archive.building.inserts import Insert
from hazop.services.columns import insert_columns
from hazop.services.turns import a_turn

# The values are clean, and cite only ids that were just given out. SQLite would spend half of its time on
# checking that again. Its checkpoint, which mostly waits for the disk, is made beside the next batch's work.
_FOR_A_LARGE_BATCH = {"ignore_check_constraints": "ON", "foreign_keys": "OFF", "wal_autocheckpoint": "0"}
_LARGE = 1000


class Inserter:
    def __init__(self) -> None:
        self._helper = ThreadPoolExecutor(1, "checkpoints")
        self._checkpoint: Future[None] | None = None

    def insert(self, inserts: Sequence[Insert], records: int) -> None:
        is_large = records >= _LARGE and _is_sqlite_unbound()
        if self._checkpoint:
            # Only then does the write-ahead log start again from its beginning.
            self._checkpoint.result()
        with _sqlite_set(_FOR_A_LARGE_BATCH if is_large else {}), a_turn():
            for each in inserts:
                insert_columns(*each)
        if is_large:
            self._checkpoint = self._helper.submit(_make_checkpoint)

    def close(self) -> None:
        if self._checkpoint:
            self._helper.submit(_disconnect)
        self._helper.shutdown()


@contextmanager
def not_waiting_for_the_disk() -> Iterator[None]:
    """Nothing is promised until the last commit, and in WAL mode that one makes all before it durable."""
    with _sqlite_set({"synchronous": "NORMAL"} if _is_sqlite_unbound() else {}):
        yield


def _is_sqlite_unbound() -> bool:
    """Settings cannot change inside a transaction."""
    return connection.vendor == "sqlite" and not connection.in_atomic_block


@contextmanager
def _sqlite_set(settings: dict[str, str]) -> Iterator[None]:
    with ExitStack() as restoring:
        for name, value in settings.items():
            database = connection.connection
            (usual,) = database.execute(f"PRAGMA {name}").fetchone()
            restoring.callback(database.execute, f"PRAGMA {name}={usual:d}")
            database.execute(f"PRAGMA {name}={value}")
        yield


def _make_checkpoint() -> None:
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA wal_checkpoint(PASSIVE)")


def _disconnect() -> None:
    connection.close()
