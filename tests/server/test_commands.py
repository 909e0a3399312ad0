"""The commands, run in this process for speed. test_backups.py runs them as a user does."""

import io
import socket

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from accounts.models import ApiToken, User
from guideword import environment
from guideword.cli import main
from tests.servers import Server


@pytest.fixture
def guideword(db, capsys, monkeypatch):
    def run(*arguments, typed=""):
        monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "tests.settings")
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        status = main([str(each) for each in arguments])
        printed = capsys.readouterr()
        assert printed.err.count("\n") == (status != 0), printed.err
        return printed.err if status else printed.out

    return run


def test_a_user_is_added_and_gets_a_token(guideword):
    guideword("user", "add", "scribe", "--admin", "--password-stdin", typed="a good password\r\n")
    user = User.objects.get()
    assert user.is_superuser
    assert user.check_password("a good password")
    assert ApiToken.find(guideword("token", "Scribe").removesuffix("\n")).user == user


def test_a_password_is_changed(guideword, owner):
    guideword("user", "password", "owner", "--password-stdin", typed="a better password\n")
    assert User.objects.get().check_password("a better password")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("user add OWNER", "already exists"),
        ("user add a/b", "valid username"),
        ("user add scribe --password-stdin", "too short"),
        ("token nobody", 'no user "nobody"'),
        ("serve --workers 0", "1 or more"),
        ("serve --port 70000", "Cannot listen"),
        ("backup no/such/folder.zip", "folder that exists"),
        ("restore missing.zip", "No such file"),
        ("restore pyproject.toml", "not a Guideword backup"),
    ],
)
def test_an_error_is_one_line_that_names_the_cause(guideword, owner, arguments, cause):
    assert cause in guideword(*arguments.split(), typed="short\n")


def test_a_port_in_use_is_named(guideword):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}" in guideword("serve", "--port", port)


def test_a_database_from_a_newer_release_is_left_alone(guideword):
    MigrationRecorder(connection).record_applied("hazop", "9999_from_the_future")
    assert "newer release" in guideword("user", "add", "scribe")


def test_a_wrong_database_password_is_one_line_without_it(cluster_url, tmp_path):
    url = "postgresql://nobody:mistyped@" + cluster_url.rpartition("@")[2].removeprefix("postgresql://")
    failed = Server(tmp_path, DATABASE_URL=url).command("token", "owner")
    assert (failed.returncode, failed.stderr.count("\n")) == (1, 1)
    assert '"nobody"' in failed.stderr
    assert "mistyped" not in failed.stderr


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("DATABASE_URL", "mysql://user:SECRET@host/name", lambda: environment.database(None)),
        ("DATABASE_URL", "postgresql://user:SEC/RET@host/name", lambda: environment.database(None)),
        ("GUIDEWORD_URL", "https://example.com/hazop", environment.public_url),
        ("GUIDEWORD_MAIL", "imap://user:SECRET@host", lambda: environment.mail("https://example.com")),
        ("GUIDEWORD_MAIL", "smtp://host", lambda: environment.mail("")),
        ("GUIDEWORD_OIDC_SECRET", "s3cr3t", environment.single_sign_on),
        ("GUIDEWORD_JOBS", "many", lambda: environment.number("GUIDEWORD_JOBS", 2)),
    ],
)
def test_a_bad_setting_is_named_and_its_value_is_not(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        read()
    assert value not in str(refusal.value)


def test_the_mail_server_is_read_from_its_url(monkeypatch):
    monkeypatch.setenv("GUIDEWORD_MAIL", "smtp+tls://hazop%40example.com:p%2Fw@mail.example.com")
    expected = ("mail.example.com", 587, "hazop@example.com", "p/w", True, False)
    assert environment.mail("https://example.com") == expected
