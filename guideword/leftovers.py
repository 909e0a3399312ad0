"""Clearing what a process that was killed has left behind.

Each process holds a lock in the data folder while it runs. The system gives it back however the process ends.
"""

import atexit
from contextlib import suppress
from functools import cache
from pathlib import Path

from django.conf import settings
from django.db import OperationalError, connection
from filelock import FileLock, Timeout

from guideword.environment import PROCESS_NAME
from hazop.services.discarding import discard_hidden_studies
from jobs.background import give_up
from jobs.models import Job


@cache
def join_the_running() -> None:
    """For as long as this process lives."""
    _folder().mkdir(exist_ok=True)
    own = _folder() / f"{PROCESS_NAME}.lock"
    lock = FileLock(own, thread_local=False)
    with _roll_call():
        _others_here()
        lock.acquire()
    atexit.register(_sweep, own)
    atexit.register(lock.release)


def note_scrap(path: Path) -> None:
    """A temporary file, for the next command to delete should this one be killed."""
    with suppress(OSError), (_folder() / f"{PROCESS_NAME}.scrap").open("a", encoding="utf-8") as notes:
        notes.write(f"{path.resolve()}\n")


def clear_unfinished_work() -> None:
    """Hidden studies that nobody attends to, and unfinished jobs if no other process is left."""
    # On a full disk the server must still start, and a backup still be made.
    with suppress(OperationalError, OSError):
        with _roll_call():
            if not _others_here() and not _others_elsewhere():
                give_up(Job.objects.all())
        discard_hidden_studies()


def _others_here() -> bool:
    """Sweeps up after those that have died."""
    alive = False
    for path in _folder().glob("*.lock"):
        if path.stem != PROCESS_NAME:
            try:
                with FileLock(path, blocking=False):
                    pass
                _sweep(path)
            except Timeout:
                alive = True
    return alive


def _others_elsewhere() -> bool:
    if connection.vendor != "postgresql":
        return False
    with connection.cursor() as cursor:
        # Where DATABASE_URL gives a name of its own, this process counts too, and nothing is cleared.
        cursor.execute(
            "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() "
            "AND backend_type = 'client backend' AND application_name != %s",
            [PROCESS_NAME],
        )
        return bool(cursor.fetchone()[0])


def _sweep(lock: Path) -> None:
    notes = lock.with_suffix(".scrap")
    scraps = notes.read_text(encoding="utf-8").splitlines() if notes.exists() else []
    for path in (*map(Path, scraps), notes, lock):
        with suppress(OSError):
            path.unlink()


def _roll_call() -> FileLock:
    """No command starts meanwhile, and none is taken for dead between making its lock and holding it."""
    return FileLock(settings.DATA_FOLDER / "running.lock")


def _folder() -> Path:
    return Path(settings.DATA_FOLDER) / "running"
