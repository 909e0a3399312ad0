"""How long a file that is past a limit takes to refuse, and how much memory.

Run: python -m benchmarks.refusals [WORD]
Each is read in a process of its own, as the command and the API read it. A WORD picks cases.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.oversized import CASES

SECONDS, MEGABYTES = 2, 500


def measure(path: Path) -> tuple[str, float, float]:
    import django

    django.setup()
    from importing.reading import ReadError
    from importing.sources import Source
    from jobs.child import peak_megabytes

    start, code = time.process_time(), ""
    try:
        Source(path.name, path.read_bytes()).try_to_read()
    except ReadError as error:
        code = error.problem.code
    return code, time.process_time() - start, peak_megabytes()


def main(word: str = "", path: str = "") -> int:
    if path:
        print(json.dumps(measure(Path(path))))
        return 0
    missed = 0
    with tempfile.TemporaryDirectory() as folder:
        variables = {"GUIDEWORD_HOME": folder, "DJANGO_SETTINGS_MODULE": "guideword.settings"}
        file = Path(folder, "file")
        for name in (name for name in CASES if word in name):
            make, expected = CASES[name]
            file.write_bytes(make())
            command = [sys.executable, "-m", "benchmarks.refusals", name, str(file)]
            code, seconds, peak = json.loads(subprocess.check_output(command, env=os.environ | variables))
            is_met = code == expected and seconds <= SECONDS and peak <= MEGABYTES
            missed += not is_met
            verdict = "met" if is_met else "MISSED"
            print(f"{name:48} {seconds:5.2f} s {peak:4.0f} MB  {code or 'accepted':18} {verdict}", flush=True)
    print(f"Processor time, without the start of the process. Targets: {SECONDS} s and {MEGABYTES} MB.")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
