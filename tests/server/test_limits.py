import errno
import logging
from http.client import HTTPConnection
from inspect import iscoroutinefunction, signature

import pytest
from django.core.handlers.asgi import ASGIHandler
from django.db import OperationalError
from django.test import Client

from accounts import rates
from accounts.models import ApiToken
from accounts.rates import RequestCounter
from guideword.handler import Handler
from guideword.logs import Discreet
from guideword.uploading import NamelessFileHandler
from tests.streams import Visitor

MEGABYTE = 1024 * 1024


@pytest.fixture
def clock(monkeypatch):
    now = [60_000.0]
    monkeypatch.setattr(rates, "time", type("Clock", (), {"time": lambda: now[0]}))
    return now


def test_a_token_may_make_6000_requests_a_minute_at_a_cost_of_few_queries(
    db, settings, clock, django_assert_max_num_queries
):
    counter = RequestCounter(settings.REQUESTS_A_MINUTE)
    with django_assert_max_num_queries(6000 // 40):
        assert all(counter.admits("token") for _ in range(6000))


def test_workers_share_one_limit_which_starts_again_each_minute(db, clock):
    workers = [RequestCounter(1000) for _ in range(4)]
    admitted = sum(workers[number % 4].admits("token") for number in range(3000))
    assert 1000 <= admitted <= 1050
    assert workers[0].admits("another token")
    clock[0] += 60
    assert workers[0].admits("token")


def test_past_the_limit_the_answer_says_when_to_come_back(owner, settings, clock):
    settings.REQUESTS_A_MINUTE = 2
    client = Client(headers={"Authorization": f"Bearer {owner.transport.token}"})
    answers = [client.get("/api/v1/me/") for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert 0 < int(answers[2]["Retry-After"]) <= 60


@pytest.mark.parametrize(
    ("kind", "limit"), [("application/json", 20), ("multipart/form-data; boundary=x", 128)]
)
def test_a_body_announced_as_too_large_is_refused_unread(server, kind, limit):
    line = HTTPConnection("127.0.0.1", server.port, timeout=30)
    line.request(
        "POST", "/api/v1/imports/", headers={"Content-Type": kind, "Content-Length": limit * MEGABYTE + 1}
    )
    answer = line.getresponse()
    assert (answer.status, f"{limit} MB" in answer.read().decode()) == (413, True)
    line.close()


def test_a_body_with_no_length_is_counted(server):
    answer = Visitor(server.url).post("/api/v1/studies/", data=(b" " * MEGABYTE for _ in range(21)))
    assert answer.status_code == 413


def test_one_request_s_language_does_not_pass_to_the_next(server):
    browser = Visitor(server.url)
    assert "Senha" in browser.get("/accounts/login/", headers={"Accept-Language": "pt-BR"}).text
    assert "Password" in browser.get("/accounts/login/").text


def test_pages_allow_no_inline_or_foreign_script(db, client):
    policy = dict(
        rule.split(" ", 1) for rule in client.get("/accounts/login/")["Content-Security-Policy"].split("; ")
    )
    assert (policy["default-src"], policy["frame-ancestors"]) == ("'self'", "'none'")
    assert "script-src" not in policy


def test_a_database_that_is_away_gives_503_not_500(owner, monkeypatch):
    def fail(secret):
        raise OperationalError("the connection is closed")

    monkeypatch.setattr(ApiToken, "find", fail)
    answer = owner.call("GET", "studies/")
    assert (answer.status, answer.headers["Retry-After"]) == (503, "2")


@pytest.mark.parametrize(
    "message",
    [
        "Internal Server Error: /join/12.ab~SECRET/",
        "Internal Server Error: /accounts/first/SECRET/",
        "Internal Server Error: /accounts/reset/MQ/SECRET/",
        "Bearer gw_SECRET-0123456789abcdefghij",
        "cannot reach postgresql://guideword:SECRET@database/guideword",
        "host=database password=SECRET",
        "400 for url: /callback/?code=SECRET&state=SECRET",
    ],
)
def test_logs_hide_secrets_in_messages_and_tracebacks(message):
    failure = (ValueError, ValueError(message), None)
    line = Discreet().format(logging.LogRecord("django", logging.ERROR, "", 0, "%s", (message,), failure))
    assert "SECRET" not in line
    assert line.count("[hidden]") >= 2


def test_a_client_that_sends_all_before_it_reads_gets_the_413(server):
    answer = server.api().call("POST", "studies/", {"title": "x" * 40 * MEGABYTE})
    assert (answer.status, "20 MB" in answer.body["detail"]) == (413, True)


def test_wrong_fields_are_named_briefly_however_many(owner, study, row):
    many, path = {f"field{number}": [] for number in range(5000)}, f"rows/{row['id']}/"
    bodies = (many, {"ratings": many}, {"ratings": {"current": many}}, {"extra": many})
    answers = [owner.call("PATCH", path, body) for body in bodies]
    answers.append(owner.call("POST", "revisions/", many | {"study": study["id"], "label": "A"}))
    answers.append(owner.call("POST", "sites/", many | {"name": "Refinery"}))
    for answer in answers:
        assert (answer.status, b"field0" in answer.content, len(answer.content) < 2500) == (400, True, True)


def test_an_upload_to_a_full_disk_gives_503(owner, settings, monkeypatch):
    def fail(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 1
    monkeypatch.setattr(NamelessFileHandler, "receive_data_chunk", fail)
    answer = owner.upload("imports/", "sheet.csv", b"Node,Cause")
    assert (answer.status, "disk is full" in answer.body["detail"]) == (503, True)


def test_django_still_has_the_parts_that_the_handler_is_made_of():
    """They are not public. When this fails, read guideword/handler.py against Django's ASGIHandler again."""
    used = ("load_middleware", "read_body", "create_request", "get_response", "send_response")
    assert {name: list(signature(getattr(ASGIHandler, name)).parameters)[1:] for name in used} == {
        "load_middleware": ["is_async"],
        "read_body": ["receive"],
        "create_request": ["scope", "body_file"],
        "get_response": ["request"],
        "send_response": ["response", "send"],
    }
    assert [name for name in used if iscoroutinefunction(getattr(ASGIHandler, name))] == [
        "read_body",
        "send_response",
    ]
    # The handler stands in for the constructor, so Django's must set up nothing more.
    assert vars(ASGIHandler()).keys() == vars(Handler()).keys() - {"_threads"}
