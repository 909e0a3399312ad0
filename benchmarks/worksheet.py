"""Saving a cell and opening a node, on a real server: python -m benchmarks.worksheet [--release FOLDER]

FOLDER is a checkout of an earlier release with its own .venv, whose node is opened in turns with today's.
Each figure is a median, taken in turns.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from http.client import HTTPConnection
from itertools import count
from pathlib import Path
from statistics import median
from typing import Any
from urllib.parse import urlencode

import django
from playwright.sync_api import sync_playwright

SMALL, LARGE = 2_000, 20_000
SAVES, OPENINGS, OWN_COLUMNS = 400, 15, 20
_CSRF = "a" * 32
_serial = count(2)
# Ready: the cursor is in a drawn cell, and the editor has the focus.
_WATCH = """window.ready = new Promise((resolve) => {
  const look = () => {
    const isReady = document.querySelector("[data-cursor]") && document.activeElement.matches(".editor");
    if (isReady) resolve(performance.now());
    else requestAnimationFrame(look);
  };
  if (location.pathname.startsWith("/studies/")) requestAnimationFrame(look);
});"""
_FURNISH = f"""
import django
django.setup()
from django.test import Client
from benchmarks.export_studies import make_study
from guideword.database import prepare_database
from hazop.models import Study
prepare_database()
study, client = Study.objects.get(pk=make_study({SMALL})), Client()
client.force_login(study.membership_set.get().user)
node = study.row_set.order_by("id")[{SMALL // 2}].cause.deviation.node
print(f"/studies/{{study.id}}/?node={{node.key}}", client.cookies["sessionid"].value)
"""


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


def give_own_columns(study_id: int) -> None:
    """Four of each type, on the rows, with a value in each cell."""
    from hazop.models import Study
    from hazop.services.writer import writing

    values = {"text": "Area B", "number": 12.5, "date": "2030-01-31", "boolean": True, "choice": "Yes"}
    own = [(f"{type_} {copy}", type_) for copy in range(OWN_COLUMNS // len(values)) for type_ in values]
    columns = [
        {"id": name, "label": name.capitalize(), "on": "row", "type": type_}
        | ({"choices": ["Yes", "No", "Later"]} if type_ == "choice" else {})
        for name, type_ in own
    ]
    study = Study.objects.get(pk=study_id)
    with writing(study.membership_set.get().user, study_id) as writer:
        writer.update(writer.study, {"form": {"columns": columns}})
    study.row_set.update(extra={name: values[type_] for name, type_ in own})


def queries_of_a_save(typist: Typist) -> int:
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    from hazop.services.writer import writing

    user = typist.study.membership_set.get().user
    with CaptureQueriesContext(connection) as queries, writing(user, typist.study.id) as writer:
        row = writer.study.row_set.get(pk=typist.row.id)
        writer.update(row, {"ratings": {"current": {"frequency": f"{next(_serial)} years"}}})
    return len(queries)


@contextmanager
def serving(command: list[str], **options: Any) -> Iterator[int]:
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as server:
        try:
            assert server.stdout
            yield int(server.stdout.readline().split(":")[2].split("/")[0])
        finally:
            server.terminate()


@contextmanager
def released(folder: Path) -> Iterator[tuple[str, str]]:
    """The address of the same node in the earlier release, and a session for it."""
    python = str(folder.resolve() / ".venv" / ("Scripts" if os.name == "nt" else "bin") / "python")
    with tempfile.TemporaryDirectory() as home:
        variables = {"GUIDEWORD_HOME": home, "PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": "1"}
        options: dict[str, Any] = {"cwd": folder, "env": os.environ | variables}
        path, session = subprocess.check_output([python, "-c", _FURNISH], text=True, **options).split()
        with serving([python, "-m", "guideword", "serve", "--no-browser", "--port", "0"], **options) as port:
            yield f"http://127.0.0.1:{port}{path}", session


def openings(places: list[tuple[str, str]]) -> list[float]:
    """Each address with its session, coming from the list of studies."""
    from tests.browser.conftest import find_chromium

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())  # type: ignore[no-untyped-call]

        def opening(address: str, session: str) -> Callable[[], float]:
            home = address.partition("studies/")[0]
            context = browser.new_context(viewport={"width": 1920, "height": 1080})
            context.add_cookies([{"name": "sessionid", "value": session, "url": home}])
            context.add_init_script(_WATCH)
            page = context.new_page()
            page.goto(home)

            def timed() -> float:
                page.goto(address)
                ready = page.evaluate("window.ready")
                page.goto(home)
                return float(ready)

            return timed

        return in_turns(OPENINGS, *(opening(*place) for place in places))


def measure(release: Path | None) -> bool:
    from django.test import Client

    from accounts.models import User
    from benchmarks.export_studies import make_study
    from benchmarks.meetings import report
    from guideword.database import prepare_database
    from impact.index.keeping import keep_up

    prepare_database()
    studies, client = [make_study(rows) for rows in (SMALL, LARGE, SMALL)], Client()
    give_own_columns(studies[-1])
    # Or else the server would be indexing these new studies all the while.
    keep_up()
    client.force_login(User.objects.get(username="benchmark"))
    session = client.cookies["sessionid"].value
    with serving([sys.executable, "-m", "benchmarks.worksheet", "serve"]) as port, ExitStack() as stack:
        typists = [Typist(port, session, study) for study in studies]
        save, save_large, save_own = in_turns(SAVES, *(each.save for each in typists))
        paths = [f"/studies/{t.study.id}/?node={t.row.cause.deviation.node.key}" for t in typists]
        places = [(f"http://127.0.0.1:{port}{path}", session) for path in paths]
        places += [stack.enter_context(released(release))] if release else []
        opened, opened_large, opened_own, *before = openings(places)
    queries, queries_own = queries_of_a_save(typists[0]), queries_of_a_save(typists[-1])
    print(f"In {SMALL} rows, in {LARGE}, and in {SMALL} with {OWN_COLUMNS} own columns:")
    print(f"  saving a cell takes {save:.1f}, {save_large:.1f} and {save_own:.1f} ms,")
    print(f"  and opening a 200-row node {opened:.0f}, {opened_large:.0f} and {opened_own:.0f} ms.")
    figures = [
        ("Saving a cell, large study against small", save_large / save, 1.2),
        ("Saving a cell, own columns against plain", save_own / save, 1.15),
        ("Queries of a save, own columns against plain", queries_own / queries, 1),
        ("Opening a node, large study against small", opened_large / opened, 1.2),
        ("Opening a node, own columns against plain", opened_own / opened, 1.15),
        ("Seconds until the node is ready to type in", opened_large / 1000, 0.5),
        *((f"Opening a node, against the release's {each:.0f} ms", opened / each, 0.6) for each in before),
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
        return 0 if measure(Path(sys.argv[2]) if sys.argv[1:2] == ["--release"] else None) else 1


if __name__ == "__main__":
    sys.exit(main())
