"""What a worker does as it starts, and how it comes to stop."""

import multiprocessing
import signal
import sys
import threading
from asyncio import get_running_loop
from types import FrameType

from django.urls import reverse

from guideword.leftovers import join_the_running
from hazop.live.hub import hub
from hazop.live.transport import watch_other_processes
from hazop.methods.memory import loading_code
from hazop.periodic import start_periodic_work


def start() -> None:
    join_the_running()
    # Imports every view now, not during someone's first request.
    with loading_code():
        reverse("health")
    # Beside a long request, a save waits this long for the interpreter after each call to the database.
    sys.setswitchinterval(0.0005)
    watch_other_processes()
    start_periodic_work()
    if threading.current_thread() is threading.main_thread():
        _end_streams_on(signal.SIGINT)
        _end_streams_on(signal.SIGTERM)
    if multiprocessing.parent_process():
        threading.Thread(target=_stop_with_supervisor, name="supervisor watcher", daemon=True).start()


def _end_streams_on(number: signal.Signals) -> None:
    """Uvicorn waits for open responses before it stops, and a stream never ends by itself."""
    loop, stop_server = get_running_loop(), signal.getsignal(number)
    if not callable(stop_server):
        return

    def stop(received: int, frame: FrameType | None) -> None:
        loop.call_soon_threadsafe(hub.close)
        stop_server(received, frame)

    signal.signal(number, stop)


def _stop_with_supervisor() -> None:
    """A worker that outlived a killed supervisor would keep the port from the next server."""
    if supervisor := multiprocessing.parent_process():
        supervisor.join()
        signal.raise_signal(signal.SIGTERM)
