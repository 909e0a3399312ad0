"""Who may use each route. The table is in routes/."""

import json
import re
from copy import deepcopy

import pytest
from django.test import Client

from hazop.models import Change, Study
from hazop.services.kinds import KINDS
from hazop.services.selecting import select_snapshots
from tests.access.conftest import MEMBERS, OURS, SITE_MEMBERS, THEIRS, undone_afterwards
from tests.access.table import every_route, read_table

TABLE = read_table()
ALLOWED = {
    "anyone": {"stranger", "guest", "outsider", *MEMBERS, *SITE_MEMBERS},
    "user": {"outsider", *MEMBERS, *SITE_MEMBERS},
    "reader": {"facilitator", *SITE_MEMBERS},
    "manager": {"facilitator", "manager"},
    "admin": {"outsider"},
    "guest": {"guest", *MEMBERS},
    **{role: set(MEMBERS[index:]) for index, role in enumerate(MEMBERS)},
    "self": {"facilitator"},
    "nobody": set(),
}

pytestmark = pytest.mark.django_db


def edits_by_hand():
    """A refused input of LOPA or SIL is noted, so that no verdict passes while it waits."""
    return Change.objects.filter(derived=False).count()


def attempt(plant, line, who, names):
    """The status (401 also for being sent to sign in), the text, and whether any study changed."""
    token = line.is_api and plant.tokens.get(who)
    client = Client(headers={"Authorization": f"Bearer {token}"} if token else {})
    if not token and who in plant.cookies:
        client.cookies = deepcopy(plant.cookies[who])
    with undone_afterwards():
        before = edits_by_hand(), Study.objects.count()
        response = line.send(client, names | {"me": who})
        changed = before != (edits_by_hand(), Study.objects.count())
    status = 401 if "/accounts/login/?next=" in response.get("Location", "") else response.status_code
    return status, response.getvalue().decode(errors="replace"), changed


def succeeded(line, status, text, changed):
    if line.verb == "LIST":
        return status == 200 and (
            OURS in text or (text.startswith('{"count"') and json.loads(text)["count"] > 0)
        )
    if line.verb == "FORM":
        return changed
    # A copy of a record that must be unique gets as far as a 400.
    return status < 400 or (status == 400 and bool(line.kind))


def test_the_table_has_every_route():
    listed = {(line.match.url_name, method) for line in TABLE for method in (line.method, None)}
    missing = [route for route in every_route() if route not in listed]
    assert not missing, f"Add to tests/access/routes/: {missing}"


@pytest.mark.parametrize("line", TABLE, ids=str)
def test_a_route_lets_in_those_it_should_and_no_others(plant, line):
    allowed, wrong = set(ALLOWED[line.least]), {}
    view = line.match.func
    stores_nothing = getattr(getattr(view, "cls", None), "stores_nothing", False)
    reads = line.method == "GET" or getattr(view, "initkwargs", {}).get("stores_nothing", stores_nothing)
    allowed |= {"read-only"} if "facilitator" in allowed and reads else set()
    for who in [*ALLOWED["anyone"], *(["read-only"] if line.is_api else [])]:
        status, text, changed = attempt(plant, line, who, plant.ours)
        if succeeded(line, status, text, changed) != (who in allowed):
            wrong[who] = status, text[:200]
        elif who not in allowed and (changed or status not in refusals(line, who)):
            wrong[who] = "refused in the wrong way", status, changed
        elif (
            who in ("stranger", "outsider", *SITE_MEMBERS)
            and OURS in text
            and "invitation_secret" not in line.names
        ):
            wrong[who] = "sees the study"
        elif who not in ("facilitator", "read-only") and THEIRS in text:
            wrong[who] = "sees the other study"
    assert not wrong


def refusals(line, who):
    """An outsider must not learn that a study exists, so 403 is for members."""
    with_a_page = {200, 302} if line.verb in ("LIST", "FORM") else set()
    if who in ("stranger", "guest"):
        return with_a_page | {401} | ({403, 404} if who == "guest" or line.least == "nobody" else set())
    is_outside = who == "outsider" or (
        who in SITE_MEMBERS and line.least not in ("manager", "admin", "nobody")
    )
    return with_a_page | ({404} if is_outside else {403, 404})


_MIXED = [
    pytest.param(line, name, id=f"{line} {name}")
    for line in TABLE
    for name in line.names[1:]
    if name not in ("me", "origin", "drawing_file")
]


@pytest.mark.parametrize(("line", "name"), _MIXED)
def test_a_route_takes_no_id_from_another_study(plant, line, name):
    """Even from someone who is in both."""

    status, text, changed = attempt(plant, line, "facilitator", plant.ours | {name: plant.theirs[name]})
    assert status < 500
    assert THEIRS not in text
    assert not changed


_REFERENCES = [
    (name, field)
    for name, kind in KINDS.items()
    for field in kind.references | kind.links
    if field in kind.inputs
]


@pytest.mark.parametrize(("name", "field"), _REFERENCES)
def test_a_record_cannot_point_into_another_study(plant, name, field):
    kind, api, before = KINDS[name], plant.apis["facilitator"], edits_by_hand()
    target = (kind.references | kind.links)[field].name
    (record,) = kind.snapshots([kind.objects.get(pk=plant.ours[name])])
    inputs = {each: record[each] for each in kind.inputs}
    collection = next(line.path for line in TABLE if line.path.endswith(f"/${name}/") and line.is_api)
    collection = collection.removeprefix("/api/v1/").partition("$")[0]

    for foreign in (plant.theirs[target], plant.theirs[f"{target}_key"]):
        values = {field: [foreign] if field in kind.links else foreign}
        created = api.call("POST", collection, inputs | values | {"study": plant.ours["study"]})
        updated = api.call("PATCH", f"{collection}{record['id']}/", values)
        assert 400 <= min(created.status, updated.status) <= max(created.status, updated.status) < 500

        steps = [
            {"op": "create", "kind": name, "values": inputs | values},
            {"op": "update", "kind": name, "key": record["key"], "values": values},
            {"op": "update", "kind": name, "key": plant.theirs[name], "values": {}},
        ]
        edits = {"since": 0, "edits": [{"id": f"edit{foreign}", "client": "tab", "seen": 0, "steps": steps}]}
        form = {"user": "facilitator", "edits": json.dumps(edits)}
        (results,) = (
            api.pages().post(f"/studies/{plant.ours['study']}/edits/", form).json()["results"].values()
        )
        assert "ok" not in [result["status"] for result in results]
    assert edits_by_hand() == before


def test_a_page_gets_each_kind_of_record_as_the_log_has_it(plant):
    for kind in KINDS.values():
        records = kind.objects.order_by("id")
        assert select_snapshots(records) == kind.snapshots(list(records)), kind.name


def test_no_page_shows_a_reader_of_portuguese_an_iso_date(plant):
    client, found = Client(headers={"Accept-Language": "pt-BR"}), {}
    client.cookies = deepcopy(plant.cookies["facilitator"])
    for line in TABLE:
        if line.method == "GET" and not line.is_api:
            with undone_afterwards():
                response = line.send(client, plant.ours | {"me": "facilitator"})
            if response.get("Content-Type", "").startswith("text/html"):
                page = response.getvalue().decode()
                shown = re.sub(r"(?s)<script.*?</script>|<[^>]*>", " ", page)
                found[line.path] = re.findall(r".{0,30}\b20\d\d-\d\d-\d\d\b", shown)
    assert len(found) > 50
    assert {path: dates for path, dates in found.items() if dates} == {}
