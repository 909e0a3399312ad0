"""A study with a record of every kind."""

import io
from datetime import timedelta

from django.utils import timezone
from PIL import Image

from hazop.models import Study
from hazop.services.kinds import KINDS
from hazop.services.members import invitation_secret
from importing.models import ImportRecord, Upload
from jobs.models import Job


def _picture():
    content = io.BytesIO()
    Image.new("RGB", (40, 30), "white").save(content, "PNG")
    return content.getvalue()


FILES = {
    "picture": ("plan.png", _picture()),
    "worksheet": ("sheet.csv", b"Node,Deviation,Cause,Consequence\nTank,High level,Valve sticks,Overflow\n"),
}
_RATED = {"current": {"frequency": 0.0125, "severity": {"overall": "2"}}}


def furnish(api, word, members=()):
    """Gives each name that routes.txt can use. `word` is in every text, so that a leak shows."""
    origin = api.create("studies", title=word)
    for name, role in members:
        api.create("memberships", study=origin["id"], user=name, role=role)
    api.create("lopa-library-entries", study=origin["id"], library="layers", code="own", name=word, value=0.1)
    for _row in range(2):
        api.add_row(origin["id"], consequence=word, ratings=_RATED)
    study = api.create(f"studies/{origin['id']}/revalidate", title=word)["study"]
    row = api.list("rows", study=study)[0]

    def add(collection, **values):
        return api.create(collection, study=study, **values)["id"]

    def upload(path, **fields):
        answer = api.upload(path, *FILES["picture"], **fields)
        assert answer.status < 300, answer.content
        return answer.body.get("id")

    node = api.list("nodes", study=study)[0]["id"]
    safeguard, spare = add("safeguards", text=word), add("safeguards", text=word)
    action = add("recommendations", text=word, owner=api.user.username)
    api.update("rows", row, safeguards=[safeguard], recommendations=[action])
    add("memberships", user="bystander", role="viewer")
    add("invitations", expires=(timezone.now() + timedelta(days=1)).isoformat())
    add("meetings", nodes=[node], attendees=[add("participants", name=word)])
    add("questions", text=word)
    add("comments", row=row["id"], text=word)
    add("human-tasks")
    add("event-trees", initiating_frequency=0.1, branches={"fire": {"name": word, "probability": 1}})
    group = add("consequence-groups")
    scenario = add("lopa-scenarios", row=row["id"], initiating_frequency=0.1, group=group)
    add("lopa-factors", scenario=scenario, probability=0.5)
    add("frequency-links", row=row["id"], scenario=scenario)
    add("calibrations")
    function = add("safety-functions", safeguard=safeguard)
    add("voting-groups", function=function, devices=[add("devices", tag=word)])
    add("furia-models")
    substance = add("substances", name=word, cas="")
    add(
        "screenings",
        row=row["id"],
        accident="contamination",
        substance=substance,
        inventory_t=50,
        frequency=1e-4,
    )
    add("marks", drawing=upload("drawings/", study=study), node=node, points=[[0, 0], [1, 1]])
    upload("evidence/", recommendation=action)
    add("waivers", finding=api.get(f"studies/{study}/findings/")["results"][0]["id"], reason=word)
    upload(f"studies/{study}/logo/")
    add("revisions", label="A")
    add("closures", action="close")
    add("closures", action="reopen", reason=word)
    ImportRecord.objects.create(study_id=study, file_name=word)
    job = Job.objects.create(
        user=api.user, study_id=study, title=word, state="done", file_name="a.csv", content_type="text/csv"
    )

    names = {"study": study, "origin": origin["id"], "spare_safeguard": spare, "job_key": job.key}
    records = records_of(study)
    for name, record in records.items():
        names |= {name: record.id, f"{name}_key": record.key}
    return names | {
        "drawing_file": records["drawing"].file,
        "invitation_secret": invitation_secret(records["invitation"]),
        "upload_key": Upload.objects.create(user=api.user, file_name=word, content=b"").key,
        "mapping": api.create("import-mappings", name=word, choices={})["id"],
        "token": api.create("tokens", name=word)["id"],
    }


def records_of(study_id):
    """One of each kind. A new kind needs a line in `furnish`."""
    found = {"study": Study.objects.get(pk=study_id)}
    for name, kind in KINDS.items():
        if name not in found:
            records = kind.objects.filter(study=study_id).order_by("id")
            found[name] = records.last() if name == "membership" else records.first()
            assert found[name], f"tests/access/furnishing.py makes no {name}"
    return found
