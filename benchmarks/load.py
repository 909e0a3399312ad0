"""60 meetings of 25 viewers, with an edit a second in each, against one such meeting alone."""

import argparse
import asyncio
import random
import sys
import time
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, field
from statistics import mean

import psutil

from benchmarks.meetings import Meeting, Site, add_server_options, milliseconds, report, running_site

VIEWERS = 25
_WARM_UP_SECONDS = 5
_SATURATION_SECONDS = 15
_MOST_MEETINGS = 400
_UNUSABLE_MILLISECONDS = 1000


@dataclass
class Run:
    reach: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    megabytes: list[float] = field(default_factory=list)
    cores: float = 0
    # The share of the processor that a virtual machine's host took away.
    stolen: float = 0

    def describe(self, meetings: int) -> None:
        print(
            f"{meetings:>3} meeting(s), {len(self.reach):>5} edits: to the last viewer in "
            f"{milliseconds(self.reach, 50):.1f} ms (median), {milliseconds(self.reach):.1f} ms (95th); "
            f"{len(self.errors)} errors; server on {self.cores:.2f} cores, {max(self.megabytes):.0f} MB; "
            f"{self.stolen:.0f}% stolen",
            *sorted(set(self.errors)),
            flush=True,
        )


class Plant:
    def __init__(self, site: Site, presence: bool) -> None:
        self.site, self.presence = site, presence
        self.meetings: list[Meeting] = []
        self.chance = random.Random(1)

    async def run(self, count: int, seconds: int) -> Run:
        while len(self.meetings) < count:
            self.meetings.append(await asyncio.to_thread(Meeting, self.site))
        for index, meeting in enumerate(self.meetings):
            await meeting.seat(VIEWERS if index < count else 0)
        await self._meet(self.meetings[:count], _WARM_UP_SECONDS)
        run = await self._meet(self.meetings[:count], seconds)
        run.describe(count)
        return run

    async def _meet(self, meetings: Sequence[Meeting], seconds: int) -> Run:
        """Each edit goes at a random moment of its second, whether or not the last one has been answered."""
        run, processes = Run(), self.site.server.processes()
        started, used = time.monotonic(), sum(sum(each.cpu_times()[:2]) for each in processes)

        async def some_time(act: Callable[[], Awaitable[tuple[float, float] | None]]) -> None:
            await asyncio.sleep(self.chance.random())
            try:
                if times := await act():
                    run.reach.append(times[1])
            except (OSError, EOFError) as error:
                run.errors.append(repr(error))

        psutil.cpu_times_percent()
        async with asyncio.TaskGroup() as tasks:
            for second in range(seconds):
                for meeting in meetings:
                    tasks.create_task(some_time(meeting.save))
                    if self.presence:
                        tasks.create_task(some_time(meeting.say_present))
                run.megabytes.append(sum(each.memory_info().rss for each in processes) / 1e6)
                await asyncio.sleep(started + second + 1 - time.monotonic())
        run.cores = (sum(sum(each.cpu_times()[:2]) for each in processes) - used) / (
            time.monotonic() - started
        )
        run.stolen = getattr(psutil.cpu_times_percent(), "steal", 0)
        return run


async def measure(plant: Plant, options: argparse.Namespace) -> bool:
    alone = await plant.run(1, max(options.seconds // 3, 10))
    loaded = await plant.run(options.meetings, options.seconds)
    ratio = milliseconds(loaded.reach) / milliseconds(alone.reach)
    errors = len(alone.errors + loaded.errors) + plant.site.server.log.read_text().count(" ERROR ")
    # Caches and pools fill during the first third.
    third = len(loaded.megabytes) // 3
    growth = mean(loaded.megabytes[-third:]) / mean(loaded.megabytes[third:-third]) - 1
    peak = max(loaded.megabytes)
    met = [
        report("Errors", str(errors), "0", not errors),
        report(
            "Edit to last viewer over one meeting's, 95th percentiles",
            f"{ratio:.2f}",
            "at most 3",
            ratio <= 3,
        ),
        report("Memory of the server's processes", f"{peak:.0f} MB", "under 1000 MB", peak < 1000),
        report("Its growth from the second third to the last", f"{growth:+.1%}", "under 2%", growth < 0.02),
    ]
    if options.saturation:
        await find_saturation(plant, options.meetings, 3 * milliseconds(alone.reach))
    for meeting in plant.meetings:
        await meeting.leave()
    return all(met)


async def find_saturation(plant: Plant, count: int, target: float) -> None:
    """Half as many meetings again at each step, until an edit takes a second or something fails."""
    on_target = usable = 0
    while count <= _MOST_MEETINGS:
        run = await plant.run(count, _SATURATION_SECONDS)
        if run.errors or milliseconds(run.reach) > _UNUSABLE_MILLISECONDS:
            break
        on_target = count if milliseconds(run.reach) <= target else on_target
        usable, count = count, count + max(count // 2, 1)
    print(f"Most meetings within 3 times one alone: {on_target}. Most within a second: {usable}.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_server_options(parser, "postgresql", 2)
    parser.add_argument("--meetings", type=int, default=60)
    parser.add_argument("--seconds", type=int, default=90, help="under load; at least 3")
    parser.add_argument(
        "--presence", action="store_true", help="add the viewers' signs of life, one a second"
    )
    parser.add_argument("--saturation", action="store_true", help="then add meetings until it gives way")
    options = parser.parse_args()
    print(f"{options.database}, workers: {options.workers}")
    with running_site(options.database, options.workers) as site:
        return 0 if asyncio.run(measure(Plant(site, options.presence), options)) else 1


if __name__ == "__main__":
    sys.exit(main())
