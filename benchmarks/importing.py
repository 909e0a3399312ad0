"""Importing a workbook, side by side with python-calamine's bare read of it.

Run: python -m benchmarks.importing
Each measure has a process and a SQLite database of its own.
"""

import json
import os
import random
import resource
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import xlsxwriter
from python_calamine import CalamineWorkbook

FEW, MANY = 2_000, 20_000
_HEADER = "Node, Deviation, Cause, Consequence, Safeguards, Likelihood, Severity, Frequency (1/yr), Risk"
_HEADER += ", Recommendations, Owner, Due date, Notes"
_PROSE = (
    "valve pump line vessel flow level pressure relief control fails opens closes blocked leak fire "
    "release operator upstream downstream cooling heat steam tank overflow trip alarm bypass drain vent seal"
)
_WORDS = _PROSE.split()
_CELLS = ["TTTTM", "TTTMM", "TTMMN", "TMMNN", "MMNNN"]


def worksheet(count: int) -> Iterator[list[Any]]:
    """200 rows to a node, 10 to a deviation and 2 to a cause. No two causes or consequences are alike."""
    chance = random.Random(0)

    def text(words: int) -> str:
        return " ".join(chance.choices(_WORDS, k=words)).capitalize()

    yield _HEADER.split(", ")
    for number in range(count):
        if number % 200 == 0:
            node = f"Unit {number // 200} {text(4)}"
            safeguards = [f"{text(6)} PSV-{number + each}" for each in range(25)]
        if number % 10 == 0:
            deviation = f"{text(2)} {number}"
        if number % 2 == 0:
            cause, cited = f"{text(12)} FV-{number}", "\n".join(chance.sample(safeguards, 2))
        likelihood, severity = chance.randint(1, 5), chance.randint(1, 5)
        frequency = float(f"{chance.uniform(1, 9.9):.1f}e{likelihood - 6}")
        rating = [likelihood, severity, frequency, _CELLS[severity - 1][likelihood - 1]]
        action = [f"{text(14)} {number}", text(2), "2027-03-15"] if number % 10 == 3 else ["", "", ""]
        notes = text(8) if number % 7 == 0 else ""
        yield [node, deviation, cause, f"{text(16)} V-{number}", cited, *rating, *action, notes]


def write_workbook(path: Path, count: int) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("HAZOP")
        for number, row in enumerate(worksheet(count)):
            sheet.write_row(number, 0, row)


def timed(work: Callable[[], object]) -> tuple[float, float]:
    """Seconds on the clock, and of the processor."""
    start = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - start[0], time.process_time() - start[1]


def measure(path: Path, count: int) -> dict[str, float]:
    import django

    django.setup()
    from accounts.models import User
    from guideword.database import prepare_database
    from hazop.models import Row
    from importing.saving import import_file
    from importing.sources import Source

    prepare_database()
    user, studies = User.objects.create(username="benchmark"), []
    ours, bare = [], []
    for _ in range(3):
        ours.append(timed(lambda: studies.append(import_file(user, Source(path.name, path.read_bytes())))))
        bare.append(timed(lambda: CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )
    rated = Row.objects.filter(study=studies[-1]["study"], ratings__current__fuzzy_risk__gt=0)
    assert rated.count() == count
    (seconds, processor), (bare_seconds, bare_processor) = (
        map(min, zip(*each, strict=True)) for each in (ours, bare)
    )
    return {
        "seconds": seconds,
        "bare": bare_seconds,
        "processor": processor / bare_processor,
        "megabytes": megabytes,
    }


def in_own_process(folder: Path, count: int) -> Any:
    path = folder / f"{count}.xlsx"
    write_workbook(path, count)
    variables = {"GUIDEWORD_HOME": str(folder / str(count)), "DJANGO_SETTINGS_MODULE": "guideword.settings"}
    command = [sys.executable, "-m", "benchmarks.importing", str(path), str(count)]
    return json.loads(subprocess.check_output(command, env=os.environ | variables | {"DATABASE_URL": ""}))


def longest_wait_for_the_lock(folder: Path) -> float:
    """Takes SQLite's write lock fifty times a second, as a meeting's saves would, during an import."""
    home = folder / str(MANY)
    command = [
        sys.executable,
        "-m",
        "guideword",
        "import",
        str(folder / f"{MANY}.xlsx"),
        "--owner",
        "benchmark",
    ]
    variables = {"GUIDEWORD_HOME": str(home), "DATABASE_URL": ""}
    database = sqlite3.connect(home / "guideword.sqlite3", timeout=30, isolation_level=None)
    waits = []
    with subprocess.Popen(
        command, env=os.environ | variables, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as importer:
        while importer.poll() is None:
            waits.append(timed(lambda: database.executescript("BEGIN IMMEDIATE; COMMIT"))[0])
            time.sleep(0.02)
    assert importer.returncode == 0
    return max(waits)


def main() -> int:
    if len(sys.argv) > 1:
        print(json.dumps(measure(Path(sys.argv[1]), int(sys.argv[2]))))
        return 0
    with tempfile.TemporaryDirectory() as folder:
        few, many = (in_own_process(Path(folder), count) for count in (FEW, MANY))
        wait = longest_wait_for_the_lock(Path(folder))
    print(f"{MANY:,} rows: {many['seconds']:.2f} s to import, {many['bare']:.3f} s for calamine to read")
    print(f"{FEW:,} rows: {few['seconds']:.2f} s to import")
    print(f"Longest wait of another writer during the import: {wait * 1000:.0f} ms")
    figures = [
        ("times the bare read", many["seconds"] / many["bare"], 8),
        ("times the bare read, in processor time", many["processor"], 8),
        (f"times the import of {FEW:,} rows", many["seconds"] / few["seconds"], 12),
        ("MB at the peak", many["megabytes"], 300),
    ]
    for unit, value, target in figures:
        print(f"  {value:.1f} {unit} (target {target}): {'met' if value <= target else 'MISSED'}")
    print(f"  The goal is 5 times the bare read. This is {many['seconds'] / many['bare'] / 5:.2f} of it.")
    return int(any(value > target for _unit, value, target in figures))


if __name__ == "__main__":
    sys.exit(main())
