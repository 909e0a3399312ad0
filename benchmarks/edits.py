"""A cell save against the bare view, and a paste against a cell save: python -m benchmarks.edits"""

import json
import sys
import time
from collections.abc import Callable, Iterator
from http.client import HTTPConnection
from itertools import count
from typing import Any

from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from benchmarks.running import run, session_of
from benchmarks.worksheet import Typist, in_turns, serving

LINES, SAVES, ROUNDS = 500, 300, 3
_serial = count()


def pasted(deviation: str, lines: int = LINES) -> Iterator[dict[str, Any]]:
    """As the grid sends it: a cause, a consequence, a safeguard and two levels on each line."""
    for _line in range(lines):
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

    def request(
        self, method: str, path: str, body: bytes, form: str = MULTIPART_CONTENT
    ) -> tuple[float, bytes]:
        start = time.perf_counter()
        self.connection.request(method, path, body, self.typist.headers | {"Content-Type": form})
        response = self.connection.getresponse()
        content = response.read()
        if response.status >= 400:
            raise OSError(f"{path} answered {response.status}: {content[:200]!r}")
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


def measure() -> bool:
    from benchmarks.export_studies import make_study
    from benchmarks.meetings import report

    study = make_study(2000)
    with serving([sys.executable, "-m", "benchmarks.worksheet", "serve"]) as port:
        typist = Typist(port, session_of("benchmark"), study)
        sender = Sender(typist)
        bare, save = in_turns(SAVES, typist.save_bare, typist.save)
        paste, _undo = in_turns(ROUNDS, lambda: sender.paste()(), lambda: sender.prepared({"op": "undo"})())
    print(f"Bare view {bare:.1f} ms, cell save {save:.1f} ms, paste of {LINES} lines {paste:.0f} ms.")
    figures = [
        ("A cell save, against the bare view", save / bare, 2.0),
        (f"A paste of {LINES} lines, in cell saves", paste / save, 40),
    ]
    met = [
        report(label, f"{figure:.2f}", f"at most {most:g}", figure <= most) for label, figure, most in figures
    ]
    return all(met)


if __name__ == "__main__":
    run(measure)
