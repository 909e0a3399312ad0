"""What saves keys in the worksheet."""

import pytest
from playwright.sync_api import expect

from tests.browser.sheets import column, fill, keys, open_worksheet, wait_until_saved


def rated(likelihood, severity):
    return {"current": {"likelihood": likelihood, "severity": {"overall": severity}}}


@pytest.fixture
def rows(api, study, row):
    texts = {"Fire at P-1": rated("5", "5"), "Noise at P-12": rated("1", "1"), "Fumes at p1": rated("5", "4")}
    more = [api.create("rows", cause=row["cause"], consequence=t, ratings=r) for t, r in texts.items()]
    return [row, *more]


def consequences(api, study):
    return [each["consequence"] for each in api.list("rows", study=study["id"])]


def test_one_key_takes_what_went_with_a_consequence_in_another_node(visit, api, study, row):
    for number in range(4):
        api.create("nodes", study=study["id"], title=f"Line {number}")
    cited = {
        name: [api.create(name, study=study["id"], text=f"Own {name}")["id"]]
        for name in ("safeguards", "recommendations")
    }
    api.add_row(study["id"], consequence="Pool fire", ratings=rated("2", "4"), **cited)
    page = open_worksheet(visit, study)
    keys(page, "<ArrowRight>", "poo")
    offered = page.get_by_role("option", name="Pool fire Alt+A").first
    expect(offered).to_contain_text("S 4 · Own safeguards · R1 Own recommendations")
    keys(page, "<Alt+a>")
    wait_until_saved(page)
    taken = api.read("rows", row)
    assert {name: taken[name] for name in cited} == cited
    # The two rows have the same cause too.
    assert taken["ratings"]["current"]["severity"] == {"overall": "4"}
    keys(page, "<Control+z>")
    expect(page.locator(".offer")).to_contain_text("From 6.1.1.1")
    undone = api.read("rows", row)
    assert (undone["consequence"], undone["safeguards"], undone["ratings"]) == (
        "Pool fire",
        [],
        row["ratings"],
    )


def test_words_tags_and_abbreviations_complete_inside_a_text(visit, api, study, row):
    api.create("safeguards", study=study["id"], text="Relief valve PSV-101 on the dome")
    page = open_worksheet(visit, study, "teammate")
    page.get_by_text("More", exact=True).click()
    page.get_by_role("button", name="My abbreviations").click()
    keys(page, "fc = fails closed", "<Tab>", "<Enter>")
    expect(page.locator("dialog")).to_have_count(0)
    keys(page, "<Alt+c>")
    page.wait_for_selector("[data-words=loaded]", state="attached")
    keys(
        page,
        "Stuck psv-1",
        "<ArrowRight>",
        " or XV-2 fc",
        "<Tab>",
        "Fc ",
        "<Backspace>",
        "and reli",
        "<End>",
        "<Enter>",
    )
    wait_until_saved(page)
    added = api.list("rows", study=study["id"])[1]
    assert added["cause_text"] == "Stuck PSV-101 or XV-2 fails closed"
    assert added["consequence"] == "Fc and relief valve PSV-101 on the dome"


def test_an_arrow_after_a_whole_word_still_leaves_the_cell(visit, api, study, row):
    page = open_worksheet(visit, study)
    keys(page, "<ArrowRight>")
    page.wait_for_selector("[data-words=loaded]", state="attached")
    keys(page, "Fire")
    expect(page.locator(".ahead kbd")).to_have_text("End")
    keys(page, "<ArrowRight>", "Foam", "<ArrowDown>")
    wait_until_saved(page)
    assert consequences(api, study) == ["Fire"]


def test_the_opposite_cause_goes_under_the_opposite_deviation(visit, api, study, row):
    api.create("deviations", node=api.list("nodes", study=study["id"])[0]["id"], text="Low level")
    page = open_worksheet(visit, study)
    keys(page, "<Alt+t>", "Pump runs dry", "<Enter>")
    wait_until_saved(page)
    added = api.list("rows", study=study["id"])[1]
    assert (added["deviation_text"], added["cause_text"], added["consequence"]) == (
        "Low level",
        "Inlet valve sticks closed",
        "Pump runs dry",
    )


def test_severity_carries_to_the_next_stage(visit, api, study, rows):
    page = open_worksheet(visit, study)
    page.click(".columns summary")
    page.get_by_label("After recommendations").check()
    fill(page, "after.likelihood", "1", 1)
    fill(page, "current.severity", "4", 1)
    wait_until_saved(page)
    assert api.read("rows", rows[1])["ratings"]["after"]["severity"] == {"overall": "4"}


def test_replacing_shows_each_change_and_is_one_undo(visit, api, study, rows):
    before = consequences(api, study)
    page = open_worksheet(visit, study)
    keys(page, "<Control+h>", " at ", "<Tab>", " near ")
    expect(page.locator(".hits ins")).to_have_text([" near "] * 3)
    page.locator(".hits input").nth(1).uncheck()
    page.get_by_role("button", name="Replace in 2 cells").dblclick()
    expect(page.locator("dialog")).to_have_count(0)
    expect(page.locator("[data-cursor]")).to_have_attribute("data-column", "cause")
    wait_until_saved(page)
    assert consequences(api, study) == ["Overflow", "Fire near P-1", "Noise at P-12", "Fumes near p1"]
    keys(page, "<Control+z>")
    expect(column(page, "consequence").nth(1)).to_contain_text("Fire at")
    assert consequences(api, study) == before


def test_a_filter_hides_lines_from_sight_and_from_filling(visit, api, study, rows):
    page = open_worksheet(visit, study)
    keys(page, "<Control+Shift+l>", "Tolerable")
    expect(page.locator(".filters [role=status]")).to_have_text("1 of 4 lines")
    page.get_by_label("Filter by").select_option("$tag")
    page.get_by_label("Value to show").fill("p 1")
    keys(page, "<Enter>")
    expect(column(page, "consequence")).to_have_text(["1.1.1.2Fire at P-1", "1.1.1.4Fumes at p1", ""])
    column(page, "cause").first.click()
    keys(page, "<Control+Delete>")
    expect(page.locator(".toast")).to_contain_text("lines that the filter hides")
    column(page, "current.likelihood").first.click()
    keys(page, "<Shift+ArrowDown>", "<Shift+ArrowDown>", "3", "<Control+Enter>")
    column(page, "current.severity").first.click()
    keys(page, "<Shift+ArrowDown>", "<Control+d>")
    wait_until_saved(page)
    stored = [each["ratings"]["current"] for each in api.list("rows", study=study["id"])[1:]]
    assert [(each["likelihood"], each["severity"]["overall"]) for each in stored] == [
        ("3", "5"),
        ("1", "1"),
        ("3", "5"),
    ]


def test_the_mouse_drags_a_row_and_shows_the_keys(visit, api, study, rows):
    page = open_worksheet(visit, study)
    numbers = column(page, "consequence").locator(".prefix")
    numbers.first.hover()
    page.mouse.down()
    box = column(page, "consequence").nth(2).bounding_box()
    page.mouse.move(box["x"] + 50, box["y"] + box["height"] - 3, steps=3)
    page.mouse.up()
    wait_until_saved(page)
    assert consequences(api, study) == ["Fire at P-1", "Noise at P-12", "Overflow", "Fumes at p1"]

    keys(page, "<Control+z>")
    expect(page.locator(".toast")).to_contain_text("moved the row")
    keys(page, "<Control+y>")
    expect(page.locator(".toast")).to_contain_text("Redone")
    wait_until_saved(page)

    column(page, "consequence").first.click(button="right")
    page.get_by_role("menuitem", name="Delete Ctrl+Del").click()
    keys(page, "Hum", "<Enter>")
    wait_until_saved(page)
    assert consequences(api, study) == ["Hum", "Overflow", "Fumes at p1"]
