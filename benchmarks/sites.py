"""Search, impact and the site's page, with 20 and 200 studies: python -m benchmarks.sites

On a real server, on SQLite and on a PostgreSQL cluster of its own. Each figure is a median, taken in turns
with a cell save. The two sizes are measured one after the other, so each is taken against the bare view.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

import django

from benchmarks.worksheet import Typist, in_turns
from tests import postgres

ROUNDS, SAVES = 25, 100
STUDIES_WITH_HITS = 3
MOST_GROWTH, MOST_SAVES, MOST_ADDED = 2, 10, 0.1


def asking(typist: Typist, path: str, body: Any = None, hits: int | None = None) -> Callable[[], float]:
    """Each question comes just after a save, so it pays for catching up with that too."""
    headers = typist.headers | {"Content-Type": "application/json"}

    def timed() -> float:
        start = time.perf_counter()
        typist.connection.request("POST" if body else "GET", path, body and json.dumps(body), headers)
        response = typist.connection.getresponse()
        content = response.read()
        elapsed = (time.perf_counter() - start) * 1000
        if response.status != 200:
            raise OSError(f"{path} answered {response.status}")
        answer = json.loads(content) if hits else {}
        if hits and len(answer.get("results") or answer["scenarios"]) != hits:
            raise OSError(f"{path} did not find {hits}")
        return elapsed

    return timed


def times_of(typist: Typist, site: int) -> dict[str, float]:
    from benchmarks.site_studies import TAGS, WORD

    question = {"site": site, "tags": TAGS, "hours": 72}
    questions = {
        "A search by words": asking(typist, f"/api/v1/search/?q={WORD}", hits=10 * STUDIES_WITH_HITS),
        "A search by tag": asking(typist, f"/api/v1/search/?q={TAGS[0]}", hits=2 * STUDIES_WITH_HITS),
        "An impact": asking(typist, "/api/v1/impact/", question, hits=4 * STUDIES_WITH_HITS),
        "The site's page": asking(typist, f"/sites/{site}/"),
    }
    found = {}
    for name, ask in questions.items():
        found[f"{name} bare"], found[f"{name} save"], found[name] = in_turns(
            ROUNDS, typist.save_bare, typist.save, ask
        )
    return found


def indexing_of_a_save(user: Any, study_id: int) -> float:
    """A save does nothing for the index. These are the milliseconds spent later, for each saved text."""
    from hazop.services.steps import apply_edit
    from impact.index.keeping import keep_up

    keep_up()
    for number in range(SAVES):
        values = {"consequence": f"Fire at P-{number + 100}"}
        step = {"op": "update", "kind": "row", "key": f"r{number}", "values": values}
        apply_edit(user, study_id, "tab", {"id": f"text{number}", "seen": 2**40, "steps": [step]})
    start = time.perf_counter()
    keep_up()
    return (time.perf_counter() - start) * 1000 / SAVES


def measure(studies: int, rows: int) -> bool:
    from django.test import Client

    from accounts.models import User
    from benchmarks.meetings import report
    from benchmarks.site_studies import copy_study, import_study
    from guideword.database import prepare_database
    from sites.services.membership import create_site

    prepare_database()
    user, client = User.objects.create_user("benchmark"), Client()
    client.force_login(user)
    site = create_site(user, {"name": "Refinery"})
    for _study in range(STUDIES_WITH_HITS):
        import_study(user, site, rows, with_hits=True)
    plain, few = import_study(user, site, rows), max(studies // 10, STUDIES_WITH_HITS + 1)
    indexing = indexing_of_a_save(user, plain)
    command = [sys.executable, "-m", "benchmarks.worksheet", "serve"]
    sizes = []
    for numbers in (range(1, few - STUDIES_WITH_HITS), range(few, studies)):
        copy_study(plain, numbers)
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                port = int(server.stdout.readline().split(":")[2].split("/")[0])
                sizes.append(times_of(Typist(port, client.cookies["sessionid"].value, plain), site.id))
            finally:
                server.terminate()
    small, large = sizes
    figures = [("Indexing, done later, in cell saves", indexing / small["An impact save"], MOST_ADDED)]
    for name in (each for each in large if f"{each} bare" in large):
        save = large[f"{name} save"]
        print(f"{name}: {small[name]:.1f} ms, then {large[name]:.1f} ms. A cell save: {save:.1f} ms.")
        growth = (large[name] / large[f"{name} bare"]) / (small[name] / small[f"{name} bare"])
        figures.append((f"{name}, {studies} studies against {few}", growth, MOST_GROWTH))
        if "page" not in name:
            figures.append((f"{name}, in cell saves", large[name] / save, MOST_SAVES))
    met = [report(name, f"{value:.2f}", f"at most {most:g}", value <= most) for name, value, most in figures]
    return all(met)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--database", choices=("sqlite", "postgresql"), help="both, unless one is named")
    parser.add_argument("--studies", type=int, default=200)
    parser.add_argument("--rows", type=int, default=2000, help="a multiple of 200")
    options = parser.parse_args()
    if not options.database:
        again = [sys.executable, "-m", "benchmarks.sites", *sys.argv[1:], "--database"]
        return max(subprocess.call([*again, each]) for each in ("sqlite", "postgresql"))
    print(f"On {options.database}, with studies of {options.rows} rows", flush=True)
    with tempfile.TemporaryDirectory() as home, ExitStack() as stack:
        is_sqlite = options.database == "sqlite"
        url = (
            ""
            if is_sqlite
            else postgres.new_database(stack.enter_context(postgres.Cluster(durable=True)).url)
        )
        os.environ.update(DJANGO_SETTINGS_MODULE="guideword.settings", GUIDEWORD_HOME=home, DATABASE_URL=url)
        django.setup()
        return 0 if measure(options.studies, options.rows) else 1


if __name__ == "__main__":
    sys.exit(main())
