"""A real `guideword serve` on loopback, with a data folder of its own."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import suppress

import psutil

from tests.clients import Api, HttpTransport
from tests.migrated import copy_postgresql, sqlite_template

PASSWORD = "a test's password"
USERS = ("owner", "teammate", "viewer", "outsider")
_GUIDEWORD = [sys.executable, "-m", "guideword"]
_ADD_USERS = f"""
import django, json
django.setup()
from django.contrib.auth.hashers import make_password
from accounts.models import ApiToken, User
password = make_password({PASSWORD!r})
users = [
    User.objects.create(username=name, password=password, is_superuser=name == "owner") for name in {USERS!r}
]
print(json.dumps({{user.username: ApiToken.issue(user, "tests") for user in users}}))
"""


class Server:
    """On SQLite, or on a new database at TEST_DATABASE_URL if that is set. `variables` may name another."""

    def __init__(self, home, **variables):
        self.home, self.port, self.tokens = home, 0, {}
        if "DATABASE_URL" not in variables:
            cluster = os.environ.get("TEST_DATABASE_URL")
            variables["DATABASE_URL"] = copy_postgresql(cluster) if cluster else ""
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("GUIDEWORD_")}
        own = {"GUIDEWORD_HOME": str(home), "DJANGO_SETTINGS_MODULE": "guideword.settings"}
        self.environment = inherited | own | variables
        home.mkdir(parents=True, exist_ok=True)
        if not variables["DATABASE_URL"] and not (home / "guideword.sqlite3").exists():
            shutil.copy(sqlite_template(), home / "guideword.sqlite3")
        self.log = home / "server.log"

    def __enter__(self):
        return self.start()

    def __exit__(self, *error):
        self.stop()

    def start(self, *options):
        """On the same port as before, if it has run before."""
        return self.launch([*_GUIDEWORD, "serve", "--no-browser", "--port", str(self.port), *options])

    def launch(self, command):
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                command, env=self.environment, stdout=subprocess.PIPE, stderr=log, text=True
            )
        address = re.search(r"http://[\w.]+:(\d+)", self.process.stdout.readline())
        assert address, self.log.read_text()
        self.url, self.port = address[0], int(address[1])
        return self

    def stop(self):
        if self.process.returncode is None:
            self.process.terminate()
            self.process.communicate()

    def kill(self):
        """As `kill -9` on the server and its workers."""
        for process in self.processes():
            with suppress(psutil.NoSuchProcess):
                process.kill()
        self.process.communicate()

    def processes(self):
        supervisor = psutil.Process(self.process.pid)
        return [supervisor, *supervisor.children(recursive=True)]

    def beside(self, home):
        """A second server, not yet started, on the same PostgreSQL database."""
        shared = {name: self.environment[name] for name in ("DATABASE_URL", "GUIDEWORD_SECRET_KEY")}
        other = Server(home, **shared)
        other.tokens = self.tokens
        return other

    def command(self, *arguments, typed=""):
        """Runs `guideword` on this server's data, whether or not the server is up."""
        command = [*_GUIDEWORD, *map(str, arguments)]
        return subprocess.run(command, env=self.environment, input=typed, capture_output=True, text=True)

    def first_account_link(self):
        return next(line.strip() for line in self.process.stdout if "://" in line)

    def add_users(self):
        self.tokens = json.loads(
            subprocess.check_output([sys.executable, "-c", _ADD_USERS], env=self.environment)
        )
        return self

    def api(self, name="owner"):
        return Api(HttpTransport(self.url, self.tokens[name]))

    def new_study(self, **fields):
        """With the same members as the `study` fixture."""
        study = self.api().create("studies", **{"title": "Tank farm"} | fields)
        for user, role in (("teammate", "editor"), ("viewer", "viewer")):
            self.api().create("memberships", study=study["id"], user=user, role=role)
        return study
