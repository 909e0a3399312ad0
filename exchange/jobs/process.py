"""Running a task in a child process, and waiting for it."""

import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, Any

from django.conf import settings
from django.db import connection
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from filelock import FileLock, Timeout

from exchange.jobs.tasks import Outcome, Progress, Task, TaskFailed, ignore_progress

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
    with _slot(tick), _child(request) as messages:
        progress(0, _("Starting"))
        deadline = time.monotonic() + LONGEST_SECONDS
        while time.monotonic() < deadline:
            tick()
            with suppress(Empty):
                match messages.get(timeout=_TICK_SECONDS):
                    case ("progress", fraction, step):
                        progress(fraction, step)
                    case ("done", Outcome() as outcome):
                        return outcome
                    case ("refused", *refusal):
                        raise TaskFailed(*refusal)
                    case _:
                        raise TaskFailed(_("The work stopped unexpectedly. The server’s log may say why."))
    raise TaskFailed(_("The work took more than an hour, and was stopped."))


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


@contextmanager
def _child(request: Any) -> Iterator[SimpleQueue[Any]]:
    command = [sys.executable, "-P", "-m", "exchange.jobs.child"]
    process = subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, creationflags=_PRIORITY
    )
    messages: SimpleQueue[Any] = SimpleQueue()
    talker = Thread(target=_talk, args=[process.stdin, process.stdout, request, messages], daemon=True)
    talker.start()
    try:
        yield messages
    finally:
        process.kill()
        talker.join()
        with suppress(OSError), process:
            pass


def _talk(to_child: IO[bytes], from_child: IO[bytes], request: Any, messages: SimpleQueue[Any]) -> None:
    try:
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            pickle.dump(request, to_child)
            to_child.flush()
            while True:
                messages.put(pickle.load(from_child))
    finally:
        messages.put(("ended",))
