"""Running a task in a child process, and waiting for it."""

import atexit
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, Any, cast

from django.conf import settings
from django.db import connection
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from filelock import FileLock, Timeout

from jobs.child import IDLE_SECONDS
from jobs.tasks import Outcome, Progress, Task, TaskFailed, ignore_progress

LONGEST_SECONDS = 3600
_TICK_SECONDS = 0.25
_PRIORITY = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)


def children_see_the_data() -> bool:
    """Another process sees neither an open transaction nor a database in memory."""
    in_memory = connection.vendor == "sqlite" and connection.is_in_memory_db()  # type: ignore[attr-defined]
    return not (connection.in_atomic_block or in_memory)


def run_task(task: Task, *arguments: Any, progress: Progress = ignore_progress) -> Outcome:
    """Waits for a free slot and then for the task. Raises Refused."""
    if children_see_the_data():
        return run_in_child(task, *arguments, progress=progress)
    return task(progress, *arguments)


def run_in_child(
    task: Task, *arguments: Any, progress: Progress = ignore_progress, tick: Callable[[], None] = lambda: None
) -> Outcome:
    """`tick` is called every moment while waiting. An exception from it stops the child."""
    request = (connection.settings_dict["NAME"], get_language(), pickle.dumps((task, arguments)))
    release_connection()
    with _slot(tick):
        progress(0, _("Starting"))
        child, is_fit = _idle_child() or _Child(), False
        try:
            answer, is_fit = child.ask(request, progress, tick)
        finally:
            if is_fit:
                _idle.append(child)
            else:
                child.end()
    if isinstance(answer, Outcome):
        return answer
    raise TaskFailed(*answer)


def run_apart(
    task: Task,
    *arguments: Any,
    seconds: float,
    progress: Progress = ignore_progress,
    tick: Callable[[], None] = lambda: None,
) -> Outcome:
    """For work on a file that may crash its reader: a new child, with no Django and no slot."""
    child = _Child()
    try:
        answer, _is_fit = child.ask((None, None, pickle.dumps((task, arguments))), progress, tick, seconds)
    finally:
        child.end()
    return cast(Outcome, answer)


def end_idle_children() -> None:
    while child := _idle_child():
        child.end()


def release_connection() -> None:
    """A thread that only waits must not keep one of the pool's few connections."""
    if connection.vendor != "sqlite" and not connection.in_atomic_block:
        connection.close()


@contextmanager
def _slot(tick: Callable[[], None]) -> Iterator[None]:
    """Slots are file locks: a machine's workers share them, and a server that dies gives its own back."""
    locks = [FileLock(settings.DATA_FOLDER / f"job-{number}.lock") for number in range(settings.JOBS_AT_ONCE)]
    while (held := next(filter(_acquire, locks), None)) is None:
        tick()
        time.sleep(_TICK_SECONDS)
    try:
        yield
    finally:
        held.release()


def _acquire(lock: Any) -> bool:
    try:
        lock.acquire(blocking=False)
    except Timeout:
        return False
    return True


class _Child:
    """Starting one takes longer than most tasks do, so it is kept for the next."""

    def __init__(self) -> None:
        command = [sys.executable, "-P", "-m", "jobs.child"]
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, creationflags=_PRIORITY)
        self._last_used = time.monotonic()

    @property
    def is_ready(self) -> bool:
        return self._process.poll() is None and time.monotonic() - self._last_used < IDLE_SECONDS

    def ask(
        self,
        request: Any,
        progress: Progress = ignore_progress,
        tick: Callable[[], None] = lambda: None,
        seconds: float | None = None,
    ) -> tuple[Any, bool]:
        """An Outcome or the makings of a refusal, and whether the child is fit for more."""
        messages: SimpleQueue[Any] = SimpleQueue()
        pipes = (self._process.stdin, self._process.stdout)
        Thread(target=_talk, args=[*pipes, request, messages], daemon=True).start()
        deadline = time.monotonic() + (seconds or LONGEST_SECONDS)
        while time.monotonic() < deadline:
            tick()
            with suppress(Empty):
                match messages.get(timeout=min(_TICK_SECONDS, seconds or 1)):
                    case ("progress", fraction, step):
                        progress(fraction, step)
                    case ("answer", answer, is_fit):
                        self._last_used = time.monotonic()
                        return answer, is_fit
                    case _:
                        raise TaskFailed(_("The work stopped unexpectedly. The server’s log may say why."))
        raise TaskFailed(_("The work took more than an hour, and was stopped."))

    def end(self) -> None:
        with suppress(OSError), self._process:
            self._process.kill()


_idle: list[_Child] = []
atexit.register(end_idle_children)


def _idle_child() -> _Child | None:
    with suppress(IndexError):
        while not (child := _idle.pop()).is_ready:
            child.end()
        return child
    return None


def _talk(to_child: IO[bytes], from_child: IO[bytes], request: Any, messages: SimpleQueue[Any]) -> None:
    try:
        with suppress(EOFError, OSError, ValueError, pickle.UnpicklingError):
            pickle.dump(request, to_child)
            to_child.flush()
            while (message := pickle.load(from_child))[0] == "progress":
                messages.put(message)
            messages.put(message)
    finally:
        messages.put(("ended",))
