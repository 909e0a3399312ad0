"""The worksheet types like a spreadsheet."""

import re

from playwright.sync_api import expect

from tests.browser.sheets import column, fill, keys, open_worksheet, paste, wait_until_saved


def scenarios(api, study):
    rows = api.list("rows", study=study["id"])
    return [(row["number"], row["deviation_text"], row["cause_text"], row["consequence"]) for row in rows]


def test_a_whole_node_at_full_speed_with_slow_answers(visit, api, study):
    page = visit(f"/studies/{study['id']}/")
    page.wait_for_selector("#notice button")
    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    slow = {"offline": False, "latency": 300, "downloadThroughput": -1, "uploadThroughput": -1}
    network.send("Network.emulateNetworkConditions", slow)

    keys(page, "<Alt+n>", "Feed line", "<Tab>", "Carry crude to the separator", "<Enter>")
    keys(page, "Valve shut", "<Tab>", "Overpressure", "<Tab>", "PSV-101", "<Enter>", "PAH-102", "<Tab>")
    keys(page, "<Tab>", "80 years", "<Tab>", "2", "<Alt+r>", "Check the relief case", "<Enter>")
    keys(page, "<Alt+q>", "Lost production", "<Alt+s>", "psv-101", "<Enter>")
    keys(page, "<Alt+c>", "Strainer blocked", "<Tab>", "Cavitation", "<Enter>")
    keys(page, "<Alt+x>", "Pump wear", "<Tab>", "wrong", "<Escape>", "Low output", "<Enter>")
    wait_until_saved(page)

    assert scenarios(api, study) == [
        ("1.1.1.1", "No flow", "Valve shut", "Overpressure"),
        ("1.1.1.2", "No flow", "Valve shut", "Lost production"),
        ("1.1.2.1", "No flow", "Strainer blocked", "Cavitation"),
        ("1.3.1.1", "Less flow", "Pump wear", "Low output"),
    ]
    first, second, *_others = api.list("rows", study=study["id"])
    safeguards = api.list("safeguards", study=study["id"])
    assert [each["text"] for each in safeguards] == ["PSV-101", "PAH-102"]
    assert (first["safeguards"], second["safeguards"]) == (
        [each["id"] for each in safeguards],
        [safeguards[0]["id"]],
    )
    assert api.list("deviations", study=study["id"])[1]["status"] == "no_credible_cause"
    # 80 years at severity 2 is 1.83 in Prado 2018.
    expect(column(page, "current.fuzzy").first).to_have_text("1.83")
    expect(column(page, "recommendations").first).to_have_text("R1Check the relief case")
    expect(column(page, "deviation").first).to_have_attribute("rowspan", "3")
    expect(page.locator("#nodes small")).to_have_text("3/16")


def test_a_dead_key_starts_the_typing(visit, api, study, row):
    page = open_worksheet(visit, study)
    keyboard = page.context.new_cdp_session(page)
    keyboard.send("Input.imeSetComposition", {"text": "´", "selectionStart": 1, "selectionEnd": 1})
    keyboard.send("Input.insertText", {"text": "Á"})
    keys(page, "gua na linha", "<Enter>")
    wait_until_saved(page)
    assert api.read("rows", row)["cause_text"] == "Água na linha"


def test_an_invalid_cell_keeps_its_text_and_hides_the_old_risk(visit, api, study, row):
    api.update("rows", row, ratings={"current": {"frequency": 1e-5, "severity": {"overall": "1"}}})
    page = open_worksheet(visit, study)
    fill(page, "current.frequency", "0.5 a yaer")
    cell = column(page, "current.frequency").first
    expect(cell.locator(".typed")).to_have_text("0.5 a yaer")
    expect(column(page, "current.risk").first).to_have_text("…")
    page.reload()
    cell.click()
    expect(cell.locator(".reason")).to_contain_text("is not a number")
    expect(cell.locator(".reason")).to_be_visible()
    keys(page, "<F2>", *["<Backspace>"] * 7, "<Enter>")
    expect(column(page, "current.risk").first).to_have_text("Moderate")
    wait_until_saved(page)


def test_a_pasted_block_fills_cells_and_is_one_undo(visit, api, study, row):
    page = open_worksheet(visit, study)
    paste(
        page,
        'Valve open\tSpill\t"LSH-1\nBund"\t4\t0,05\t3\r\n\t"2"" line ""cracks"""\t\t\r\nPump on\t=1+1\r\n',
    )
    wait_until_saved(page)
    assert scenarios(api, study) == [
        ("1.1.1.1", "High level", "Valve open", "Spill"),
        ("1.1.1.2", "High level", "Valve open", '2" line "cracks"'),
        ("1.1.2.1", "High level", "Pump on", "=1+1"),
    ]
    pasted = api.read("rows", row)
    assert (len(pasted["safeguards"]), pasted["ratings"]["current"]["frequency"]) == (2, 0.05)

    keys(page, "<Shift+ArrowRight>", "<Shift+ArrowDown>")
    copied = page.evaluate(
        """() => {
            const clipboardData = new DataTransfer();
            document.activeElement.dispatchEvent(new ClipboardEvent("copy", { clipboardData }));
            return clipboardData.getData("text/plain");
        }"""
    )
    assert copied == 'Valve open\tSpill\n\t2" line "cracks"\n'

    keys(page, "<Control+z>")
    expect(column(page, "consequence").first).to_have_text("1.1.1.1Overflow")
    assert scenarios(api, study) == [("1.1.1.1", "High level", "Inlet valve sticks open", "Overflow")]
    assert api.list("safeguards", study=study["id"]) == []


def test_rows_move_and_duplicate_and_a_node_is_copied_deleted_and_restored(visit, api, study, row):
    page = open_worksheet(visit, study)
    keys(page, "<ArrowRight>", "<Control+d>", "Fire", "<Alt+ArrowUp>")
    wait_until_saved(page)
    assert [each[3] for each in scenarios(api, study)] == ["Fire", "Overflow"]

    page.click(".node-heading summary")
    page.get_by_role("button", name="Copy the node").click()
    expect(page.locator("#node-about h2")).to_have_text("Node 2 Storage tank (copy)")
    expect(column(page, "consequence").first).to_have_text("2.1.1.1Fire")
    before = scenarios(api, study)
    page.click(".node-heading summary")
    page.get_by_role("button", name="Delete the node").click()
    keys(page, "<Enter>")
    wait_until_saved(page)
    assert len(scenarios(api, study)) == 2
    keys(page, "<Control+z>")
    expect(column(page, "consequence").first).to_have_text("2.1.1.1Fire")
    assert scenarios(api, study) == before


def test_completion_and_search_reach_other_nodes(visit, api, study, row):
    safeguard = api.create("safeguards", study=study["id"], text="Válvula de alívio PSV-7")
    for number in range(4):
        api.create("nodes", study=study["id"], title=f"Line {number}")
    far = api.add_row(study["id"], consequence="Explosão no vaso", safeguards=[safeguard["id"]])
    page = open_worksheet(visit, study)
    keys(page, "<Alt+s>", "alivio")
    expect(page.get_by_role("option")).to_contain_text("PSV-7")
    keys(page, "<ArrowDown>", "<Enter>", "<ArrowLeft>", "explo")
    page.get_by_role("option", name="Explosão no vaso").click()
    wait_until_saved(page)
    assert {name: api.read("rows", row)[name] for name in ("safeguards", "consequence")} == {
        name: far[name] for name in ("safeguards", "consequence")
    }

    api.update("rows", far, notes="Revisão pendente")
    keys(page, "<Control+f>", "REVISAO", "<Enter>")
    expect(page.locator("[data-cursor]")).to_have_text("Revisão pendente")


def test_rating_on_the_matrix_by_category_and_stage(visit, api, study, row):
    page = open_worksheet(visit, study)
    expect(column(page, "after.risk")).to_have_count(0)
    column(page, "current.risk").first.click()
    page.get_by_role("button", name="People").click()
    for severity in "421":
        page.get_by_role("button", name=re.compile(f"^4 × {severity}")).click()
    expect(column(page, "current.risk").first).to_have_text("Intolerable")

    page.click(".columns summary")
    page.get_by_label("After recommendations").check()
    fill(page, "after.likelihood", "remote")
    fill(page, "after.severity", "4 - 1")
    expect(column(page, "after.risk").first).to_have_text("Moderate")
    ratings = api.read("rows", row)["ratings"]
    assert ratings["current"]["severity"] == {"people": "4", "assets": "2", "environment": "1"}
    assert (ratings["after"]["likelihood"], ratings["after"]["severity"]) == (
        "2",
        {"people": "4", "environment": "1"},
    )


def test_columns_keep_their_width_and_text_stays_text(visit, api, study, row):
    markup = "<img src=x onerror=alert(1)><b>bold</b>"
    api.update(
        "rows",
        row,
        consequence=markup,
        ratings={"current": {"frequency": 0.0125, "severity": {"overall": "2"}}},
    )
    page = open_worksheet(visit, study)
    expect(column(page, "consequence").first).to_contain_text(markup)
    heading = page.locator('th[data-column="cause"]')
    width = heading.bounding_box()["width"]
    heading.locator(".resize").hover()
    page.mouse.down()
    page.mouse.move(heading.bounding_box()["x"] + width + 150, 170)
    page.mouse.up()
    page.reload()
    assert heading.bounding_box()["width"] > width + 140
    column(page, "current.fuzzy").first.click()
    expect(page.locator(".fuzzy")).to_contain_text("Centroid: 1.8279")
    expect(page.locator(".fuzzy")).to_contain_text(markup)
