"""Chromium against a real server.

Playwright keeps an event loop running, which Django's test client cannot share. So every browser test lives
in this package, and reaches its data through the API.
"""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.servers import PASSWORD, Server

expect.set_options(timeout=15_000)
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def find_chromium():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@pytest.fixture(scope="package")
def browser():
    if find_chromium() is None:
        message = "Browser tests need Chromium on PATH, or its path in CHROMIUM."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(message)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running.add_users()
    assert "Traceback" not in running.log.read_text(), running.log.read_text()


@pytest.fixture(scope="package")
def sessions():
    """Cookies by server and user. Signing in is slow on purpose, and limited."""
    return {}


@pytest.fixture
def visit(browser, server, sessions):
    """`visit(path, user)` opens a page in a browser profile of its own. A script error fails the test."""
    contexts, errors = [], []

    def open_page(path, user="owner", *, on=server, locale="en-GB"):
        context = browser.new_context(base_url=on.url, locale=locale, viewport={"width": 1600, "height": 900})
        contexts.append(context)
        context.on("weberror", lambda error: errors.append(error.error.stack or error.error.message))
        page = context.new_page()
        if user and (on.home, user) not in sessions:
            page.goto("/accounts/login/")
            page.fill("[name=login]", user)
            page.fill("[name=password]", PASSWORD)
            page.press("[name=password]", "Enter")
            page.wait_for_url("/")
            sessions[on.home, user] = context.cookies()
        context.add_cookies(sessions.get((on.home, user), []))
        page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not errors


@pytest.fixture
def api(server):
    return server.api()


@pytest.fixture
def study(server):
    return server.new_study()


@pytest.fixture
def row(api, study):
    return api.add_row(study["id"])
