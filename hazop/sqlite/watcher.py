"""Asks a transaction to step aside while its own thread is busy with something else."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import Event, Thread

from hazop.methods.memory import collector_paused
from hazop.sqlite.journal import Journal

_LOOK_SECONDS = 0.01
# After its commit a request still answers, and only then lets go of its records.
_LETTING_GO_SECONDS = 0.5
_LONGEST_PAUSE_SECONDS = 30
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
        if _look():
            _spare_a_long_write()
        # Cleared before looking, so that one that opens just now is not missed.
        _woken.clear()
        if _open:
            _woken.set()


def _look() -> bool:
    """Whether a long write is going on."""
    time.sleep(_LOOK_SECONDS)
    journals = _open.copy()
    for journal in journals:
        journal.step_aside_if_due()
    return any(journal.has_stepped_aside for journal in journals)


def _spare_a_long_write() -> None:
    """The collector stops every thread while it searches all that a long write holds. So it waits."""
    start = seen = time.monotonic()
    with collector_paused():
        while time.monotonic() < min(seen + _LETTING_GO_SECONDS, start + _LONGEST_PAUSE_SECONDS):
            if _look():
                seen = time.monotonic()
