"""Django on ASGI, with each request run from start to end on one of a fixed set of threads.

Django's own handler starts a thread for each request, keeps it for the life of a stream, and crosses to it
twice for each middleware. Here a request crosses once, threads keep their SQLite connections, and a stream
needs only the event loop.
"""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextvars import Context
from typing import IO, Any

from django.conf import settings
from django.core import signals
from django.core.exceptions import RequestAborted, RequestDataTooBig
from django.core.handlers.asgi import ASGIHandler
from django.http import HttpResponseBase, JsonResponse, StreamingHttpResponse

from guideword import lifespan

Receive = Callable[[], Awaitable[Mapping[str, Any]]]
Send = Callable[[Mapping[str, Any]], Awaitable[None]]

_THREADS = 40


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
        try:
            body = await self.read_body(_within_limit(scope, receive))
        except RequestAborted:
            return
        except RequestDataTooBig as error:
            await self.send_response(JsonResponse({"detail": str(error)}, status=413), send)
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


def _within_limit(scope: Mapping[str, Any], receive: Receive) -> Receive:
    """Counts what arrives, since a body may come with no Content-Length."""
    headers = dict(scope["headers"])
    is_upload = headers.get(b"content-type", b"").startswith(b"multipart/")
    limit = settings.LARGEST_UPLOAD if is_upload else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    announced, received = int(headers.get(b"content-length", 0)), 0

    async def counted() -> Mapping[str, Any]:
        nonlocal received
        if announced <= limit:
            message = await receive()
            received += len(message.get("body", b""))
            if received <= limit:
                return message
        raise RequestDataTooBig(f"The request is larger than the limit of {limit // 2**20} MB.")

    return counted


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
