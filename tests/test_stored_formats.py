"""What was stored in each released format still opens whole. The files under data/ are never rewritten."""

import gzip
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from archive import export_archive, import_archive
from hazop.services.kinds import KINDS

DATA = Path(__file__).parent / "data"


def lost_inputs(stored, now):
    """Results may be corrected by a later release. What people entered may not change."""
    lost = []
    for name, records in stored["records"].items():
        found = {each["key"]: each for each in now["records"][name]}
        for record in records:
            changes = KINDS[name].input_differences(
                record, {field: found[record["key"]][field] for field in record}
            )
            lost += [(name, record["key"], change) for change in changes]
    return lost


def read(path):
    return json.loads(gzip.decompress(path.read_bytes()))


@pytest.mark.parametrize("path", sorted(DATA.glob("format-*/*.json.gz")), ids=lambda path: path.name)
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
