"""Meetings on a real server on loopback: a scribe who saves cells as a page does, and viewers who follow."""

import argparse
import asyncio
import json
import re
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np

from guideword.limits import allow_many_connections
from tests.postgres import Cluster
from tests.servers import Server
from tests.streams import Visitor

_ROWS = 40
_MARK = re.compile(rb"Overflow (\d+)\.")


def add_server_options(parser: argparse.ArgumentParser, database: str, workers: int) -> None:
    parser.add_argument("--database", choices=["sqlite", "postgresql"], default=database)
    parser.add_argument("--workers", type=int, default=workers)


@dataclass
class Site:
    server: Any
    browser: Any

    async def connect(self) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
        return await asyncio.open_connection("127.0.0.1", self.server.port)

    def request(self, method: str, path: str, form: dict[str, str] | None = None) -> bytes:
        body = urlencode(form or {})
        return (
            f"{method} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nCookie: {self.browser.cookie_header}\r\n"
            f"X-CSRFToken: {self.browser.cookies['csrftoken']}\r\nContent-Length: {len(body)}\r\n"
            f"Content-Type: application/x-www-form-urlencoded\r\n\r\n{body}"
        ).encode()


@contextmanager
def running_site(database: str, workers: int) -> Iterator[Site]:
    allow_many_connections()
    with ExitStack() as stack:
        url = stack.enter_context(Cluster(durable=True)).url if database == "postgresql" else ""
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        server = stack.enter_context(Server(home, DATABASE_URL=url, GUIDEWORD_WORKERS=str(workers)))
        yield Site(server.add_users(), Visitor(server.url).sign_in("owner"))


@dataclass
class Delivery:
    started: float
    waiting: int
    # Gets the seconds until the last viewer had the edit.
    done: asyncio.Future[float] = field(default_factory=asyncio.Future)


class Meeting:
    def __init__(self, site: Site) -> None:
        self.site = site
        api = site.server.api()
        study = api.create("studies", title="Tank farm")
        first = api.add_row(study["id"])
        more = [api.create("rows", cause=first["cause"], consequence="Spill") for _ in range(_ROWS - 1)]
        self.study, self.rows = study["id"], [row["key"] for row in (first, *more)]
        self.sequence = api.read("studies", study)["sequence"]
        self.edits = 0
        self.deliveries: dict[int, Delivery] = {}
        self.viewers: list[Viewer] = []
        self._idle: list[tuple[asyncio.StreamReader, asyncio.StreamWriter]] = []

    async def seat(self, count: int) -> None:
        """Brings the number of viewers to `count`."""
        while len(self.viewers) > count:
            self.viewers.pop().transport.close()
        while len(self.viewers) < count:
            connecting = asyncio.get_running_loop().create_connection
            _transport, viewer = await connecting(lambda: Viewer(self), "127.0.0.1", self.site.server.port)
            await viewer.opened
            self.viewers.append(viewer)

    async def save(self) -> tuple[float, float]:
        """Types a consequence and a frequency. Gives the seconds to the answer, and to the last viewer."""
        self.edits += 1
        rating = {"frequency": 1 / (self.edits % 997 + 2), "severity": {"overall": "2"}}
        values = {"consequence": f"Overflow {self.edits}.", "ratings": {"current": rating}}
        step = {"op": "update", "kind": "row", "key": self.rows[self.edits % _ROWS], "values": values}
        edit = {"id": f"edit{self.edits}", "client": "scribe", "seen": self.sequence, "steps": [step]}
        form = {"user": "owner", "edits": json.dumps({"since": self.sequence, "edits": [edit]})}
        delivery = self.deliveries[self.edits] = Delivery(time.perf_counter(), len(self.viewers))
        answer = json.loads(await self._post("edits/", form))
        answered = time.perf_counter() - delivery.started
        if answer["results"][edit["id"]] != [{"status": "ok"}]:
            raise OSError(f"an edit was refused: {answer['results']}")
        self.sequence = max([self.sequence, *(change["sequence"] for change in answer["changes"])])
        return answered, await asyncio.wait_for(delivery.done, 30) if self.viewers else 0

    async def say_present(self) -> None:
        await self._post("presence/", {"client": "viewer", "state": "here", "place": '{"column": "cause"}'})

    async def leave(self) -> None:
        await self.seat(0)
        while self._idle:
            self._idle.pop()[1].close()

    async def _post(self, path: str, form: dict[str, str]) -> bytes:
        reader, writer = self._idle.pop() if self._idle else await self.site.connect()
        if reader.at_eof():  # the server closes a connection that has long been idle
            writer.close()
            return await self._post(path, form)
        writer.write(self.site.request("POST", f"/studies/{self.study}/{path}", form))
        head = await reader.readuntil(b"\r\n\r\n")
        length = re.search(rb"(?i)content-length: (\d+)", head)
        body = await reader.readexactly(int(length[1]) if length else 0)
        self._idle.append((reader, writer))
        if not head.startswith(b"HTTP/1.1 20"):
            raise OSError(head.splitlines()[0].decode())
        return body


class Viewer(asyncio.Protocol):
    """As light as can be, since hundreds of these share the cores with the server."""

    transport: Any

    def __init__(self, meeting: Meeting) -> None:
        self.meeting = meeting
        self.opened: asyncio.Future[None] = asyncio.Future()
        self._seen = set(range(meeting.edits + 1))
        self._tail = b""

    def connection_made(self, transport: Any) -> None:
        self.transport, meeting = transport, self.meeting
        transport.write(meeting.site.request("GET", f"/live/?follow={meeting.study}:{meeting.sequence}"))

    def data_received(self, data: bytes) -> None:
        data, self._tail = self._tail + data, data[-24:]
        if not self.opened.done() and b"event: beat" in data:
            self.opened.set_result(None)
        for number in {int(mark) for mark in _MARK.findall(data)} - self._seen:
            self._seen.add(number)
            delivery = self.meeting.deliveries[number]
            delivery.waiting -= 1
            if not delivery.waiting and not delivery.done.done():
                delivery.done.set_result(time.perf_counter() - delivery.started)

    def connection_lost(self, error: Exception | None) -> None:
        if not self.opened.done():
            self.opened.set_exception(OSError("the server refused a stream"))


def milliseconds(seconds: Sequence[float], percentile: int = 95) -> float:
    return float(np.percentile(seconds, percentile)) * 1000 if seconds else float("inf")


def report(label: str, figure: str, target: str, met: bool) -> bool:
    print(f"{label:<58}{figure:>12}   target {target:<18}{'met' if met else 'MISSED'}", flush=True)
    return met
