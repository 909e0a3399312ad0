"""Work that a running server repeats. Every worker does it, so a task must claim what it takes on."""

import logging
import threading
import time
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from django.db import close_old_connections

logger = logging.getLogger(__name__)


class Periodic(NamedTuple):
    seconds: float
    task: Callable[[], object]


PERIODIC: list[Periodic] = []


@cache
def start_periodic_work() -> None:
    for each in PERIODIC:
        threading.Thread(target=_repeat, args=each, name=each.task.__name__, daemon=True).start()


def _repeat(seconds: float, task: Callable[[], object]) -> None:
    while True:
        time.sleep(seconds)
        try:
            task()
        except Exception as error:
            # Such as the database being away. The next turn tries again.
            logger.warning("%s failed: %r", task.__name__, error)
        finally:
            close_old_connections()
