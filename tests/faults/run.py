import argparse
import sys
import tempfile
from pathlib import Path

from tests.faults.meeting import Meeting
from tests.faults.pasting import kill_during_a_paste
from tests.faults.scenarios import FAULTS as TESTED
from tests.faults.scenarios import site

# The last is too slow for the tests.
FAULTS = {database: [*faults, (kill_during_a_paste, 4, 10)] for database, faults in TESTED.items()}


def main():
    names = [fault.__name__ for fault, _writers, _times in FAULTS["postgresql"]]
    parser = argparse.ArgumentParser(
        "scripts/faults", description="Counts acknowledged edits against stored ones."
    )
    parser.add_argument("--database", choices=FAULTS, help="default: both")
    parser.add_argument("--fault", choices=names, help="default: all")
    parser.add_argument("--times", type=int, help="how often each strikes")
    options = parser.parse_args()
    sound = True
    for database in [options.database] if options.database else FAULTS:
        with tempfile.TemporaryDirectory() as folder, site(database, Path(folder)) as (servers, cluster):
            for fault, writers, times in FAULTS[database]:
                if options.fault in (None, fault.__name__):
                    with Meeting(servers, writers) as meeting:
                        fault(meeting, cluster, options.times or times)
                        outcome = meeting.end()
                    sound &= outcome.is_sound
                    counts = ", ".join(f"{name.replace('_', ' ')} {n}" for name, n in vars(outcome).items())
                    verdict = "ok" if outcome.is_sound else "FAILED"
                    print(
                        f"{verdict}: {database}, {fault.__name__} × {options.times or times}: {counts}",
                        flush=True,
                    )
    return 0 if sound else 1


if __name__ == "__main__":
    sys.exit(main())
