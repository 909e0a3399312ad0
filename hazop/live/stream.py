"""Server-sent events: the change log from a given point on, with no gap and no repeat."""

import asyncio
import json
import random
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from django.core.handlers.asgi import ASGIRequest
from django.db import Error as DatabaseError
from django.db import close_old_connections
from django.http import HttpRequest, StreamingHttpResponse

from hazop.live.hub import Beat, CheckAccess, Listener, Logged, Message, Presence, hub
from hazop.live.transport import PAGE, changes_after

T = TypeVar("T")

# The studies that the viewer may still see, each with its latest sequence number.
Access = Callable[[], dict[int, int]]

_HEARTBEAT_SECONDS = 15
_BEATS_A_CHECK = 4
_OPENING = "retry: 1000\n\n"

# Streams share these threads, so that an idle viewer holds no database connection.
_readers = ThreadPoolExecutor(2, "log reader")


class Stream:
    """`cursors` gives, by study, the last change that the viewer has."""

    def __init__(self, cursors: dict[int, int], access: Access, user: int | None) -> None:
        self.cursors = cursors
        self.access = access
        self.user = user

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
        else:
            # WSGI, as in `manage.py runserver`, cannot wait. The client gets what there is, and asks again.
            pages = (changes_after(study, self.cursors[study]) for study in self.access())
            content = [_OPENING, *(self.frame(Logged.of(change)) for page in pages for change in page)]
        headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}
        return StreamingHttpResponse(content, content_type="text/event-stream", headers=headers)

    async def _follow(self) -> AsyncIterator[str]:
        listener = Listener(self.cursors)
        hub.add(listener)
        pulse = asyncio.create_task(_pulse(listener))
        try:
            yield _OPENING + self.aside("beat", "{}")
            # Listening first and looking second leaves no moment in which a change could be missed.
            listener.hear([CheckAccess()])
            while self.cursors and not listener.closed:
                # One write for all that can go out with no query.
                text = ""
                for message in await listener.take():
                    if (ready := self._at_once(message)) is not None:
                        text += ready
                        continue
                    yield text
                    text = ""
                    async for page in self._catch_up():
                        yield page
                yield text
        except DatabaseError:
            return  # the client comes back, and resumes
        finally:
            pulse.cancel()
            hub.remove(listener)

    def _at_once(self, message: Message) -> str | None:
        """What to send, or None if the database must be asked."""
        if isinstance(message, Beat):
            return self.aside("beat", "{}") or ":\n\n"
        if isinstance(message, CheckAccess):
            return None if message.user in (None, self.user) else ""
        if message.study not in self.cursors:
            return ""
        if isinstance(message, Presence):
            return self.aside("presence", message.data)
        ahead = message.sequence - self.cursors[message.study]
        if ahead <= 0:
            return ""
        if ahead > 1 or not message.data or message.governs_access:
            return None
        self.cursors[message.study] = message.sequence
        return self.frame(message)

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


async def _pulse(listener: Listener) -> None:
    """Shows that the line is alive, and notices a link or token that has run out, which nobody announces."""
    # At random, so that a room that connected together is not checked together.
    beat = random.randrange(_BEATS_A_CHECK)
    await asyncio.sleep(random.uniform(0, _HEARTBEAT_SECONDS))
    while True:
        beat += 1
        listener.hear([Beat()] if beat % _BEATS_A_CHECK else [Beat(), CheckAccess()])
        await asyncio.sleep(_HEARTBEAT_SECONDS)


def _encoded(study: int, sequence: int, limit: int) -> list[Logged]:
    return [Logged.of(change) for change in changes_after(study, sequence, limit)]


async def _read(query: Callable[..., T], *arguments: Any) -> T:
    def run() -> T:
        try:
            return query(*arguments)
        finally:
            close_old_connections()

    return await asyncio.get_running_loop().run_in_executor(_readers, run)
