from playwright.sync_api import expect

from tests.browser.test_drawings import saved, spot
from tests.drawings.sheets import pdf, piping_diagram, upload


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

    bar.get_by_role("link", name="Questions").click()
    question = page.get_by_role("listitem").filter(has_text="LV-104 fails closed in no cause")
    question.get_by_role("button", name="Not relevant").click()
    page.keyboard.type("It has a mechanical stop")
    page.get_by_role("button", name="Save").click()
    expect(question).to_contain_text("It has a mechanical stop")
