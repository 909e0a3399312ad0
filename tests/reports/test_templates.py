"""The client's Word template, the contents' page numbers, and issued files."""

import gzip
import hashlib
import io
import json
import shutil
import subprocess
import zipfile
from pathlib import Path
from random import Random

import docx
import pypdfium2
import pytest
from docx.shared import Pt

from archive import import_archive
from hazop.models import Cause, Deviation, Node, Row, StoredFile
from hazop.services.writer import writing
from reports.models import IssuedFile
from reports.rendering import excel, pdf, word
from reports.rendering.word import markup
from reports.rendering.word.sections import parsed
from tests.conftest import lacking
from tests.reports.files import saved, word_file
from tests.reports.studies import pdf_pages, png, word_body, word_text, workbook

SOME = "sections=cover,control,contents,text,scope,team,matrix,worksheets,safeguards,recommendations,methods"


def clients_template():
    file = docx.Document()
    file.styles["Heading 1"].font.size = Pt(21)
    title = file.add_paragraph(style="Title")
    for piece in ("For {{ cli", "ent }", "}: {{title}} {", "{7*7}}"):
        title.add_run(piece)
    file.add_table(1, 1).cell(0, 0).text = "No. {{document_number}} {{client_logo}}"
    file.add_page_break()
    file.add_paragraph("{{report}}")
    file.add_page_break()
    file.add_paragraph("The back page")
    file.sections[0].header.paragraphs[0].text = "Head of {{client}}"
    file.sections[0].footer.paragraphs[0].text = "Foot at {{revision}}"
    return saved(file)


def upload(owner, study_id, content):
    return owner.upload(f"studies/{study_id}/report-template/", "client.docx", content)


def repacked(content, name, part):
    output = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for each in dict.fromkeys((*old.namelist(), name)):
            new.writestr(
                each,
                part(old.read(each) if each in old.namelist() else b"") if each == name else old.read(each),
            )
    return output.getvalue()


def test_placeholders_are_filled_wherever_they_stand(owner, farm, export):
    owner.create("letterheads", study=farm.id, client="A & <B>", document_number="RP-1")
    owner.upload(f"studies/{farm.id}/logo/?of=client", "logo.png", png())
    answer = upload(owner, farm.id, clients_template())
    assert answer.body["warnings"] == ["Unknown, and printed as typed: {{7*7}}"]
    content = export(farm, "docx", SOME)
    file, text = docx.Document(io.BytesIO(content)), word_text(content)
    assert text.startswith("For A & <B>: Tank farm {{7*7}} No. RP-1")
    assert text.strip().endswith("The back page")
    assert len(file.tables[0]._tbl.xpath(".//w:drawing")) == 1
    for section in file.sections:
        assert [each.text for each in section.header.paragraphs] == ["DRAFT", "Head of A & <B>"]
        assert section.footer.paragraphs[0].text == "Foot at Draft"
    assert {each.style.font.size for each in file.paragraphs if each.style.name == "Heading 1"} == {Pt(21)}
    assert "The back page" not in word_text(export(farm, "docx", f"{SOME}&template=false"))


def test_the_starter_template_goes_back_in_with_no_warning(owner, farm, export):
    starter = owner.call("GET", f"studies/{farm.id}/report-template/").content
    assert upload(owner, farm.id, starter).body["warnings"] == []
    assert "{{" not in word_text(export(farm, "docx", SOME))


_PLAIN = word_file("{{report}}")
_REFUSED = {
    "picture": (png(), "not a Word document"),
    "cut": (_PLAIN[:5000], "not a Word document"),
    "malformed": (repacked(_PLAIN, "word/document.xml", lambda part: part[:-30]), "damaged"),
    "no place": (word_file("{{title}}"), "exactly once"),
    "two places": (word_file("{{report}}", "{{report}}"), "exactly once"),
    "heavy": (_PLAIN + bytes(10 << 20), "10 MB"),
    "swelling": (repacked(_PLAIN, "word/media/a.bin", lambda part: bytes(51 << 20)), "50 MB"),
    "macros": (
        repacked(
            _PLAIN, "[Content_Types].xml", lambda part: part.replace(b"document.main", b"macroEnabled.main")
        ),
        "macros",
    ),
}


@pytest.mark.parametrize("case", _REFUSED)
def test_a_bad_template_is_refused_with_its_cause(owner, study, case):
    content, cause = _REFUSED[case]
    answer = upload(owner, study["id"], content)
    assert (answer.status, cause in answer.body["file"][0]) == (400, True)
    assert owner.list("report-settings", study=study["id"]) == []


@pytest.mark.parametrize("has_template", [False, True])
def test_the_contents_give_the_pages_that_libreoffice_lays_out(owner, farm, export, tmp_path, has_template):
    if not shutil.which("soffice"):
        lacking("It needs LibreOffice.")
    random = Random(1)

    def text(most):
        return " ".join(
            random.choices(["valve", "of", "containment", "PSV-101", "fails"], k=random.randint(1, most))
        )

    with writing(owner.user, farm.id) as writer:
        for _node in range(8):
            node = writer.create(Node, {"title": text(5).replace("-", " ")})
            for _cause in range(random.randint(1, 5)):
                deviation = writer.create(Deviation, {"node": node, "text": text(4)})
                cause = writer.create(Cause, {"deviation": deviation, "text": text(30)})
                for _row in range(random.randint(1, 4)):
                    writer.create(Row, {"cause": cause, "consequence": text(40)})
    essay = "\n\n".join(f"# Part {number}\n\n{text(300)}\n\n- {text(30)}" for number in range(9))
    owner.create("report-sections", study=farm.id, title="Essay", text=essay)
    if has_template:
        upload(owner, farm.id, clients_template())
    content = export(farm, "docx", SOME)
    (tmp_path / "report.docx").write_bytes(content)
    command = [
        "soffice",
        f"-env:UserInstallation={tmp_path.as_uri()}/profile",
        "--headless",
        "--convert-to",
        "pdf",
    ]
    subprocess.run([*command, "report.docx"], cwd=tmp_path, check=True, capture_output=True, timeout=300)
    marks = pypdfium2.PdfDocument(tmp_path / "report.pdf").get_toc()
    laid_out = {each.get_title().replace(" ", ""): each.get_dest().get_index() + 1 for each in marks}
    links = (
        [each.text or "" for each in link.iter("{*}t")] for link in word_body(content).iter("{*}hyperlink")
    )
    listed = {"".join(title).replace(" ", ""): int(page) for *title, page in links}
    assert len(listed) > 25
    assert listed == {title: laid_out[title] for title in listed}
    assert b"updateFields" not in zipfile.ZipFile(io.BytesIO(content)).read("word/settings.xml")


@pytest.fixture
def issued(owner, study):
    owner.create("report-sections", study=study["id"], title="Foreword", text="As it was")
    upload(owner, study["id"], clients_template())
    return owner.create("revisions", study=study["id"], label="A", description="For comment")


def files_of(client, revision, query=""):
    path = f"revisions/{revision['id']}/export"
    return {
        name: client.call("GET", f"{path}/{name}/?{query}").content for name in ("pdf", "docx", "xlsx", "csv")
    }


def upgrade(monkeypatch):
    for renderer in (pdf, word, excel):
        monkeypatch.setattr(renderer, "write", lambda *arguments: b"A later look")


def test_issued_files_never_change(owner, study, issued, monkeypatch):
    upgrade(monkeypatch)
    owner.update("report-sections", owner.list("report-sections", study=study["id"])[0], text="Rewritten")
    files = files_of(owner, issued)
    sums = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    assert {each["format"]: each["sha256"] for each in issued["files"]} == sums
    for text in (" ".join(pdf_pages(files["pdf"])), word_text(files["docx"])):
        assert ("As it was" in text, "For comment" in text, "DRAFT" in text) == (True, True, False)
    assert workbook(files["xlsx"]).active.title == "Cover"
    copy = import_archive(
        owner.user, json.loads(owner.call("GET", f"studies/{study['id']}/export/json/").content)
    )
    assert files_of(owner, owner.list("revisions", study=copy.id)[0]) == files


def test_a_revision_without_files_gets_them_at_its_first_download(owner, viewer, issued, monkeypatch):
    as_issued = files_of(owner, issued)
    IssuedFile.objects.all().delete()
    assert files_of(viewer, issued) == as_issued
    in_portuguese = files_of(viewer, issued, "language=pt-br")
    upgrade(monkeypatch)
    assert files_of(owner, issued) == as_issued
    assert files_of(owner, issued, "language=pt-br") == in_portuguese != as_issued


def test_a_damaged_file_is_not_served_and_some_sections_are_an_extract(owner, issued):
    path = f"revisions/{issued['id']}/export/pdf/"
    assert "EXTRACT" in pdf_pages(owner.call("GET", f"{path}?sections=text").content)[0]
    StoredFile.objects.filter(digest=issued["files"][0]["sha256"]).update(content=b"Other")
    assert "checksum" in owner.call("GET", path).body["detail"]


@pytest.mark.parametrize(
    "path", sorted((Path(__file__).parents[1] / "data/format-1/signed").glob("*.json.gz"))[:1]
)
def test_a_revision_of_the_first_release_still_renders_and_then_stays(owner, path, monkeypatch):
    study = import_archive(owner.user, json.loads(gzip.decompress(path.read_bytes())))
    revision = owner.list("revisions", study=study.id)[0]
    assert revision["files"] == []
    files = files_of(owner, revision)
    for text in (" ".join(pdf_pages(files["pdf"])), word_text(files["docx"])):
        assert ("Worksheets" in text, "DRAFT" in text) == (True, False)
    assert workbook(files["xlsx"]).sheetnames[:2] == ["Cover", "Worksheet"]
    upgrade(monkeypatch)
    assert files_of(owner, revision) == files


def test_a_templates_own_table_of_contents_is_filled(owner, farm, export):
    file = docx.Document()
    file.add_paragraph("Index")
    stale = markup.field_start('TOC \\o "1-3"') + markup.run("Stale entry") + markup.FIELD_END
    file.add_paragraph()._p.extend(parsed(f"<w:p>{stale}</w:p>"))
    file.add_paragraph("{{report}}")
    upload(owner, farm.id, saved(file))
    text = word_text(export(farm, "docx", "sections=contents,scope"))
    assert "Stale entry" not in text
    assert text.startswith("Index")
    assert (text.count("Scope and assumptions"), text.count("Contents")) == (2, 0)
