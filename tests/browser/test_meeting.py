"""Several people in one worksheet, each in a browser profile of their own."""

import pytest
from playwright.sync_api import expect

from tests.browser.sheets import column, fill, keys, open_worksheet, wait_until_live, wait_until_saved
from tests.servers import PASSWORD, Server

pytestmark = pytest.mark.database


def test_changes_reach_a_screen_without_disturbing_its_typing(visit, api, study, row):
    for number in range(40):
        last = api.create("rows", cause=row["cause"], consequence=f"Consequence {number}")
    typist, other = open_worksheet(visit, study), open_worksheet(visit, study, "teammate")
    cell = typist.locator(f'[data-line="{last["key"]}"] [data-column=consequence]')
    cell.click()
    keys(typist, "Half of a")
    expect(other.locator(".peer")).to_have_text("ownerHalf of a")
    expect(other.locator("#people span")).to_have_attribute("title", "owner")
    top = cell.bounding_box()["y"]

    api.create("rows", cause=row["cause"], consequence="Inserted\nabove", position=1)
    expect(column(other, "consequence").first).to_contain_text("Inserted")
    fill(other, "current.likelihood", "5", 41)
    api.update("rows", last, ratings={"current": {"severity": {"overall": "5"}}})
    expect(column(typist, "current.risk").nth(41)).to_have_text("Intolerable")
    assert abs(cell.bounding_box()["y"] - top) < 1.5
    keys(typist, " sentence", "<Enter>")
    expect(column(other, "consequence").nth(41)).to_have_text("1.1.1.42Half of a sentence")
    assert api.read("rows", last)["ratings"]["current"]["likelihood"] == "5"


def test_the_second_to_edit_a_cell_sees_both_texts_and_chooses(visit, api, study, row):
    first, second = open_worksheet(visit, study), open_worksheet(visit, study, "teammate")
    keys(second, "<ArrowRight>", "Pool fire")
    fill(first, "consequence", "Spill to the bund")
    wait_until_saved(first)
    keys(second, "<Enter>")
    expect(second.locator(".conflict .typed")).to_have_text(["Spill to the bund", "Pool fire"])
    assert api.read("rows", row)["consequence"] == "Spill to the bund"
    second.get_by_role("button", name="Keep mine").click()
    expect(column(first, "consequence").first).to_contain_text("Pool fire")

    keys(first, "<Control+z>")
    expect(first.get_by_role("dialog")).to_contain_text("teammate has since changed")
    assert api.read("rows", row)["consequence"] == "Pool fire"


def test_text_typed_into_a_row_that_someone_deletes_is_kept(visit, api, study, row):
    page = open_worksheet(visit, study)
    keys(page, "<ArrowRight>", "A long")
    api.delete("causes", {"id": row["cause"]})
    expect(page.locator("#nodes small")).to_have_text("0/1")
    keys(page, " thought", "<Enter>")
    page.get_by_role("button", name="1 not saved").click()
    expect(page.locator("dialog .typed")).to_have_text("A long thought")


def test_offline_edits_wait_through_a_reload_and_an_expired_sign_in(visit, api, study, row):
    page, watcher = open_worksheet(visit, study), open_worksheet(visit, study, "viewer")
    page.context.set_offline(True)
    keys(page, "<Alt+c>", "Hose left open", "<Tab>", "Spill", "<Tab>", "Bund", "<Enter>")
    keys(page, "<Alt+q>", "A slip", "<Enter>", "<Control+z>", "Fumes", "<Enter>")
    expect(page.locator("#saving")).to_have_text("Offline · 6 edits waiting")

    page.context.clear_cookies(name="sessionid")
    page.context.set_offline(False)
    expect(page.locator("#saving")).to_contain_text("Signed out")
    page.reload()
    page.fill("[name=login]", "owner")
    page.fill("[name=password]", PASSWORD)
    page.press("[name=password]", "Enter")
    wait_until_saved(wait_until_live(page))
    expect(column(watcher, "consequence")).to_have_text(["1.1.1.1Overflow", "1.1.2.1Spill", "1.1.2.2Fumes"])
    assert [len(each["safeguards"]) for each in api.list("rows", study=study["id"])] == [0, 1, 0]


def test_a_server_killed_in_mid_typing_loses_and_repeats_nothing(visit, tmp_path):
    with Server(tmp_path) as server:
        api, study = server.add_users().api(), server.new_study()
        api.add_row(study["id"])
        page, watcher = (open_worksheet(visit, study, user, on=server) for user in ("owner", "viewer"))
        texts = [f"Consequence {number}" for number in range(8)]
        for number, text in enumerate(texts):
            keys(page, "<Alt+q>", text[:5])
            if number == 3:
                server.kill()
            keys(page, text[5:])
        keys(page, "<Enter>")
        expect(page.locator("#saving")).to_contain_text("edits waiting")
        server.start()
        wait_until_saved(page)
        assert [each["consequence"] for each in api.list("rows")] == ["Overflow", *texts]
        expect(column(watcher, "consequence")).to_contain_text(["Overflow", *texts])


def test_eight_tabs_share_one_stream(visit, api, study, row):
    tabs = [open_worksheet(visit, study)]
    for _number in range(7):
        tabs.append(tabs[0].context.new_page())
        tabs[-1].goto(tabs[0].url)
        wait_until_live(tabs[-1])
    fill(tabs[-1], "consequence", "Seen in all")
    for tab in tabs:
        expect(column(tab, "consequence").first).to_contain_text("Seen in all")


def test_a_guest_follows_the_facilitator_until_the_link_is_revoked(visit, api, study, row):
    api.add_row(study["id"], consequence="In the second node")
    api.update("nodes", api.list("nodes", study=study["id"])[1], design_intent="Hold a day's feed")
    members = visit(f"/studies/{study['id']}/members/")
    members.get_by_role("button", name="Create link").click()
    guest = wait_until_live(visit(members.get_by_label("Link", exact=True).input_value(), None))
    facilitator = open_worksheet(visit, study)
    keys(guest, "typed by a guest", "<Enter>", "<Alt+g>", "<Alt+j>")
    keys(facilitator, "<Alt+PageDown>")
    column(facilitator, "consequence").get_by_text("In the second node").click()
    expect(guest.locator("[data-cursor]")).to_contain_text("In the second node")
    expect(guest.get_by_text("Hold a day's feed")).to_be_in_viewport()
    expect(guest.locator(".sidebar")).to_be_hidden()
    assert api.read("rows", row)["cause_text"] == row["cause_text"]

    members.get_by_role("button", name="Revoke").click()
    expect(guest.locator("#saving")).not_to_have_attribute("data-state", "saved")
    assert guest.reload().url != facilitator.url


def test_comments_questions_and_the_summary_of_the_day(visit, api, study, row):
    api.create("deviations", node=api.list("nodes", study=study["id"])[0]["id"], text="Low level")
    page = wait_until_live(visit(f"/studies/{study['id']}/participants/"))
    keys(page, "Shift supervisor", "<Tab>", "oper", "<ArrowDown>", "<Enter>")
    page.get_by_role("link", name="Meetings").first.click()
    wait_until_live(page).get_by_role("button", name="Start a meeting now").click()
    expect(column(page, "attendees").first).to_have_text("Shift supervisor (Operations)")

    page.get_by_role("link", name="Worksheet").click()
    keys(
        wait_until_live(page),
        "<Alt+p>",
        "Is the bund lined?",
        "<Enter>",
        "<Alt+r>",
        "Test the switch",
        "<Enter>",
    )
    viewer = open_worksheet(visit, study, "viewer")
    keys(viewer, "<Alt+h>", "It was last year", "<Enter>")
    expect(viewer.get_by_role("dialog").locator(".story").filter(has_text="Test the switch")).to_have_count(1)
    expect(column(page, "consequence").first).to_contain_text("1 comment · 1 open question")

    page.get_by_role("link", name="Meetings").click()
    page.get_by_role("link", name="Summary of the day").click()
    expect(page.locator("#summary")).to_contain_text("Operations: Shift supervisor")
    expect(page.locator("#summary tr")).to_contain_text(["R1 Test the switch", "1.1.1.1 Is the bund lined?"])
