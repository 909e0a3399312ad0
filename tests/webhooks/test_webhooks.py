"""Names are resolved by a stub, and the only address ever connected to is the test's own receiver."""

import base64
import hashlib
import hmac
import json
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from ipaddress import ip_network

import pytest
from django.utils import timezone

from webhooks import addresses, sending
from webhooks.events import queue_deliveries
from webhooks.models import Delivery, Webhook


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.got.append((self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(self.server.status)
        self.send_header("Location", f"http://127.0.0.1:{self.server.server_port}/elsewhere")
        self.end_headers()

    def log_message(self, *arguments):
        pass


@pytest.fixture
def receiver(monkeypatch, settings):
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.got, server.status, server.resolves_to = [], 200, ["127.0.0.1"]
        server.url = f"http://receiver.test:{server.server_port}/notices"
        connect = socket.socket.connect

        def only_to_the_receiver(own, address):
            assert address == server.server_address
            return connect(own, address)

        monkeypatch.setattr(socket.socket, "connect", only_to_the_receiver)
        monkeypatch.setattr(addresses, "resolve", lambda host: server.resolves_to)
        settings.WEBHOOK_NETWORKS = [ip_network("127.0.0.1/32")]
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def admin(owner):
    owner.user.is_superuser = True
    owner.user.save()
    return owner


def deliver(receiver):
    for webhook in sending.working_webhooks():
        queue_deliveries(webhook)
        sending.send_due(webhook.id)
    return [json.loads(body) for _headers, body in receiver.got]


def test_a_change_is_sent_once_and_signed(admin, row, receiver):
    hook = admin.create("webhooks", url=receiver.url, events=["row.updated"])
    admin.update("rows", row, consequence="Pool fire")
    admin.create("safeguards", study=row["study"], text="Dike")
    assert receiver.got == []
    deliver(receiver)
    (notice,) = deliver(receiver)
    assert (notice["type"], notice["data"]["after"]) == ("row.updated", {"consequence": "Pool fire"})
    headers, body = receiver.got[0]
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    digest = hmac.digest(base64.b64decode(hook["secret"].removeprefix("whsec_")), signed, hashlib.sha256)
    assert headers["webhook-signature"] == f"v1,{base64.b64encode(digest).decode()}"
    assert headers["Host"] == f"receiver.test:{receiver.server_port}"


def test_a_study_that_the_administrator_cannot_read_gives_only_ids(admin, outsider, receiver):
    admin.create("webhooks", url=receiver.url)
    study = outsider.create("studies", title="Confidential")
    deliver(receiver)
    outsider.delete("studies", study)
    assert [(each["type"], each["data"]["id"]) for each in deliver(receiver)] == [
        ("study.created", study["id"]),
        ("study.deleted", study["id"]),
    ]
    assert not any(b"Confidential" in body for _headers, body in receiver.got)


@pytest.mark.parametrize("status", [307, 500])
def test_a_failure_is_tried_again_and_a_redirect_is_never_followed(admin, row, receiver, status):
    hook = admin.create("webhooks", url=receiver.url, events=["row"])
    admin.update("rows", row, notes="New")
    receiver.status = status
    for attempt in range(1, 10):
        assert len(deliver(receiver)) == len(deliver(receiver)) == attempt
        Delivery.objects.filter(state="waiting").update(next_attempt=timezone.now())
    (logged,) = admin.list(f"webhooks/{hook['id']}/deliveries")
    assert (logged["state"], [each["status"] for each in logged["attempts"]]) == ("failed", [status] * 9)
    receiver.status = 204
    assert admin.post(f"webhooks/{hook['id']}/send-again/") == {"count": 1}
    deliver(receiver)
    assert Delivery.objects.get().state == "delivered"
    assert len({headers["webhook-id"] for headers, _body in receiver.got}) == 1


def test_a_private_address_is_reached_only_where_the_settings_allow_it(admin, row, receiver, settings):
    settings.WEBHOOK_NETWORKS = []
    admin.create("webhooks", url=receiver.url)
    admin.update("rows", row, notes="New")
    assert deliver(receiver) == []
    assert "private address" in Delivery.objects.get().attempts[0]["error"]


@pytest.mark.parametrize(
    "address",
    ["10.1.2.3", "169.254.1.1", "100.64.0.1", "0.0.0.0", "fd00::1", "::ffff:10.1.2.3", "64:ff9b::a01:203"],
)
def test_one_private_answer_of_the_resolver_refuses_the_name(receiver, address):
    receiver.resolves_to = ["127.0.0.1", address]
    with pytest.raises(addresses.BadAddress, match="private"):
        addresses.allowed_addresses(addresses.checked_url(receiver.url))


@pytest.mark.parametrize(
    ("fields", "name"),
    [
        ({"url": "file:///notices"}, "url"),
        ({"url": "http://localhost/"}, "url"),
        ({"url": "http://[::1]/"}, "url"),
        ({"url": "https://name:secret@receiver.test/"}, "url"),
        ({"events": ["row.exploded"]}, "events"),
        ({"events": ["invitation.created"]}, "events"),
    ],
)
def test_a_bad_webhook_is_refused_by_field(admin, fields, name):
    answer = admin.call("POST", "webhooks/", {"url": "https://receiver.test/"} | fields)
    assert (answer.status, list(answer.body)) == (400, [name])


def test_a_webhook_stops_with_its_administrators_access(admin, row, receiver):
    admin.pages().post("/webhooks/", {"url": receiver.url, "events": "row.*, node", "active": "on"})
    assert Webhook.objects.get().events == ["row.*", "node"]
    admin.update("rows", row, notes="First")
    assert len(deliver(receiver)) == 1
    assert "Delivered" in admin.pages().get(f"/webhooks/{Webhook.objects.get().id}/").text
    admin.user.is_superuser = False
    admin.user.save()
    admin.update("rows", row, notes="Second")
    assert len(deliver(receiver)) == 1
