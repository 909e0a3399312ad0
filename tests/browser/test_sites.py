"""A site from its example to a new study, with a copied node and a text from the libraries."""

from playwright.sync_api import expect


def test_a_study_starts_from_the_site_and_reuses_what_others_wrote(visit, api):
    page = visit("/sites/")
    page.get_by_role("button", name="Gas plant (example)").click()
    page.get_by_role("button", name="New study: HAZOP of this site").click()
    page.wait_for_url("**/studies/*/**")
    study = api.list("studies")[-1]["id"]

    page.goto(f"/studies/{study}/copy-nodes/")
    page.get_by_label("From the study").select_option(label="Inlet separation")
    page.get_by_label("Inlet separator V-101").check()
    page.get_by_label("Tags and words to replace").fill("*-1* = *-2*")
    page.get_by_role("button", name="Copy nodes").click()
    expect(page.locator("#sheet")).to_contain_text("V-201 ruptures")
    waiting = page.locator("#sheet .chip", has_text="To review")
    expect(waiting).to_have_count(3)
    waiting.first.click()
    expect(waiting).to_have_count(2)

    page.locator("#sheet").get_by_text("Pool fire under V-201").click()
    page.keyboard.type("external fi")
    page.get_by_role("option", name="External fire heats the vessel").click()
    expect(page.locator("#sheet")).to_contain_text("External fire heats the vessel")
