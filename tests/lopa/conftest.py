from copy import deepcopy

import pytest

from accounts.models import User
from hazop.models import Study
from hazop.models.records import new_key
from hazop.services.steps import apply_edit

CRITERIA = ["specific", "independent", "dependable", "auditable"]


def rated(severity="4", **more):
    by_category = severity if isinstance(severity, dict) else {"overall": severity}
    return {"current": {"severity": by_category, **more}}


def figures(result):
    return result["mitigated_frequency"], result["rrf"], result["sil"]


class Plant:
    """A study on process-5x5, where severities 1 to 5 tolerate 1e-1 to 1e-5 a year."""

    def __init__(self, api, study):
        self.api, self.study = api, study

    def add(self, collection, **fields):
        return self.api.create(collection, study=self.study["id"], **fields)

    def layer(self, pfd, text="Layer", **fields):
        return self.add("safeguards", **{"text": text, "pfd": pfd, "criteria": CRITERIA} | fields)

    def scenario(self, frequency=0.1, layers=(), severity="4", **fields):
        ids = [each["id"] for each in layers]
        row = self.api.add_row(self.study["id"], ratings=rated(severity), safeguards=ids)
        return self.api.create(
            "lopa-scenarios", row=row["id"], initiating_frequency=frequency, layers=ids, **fields
        )

    def result(self, scenario):
        return self.api.read("lopa-scenarios", scenario)["result"]

    def row(self, scenario):
        return self.api.get(f"rows/{scenario['row']}/")

    def current(self, scenario):
        return self.row(scenario)["ratings"]["current"]

    def adopt(self, scenario):
        return self.api.post(f"lopa-scenarios/{scenario['id']}/adopt/")

    def refusal(self, method, path, **body):
        answer = self.api.call(method, path, body)
        assert answer.status == 400, answer.content
        return answer.body

    def undo(self, verb="undo"):
        return self.api.post(f"studies/{self.study['id']}/{verb}/")


@pytest.fixture
def plant(owner, study):
    return Plant(owner, study)


def page_edit(api, study, *steps, name=None):
    """Sends steps as a page does, and gives their results."""
    user = User.objects.get(username=api.user.username)
    seen = Study.objects.get(pk=study["id"]).sequence
    edit = {"id": name or new_key(), "seen": seen, "steps": deepcopy(list(steps))}
    return apply_edit(user, study["id"], user.username, edit)[0]


def updating(kind, record, **values):
    return {"op": "update", "kind": kind, "key": record["key"], "values": values}
