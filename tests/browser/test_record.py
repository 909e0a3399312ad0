"""Attendance, merging, approving and a team's columns in the registers."""

from playwright.sync_api import expect

from tests.browser.test_audit import cell


def saved(page):
    expect(page.locator("#saving")).to_have_attribute("data-state", "saved")


def test_attendance_takes_the_name_that_was_typed(visit, api, study):
    for name in ("Metering lead", "Unit engineer"):
        api.create("participants", study=study["id"], name=name)
    meeting = api.create("meetings", study=study["id"], start="22:00", end="00:30")
    page = visit(f"/studies/{study['id']}/meetings/?at={meeting['key']}&column=attendees")
    expect(cell(page, meeting, "attendees")).to_be_visible()
    for keys in (["Enter"], ["ArrowDown", "Enter"]):
        page.keyboard.type("Lead" if keys == ["Enter"] else "unit")
        for key in keys:
            page.keyboard.press(key)
    expect(cell(page, meeting, "attendees")).to_contain_text("Unit engineer")
    saved(page)
    assert api.get(f"meetings/{meeting['id']}/summary/")["attendance"] == {"": ["Unit engineer", "Lead"]}


def test_any_two_safeguards_merge_from_their_page(visit, api, study):
    api.update(
        "studies",
        study,
        form={"columns": [{"id": "area", "label": "Area", "on": "safeguard", "type": "text"}]},
    )
    dike, _alarm, bund = (
        api.create("safeguards", study=study["id"], text=text, extra=extra)
        for text, extra in (("Dike", {"area": "South"}), ("Alarm", {}), ("Bund wall", {}))
    )
    page = visit(f"/studies/{study['id']}/safeguards/")
    cell(page, dike, "text").click()
    page.keyboard.press("Alt+m")
    dialog = page.get_by_role("dialog")
    dialog.get_by_label("Add a safeguard to merge").select_option(label="Bund wall")
    dialog.get_by_role("button", name="Merge", exact=True).click()
    expect(cell(page, bund, "extra.area")).to_have_text("South")
    assert [each["text"] for each in api.list("safeguards", study=study["id"])] == ["Alarm", "Bund wall"]


def test_the_register_follows_the_form_and_sets_the_rule_of_verifying(visit, api, study):
    shutdown = {
        "id": "stop",
        "label": "Shutdown",
        "on": "recommendation",
        "type": "choice",
        "choices": ["Full", "None"],
    }
    numbering = {"recommendation": "HZ-{n:03}"}
    api.update(
        "studies", study, form={"columns": [shutdown, {"id": "owner", "label": "By"}], "numbering": numbering}
    )
    action = api.create("recommendations", study=study["id"], text="Fit a trip", owner="@nobody")
    page = visit(f"/studies/{study['id']}/recommendations/")
    expect(cell(page, action, "number")).to_have_text("HZ-001")
    expect(page.get_by_role("columnheader", name="By", exact=True)).to_be_visible()
    expect(cell(page, action, "owner")).to_contain_text("not a member")
    cell(page, action, "extra.stop").click()
    page.keyboard.type("f\n")
    page.get_by_text("Rules", exact=True).click()
    page.get_by_label("Whoever closes an action cannot verify it").check()
    saved(page)
    assert api.read("recommendations", action)["extra"] == {"stop": "Full"}
    assert api.read("studies", study)["separate_verifier"] is True


def test_rewording_a_verified_action_says_that_it_reopens(visit, api, study):
    action = api.create("recommendations", study=study["id"], text="Trip", status="verified", response="Yes")
    page = visit(f"/studies/{study['id']}/recommendations/")
    cell(page, action, "text").click()
    page.keyboard.type("Alarm\n")
    expect(page.get_by_text("R1 was closed. Reworded, it is open again")).to_be_visible()
    page.keyboard.press("Control+z")
    expect(cell(page, action, "status")).to_contain_text("Verified")


def test_a_viewer_approves_the_revision_that_names_them(visit, api, study):
    revision = api.create("revisions", study=study["id"], label="A", approved_by="viewer")
    page = visit(f"/studies/{study['id']}/revisions/", "viewer")
    page.get_by_label("I have read it").check()
    page.get_by_role("button", name="Approve").click()
    expect(page.get_by_label("I have read it")).to_have_count(0)
    assert api.read("revisions", revision)["approval"] == "viewer"
