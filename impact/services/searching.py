"""Search across the studies that a user may read."""

from collections.abc import Sequence

from django.db.models import QuerySet

from hazop.models import Row, Study
from hazop.services.kinds import Values
from impact.index.finding import Hit, Hits
from impact.index.keeping import Indexed, caught_up
from impact.methods.terms import readings
from impact.services.describing import Rows, place_values, records_of, safeguard_name, titles_of

LONGEST_QUERY = 500


def clean_query(text: str) -> str:
    return " ".join(text[:LONGEST_QUERY].replace("\0", " ").split())


def search(studies: QuerySet[Study], query: str) -> tuple[Hits, list[Indexed]]:
    """The hits, and the studies that were searched. `studies` must have passed the gate."""
    indexed = caught_up(studies)
    return Hits(indexed, readings(clean_query(query), {study.tag_pattern for study in indexed})), indexed


def described(hits: Sequence[Hit]) -> list[Values]:
    ids = {hit.record_id for hit in hits if hit.kind == "row"}
    rows, titles = Rows(ids), titles_of(hit.study_id for hit in hits)
    others = records_of((hit.kind, hit.record_id) for hit in hits if hit.kind != "row")
    advised = Row.recommendations.through.objects.filter(row__in=ids).order_by("id")
    recommendations: dict[int, list[str]] = {each: [] for each in ids}
    for row, text in advised.values_list("row", "recommendation__text"):
        recommendations[row].append(text)
    found = []
    for study, kind, pk in hits:
        if kind == "row" and pk in rows:
            row = rows.records[pk]
            texts = (row.detection, row.notes, row.alarp, *row.extra.values())
            found.append(
                rows.values(pk)
                | {"study_title": titles.get(study, ""), "kind": kind, "id": pk, "text": row.consequence}
                | {"safeguards": [*map(safeguard_name, rows.safeguards[pk])]}
                | {"recommendations": recommendations[pk]}
                | {"notes": [each for each in texts if each and isinstance(each, str)]}
            )
        elif (kind, pk) in others:
            found.append(place_values(kind, others[kind, pk], titles))
    return found
