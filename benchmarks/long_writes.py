"""What each long write does to a save in another study, on SQLite: python -m benchmarks.long_writes [WORD…]

A typist saves every 10 ms on a real server, and the slowest of those saves is reported. A WORD, such as
`matrix`, picks one of the functions below.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.edits import Sender, pasted
from benchmarks.importing import write_workbook
from benchmarks.running import run, session_of
from benchmarks.worksheet import Typist, in_turns, serving

LARGE, NODE, SENT, LINES = 20_000, 2_000, 5_050, 5_000
MOST_MILLISECONDS, MOST_SAVES = 250, 10
SERVER = [sys.executable, "-m", "guideword", "serve", "--no-browser", "--port", "0"]

# Each is one or more writes that build on each other, by name.
Writes = Iterator[tuple[str, Callable[[], object]]]


class Program(Sender):
    def call(self, method: str, path: str, **body: Any) -> Callable[[], object]:
        path = "/api/v1/" + path.format(study=self.typist.study.id)
        return partial(self.request, method, path, json.dumps(body).encode(), "application/json")

    def and_back(self, name: str, write: Callable[[], object], *, redo: bool = False) -> Writes:
        yield name, write
        yield "  that is undone", self.call("POST", "studies/{study}/undo/")
        if redo:
            yield "  and redone", self.call("POST", "studies/{study}/redo/")


def pastes(program: Program) -> Writes:
    """The grid takes 500 lines at a time. A program may send the same steps for many more."""
    yield from program.and_back("500 lines are pasted", program.paste(), redo=True)
    steps = pasted(program.deviation.key, LINES)
    yield from program.and_back(f"{LINES:,} lines are pasted", program.prepared(*steps), redo=True)


def nodes(program: Program) -> Writes:
    from hazop.models import Node

    small, *others = Node.objects.filter(study=program.typist.study).order_by("position")
    yield "a 200-row node is duplicated", program.call("POST", f"nodes/{small.id}/duplicate/")
    chosen = [each.id for each in others[: NODE // 200]]
    copy = program.call("POST", "studies/{study}/copy-nodes/", source=small.study_id, nodes=chosen)
    yield f"nodes with {NODE:,} rows are copied", copy
    large = others[0]
    for at, deviation in enumerate(small.study.deviation_set.filter(node__in=chosen).order_by("id"), 1):
        deviation.node, deviation.position = large, at
        deviation.save()
    yield f"a {NODE:,}-row node is duplicated", program.call("POST", f"nodes/{large.id}/duplicate/")
    yield from program.and_back(
        f"a {NODE:,}-row node is deleted", program.call("DELETE", f"nodes/{large.id}/")
    )


def replacing(program: Program) -> Writes:
    replace = program.call("POST", "studies/{study}/replace/", find="V-12", replace="D-12")
    yield from program.and_back(f"a text is replaced throughout {LARGE:,} rows", replace)
    replace = program.call("POST", "studies/{study}/replace/", find="e V-1", replace="e D-1")
    yield "  and another, in more cells", replace


def lopa(program: Program) -> Writes:
    from benchmarks.lopa_growth import study_to_send

    study = study_to_send(SENT)
    yield (
        f"{SENT:,} rows are sent to LOPA",
        program.call("POST", "lopa-scenarios/send/", study=study, severity="4"),
    )
    yield "  that is undone", program.call("POST", f"studies/{study}/undo/")


def matrix(program: Program) -> Writes:
    moves = {"severity": {"1": "2", "2": "3", "3": "4", "4": "5", "5": "1"}}
    change = program.call("PATCH", "studies/{study}/", matrix_moves=moves)
    yield from program.and_back(f"all {LARGE:,} ratings move on the matrix", change)


def numbering(program: Program) -> Writes:
    change = program.call("PATCH", "studies/{study}/", form={"numbering": {"row": "S-{n:05}"}})
    yield f"{LARGE:,} rows are renumbered", change
    change = program.call("PATCH", "studies/{study}/", form={"numbering": {"frozen": True}})
    yield "  and their numbers frozen", change


def revisions(program: Program) -> Writes:
    issue = program.call("POST", "revisions/", study=program.typist.study.id, label="A")
    yield f"a revision of {LARGE:,} rows is issued", issue
    yield "  and a copy made to revalidate", program.call("POST", "studies/{study}/revalidate/")


def imports(program: Program) -> Writes:
    from importing.limits import MAX_ROWS_ADDED, MAX_ROWS_ADDED_WITH_LOPA

    with tempfile.TemporaryDirectory() as folder:
        plain, with_lopa = Path(folder, "plain.xlsx"), Path(folder, "lopa.csv")
        write_workbook(plain, MAX_ROWS_ADDED)
        lines = (
            f"N{at // 200},D{at // 10},Cause {at},Fire {at},4,0.1,Trip LSH-{at // 5},0.01\n"
            for at in range(MAX_ROWS_ADDED_WITH_LOPA)
        )
        header = "Node,Deviation,Cause,Consequence,Severity,Initiating frequency,Safeguards,PFD\n"
        with_lopa.write_text(header + "".join(lines))
        for name, file in (
            (f"{MAX_ROWS_ADDED:,} rows", plain),
            (f"{MAX_ROWS_ADDED_WITH_LOPA:,} with LOPA", with_lopa),
        ):
            command = [sys.executable, "-m", "guideword", "import", str(file), "--owner", "benchmark"]
            command += ["--study", str(program.typist.study.id)]
            yield (
                f"{name} are imported into a study",
                partial(subprocess.run, command, check=True, capture_output=True),
            )


def backup(program: Program) -> Writes:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "guideword", "backup", f"{folder}/backup.zip"]
        yield "a backup is made", partial(subprocess.run, command, check=True, capture_output=True)


def deletion(program: Program) -> Writes:
    from benchmarks.export_studies import make_study
    from hazop.models import Study

    # One that has issued a revision cannot be deleted.
    study = make_study(LARGE)

    def delete() -> None:
        """Until the last of it has left the database."""
        program.call("DELETE", f"studies/{study}/")()
        while Study.objects.filter(pk=study).exists():
            time.sleep(0.2)

    yield f"a study of {LARGE:,} rows is deleted", delete


def slowest_save_during(write: Callable[[], object], other: Typist) -> float:
    with ThreadPoolExecutor(1) as pool:
        working, waits = pool.submit(write), [other.save()]
        while not working.done():
            time.sleep(0.01)
            waits.append(other.save())
    working.result()
    return max(waits)


def measure() -> bool:
    from benchmarks.export_studies import make_study
    from benchmarks.meetings import report
    from impact.index.keeping import keep_up

    studies, met = [make_study(rows) for rows in (2000, 2000, LARGE)], []
    keep_up()
    with serving(SERVER) as port:
        other, small, large = (Typist(port, session_of("benchmark"), each) for each in studies)
        (save,) = in_turns(100, other.save)
        most = max(MOST_MILLISECONDS, MOST_SAVES * save)
        print(f"An idle save takes {save:.1f} ms. The slowest, in ms, while:")
        for group in (
            pastes,
            lopa,
            replacing,
            matrix,
            revisions,
            nodes,
            numbering,
            imports,
            backup,
            deletion,
        ):
            if sys.argv[1:] and group.__name__ not in sys.argv[1:]:
                continue
            for name, write in group(Program(small if group is pastes else large)):
                start = time.perf_counter()
                wait = slowest_save_during(write, other)
                label = f"{name} ({time.perf_counter() - start:.1f} s)"
                met.append(report(label, f"{wait:.0f}", f"at most {most:.0f}", wait <= most))
    return all(met)


if __name__ == "__main__":
    run(measure)
