from contextlib import suppress
from io import BytesIO
from zipfile import ZipFile

import docx
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from audit.services import evidence, file_types
from hazop.models import StoredFile
from hazop.services.errors import Invalid


def saved(save, *arguments):
    content = BytesIO()
    save(content, *arguments)
    return content.getvalue()


PHOTO = Image.effect_mandelbrot((64, 64), (-2, -1, 1, 1), 30)
FILES = {
    "a.pdf": saved(PHOTO.save, "PDF"),
    "a.PNG": saved(PHOTO.save, "PNG"),
    "a.jpg": saved(PHOTO.save, "JPEG"),
    "a.docx": saved(docx.Document().save),
    "a.xlsx": saved(openpyxl.Workbook().save),
}


def attach(client, action, name="laudo de inspeção.pdf", content=FILES["a.pdf"]):
    return client.upload("evidence/", name, content, recommendation=action["id"])


def test_an_owner_attaches_and_only_members_download(owner, viewer, outsider, study, action):
    added = attach(viewer, action).body
    assert (added["author"], added["media_type"], added["size"]) == (
        "viewer",
        "application/pdf",
        len(FILES["a.pdf"]),
    )
    assert attach(viewer, action).body["id"] == added["id"]
    download = owner.call("GET", f"evidence/{added['id']}/file/")
    assert download.content == FILES["a.pdf"]
    assert download.headers["Content-Disposition"].startswith("attachment; filename*=utf-8''laudo")
    assert download.headers["X-Content-Type-Options"] == "nosniff"
    assert (
        outsider.call("GET", f"evidence/{added['id']}/file/").status == attach(outsider, action).status == 404
    )
    assert owner.list(f"studies/{study['id']}/changes")[-1]["kind"] == "evidence"


def test_who_may_attach_and_remove(owner, viewer, study, action):
    other = owner.create("recommendations", study=study["id"], text="Paint it")
    assert attach(viewer, other).status == 403
    theirs, own = attach(owner, action, "b.pdf").body, attach(viewer, action).body
    assert viewer.call("DELETE", f"evidence/{theirs['id']}/").status == 403
    viewer.delete("evidence", own)
    owner.update("recommendations", action, status="verified", response="Fitted")
    assert attach(viewer, action).status == 403
    assert owner.call("DELETE", f"evidence/{theirs['id']}/").status == 400


def test_undo_brings_back_an_action_with_its_evidence(owner, viewer, study, action):
    added = attach(viewer, action).body
    owner.delete("recommendations", action)
    owner.post(f"studies/{study['id']}/undo/")
    assert owner.read("evidence", added)["author"] == "viewer"
    assert owner.call("GET", f"evidence/{added['id']}/file/").content == FILES["a.pdf"]


def test_a_refused_file_names_the_cause_and_is_not_stored(owner, action, monkeypatch):
    monkeypatch.setattr(file_types, "MOST_BYTES", 50_000)
    macros = BytesIO(FILES["a.xlsx"])
    with ZipFile(macros, "a") as archive:
        archive.writestr("xl/vbaProject.bin", "x")
    for name, content, cause in [
        ("a.pdf", b"<html></html>", "not a PDF"),
        ("a.html", b"<html></html>", "must be one of"),
        ("a.txt", FILES["a.PNG"], "not a TXT"),
        ("a.txt", b"", "empty"),
        ("a.txt", b"x" * 50_001, "larger than"),
        ("a.xlsx", macros.getvalue(), "macros"),
        ("a.png", saved(Image.new("1", (9000, 9000)).save, "PNG"), "million pixels"),
    ]:
        answer = attach(owner, action, name, content)
        assert (answer.status, cause in answer.body["file"][0]) == (400, True), answer.body
    assert not StoredFile.objects.exists()
    monkeypatch.setattr(evidence, "MOST_FILES", 1)
    assert [attach(owner, action, name).status for name in ("a.pdf", "b.pdf")] == [201, 400]


@pytest.mark.parametrize("name", FILES)
def test_a_file_must_be_whole_and_what_its_name_says(name):
    assert file_types.checked_type(name, FILES[name]) == file_types.TYPES[name[2:].lower()][0]
    for content in (
        FILES[name][: len(FILES[name]) * 3 // 4],
        *(FILES[other] for other in FILES if other != name),
    ):
        with pytest.raises(Invalid, match="damaged"):
            file_types.checked_type(name, content)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_text_in_any_usual_encoding(encoding):
    assert file_types.checked_type("a.csv", "Pressão;\t12\r\n".encode(encoding)) == "text/csv"


@settings(max_examples=300)
@given(st.sampled_from(list(FILES)), st.integers(-400, 400), st.binary(min_size=1, max_size=4))
def test_a_spoilt_file_is_taken_or_refused_and_never_crashes(name, place, noise):
    content = bytearray(FILES[name])
    content[place : place + len(noise)] = noise
    with suppress(Invalid):
        assert file_types.checked_type(name, bytes(content))
