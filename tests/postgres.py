"""A throw-away PostgreSQL cluster on loopback. As a script, it is scripts/with-postgres."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

MISSING = "This needs PostgreSQL's server programs (initdb, pg_ctl). On Debian: apt install postgresql."


def programs():
    """The folder of initdb. Debian keeps it off the PATH."""
    on_path = shutil.which("initdb")
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    found = Path(on_path) if on_path else next(reversed(debian), None)
    return found and found.parent


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Cluster:
    """Without `durable` it never waits for the disk, which only a power cut could tell."""

    def __init__(self, durable=False):
        self.durable, self.port, self.password = durable, free_port(), secrets.token_hex(16)
        self.url = f"postgresql://guideword:{self.password}@127.0.0.1:{self.port}/postgres"
        # PostgreSQL refuses to run as root.
        self.user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None

    def __enter__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="guideword-postgres-"))
        (self.folder / "password").write_text(self.password)
        if self.user:
            for path in (self.folder, self.folder / "password"):
                shutil.chown(path, self.user)
        account = ["--username=guideword", "--pwfile=password", "--auth=scram-sha-256"]
        self._run("initdb", *account, "--encoding=UTF8", "--locale=C.UTF-8", "--no-sync")
        with (self.folder / "data/postgresql.conf").open("a") as options:
            options.write(f"port={self.port}\nlisten_addresses='127.0.0.1'\nunix_socket_directories=''\n")
            options.write(f"max_connections=200\nfsync={self.durable}\n")
        self.start()
        return self

    def __exit__(self, *error):
        if (self.folder / "data/postmaster.pid").exists():
            self.crash()
        shutil.rmtree(self.folder, ignore_errors=True)

    def start(self):
        self._run("pg_ctl", "start", "--wait", "--log=log")

    def crash(self):
        """With no checkpoint, so that the next start has to recover."""
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate")

    def _run(self, program, *arguments):
        command = [programs() / program, *arguments, "--pgdata=data"]
        done = subprocess.run(command, cwd=self.folder, user=self.user, capture_output=True, text=True)
        if done.returncode:
            raise RuntimeError(f"{program} failed: {done.stderr}")


def new_database(url, template="template1"):
    """The URL of a new database beside the one at `url`."""
    name = f"guideword_test_{secrets.token_hex(6)}"
    execute(url, f"CREATE DATABASE {name} TEMPLATE {template}")
    return urlsplit(url)._replace(path=f"/{name}").geturl()


def execute(url, statement):
    import psycopg  # not at the top: the script runs before anything is installed

    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


def main(command):
    if not command or programs() is None:
        sys.exit(MISSING if command else "Usage: scripts/with-postgres COMMAND...")
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    with Cluster() as cluster:
        return subprocess.call(command, env=os.environ | {"TEST_DATABASE_URL": cluster.url})


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
