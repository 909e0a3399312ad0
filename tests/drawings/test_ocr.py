import pypdfium2
import pytest

from drawings.models import Drawing
from drawings.rendering.tags import scanned_tags
from drawings.services import reading
from jobs.tasks import TaskFailed
from tests.conftest import lacking
from tests.drawings.sheets import encoded, instrument, pdf, text, upload


@pytest.fixture(autouse=True)
def _has_ocr():
    if not reading.has_ocr():
        lacking("The extra `ocr` is not installed.")


def scan(rotation=0):
    sheet = pdf(f"{instrument(15, 22, 'LIC', '204')} {text(35, 20, 'P-101', 3)}", size=(70, 35))
    return encoded(pypdfium2.PdfDocument(sheet)[0].render(scale=200 / 72, rotation=rotation).to_pil())


def test_a_scan_is_read_in_the_background_and_marked_until_confirmed(owner, study):
    drawing = upload(owner, study, scan())
    assert drawing["tags_state"] == "reading"
    reading.scan_waiting()
    assert owner.read("drawings", drawing)["tags_state"] == "read"
    found = owner.list("drawing-tags", study=study["id"])
    assert {(each["tag"], each["source"]) for each in found} == {("LIC-204", "ocr"), ("P-101", "ocr")}
    assert owner.update("drawing-tags", found[0], confirmed=True)["source"] == "typed"


def test_a_scan_that_lies_on_its_side_is_read_and_placed(tmp_path):
    (path := tmp_path / "scan.png").write_bytes(scan(rotation=90))
    found = {each.tag: each.box for each in scanned_tags(path, "png", 1, "", lambda done: None)}
    assert set(found) == {"LIC-204", "P-101"}
    left, top, right, bottom = found["LIC-204"]
    assert left < 22 / 35 < right
    assert top < 15 / 70 < bottom


def test_ocr_that_dies_leaves_a_sheet_that_says_so(owner, study, monkeypatch):
    def dying(*arguments, **options):
        raise TaskFailed("Gone")

    upload(owner, study, scan())
    monkeypatch.setattr(reading, "run_apart", dying)
    reading.scan_waiting()
    assert Drawing.objects.get().tags_state == "no_text"
    assert "OCR stopped" in owner.get(f"studies/{study['id']}/coverage/")["unread"][0]["why"]
