"""Exports beside the bare libraries that write them.

Each runs in a job's child process, as a request's would, from reading the database to the finished file. The
child is new, and has done one small export so that its libraries are loaded, as on a server in use.
"""

import argparse
import os
import tempfile
import time
from typing import Any, NamedTuple

import django


class Run(NamedTuple):
    seconds: float
    megabytes: float


class Bench:
    def __init__(self, repeats: int, *, by_cpu: bool) -> None:
        from benchmarks.export_studies import make_study

        self.repeats, self.by_cpu, self.warm_up = repeats, by_cpu, make_study(200)

    def export(self, study: int, format_name: str, query: str = "", repeats: int = 0) -> Run:
        return self.best("export", (self.warm_up, format_name, query), (study, format_name, query), repeats)

    def bare(self, name: str, small: list[Any], lines: list[Any]) -> Run:
        return self.best(name, (small,), (lines,))

    def best(self, name: str, small: tuple[Any, ...], arguments: tuple[Any, ...], repeats: int = 0) -> Run:
        from benchmarks.export_studies import timed
        from exchange.jobs.process import end_idle_children, run_task

        runs = []
        for _each in range(repeats or self.repeats):
            end_idle_children()
            run_task(timed, name, *small)
            start = time.perf_counter()
            used = run_task(timed, name, *arguments).result
            # A server would not send the bare library its lines, so that is left out of its time.
            waited = time.perf_counter() - start if name == "export" else used["seconds"]
            runs.append(Run(used["cpu"] if self.by_cpu else waited, used["megabytes"]))
        return min(runs)


def _ratio(name: str, ours: Run, other: Run, most: float) -> None:
    ratio = ours.seconds / other.seconds
    verdict = "met" if ratio <= most else "MISSED"
    print(f"{name}: {ours.seconds:.2f} s / {other.seconds:.2f} s = {ratio:.2f} (at most {most:g}: {verdict})")


def _memory(name: str, ours: Run, most: int) -> None:
    verdict = "met" if ours.megabytes <= most else "MISSED"
    print(f"{name}: {ours.megabytes:.0f} MB in {ours.seconds:.1f} s (at most {most} MB: {verdict})")


def spreadsheets(bench: Bench, large: int) -> None:
    from benchmarks.export_studies import make_study, worksheet_cells

    cells = worksheet_cells(large)
    small, workbook, flat = make_study(2000), bench.export(large, "xlsx"), bench.export(large, "csv")
    _ratio("Workbook of 20,000 rows / bare XlsxWriter", workbook, bench.bare("excel", cells[:200], cells), 2)
    _ratio("Workbook of 20,000 rows / 2,000 rows", workbook, bench.export(small, "xlsx"), 12)
    _memory("Workbook of 20,000 rows", workbook, 500)
    _ratio("CSV of 20,000 rows / 2,000 rows", flat, bench.export(small, "csv"), 12)
    _memory("CSV of 20,000 rows", flat, 500)


def reports(bench: Bench) -> None:
    from benchmarks.export_studies import make_study, printed_tables

    study = make_study(1000)
    for name, query in (("worksheets", "sections=worksheets"), ("all sections and charts", "")):
        bare = bench.bare("pdf", printed_tables(bench.warm_up, query), printed_tables(study, query))
        _ratio(f"PDF of 1,000 rows, {name} / bare Typst", bench.export(study, "pdf", query), bare, 2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cpu", action="store_true", help="compare processor time, for a busy machine")
    parser.add_argument("--quick", action="store_true", help="one run of each, and no 20,000-row reports")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="guideword-benchmark-") as folder:
        os.environ.update(GUIDEWORD_HOME=folder, DATABASE_URL="", DJANGO_SETTINGS_MODULE="guideword.settings")
        django.setup()
        from benchmarks.export_studies import make_study
        from guideword.database import prepare_database

        prepare_database()
        bench, large = Bench(1 if options.quick else 2, by_cpu=options.cpu), make_study(20_000)
        spreadsheets(bench, large)
        reports(bench)
        if not options.quick:
            _memory("PDF of 20,000 rows, in volumes", bench.export(large, "pdf", repeats=1), 2000)
            _memory("Word report of 20,000 rows", bench.export(large, "docx", repeats=1), 2000)


if __name__ == "__main__":
    main()
