from itertools import chain

import pytest
from playwright.sync_api import expect

from tests.drawings.sheets import encoded, pdf, piping_diagram, upload

TRAINS = pdf(piping_diagram(), piping_diagram("PID-1002"))
_PIXEL = """(canvas, [x, y]) =>
  [...canvas.getContext("2d").getImageData(x * canvas.width, y * canvas.height, 1, 1).data].slice(0, 3)"""


def drawn(page):
    expect(page.locator(".viewer canvas")).to_have_attribute("aria-busy", "false", timeout=60_000)
    return page.locator(".viewer canvas")


def spot(page, x, y):
    """A point of the A1 sheet, as fractions, on the screen while the whole sheet shows."""
    box = drawn(page).bounding_box()
    scale = min((box["width"] - 24) / 841, (box["height"] - 24) / 594)
    return (
        box["x"] + box["width"] / 2 + (x - 0.5) * 841 * scale,
        box["y"] + box["height"] / 2 + (y - 0.5) * 594 * scale,
    )


def saved(page):
    expect(page.locator("#saving")).to_have_attribute("data-state", "saved")


@pytest.fixture
def nodes(api, study):
    return [api.create("nodes", study=study["id"], title=title) for title in ("Inlet", "Gas outlet")]


@pytest.fixture
def marked(api, study, nodes):
    """Each node has a red area on a page of its own, over blank paper."""
    drawing = upload(api, study, TRAINS, "trains.pdf")
    corners = [[0.1, 0.3], [0.3, 0.3], [0.3, 0.4], [0.1, 0.4]]
    for page, node in enumerate(nodes, 1):
        api.create(
            "marks",
            drawing=drawing["id"],
            node=node["id"],
            page=page,
            shape="area",
            points=corners,
            colour="#ff0000",
        )
    return drawing


def test_upload_mark_erase_and_undo(visit, api, study, nodes):
    page = visit(f"/studies/{study['id']}/drawings/")
    page.locator(".empty").get_by_role("button", name="Upload drawings").click()
    for content in (b"GIF89a", TRAINS):
        page.set_input_files(
            "[type=file]", {"name": "trains.pdf", "mimeType": "application/pdf", "buffer": content}
        )
        page.get_by_label("Revision").fill("B")
        page.get_by_role("button", name="Upload", exact=True).click()
        if content != TRAINS:
            expect(page.locator("dialog")).to_contain_text("not a PDF, PNG or JPEG")
    expect(page.locator("dialog")).to_have_count(0, timeout=60_000)
    watcher = visit(f"/studies/{study['id']}/drawings/", "viewer")

    page.get_by_role("button", name="Line").click()
    page.mouse.click(*spot(page, 0.1, 0.2))
    page.mouse.click(*spot(page, 0.5, 0.21))
    page.mouse.dblclick(*spot(page, 0.505, 0.6))
    page.get_by_role("button", name="2. Gas outlet").click()
    page.get_by_role("button", name="Area").click()
    page.mouse.move(*spot(page, 0.6, 0.3))
    page.mouse.down()
    page.mouse.move(*spot(page, 0.8, 0.5), steps=3)
    page.mouse.up()
    expect(watcher.locator(".viewer-legend li")).to_have_text(["1. Inlet", "2. Gas outlet"])
    expect(watcher.get_by_role("button", name="Line")).to_have_count(0)
    line, area = api.list("marks", study=study["id"])
    assert [*chain(*line["points"])] == pytest.approx([0.1, 0.2, 0.5, 0.2, 0.5, 0.6], abs=0.003)
    assert [*chain(*area["points"])] == pytest.approx([0.6, 0.3, 0.8, 0.3, 0.8, 0.5, 0.6, 0.5], abs=0.003)
    assert line["colour"] != area["colour"]

    page.get_by_role("button", name="Erase").click()
    page.mouse.click(*spot(page, 0.3, 0.2))
    expect(watcher.locator(".viewer-legend li")).to_have_text(["2. Gas outlet"])
    saved(page)
    page.keyboard.press("Control+z")
    expect(watcher.locator(".viewer-legend li")).to_have_count(2)


def test_zooming_in_fetches_only_the_finest_tiles_in_view(visit, study, marked):
    page = visit(f"/studies/{study['id']}/drawings/")
    page.mouse.move(*spot(page, 0.26, 0.235))
    asked = []
    page.on("request", lambda request: asked.append(request.url.split("/")[-4:-1]))
    for _turn in range(6):
        page.mouse.wheel(0, -200)
    # The valve at 26 % across and 23.5 % down lies in column 2, row 1 of 9 by 6 tiles.
    expect(page.locator(".viewer canvas")).to_have_attribute("aria-busy", "false")
    page.wait_for_function(
        "performance.getEntriesByType('resource').some(each => each.name.endsWith('/0/2/1/'))"
    )
    assert 0 < sum(each[0] == "0" for each in asked) <= 12


def test_the_panel_and_the_second_screen_follow_the_node(visit, study, marked):
    page = visit(f"/studies/{study['id']}/")
    expect(page.get_by_role("button", name="Drawing", exact=True)).to_be_visible()
    page.keyboard.press("Alt+w")
    screen = visit(f"/studies/{study['id']}/drawings/screen/", "viewer")
    expect(screen.locator("#screen-node")).to_have_text("1. Inlet")
    page.locator("nav").get_by_text("Gas outlet").click()
    expect(screen.locator("#screen-node")).to_have_text("2. Gas outlet")
    for each in (page, screen):
        expect(each.locator(".viewer canvas")).to_have_attribute("aria-label", "trains · 2/2")
        # The node's area is in the middle: red at 30 % on white.
        assert drawn(each).evaluate(_PIXEL, [0.5, 0.5]) == pytest.approx([255, 179, 179], abs=2)


def test_the_list_edits_details_and_replaces_a_file(visit, api, study, marked):
    page = visit(f"/studies/{study['id']}/drawings/list/")
    expect(page.locator("#sheet")).to_contain_text("2. Gas outlet")
    for text in ("PID-9", "C"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    saved(page)
    page.get_by_role("button", name="Replace the file").click()
    page.set_input_files("[type=file]", {"name": "scan.png", "mimeType": "image/png", "buffer": encoded()})
    page.get_by_role("button", name="Upload", exact=True).click()
    expect(page.locator("dialog")).to_contain_text("Page 2 has marks")
    stored = api.read("drawings", marked)
    assert (stored["number"], stored["revision"], stored["file"]) == ("PID-9", "C", marked["file"])


def test_a_link_to_a_mark_opens_its_page_and_node(visit, api, study, marked):
    mark = api.list("marks", study=study["id"])[1]
    page = visit(f"/studies/{study['id']}/go/mark/{mark['id']}/")
    expect(drawn(page)).to_have_attribute("aria-label", "trains · 2/2")
    expect(page.locator("#markup-nodes [aria-pressed=true]")).to_have_text("2. Gas outlet")
