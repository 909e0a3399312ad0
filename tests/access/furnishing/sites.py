import json

from tests.access.furnishing import FILES
from tests.access.furnishing.impact import keep_bypass

_TEMPLATE = {
    "format": "guideword-template",
    "version": 1,
    "key": "a",
    "name": "A",
    "study": {},
    "records": {},
}
FILES["setup"] = ("a.template.json", json.dumps(_TEMPLATE).encode())


def furnish(study):
    """The site's name does not hold the study's word, since its members may know it."""
    api = study.api
    site = api.create("sites", name="Refinery")["id"]
    for each in (study.id, study.origin):
        api.update("studies", {"id": each}, site_id=site)
    source = {"name": "Loop fails", "value": 0.1, "source": "Records"}
    entry = api.create("site-library-entries", site=site, library="events", values=source)["id"]
    api.post(f"studies/{study.id}/site-library/{entry}/")
    api.update("site-library-entries", {"id": entry}, values={"value": 0.2})
    api.create("copied-rows", row=study.row, source=study.word)
    return {
        "site_entry": entry,
        "template": api.create(
            "templates", study=api.create("studies", title="Blank")["id"], name="Usual", site=site
        )["id"],
        "bypass": keep_bypass(study, site),
        "site": site,
        "empty_site": api.create("sites", name="Depot")["id"],
        "site_member": api.create("site-members", site=site, user="bystander")["id"],
    }
