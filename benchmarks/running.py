"""What the benchmarks that need a database begin with."""

import os
import tempfile
from collections.abc import Callable
from typing import NoReturn

import django


def run(measure: Callable[[], bool]) -> NoReturn:
    """On a new SQLite database. Exits with 1 if a target was missed."""
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(DJANGO_SETTINGS_MODULE="guideword.settings", GUIDEWORD_HOME=home, DATABASE_URL="")
        django.setup()
        from guideword.database import prepare_database

        prepare_database()
        met = measure()
    raise SystemExit(0 if met else 1)


def session_of(username: str) -> str:
    from django.test import Client

    from accounts.models import User

    client = Client()
    client.force_login(User.objects.get(username=username))
    return client.cookies["sessionid"].value
