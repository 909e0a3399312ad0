import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from threading import Event, Thread
from zipfile import ZipFile

import pytest
from django.core.management import CommandError

from accounts.models import User
from guideword.backups.restoring import Backup
from hazop.extensions import EXAMPLES
from tests.migrated import copy_postgresql
from tests.servers import Server
from tests.streams import Visitor

# A real picture of one pixel.
PICTURE = bytes.fromhex(
    "89504e470d0a1a0a0000000d4948445200000001000000010802000000907753de"
    "0000000c49444154789c63f8ffff3f0005fe02fe0def46b80000000049454e44ae426082"
)


def run(server, *arguments):
    done = server.command(*arguments)
    assert done.returncode == 0, done.stderr
    return done


def tables_of(path):
    """Each table's rows. Both databases spell JSON in their own way, so it is compared as data."""

    def read(value):
        return json.loads(value) if isinstance(value, str) and value[:1] in ("{", "[") else value

    with ZipFile(path) as archive:
        described = json.loads(archive.read("manifest.json"))["tables"]
        return {
            name: [
                dict(zip(table["columns"], map(read, json.loads(line)), strict=True))
                for line in archive.open(f"tables/{name}.jsonl")
            ]
            for name, table in described.items()
        }


def altered(source, target, member, change):
    with ZipFile(source) as old, ZipFile(target, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))
    return target


@pytest.fixture(scope="module")
def laptop(server, tmp_path_factory):
    """A backup taken while someone types, of every example, an upload, and a deletion still to be undone."""
    api, browser = server.api(), Visitor(server.url).sign_in("owner")
    for name in EXAMPLES:
        assert browser.post(f"/examples/{name}/").status_code == 302
    study, busy = server.new_study(title="Válvula ☃"), server.new_study()
    drawing = api.upload("drawings/", "plan.png", PICTURE, study=study["id"], number="P-1")
    assert drawing.status == 201, drawing.content
    row = api.add_row(study["id"])
    api.delete("rows", row)

    done, path = Event(), tmp_path_factory.mktemp("backups") / "laptop.zip"

    def type_on():
        while not done.wait(0.01):
            api.create("nodes", study=busy["id"], title="Typed meanwhile")

    typist = Thread(target=type_on)
    typist.start()
    try:
        run(server, "backup", path)
    finally:
        done.set()
        typist.join()
    return {"path": path, "study": study, "busy": busy, "deleted": row, "drawing": drawing.body}


def test_a_backup_shows_one_moment_and_holds_no_session(laptop):
    tables, busy = tables_of(laptop["path"]), laptop["busy"]["id"]
    (sequence,) = (study["sequence"] for study in tables["hazop_study"] if study["id"] == busy)
    changes = [change for change in tables["hazop_change"] if change["study_id"] == busy]
    nodes = {node["id"] for node in tables["hazop_node"] if node["study_id"] == busy}
    assert len(changes) == sequence
    assert nodes == {change["record_id"] for change in changes if change["kind"] == "node"} != set()
    assert "django_session" not in tables
    assert laptop["path"].stat().st_mode & 0o077 == 0


def test_studies_move_to_postgresql_and_back(server, laptop, cluster_url, tmp_path):
    company = Server(tmp_path / "company", DATABASE_URL=copy_postgresql(cluster_url))
    run(company, "restore", laptop["path"])
    run(company, "backup", tmp_path / "company.zip")
    again = Server(tmp_path / "again", DATABASE_URL="")
    run(again, "restore", tmp_path / "company.zip")
    run(again, "backup", tmp_path / "again.zip")
    assert tables_of(tmp_path / "again.zip") == tables_of(laptop["path"])

    company.tokens = server.tokens
    with company:
        api, study = company.api(), laptop["study"]
        Visitor(company.url).sign_in("owner")
        assert api.call("GET", f"drawings/{laptop['drawing']['id']}/file/").content == PICTURE
        # The new row must not take the id that the deleted one comes back with.
        assert api.add_row(laptop["busy"]["id"])["id"] > laptop["deleted"]["id"]
        api.post(f"studies/{study['id']}/undo/")
        assert api.read("rows", laptop["deleted"])["consequence"] == "Overflow"


def test_data_is_replaced_only_when_told_to_and_a_copy_is_kept(laptop, tmp_path):
    target = Server(tmp_path)
    run(target, "user", "add", "earlier")
    refused = target.command("restore", laptop["path"])
    assert (refused.returncode, "--overwrite" in refused.stderr) == (1, True)
    run(target, "restore", laptop["path"], "--overwrite")
    assert "no user" in target.command("token", "earlier").stderr
    (kept,) = (tmp_path / "backups").iterdir()
    assert [user["username"] for user in tables_of(kept)["accounts_user"]] == ["earlier"]


@pytest.mark.parametrize(
    ("member", "change", "cause"),
    [
        ("tables/hazop_row.jsonl", lambda text: text[:-20], "damaged"),
        ("tables/hazop_row.jsonl", lambda text: text.split(b"\n", 1)[1], "damaged"),
        ("manifest.json", lambda text: text.replace(b'"format": 1', b'"format": 99'), "Upgrade first"),
        ("manifest.json", lambda text: text.replace(b"0001_initial", b"9999_later", 1), "Upgrade first"),
    ],
)
def test_a_backup_that_cannot_be_loaded_changes_nothing(
    laptop, transactional_db, tmp_path, member, change, cause
):
    User.objects.create_user("earlier")
    with pytest.raises(CommandError, match=cause):
        Backup(altered(laptop["path"], tmp_path / "bad.zip", member, change)).restore()
    assert [user.username for user in User.objects.all()] == ["earlier"]


def test_sqlite_is_backed_up_before_a_migration_and_that_older_backup_restores(tmp_path):
    old = Server(tmp_path / "old", DATABASE_URL="")
    back = [sys.executable, "-m", "django", "migrate", "--skip-checks", "account", "0001"]
    subprocess.run(back, env=old.environment, check=True, capture_output=True)
    with closing(sqlite3.connect(old.home / "guideword.sqlite3")) as database, database:
        database.execute(
            "INSERT INTO accounts_user (id, password, is_superuser, username, first_name, last_name, email,"
            " is_staff, is_active, date_joined) VALUES (1, '', 0, 'veteran', '', '', '', 0, 1, '2020-01-01')"
        )
        database.execute(
            'INSERT INTO account_emailaddress (id, email, verified, "primary", user_id)'
            " VALUES (1, 'Veteran@Example.com', 1, 1, 1)"
        )

    upgraded = run(old, "token", "veteran")
    (kept,) = (old.home / "backups").iterdir()
    assert str(kept) in upgraded.stderr
    assert tables_of(kept)["account_emailaddress"][0]["email"] == "Veteran@Example.com"

    new = Server(tmp_path / "new")
    run(new, "restore", kept)
    run(new, "backup", tmp_path / "new.zip")
    # One of allauth's later migrations puts addresses in lower case.
    assert tables_of(tmp_path / "new.zip")["account_emailaddress"][0]["email"] == "veteran@example.com"
