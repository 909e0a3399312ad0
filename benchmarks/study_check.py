"""The study check on 2,000 and 20,000 rows, and its cost to a cell save: python -m benchmarks.study_check

Times are the process's CPU time. A check is a whole request for the page's list, with nothing remembered.
"""

import gc
import os
import random
import sys
import tempfile
from collections.abc import Callable
from itertools import count
from statistics import median
from time import process_time
from typing import Any

SMALL, LARGE = 2_000, 20_000
MOST_GROWTH = 12
RUNS = 3
SAVES = 100

_WORDS = "pump valve level pressure flow tank line seal filter heater cooler vent drain feed header steam"
_serial = count()


def document(rows: int) -> dict[str, Any]:
    """A careless study. Every register grows with the rows, and most rows have a finding."""
    dice = random.Random(rows)

    def text(number: int) -> str:
        return " ".join(random.Random(number).choices(_WORDS.split(), k=7)) + f" V-{number}"

    def rating() -> dict[str, Any]:
        severity = {"people": str(dice.randint(1, 5))}
        return {
            "likelihood": str(dice.randint(1, 5)),
            "frequency": 0.1 ** dice.randint(1, 5),
            "severity": severity,
        }

    def many(prefix: str, one_in: int, values: Callable[[int], dict[str, Any]]) -> list[dict[str, Any]]:
        return [{"key": f"{prefix}{number}"} | values(number) for number in range(rows // one_in)]

    def row(number: int) -> dict[str, Any]:
        return {
            "cause": f"c{number // 2}",
            "consequence": text(dice.randrange(rows // 2)) if number % 50 else "Same as above",
            "ratings": {"before": rating(), "current": rating()} if number % 10 else {},
            "safeguards": [f"s{dice.randrange(rows // 2)}" for _each in range(number % 3)],
            "recommendations": [f"a{number // 5}"] if number % 5 == 0 else [],
        }

    records = {
        "safeguard": many("s", 2, lambda n: {"text": text(n - (n % 20 == 1)), "pfd": 0.1}),
        "recommendation": many("a", 5, lambda n: {"text": text(n), "owner": "Operations" * (n % 2)}),
        "node": many("n", 100, lambda n: {"title": text(n)}),
        "deviation": many("d", 4, lambda n: {"node": f"n{n // 25}", "text": text(n)}),
        "cause": many("c", 2, lambda n: {"deviation": f"d{n // 3}", "text": text(dice.randrange(rows))}),
        "row": many("r", 1, row),
        "lopa_scenario": many(
            "l", 40, lambda n: {"row": f"r{n * 40 + 1}", "initiating_frequency": 0.1, "layers": [f"s{n}"]}
        ),
    }
    return {"format": "guideword", "version": 1, "study": {"title": f"{rows} rows"}, "records": records}


def seconds(task: Callable[[], object]) -> float:
    start = process_time()
    task()
    return process_time() - start


def main() -> int:
    import django

    django.setup()
    from django.core.management import call_command
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    from accounts.models import User
    from archive import import_archive
    from audit.check import run
    from hazop.models import Study
    from hazop.services.steps import apply_edit

    call_command("migrate", verbosity=0)
    user = User.objects.create_user("facilitator")
    client = Client(SERVER_NAME="localhost")
    client.force_login(user)
    studies = {rows: import_archive(user, document(rows)) for rows in (SMALL, LARGE)}

    def save(study: Study) -> None:
        step = {
            "op": "update",
            "kind": "row",
            "key": "r2",
            "values": {"consequence": f"Fire {next(_serial)}"},
        }
        [result], _writer = apply_edit(
            user, study.id, "tab", {"id": f"e{next(_serial)}", "seen": 2**40, "steps": [step]}
        )
        assert result["status"] == "ok", result

    def check(study: Study) -> None:
        assert client.get(f"/studies/{study.id}/check/findings/").status_code == 200

    def fresh_check(study: Study) -> float:
        save(study)
        gc.collect()
        return seconds(lambda: check(study))

    def work_of_a_save() -> tuple[int, int]:
        """Its queries, and its calls into the app that holds the check."""
        calls: list[str] = []
        with CaptureQueriesContext(connection) as queries:
            sys.setprofile(lambda frame, _event, _arg: calls.append(frame.f_globals.get("__name__", "")))
            save(studies[LARGE])
            sys.setprofile(None)
        return len(queries), sum(name.startswith("audit.") for name in calls)

    def time_of_a_save(*, checked: bool) -> float:
        run._remembered.clear()
        if checked:
            check(studies[LARGE])
        gc.collect()
        return median(seconds(lambda: save(studies[LARGE])) for _each in range(SAVES))

    save(studies[LARGE])
    queries, _calls = work_of_a_save()
    check(studies[SMALL])
    runs = [{rows: fresh_check(study) for rows, study in studies.items()} for _run in range(RUNS)]
    times = {rows: median(each[rows] for each in runs) for rows in studies}
    for rows, study in studies.items():
        study.refresh_from_db()
        print(f"{rows} rows, {len(run.findings_of(study))} findings: {times[rows]:.3f} s")
    print(f"Another page of the {LARGE} rows' findings: {seconds(lambda: check(studies[LARGE])):.3f} s")
    growth = times[LARGE] / times[SMALL]
    print(f"Ten times the rows take {growth:.1f} times as long (target: at most {MOST_GROWTH})")

    more_queries, calls = work_of_a_save()
    ratio = median(time_of_a_save(checked=True) / time_of_a_save(checked=False) for _run in range(RUNS))
    print(f"A cell save after a check takes {ratio:.2f} times as long (target: 1, within noise)")
    print(
        f"It makes {more_queries - queries} more queries and {calls} calls into the check (target: 0 and 0)"
    )
    return 0 if growth <= MOST_GROWTH and (more_queries, calls) == (queries, 0) else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(GUIDEWORD_HOME=home, DATABASE_URL="", DJANGO_SETTINGS_MODULE="guideword.settings")
        sys.exit(main())
