"""Writers who send each edit until it is answered, and viewers who resume, as the pages do."""

import json
import random
from http.client import HTTPException
from itertools import count
from threading import Event, Thread

from tests.streams import EventStream, StreamRefused

_PAUSE_SECONDS = 0.1


class NoAnswer(Exception):
    pass


class Person(Thread):
    def __init__(self, meeting, number):
        super().__init__(daemon=True)
        self.meeting, self.number, self.chance = meeting, number, random.Random(number)
        self.leaving, self.error, self.failures = Event(), None, 0

    def run(self):
        try:
            self.work()
        except Exception as error:
            self.error = error

    def insist(self, act):
        """Calls `act` with a server picked at random, until one answers."""
        while not self.meeting.abandoned.is_set():
            try:
                return act(self.chance.choice(self.meeting.servers))
            except (OSError, HTTPException, NoAnswer):
                self.failures += 1
                self.meeting.abandoned.wait(3 * _PAUSE_SECONDS)
        raise NoAnswer("the meeting was abandoned")


class Writer(Person):
    """Each edit carries a mark of its own, which the check looks for afterwards."""

    def __init__(self, meeting, number):
        super().__init__(meeting, number)
        self.acknowledged, self.refused = [], 0

    def work(self):
        ways = [self.type_in_page, self.post_comment, self.append_note]
        for turn in count(self.number):
            if self.leaving.wait(self.chance.uniform(0, _PAUSE_SECONDS)):
                return
            ways[turn % len(ways)](self.chance.choice(self.meeting.rows), f"w{self.number}e{turn}")

    def type_in_page(self, row, mark):
        """The comment has no key, so only the edit's receipt keeps it from being made twice."""
        rating = {"frequency": self.chance.choice([0.5, 0.02, 3e-4]), "severity": {"overall": "3"}}
        steps = {
            f"{mark}-comment": {
                "op": "create",
                "kind": "comment",
                "values": {"row": row["key"], "text": f"{mark}-comment"},
            },
            mark: {
                "op": "update",
                "kind": "row",
                "key": row["key"],
                "values": {"consequence": mark, "ratings": {"current": rating}},
            },
        }
        seen = self.meeting.sequence_on_screen()
        edit = {"id": mark, "client": f"tab{self.number}", "seen": seen, "steps": list(steps.values())}
        form = {"user": "teammate", "edits": json.dumps({"since": seen, "edits": [edit]})}

        def send(server):
            with self.meeting.browser.at(server.url) as browser:
                answer = browser.post(f"/studies/{self.meeting.study['id']}/edits/", data=form)
            _expect(answer.status_code, 200)
            return answer.json()

        for text, result in zip(steps, self.insist(send)["results"][mark], strict=True):
            assert result["status"] in ("ok", "conflict"), result
            self.note(text, result["status"] == "ok")

    def post_comment(self, row, mark):
        comment, key = {"row": row["id"], "text": mark}, {"Idempotency-Key": f"{row['id']}-{mark}"}
        self.insist(lambda server: _expect(server.api().call("POST", "comments/", comment, key).status, 201))
        self.note(mark, stored=True)
        pfd = {"pfd": self.chance.choice([0.1, 0.01])}
        path = f"safeguards/{self.meeting.safeguard['id']}/"
        self.insist(lambda server: _expect(server.api().call("PATCH", path, pfd).status, 200))

    def append_note(self, row, mark):
        """Read, change, write. If-Match is all that keeps one writer from wiping out another's mark."""

        def attempt(server):
            current = server.api().call("GET", f"rows/{row['id']}/")
            _expect(current.status, 200)
            notes, version = current.body["notes"].split(), {"If-Match": current.headers["ETag"]}
            if mark in notes:
                return 200  # an earlier try was stored, and its answer was lost
            status = (
                server.api()
                .call("PATCH", f"rows/{row['id']}/", {"notes": " ".join([*notes, mark])}, version)
                .status
            )
            return _expect(status, 200, 412)

        self.note(mark, self.insist(attempt) == 200)

    def note(self, mark, stored):
        if stored:
            self.acknowledged.append(mark)
        else:
            self.refused += 1


class Viewer(Person):
    """Builds its own copy of the study from the stream alone."""

    def __init__(self, meeting, number):
        super().__init__(meeting, number)
        self.sequence, self.records = 0, {}

    def work(self):
        while not self.leaving.is_set():
            self.insist(self.follow)

    def follow(self, server):
        try:
            stream = EventStream.of_api(server.api("viewer"), self.meeting.study, self.sequence)
        except StreamRefused as refusal:
            _expect(refusal.status, 200)
        with stream:
            for event in stream:
                self.apply(event.data)
                if self.leaving.is_set():
                    return

    def apply(self, change):
        assert change["sequence"] == self.sequence + 1, f"{change['sequence']} came after {self.sequence}"
        name = change["kind"], change["id"]
        if change["action"] == "delete":
            del self.records[name]
        else:
            self.records[name] = self.records.get(name, {}) | change["after"]
        self.sequence += 1


def _expect(status, *expected):
    """A 503 asks for another try. A page would give an edit up on a 500, so that fails the run."""
    if status == 503:
        raise NoAnswer
    assert status in expected, f"the server answered {status}"
    return status
