"""The dashboard of 2,000 and of 20,000 rows: python -m benchmarks.dashboard

Times are the process's CPU time, for whole requests. "With pictures" also fetches each that the page shows.
"""

import gc
import html
import os
import random
import re
import sys
import tempfile
from collections.abc import Callable
from statistics import median
from time import process_time
from typing import Any

SMALL, LARGE = 2_000, 20_000
MOST_GROWTH = 3
RUNS = 7

_PARAMETERS = ("Flow", "Pressure", "Level", "Temperature", "Composition", "Utilities")


def document(rows: int) -> dict[str, Any]:
    """100 rows to a node. All are rated at two stages, with frequencies of two figures, so few are alike."""
    dice = random.Random(rows)

    def rating() -> dict[str, Any]:
        frequency = float(f"{10 ** dice.uniform(-5, 0):.1e}")
        return {"frequency": frequency, "severity": {"people": dice.choice("12345")}}

    def many(prefix: str, one_in: int, values: Callable[[int], dict[str, Any]]) -> list[dict[str, Any]]:
        return [{"key": f"{prefix}{number}"} | values(number) for number in range(rows // one_in)]

    def row(number: int) -> dict[str, Any]:
        ratings = {"before": rating(), "current": rating()}
        return {"cause": f"c{number // 2}", "consequence": f"Fire at V-{number}", "ratings": ratings}

    records = {
        "node": many("n", 100, lambda n: {"title": f"Vessel V-{n}"}),
        "deviation": many("d", 10, lambda n: {"node": f"n{n // 10}", "parameter": _PARAMETERS[n % 6]}),
        "cause": many("c", 2, lambda n: {"deviation": f"d{n // 5}", "text": f"FV-{n} fails"}),
        "row": many("r", 1, row),
    }
    return {"format": "guideword", "version": 1, "study": {"title": f"{rows} rows"}, "records": records}


def main() -> int:
    import django

    django.setup()
    from django.core.management import call_command
    from django.test import Client

    from accounts.models import User
    from archive import import_archive
    from dashboard.pictures.base import drawn
    from dashboard.studies import forget_studies
    from hazop.models import Row, Study
    from hazop.services.writer import writing

    call_command("migrate", verbosity=0)
    user = User.objects.create_user("facilitator")
    client = Client(SERVER_NAME="localhost")
    client.force_login(user)
    studies = [import_archive(user, document(rows)) for rows in (SMALL, LARGE)]
    dice = random.Random(0)

    def fetch(url: str) -> Any:
        response = client.get(url)
        assert response.status_code == 200, url
        return response

    def visit(study: Study) -> tuple[float, float]:
        """Seconds for the page, and for the page with its pictures."""
        gc.collect()
        start = process_time()
        page = fetch(f"/studies/{study.id}/dashboard/").text
        shown = process_time()
        for url in re.findall(r'class="on-light"[^>]*src="([^"]+)"', page):
            fetch(html.unescape(url))
        return shown - start, process_time() - start

    def edit(study: Study, values: dict[str, Any]) -> None:
        with writing(user, study.id) as writer:
            writer.update(Row.objects.get(study=study, key=f"r{dice.randrange(SMALL)}"), values)

    def restart(study: Study) -> None:
        forget_studies()
        drawn.cache_clear()

    def rate(study: Study) -> None:
        edit(study, {"ratings": {"current": {"frequency": 1, "severity": {"people": "5"}}}})

    def reword(study: Study) -> None:
        edit(study, {"consequence": f"Spill {dice.random()}"})

    growths = []
    for name, prepare in {
        "First visit": restart,
        "After a rating": rate,
        "After a rewording": reword,
    }.items():
        for study in studies:
            visit(study)
        runs: list[list[tuple[float, float]]] = [[], []]
        for _run in range(RUNS):
            for times, study in zip(runs, studies, strict=True):
                prepare(study)
                times.append(visit(study))
        for part, label in enumerate(("page alone", "with pictures")):
            small, large = (median(each[part] for each in times) for times in runs)
            figures = f"{small * 1000:.0f} ms and {large * 1000:.0f} ms, {large / small:.2f} times as long"
            print(f"{name}, {label}: {figures} (target: at most {MOST_GROWTH})")
            growths.append(large / small)

    before = drawn.cache_info().misses
    reword(studies[1])
    visit(studies[1])
    redrawn = drawn.cache_info().misses - before
    print(f"Pictures drawn again after an edit that changes none of their data: {redrawn} (target: 0)")
    return int(max(growths) > MOST_GROWTH or redrawn > 0)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(GUIDEWORD_HOME=home, DJANGO_SETTINGS_MODULE="guideword.settings", DATABASE_URL="")
        sys.exit(main())
