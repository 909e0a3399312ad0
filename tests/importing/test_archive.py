import json

import pytest
from django.conf import settings as django_settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from archive import export_archive, import_archive
from archive.building.builder import building
from hazop.extensions import EXAMPLES
from hazop.methods.patches import differences
from hazop.models import Cause, Change, Deviation, Node, Recommendation, Row, Safeguard, Study
from hazop.services.discarding import HIDDEN
from hazop.services.errors import Invalid
from hazop.services.kinds import KINDS
from hazop.services.studies import new_study
from tests.importing.studies import archive_of, draw_study, furnish


@pytest.fixture
def archive(owner, study):
    furnish(owner, study)
    return json.loads(json.dumps(archive_of(study)))


def test_a_copy_has_the_same_content_and_another_owner(archive, owner, outsider):
    copy = import_archive(outsider.user, archive)

    assert export_archive(copy) == archive
    assert [member["user"] for member in outsider.list("memberships", study=copy.id)] == ["outsider"]
    assert owner.call("GET", f"studies/{copy.id}/").status == 404
    (row,) = outsider.list("rows", study=copy.id)
    assert row["number"] == "2.1.1.1"
    assert [outsider.get(f"safeguards/{each}/")["text"] for each in row["safeguards"]] == [
        "Alarme de nível",
        "Relief valve",
    ]
    assert outsider.list("comments", study=copy.id)[0]["author"] == "owner"
    assert outsider.get(f"studies/{copy.id}/search/?q=NIVEL")["results"][0]["number"] == "2.1.1.1"


def test_recommendation_numbers_are_never_used_again(archive, owner):
    copy = import_archive(owner.user, archive)
    owner.create("recommendations", study=copy.id, text="New")
    assert [each["number"] for each in owner.list("recommendations", study=copy.id)] == [2, 4]


def test_results_are_worked_out_again(archive, owner):
    forged = json.loads(json.dumps(archive))
    forged["records"]["row"][0]["ratings"]["current"] |= {"risk": "tolerable", "fuzzy_risk": 1.0}
    forged["records"]["node"][0]["finished_count"] = 99
    forged["records"]["deviation"][0]["status"] = "open"
    assert export_archive(import_archive(owner.user, forged)) == archive


def test_the_log_has_each_record_and_the_import_cannot_be_undone(archive, owner):
    copy = import_archive(owner.user, archive)
    changes = owner.get(f"studies/{copy.id}/changes/?limit=1000")["results"]
    assert [change["sequence"] for change in changes] == list(range(1, copy.sequence + 1))
    (logged,) = (change["after"] for change in changes if change["kind"] == "row")
    (row,) = KINDS["row"].snapshots(Row.objects.filter(study=copy))
    assert logged == {name: row[name] for name in KINDS["row"].fields}
    assert owner.call("POST", f"studies/{copy.id}/undo/", {}).status >= 400


def test_records_are_stored_across_batches_while_others_write(owner, study, monkeypatch):
    monkeypatch.setattr("archive.building.builder._STORED_AT_ONCE", 130)
    count, others = 275, []
    rows = [
        {"key": f"r{at}", "cause": "c", "consequence": f"Vazão  {at}", "notes": "", "extra": {}}
        | {"safeguards": ["b", "a"][: at % 3], "recommendations": [], "position": at + 1}
        | {"same_as": "r274" if at == 0 else None}
        for at in range(count)
    ]
    cause = owner.create("causes", deviation=owner.create("deviations", node=_node(owner, study))["id"])

    def write_elsewhere(fraction):
        others.append(owner.create("rows", cause=cause["id"], consequence="Elsewhere")["id"])

    with building(owner.user, {"title": "Large"}, write_elsewhere) as builder:
        builder.store(KINDS["safeguard"], [{"key": key, "text": key} for key in "ab"])
        builder.store(KINDS["node"], [{"key": "n", "title": "Pump", "position": 1}])
        builder.store(KINDS["deviation"], [{"key": "d", "node": "n", "position": 1}])
        builder.store(KINDS["cause"], [{"key": "c", "deviation": "d", "position": 1}])
        builder.store(KINDS["row"], rows)

    stored = [*Row.objects.filter(study=builder.study).order_by("id")]
    assert [row.consequence for row in stored] == [f"Vazão  {at}" for at in range(count)]
    assert [row.folded for row in stored] == [KINDS["row"].folded(row) for row in stored]
    assert [row.same_as_id for row in stored] == [stored[-1].id, *[None] * (count - 1)]
    assert Row.objects.filter(pk__in=others, consequence="Elsewhere").count() == len(others) == 7
    logged = Change.objects.filter(study=builder.study, kind="row").order_by("sequence")
    for change, row in zip(logged, KINDS["row"].snapshots(stored), strict=True):
        assert change.record_id == row["id"]
        assert change.after == {name: row[name] for name in change.after}
        assert len(row["safeguards"]) == (row["position"] - 1) % 3


def _node(owner, study):
    return owner.create("nodes", study=study["id"], title="Other")["id"]


def _set(*path, to):
    def change(data):
        for step in path[:-1]:
            data = data[step]
        data[path[-1]] = to

    return change


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (_set("version", to=3), "newer Guideword"),
        (_set("records", to=[]), "records: This must be an object"),
        (_set("records", "membership", to=[]), "no such kind"),
        (_set("study", "title", to=""), "study › title"),
        (_set("study", "sequence", to=5), "no such field"),
        (_set("study", "matrix_definition", "cells", to=[]), "matrix_definition › cells"),
        (_set("records", "row", 0, "cause", to="nowhere"), "has no cause with the key 'nowhere'"),
        (_set("records", "row", 0, "cause", to=1), "has no cause"),
        (_set("records", "row", 0, "safeguards", to=[{}]), "has no safeguard"),
        (_set("records", "row", 0, "consequence", to="a\0b"), "cannot be stored"),
        (_set("records", "row", 0, "ratings", "current", "likelihood", to="9"), "current › likelihood: “9”"),
        (_set("records", "safeguard", 0, "pfd", to=2), "pfd: “2” is out of range"),
        (_set("records", "node", 0, "title", to=""), "title"),
        (_set("records", "node", 0, "key", to="a b"), "key is malformed"),
        (_set("records", "recommendation", 0, "number", to=-1), "whole number"),
        (_set("records", "meeting", 0, "end", to="08:00"), "cannot end before"),
        (_set("records", "comment", 0, "written", to="yesterday"), "written"),
    ],
)
def test_a_bad_file_names_its_fault_and_creates_nothing(archive, owner, change, cause):
    before = [model.objects.count() for model in (Study, Row, Change)]
    change(archive)
    with pytest.raises(Invalid) as refusal:
        import_archive(owner.user, archive)
    assert cause in str(refusal.value)
    assert [model.objects.count() for model in (Study, Row, Change)] == before


def test_a_study_is_hidden_until_it_is_whole(owner):
    with building(owner.user, {"title": "Under way"}) as builder:
        builder.create(Node, {"title": "Half done"})
        assert owner.list("studies") == []
    assert [study["title"] for study in owner.list("studies")] == ["Under way"]


def test_the_next_import_sweeps_away_one_that_was_cut_off(owner, archive):
    cut_off = import_archive(owner.user, archive)
    cut_off.membership_set.all().delete()
    Study.objects.filter(pk=cut_off.id).update(version=HIDDEN)

    with building(owner.user, {"title": "Next"}):
        pass
    assert not Study.objects.filter(pk=cut_off.id).exists()
    assert not Change.objects.filter(study=cut_off.id).exists()
    assert [*django_settings.DATA_FOLDER.glob("hidden-study-*")] == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_comes_back_the_same(owner, outsider, name):
    with new_study(owner.user, EXAMPLES[name].values()) as writer:
        EXAMPLES[name].fill(writer)
    archive = json.loads(json.dumps(export_archive(writer.study)))
    copy = export_archive(import_archive(outsider.user, archive))
    assert list(differences(_by_key(archive), _by_key(copy))) == []
    assert copy == archive


def _by_key(archive):
    return {kind: {each["key"]: each for each in records} for kind, records in archive["records"].items()}


@settings(max_examples=15, phases=[Phase.generate])
@given(st.data())
def test_export_import_export_gives_the_same_content(owner, data):
    study = draw_study(owner.user, data, st.characters(exclude_categories=["Cs"], exclude_characters="\0"))
    archive = json.loads(json.dumps(export_archive(study)))

    copy = import_archive(owner.user, archive)

    assert export_archive(copy) == archive
    for model in (Node, Deviation, Cause, Row, Safeguard, Recommendation):
        assert _searched_words(model, copy) == _searched_words(model, study)


def _searched_words(model, study):
    """PostgreSQL gives extra columns back in an order of its own."""
    records = model.objects.filter(study=study)
    return {each.key: (sorted(each.folded.split()), each.folded.count("\n")) for each in records}


def test_a_large_upload_has_no_name_on_the_disk(rf, settings, tmp_path):
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE, settings.FILE_UPLOAD_TEMP_DIR = 10, str(tmp_path)
    with rf.post("/", {"file": SimpleUploadedFile("a.csv", b"0123456789" * 9)}).FILES["file"] as file:
        assert (file.name, file.size, file.read()) == ("a.csv", 90, b"0123456789" * 9)
        assert not hasattr(file, "temporary_file_path")
        assert [*tmp_path.iterdir()] == []


@pytest.mark.django_db(transaction=True)
def test_large_batches_leave_the_connection_and_the_references_as_they_should_be(owner, archive, monkeypatch):
    monkeypatch.setattr("archive.building.transactions._LARGE", 1)

    def pragmas():
        names = ("foreign_keys", "ignore_check_constraints", "wal_autocheckpoint", "synchronous")
        asked = names if connection.vendor == "sqlite" else ()
        return [connection.cursor().execute(f"PRAGMA {name}").fetchone() for name in asked]

    usual = pragmas()
    assert export_archive(import_archive(owner.user, archive)) == archive
    assert pragmas() == usual
    connection.check_constraints()
