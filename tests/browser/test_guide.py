"""The steps of docs/guide.md, key for key."""

from playwright.sync_api import expect

from tests.browser.sheets import column, keys, wait_until_live, wait_until_saved


def test_the_first_study_comes_out_as_the_guide_says(visit, api, study):
    page = visit(f"/studies/{study['id']}/")
    page.wait_for_selector("#notice button")
    keys(page, "<Alt+n>", "Petrol tank TK-101", "<Tab>", "Receive petrol by pipeline", "<Enter>")
    keys(page, "Inlet valve XV-101 fails closed", "<Tab>", "Pipeline overpressure and leak", "<Tab>")
    keys(page, "Relief valve PSV-102", "<Enter>", "Pump trip on high pressure", "<Tab>")
    keys(page, "3", "<Tab>", "<Tab>", "4", "<Tab>", "Check the sizing of PSV-102", "<Enter>")
    keys(page, "<Alt+c>", "Manual valve left closed", "<Tab>", "pipe", "<Alt+a>", "2", "<Alt+t>")
    keys(page, "Tank overfills and vapour cloud ignites", "<Tab>", "High level alarm LAH-103", "<Tab>")
    keys(
        page, "3", "<Tab>", "<Tab>", "5", "<Tab>", "Fit an independent high level trip", "<Alt+b>", "<Alt+x>"
    )
    wait_until_saved(page)

    rows = api.list("rows", study=study["id"])
    assert [(each["deviation_text"], each["cause_text"], each["consequence"]) for each in rows] == [
        ("No flow", "Inlet valve XV-101 fails closed", "Pipeline overpressure and leak"),
        ("No flow", "Manual valve left closed", "Pipeline overpressure and leak"),
        ("More flow", "Manual valve left open", "Tank overfills and vapour cloud ignites"),
    ]
    levels = [each["ratings"]["current"] for each in rows]
    assert [each["likelihood"] + each["severity"]["overall"] for each in levels] == ["34", "24", "35"]
    assert [len(each["safeguards"]) for each in rows] == [2, 2, 1]
    numbers = column(page, "recommendations").locator(".prefix")
    expect(numbers).to_have_text(["R1", "R1", "R2"])
    expect(page.locator("#nodes small")).to_have_text("3/16")
    column(page, "consequence").nth(2).click()
    keys(page, "<Alt+l>", "<Alt+l>")
    page.wait_for_url("**/lopa/scenarios/*/")
    keys(wait_until_live(page), "<Tab>", "0.1", "<Enter>")
    # Severity 5 tolerates 1e-5 a year, and the alarm has no credit yet.
    expect(page.get_by_text("Gap of").first).to_contain_text("Gap of 10000")
