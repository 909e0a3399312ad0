import base64
import gzip
import hashlib
import json

import pypdfium2
import pytest

from archive import import_archive
from hazop.methods.matrix import Matrix
from hazop.models import StoredFile
from hazop.services.steps import apply_edit
from tests.drawings.sheets import encoded, upload

RATED = {"current": {"likelihood": "5", "frequency": 0.0125, "severity": {"overall": "2"}}}


@pytest.fixture
def revision(owner, study, row):
    owner.update("rows", row, ratings=RATED)
    return owner.create("revisions", study=study["id"], label="Rev A", approved_by="Plant manager")


def exported(client, collection, record, format_name, query=""):
    answer = client.call("GET", f"{collection}/{record['id']}/export/{format_name}/?{query}")
    assert answer.status == 200, answer.content
    return answer.content


@pytest.mark.usefixtures("no_reports")
def test_a_revision_is_signed_and_logged(owner, study, revision):
    assert (revision["issued_by"], revision["approved_by"], revision["imported"]) == (
        "owner",
        "Plant manager",
        False,
    )
    last = owner.get(f"studies/{study['id']}/changes/?since={revision['sequence']}")["results"]
    assert [(each["kind"], each["after"]["label"]) for each in last] == [("revision", "Rev A")]


def test_exports_stay_as_issued_when_the_study_and_the_calculations_change(
    owner, study, row, revision, monkeypatch
):
    asked = [("json", ""), ("csv", "language=en"), ("csv", "language=pt-br")]
    issued = [exported(owner, "revisions", revision, *each) for each in asked]
    assert issued[1] == exported(owner, "studies", study, "csv")
    assert "Consequência" in issued[2].decode()
    monkeypatch.setattr(Matrix, "class_of", lambda self, *levels: self.definition["classes"][-1]["code"])
    assert (
        owner.update("rows", row, consequence="Spill", ratings=RATED)["ratings"]["current"]["risk"]
        != "moderate"
    )
    owner.update("studies", study, title="Renamed")
    assert [exported(owner, "revisions", revision, *each) for each in asked] == issued
    [frozen] = json.loads(issued[0])["records"]["row"]
    assert (frozen["consequence"], frozen["ratings"]["current"]["risk"]) == ("Overflow", "moderate")


def test_a_viewer_gets_each_format_named_after_the_revision(viewer, revision):
    for format_name, start in (("pdf", b"%PDF"), ("docx", b"PK"), ("xlsx", b"PK")):
        answer = viewer.call("GET", f"revisions/{revision['id']}/export/{format_name}/")
        assert answer.content.startswith(start)
        assert f"Rev A.{format_name}" in answer.headers["Content-Disposition"]


@pytest.mark.usefixtures("no_reports")
def test_it_cannot_be_changed_deleted_undone_or_lost_with_its_study(owner, study, revision):
    path = f"revisions/{revision['id']}/"
    assert [owner.call(method, path, {"label": "B"}).status for method in ("PATCH", "DELETE")] == [405, 405]
    steps = [
        {"op": op, "kind": "revision", "key": revision["key"], "values": {"label": "B"}}
        for op in ("update", "delete")
    ]
    results, _writer = apply_edit(owner.user, study["id"], "tab", {"id": "1", "seen": 0, "steps": steps})
    assert [each["status"] for each in results] == ["forbidden", "forbidden"]
    owner.post(f"studies/{study['id']}/undo/")
    assert owner.call("DELETE", f"studies/{study['id']}/").status == 400
    assert owner.list("revisions") == [revision]


@pytest.mark.parametrize("label", ["", None, "x" * 61, " rev a ", ["A"]])
@pytest.mark.usefixtures("no_reports")
def test_a_label_is_needed_and_used_once(owner, study, revision, label):
    files = StoredFile.objects.count()
    answer = owner.call("POST", "revisions/", {"study": study["id"], "label": label})
    assert (answer.status, list(answer.body), StoredFile.objects.count()) == (400, ["label"], files)


@pytest.mark.usefixtures("no_reports")
def test_only_a_facilitator_issues_and_only_members_read(teammate, outsider, study, revision):
    sent = {"study": study["id"], "label": "B"}
    assert [each.call("POST", "revisions/", sent).status for each in (teammate, outsider)] == [403, 404]
    assert outsider.call("GET", f"revisions/{revision['id']}/export/json/").status == 404
    assert teammate.call("GET", f"revisions/{revision['id']}/export/exe/").status == 404


@pytest.mark.usefixtures("no_reports")
def test_a_repeated_request_issues_nothing_new(owner, study):
    sent = {"study": study["id"], "label": "A"}
    first, second = (
        owner.call("POST", "revisions/", sent, {"Idempotency-Key": "once"}) for _attempt in range(2)
    )
    assert (second.status, second.body) == (201, first.body)


def test_revisions_do_not_nest(owner, study, row):
    sizes = []
    for label in "ABCD":
        owner.create("revisions", study=study["id"], label=label)
        sizes.append(len(exported(owner, "studies", study, "json")))
    assert sizes[3] - sizes[2] < 1.2 * (sizes[1] - sizes[0])


def test_revisions_come_back_on_import_with_files_that_only_they_still_cite(owner, study, row):
    drawing = upload(owner, study)
    node = owner.list("nodes")[0]
    owner.create("marks", drawing=drawing["id"], node=node["id"], points=[[0, 0], [1, 1]])
    first = owner.create("revisions", study=study["id"], label="A")
    owner.delete("drawings", drawing)
    second = owner.create("revisions", study=study["id"], label="B")
    copy = import_archive(owner.user, json.loads(exported(owner, "studies", study, "json")))
    copies = owner.list("revisions", study=copy.id)
    for original, again in zip((first, second), copies, strict=True):
        assert again == original | {"id": again["id"], "study": copy.id, "imported": True}
        assert exported(owner, "revisions", again, "json") == exported(owner, "revisions", original, "json")
    pages = pypdfium2.PdfDocument(exported(owner, "revisions", copies[0], "pdf", "sections=cover,drawings"))
    words = " ".join(page.get_textpage().get_text_range() for page in pages)
    assert all(each in words for each in ("Revision A", "PID-1001", "Node 1: Storage tank"))
    as_at_a = import_archive(owner.user, json.loads(exported(owner, "revisions", copies[0], "json")))
    [restored] = owner.list("drawings", study=as_at_a.id)
    assert owner.call("GET", f"drawings/{restored['id']}/file/").content == encoded()


@pytest.mark.parametrize("content", [b"not gzip", gzip.compress(b'{"en": 1, "records": []}')])
@pytest.mark.usefixtures("no_reports")
def test_a_damaged_revision_in_an_imported_file_gets_a_clear_error(owner, study, revision, content):
    archive, digest = (
        json.loads(exported(owner, "studies", study, "json")),
        hashlib.sha256(content).hexdigest(),
    )
    archive["files"][digest] = base64.b64encode(content).decode()
    archive["records"]["revision"][0] |= {"archive": digest, "reports": digest}
    copy = import_archive(owner.user, archive)
    [damaged] = owner.list("revisions", study=copy.id)
    paths = [f"revisions/{damaged['id']}/export/{name}/" for name in ("json", "csv")]
    for path in (*paths, f"studies/{copy.id}/comparison/?from={damaged['id']}"):
        answer = owner.call("GET", path)
        assert (answer.status, "damaged" in answer.body["detail"]) == (400, True)
