"""A study with a record of every kind. Each app's module adds its own, and may return more names."""

import io
from importlib import import_module
from importlib.util import find_spec

from django.conf import settings
from PIL import Image

from hazop.models import Study
from hazop.services.kinds import KINDS


def _picture():
    content = io.BytesIO()
    Image.new("RGB", (40, 30), "white").save(content, "PNG")
    return content.getvalue()


FILES = {
    "tags": ("tags.csv", b"Tag,Description\nP-1,Feed pump\n"),
    "picture": ("plan.png", _picture()),
    "worksheet": ("sheet.csv", b"Node,Deviation,Cause,Consequence\nTank,High level,Valve sticks,Overflow\n"),
}
_RATED = {"current": {"frequency": 0.0125, "severity": {"overall": "2"}}}


class Furnished:
    """`word` goes into every text, so that a leak shows."""

    def __init__(self, api, word, members):
        self.api, self.word = api, word
        self.origin = origin = api.create("studies", title=word)["id"]
        for name, role in members:
            api.create("memberships", study=origin, user=name, role=role)
        api.create("lopa-library-entries", study=origin, library="layers", code="own", name=word, value=0.1)
        for _row in range(2):
            api.add_row(origin, consequence=word, ratings=_RATED)
        self.id = api.create(f"studies/{origin}/revalidate", title=word)["study"]
        self.row, self.node = (api.list(each, study=self.id)[0]["id"] for each in ("rows", "nodes"))
        self.safeguard = self.add("safeguards", text=word)
        self.action = self.add("recommendations", text=word, owner=api.user.username)
        api.update("rows", {"id": self.row}, safeguards=[self.safeguard], recommendations=[self.action])

    def add(self, collection, **values):
        return self.api.create(collection, study=self.id, **values)["id"]

    def upload(self, path, file="picture", **fields):
        answer = self.api.upload(path, *FILES[file], **fields)
        assert answer.status < 300, answer.content
        return answer.body.get("id")


def furnish(api, word, members=()):
    """Gives each name that the table of routes can use."""
    study = Furnished(api, word, members)
    names = {"study": study.id, "origin": study.origin}
    for app in ("accounts", "jobs", *settings.STUDY_APPS):
        if find_spec(f"{__name__}.{app}"):
            names |= import_module(f"{__name__}.{app}").furnish(study) or {}
    for name, record in records_of(study.id).items():
        names |= {name: record.id, f"{name}_key": record.key}
    return names


def records_of(study_id):
    """One of each kind. A new kind needs a line in its app's module."""
    found = {"study": Study.objects.get(pk=study_id)}
    for name, kind in KINDS.items():
        if name not in found:
            records = kind.objects.filter(study=study_id).order_by("id")
            found[name] = records.last() if name == "membership" else records.first()
            assert found[name], f"tests/access/furnishing/ makes no {name}"
    return found
