import argparse
import io
import json
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from PIL import Image

from guideword.commands import exports
from tests.reports.studies import pdf_pages, png, workbook


def test_members_export_and_outsiders_do_not(viewer, outsider, study):
    path = f"studies/{study['id']}/export/json/"
    assert viewer.get(path)["study"]["title"] == "Tank farm"
    assert json.loads(viewer.pages().get(f"/{path}").content)["format"] == "guideword"
    assert [outsider.call(method, path).status for method in ("GET", "POST")] == [404, 404]
    assert outsider.pages().get(f"/{path}").status_code == 404


@pytest.mark.parametrize(
    "query", ["language=fr", "paper=legal", "sections=cover,annex", "sections=", "logo=2"]
)
def test_a_bad_option_is_named(owner, study, query):
    answer = owner.call("GET", f"studies/{study['id']}/export/pdf/?{query}")
    assert (answer.status, list(answer.body)) == (400, [query.partition("=")[0]])


def test_an_unknown_format_lists_the_known(owner, study):
    answer = owner.call("GET", f"studies/{study['id']}/export/odt/")
    assert answer.status == 404
    assert "pdf, docx, xlsx, csv, json" in answer.body["detail"]


def test_an_export_as_a_job(owner, farm):
    answer = owner.call("POST", f"studies/{farm.id}/export/xlsx/?sections=nodes&language=pt-BR")
    assert answer.status == 202
    file = owner.call("GET", f"jobs/{answer.body['key']}/file/")
    assert workbook(file.content).sheetnames == ["Nós"]


def test_the_letterhead_is_printed(owner, farm, export):
    letterhead = owner.upload(f"studies/{farm.id}/logo/", "logo.txt", png((3000, 1000), "JPEG")).body
    owner.update("letterheads", letterhead, client="Harbour & Co", document_number="RP-1")
    assert Image.open(io.BytesIO(owner.call("GET", f"studies/{farm.id}/logo/").content)).size == (1200, 400)
    cover, page = pdf_pages(export(farm, "pdf", "sections=cover,scope"))
    assert "Client Harbour & Co" in cover
    assert "RP-1" in page
    for format_name in ("docx", "xlsx"):
        for logo, count in (("true", 1), ("false", 0)):
            names = zipfile.ZipFile(
                io.BytesIO(export(farm, format_name, f"sections=scope&logo={logo}"))
            ).namelist()
            assert sum("/media/" in name for name in names) == count
    assert owner.call("POST", "letterheads/", {"study": farm.id}).status == 400


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"<svg onload='x'/>", "PNG or JPEG"),
        (png()[:120], "damaged"),
        (png(kind="GIF"), "PNG or JPEG"),
        (png() + bytes(5 << 20), "5 MB"),
    ],
    ids=["svg", "cut", "gif", "heavy"],
)
def test_a_logo_is_checked_by_its_content(owner, study, content, cause):
    answer = owner.upload(f"studies/{study['id']}/logo/", "logo.png", content)
    assert answer.status == 400
    assert cause in answer.body["file"][0]


def test_a_logo_comes_only_from_an_editor_and_from_this_study(owner, viewer, study, farm):
    assert viewer.upload(f"studies/{study['id']}/logo/", "logo.png", png()).status == 403
    upload = {"file": SimpleUploadedFile("logo.png", png())}
    assert viewer.pages().post(f"/studies/{study['id']}/letterhead/", upload).status_code == 403
    digest = owner.upload(f"studies/{farm.id}/logo/", "logo.png", png()).body["logo"]
    assert owner.call("POST", "letterheads/", {"study": study["id"], "logo": digest}).status == 400


def run_command(*arguments):
    parser = argparse.ArgumentParser()
    exports.register(parser.add_subparsers())
    options = parser.parse_args(["export", *map(str, arguments)])
    options.run(options)


def test_the_command(farm, tmp_path):
    run_command(farm.id, "--format", "csv", "--output", tmp_path / "a", "--language", "pt-br")
    assert (tmp_path / "a").read_text("utf-8-sig").startswith("Posição;Nó;")
    with pytest.raises(CommandError, match="no study 999"):
        run_command(999, "--output", tmp_path / "b.pdf")
    with pytest.raises(CommandError, match="no folder"):
        run_command(farm.id, "--output", tmp_path / "absent" / "b.pdf")
    assert [path.name for path in tmp_path.iterdir()] == ["a"]


def test_an_open_pha_file_comes_from_a_study_a_revision_and_the_command(owner, study, row, tmp_path, capsys):
    revision = owner.create("revisions", study=study["id"], label="A")
    run_command(study["id"], "--output", tmp_path / "a.opha")
    assert "has not been opened" in capsys.readouterr().err
    paths = f"studies/{study['id']}", f"revisions/{revision['id']}"
    files = [owner.call("GET", f"{path}/export/opha/").content for path in paths]
    for content in (*files, (tmp_path / "a.opha").read_bytes()):
        assert "Overflow" in json.dumps(json.loads(content)["Nodes"])
