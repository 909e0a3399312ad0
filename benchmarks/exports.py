"""Exports beside the bare libraries that write them.

Each runs in a job's child process, as a request's would, from reading the database to the finished file. The
child is new, and has done one small export so that its libraries are loaded, as on a server in use.
A ratio is the median of five rounds.
"""

import argparse
import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median
from typing import Any, NamedTuple

import django


class Run(NamedTuple):
    seconds: float
    megabytes: float


class Work(NamedTuple):
    name: str
    warm_up: tuple[Any, ...]
    arguments: tuple[Any, ...]


class Bench:
    def __init__(self, rounds: int, *, by_cpu: bool) -> None:
        from benchmarks.export_studies import make_study

        self.rounds, self.by_cpu, self.warm_up = rounds, by_cpu, make_study(200)

    def export(self, study: int, format_name: str, query: str = "") -> Work:
        return Work("export", (self.warm_up, format_name, query), (study, format_name, query))

    def in_turns(self, *works: Work) -> list[list[Run]]:
        """Each work's runs. Taking turns lets a slow spell of the machine fall on both sides of a ratio."""
        rounds = [[self.run(work) for work in works] for _each in range(self.rounds)]
        return [list(runs) for runs in zip(*rounds, strict=True)]

    def run(self, work: Work) -> Run:
        from benchmarks.export_studies import timed
        from jobs.process import end_idle_children, run_task

        end_idle_children()
        run_task(timed, work.name, *work.warm_up)
        start = time.perf_counter()
        used = run_task(timed, work.name, *work.arguments).result
        # A server would not send the bare library its lines, so that is left out of its time.
        waited = time.perf_counter() - start if work.name == "export" else used["seconds"]
        return Run(used["cpu"] if self.by_cpu else waited, used["megabytes"])


def ratio(name: str, ours: list[Run], others: list[Run], most: float) -> None:
    ratios = [one.seconds / other.seconds for one, other in zip(ours, others, strict=True)]
    seconds, middle = median(run.seconds for run in ours), median(ratios)
    verdict = f"at most {most:g}: {'met' if middle <= most else 'MISSED'}"
    print(f"{name}: {seconds:.2f} s, {middle:.2f}, from {min(ratios):.2f} to {max(ratios):.2f} ({verdict})")


def memory(name: str, runs: list[Run], most: int) -> None:
    peak = max(runs, key=lambda run: run.megabytes)
    verdict = "met" if peak.megabytes <= most else "MISSED"
    print(f"{name}: {peak.megabytes:.0f} MB in {peak.seconds:.1f} s (at most {most} MB: {verdict})")


def spreadsheets(bench: Bench, large: int) -> None:
    from benchmarks.export_studies import make_study, worksheet_cells

    cells, small = worksheet_cells(large), make_study(2000)
    bare, workbook, small_workbook, flat, small_flat = bench.in_turns(
        Work("excel", (cells[:200],), (cells,)),
        *(bench.export(study, format_name) for format_name in ("xlsx", "csv") for study in (large, small)),
    )
    ratio("Workbook of 20,000 rows / bare XlsxWriter", workbook, bare, 1.4)
    ratio("Workbook of 20,000 rows / 2,000 rows", workbook, small_workbook, 12)
    memory("Workbook of 20,000 rows", workbook, 500)
    ratio("CSV of 20,000 rows / 2,000 rows", flat, small_flat, 12)
    memory("CSV of 20,000 rows", flat, 500)


def reports(bench: Bench) -> None:
    from benchmarks.export_studies import make_study, printed_tables

    study = make_study(1000)
    for name, query, most in (("worksheets", "sections=worksheets", 1.2), ("every section", "", 1.5)):
        typst = Work("pdf", (printed_tables(bench.warm_up, query),), (printed_tables(study, query),))
        ours, bare = bench.in_turns(bench.export(study, "pdf", query), typst)
        ratio(f"PDF of 1,000 rows, {name} / bare Typst", ours, bare, most)


@contextmanager
def scratch_data_folder() -> Iterator[None]:
    with tempfile.TemporaryDirectory(prefix="guideword-benchmark-") as folder:
        os.environ.update(GUIDEWORD_HOME=folder, DATABASE_URL="", DJANGO_SETTINGS_MODULE="guideword.settings")
        django.setup()
        from guideword.database import prepare_database

        prepare_database()
        yield


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cpu", action="store_true", help="compare processor time, for a busy machine")
    parser.add_argument("--quick", action="store_true", help="one run of each")
    parser.add_argument("--large", action="store_true", help="also the PDF and Word reports of 20,000 rows")
    options = parser.parse_args()
    with scratch_data_folder():
        from benchmarks.export_studies import make_study

        bench, large = Bench(1 if options.quick else 5, by_cpu=options.cpu), make_study(20_000)
        spreadsheets(bench, large)
        reports(bench)
        if options.large:
            memory("PDF of 20,000 rows, in volumes", [bench.run(bench.export(large, "pdf"))], 2000)
            memory("Word report of 20,000 rows", [bench.run(bench.export(large, "docx"))], 2000)


if __name__ == "__main__":
    main()
