"""The streams that this process serves, and what each of them is to be told."""

import asyncio
import json
import threading
from collections import defaultdict
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from hazop.models import Change

# A viewer that falls this far behind is dropped. It comes back, and catches up from the log.
_LONGEST_QUEUE = 2000
_GOVERN_ACCESS = ("membership", "invitation")


@dataclass(frozen=True)
class Logged:
    """A change, encoded once for all viewers. With no `data`, it only says how far the log has got."""

    study: int
    sequence: int
    data: str | None = None
    governs_access: bool = False

    @classmethod
    def of(cls, change: Change) -> "Logged":
        data = json.dumps(change.as_json(), ensure_ascii=False)
        return cls(change.study_id, change.sequence, data, change.kind in _GOVERN_ACCESS)


@dataclass(frozen=True)
class Presence:
    study: int
    data: str


@dataclass(frozen=True)
class CheckAccess:
    pass


Message = Logged | Presence | CheckAccess


class Listener:
    def __init__(self, studies: Collection[int]) -> None:
        self.studies = tuple(studies)
        self.loop = asyncio.get_running_loop()
        self.queue: asyncio.Queue[Message] = asyncio.Queue()
        self.overflowed = False

    def hear(self, messages: Iterable[Message]) -> None:
        self.overflowed |= self.queue.qsize() > _LONGEST_QUEUE
        if not self.overflowed:
            for message in messages:
                self.queue.put_nowait(message)


class Hub:
    """Any thread may publish."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._listeners: dict[int, set[Listener]] = {}
        # How far each followed study's log has been published.
        self._published: dict[int, int] = {}

    def add(self, listener: Listener) -> None:
        with self._lock:
            for study in listener.studies:
                self._listeners.setdefault(study, set()).add(listener)
                self._published.setdefault(study, 0)

    def remove(self, listener: Listener) -> None:
        with self._lock:
            for study in listener.studies:
                self._listeners[study].discard(listener)
                if not self._listeners[study]:
                    del self._listeners[study], self._published[study]

    def followed(self) -> dict[int, int]:
        with self._lock:
            return dict(self._published)

    def publish(self, study: int | None, messages: list[Message]) -> None:
        """To the viewers of one study, or to all."""
        by_loop: dict[Any, list[Listener]] = defaultdict(list)
        with self._lock:
            studies = list(self._listeners) if study is None else [study]
            for listener in {each for key in studies for each in self._listeners.get(key, ())}:
                by_loop[listener.loop].append(listener)
            if study in self._published and isinstance(messages[-1], Logged):
                self._published[study] = max(self._published[study], messages[-1].sequence)
        for loop, listeners in by_loop.items():
            with suppress(RuntimeError):  # the server is stopping
                loop.call_soon_threadsafe(_deliver, listeners, messages)


def _deliver(listeners: list[Listener], messages: list[Message]) -> None:
    for listener in listeners:
        listener.hear(messages)


hub = Hub()
