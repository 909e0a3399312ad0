"""Studies for the round trips."""

from datetime import date

from hypothesis import strategies as st

from archive import export_archive
from hazop.models import Cause, Deviation, Node, Recommendation, Row, Safeguard, Study
from hazop.services.studies import new_study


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


_LEVELS = st.sampled_from("12345")
_RATINGS = st.dictionaries(
    st.sampled_from(["before", "current", "after"]),
    st.fixed_dictionaries(
        {
            "likelihood": st.none() | _LEVELS,
            "frequency": st.none() | st.floats(1e-9, 10),
            "severity": st.dictionaries(st.sampled_from(["overall", "people"]), _LEVELS),
        }
    ),
)
_AWKWARD = [
    "=1+1",
    "'=1",
    "as above",
    "none",
    "-",
    "• a\n• b",
    "1. a\n2. b",
    "1,250",
    "007",
    "R2: x",
    "Node 2: x",
]


def draw_study(user, data, characters):
    texts = st.text(characters, max_size=12) | st.sampled_from(_AWKWARD)
    names = texts.filter(str.strip)

    def some(most, model, **strategies):
        drawn = data.draw(st.lists(st.fixed_dictionaries(strategies), min_size=model is Node, max_size=most))
        return [writer.create(model, values) for values in drawn]

    def among(records):
        return st.lists(st.sampled_from(records), max_size=3) if records else st.just([])

    place = st.integers(1, 3)
    about = {"title": data.draw(names), "scope": data.draw(texts), "extra_columns": ["Shift", "Cause"]}
    with new_study(user, about) as writer:
        safeguards = some(3, Safeguard, text=names, pfd=st.none() | st.floats(1e-9, 1))
        days = st.dates(date(1990, 1, 1), date(2090, 1, 1)).map(str)
        actions = some(3, Recommendation, text=names, owner=texts, due=st.none() | days)
        cells = {"consequence": texts, "notes": texts, "ratings": _RATINGS}
        cells |= {"extra": st.dictionaries(st.sampled_from(about["extra_columns"]), texts)}
        cells |= {"safeguards": among(safeguards), "recommendations": among(actions)}
        for node in some(2, Node, title=names, position=place):
            for deviation in some(2, Deviation, node=st.just(node), text=texts, position=place):
                for cause in some(2, Cause, deviation=st.just(deviation), text=texts, position=place):
                    some(2, Row, cause=st.just(cause), position=place, **cells)
    return writer.study
