"""However a study is written, the next question sees it."""

import random

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from archive import export_archive, import_archive
from guideword.backups.restoring import Backup
from guideword.backups.writing import write_backup
from hazop.models import Study
from hazop.models.log import Repair
from hazop.services.repairs import make_repairs
from impact.index import keeping
from impact.models import Bookmark, Entry, Mention
from tests.impact.conftest import found


def index():
    keeping.keep_up()
    mentions = Mention.objects.values_list(
        "entry__kind", "entry__record_id", "part", "kind", "record_id", "text"
    )
    entries = Entry.objects.values_list("kind", "record_id", "words")
    return sorted(mentions), sorted((kind, pk, sorted(words.split())) for kind, pk, words in entries)


@pytest.mark.parametrize("seed", range(2))
def test_following_the_log_gives_what_reading_the_study_gives(plant, owner, study, seed):
    dice = random.Random(seed)
    for number in range(3):
        plant.scenario(0.1, [plant.layer(0.1, f"Trip LT-{number}")])

    def any_of(collection):
        return dice.choice(owner.list(collection, study=study["id"]) or [{"id": 1}])["id"]

    def change(collection, **values):
        owner.call("PATCH", f"{collection}/{any_of(collection)}/", values)

    def remove(*collections):
        collection = dice.choice(collections)
        owner.call("DELETE", f"{collection}/{any_of(collection)}/")

    acts = [
        lambda text: change("causes", text=text),
        lambda text: change("deviations", text=text),
        lambda text: change("safeguards", equipment=text),
        lambda text: change("lopa-scenarios", cause_tags=text),
        lambda text: change("rows", safeguards=[any_of("safeguards")]),
        lambda text: change("rows", safeguards=[], consequence=text),
        lambda text: change("rows", cause=any_of("causes")),
        lambda text: change("rows", recommendations=[plant.add("recommendations", text=text)["id"]]),
        lambda text: remove("rows", "safeguards", "nodes", "lopa-scenarios", "recommendations"),
        lambda text: owner.call("POST", f"studies/{study['id']}/undo/"),
    ]
    for number, act in enumerate(dice.sample(acts * 2, 20)):
        act(f"XV-{number}")
        followed = index()
        Bookmark.objects.update(sequence=None)
        assert followed == index(), number


def test_an_impact_follows_an_edit_and_its_undo(plant, owner, ask):
    layer = plant.layer(0.01, "Relief valve", tag="PSV-1")
    plant.scenario(0.01, [layer])
    assert ask("PSV-2")["unknown_tags"] == ["PSV-2"]
    owner.update("safeguards", layer, tag="PSV-2")
    assert (len(ask("PSV-2")["scenarios"]), ask("PSV-1")["unknown_tags"]) == (1, ["PSV-1"])
    plant.undo()
    assert len(ask("PSV-1")["scenarios"]) == 1


def test_a_save_does_no_work_for_the_index(owner, row):
    index()
    with CaptureQueriesContext(connection) as queries:
        owner.update("rows", row, consequence="Fire at LT-1")
    assert not [each for each in queries if "impact_" in each["sql"]]


def test_imports_and_deletions(owner, study, row, monkeypatch):
    monkeypatch.setattr(keeping, "_AT_ONCE", 1)
    copy = import_archive(owner.user, export_archive(Study.objects.get()))
    assert len(found(owner, "overflow")) == 2
    Study.objects.filter(pk=copy.id).update(version=0)
    assert found(owner, "overflow") == [row["id"]]
    Study.objects.filter(pk=copy.id).delete()
    owner.delete("studies", study)
    assert (found(owner, "overflow"), index(), Bookmark.objects.count()) == ([], ([], []), 0)


def test_an_upgrade_indexes_the_stored_studies(row):
    Repair.objects.filter(name="index").delete()
    make_repairs()
    assert Entry.objects.filter(kind="row", record_id=row["id"], words__contains="overflow").exists()


@pytest.mark.django_db(transaction=True)
def test_a_restored_backup_is_searched_as_it_was(owner, row, tmp_path):
    assert found(owner, "overflow") == [row["id"]]
    owner.update("rows", row, notes="Unindexed")
    write_backup(tmp_path / "backup.zip")
    owner.update("rows", row, consequence="Fire")
    assert found(owner, "fire") == [row["id"]]
    Backup(tmp_path / "backup.zip").restore()
    assert (found(owner, "overflow unindexed"), found(owner, "fire")) == ([row["id"]], [])
