"""Changing a safeguard that 1,000 scenarios use, against saving a cell: python -m benchmarks.lopa

Both are edits as a page posts them to a real server, taken in turns. No two scenarios have the same figures.
"""

import json
import subprocess
import sys
from itertools import count
from statistics import median
from typing import Any

from benchmarks.running import run
from benchmarks.worksheet import Typist, in_turns

SCENARIOS, FEW = 1000, 10
ROUNDS, CELLS_A_ROUND = 11, 9
TARGET = 20
_serial = count(1)


def fill(writer: Any, scenarios: int) -> str:
    """Each has a factor, two layers and two categories. Gives the shared safeguard's key."""
    from hazop.models import CRITERIA, Cause, Deviation, Node, Row, Safeguard
    from lopa.models import LopaFactor, LopaScenario

    def layer(tag: str, pfd: float) -> Any:
        values = {"text": tag, "tag": tag, "pfd": pfd, "criteria": list(CRITERIA), "layer_type": "other"}
        return writer.create(Safeguard, values | {"pfd_justification": "Plant records"})

    shared = layer("PSV-1", 0.01)
    for index in range(scenarios):
        if index % 10 == 0:
            node = writer.create(Node, {"title": f"Node {index}"})
            deviation = writer.create(Deviation, {"node": node, "text": "More pressure"})
            layers = [shared, layer(f"PSH-{index}", 0.1 / (1 + index % 7))]
        cause = writer.create(Cause, {"deviation": deviation, "text": f"PV-{index} fails shut"})
        ratings = {"current": {"severity": {"people": str(2 + index % 4), "assets": str(1 + index % 5)}}}
        row = writer.create(
            Row, {"cause": cause, "consequence": "Rupture", "ratings": ratings, "safeguards": layers}
        )
        values = {"row": row, "initiating_frequency": (index + 1) / 1000, "layers": layers}
        scenario = writer.create(LopaScenario, values | {"initiating_justification": "Plant records"})
        factor = {
            "role": "modifier",
            "name": "Presence",
            "probability": 0.1 + index / 2000,
            "categories": ["people"],
        }
        writer.create(LopaFactor, factor | {"scenario": scenario, "justification": "Shift pattern"})
    return str(shared.key)


def next_pfd() -> float:
    return 0.01 + next(_serial) / 100_000


class Engineer(Typist):
    def change_pfd(self, safeguard: str) -> float:
        step = {"op": "update", "kind": "safeguard", "key": safeguard, "values": {"pfd": next_pfd()}}
        edit = {"id": f"pfd{next(_serial)}", "client": "typist", "seen": self.sequence, "steps": [step]}
        form = {"user": "benchmark", "edits": json.dumps({"since": self.sequence, "edits": [edit]})}
        elapsed, _body = self._post(f"/studies/{self.study.id}/edits/", form)
        self.study.refresh_from_db()
        if self.study.sequence - self.sequence <= SCENARIOS:
            raise OSError("the scenarios were not all recalculated")
        self.sequence = self.study.sequence
        return elapsed

    def save_cells(self) -> float:
        return median(self.save() for _each in range(CELLS_A_ROUND))


def queries_of_a_change(user: Any, study_id: int, safeguard: str) -> int:
    """A statement that runs for many records at once counts as one."""
    from django.db import connection, transaction
    from django.test.utils import CaptureQueriesContext

    from hazop.models import Safeguard
    from hazop.services.kinds import kind_of
    from hazop.services.writer import writing

    # Inside a transaction it does not step aside, which would add a query.
    with (
        transaction.atomic(),
        CaptureQueriesContext(connection) as queries,
        writing(user, study_id) as writer,
    ):
        writer.update(writer.get(kind_of(Safeguard), safeguard), {"pfd": next_pfd()})
    return len(queries)


def measure() -> bool:
    from django.test import Client

    from accounts.models import User
    from benchmarks.meetings import report
    from hazop.services.studies import new_study

    user, client, queries = User.objects.create_user("benchmark"), Client(), []
    for scenarios in (FEW, SCENARIOS):
        with new_study(user, {"title": "Benchmark"}) as writer, writer.buffered():
            safeguard = fill(writer, scenarios)
        queries.append(queries_of_a_change(user, writer.study.id, safeguard))
    client.force_login(user)
    command = [sys.executable, "-m", "guideword", "serve", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            port = int(server.stdout.readline().split(":")[2].split("/")[0])
            engineer = Engineer(port, client.cookies["sessionid"].value, writer.study.id)
            cell, change = in_turns(ROUNDS, engineer.save_cells, lambda: engineer.change_pfd(safeguard))
        finally:
            server.terminate()
    print(f"Saving a cell: {cell:.1f} ms. Changing a PFD that {SCENARIOS} scenarios use: {change:.0f} ms.")
    ratio, (few, many) = change / cell, queries
    return all(
        [
            report(
                "Changing the PFD, against saving a cell",
                f"{ratio:.1f}",
                f"at most {TARGET}",
                ratio <= TARGET,
            ),
            report(f"Queries for {SCENARIOS} scenarios", str(many), f"as for {FEW}: {few}", many <= few),
        ]
    )


if __name__ == "__main__":
    run(measure)
