"""Whether an export's time and memory grow in step with the work: ten times the scenarios, or the text.

Each runs once, in a job's child process, as in exports.py.
"""

import argparse

from benchmarks.exports import Bench, memory, ratio, scratch_data_folder

_FORMATS = {"pdf": "PDF", "docx": "Word", "xlsx": "Workbook"}


def growth(bench: Bench, what: str, small: int, large: int) -> None:
    runs = {name: bench.in_turns(*(bench.export(each, name) for each in (small, large))) for name in _FORMATS}
    for name, (few, many) in runs.items():
        ratio(f"{_FORMATS[name]}, ten times the {what}", many, few, 12)
        memory(f"{_FORMATS[name]}, ten times the {what}", many, 1000)
    for size, index in (("smaller", 0), ("larger", 1)):
        ratio(f"Word / PDF, {what}, the {size}", runs["docx"][index], runs["pdf"][index], 2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cpu", action="store_true", help="compare processor time, for a busy machine")
    parser.add_argument("--scenarios", type=int, default=300, help="in the smaller study")
    options = parser.parse_args()
    with scratch_data_folder():
        from benchmarks.export_studies import make_lopa_study, make_wordy_study

        bench = Bench(1, by_cpu=options.cpu)
        growth(bench, "text in a cell", *map(make_wordy_study, (3200, 32_000)))
        growth(bench, "LOPA scenarios", *map(make_lopa_study, (options.scenarios, 10 * options.scenarios)))


if __name__ == "__main__":
    main()
