"""A real `guideword serve` on loopback, with a data folder of its own."""

import json
import os
import re
import subprocess
import sys

from tests.clients import Api, HttpTransport

PASSWORD = "a test's password"
USERS = ("owner", "teammate", "viewer", "outsider")
_ADD_USERS = f"""
import django, json
django.setup()
from django.contrib.auth.hashers import make_password
from accounts.models import ApiToken, User
password = make_password({PASSWORD!r})
users = [User.objects.create(username=name, password=password) for name in {USERS!r}]
print(json.dumps({{user.username: ApiToken.issue(user, "tests") for user in users}}))
"""


class Server:
    def __init__(self, home, **variables):
        self.home, self.port, self.tokens = home, 0, {}
        self.environment = os.environ | {"GUIDEWORD_HOME": str(home), "DATABASE_URL": ""} | variables
        self.environment["DJANGO_SETTINGS_MODULE"] = "guideword.settings"
        self.log = home / "server.log"

    def __enter__(self):
        return self.start()

    def __exit__(self, *error):
        self.process.terminate()
        self.process.communicate()

    def start(self, *options):
        """On the same port as before, if it has run before."""
        command = [
            sys.executable,
            "-m",
            "guideword",
            "serve",
            "--no-browser",
            "--port",
            str(self.port),
            *options,
        ]
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                command, env=self.environment, stdout=subprocess.PIPE, stderr=log, text=True
            )
        address = re.search(r"http://[\w.]+:(\d+)", self.process.stdout.readline())
        assert address, self.log.read_text()
        self.url, self.port = address[0], int(address[1])
        return self

    def kill(self):
        self.process.kill()
        self.process.communicate()

    def first_account_link(self):
        return next(line.strip() for line in self.process.stdout if "http://" in line)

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
