"""A shift supervisor on a phone."""

import pypdfium2
from playwright.sync_api import expect

from tests.lopa.conftest import Plant, rated
from tests.sil.plant import Plant as Functions


def refinery(owner):
    site = owner.create("sites", name="Refinery")
    for title, pfd in (("Crude tank farm", 0.01), ("Jetty and loading arms", 0.005)):
        study = owner.create("studies", title=title)
        owner.update("studies", study, site_id=site["id"])
        plant, functions = Plant(owner, study), Functions(owner, study)
        relief, dike = (
            plant.layer(pfd, "Relief valve PSV-101 on V-100"),
            plant.layer(0.01, "Dike around TK-1"),
        )
        trip = functions.design(functions.function(link_pfd=True))
        sensors = [functions.device(f"LT-101{letter}", 0.5e-6)["id"] for letter in "ABC"]
        owner.update("voting-groups", functions.groups[0], devices=sensors, voting="2oo3", beta=0.1)
        functions.scenario(0.02, sized=trip)
        for frequency, layers in ((0.01, [relief]), (0.1, [relief, dike]), (0.01, [relief, dike])):
            plant.scenario(frequency, layers)
        for _row in range(4):
            owner.add_row(
                study["id"], safeguards=[relief["id"], dike["id"]], ratings=rated("4", frequency=0.001)
            )
    return site


def test_two_tags_and_72_hours_give_one_sheet_to_sign(server, visit):
    page = visit(f"/sites/{refinery(server.api('owner'))['id']}/impact/")
    page.set_viewport_size({"width": 390, "height": 844})
    page.get_by_label("Tags out of service").fill("psv 101, lt101a")
    page.get_by_label("Hours").fill("72")
    page.get_by_role("button", name="Assess").click()
    expect(page.get_by_role("heading", name="6 scenarios lose their targets")).to_be_visible()
    # (0.01 − 0.0001) × 72 / 8760 is 1 in 12,290.
    expect(page.locator(".findings").first).to_contain_text("1 in 12,000")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert len(pypdfium2.PdfDocument(page.pdf(format="Letter"))) == 1

    page.get_by_label("Reason").fill("Overhaul")
    page.get_by_label("Compensating measures").fill("An operator stands by")
    page.get_by_label("Approver").fill("Plant manager")
    page.get_by_label("End time").fill("2099-01-02T03:04")
    page.get_by_role("button", name="Keep as a bypass").click()
    expect(page.locator(".terms")).to_contain_text("Jan 2, 2099, 3:04")
    assert len(pypdfium2.PdfDocument(page.pdf(format="Letter"))) == 1
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="End the bypass").click()
    expect(page.locator(".story .chip")).to_have_text("Ended")
