"""Empty databases that are already migrated. A copy saves each test run and server several seconds."""

import hashlib
import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

from django.db.backends.signals import connection_created
from filelock import FileLock

from tests.postgres import execute, new_database

ROOT = Path(__file__).resolve().parent.parent
_CACHE = ROOT / ".database_cache"
_MIGRATE = """
import django
django.setup()
from django.db import connection
from guideword.database import prepare_database
prepare_database()
connection.close()
"""


def sqlite_template():
    template = _CACHE / f"{_fingerprint()}.sqlite3"
    with FileLock(_CACHE / "lock"), tempfile.TemporaryDirectory() as folder:
        if not template.exists():
            _migrate(folder, "")
            shutil.move(Path(folder, "guideword.sqlite3"), template)
    return template


def postgresql_template(cluster_url):
    template = f"guideword_template_{_fingerprint()}"
    with FileLock(_CACHE / "lock"), tempfile.TemporaryDirectory() as folder:
        if not execute(cluster_url, f"SELECT 1 FROM pg_database WHERE datname = '{template}'"):
            url = new_database(cluster_url)
            _migrate(folder, url)
            execute(cluster_url, f"ALTER DATABASE {urlsplit(url).path[1:]} RENAME TO {template}")
    return template


def copy_postgresql(cluster_url):
    """Returns the URL of the copy."""
    return new_database(cluster_url, postgresql_template(cluster_url))


def start_from_template(connection):
    """For the database that pytest-django is about to make, which then finds nothing to migrate."""
    if connection.vendor == "postgresql":
        connection.settings_dict["TEST"]["TEMPLATE"] = postgresql_template(os.environ["TEST_DATABASE_URL"])
        return

    def fill(connection, **signal):
        if connection.is_in_memory_db():
            connection_created.disconnect(fill)
            with closing(sqlite3.connect(sqlite_template())) as template:
                template.backup(connection.connection)

    connection_created.connect(fill, weak=False)


@cache
def _fingerprint():
    _CACHE.mkdir(exist_ok=True)
    sources = [
        ROOT / "requirements/run.txt",
        ROOT / "guideword/new_database.py",
        *sorted(ROOT.glob("*/migrations/0*.py")),
    ]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]


def _migrate(home, url):
    variables = {"GUIDEWORD_HOME": home, "DATABASE_URL": url, "DJANGO_SETTINGS_MODULE": "guideword.settings"}
    subprocess.run([sys.executable, "-c", _MIGRATE], env=os.environ | variables, check=True)
