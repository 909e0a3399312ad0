import gc
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

_guard = Lock()
# For each pause that is going on, whether the collector ran before the first of them.
_pauses: list[bool] = []


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work that keeps nearly all that it makes: searching that for cycles can take half of the time.

    Threads may overlap. The collector starts again after the last.
    """
    with _guard:
        _pauses.append(_pauses[0] if _pauses else gc.isenabled())
        gc.disable()
    try:
        yield
    finally:
        with _guard:
            if _pauses.pop() and not _pauses:
                gc.enable()


@contextmanager
def loading_code() -> Iterator[None]:
    """The collector need never look at what is imported. That shortens the start, and each later pause."""
    with collector_paused():
        yield
        gc.freeze()
    # Every thread stops for a full collection. By default a long write or a migration would set off dozens.
    gc.set_threshold(10_000, 5, 20)
