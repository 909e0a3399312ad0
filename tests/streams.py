"""A browser's part on a real server, without the browser: signing in, sending edits, following a stream."""

import json
import secrets
import time
from dataclasses import dataclass
from http.client import HTTPConnection
from urllib.parse import urlsplit

import requests

from tests.servers import PASSWORD

PATIENCE_SECONDS = 30


@dataclass
class Event:
    type: str
    id: str | None
    data: dict


@dataclass
class StreamRefused(Exception):
    status: int


class EventStream:
    def __init__(self, url, headers, connection=None):
        address = urlsplit(url)
        self.connection = connection or HTTPConnection(address.netloc, timeout=PATIENCE_SECONDS)
        self.connection.request("GET", f"{address.path}?{address.query}", headers=headers)
        self.response = self.connection.getresponse()
        if self.response.status != 200:
            self.connection.close()
            raise StreamRefused(self.response.status)

    @classmethod
    def of_api(cls, api, study, last_event_id=None):
        headers = {"Authorization": f"Bearer {api.transport.token}"}
        if last_event_id is not None:
            headers["Last-Event-ID"] = str(last_event_id)
        return cls(f"{api.transport.url}/api/v1/studies/{study['id']}/events/", headers)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.response.close()
        self.connection.close()

    def __iter__(self):
        """Every event but the heartbeats, until the server ends the stream."""
        fields = {}
        while line := self.response.readline().decode():
            name, _colon, value = line.rstrip("\n").partition(": ")
            fields[name] = value
            if line == "\n":
                if "data" in fields and fields.get("event") != "beat":
                    yield Event(fields.get("event", "message"), fields.get("id"), json.loads(fields["data"]))
                fields = {}

    def take(self, count):
        events = iter(self)
        return [next(events) for _ in range(count)]

    def rest(self):
        """What comes before the end, which must come sooner than the periodic check of access could."""
        self.response.fp.raw._sock.settimeout(10)
        started, events = time.monotonic(), list(self)
        assert time.monotonic() - started < 10
        return events


class Visitor(requests.Session):
    """A browser's cookies, with its protection against forged requests."""

    def __init__(self, url):
        super().__init__()
        self.url, self.trust_env, self.user = url, False, None

    def request(self, method, url, **options):
        url = self.url + url if url.startswith("/") else url
        if "csrftoken" not in self.cookies:
            self.cookies.set("csrftoken", secrets.token_hex(16), domain=urlsplit(self.url).hostname)
        self.headers["X-CSRFToken"] = self.cookies["csrftoken"]
        return super().request(
            method, url, **{"timeout": PATIENCE_SECONDS} | options | {"allow_redirects": False}
        )

    def sign_in(self, user, password=PASSWORD):
        answer = self.post("/accounts/login/", data={"login": user, "password": password})
        assert answer.status_code == 302, answer.text
        self.user = user
        return self

    def at(self, url):
        """The same browser, led to another server."""
        other = Visitor(url)
        other.user = self.user
        other.cookies.update(self.cookies)
        return other

    @property
    def cookie_header(self):
        return "; ".join(f"{name}={value}" for name, value in self.cookies.items())

    def follow(self, cursors):
        pairs = ",".join(f"{study}:{sequence}" for study, sequence in cursors.items())
        return EventStream(f"{self.url}/live/?follow={pairs}", {"Cookie": self.cookie_header})
