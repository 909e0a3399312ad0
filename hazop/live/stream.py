"""Server-sent events: the change log from a given point on, with no gap and no repeat."""

import asyncio
import json
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from django.core.handlers.asgi import ASGIRequest
from django.db import Error as DatabaseError
from django.db import connection
from django.http import HttpRequest, StreamingHttpResponse

from hazop.live.hub import CheckAccess, Listener, Logged, Message, Presence, hub
from hazop.live.transport import PAGE, changes_after, watch_other_processes

T = TypeVar("T")

# The studies that the viewer may still see, each with its latest sequence number.
Access = Callable[[], dict[int, int]]

_HEARTBEAT_SECONDS = 15
_CHECK_ACCESS_SECONDS = 30
_OPENING = "retry: 1000\n\n"

# Streams share these threads, so that an idle viewer holds no database connection.
_readers = ThreadPoolExecutor(2, "log reader")


class Stream:
    """`cursors` gives, by study, the last change that the viewer has."""

    def __init__(self, cursors: dict[int, int], access: Access) -> None:
        self.cursors = cursors
        self.access = access

    def frame(self, change: Logged) -> str:
        return f"id: {change.sequence}\ndata: {change.data}\n\n"

    def aside(self, event: str, data: str) -> str:
        """Anything that is not a change. The API's stream has none of it."""
        return ""

    def skips_to(self, study: int, sequence: int) -> bool:
        return False

    def response(self, request: HttpRequest) -> StreamingHttpResponse:
        if isinstance(request, ASGIRequest):
            content: Any = self._follow()
            if not connection.in_atomic_block:
                connection.close()
        else:
            # WSGI, as in `manage.py runserver`, cannot wait. The client gets what there is, and asks again.
            pages = (changes_after(study, cursor) for study, cursor in self.cursors.items())
            content = [_OPENING, *(self.frame(Logged.of(change)) for page in pages for change in page)]
        headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}
        return StreamingHttpResponse(content, content_type="text/event-stream", headers=headers)

    async def _follow(self) -> AsyncIterator[str]:
        watch_other_processes()
        listener = Listener(self.cursors)
        hub.add(listener)
        try:
            yield _OPENING + self.aside("beat", "{}")
            # Listening first and looking second leaves no moment in which a change could be missed.
            message: Message | None = CheckAccess()
            checked = listener.loop.time()
            while self.cursors and not listener.overflowed:
                async for text in self._tell(message):
                    if text:
                        yield text
                if not self.cursors:
                    return
                if listener.loop.time() - checked > _CHECK_ACCESS_SECONDS:
                    message, checked = CheckAccess(), listener.loop.time()
                    continue
                try:
                    async with asyncio.timeout(_HEARTBEAT_SECONDS):
                        message = await listener.queue.get()
                except TimeoutError:
                    message = None
                    yield self.aside("beat", "{}") or ":\n\n"
        except DatabaseError:
            return  # the client comes back, and resumes
        finally:
            hub.remove(listener)

    async def _tell(self, message: Message | None) -> AsyncIterator[str]:
        if message is None:
            return
        if isinstance(message, Presence):
            if message.study in self.cursors:
                yield self.aside("presence", message.data)
            return
        if isinstance(message, Logged):
            cursor = self.cursors.get(message.study)
            if cursor is None or message.sequence <= cursor:
                return
            if message.data and message.sequence == cursor + 1 and not message.governs_access:
                self.cursors[message.study] = message.sequence
                yield self.frame(message)
                return
        async for text in self._catch_up():
            yield text

    async def _catch_up(self) -> AsyncIterator[str]:
        """Access is checked first, and only what was in the log at that check is sent."""
        latest = await _read(self.access)
        for study in list(self.cursors):
            if study not in latest:
                del self.cursors[study]
                yield self.aside("ended", json.dumps({"study": study}))
            elif self.skips_to(study, latest[study]):
                self.cursors[study] = latest[study]
                yield self.aside("reload", json.dumps({"study": study, "sequence": latest[study]}))
            while study in latest and (behind := latest[study] - self.cursors[study]) > 0:
                page = await _read(_encoded, study, self.cursors[study], min(behind, PAGE))
                self.cursors[study] = page[-1].sequence if page else latest[study]
                yield "".join(map(self.frame, page))


class BrowserStream(Stream):
    """All the studies that one browser has open, with presence."""

    def frame(self, change: Logged) -> str:
        return f"data: {change.data}\n\n"

    def aside(self, event: str, data: str) -> str:
        return f"event: {event}\ndata: {data}\n\n"

    def skips_to(self, study: int, sequence: int) -> bool:
        """Loading the page's data again is quicker than replaying a long stretch of the log."""
        return not 0 <= sequence - self.cursors[study] < PAGE


def _encoded(study: int, sequence: int, limit: int) -> list[Logged]:
    return [Logged.of(change) for change in changes_after(study, sequence, limit)]


async def _read(query: Callable[..., T], *arguments: Any) -> T:
    def run() -> T:
        try:
            return query(*arguments)
        finally:
            connection.close()

    return await asyncio.get_running_loop().run_in_executor(_readers, run)
