"""Search and completion within one study, without regard to case or accents."""

from typing import Any

from django.db.models import Count, Min, QuerySet

from hazop.methods.text import fold
from hazop.models import Cause, Deviation, Node, Recommendation, Row, Safeguard, Study
from hazop.services.kinds import Values, kind_of

MOST_HITS = 60
_MOST_SUGGESTIONS = 8
_MOST_WORDS = 12

CITED: dict[str, type[Any]] = {"safeguards": Safeguard, "recommendations": Recommendation}
COMPLETED: dict[str, tuple[type[Any], str]] = {
    "deviation": (Deviation, "text"),
    "cause": (Cause, "text"),
    "consequence": (Row, "consequence"),
    "detection": (Row, "detection"),
}


def matching(records: QuerySet[Any], query: str) -> QuerySet[Any]:
    for word in _words(query):
        records = records.filter(folded__contains=word)
    return records


def search(study: Study, query: str) -> list[Values]:
    """Hits in worksheet order. A safeguard or recommendation is found in each row that cites it."""
    if not _words(query):
        return []
    hits = []
    for model, path in ((Node, ""), (Deviation, "node"), (Cause, "deviation__node")):
        records = matching(kind_of(model).objects.filter(study=study), query)
        for record in (records.select_related(path) if path else records)[:MOST_HITS]:
            hits.append(_hit(record, _matching_field(record, query)))
    rows = (
        Row.objects.filter(study=study)
        .select_related("cause__deviation__node")
        .order_by(*Row.WORKSHEET_ORDER)
    )
    hits += [_hit(row, _matching_field(row, query)) for row in matching(rows, query)[:MOST_HITS]]
    unlinked = []
    for field, model in CITED.items():
        found = {each.id: each for each in matching(model.objects.filter(study=study), query)[:MOST_HITS]}
        citing = list(rows.filter(**{f"{field}__in": found}).distinct()[:MOST_HITS])
        linked = kind_of(Row).linked_ids(field, [row.id for row in citing])
        for row in citing:
            hits += [_hit(row, field, found[each].text) for each in linked[row.id] if each in found]
        unlinked += [
            {"kind": kind_of(model).name, "id": each.id, "key": each.key, "field": "text", "text": each.text}
            | {"number": "", "node": None}
            for each in model.objects.filter(pk__in=found, rows=None)
        ]
    hits.sort(key=lambda hit: [int(part) for part in hit["number"].split(".")])
    return (hits + unlinked)[:MOST_HITS]


def suggest(study: Study, field: str, query: str) -> list[Values]:
    """Whole records for a link field, the most cited first; earlier texts for the others."""
    if field in CITED:
        records = matching(CITED[field].objects.filter(study=study), query).annotate(uses=Count("rows"))
        best = list(records.order_by("-uses", "id")[:_MOST_SUGGESTIONS])
        snapshots = kind_of(CITED[field]).snapshots(best)
        return [
            {"text": each.text, "uses": each.uses, "record": s}
            for each, s in zip(best, snapshots, strict=True)
        ]
    model, column = COMPLETED[field]
    texts = matching(model.objects.filter(study=study), query).values(column)
    counted = texts.annotate(uses=Count("id"), first=Min("id")).order_by("-uses", "first")[:100]
    found = [{"text": each[column], "uses": each["uses"]} for each in counted if _has(each[column], query)]
    return found[:_MOST_SUGGESTIONS]


def _words(query: str) -> list[str]:
    return fold(query[:500].replace("\0", " ")).split()[:_MOST_WORDS]


def _has(text: str, query: str) -> bool:
    return bool(text) and all(word in fold(text) for word in _words(query))


def _matching_field(record: Any, query: str) -> str:
    lines = zip(kind_of(type(record)).searched, record.folded.split("\n"), strict=False)
    return max(lines, key=lambda line: sum(word in line[1] for word in _words(query)))[0]


def lineage(record: Any) -> list[Any]:
    """From the node down to this record."""
    parent = kind_of(type(record)).parent
    return [*lineage(getattr(record, parent)), record] if parent else [record]


def _hit(record: Any, field: str, text: str = "") -> Values:
    ancestors = lineage(record)
    value = text or getattr(record, field)
    return {
        "kind": kind_of(type(record)).name,
        "id": record.id,
        "key": record.key,
        "field": field,
        "text": value if isinstance(value, str) else "; ".join(value.values()),
        "number": ".".join(str(each.position) for each in ancestors),
        "node": ancestors[0].key,
    }
