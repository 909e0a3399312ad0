import io
import os
import threading

import pytest
from PIL import Image

from drawings.rendering import limits
from drawings.services import renders
from hazop.models import StoredFile
from tests.drawings.sheets import encoded, pdf, piping_diagram, upload

SMALL = (40, 30)
_LOCK = f"/ID [<00> <00>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{'ab' * 32}> /U <{'cd' * 32}> >>"


def shown(client, drawing, page=1):
    answer = client.call("GET", f"drawings/{drawing['id']}/picture/?page={page}")
    assert answer.status == 200, answer.content
    return Image.open(io.BytesIO(answer.content)).convert("RGB")


def test_an_a1_sheet_is_kept_as_it_came_and_shown_at_250_dpi(owner, study):
    content = pdf(piping_diagram(), piping_diagram("PID-1002"))
    drawing = upload(owner, study, content, "trains.pdf", number="PID-1001", revision="B")
    assert (drawing["number"], drawing["revision"], drawing["format"]) == ("PID-1001", "B", "pdf")
    assert drawing["pages"] == [pytest.approx([841 / 25.4 * 250, 594 / 25.4 * 250], rel=0.005)] * 2
    original = owner.call("GET", f"drawings/{drawing['id']}/file/")
    assert original.content == content
    assert original.headers["Content-Disposition"] == 'attachment; filename="trains.pdf"'


def test_the_content_decides_the_format(owner, study):
    drawing = upload(owner, study, encoded(file_format="JPEG"), "PID-7.html")
    assert (drawing["format"], drawing["number"], drawing["pages"]) == ("jpeg", "PID-7", [[400, 300]])
    headers = owner.call("GET", f"drawings/{drawing['id']}/file/").headers
    assert headers["Content-Type"] == "image/jpeg"
    assert "PID-7.html.jpeg" in headers["Content-Disposition"]


_NOISE = Image.frombytes("L", (200, 200), os.urandom(40_000))
REFUSED = {
    "empty": (b"", "empty"),
    "svg": (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a PDF, PNG or JPEG"),
    "cut pdf": (pdf(piping_diagram())[:-300], "damaged"),
    "false pdf": (b"%PDF-1.4 nothing %%EOF", "damaged"),
    "cut png": (encoded(_NOISE)[:20_000], "damaged"),
    "cut jpeg": (encoded(_NOISE, "JPEG")[:9000], "damaged"),
    "encrypted": (pdf("", trailer=_LOCK), "encrypted"),
    "pages": (pdf(*[""] * 201), "201 pages"),
    "side": (encoded(Image.new("1", (30_001, 2))), "30001 × 2 pixels"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_bad_file_is_refused_with_its_cause(owner, study, case):
    content, cause = REFUSED[case]
    answer = owner.upload("drawings/", "sheet.pdf", content, study=study["id"])
    assert answer.status == 400
    assert cause in answer.body["file"][0]
    assert not StoredFile.objects.exists()


def test_a_large_file_is_refused(owner, study, monkeypatch):
    monkeypatch.setattr(limits, "MOST_MEGABYTES", 1)
    answer = owner.upload("drawings/", "sheet.png", encoded() + bytes(1024**2), study=study["id"])
    assert answer.body == {"file": ["The file is larger than 1 MB."]}


def test_a_drawing_that_takes_too_long_is_stopped_and_not_tried_again_at_once(owner, study, monkeypatch):
    monkeypatch.setattr(limits, "MOST_SECONDS", 0.001)
    for _attempt in range(2):
        answer = owner.upload("drawings/", "slow.pdf", pdf("% slow"), study=study["id"])
        assert "too much time" in answer.body["file"][0]
        monkeypatch.delattr(renders, "run_apart", raising=False)


def test_a_rotated_page_and_a_turned_photograph_are_shown_upright(owner, study):
    # The bottom left quarter is black. A quarter turn clockwise takes it to the top left.
    turned = upload(owner, study, pdf("0 0 20 15 re f", size=SMALL, page_options="/Rotate 90"))
    photograph = Image.new("L", (400, 300), "white")
    photograph.paste(0, (0, 150, 200, 300))
    exif = Image.Exif()
    exif[0x0112] = 6
    for drawing in (turned, upload(owner, study, encoded(photograph, "JPEG", exif=exif))):
        image = shown(owner, drawing)
        assert image.height > image.width
        assert image.getpixel((20, 20)) == (0, 0, 0)
        assert image.getpixel((20, image.height - 20)) == (255, 255, 255)


@pytest.mark.parametrize(
    ("image", "expected"),
    [(Image.new("RGBA", SMALL, (0, 0, 0, 0)), 255), (Image.new("I;16", SMALL, 100 * 257), 100)],
    ids=["transparent", "16-bit"],
)
def test_unusual_pictures_keep_their_tones(owner, study, image, expected):
    assert shown(owner, upload(owner, study, encoded(image))).getpixel((5, 5)) == (expected,) * 3


def test_only_editors_upload_and_only_members_read(owner, viewer, outsider, study):
    drawing = upload(owner, study)
    for path in ("drawings/", f"drawings/{drawing['id']}/file/"):
        statuses = [
            each.upload(path, "a.png", encoded(), study=study["id"]).status for each in (viewer, outsider)
        ]
        assert statuses == [403, 404]
    for part in ("file", "picture"):
        statuses = [
            each.call("GET", f"drawings/{drawing['id']}/{part}/").status for each in (viewer, outsider)
        ]
        assert statuses == [200, 404]


def test_a_digest_does_not_open_the_file_of_another_study(owner, outsider, study):
    secret = upload(owner, study, encoded(_NOISE))
    theirs = upload(outsider, outsider.create("studies", title="Other"))
    assert outsider.call("PATCH", f"drawings/{theirs['id']}/", {"file": secret["file"]}).status == 400


def test_a_repeated_upload_creates_nothing_new(owner, study):
    for _attempt in range(2):
        upload(owner, study, headers={"Idempotency-Key": "once"})
    assert len(owner.list("drawings", study=study["id"])) == 1


def test_a_full_line_turns_new_work_away_and_still_serves_what_is_drawn(owner, study, monkeypatch):
    upload(owner, study)
    monkeypatch.setattr(renders, "_line", threading.Semaphore(0))
    assert owner.upload("drawings/", "a.pdf", pdf("% not drawn yet"), study=study["id"]).status == 429
    assert upload(owner, study)["pages"] == [[400, 300]]
