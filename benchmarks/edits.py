"""Long edits against a cell save, and what they do to a save in another study: python -m benchmarks.edits"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from itertools import count
from typing import Any

import django
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from benchmarks.worksheet import Typist, in_turns

LINES, SAVES, ROUNDS = 500, 300, 3
DELETED_ROWS = 20_000
_serial = count()


def pasted(deviation: str) -> Iterator[dict[str, Any]]:
    """As the grid sends it: a cause, a consequence, a safeguard and two levels on each line."""
    for _line in range(LINES):
        number = next(_serial)
        cause, row = {"kind": "cause", "key": f"c{number}"}, {"kind": "row", "key": f"r{number}"}
        yield cause | {"op": "create", "values": {"deviation": deviation}}
        yield cause | {"op": "update", "values": {"text": f"Control valve FV-{number} fails open"}}
        yield row | {"op": "create", "values": {"cause": cause["key"]}}
        yield row | {"op": "update", "values": {"consequence": f"Vessel V-{number} overfills"}}
        safeguard = f"Relief valve PSV-{number // 5}"
        yield row | {"op": "cite", "field": "safeguards", "target": f"s{number}", "text": safeguard}
        level = str(number % 5 + 1)
        yield row | {"op": "update", "values": {"ratings": {"current": {"likelihood": level}}}}
        yield row | {"op": "update", "values": {"ratings": {"current": {"severity": {"overall": level}}}}}


class Sender:
    def __init__(self, typist: Typist) -> None:
        self.typist = typist
        self.deviation = typist.row.cause.deviation
        self.connection = HTTPConnection("127.0.0.1", typist.connection.port)

    def request(self, method: str, path: str, body: bytes = b"") -> tuple[float, bytes]:
        start = time.perf_counter()
        self.connection.request(method, path, body, self.typist.headers | {"Content-Type": MULTIPART_CONTENT})
        response = self.connection.getresponse()
        content = response.read()
        if response.status >= 400:
            raise OSError(f"{path} answered {response.status}")
        return (time.perf_counter() - start) * 1000, content

    def prepared(self, *steps: dict[str, Any]) -> Callable[[], float]:
        edit = {"id": f"long{next(_serial)}", "client": "sender", "seen": 10**9, "steps": steps}
        form = {"user": "benchmark", "edits": json.dumps({"since": 10**9, "edits": [edit]})}
        body = encode_multipart(BOUNDARY, form)

        def send() -> float:
            elapsed, answer = self.request("POST", f"/studies/{self.typist.study.id}/edits/", body)
            if refused := [
                each for each in json.loads(answer)["results"][edit["id"]] if each["status"] != "ok"
            ]:
                raise OSError(f"a step was refused: {refused[0]}")
            return elapsed

        return send

    def paste(self) -> Callable[[], float]:
        return self.prepared(*pasted(self.deviation.key))

    def delete_study(self) -> float:
        """Until the last of it has left the database."""
        from hazop.models import Study

        elapsed, _answer = self.request("DELETE", f"/api/v1/studies/{self.typist.study.id}/")
        while Study.objects.filter(pk=self.typist.study.id).exists():
            time.sleep(0.2)
        return elapsed


def longest_save_during(work: Callable[[], float], other: Typist) -> tuple[float, float]:
    """The work's own milliseconds, and those of the slowest save in another study meanwhile."""
    with ThreadPoolExecutor(1) as pool:
        working, waits = pool.submit(work), [other.save()]
        while not working.done():
            time.sleep(0.01)
            waits.append(other.save())
    return working.result(), max(waits)


def measure() -> bool:
    from django.test import Client

    from accounts.models import User
    from benchmarks.export_studies import make_study
    from benchmarks.meetings import report
    from guideword.database import prepare_database

    prepare_database()
    studies, client = [make_study(rows) for rows in (2000, 2000, DELETED_ROWS)], Client()
    client.force_login(User.objects.get(username="benchmark"))
    command = [sys.executable, "-m", "benchmarks.worksheet", "serve"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            port = int(server.stdout.readline().split(":")[2].split("/")[0])
            typist, other, doomed = (
                Typist(port, client.cookies["sessionid"].value, each) for each in studies
            )
            sender = Sender(typist)
            bare, save = in_turns(SAVES, typist.save_bare, typist.save)
            undo = {"op": "undo"}
            paste, _undo = in_turns(ROUNDS, lambda: sender.paste()(), lambda: sender.prepared(undo)())
            node = {"op": "duplicate", "kind": "node", "key": sender.deviation.node.key}
            works = {
                "a 200-row node is duplicated": sender.prepared(node),
                f"{LINES} lines are pasted": sender.paste(),
                "that paste is undone": sender.prepared(undo),
                f"a study of {DELETED_ROWS:,} rows is deleted": Sender(doomed).delete_study,
            }
            waits = {name: longest_save_during(work, other) for name, work in works.items()}
        finally:
            server.terminate()
    print(f"Bare view {bare:.1f} ms, cell save {save:.1f} ms, paste of {LINES} lines {paste:.0f} ms.")
    print(", ".join(f"{name} in {own:.0f} ms" for name, (own, _wait) in waits.items()).capitalize() + ".")
    figures = [
        ("A cell save, against the bare view", save / bare, 2.0),
        (f"A paste of {LINES} lines, in cell saves", paste / save, 40),
        *((f"A save's ms while {name}", wait, max(250, 10 * save)) for name, (_own, wait) in waits.items()),
    ]
    met = [
        report(label, f"{figure:.2f}", f"at most {most:g}", figure <= most) for label, figure, most in figures
    ]
    return all(met)


def main() -> int:
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(DJANGO_SETTINGS_MODULE="guideword.settings", GUIDEWORD_HOME=home, DATABASE_URL="")
        django.setup()
        return 0 if measure() else 1


if __name__ == "__main__":
    sys.exit(main())
