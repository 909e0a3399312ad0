from playwright.sync_api import expect

from tests.browser.test_drawings import saved, spot
from tests.drawings.sheets import lettered, pdf, piping_diagram, upload


def test_a_tag_starts_a_cause_completes_and_turns_from_grey_to_marked(visit, api, study):
    node = api.create("nodes", study=study["id"], title="First train")
    api.create("deviations", node=node["id"], text="Low level")
    drawing = upload(api, study, pdf(piping_diagram()), "trains.pdf")
    train = [[0, 0], [1, 0], [1, 0.36], [0, 0.36]]
    api.create("marks", drawing=drawing["id"], node=node["id"], shape="area", points=train)
    page = visit(f"/studies/{study['id']}/")
    page.get_by_role("button", name="Drawing", exact=True).click()
    bar = page.locator(".tag-bar")
    expect(bar).to_contain_text("This node: 0 of 9 tags")
    page.get_by_role("button", name="Whole sheet").click()
    page.wait_for_timeout(400)
    page.mouse.click(*spot(page, 559 / 841, 1 - 399 / 594))
    page.get_by_role("dialog", name="LV-104").get_by_role("button", name="Start a cause").click()
    page.keyboard.type("fails open, and xv1")
    page.get_by_role("option", name="XV-102").click()
    page.keyboard.press("Tab")
    saved(page)
    assert api.list("causes", study=study["id"])[0]["text"] == "LV-104 fails open, and XV-102"
    expect(bar.get_by_role("button", name="✓ LV-104")).to_have_attribute("aria-current", "true")

    bar.get_by_role("link", name="Failures to examine").click()
    question = page.get_by_role("listitem").filter(has_text="LV-104 fails closed in no cause")
    question.get_by_role("button", name="Not relevant").click()
    page.keyboard.type("It has a mechanical stop")
    page.get_by_role("button", name="Save").click()
    expect(question).to_contain_text("It has a mechanical stop")


def test_a_tag_is_found_added_and_missed_in_a_new_revision(visit, api, study, row):
    drawing = upload(api, study, lettered("PSV-102", "P-103"), "first.pdf")
    page = visit(f"/studies/{study['id']}/")
    page.get_by_role("button", name="Drawing", exact=True).click()
    page.locator(".tag-bar").get_by_role("button", name="PSV-102").click()
    page.get_by_role("button", name="Start a safeguard").click()
    page.keyboard.type("lifts")
    page.keyboard.press("Tab")
    saved(page)
    (safeguard,) = api.list("safeguards", study=study["id"])
    api.update("safeguards", safeguard, pfd=0.01)

    page.get_by_role("button", name="Search").click()
    page.keyboard.type("p 103")
    page.get_by_role("link", name="P-103").click()
    expect(page.get_by_role("button", name="P-103")).to_have_attribute("aria-current", "true")
    page.get_by_role("button", name="Add a tag").click()
    page.locator(".viewer canvas").click()
    page.keyboard.type("TI-9\n")
    expect(page.get_by_role("button", name="TI-9")).to_be_visible()

    api.upload(f"drawings/{drawing['id']}/file/", "second.pdf", lettered("P-103", "XV-104"))
    page.get_by_role("link", name="Completeness").click()
    expect(page.locator("#completeness .notice.error")).to_contain_text("PSV-102 lifts")
    expect(page.get_by_role("row", name="XV-104")).to_contain_text("Came")
    page.get_by_role("button", name="Tick all").first.click()
    expect(page.get_by_role("button", name="those ticked").first).to_be_visible()

    page.get_by_role("link", name="Mark-up").click()
    page.get_by_role("button", name="XV-104").click()
    page.get_by_role("button", name="Start a cause").click()
    page.get_by_role("button", name="Start a cause with XV-104 here").click()
    page.keyboard.type("closes")
    page.keyboard.press("Tab")
    saved(page)
    assert api.list("causes", study=study["id"])[1]["text"] == "XV-104 closes"
