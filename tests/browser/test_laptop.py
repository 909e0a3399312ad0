"""The server is away, the browser is old, or the mouse clicks twice."""

import json

from playwright.sync_api import expect

from tests.browser.sheets import column, fill, keys, open_worksheet, paste, wait_until_live, wait_until_saved
from tests.servers import Server

KEPT = """async () => [
    await caches.keys(), Object.keys(localStorage).filter(key => /outbox|problem/.test(key))
].flat()"""


def test_any_node_is_worked_in_after_a_reload_with_the_server_away(visit, tmp_path):
    with Server(tmp_path) as server:
        api, study = server.add_users().api(), server.new_study()
        rows = [api.add_row(study["id"], consequence=f"In node {number}") for number in range(1, 11)]
        page = open_worksheet(visit, study, on=server)
        page.wait_for_selector("body[data-kept=whole]")
        api.update("rows", rows[9], consequence="Changed since")
        fill(page, "consequence", "Saved before")
        wait_until_saved(page)
        server.kill()
        fill(page, "cause", "Typed offline")

        page.reload()
        expect(column(page, "consequence").first).to_contain_text("Saved before")
        expect(column(page, "cause").first).to_contain_text("Typed offline")
        page.locator("#nodes a, #nodes button").filter(has_text="Storage tank").nth(9).click()
        expect(column(page, "consequence").first).to_contain_text("Changed since")
        fill(page, "consequence", "Typed far away")
        page.get_by_role("link", name="Safeguards").click()
        page.get_by_role("link", name="Back to the worksheet").click()
        expect(page.locator("#saving")).to_have_text("Offline · 2 edits waiting")

        server.start()
        wait_until_saved(page)
        stored = api.list("rows")
        assert (stored[0]["cause_text"], stored[9]["consequence"]) == ("Typed offline", "Typed far away")

        assert page.evaluate(KEPT)
        page.locator(".top summary").click()
        page.get_by_role("button", name="Sign out").click()
        page.wait_for_url("**/accounts/login/")
        assert page.evaluate(KEPT) == []


def test_an_edit_that_the_first_release_left_waiting_is_sent(visit, api, study, row):
    page = open_worksheet(visit, study)
    born = json.loads(page.locator("#page").text_content())["born"]
    step = {"op": "update", "kind": "row", "key": row["key"], "values": {"consequence": "From before"}}
    edit = {"id": "old", "client": "then", "seen": api.read("studies", study)["sequence"], "order": 1}
    entry = [f"guideword:outbox:{study['id']}:{born}:owner:old", json.dumps(edit | {"steps": [step]})]
    page.evaluate("entry => localStorage.setItem(...entry)", entry)
    page.reload()
    wait_until_saved(wait_until_live(page))
    assert api.read("rows", row)["consequence"] == "From before"


def test_a_duplicated_tab_does_not_overwrite_the_first(visit, api, study, row):
    first = open_worksheet(visit, study)
    # A tab that another opens gets a copy of its sessionStorage, as a duplicate does.
    with first.expect_popup() as opened:
        first.evaluate("void open(location.href)")
    second = wait_until_live(opened.value)
    keys(second, "<ArrowRight>", "Pool fire")
    fill(first, "consequence", "Spill")
    wait_until_saved(first)
    keys(second, "<Enter>")
    expect(second.locator(".conflict .typed")).to_have_text(["Spill", "Pool fire"])


def test_undo_asks_before_it_reaches_another_page_and_says_what_it_undid(visit, api, study, row):
    page = open_worksheet(visit, study)
    fill(page, "consequence", "Spill")
    wait_until_saved(page)
    page.goto(f"/studies/{study['id']}/details/")
    page.wait_for_selector("body[data-live=open]")
    keys(page, "<Control+z>")
    expect(page.get_by_role("dialog")).to_contain_text("from “Overflow” to “Spill”")
    assert api.read("rows", row)["consequence"] == "Spill"
    page.get_by_role("dialog").get_by_role("button", name="Undo").click()
    expect(page.locator("#toasts")).to_contain_text("Undone: Consequence")
    assert api.read("rows", row)["consequence"] == "Overflow"


def test_a_double_click_makes_one_study_and_one_meeting(visit, api):
    page = visit("/")
    page.fill("[name=title]", "Clicked twice")
    page.get_by_role("button", name="Create study").dblclick()
    page.wait_for_url("**/studies/**")
    (study,) = [each for each in api.list("studies") if each["title"] == "Clicked twice"]
    page.goto(f"/studies/{study['id']}/meetings/")
    wait_until_live(page).get_by_role("button", name="Start a meeting now").dblclick()
    wait_until_saved(page)
    assert len(api.list("meetings", study=study["id"])) == 1


def test_an_older_browser_with_a_broken_shared_worker_types_pastes_and_follows(visit, api, study, row):
    page = visit("/")
    page.context.add_init_script(
        """delete Map.groupBy; delete String.prototype.toWellFormed; delete Array.prototype.toSorted;
        const Real = SharedWorker;
        window.SharedWorker = function () { return new Real("/static/missing.js"); };"""
    )
    page.goto(f"/studies/{study['id']}/")
    column(wait_until_live(page), "cause").first.click()
    paste(page, "".join(f"Cause {number}\tConsequence {number}\n" for number in range(100)))
    wait_until_saved(page)
    assert len(api.list("rows", study=study["id"])) == 100
    api.update("rows", row, consequence="Heard")
    expect(column(page, "consequence").first).to_contain_text("Heard")
    expect(page.locator("#script-failed")).to_be_hidden()
