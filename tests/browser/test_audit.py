from playwright.sync_api import expect

from tests.audit.ratings import INTOLERABLE, TOLERABLE


def cell(page, record, column):
    return page.locator(f'tr[data-line="{record["key"]}"] td[data-column="{column}"]')


def test_a_viewer_answers_their_action_with_evidence_in_a_closed_study(visit, api, study):
    own = api.create(
        "recommendations", study=study["id"], text="Fit a trip", owner="viewer", due="2001-01-01"
    )
    other = api.create("recommendations", study=study["id"], text="Paint the tank", owner="owner")
    api.create("closures", study=study["id"], action="close")
    page = visit("/actions/", "viewer")
    page.get_by_role("row").filter(has_text="Fit a trip").filter(has_text="Overdue").get_by_text(
        "Answer"
    ).click()

    dialog = page.get_by_role("dialog")
    chooser = dialog.get_by_label("Attach evidence")
    chooser.set_input_files({"name": "fake.pdf", "mimeType": "application/pdf", "buffer": b"<html>"})
    expect(dialog).to_contain_text("is not a PDF file")
    chooser.set_input_files({"name": "test.txt", "mimeType": "text/plain", "buffer": b"Tripped at 90%"})
    with page.expect_download() as download:
        dialog.get_by_role("link", name="test.txt").click()
    assert download.value.path().read_bytes() == b"Tripped at 90%"

    dialog.locator("[name=status]").select_option("done")
    dialog.get_by_role("button", name="Save").click()
    expect(dialog).to_be_visible()
    dialog.locator("[name=response]").fill("Fitted and tested")
    dialog.get_by_role("button", name="Save").click()
    expect(page.locator("#saving")).to_have_attribute("data-state", "saved")
    expect(cell(page, own, "status")).to_contain_text("Done")
    assert api.read("recommendations", own)["closed_by"] == "viewer"

    page.get_by_label("Only mine").uncheck()
    for record, column in ((other, "response"), (own, "due")):
        cell(page, record, column).click()
        page.keyboard.type("x")
        expect(page.locator(".editor")).to_have_value("")


def test_the_register_sorts_filters_edits_in_bulk_and_exports(visit, api, study):
    low, high, late = (
        api.create("recommendations", study=study["id"], text=text, due=due)
        for text, due in (
            ("Label the drain", None),
            ("Add a relief valve", None),
            ("Label the vent", "2001-01-01"),
        )
    )
    row = api.add_row(study["id"], ratings={"current": TOLERABLE}, recommendations=[low["id"]])
    api.add_row(study["id"], ratings={"current": INTOLERABLE}, recommendations=[high["id"]])
    page = visit(f"/studies/{study['id']}/recommendations/")
    numbers = page.locator("tr:not(.ghost) td[data-column=number]")
    expect(numbers).to_have_text(["R3", "R2", "R1"])
    api.update("rows", row, ratings={"current": INTOLERABLE})
    expect(cell(page, low, "priority")).to_have_text("High")

    page.get_by_label("Search").fill("label")
    expect(numbers).to_have_text(["R3", "R1"])
    page.get_by_role("button", name="Edit several…").click()
    page.get_by_label("Apply to").select_option("shown")
    page.get_by_role("dialog").get_by_label("Owner").fill("teammate")
    page.get_by_role("button", name="Apply").click()
    expect(cell(page, late, "owner")).to_contain_text("@teammate")
    assert [each["assignee"] for each in api.list("recommendations", study=study["id"])] == [
        "teammate",
        "",
        "teammate",
    ]

    cell(page, low, "status").click()
    page.keyboard.type("rej\n")
    page.get_by_label("Reason for rejecting it").fill("The drain is to be removed")
    page.keyboard.press("Control+Enter")
    expect(cell(page, low, "status").locator("small")).to_be_visible()

    page.get_by_text("Export", exact=True).last.click()
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    lines = download.value.path().read_text("utf-8-sig").splitlines()
    assert (len(lines), "Rejected" in lines[2]) == (3, True)


def test_the_check_is_live_and_a_waiver_lapses(visit, api, study):
    page = visit(f"/studies/{study['id']}/check/")
    expect(page.locator("#check")).to_contain_text("There is nothing to check yet")
    row = api.add_row(study["id"], ratings={"current": INTOLERABLE})
    page.locator(".finding").filter(has_text="Nothing is recommended").get_by_text("Waive…").click()
    page.get_by_label("Why is this acceptable?").fill("The tank is out of service")
    page.get_by_role("button", name="Waive", exact=True).click()
    expect(page.locator("#view-waived")).to_have_text("Waived 1")
    expect(page.locator(".finding")).to_have_count(0)
    api.update("rows", row, consequence="Overflow and fire")
    expect(page.locator(".finding")).to_contain_text("The facts have changed since this was waived.")
    page.get_by_role("link", name="Overflow and fire").click()
    expect(cell(page, row, "recommendations")).to_have_attribute("data-current", "")


def test_merging_asks_which_pfd_is_right_and_can_be_undone(visit, api, study):
    for text, pfd in (("PSV-101", 0.1), ("Relief valve PSV 101", 0.01), ("psv101", None), ("PSV-102", 0.1)):
        api.create("safeguards", study=study["id"], text=text, pfd=pfd)
    page = visit(f"/studies/{study['id']}/check/")
    page.get_by_role("button", name="Merge…").click()
    page.get_by_label("Merge: psv101").uncheck()
    expect(page.get_by_label("Keep this wording: psv101")).to_be_disabled()
    page.get_by_label("0.1", exact=True).check()
    page.get_by_role("button", name="Merge", exact=True).click()
    expect(page.locator(".finding li")).to_have_count(2)
    kept = [(each["text"], each["pfd"]) for each in api.list("safeguards", study=study["id"])]
    assert kept == [("Relief valve PSV 101", 0.1), ("psv101", None), ("PSV-102", 0.1)]
    page.keyboard.press("Control+z")
    expect(page.locator(".finding li")).to_have_count(3)


def test_typing_a_new_action_offers_the_members_as_owners(visit, api, study):
    page = visit(f"/studies/{study['id']}/recommendations/")
    page.locator("tr.ghost td[data-column=text]").click()
    for text, keys in (("Fit a trip", ["Tab"]), ("team", ["ArrowDown", "Tab"]), ("2031-01-02", ["Enter"])):
        page.keyboard.type(text)
        for key in keys:
            page.keyboard.press(key)
    expect(page.locator("#saving")).to_have_attribute("data-state", "saved")
    [action] = api.list("recommendations", study=study["id"])
    assert (action["text"], action["assignee"], action["due"]) == ("Fit a trip", "teammate", "2031-01-02")


def test_nobody_verifies_a_response_that_changed_while_they_read(visit, server, api, study):
    action = api.create(
        "recommendations",
        study=study["id"],
        text="Fit a trip",
        owner="viewer",
        status="done",
        response="Fitted",
    )
    page = visit(f"/studies/{study['id']}/recommendations/?answer={action['key']}")
    page.get_by_role("dialog").locator("[name=status]").select_option("verified")
    server.api("viewer").update("recommendations", action, response="Only ordered")
    page.get_by_role("button", name="Save").click()
    expect(cell(page, action, "response")).to_contain_text("changed this while you were editing")
    assert api.read("recommendations", action)["status"] == "done"


def test_a_broken_rule_links_to_the_credit_of_its_layer(visit, api, study, row):
    layers = [
        api.create("safeguards", study=study["id"], text=text, pfd=0.1, criteria=criteria)["id"]
        for text, criteria in (("Bund", ["specific", "independent", "dependable", "auditable"]), ("Vent", []))
    ]
    api.create("lopa-scenarios", row=row["id"], initiating_frequency=0.1, layers=layers)
    page = visit(f"/studies/{study['id']}/check/")
    page.locator('[data-finding^="credit_rule_broken"] a').click()
    expect(page.locator("#layers td[data-cursor]")).to_contain_text("No credit")
