"""The main walk, in Firefox."""

import shutil

import pytest

from tests.browser.firefox import firefox
from tests.conftest import lacking
from tests.servers import PASSWORD, Server

SAVED = "#saving[data-state=saved]"


@pytest.fixture
def tab(tmp_path):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if program is None:
        lacking("This test needs Firefox on PATH.")
    with firefox(program, tmp_path / "profile") as opened:
        yield opened


def test_a_study_is_made_typed_undone_followed_and_reloaded_with_the_server_away(tab, tmp_path):
    with Server(tmp_path / "server") as server:
        api = server.add_users().api()
        tab.open(f"{server.url}/accounts/login/")
        for field, text in (("login", "owner"), ("password", PASSWORD)):
            tab.evaluate(f"document.querySelector('[name={field}]').focus()")
            tab.keys(text)
        tab.keys("<Enter>")
        tab.wait_for("[name=title]")
        tab.evaluate("document.querySelector('[name=title]').focus()")
        tab.keys("In Firefox", "<Enter>")
        tab.wait_for("#notice button")

        tab.keys("<Alt+n>", "Feed line", "<Tab>", "Carry crude to the separator", "<Enter>")
        tab.keys("Valve shut", "<Tab>", "Overpressure", "<Tab>", "PSV-101", "<Enter>", "PAH-102", "<Tab>")
        tab.keys("<Tab>", "80 years", "<Tab>", "2", "<Alt+r>", "Check the relief case", "<Enter>")
        tab.keys("<Alt+c>", "Strainer blocked", "<Tab>", "Cavitation", "<Enter>")
        tab.wait_for(SAVED)
        # 80 years at severity 2 is 1.83 in Prado 2018.
        tab.wait_for('[data-column="current.fuzzy"]', "1.83")
        tab.wait_for("[data-column=recommendations]", "R1Check the relief case")
        first, second = api.list("rows")
        assert (len(first["safeguards"]), second["cause_text"]) == (2, "Strainer blocked")

        tab.keys("<Control+z>")
        tab.wait_for("#toasts", "Undone")
        api.update("rows", first, consequence="From another screen")
        tab.wait_for("[data-column=consequence]", "From another screen")

        tab.wait_for("body[data-kept=whole]")
        server.kill()
        tab.reload()
        tab.wait_for("[data-column=consequence]", "From another screen")
        tab.keys("Typed offline", "<Enter>")
        tab.wait_for("#saving", "1 edit waiting")
        server.start()
        tab.wait_for(SAVED)
        assert api.read("rows", first)["cause_text"] == "Typed offline"
        tab.wait_for("#script-failed[hidden]")

        for page in ("lopa", "safeguards", "recommendations", "dashboard", "matrix", "activity"):
            tab.open(f"{server.url}/studies/{first['study']}/{page}/")
            tab.wait_for("body[data-live=open] #script-failed[hidden]")
