"""Digests go through a real SMTP server, on this computer, that the test starts."""

import socketserver
from datetime import timedelta
from email import message_from_bytes, policy
from threading import Thread

import pytest
from django.db.models import F
from django.utils import timezone

from sites.models import SentReminder
from sites.services import reminders
from sites.services.reminders import send_digests


class Smtp(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            verb = line[:4].upper()
            if verb == b"DATA":
                self.wfile.write(b"354 go on\r\n")
                content = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.inbox.append(message_from_bytes(content, policy=policy.default))
            refuses = verb == b"MAIL" and self.server.is_busy
            self.wfile.write(
                b"221 bye\r\n" if verb == b"QUIT" else b"451 busy\r\n" if refuses else b"250 ok\r\n"
            )


@pytest.fixture
def smtp(settings):
    with socketserver.TCPServer(("127.0.0.1", 0), Smtp) as server:
        server.inbox, server.is_busy = [], False
        settings.EMAIL_BACKEND, settings.SENDS_MAIL = "django.core.mail.backends.smtp.EmailBackend", True
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def day(days_ahead):
    return (timezone.localdate() + timedelta(days=days_ahead)).isoformat()


def next_day():
    SentReminder.objects.update(day=F("day") - timedelta(days=1))


@pytest.fixture
def action(owner, study):
    owner.user.email = "owner@plant.test"
    owner.user.save()
    owner.create("recommendations", study=study["id"], text="Far off", owner="owner", due=day(15))
    return owner.create(
        "recommendations", study=study["id"], text="Test the válvula", owner="owner", due=day(14)
    )


def test_each_reminder_is_sent_once_and_a_person_gets_one_mail_a_day(owner, study, action, smtp):
    send_digests()
    owner.update("studies", study, revalidation_due=day(-1))
    send_digests()
    assert len(smtp.inbox) == 1
    for _day in "12":
        next_day()
        send_digests()
    first, second = (each.get_content() for each in smtp.inbox)
    assert "Test the válvula" in first
    assert "Far off" not in first
    assert f"Overdue since {day(-1)}" in second
    assert "válvula" not in second
    assert [each["kind"] for each in owner.get("reminders/")["results"]] == ["revalidation", "action"]


def test_of_two_servers_that_found_the_same_reminder_one_sends_it(action, smtp, monkeypatch):
    turn = reminders.a_turn

    def after_the_other_server():
        monkeypatch.setattr(reminders, "a_turn", turn)
        send_digests()
        return turn()

    monkeypatch.setattr(reminders, "a_turn", after_the_other_server)
    send_digests()
    assert [each["To"] for each in smtp.inbox] == ["owner@plant.test"]


def test_a_refused_mail_is_tried_again_unless_its_reader_has_opted_out(owner, action, smtp):
    smtp.is_busy = True
    send_digests()
    smtp.is_busy = False
    owner.pages().post("/reminders/", {})
    send_digests()
    assert smtp.inbox == []
    owner.pages().post("/reminders/", {"wanted": "on"})
    send_digests()
    assert len(smtp.inbox) == 1
