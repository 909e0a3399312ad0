"""How soon an edit reaches 25 viewers, against the round trip of a save that nobody watches."""

import argparse
import asyncio
import sys

from benchmarks.meetings import Meeting, Site, add_server_options, milliseconds, report, running_site
from tests.postgres import execute

VIEWERS = 25
_ROUNDS = 6


async def measure(site: Site, saves: int) -> bool:
    meeting = Meeting(site)
    alone: list[float] = []
    watched: list[float] = []
    await _series(meeting, 30)
    # By turns, so that whatever else the machine does weighs on both.
    for _round in range(_ROUNDS):
        await meeting.seat(0)
        alone += [answered for answered, _seen in await _series(meeting, saves // _ROUNDS)]
        await meeting.seat(VIEWERS)
        watched += [seen for _answered, seen in await _series(meeting, saves // _ROUNDS)]
    before = _connections(site)
    await meeting.seat(VIEWERS + 200)
    await asyncio.sleep(1)
    more = _connections(site) - before
    await meeting.leave()

    for label, times in (("Save with no viewers", alone), (f"Edit reaches all {VIEWERS} viewers", watched)):
        print(
            f"{label}: median {milliseconds(times, 50):.1f} ms, 95th percentile {milliseconds(times):.1f} ms"
        )
    reach = milliseconds(watched)
    ratio = reach / milliseconds(alone)
    return all(
        [
            report("Reach over round trip, 95th percentiles", f"{ratio:.2f}", "at most 3", ratio <= 3),
            report("Reach, 95th percentile", f"{reach:.1f} ms", "at most 150 ms", reach <= 150),
            # A pool may grow by a few while they arrive.
            report(
                "Database connections for each of 200 more idle viewers", f"{more / 200:.2f}", "0", more < 5
            ),
        ]
    )


async def _series(meeting: Meeting, count: int) -> list[tuple[float, float]]:
    await asyncio.sleep(0.5)
    times = []
    for _save in range(count):
        times.append(await meeting.save())
        await asyncio.sleep(0.03)
    return times


def _connections(site: Site) -> int:
    if url := site.server.environment["DATABASE_URL"]:
        return int(execute(url, "SELECT count(*) FROM pg_stat_activity WHERE usename IS NOT NULL")[0][0])
    files = (file.path for process in site.server.processes() for file in process.open_files())
    return sum(path.endswith("guideword.sqlite3") for path in files)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_server_options(parser, "sqlite", 1)
    parser.add_argument("--saves", type=int, default=300, help="with viewers, and as many without")
    options = parser.parse_args()
    print(f"{options.database}, workers: {options.workers}")
    with running_site(options.database, options.workers) as site:
        return 0 if asyncio.run(measure(site, options.saves)) else 1


if __name__ == "__main__":
    sys.exit(main())
