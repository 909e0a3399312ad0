"""The main walk in the system's own Firefox, driven by WebDriver BiDi."""

import shutil

import pytest
from playwright.sync_api import expect

from tests.browser.sheets import column, fill, keys, open_worksheet, wait_until_live, wait_until_saved
from tests.conftest import lacking
from tests.servers import Server

# It must ask nothing of the network.
QUIET = {
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "app.update.enabled": False,
}


@pytest.fixture(scope="module")
def engine(playwright):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if program is None:
        lacking("This test needs Firefox on PATH.")
    firefox = playwright.firefox.launch(
        channel="moz-firefox", executable_path=program, firefox_user_prefs=QUIET
    )
    yield firefox
    firefox.close()


def test_a_study_is_made_typed_followed_undone_and_reloaded_with_the_server_away(visit, tmp_path):
    with Server(tmp_path) as server:
        api = server.add_users().api()
        page = visit("/", on=server)
        page.fill("[name=title]", "In Firefox")
        page.get_by_role("button", name="Create study").click()
        page.wait_for_selector("#notice button")
        keys(page, "<Alt+n>", "Feed line", "<Tab>", "Carry crude to the separator", "<Enter>")
        keys(page, "Valve shut", "<Tab>", "Overpressure", "<Tab>", "PSV-101", "<Enter>", "PAH-102", "<Tab>")
        keys(page, "<Tab>", "80 years", "<Tab>", "2", "<Alt+r>", "Check the relief case", "<Enter>")
        keys(page, "<Alt+c>", "Strainer blocked", "<Tab>", "Cavitation", "<Enter>")
        wait_until_saved(page)
        # 80 years at severity 2 is 1.83 in Prado 2018.
        expect(column(page, "current.fuzzy").first).to_have_text("1.83")
        expect(column(page, "recommendations").first).to_have_text("R1Check the relief case")
        first, second = api.list("rows")
        assert (len(first["safeguards"]), second["cause_text"]) == (2, "Strainer blocked")

        watcher = open_worksheet(visit, api.list("studies")[0], on=server)
        page.bring_to_front()
        keys(page, "<Control+z>")
        expect(page.locator("#toasts")).to_contain_text("Undone")
        expect(watcher.locator("#sheet")).not_to_contain_text("Cavitation")

        page.wait_for_selector("body[data-kept=whole]")
        server.kill()
        page.reload()
        fill(page, "consequence", "Typed offline")
        server.start()
        wait_until_saved(wait_until_live(page))
        assert api.read("rows", first)["consequence"] == "Typed offline"
        expect(page.locator("#script-failed")).to_be_hidden()
