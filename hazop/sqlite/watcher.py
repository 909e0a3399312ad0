"""Asks a transaction to step aside while its own thread is busy with something else."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import Event, Thread

from hazop.sqlite.journal import Journal

_LOOK_SECONDS = 0.01
_open: set[Journal] = set()
_woken = Event()


@contextmanager
def watched(journal: Journal) -> Iterator[None]:
    _start()
    _open.add(journal)
    if not _woken.is_set():
        _woken.set()
    try:
        yield
    finally:
        _open.discard(journal)


@cache
def _start() -> None:
    Thread(target=_watch, name="lock watcher", daemon=True).start()


def _watch() -> None:
    while _woken.wait():
        time.sleep(_LOOK_SECONDS)
        for journal in _open.copy():
            journal.step_aside_if_due()
        # Cleared before looking, so that one that opens just now is not missed.
        _woken.clear()
        if _open:
            _woken.set()
