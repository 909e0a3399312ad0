"""Corrections made at speed lose nothing, and land in the cell that was meant."""

from playwright.sync_api import expect

from tests.browser.sheets import column, fill, keys, open_worksheet, paste, wait_until_saved


def texts(api, study):
    return [(each["cause_text"], each["consequence"]) for each in api.list("rows", study=study["id"])]


def test_searching_and_cancelling_leave_a_cell_as_it_was(visit, api, study, row):
    page = open_worksheet(visit, study)
    keys(page, "<Control+f>", "overflow")
    expect(page.locator(".hits a")).to_have_count(1)
    keys(page, "<Enter>")
    expect(page.locator("[data-cursor]")).to_contain_text("Overflow")
    keys(page, "<ArrowLeft>", "oops", "<Control+z>", "<Tab>", "Ove")
    expect(page.get_by_role("option")).to_have_count(1)
    keys(page, "<Escape>", "<Alt+r>", "Checked", "<Enter>")
    wait_until_saved(page)
    assert texts(api, study) == [("Inlet valve sticks open", "Overflow")]


def test_undo_goes_back_to_its_cell_and_typing_goes_on_there(visit, api, study, row):
    api.create("deviations", node=api.list("nodes", study=study["id"])[0]["id"], text="Low level")
    page = open_worksheet(visit, study)
    keys(page, "<ArrowDown>", "Wrong", "<Enter>", "<Control+z>", "Drain open", "<Tab>")
    keys(page, "Slip", "<Tab>", "<Control+z>", "Pump runs dry", "<Tab>")
    wait_until_saved(page)
    assert texts(api, study)[1:] == [("Drain open", "Pump runs dry")]

    fill(page, "current.frequency", "abc", 1)
    expect(page.locator(".problem")).to_have_count(1)
    keys(page, "<Control+z>")
    wait_until_saved(page)
    assert texts(api, study)[1:] == [("Drain open", "Pump runs dry")]


def test_two_people_fill_the_two_halves_of_an_empty_line(visit, api, study):
    node = api.create("nodes", study=study["id"], title="Tank")
    deviation = api.create("deviations", node=node["id"], text="Low level")
    page = open_worksheet(visit, study)
    keys(page, "<ArrowRight>", "Pump runs")
    api.create("causes", deviation=deviation["id"], text="Drain open")
    expect(page.locator("#nodes small")).to_have_text("1/1")
    keys(page, " dry", "<Enter>")
    wait_until_saved(page)
    assert texts(api, study) == [("Drain open", "Pump runs dry")]


def test_lists_are_added_to_by_typing_and_replaced_by_a_block(visit, api, study, row):
    bund = api.create("safeguards", study=study["id"], text="Bund")
    api.create("rows", cause=row["cause"], consequence="Fire", safeguards=[bund["id"]])
    page = open_worksheet(visit, study)
    keys(page, "<Alt+s>", "LSH-1", "<ArrowDown>", "Foam", "<Enter>")
    expect(column(page, "safeguards")).to_have_text(["LSH-1", "BundFoam", ""])

    keys(page, "<ArrowLeft>")
    paste(page, "Pool fire\tDeluge\t4\t\t4\tTest the deluge\n")
    expect(column(page, "safeguards").nth(1)).to_have_text("Deluge")
    expect(column(page, "recommendations").nth(1)).to_contain_text("Test the deluge")

    column(page, "current.likelihood").first.click()
    keys(page, "<Shift+ArrowDown>")
    paste(page, "1\t\t1\n")
    expect(column(page, "current.risk")).to_have_text(["Tolerable", "Tolerable", ""])
