from playwright.sync_api import expect


def rated(likelihood, severity):
    return {"current": {"likelihood": likelihood, "severity": {"overall": severity}}}


def test_a_cell_lists_its_rows_and_follows_the_meeting(visit, api, study):
    api.add_row(study["id"], consequence="Pool fire", ratings=rated("4", "5"))
    spill = api.add_row(study["id"], consequence="Small spill", ratings=rated("2", "1"))
    page = visit(f"/studies/{study['id']}/dashboard/", "viewer")
    rows = page.locator("#scenarios tbody tr")
    expect(rows).to_contain_text(["Pool fire", "Small spill"])

    page.click("#cell-current-5-4")
    expect(rows).to_have_count(1)
    api.update("rows", spill, ratings=rated("4", "5"))
    expect(page.locator("#cell-current-5-4")).to_have_text("2")
    expect(page.locator("#scenarios h2")).to_have_text("Probable × Catastrophic")
    expect(page.locator(".chart.by-node img:visible")).not_to_have_js_property(
        "naturalWidth", 0, timeout=60_000
    )

    api.update("nodes", api.list("nodes", study=study["id"])[1], title="Day tank")
    page.select_option("#scope", label="2. Day tank")
    expect(rows).to_have_count(1)
    rows.get_by_role("link").click()
    expect(page.locator("#sheet")).to_contain_text("Small spill")
