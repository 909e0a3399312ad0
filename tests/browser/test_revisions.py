from playwright.sync_api import expect

from tests.browser.sheets import wait_until_live

SLOW = 90_000


def rated(likelihood, severity):
    return {"current": {"likelihood": likelihood, "severity": {"overall": severity}}}


def test_issue_download_and_compare(visit, api, study, row):
    api.update("rows", row, ratings=rated("1", "1"))
    page = visit(f"/studies/{study['id']}/revisions/")
    page.get_by_label("Label").fill("Rev A")
    page.get_by_label("Approved by").fill("Plant manager")
    page.get_by_role("button", name="Issue the revision").click(timeout=SLOW)
    expect(page.locator("#issued")).to_contain_text("Plant manager", timeout=SLOW)
    api.update("rows", row, consequence="Overflow and <b>fire</b>", ratings=rated("5", "5"))
    with page.expect_download(timeout=SLOW) as download:
        page.get_by_role("link", name="CSV").click(timeout=SLOW)
    issued = download.value.path().read_text()
    assert "Overflow" in issued
    assert "fire" not in issued
    page.get_by_role("link", name="Changes since").click()
    expect(page.locator("#risks")).to_contain_text("Higher")
    expect(page.locator("#changed ins").first).to_have_text("and <b>fire</b>")


def test_closing_reaches_open_pages_and_keeps_what_was_typed_offline(visit, api, study, row):
    sheet = visit(f"/studies/{study['id']}/go/row/{row['id']}/", "teammate")
    wait_until_live(sheet)
    sheet.route("**/edits/", lambda route: route.abort())
    sheet.keyboard.type("Typed too late")
    sheet.keyboard.press("Tab")
    page = visit(f"/studies/{study['id']}/revisions/")
    page.get_by_role("button", name="Close the study").click()
    expect(sheet.locator("#closed-banner")).to_be_visible()
    expect(sheet.get_by_role("button", name="New node")).to_have_count(0)
    sheet.unroute("**/edits/")
    sheet.get_by_role("button", name="1 not saved").click()
    expect(sheet.locator("dialog")).to_contain_text("Typed too late")
    assert api.read("rows", row)["consequence"] == "Overflow"

    page.get_by_label("Reason for reopening").fill("A late finding")
    page.get_by_role("button", name="Reopen the study").click()
    expect(page.locator("#status")).to_contain_text("A late finding")
    expect(sheet.locator("#closed-banner")).to_have_count(0)
    sheet.get_by_role("button", name="1 not saved").click()
    sheet.locator("dialog").get_by_role("button", name="Try again").click()
    expect(sheet.locator("#saving")).to_have_attribute("data-state", "saved")
    assert api.read("rows", row)["consequence"] == "Typed too late"


def test_revalidate_from_the_keyboard(visit, api, study, row):
    for consequence in ("Vent lifts", "Bund fills"):
        api.create("rows", cause=row["cause"], consequence=consequence)
    page = visit(f"/studies/{study['id']}/revisions/")
    page.get_by_role("button", name="Start a revalidation").click(timeout=SLOW)
    page.get_by_role("link", name="Go to the first row to review").click(timeout=SLOW)
    wait_until_live(page)
    states = page.locator("#sheet .chip")
    expect(states).to_have_text(["To review"] * 3)
    page.keyboard.press("Alt+o")
    page.locator("#sheet").get_by_text("Vent lifts").click()
    page.keyboard.type("Vent lifts to flare")
    page.keyboard.press("Tab")
    expect(states).to_have_text(["Confirmed", "Changed", "To review"])
    expect(page.locator("#review-progress")).to_contain_text("2 of 3 (changed: 1)")
