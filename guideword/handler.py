"""Django on ASGI, with each request run from start to end on one of a fixed set of threads.

Django's own handler starts a thread for each request, keeps it for the life of a stream, and crosses to it
twice for each middleware. Here a request crosses once, threads keep their SQLite connections, and a stream
needs only the event loop.
"""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import Context
from typing import IO, Any

from django.conf import settings
from django.core import signals
from django.core.exceptions import RequestAborted, RequestDataTooBig
from django.core.handlers.asgi import ASGIHandler
from django.http import HttpResponseBase, JsonResponse, StreamingHttpResponse

from guideword import lifespan
from hazop.services.errors import Unavailable

Receive = Callable[[], Awaitable[Mapping[str, Any]]]
Send = Callable[[Mapping[str, Any]], Awaitable[None]]

_THREADS = 40
# In seconds.
_LONGEST_DISCARDING, _LONGEST_SILENCE = 30, 1


class Handler(ASGIHandler):
    def __init__(self) -> None:
        self.load_middleware(is_async=False)
        self._threads = ThreadPoolExecutor(_THREADS, "request")

    async def __call__(self, scope: dict[str, Any], receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await receive()
            lifespan.start()
            await send({"type": "lifespan.startup.complete"})
            await receive()
            await send({"type": "lifespan.shutdown.complete"})
            return
        incoming = _Incoming(scope, receive)
        try:
            body = await self.read_body(incoming.receive)
        except RequestAborted:
            return
        except (RequestDataTooBig, OSError) as error:
            await incoming.discard_the_rest()
            await self.send_response(_refusal(error), send)
            return
        # An empty context, so that one request's language does not pass to the next.
        response = await asyncio.wrap_future(self._threads.submit(Context().run, self._respond, scope, body))
        if response.streaming:
            await _until_disconnected(self.send_response(response, send), receive)
        else:
            await self.send_response(response, send)

    def _respond(self, scope: dict[str, Any], body: IO[bytes]) -> HttpResponseBase:
        with body:
            signals.request_started.send(sender=type(self), scope=scope)
            request, refusal = self.create_request(scope, body)
            response: Any = self.get_response(request) if request else refusal
            try:
                if isinstance(response, StreamingHttpResponse) and not response.is_async:
                    response.streaming_content = _whole(response.getvalue())
            finally:
                # This gives the database connection back, before a stream begins.
                response.close()
        return response  # type: ignore[no-any-return]


class _Incoming:
    """A request's body, counted as it arrives, since it may come with no Content-Length."""

    def __init__(self, scope: Mapping[str, Any], receive: Receive) -> None:
        headers = dict(scope["headers"])
        is_upload = headers.get(b"content-type", b"").startswith(b"multipart/")
        self._limit = settings.LARGEST_UPLOAD if is_upload else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        self._announced, self._received = int(headers.get(b"content-length", 0)), 0
        self._receive = receive
        # A client that asks first sends nothing until the body is read.
        self._is_coming = headers.get(b"expect", b"").lower() != b"100-continue"

    async def receive(self) -> Mapping[str, Any]:
        if self._announced <= self._limit:
            message = await self._next()
            if self._received <= self._limit:
                return message
        raise RequestDataTooBig(f"The request is larger than the limit of {self._limit // 2**20} MB.")

    async def discard_the_rest(self) -> None:
        """Most clients read no answer until they have sent it all, and would see only a reset connection."""
        deadline = time.monotonic() + _LONGEST_DISCARDING
        with suppress(TimeoutError):
            while self._is_coming and time.monotonic() < deadline:
                await asyncio.wait_for(self._next(), _LONGEST_SILENCE)

    async def _next(self) -> Mapping[str, Any]:
        message = await self._receive()
        self._received += len(message.get("body", b""))
        self._is_coming = message.get("more_body", False)
        return message


def _refusal(error: Exception) -> JsonResponse:
    if isinstance(error, RequestDataTooBig):
        return JsonResponse({"detail": str(error)}, status=413)
    logging.getLogger(__name__).error("Could not store a request's body: %s", error)
    return JsonResponse({"detail": str(Unavailable(error))}, status=503, headers={"Retry-After": "2"})


async def _whole(content: bytes) -> AsyncIterator[bytes]:
    yield content


async def _until_disconnected(sending: Awaitable[None], receive: Receive) -> None:
    # After the body, the only message left to receive is that the client has gone.
    tasks: list[asyncio.Future[Any]] = [asyncio.ensure_future(sending), asyncio.ensure_future(receive())]
    try:
        done, _pending = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        for task in done:
            task.result()
    finally:
        for task in tasks:
            task.cancel()
