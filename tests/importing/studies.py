"""Studies for the round trips, made through the API."""

from exchange.archive import export_archive
from hazop.models import Study


def archive_of(study):
    return export_archive(Study.objects.get(pk=study if isinstance(study, int) else study["id"]))


def furnish(owner, study):
    """A little of each of hazop's kinds. Recommendation 1 and 3 are deleted, so 2 is the only number."""
    spent = owner.create("recommendations", study=study["id"], text="Withdrawn")
    kept = owner.create("recommendations", study=study["id"], text="Add a trip", due="2027-03-04")
    last = owner.create("recommendations", study=study["id"], text="Withdrawn too")
    owner.delete("recommendations", spent)
    owner.delete("recommendations", last)
    valve = owner.create("safeguards", study=study["id"], text="Relief valve", tag="PSV-1", pfd=0.01)
    alarm = owner.create("safeguards", study=study["id"], text="Alarme de nível", criteria=["specific"])
    rating = {"likelihood": "5", "frequency": 0.0125, "severity": {"overall": "2"}}
    links = {"safeguards": [alarm["id"], valve["id"]], "recommendations": [kept["id"]]}
    row = owner.add_row(study["id"], ratings={"current": rating}, **links)
    first = owner.create("nodes", study=study["id"], title="Put first", position=1)
    owner.create("deviations", node=first["id"], text="No flow", no_credible_cause=True)
    person = owner.create("participants", study=study["id"], name="Scribe")
    owner.create("meetings", study=study["id"], start="09:00", nodes=[first["id"]], attendees=[person["id"]])
    owner.create("questions", study=study["id"], row=row["id"], text="Is the dyke sized?")
    owner.create("comments", row=row["id"], text="Check the datasheet")
    return row
