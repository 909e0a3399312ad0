"""The child process: pickled tasks in on standard input, one at a time, and pickled messages out."""

import os
import pickle
import sys
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any

import django
from django.conf import settings
from django.db import connection
from django.utils import translation

# A server reuses a child for this long. The child itself waits a little longer.
IDLE_SECONDS = 600
# A quarter of a busy core. Any lower, and a report on a loaded server would hardly move.
_NICENESS = 5
# A child that has grown past this ends after its task, which is the sure way to give the memory back.
_MOST_MEGABYTES = 600


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    # Whatever a library prints must not get among the messages.
    messages = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def send(*message: Any) -> None:
        pickle.dump(message, messages)
        messages.flush()

    requests: SimpleQueue[Any] = SimpleQueue()
    Thread(target=_listen, args=[requests], daemon=True).start()
    django.setup()
    from hazop.services.errors import Refused

    with suppress(Empty):
        while True:
            settings.DATABASES["default"]["NAME"], language, work = requests.get(timeout=IDLE_SECONDS + 30)
            translation.activate(language)
            task, arguments = pickle.loads(work)
            try:
                answer = task(lambda fraction, step: send("progress", fraction, str(step)), *arguments)
            except Refused as refusal:
                answer = (str(refusal), refusal.status, refusal.details())
            connection.close()
            if connection.vendor == "postgresql":
                connection.close_pool()  # type: ignore[attr-defined]
            send("answer", answer, peak_megabytes() < _MOST_MEGABYTES)
            del work, arguments, answer


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return float("inf")
    # On Linux getrusage would count the peak of the parent that started this process.
    with suppress(OSError):
        return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1e3
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def _listen(requests: SimpleQueue[Any]) -> None:
    """The parent keeps the pipe open for as long as it lives, so this ends the child when the parent dies."""
    try:
        with os.fdopen(os.dup(0), "rb") as pipe:
            while True:
                requests.put(pickle.load(pipe))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
