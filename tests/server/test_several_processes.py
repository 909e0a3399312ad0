"""Changes, presence and the end of access cross from one process to another."""

import time
from contextlib import ExitStack

import psutil
import pytest

from tests.clients import Api, HttpTransport
from tests.postgres import execute
from tests.server.test_live import add_nodes, remove_viewer, titles
from tests.servers import Server
from tests.streams import EventStream, Visitor


@pytest.fixture
def study(pair):
    return pair[0].api().read("studies", pair[0].new_study())


def test_changes_from_both_servers_arrive_in_order(pair, study):
    with EventStream.of_api(pair[1].api(), study) as stream:
        for number in range(10):
            add_nodes(pair[number % 2].api(), study, str(number))
        assert titles(stream.take(10)) == list("0123456789")


def test_a_change_crosses_the_same_whether_or_not_it_fits_in_a_notice(pair, study):
    writer = pair[0].api()
    with EventStream.of_api(pair[1].api(), study) as stream:
        for length in (1, 1000, 1800, 1875, 1950, 4000, 1):
            writer.create("nodes", study=study["id"], title="Tank", design_intent="🔥" * length)
        heard = [event.data for event in stream.take(7)]
    logged = writer.call("GET", f"studies/{study['id']}/changes/?since={study['sequence']}").body
    assert heard == logged["results"]


def test_a_session_and_the_largest_presence_cross(pair, study):
    browser = Visitor(pair[0].url).sign_in("teammate")
    said = dict.fromkeys(["client", "state", "place", "draft"], "\x01" * 1000)
    with browser.at(pair[1].url).follow({study["id"]: study["sequence"]}) as stream:
        assert browser.post(f"/studies/{study['id']}/presence/", data=said).status_code == 204
        (event,) = stream.take(1)
    assert (event.type, event.data["user"]) == ("presence", "teammate")


def test_access_ended_on_one_server_ends_streams_on_the_other(pair, study):
    first, second = pair
    token = first.api().create("tokens", name="short-lived")
    with (
        EventStream.of_api(Api(HttpTransport(second.url, token["secret"])), study) as by_token,
        EventStream.of_api(second.api("viewer"), study) as by_member,
    ):
        first.api().delete("tokens", token)
        assert by_token.rest() == []
        remove_viewer(first.api(), study)
        assert by_member.rest() == []


def test_idle_viewers_hold_no_connection(pair, study):
    """There are three times as many as the pool has connections."""
    server = pair[0]
    with ExitStack() as streams:
        viewers = [streams.enter_context(EventStream.of_api(server.api(), study)) for _ in range(60)]
        add_nodes(server.api(), study, "for all")
        assert all(titles(viewer.take(1)) == ["for all"] for viewer in viewers)
        counting = "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()"
        assert execute(server.environment["DATABASE_URL"], counting)[0][0] < 20


def test_failed_sign_ins_are_counted_over_both_servers(pair):
    def attempt(number):
        form = {"login": "nobody", "password": "wrong"}
        return Visitor(pair[number % 2].url).post("/accounts/login/", data=form).text

    assert ["Too many" in attempt(number) for number in range(6)] == [False] * 5 + [True]


def test_workers_on_sqlite_share_changes_and_presence_and_stop_with_their_supervisor(tmp_path):
    with Server(tmp_path, DATABASE_URL="", GUIDEWORD_WORKERS="2") as server, ExitStack() as streams:
        api = server.add_users().api()
        study = api.read("studies", server.new_study())
        browser = Visitor(server.url).sign_in("owner")
        by_worker = {}
        for _attempt in range(600):
            stream = streams.enter_context(browser.follow({study["id"]: study["sequence"]}))
            by_worker[_worker_of(server, stream)] = stream
            if len(by_worker) == 2:
                break
            time.sleep(0.05)
        assert len(by_worker) == 2

        add_nodes(api, study, "shared")
        assert [titles(stream.take(1)) for stream in by_worker.values()] == [["shared"]] * 2
        browser.post(f"/studies/{study['id']}/presence/", data={"state": "here"})
        assert [stream.take(1)[0].type for stream in by_worker.values()] == ["presence"] * 2

        server.process.kill()
        assert [stream.rest() for stream in by_worker.values()] == [[], []]


def _worker_of(server, stream) -> psutil.Process:
    mine = stream.connection.sock.getsockname()
    return next(
        each for each in server.processes() if mine in [line.raddr for line in each.net_connections()]
    )
