from playwright.sync_api import expect

from tests.browser.sheets import column, fill, open_worksheet, wait_until_saved


def test_a_clients_form_is_made_in_the_editor_and_typed_into(visit, api, study, row):
    api.update("studies", study, extra_columns=["Shutdown"])
    api.update("rows", row, extra={"Shutdown": "Ask"})
    page = visit(f"/studies/{study['id']}/form/")
    page.fill('tr[data-column="consequence"] [name=label]', "Effects")
    page.keyboard.press("Alt+ArrowUp")
    page.keyboard.press("Alt+ArrowUp")
    page.select_option('tr[data-column="current.fuzzy"] [name=shown]', "hidden")
    page.select_option('tr[data-column="Shutdown"] [name=type]', "choice")
    page.fill("[name=choices]", "Partial\nTotal")
    page.fill("input[name=recommendation]", "HZ-{node}")
    expect(page.locator("#form-notes")).to_contain_text("would give two records the same number")
    page.fill("input[name=recommendation]", "HZ-{node:02}-{n:03}")
    expect(page.locator("#preview")).to_contain_text("HZ-02-001")
    page.dblclick("#save")
    expect(page.locator("dialog")).to_contain_text("1 value no longer fits")
    page.locator("dialog button.primary").click()
    expect(page.locator("#form-saved")).to_be_visible()

    sheet = open_worksheet(visit, study)
    headings = [each for each in sheet.locator(".sheet thead th").all_inner_texts() if each]
    assert headings.index("Effects") < headings.index("Cause")
    assert "Fuzzy" not in headings
    fill(sheet, "recommendations", "Fit a trip")
    fill(sheet, "extra.Shutdown", "to")
    wait_until_saved(sheet)
    expect(column(sheet, "recommendations").first).to_contain_text("HZ-01-001")
    assert api.read("rows", row)["extra"] == {"Shutdown": "Total"}


def test_a_saved_form_can_be_undone(visit, api, study):
    page = visit(f"/studies/{study['id']}/form/")
    page.click("#add-column")
    page.keyboard.type("Cost")
    page.click("#save")
    expect(page.locator('tr[data-column="Cost"]')).to_be_visible()
    page.click("#undo")
    expect(page.locator('tr[data-column="Cost"]')).to_have_count(0)
    assert api.read("studies", study)["form"] == study["form"]
