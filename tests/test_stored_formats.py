"""What was stored in each released format still opens whole. The files under data/ are never rewritten."""

import gzip
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from archive import export_archive, import_archive
from archive.upgrading import upgraded
from hazop.services.kinds import KINDS
from revisions.methods.comparison import real_differences
from tests.revisions.signed import what_lapsed

DATA = Path(__file__).parent / "data"


def lost_inputs(stored, now):
    """Results may be corrected by a later release. What people entered may not change."""
    lost = []
    for name, records in upgraded(stored, whole=False)["records"].items():
        found = {each["key"]: each for each in now["records"][name]}
        for record in records:
            changes = real_differences(record, {field: found[record["key"]][field] for field in record})
            lost += [(name, record["key"], change) for change in changes if KINDS[name].is_input(change.path)]
    return lost


def read(path):
    return json.loads(gzip.decompress(path.read_bytes()))


@pytest.mark.parametrize(
    "path", sorted(DATA.glob("format-*/**/*.json.gz")), ids=lambda path: f"{path.parent.name}/{path.name}"
)
def test_a_json_export_opens_whole(owner, path):
    stored = read(path)
    assert stored["records"]["row"]
    assert lost_inputs(stored, export_archive(import_archive(owner.user, stored))) == []


@pytest.mark.parametrize("folder", sorted(DATA.glob("format-*")), ids=lambda folder: folder.name)
def test_a_backup_restores_whole(tmp_path, folder):
    environment = os.environ | {"GUIDEWORD_HOME": str(tmp_path), "DATABASE_URL": ""}
    for arguments in (
        ["restore", folder / "backup.zip"],
        ["export", "1", "--format", "json", "--output", "1.json"],
    ):
        subprocess.run(
            [sys.executable, "-m", "guideword", *arguments], env=environment, cwd=tmp_path, check=True
        )
    restored = json.loads((tmp_path / "1.json").read_text(encoding="utf-8"))
    assert lost_inputs(read(folder / "distillation-column.json.gz"), restored) == []


@pytest.mark.parametrize("name", ["oil-terminal", "lng-terminal"])
def test_what_was_signed_in_a_json_export_still_holds(owner, name):
    study = import_archive(owner.user, read(DATA / "format-1" / "signed" / f"{name}.json.gz"))
    assert what_lapsed(owner, study.id) == []


@pytest.mark.parametrize("source", ["database", "backup"])
def test_what_was_signed_in_a_data_folder_still_holds(tmp_path, source):
    signed = DATA / "format-1" / "signed"
    environment = os.environ | {"GUIDEWORD_HOME": str(tmp_path), "DATABASE_URL": ""}
    if source == "database":
        [database] = signed.glob("*.sqlite3.gz")
        (tmp_path / database.stem).write_bytes(gzip.decompress(database.read_bytes()))
    command = ["token", "owner"] if source == "database" else ["restore", signed / "backup.zip"]
    for arguments in (["guideword", *command], ["tests.revisions.signed"]):
        subprocess.run([sys.executable, "-m", *arguments], env=environment, cwd=DATA.parents[1], check=True)


def test_an_old_archive_gains_what_it_lacks_and_is_itself_left_alone():
    stored = read(DATA / "format-1" / "oil-terminal.json.gz")
    del stored["records"]["comment"], stored["records"]["row"][0]["notes"], stored["study"]["site"]
    before = json.dumps(stored)
    now = upgraded(stored)
    assert (now["version"], now["study"]["site"]) == (2, "")
    assert (now["records"]["comment"], now["records"]["row"][0]["notes"]) == ([], "")
    assert json.dumps(stored) == before
