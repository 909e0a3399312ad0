"""How LOPA's pages and bulk sending grow with the study: python -m benchmarks.lopa_growth

Pages are asked for in process, in turns, so the times are the server's alone.
"""

from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import Any

from benchmarks.running import run
from benchmarks.worksheet import in_turns

SMALL, LARGE = 505, 5050
ROUNDS, TARGET = 9, 2


def fill(writer: Any, rows: int) -> None:
    from hazop.models import CRITERIA, Cause, Deviation, Node, Row, Safeguard

    for index in range(rows):
        if index % 10 == 0:
            node = writer.create(Node, {"title": f"Node {index}"})
            deviation = writer.create(Deviation, {"node": node, "text": "More pressure"})
            layer = writer.create(
                Safeguard, {"text": f"PSV-{index}", "pfd": 0.01, "criteria": list(CRITERIA)}
            )
        cause = writer.create(Cause, {"deviation": deviation, "text": f"PV-{index} fails shut"})
        ratings = {"before": {"severity": {"overall": "4"}, "frequency": 0.1}}
        values = {"consequence": f"Rupture {index // 10}", "ratings": ratings, "safeguards": [layer]}
        writer.create(Row, values | {"cause": cause})


def study_to_send(rows: int) -> int:
    from accounts.models import User
    from hazop.services.studies import new_study

    user = User.objects.get_or_create(username="benchmark")[0]
    with new_study(user, {"title": "Benchmark"}) as writer, writer.buffered():
        fill(writer, rows)
    return writer.study.id


def timed(task: Callable[[], object]) -> float:
    start = perf_counter()
    task()
    return (perf_counter() - start) * 1000


def measure() -> bool:
    from django.conf import settings
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    from accounts.models import User
    from benchmarks.meetings import report
    from hazop.services.writer import writing
    from lopa.services.groups import group_by_consequence
    from lopa.services.sending import rows_from, send_rows

    def send(study_id: int) -> None:
        with writing(user, study_id) as writer:
            send_rows(writer, rows_from(writer, severity="4"))

    def open_page(path: str) -> None:
        if client.get(path).status_code != 200:
            raise OSError(f"{path} did not open")

    settings.ALLOWED_HOSTS = ["testserver"]
    user, client, studies = User.objects.create_user("benchmark"), Client(), []
    for rows in (SMALL, LARGE):
        studies.append(study_to_send(rows))
        with CaptureQueriesContext(connection) as queries:
            elapsed = timed(partial(send, studies[-1]))
        print(f"Sending {rows} rows to LOPA: {elapsed:.0f} ms, {len(queries)} queries.")
        with writing(user, studies[-1]) as writer:
            group_by_consequence(writer)
    client.force_login(user)
    met = []
    for name, path in (("The LOPA list", "lopa/"), ("Bow-ties", "lopa/bow-ties/")):
        tasks = (partial(timed, partial(open_page, f"/studies/{each}/{path}")) for each in studies)
        small, large = in_turns(ROUNDS, *tasks)
        ratio, label = large / small, f"{name}, ten times the records ({small:.0f} ms)"
        met.append(report(label, f"{ratio:.2f}", f"at most {TARGET}", ratio <= TARGET))
    return all(met)


if __name__ == "__main__":
    run(measure)
