"""A database of the first release, with results that it got wrong. make_wrong.py says how it was made."""

import gzip
import json
import os
import subprocess
import sys
from pathlib import Path

from hazop.models import Study
from hazop.models.log import Repair
from hazop.services.repairs import make_repairs
from lopa.models import LopaScenario

ROOT = Path(__file__).parents[2]
READ = """
import django, json
django.setup()
from hazop.models import Study
from lopa.services.corrections import corrections_of
print(json.dumps(corrections_of(Study.objects.get()), default=str))
"""


def test_wrong_results_are_corrected_and_told_even_in_a_closed_study(tmp_path):
    stored = gzip.decompress((ROOT / "tests/lopa/wrong.sqlite3.gz").read_bytes())
    (tmp_path / "guideword.sqlite3").write_bytes(stored)
    settings = {
        "GUIDEWORD_HOME": str(tmp_path),
        "DATABASE_URL": "",
        "DJANGO_SETTINGS_MODULE": "guideword.settings",
    }
    for arguments in (["-m", "guideword", "token", "owner"], ["-c", READ]):
        run = subprocess.run(
            [sys.executable, *arguments], env=os.environ | settings, cwd=ROOT, check=True, capture_output=True
        )
    told = {each["name"].split(" ", 2)[-1]: each for each in json.loads(run.stdout)}
    expected = {
        "Shared": ("RRF 100 · Target met", "RRF 100 · Gap of 1.6", "summed need"),
        "Spelt otherwise": ("RRF 100 · Gap of 100", "RRF 1000 · Gap of 1000", "shares LT-101"),
        "Dike": ("RRF 100 · Gap of 100", "RRF 1 · Target met", "no longer"),
        "Outlived": ("RRF 1 · Target met", "RRF 1000 · Gap of 1000", "lapsed"),
        "Unticked": ("RRF 20 · Gap of 20", "RRF 200 · Gap of 200", "unticked"),
    }
    assert told.keys() == expected.keys()
    for name, (before, after, why) in expected.items():
        assert (told[name]["before"], told[name]["after"], why in told[name]["why"]) == (before, after, True)


def test_each_member_is_told_until_they_have_read_it(plant, owner, viewer, study):
    scenario = plant.scenario(0.1)
    LopaScenario.objects.update(result={"rrf": 1, "meets_target": True})
    Repair.objects.all().delete()
    make_repairs()
    assert plant.result(scenario) == scenario["result"]
    (told,) = viewer.get(f"studies/{study['id']}/corrections/")
    assert (told["id"], told["after"]) == (scenario["id"], "RRF 1000 · Gap of 1000")
    base = f"/studies/{study['id']}/"
    assert "Gap of 1000" in owner.pages().get(f"{base}corrections/").content.decode()
    owner.pages().post(f"{base}corrections/")
    shown = ["corrected 1 result" in each.pages().get(base).content.decode() for each in (owner, viewer)]
    assert (shown, Study.objects.get().corrections.count()) == ([False, True], 1)
