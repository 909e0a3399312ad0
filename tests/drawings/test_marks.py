import io

import pytest
from PIL import Image

from drawings.services.pictures import marked_sheets, picture
from drawings.services.reading import read_waiting
from hazop.models import Study
from tests.drawings.sheets import encoded, pdf, upload

LINE = [[0.1, 0.5], [0.9, 0.5]]


@pytest.fixture
def node(owner, study):
    return owner.create("nodes", study=study["id"], title="Inlet")


@pytest.fixture
def drawing(owner, study):
    return upload(owner, study, pdf("", "20 0 2 30 re f", size=(40, 30)), number="PID-1", revision="A")


@pytest.fixture
def mark(owner, drawing, node):
    return owner.create("marks", drawing=drawing["id"], node=node["id"], page=2, points=LINE)


def test_each_node_keeps_a_colour_of_its_own(owner, study, drawing, node, mark):
    other = owner.create("nodes", study=study["id"], title="Outlet")
    marks = [owner.create("marks", drawing=drawing["id"], node=n["id"], points=LINE) for n in (other, node)]
    assert marks[0]["colour"] != mark["colour"] == marks[1]["colour"]


@pytest.mark.parametrize(
    ("field", "values"),
    [
        ("points", {"points": [[0.1, 0.5]]}),
        ("points", {"shape": "area"}),
        ("points", {"points": [[0, 0], [1.2, 0]]}),
        ("points", {"points": [[0, 0], [float("nan"), 0]]}),
        ("points", {"points": [[0, 0], "11"]}),
        ("points", {"points": [[0, 0]] * 2001}),
        ("page", {"page": 3}),
        ("page", {"page": 0}),
        ("colour", {"colour": "red;top"}),
        ("node", {"node": 999}),
    ],
)
def test_a_bad_mark_names_its_field(owner, mark, field, values):
    answer = owner.call("PATCH", f"marks/{mark['id']}/", values)
    assert (answer.status, list(answer.body)) == (400, [field])


def test_undo_brings_back_a_drawing_with_its_marks(owner, study, drawing, mark):
    owner.delete("drawings", drawing)
    assert owner.list("marks") == []
    owner.post(f"studies/{study['id']}/undo/")
    assert owner.read("marks", mark)["points"] == LINE
    assert owner.read("drawings", drawing)["pages"] == drawing["pages"]


def test_a_new_file_goes_under_the_marks_but_may_not_drop_a_marked_page(owner, study, drawing, mark):
    path = f"drawings/{drawing['id']}/file/"
    assert "Page 2 has marks" in owner.upload(path, "b.png", encoded()).body["file"][0]
    later = owner.upload(path, "b.pdf", pdf("", "", "", size=(40, 30)), revision="B").body
    assert (later["number"], later["revision"], len(later["pages"])) == ("PID-1", "B", 3)
    assert owner.read("marks", mark) == mark
    owner.post(f"studies/{study['id']}/undo/")
    read_waiting()
    undone = owner.read("drawings", drawing)
    assert undone | {"version": 1, "reading": drawing["reading"]} == drawing
    assert undone["reading"]["file"] == drawing["file"]


def test_the_report_gets_each_marked_page_with_its_legend(owner, study, drawing, node, mark):
    owner.update("marks", mark, colour="#FF0000")
    corner = [[0, 0], [0.2, 0], [0.2, 0.2], [0, 0.2]]
    owner.create("marks", drawing=drawing["id"], node=node["id"], page=2, shape="area", points=corner)
    [sheet] = marked_sheets(Study.objects.get())
    assert (sheet["number"], sheet["revision"], sheet["page"]) == ("PID-1", "A", 2)
    assert sheet["legend"] == [{"number": "1", "title": "Inlet", "colour": "#ff0000"}]
    image = Image.open(io.BytesIO(picture(study["id"], sheet)))

    def at(x, y):
        return image.getpixel((int(x * image.width), int(y * image.height)))

    # Red at 60 % and 30 % on white paper. The black bar shows through.
    assert at(0.3, 0.5) == pytest.approx((255, 102, 102), abs=1)
    assert at(0.1, 0.1) == pytest.approx((255, 179, 179), abs=1)
    assert (at(0.525, 0.5), at(0.3, 0.8)) == ((0, 0, 0), (255, 255, 255))
