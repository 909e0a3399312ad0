"""One study with writers and viewers at work, and the count at the end."""

import json
import subprocess
import sys
import time
from collections import Counter
from dataclasses import dataclass
from threading import Event

from tests.faults.people import Viewer, Writer
from tests.streams import Visitor

_PATIENCE_SECONDS = 120


@dataclass
class Outcome:
    acknowledged: int
    stored: int
    refused_as_conflicts: int
    tries_unanswered: int
    lost: int
    stored_twice_or_unacknowledged: int
    viewers_astray: int
    results_changed_by_recalculation: int

    @property
    def is_sound(self):
        faults = self.lost, self.stored_twice_or_unacknowledged, self.viewers_astray
        return self.acknowledged > 0 and not any(faults) and not self.results_changed_by_recalculation


class Meeting:
    def __init__(self, servers, writers=4):
        self.servers, self.api, self.abandoned = servers, servers[0].api(), Event()
        self.study = servers[0].new_study()
        self.safeguard = self.api.create(
            "safeguards",
            study=self.study["id"],
            text="Relief valve",
            pfd=0.01,
            criteria=["specific", "independent", "dependable", "auditable"],
        )
        self.rows = [self.api.add_row(self.study["id"], safeguards=[self.safeguard["id"]]) for _ in range(3)]
        for row in self.rows:
            self.api.create(
                "lopa-scenarios", row=row["id"], initiating_frequency=0.1, layers=[self.safeguard["id"]]
            )
        self.browser = Visitor(servers[0].url).sign_in("teammate")
        self.writers = [Writer(self, number) for number in range(writers)]
        self.viewers = [Viewer(self, number) for number in range(3)]

    def __enter__(self):
        for person in self.viewers + self.writers:
            person.start()
        self.go_on()
        return self

    def __exit__(self, *error):
        self.abandoned.set()
        for person in self.viewers + self.writers:
            person.leaving.set()

    def sequence_on_screen(self):
        return max(viewer.sequence for viewer in self.viewers)

    def acknowledged(self):
        return sum(len(writer.acknowledged) for writer in self.writers)

    def unanswered(self):
        return sum(writer.failures for writer in self.writers)

    def go_on(self, edits=10):
        goal = self.acknowledged() + edits
        self.wait_until(lambda: self.acknowledged() >= goal)

    def suffer(self, tries=4):
        """Waits until the fault has been felt."""
        goal = self.unanswered() + tries
        self.wait_until(lambda: self.unanswered() >= goal)

    def wait_until(self, condition):
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not condition():
            assert time.monotonic() < deadline, "the meeting has stalled"
            self._raise_errors()
            time.sleep(0.02)
        self._raise_errors()

    def end(self):
        for writer in self.writers:
            writer.leaving.set()
        self.wait_until(lambda: not any(writer.is_alive() for writer in self.writers))
        last = self.api.read("studies", self.study)["sequence"]
        self.wait_until(lambda: all(viewer.sequence == last for viewer in self.viewers))
        found = self._examine()
        acknowledged = Counter(mark for writer in self.writers for mark in writer.acknowledged)
        stored = Counter(found["marks"])
        records = {(kind, number): values for kind, number, values in found["records"]}
        return Outcome(
            acknowledged=acknowledged.total(),
            stored=stored.total(),
            refused_as_conflicts=sum(writer.refused for writer in self.writers),
            tries_unanswered=self.unanswered(),
            lost=(acknowledged - stored).total(),
            stored_twice_or_unacknowledged=(stored - acknowledged).total(),
            viewers_astray=sum(viewer.records != records for viewer in self.viewers),
            results_changed_by_recalculation=found["recalculated"],
        )

    def _examine(self):
        command = [sys.executable, "-m", "tests.faults.examination", str(self.study["id"])]
        return json.loads(subprocess.check_output(command, env=self.servers[0].environment))

    def _raise_errors(self):
        for person in self.viewers + self.writers:
            if person.error:
                raise person.error
