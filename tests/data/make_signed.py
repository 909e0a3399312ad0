"""Writes the files of a `signed/` folder with the release that runs it, from that release's own folder.

GUIDEWORD_HOME=EMPTY_FOLDER PYTHONPATH=. python make_signed.py OUTPUT_FOLDER
"""

import gzip
import os
import sqlite3
import subprocess
import sys
from pathlib import Path


def guideword(*arguments):
    subprocess.run([sys.executable, "-m", "guideword", *arguments], check=True, input=b"owner-password-1\n")


def waive_all(api, study):
    for finding in api.get(f"studies/{study}/findings/?limit=1000")["results"]:
        api.create("waivers", study=study, finding=finding["id"], reason="Accepted by the team")


def design_functions(api, study):
    sized = [each["sif"] for each in api.list("lopa-scenarios", study=study) if each["sif"]]
    for number, safeguard in enumerate(list(dict.fromkeys(sized))[:2], 1):
        function = api.create("safety-functions", safeguard=safeguard, link_pfd=True)["id"]
        for role, tag in (("sensor", "PT"), ("logic_solver", "PLC"), ("final_element", "XV")):
            rates = {"lambda_du": 1e-6, "lambda_dd": 0, "source": "Invented"}
            device = api.create("devices", study=study, tag=f"{tag}-90{number}", **rates)["id"]
            times = {"test_interval_h": 8760, "mttr_h": 8, "mrt_h": 8}
            api.create(
                "voting-groups", function=function, role=role, voting="1oo1", devices=[device], **times
            )


def sign(api, study):
    """A revalidation of the study, with confirmed rows, waivers and a revision."""
    design_functions(api, study)
    first, second, *_others = api.list("rows", study=study)
    api.update("studies", {"id": study}, extra_columns=["Shutdown needed", "Área"])
    action = api.create("recommendations", study=study, text="Fit a guard", owner="owner", due="2030-01-31")
    api.update("recommendations", action, status="done", response="Fitted")
    api.update("recommendations", action, status="verified")
    waiting = api.create("recommendations", study=study, text="Write a procedure", owner="owner")
    api.update("rows", first, extra={"Shutdown needed": "Yes", "Área": "Sul"}, notes="See above")
    api.update("rows", second, recommendations=[*second["recommendations"], action["id"], waiting["id"]])
    api.create("meetings", study=study, date="2026-03-02", start="09:00", end="12:00")
    waive_all(api, study)
    copy = api.call("POST", f"studies/{study}/revalidate/", {}).body["study"]
    for review in api.list("reviews", study=copy)[:-1]:
        api.update("reviews", review, confirmed=True)
    waive_all(api, copy)
    api.create("revisions", study=copy, label="A", approved_by="Plant manager")
    return copy


def main(output):
    import django

    guideword("user", "add", "owner", "--password-stdin")
    os.environ["DJANGO_SETTINGS_MODULE"] = "guideword.settings"
    django.setup()
    from django.conf import settings

    from accounts.models import ApiToken, User
    from hazop.extensions import EXAMPLES
    from hazop.services.studies import new_study
    from tests.clients import Api, DjangoTransport

    settings.ALLOWED_HOSTS = ["testserver"]
    user = User.objects.get()
    api = Api(DjangoTransport(user), user)
    for name in ("oil-terminal", "lng-terminal"):
        with new_study(user, EXAMPLES[name].values()) as writer:
            EXAMPLES[name].fill(writer)
        exported = api.call("GET", f"studies/{sign(api, writer.study.id)}/export/json/").content
        (output / f"{name}.json.gz").write_bytes(gzip.compress(exported, mtime=0))
    ApiToken.objects.all().delete()
    guideword("backup", output / "backup.zip")
    database, copy = Path(settings.DATABASES["default"]["NAME"]), output / "copy"
    sqlite3.connect(database).execute("VACUUM INTO ?", [str(copy)])
    (output / f"{database.name}.gz").write_bytes(gzip.compress(copy.read_bytes(), mtime=0))
    copy.unlink()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
