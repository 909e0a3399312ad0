"""The matrix editor, the library and the study's details."""

from playwright.sync_api import expect

from tests.browser.sheets import column, fill, keys, open_worksheet, wait_until_live, wait_until_saved


def test_removing_a_level_in_use_asks_where_its_rows_go(visit, api, study, row):
    api.update("rows", row, ratings={"current": {"likelihood": "5", "severity": {"overall": "2"}}})
    worse = api.add_row(study["id"], ratings={"current": {"likelihood": "1", "severity": {"overall": "3"}}})
    page = visit(f"/studies/{study['id']}/matrix/")
    page.locator("#severities").get_by_label("Remove the level").nth(1).click()
    # The old level 3 takes the code that was freed.
    page.locator("#severities").get_by_label("Code 2").fill("2")
    page.get_by_role("radio", name="Intolerable").check()
    page.get_by_role("button", name="5 × 1").click()
    page.click("#save")
    page.get_by_role("dialog").get_by_label("Severity 2 Marginal (1 rating)").select_option(
        label="1 Negligible"
    )
    page.get_by_role("dialog").get_by_role("button", name="Save and recalculate").click()
    expect(page.locator("#save-bar")).to_be_hidden()
    ratings = [api.read("rows", each)["ratings"]["current"] for each in (row, worse)]
    assert [(each["severity"]["overall"], each["risk"]) for each in ratings] == [
        ("1", "intolerable"),
        ("2", "tolerable"),
    ]

    page.get_by_label("From, a year 3").fill("1e-9")
    page.click("#save")
    expect(page.locator("#refusal")).to_contain_text("must be above")
    expect(page.get_by_label("From, a year 3")).to_have_value("1e-9")


def test_the_library_and_extra_columns_shape_the_worksheet(visit, api, study, row):
    page = wait_until_live(visit(f"/studies/{study['id']}/library/"))
    keys(page, "<Control+ArrowDown>", "Viscosity", "<Tab>", "<Tab>", "Too thick", "<Enter>")
    wait_until_saved(page)
    page.get_by_role("link", name="Details").click()
    page.get_by_label("Scope").fill("The tanks and their lines")
    page.get_by_label("Scope").blur()
    api.update("studies", study, extra_columns=["Area/unit"])
    wait_until_saved(page)
    assert api.read("studies", study)["scope"] == "The tanks and their lines"

    page = open_worksheet(visit, study)
    fill(page, "extra.Area%2Funit", "North")
    keys(page, "<Alt+n>", "Heater", "<Enter>")
    expect(column(page, "deviation").nth(16)).to_have_text("2.17Too thick")
    wait_until_saved(page)
    added = api.list("deviations", study=study["id"])[-1]
    assert (added["guide_word"], added["parameter"]) == ("More", "Viscosity")
    assert api.read("rows", row)["extra"] == {"Area/unit": "North"}


def test_the_api_reference_works_with_no_network(visit):
    page = visit("/api/v1/docs/")
    # The server works the whole document out first, which is slow on a busy machine.
    expect(page.get_by_text("/api/v1/calculate/fuzzy-risk/")).to_be_visible(timeout=90_000)
