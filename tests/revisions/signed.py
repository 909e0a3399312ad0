"""What must still hold in the studies of tests/data/*/signed. As a script, it looks at a data folder."""

import os
import sys


def what_lapsed(api, study):
    lapsed = []
    moments = [each["id"] for each in api.list("revisions", study=study)]
    reviews = api.list("reviews", study=study)
    assert bool(moments) == bool(reviews)
    for moment in [*moments, *(["origin"] if reviews else [])]:
        found = api.get(f"studies/{study}/comparison/?from={moment}")
        if moment == "origin":
            found["records"] = [each for each in found["records"] if not _is_the_copys_own(each)]
        lapsed += [
            each for part in ("added", "removed", "changed", "risks", "records") for each in found[part]
        ]

    waivers = api.list("waivers", study=study)
    held = api.get(f"studies/{study}/findings/?waived=true&limit=1000")["results"]
    assert waivers
    lapsed += sorted({each["finding"] for each in waivers} - {each["id"] for each in held})

    assert not reviews or {each["state"] for each in reviews} == {"confirmed", "pending"}
    for row in api.list("rows", study=study) if reviews else ():
        # A review is looked at again only when its row is written.
        api.update("rows", row, notes="For a moment")
        api.update("rows", row, notes=row["notes"])
    states = {each["key"]: each["state"] for each in api.list("reviews", study=study)}
    return lapsed + [each for each in reviews if states[each["key"]] != each["state"]]


def _is_the_copys_own(change):
    return change["kind"] == "waiver" or [cell["path"] for cell in change["cells"]] == [["title"]]


def main():
    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "guideword.settings"
    django.setup()
    from django.conf import settings

    from accounts.models import User
    from tests.clients import Api, DjangoTransport

    settings.ALLOWED_HOSTS = ["testserver"]
    api = Api(DjangoTransport(User.objects.get()))
    studies = api.list("studies")
    assert len(studies) == 4
    lapsed = [(study["title"], each) for study in studies for each in what_lapsed(api, study["id"])]
    sys.exit("\n".join(map(str, lapsed)) or None)


if __name__ == "__main__":
    main()
