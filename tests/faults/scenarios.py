"""Each fault is a function of a meeting in progress, and of how many times to strike."""

import random
import time
from contextlib import ExitStack, contextmanager

import psutil

from tests.postgres import Cluster, execute
from tests.servers import Server

_DISK_FULL = """
CREATE OR REPLACE FUNCTION disk_full() RETURNS trigger LANGUAGE plpgsql AS
    $$ BEGIN RAISE EXCEPTION 'No space left on device' USING ERRCODE = 'disk_full'; END $$;
CREATE CONSTRAINT TRIGGER disk_full AFTER INSERT ON hazop_change
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION disk_full()
"""


@contextmanager
def site(database, folder):
    """Gives the servers, and the cluster if there is one: one server on SQLite, or two on PostgreSQL."""
    with ExitStack() as stack:
        cluster = stack.enter_context(Cluster()) if database == "postgresql" else None
        variables = {"DATABASE_URL": cluster.url if cluster else "", "GUIDEWORD_SECRET_KEY": "for faults"}
        first = stack.enter_context(Server(folder / "first", **variables)).add_users()
        yield [first, stack.enter_context(first.beside(folder / "second"))] if cluster else [first], cluster


def kill_the_server(meeting, cluster, times):
    """With two servers, both die together."""
    chance = random.Random(9)
    for _time in range(times):
        time.sleep(chance.uniform(0, 0.2))
        for server in meeting.servers:
            server.kill()
        for server in meeting.servers:
            server.start()
        meeting.go_on()


def restart_postgresql(meeting, cluster, times):
    for _time in range(times):
        cluster.crash()
        time.sleep(1)
        cluster.start()
        meeting.go_on(15)


def stop_one_of_two_servers(meeting, cluster, times):
    for time_ in range(times):
        server = meeting.servers[time_ % 2]
        server.stop()
        meeting.go_on(15)
        server.start()
        meeting.go_on()


def fill_the_disk(meeting, cluster, times):
    for _time in range(times):
        with _failing_commits(cluster) if cluster else _failing_writes(meeting.servers[0]):
            meeting.suffer()
        meeting.go_on()


def crowd_the_same_rows(meeting, cluster, times):
    meeting.go_on(30 * times)


@contextmanager
def _failing_writes(server):
    """The kernel refuses the server any write past the first 64 kB of a file. Linux only."""
    process = server.processes()[0]
    limits = process.rlimit(psutil.RLIMIT_FSIZE)
    process.rlimit(psutil.RLIMIT_FSIZE, (64_000, limits[1]))
    try:
        yield
    finally:
        process.rlimit(psutil.RLIMIT_FSIZE, limits)


@contextmanager
def _failing_commits(cluster):
    """Each edit fails at its commit, with the error of a full disk."""
    execute(cluster.url, _DISK_FULL)
    try:
        yield
    finally:
        execute(cluster.url, "DROP TRIGGER disk_full ON hazop_change")


# By database: the fault, the number of writers, and how many times it strikes in a full run.
_ON_BOTH = [(kill_the_server, 4, 20), (fill_the_disk, 4, 5), (crowd_the_same_rows, 10, 20)]
FAULTS = {
    "sqlite": _ON_BOTH,
    "postgresql": [*_ON_BOTH, (restart_postgresql, 4, 5), (stop_one_of_two_servers, 4, 4)],
}
