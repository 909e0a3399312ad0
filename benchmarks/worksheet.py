"""Saving a cell and opening a node, on a real server: python -m benchmarks.worksheet

The bare view runs in the same server, behind the same middleware. Each figure is a median, taken in turns.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from http.client import HTTPConnection
from itertools import count
from statistics import median
from typing import Any
from urllib.parse import urlencode

import django
from playwright.sync_api import sync_playwright

SMALL, LARGE = 2_000, 20_000
SAVES, OPENINGS = 400, 15
_CSRF = "a" * 32
_serial = count(2)
# Ready: the cursor is in a drawn cell, and the editor has the focus.
_WATCH = """const look = () => {
  const isReady = document.querySelector("[data-cursor]") && document.activeElement.matches(".editor");
  if (isReady) window.ready = performance.now();
  else requestAnimationFrame(look);
}; look();"""


def serve_with_bare_view() -> None:
    from django.contrib.auth.decorators import login_required
    from django.http import HttpRequest, HttpResponse
    from django.urls import path

    from guideword import cli, urls
    from hazop.models import Row

    @login_required
    def bare(request: HttpRequest) -> HttpResponse:
        Row.objects.filter(pk=request.POST["row"]).update(notes=request.POST["text"])
        return HttpResponse("saved")

    urls.urlpatterns.insert(0, path("bare/", bare))
    cli.main(["serve", "--no-browser", "--port", "0"])


def in_turns(rounds: int, *tasks: Callable[[], float]) -> list[float]:
    """The median of each task's milliseconds, after a round to warm up."""
    times = [[task() for task in tasks] for _round in range(rounds + 1)][1:]
    return [median(each) for each in zip(*times, strict=True)]


class Typist:
    def __init__(self, port: int, session: str, study_id: int) -> None:
        from hazop.models import Study

        self.study = Study.objects.get(pk=study_id)
        self.row = self.study.row_set.order_by("id")[self.study.row_set.count() // 2]
        self.sequence = self.study.sequence
        self.connection = HTTPConnection("127.0.0.1", port)
        self.headers = {
            "Cookie": f"sessionid={session}; csrftoken={_CSRF}",
            "X-CSRFToken": _CSRF,
            "Content-Type": "application/x-www-form-urlencoded",
        }

    def save_bare(self) -> float:
        return self._post("/bare/", {"row": self.row.id, "text": next(_serial)})[0]

    def save(self) -> float:
        """A frequency, which has to be read, rated on the matrix and given its fuzzy value."""
        number = next(_serial)
        values = {"ratings": {"current": {"frequency": f"{number} years"}}}
        step = {"op": "update", "kind": "row", "key": self.row.key, "values": values}
        edit = {"id": f"edit{number}", "client": "typist", "seen": self.sequence, "steps": [step]}
        form = {"user": "benchmark", "edits": json.dumps({"since": self.sequence, "edits": [edit]})}
        elapsed, body = self._post(f"/studies/{self.study.id}/edits/", form)
        self.sequence = json.loads(body)["changes"][-1]["sequence"]
        return elapsed

    def _post(self, path: str, form: dict[str, Any]) -> tuple[float, bytes]:
        start = time.perf_counter()
        self.connection.request("POST", path, urlencode(form).encode(), self.headers)
        response = self.connection.getresponse()
        body = response.read()
        if response.status != 200:
            raise OSError(f"{path} answered {response.status}")
        return (time.perf_counter() - start) * 1000, body


def openings(port: int, session: str, paths: list[str]) -> list[float]:
    """Each path from the list of studies, then the last from a blank tab, in a new Chromium process."""
    from tests.browser.conftest import find_chromium

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())  # type: ignore[no-untyped-call]
        context = browser.new_context(viewport={"width": 1920, "height": 1080})
        context.add_cookies([{"name": "sessionid", "value": session, "url": f"http://127.0.0.1:{port}"}])
        context.add_init_script(_WATCH)
        page = context.new_page()

        def opening(path: str, coming_from: str) -> Callable[[], float]:
            def timed() -> float:
                page.goto(coming_from)
                page.goto(f"http://127.0.0.1:{port}{path}")
                while (ready := page.evaluate("window.ready")) is None:
                    time.sleep(0.1)
                return float(ready)

            return timed

        from_list = [opening(path, f"http://127.0.0.1:{port}/") for path in paths]
        return [*in_turns(OPENINGS, *from_list), *in_turns(OPENINGS, opening(paths[-1], "about:blank"))]


def measure() -> bool:
    from django.test import Client

    from accounts.models import User
    from benchmarks.export_studies import make_study
    from benchmarks.meetings import report
    from guideword.database import prepare_database

    prepare_database()
    studies, client = [make_study(rows) for rows in (SMALL, LARGE)], Client()
    client.force_login(User.objects.get(username="benchmark"))
    session = client.cookies["sessionid"].value
    command = [sys.executable, "-m", "benchmarks.worksheet", "serve"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            port = int(server.stdout.readline().split(":")[2].split("/")[0])
            small, large = (Typist(port, session, study) for study in studies)
            bare, save, save_large = in_turns(SAVES, small.save_bare, small.save, large.save)
            paths = [f"/studies/{t.study.id}/?node={t.row.cause.deviation.node.key}" for t in (small, large)]
            opened, opened_large, in_new_tab = openings(port, session, paths)
        finally:
            server.terminate()
    print(f"Bare view {bare:.1f} ms. Saving: {save:.1f} ms in {SMALL} rows, {save_large:.1f} ms in {LARGE}.")
    print(f"Opening a 200-row node: {opened:.0f} ms in {SMALL} rows, {opened_large:.0f} ms in {LARGE}.")
    print(f"The same from a blank tab: {in_new_tab:.0f} ms in {LARGE} rows.")
    figures = [
        ("Saving a cell, against the bare view", save / bare, 4),
        ("Saving a cell, large study against small", save_large / save, 1.2),
        ("Opening a node, large study against small", opened_large / opened, 1.2),
        ("Seconds until the node is ready to type in", opened_large / 1000, 0.5),
    ]
    met = [
        report(label, f"{figure:.2f}", f"at most {most}", figure <= most) for label, figure, most in figures
    ]
    return all(met)


def main() -> int:
    os.environ["DJANGO_SETTINGS_MODULE"] = "guideword.settings"
    if sys.argv[1:] == ["serve"]:
        django.setup()
        serve_with_bare_view()
        return 0
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(GUIDEWORD_HOME=home, DATABASE_URL="")
        django.setup()
        return 0 if measure() else 1


if __name__ == "__main__":
    sys.exit(main())
