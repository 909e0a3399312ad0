"""LOPA as a facilitator does it, by keyboard."""

from playwright.sync_api import expect

from tests.browser.sheets import paste, wait_until_saved

CRITERIA = ["specific", "independent", "dependable", "auditable"]


def keys(page, *presses):
    for each in presses:
        page.keyboard.press(each)


def enter(page, text, then="Enter"):
    page.keyboard.insert_text(text)
    page.keyboard.press(then)


def cell(page, sheet, heading, line=0):
    """The cell under a heading. Grouped headings sit in a second row, so it is found by its place."""
    left = page.locator(f"{sheet} th", has_text=heading).last.bounding_box()["x"]
    cells = page.locator(f"{sheet} tbody tr").nth(line).locator("td")
    lefts = cells.evaluate_all("cells => cells.map(cell => cell.getBoundingClientRect().x)")
    return cells.nth(min(range(len(lefts)), key=lambda index: abs(lefts[index] - left)))


def type_in(page, sheet, heading, text, line=0):
    cell(page, sheet, heading, line).click()
    enter(page, text)


def rated_row(api, study, **fields):
    return api.add_row(study["id"], ratings={"current": {"severity": {"overall": "4"}}}, **fields)


def test_a_row_goes_to_lopa_and_its_frequency_comes_back(visit, api, study):
    relief = api.create("safeguards", study=study["id"], text="PSV-101", criteria=CRITERIA[:3])
    row = rated_row(api, study, safeguards=[relief["id"]])
    page = visit(f"/studies/{study['id']}/")
    expect(page.locator("#sheet [data-cursor]")).to_be_visible()
    keys(page, "Alt+l")
    expect(page.locator("#sheet")).to_contain_text("No initiating frequency")
    keys(page, "Alt+l")
    head = page.locator("#head")
    expect(head).to_contain_text("Incomplete")

    enter(page, "pipe leak", "Tab")
    expect(page.locator("#initiating")).to_contain_text("Metres of pipe?")
    type_in(page, "#initiating", "How many", "2000")
    keys(page, "F6")
    enter(page, "In service", "Tab")
    type_in(page, "#factors", "Probability", "1.5")
    expect(page.locator("#factors")).to_contain_text("between 0 and 1")
    type_in(page, "#factors", "Probability", "50%")
    expect(head).to_contain_text("Gap of 100")
    expect(page.locator("#layers")).to_contain_text("The four criteria are not all confirmed")
    cell(page, "#layers", "Aud").locator(".check").click()
    cell(page, "#layers", "Source").click()
    page.keyboard.insert_text("relief valve")
    keys(page, "ArrowDown", "Enter")
    expect(head).to_contain_text("Target met")
    expect(page.locator("#working")).to_contain_text("0.02 × 0.5 × 0.01 = 1e-4")
    expect(page.locator("#working")).to_contain_text("Frossard (2013), table 8")

    keys(page, "Alt+u")
    expect(page.get_by_role("button", name="The row follows this frequency")).to_be_visible()
    api.update("safeguards", relief, pfd=0.1)
    expect(head).to_contain_text("Gap of 10")
    assert api.read("rows", row)["ratings"]["current"]["frequency"] == 1e-3

    type_in(page, "#proposals", "Recommendation", "Add a trip")
    type_in(page, "#proposals", "Proposed PFD", "0.1")
    expect(head).to_contain_text("After recommendationsTarget met")
    cell(page, "#layers", "Safeguard").click()
    keys(page, "Control+Delete")
    expect(head).to_contain_text("Gap of 100")
    assert api.read("safeguards", relief)["pfd"] == 0.1
    keys(page, "Control+z")
    expect(page.locator("#layers")).to_contain_text("PSV-101")
    keys(page, "Alt+h")
    expect(page.locator("dialog")).to_contain_text("In service")


def test_a_human_task_moves_the_lopa_worksheet_on_another_screen(visit, api, study):
    rated_row(api, study)
    sheet = visit(f"/studies/{study['id']}/lopa/", "teammate")
    sheet.click("#send")
    sheet.get_by_label("this severity").select_option("4")
    sheet.get_by_role("button", name="Send", exact=True).click()
    tasks = visit(f"/studies/{study['id']}/lopa/tasks/")
    expect(tasks.locator("#hint")).to_be_visible()
    enter(tasks, "Line up the tank", "Tab")
    type_in(tasks, "#sheet", "Opportunities", "10")
    expect(tasks.locator("#detail")).to_contain_text("0.011 × 10")

    type_in(sheet, "#sheet", "Taken from", "line up")
    type_in(sheet, "#sheet", "Modifiers", "Ignition: 0.1")
    expect(cell(sheet, "#sheet", "RRF")).to_have_text("110")
    type_in(tasks, "#factors", "Level", "extreme", line=1)
    expect(cell(sheet, "#sheet", "RRF")).to_have_text("150")
    keys(tasks, "Control+z")
    expect(cell(sheet, "#sheet", "RRF")).to_have_text("110")


def test_an_event_tree_is_drawn_as_it_is_typed(visit, api, study):
    row = rated_row(api, study)
    page = visit(f"/studies/{study['id']}/lopa/trees/")
    expect(page.locator("#hint")).to_be_visible()
    enter(page, "Seal fails", "Tab")
    type_in(page, "#sheet", "Frequency", "10 years")
    type_in(page, "#branches", "Probability", "0.125")
    expect(page.locator("#detail svg")).to_contain_text("once in 80 years")
    type_in(page, "#branches", "Probability", "0.5", line=1)
    expect(page.locator("#branches")).to_contain_text("add up to 0.625")
    type_in(page, "#branches", "Probability", "=", line=1)
    cell(page, "#branches", "Branch").click()
    keys(page, "Alt+n")
    enter(page, "Ignites", "Tab")
    enter(page, "0.2")
    expect(page.locator("#detail svg")).to_contain_text("0.0025 a year")
    type_in(page, "#branches", "Rows that follow", "overflow", line=1)
    expect(page.locator("#branches .entry").first).to_have_text("1.1.1.1 Overflow")
    assert api.read("rows", row)["ratings"]["current"]["frequency"] == 0.0025


def test_a_library_entry_is_changed_and_scenarios_are_grouped(visit, api, study):
    page = visit(f"/studies/{study['id']}/lopa/events/")
    type_in(page, "#sheet", "Rate", "2e-4")
    expect(page.locator("#sheet")).to_contain_text("Say where this value comes from")
    for _each in range(2):
        api.create("lopa-scenarios", row=rated_row(api, study)["id"], initiating_event="pressure_vessel")
    page.get_by_role("link", name="Bow-ties").click()
    page.get_by_role("button", name="Group the consequences").click()
    expect(page.locator("#detail svg")).to_contain_text("Σ 4e-4 a year")


def test_typing_over_a_shared_layer_replaces_it_here_alone(visit, api, study):
    relief = api.create("safeguards", study=study["id"], text="Relief valve", pfd=0.01, criteria=CRITERIA)
    rows = [rated_row(api, study, safeguards=[relief["id"]]) for _each in range(2)]
    here, there = (api.create("lopa-scenarios", row=row["id"], initiating_frequency=0.01) for row in rows)
    page = visit(f"/studies/{study['id']}/lopa/scenarios/{here['key']}/")
    type_in(page, "#layers", "PFD", "10")
    expect(page.locator("#working")).to_contain_text("typed “10”, which was refused")
    assert api.read("lopa-scenarios", there)["result"]["reason"] == "waiting"
    page.locator("#working").get_by_role("button", name="Discard").click()
    expect(page.locator("#head")).to_contain_text("Target met")
    type_in(page, "#layers", "Safeguard", "Operator rounds")
    expect(page.locator("#head")).to_contain_text("Gap of 100")
    assert api.read("lopa-scenarios", there)["result"]["verdict"] == "met"
    assert api.read("safeguards", relief)["text"] == "Relief valve"


def test_a_fork_is_retyped_or_pasted_over(visit, api, study):
    branches = {"a": {"name": "Yes", "probability": 0.2}, "b": {"name": "No", "probability": 0.8}}
    tree = api.create(
        "event-trees", study=study["id"], name="Leak", initiating_frequency=1, branches=branches
    )
    page = visit(f"/studies/{study['id']}/lopa/trees/")
    type_in(page, "#branches", "Probability", "0.3")
    type_in(page, "#branches", "Probability", "0.7", 1)
    expect(cell(page, "#branches", "Frequency")).to_have_text("0.3")
    cell(page, "#branches", "Probability").click()
    paste(page, "0.4\n0.6")
    expect(cell(page, "#branches", "Frequency")).to_have_text("0.4")
    wait_until_saved(page)
    assert api.read("event-trees", tree)["result"]["outcomes"] == {"a": 0.4, "b": 0.6}
