"""The REST API as tests use it, in this process or on a real server."""

import json
from dataclasses import dataclass
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

from django.test import Client


@dataclass
class Answer:
    status: int
    headers: object
    content: bytes

    @property
    def body(self):
        return json.loads(self.content) if self.content else None


class DjangoTransport:
    def __init__(self, user):
        from accounts.models import ApiToken  # here, so that scripts can use HTTP without Django

        self.token = ApiToken.issue(user, "tests")

    def send(self, method, path, content, content_type, headers):
        response = Client().generic(method, path, content, content_type, headers=headers)
        return Answer(response.status_code, response.headers, response.getvalue())


@dataclass
class HttpTransport:
    url: str
    token: str

    def send(self, method, path, content, content_type, headers):
        request = Request(
            self.url + path, content or None, headers | {"Content-Type": content_type}, method=method
        )
        try:
            response = build_opener(ProxyHandler({})).open(request, timeout=120)
        except HTTPError as refusal:
            response = refusal
        with response:
            return Answer(response.status, response.headers, response.read())


class Api:
    """`call` and `upload` give the answer as it came. The others expect success, and give its body."""

    def __init__(self, transport, user=None):
        self.transport, self.user = transport, user

    def call(self, method, path, body=None, headers=None):
        content = b"" if body is None else json.dumps(body).encode()
        return self._send(method, path, content, "application/json", headers)

    def upload(self, path, name, content, headers=None, **fields):
        parts = [(f'name="{field}"', str(value).encode()) for field, value in fields.items()]
        parts.append((f'name="file"; filename="{name}"', content))
        body = b"".join(
            f"--PART\r\nContent-Disposition: form-data; {names}\r\n\r\n".encode() + value + b"\r\n"
            for names, value in parts
        )
        return self._send("POST", path, body + b"--PART--\r\n", "multipart/form-data; boundary=PART", headers)

    def get(self, path):
        return self._expect(200, "GET", path)

    def post(self, path, **body):
        return self._expect(200, "POST", path, body)

    def list(self, collection, **filters):
        return self.get(f"{collection}/?{urlencode({'limit': 1000} | filters)}")["results"]

    def read(self, collection, record):
        return self.get(f"{collection}/{record['id']}/")

    def create(self, collection, **fields):
        return self._expect(201, "POST", f"{collection}/", fields)

    def update(self, collection, record, **fields):
        return self._expect(200, "PATCH", f"{collection}/{record['id']}/", fields)

    def delete(self, collection, record):
        self._expect(204, "DELETE", f"{collection}/{record['id']}/")

    def add_row(self, study_id, **fields):
        """A row under a node, deviation and cause of its own."""
        node = self.create("nodes", study=study_id, title="Storage tank")
        deviation = self.create("deviations", node=node["id"], text="High level")
        cause = self.create("causes", deviation=deviation["id"], text="Inlet valve sticks open")
        return self.create("rows", **{"cause": cause["id"], "consequence": "Overflow"} | fields)

    def pages(self):
        """A Django test client that is signed in as this user."""
        client = Client()
        client.force_login(self.user)
        return client

    def _send(self, method, path, content, content_type, headers):
        headers = {"Authorization": f"Bearer {self.transport.token}"} | (headers or {})
        return self.transport.send(method, f"/api/v1/{path}", content, content_type, headers)

    def _expect(self, status, method, path, body=None):
        answer = self.call(method, path, body)
        assert answer.status == status, answer.content
        return answer.body
