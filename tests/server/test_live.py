"""Live streams on a real server."""

from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

import pytest

from tests.clients import Api, HttpTransport
from tests.server.conftest import sequence_of
from tests.streams import EventStream, Visitor

pytestmark = pytest.mark.database


@pytest.fixture
def api(server):
    return server.api()


@pytest.fixture
def study(server, api):
    return api.read("studies", server.new_study())


@pytest.fixture(scope="module")
def browser(server):
    return Visitor(server.url).sign_in("viewer")


def add_nodes(api, study, *titles):
    return [api.create("nodes", study=study["id"], title=title) for title in titles]


def titles(events):
    return [event.data["after"]["title"] for event in events]


def remove_viewer(api, study):
    members = api.list("memberships", study=study["id"])
    api.delete("memberships", next(each for each in members if each["user"] == "viewer"))


def test_a_change_arrives_with_its_sequence_number_and_its_risk(api, study):
    row = api.add_row(study["id"])
    before = sequence_of(api, study)
    with EventStream.of_api(api, study) as stream:
        api.update("rows", row, ratings={"current": {"frequency": 0.0125, "severity": {"overall": "2"}}})
        (event,) = stream.take(1)
    assert event.id == str(before + 1)
    assert event.data["after"]["ratings"]["current"]["risk"] == "moderate"


def test_last_event_id_resumes_and_goes_on_live(api, study):
    add_nodes(api, study, "seen", "missed\nover two lines", "missed too")
    with EventStream.of_api(api, study, study["sequence"] + 1) as stream:
        add_nodes(api, study, "live")
        assert titles(stream.take(3)) == ["missed\nover two lines", "missed too", "live"]


def test_one_browser_stream_carries_several_studies_and_no_stranger_s(server, api, study, browser):
    other = api.read("studies", server.new_study())
    private = api.create("studies", title="Private")
    with browser.follow(
        {study["id"]: study["sequence"], other["id"]: other["sequence"], private["id"]: 0}
    ) as stream:
        (ended,) = stream.take(1)
        for each in (study, private, other):
            add_nodes(api, each, f"in {each['id']}")
        assert titles(stream.take(2)) == [f"in {study['id']}", f"in {other['id']}"]
    assert (ended.type, ended.data) == ("ended", {"study": private["id"]})


def test_a_browser_that_is_ahead_of_the_log_is_told_to_reload(study, browser):
    with browser.follow({study["id"]: 10_000}) as stream:
        (event,) = stream.take(1)
    assert (event.type, event.data["sequence"]) == ("reload", study["sequence"])


def test_presence_is_passed_on_without_a_viewer_s_draft(study, browser):
    with browser.follow({study["id"]: study["sequence"]}) as stream:
        browser.post(
            f"/studies/{study['id']}/presence/", data={"client": "tab", "state": "here", "draft": "x"}
        )
        (event,) = stream.take(1)
    assert (event.type, event.data["user"], event.data["draft"]) == ("presence", "viewer", "")


def test_removing_a_member_ends_their_streams(server, api, study, browser):
    with (
        EventStream.of_api(server.api("viewer"), study) as by_token,
        browser.follow({study["id"]: study["sequence"]}) as by_page,
    ):
        remove_viewer(api, study)
        add_nodes(api, study, "confidential")
        assert by_token.rest() == []
        assert [event.type for event in by_page.rest()] == ["ended"]


def test_revoking_a_link_ends_its_guest_s_stream(server, api, study):
    tomorrow = (datetime.now(UTC) + timedelta(days=1)).isoformat()
    invitation = api.create("invitations", study=study["id"], role="viewer", expires=tomorrow)
    guest = Visitor(server.url)
    guest.get(urlsplit(invitation["link"]).path)
    with guest.follow({study["id"]: sequence_of(api, study)}) as stream:
        add_nodes(api, study, "shown")
        assert titles(stream.take(1)) == ["shown"]
        api.delete("invitations", invitation)
        assert [event.type for event in stream.rest()] == ["ended"]


def test_revoking_a_token_ends_its_stream_and_no_other(server, api, study):
    token = api.create("tokens", name="short-lived")
    with (
        EventStream.of_api(Api(HttpTransport(server.url, token["secret"])), study) as revoked,
        EventStream.of_api(api, study) as kept,
    ):
        api.delete("tokens", token)
        add_nodes(api, study, "later")
        assert revoked.rest() == []
        assert titles(kept.take(1)) == ["later"]


def test_signing_out_ends_the_stream(server, study):
    browser = Visitor(server.url).sign_in("teammate")
    with browser.follow({study["id"]: study["sequence"]}) as stream:
        browser.post("/accounts/logout/")
        assert [event.type for event in stream.rest()] == ["ended"]


def test_signing_out_ends_a_stream_of_the_api_that_the_session_opened(server, study):
    browser = Visitor(server.url).sign_in("teammate")
    address = f"{server.url}/api/v1/studies/{study['id']}/events/"
    with EventStream(address, {"Cookie": browser.cookie_header}) as stream:
        browser.post("/accounts/logout/")
        assert stream.rest() == []


def test_deleting_a_study_ends_its_streams(api, study):
    with EventStream.of_api(api, study) as stream:
        api.delete("studies", study)
        assert stream.rest() == []


def test_idle_viewers_hold_no_thread_and_no_database_file(server, api, study):
    def held():
        process = server.processes()[0]
        return process.num_threads() + sum(file.path.endswith(".sqlite3") for file in process.open_files())

    before = held()
    with ExitStack() as streams:
        viewers = [streams.enter_context(EventStream.of_api(api, study)) for _ in range(60)]
        add_nodes(api, study, "for all")
        assert all(titles(viewer.take(1)) == ["for all"] for viewer in viewers)
        assert held() - before < 12


def test_a_stream_ends_when_the_server_stops_and_resumes_with_no_gap(server, api, study):
    with EventStream.of_api(api, study) as stream:
        add_nodes(api, study, "first")
        (first,) = stream.take(1)
        server.stop()
        assert stream.rest() == []
    server.start()
    add_nodes(api, study, "second")
    with EventStream.of_api(api, study, first.id) as stream:
        add_nodes(api, study, "third")
        assert titles(stream.take(2)) == ["second", "third"]
