"""The child process: one pickled task in on standard input, and pickled messages out."""

import os
import pickle
import sys
from threading import Thread
from typing import Any

import django
from django.conf import settings
from django.utils import translation

_NICENESS = 10


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    # Whatever a library prints must not get among the messages.
    messages = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def send(*message: Any) -> None:
        pickle.dump(message, messages)
        messages.flush()

    database, language, work = pickle.load(sys.stdin.buffer)
    Thread(target=_end_with_parent, daemon=True).start()
    settings.DATABASES["default"]["NAME"] = database
    django.setup()
    from hazop.services.errors import Refused

    translation.activate(language)
    task, arguments = pickle.loads(work)
    try:
        send("done", task(lambda fraction, step: send("progress", fraction, str(step)), *arguments))
    except Refused as refusal:
        send("refused", str(refusal), refusal.status, refusal.details())


def _end_with_parent() -> None:
    """The parent keeps the pipe open for as long as it lives."""
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    main()
