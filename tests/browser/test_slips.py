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


def test_cells_typed_after_the_row_is_deleted_stay_with_it(visit, api, study, row):
    other = api.create("rows", cause=row["cause"], consequence="Fire")
    page = open_worksheet(visit, study)
    keys(page, "<ArrowRight>", "A long")
    api.delete("rows", row)
    expect(page.locator("tr.gone")).to_have_count(1)
    keys(page, " thought", "<Tab>", "Bund", "<Tab>", "4", "<Tab>")
    expect(page.locator("tr.gone .typed")).to_have_text(["A long thought", "Bund", "4"])
    after = api.read("rows", other)
    assert (after["consequence"], after["safeguards"], after["ratings"]) == ("Fire", [], other["ratings"])

    page.get_by_role("button", name="Write the deleted line again").click()
    wait_until_saved(page)
    back = api.list("rows", study=study["id"])[0]
    assert (back["consequence"], back["ratings"]["current"]["likelihood"]) == ("A long thought", "4")
    assert len(back["safeguards"]) == 1


def test_a_row_deleted_between_two_cells_stays_until_the_cursor_leaves(visit, api, study, row):
    api.create("rows", cause=row["cause"], consequence="Fire")
    page = open_worksheet(visit, study)
    keys(page, "<ArrowRight>")
    api.delete("rows", row)
    expect(page.locator("tr.gone [data-cursor]")).to_contain_text("Overflow")
    keys(page, "<ArrowDown>")
    expect(page.locator("tr.gone")).to_have_count(0)
    keys(page, "<Control+Delete>")
    wait_until_saved(page)
    keys(page, "<Control+z>")
    expect(page.locator("[data-cursor]")).to_contain_text("Fire")
    keys(page, "<Control+y>")
    expect(column(page, "consequence").first).to_have_text("")
    expect(page.locator("tr.gone")).to_have_count(0)


def test_typing_does_not_go_on_in_the_next_node_when_its_own_is_deleted(visit, api, study, row):
    api.add_row(study["id"], consequence="Fire")
    page = open_worksheet(visit, study)
    keys(page, "<ArrowRight>")
    api.delete("nodes", api.list("nodes", study=study["id"])[0])
    expect(page.locator("tr.gone")).to_have_count(1)
    keys(page, "Spill", "<Tab>")
    expect(page.locator("tr.gone .typed")).to_have_text("Spill")
    assert texts(api, study) == [("Inlet valve sticks open", "Fire")]


def test_what_a_paste_cannot_place_is_shown_until_it_is_dealt_with(visit, api, study, row):
    page = open_worksheet(visit, study)
    keys(page, "<Home>")
    paste(page, "Reverse flow\tNRV fails\tBackflow\tNRV-1\t2\t\t3\tTBD\n\t\tFire\t\t2\t\t4\tVery high\n")
    wait_until_saved(page)
    assert api.list("recommendations", study=study["id"]) == []
    page.reload()
    expect(page.locator(".leftovers .typed")).to_have_text(["TBD", "Very high"])
    page.get_by_role("button", name="Put in Recommendations").click()
    expect(column(page, "recommendations")).to_have_text(["R1TBD", "R2Very high", ""])
    expect(page.locator(".leftovers")).to_have_count(0)


def test_a_cause_moves_past_a_closed_deviation_and_a_question_makes_no_row(visit, api, study, row):
    node = api.list("nodes", study=study["id"])[0]["id"]
    api.create("deviations", node=node, text="Low level", no_credible_cause=True)
    api.create("deviations", node=node, text="No flow")
    page = open_worksheet(visit, study)
    keys(page, "<Alt+ArrowDown>", "<ArrowUp>", "<Alt+p>", "Is there a drain?", "<Enter>")
    wait_until_saved(page)
    statuses = [each["status"] for each in api.list("deviations", study=study["id"])]
    assert statuses == ["open", "no_credible_cause", "examined"]
    assert len(api.list("rows", study=study["id"])) == len(api.list("questions", study=study["id"])) == 1


def test_an_entry_keeps_its_number_through_new_capitals_and_a_cut(visit, api, study, row):
    api.create("rows", cause=row["cause"], consequence="Fire")
    page = open_worksheet(visit, study)
    keys(page, "<Alt+r>", "test psv-1", "<Enter>", "<ArrowUp>", "Test PSV-1", "<Enter>", "<ArrowUp>")
    wait_until_saved(page)
    keys(page, "<Control+x>")
    wait_until_saved(page)
    keys(page, "<ArrowDown>", "<Control+v>")
    wait_until_saved(page)
    expect(column(page, "recommendations")).to_have_text(["", "R1Test PSV-1", ""])


def test_a_copy_says_what_it_leaves_out(visit, api, study, row):
    api.create("lopa-scenarios", row=row["id"])
    page = open_worksheet(visit, study)
    keys(page, "<Control+d>")
    expect(page.locator(".toast")).to_have_text("The copy leaves out: LOPA scenario.")


def test_on_a_mac_option_with_an_arrow_moves_the_row(visit, api, study, row):
    api.create("rows", cause=row["cause"], consequence="Fire")
    page = visit("/")
    page.add_init_script("Object.defineProperty(navigator, 'platform', { value: 'MacIntel' })")
    page.goto(f"/studies/{study['id']}/")
    page.wait_for_selector("[data-cursor]")
    keys(page, "<ArrowRight>", "<Alt+ArrowDown>")
    wait_until_saved(page)
    assert [each[1] for each in texts(api, study)] == ["Fire", "Overflow"]
