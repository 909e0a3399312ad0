"""The child process: pickled tasks in on standard input, one at a time, and pickled messages out.

Nothing waits on standard input while a task runs: on Windows that would hang the loading of NumPy.
"""

import os
import pickle
import select
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import Lock, Thread
from typing import Any

from hazop.methods.memory import loading_code

# A server reuses a child for this long. The child itself waits a little longer.
IDLE_SECONDS = 600
# A quarter of a busy core. Any lower, and a report on a loaded server would hardly move.
_NICENESS = 5
# A child that has grown past this ends after its task, which is the sure way to give the memory back.
_MOST_MEGABYTES = 600
_WATCH_SECONDS = 0.25


class _Parent:
    def __init__(self) -> None:
        # Whatever a library prints must not get among the messages.
        self._messages = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
        self._state = Lock()
        self._idle_since: float | None = time.monotonic()
        Thread(target=self._watch, daemon=True).start()

    def next_request(self) -> Any:
        """Raises EOFError once the parent has gone."""
        request = pickle.load(sys.stdin.buffer)
        self._idle_since = None
        return request

    def tell(self, *message: Any) -> None:
        pickle.dump(message, self._messages)
        self._messages.flush()

    def answer(self, answer: Any) -> None:
        with self._state:
            self._idle_since = time.monotonic()
        self.tell("answer", answer, peak_megabytes() < _MOST_MEGABYTES)

    def _watch(self) -> None:
        """Ends a task that nobody waits for, and a child that nobody uses."""
        while True:
            time.sleep(_WATCH_SECONDS)
            with self._state:
                since = self._idle_since
                if _input_has_ended() if since is None else time.monotonic() - since > IDLE_SECONDS + 30:
                    os._exit(0)


def _input_has_ended() -> bool:
    """The parent keeps the pipe open for as long as it lives, and sends nothing during a task."""
    if sys.platform == "win32":
        import _winapi
        import msvcrt

        try:
            _winapi.PeekNamedPipe(msvcrt.get_osfhandle(0), 0)
        except BrokenPipeError:
            return True
        return False
    return bool(select.select([0], [], [], 0)[0])


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    parent = _Parent()

    def progress(fraction: float, step: str) -> None:
        parent.tell("progress", fraction, str(step))

    with suppress(EOFError, BrokenPipeError):
        while True:
            database, language, work = parent.next_request()
            answer = _with_django(database, language, work, progress) if database else _run(work, progress)
            parent.answer(answer)
            del work, answer
    os._exit(0)


def _run(work: bytes, progress: Callable[[float, str], None]) -> Any:
    task, arguments = pickle.loads(work)
    return task(progress, *arguments)


def _with_django(database: Any, language: str, work: bytes, progress: Callable[[float, str], None]) -> Any:
    import django
    from django.apps import apps
    from django.conf import settings
    from django.db import connection
    from django.utils import translation

    from hazop.services.errors import Refused, out_of_storage

    settings.DATABASES["default"]["NAME"] = database
    if not apps.ready:
        with loading_code():
            django.setup()
    translation.activate(language)
    try:
        with out_of_storage():
            return _run(work, progress)
    except Refused as refusal:
        return str(refusal), refusal.status, refusal.details()
    finally:
        connection.close()
        if connection.vendor == "postgresql":
            connection.close_pool()  # type: ignore[attr-defined]


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return float("inf")
    # On Linux getrusage would count the peak of the parent that started this process.
    with suppress(OSError):
        return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1e3
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


if __name__ == "__main__":
    main()
