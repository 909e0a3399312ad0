"""The streams that this process serves, and what each of them is to be told."""

import asyncio
import json
import threading
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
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
        return cls.from_json(change.as_json())

    @classmethod
    def from_json(cls, change: Mapping[str, Any]) -> "Logged":
        data = json.dumps(change, ensure_ascii=False)
        return cls(change["study"], change["sequence"], data, change["kind"] in _GOVERN_ACCESS)


@dataclass(frozen=True)
class Presence:
    study: int
    data: str


@dataclass(frozen=True)
class CheckAccess:
    """For one user's streams, or for all."""

    user: int | None = None


@dataclass(frozen=True)
class Beat:
    pass


Message = Logged | Presence | CheckAccess | Beat


class Listener:
    """One stream's inbox. It belongs to the event loop."""

    def __init__(self, studies: Collection[int]) -> None:
        self.studies = tuple(studies)
        self.loop = asyncio.get_running_loop()
        self.closed = False
        self._inbox: list[Message] = []
        self._woken = asyncio.Event()

    def hear(self, messages: Sequence[Message] | None) -> None:
        """None ends the stream."""
        if messages is None or len(self._inbox) > _LONGEST_QUEUE:
            self.closed = True
        else:
            self._inbox += messages
        self._woken.set()

    async def take(self) -> list[Message]:
        await self._woken.wait()
        self._woken.clear()
        messages, self._inbox = self._inbox, []
        return messages


class Hub:
    """Any thread may publish."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._listeners: dict[int, set[Listener]] = {}
        # How far each followed study's log has been published.
        self._published: dict[int, int] = {}
        self._closed = False

    def add(self, listener: Listener) -> None:
        with self._lock:
            listener.closed = self._closed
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

    def publish(self, study: int | None, messages: Sequence[Message] | None) -> None:
        """To the viewers of one study, or to all."""
        by_loop: dict[asyncio.AbstractEventLoop, list[Listener]] = defaultdict(list)
        with self._lock:
            studies = list(self._listeners) if study is None else [study]
            for listener in {each for key in studies for each in self._listeners.get(key, ())}:
                by_loop[listener.loop].append(listener)
            if study in self._published and messages and isinstance(messages[-1], Logged):
                self._published[study] = max(self._published[study], messages[-1].sequence)
            # Under the lock, so that messages arrive in the order in which they were published.
            for loop, listeners in by_loop.items():
                with suppress(RuntimeError):  # the server has stopped
                    loop.call_soon_threadsafe(_deliver, listeners, messages)

    def close(self) -> None:
        """Ends every stream. The clients resume elsewhere, or later."""
        self._closed = True
        self.publish(None, None)


def _deliver(listeners: Iterable[Listener], messages: Sequence[Message] | None) -> None:
    for listener in listeners:
        listener.hear(messages)


hub = Hub()
