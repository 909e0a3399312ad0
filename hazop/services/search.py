"""Search within one study, without regard to case or accents."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from hazop.form import Form
from hazop.methods.text import fold
from hazop.models import Cause, Deviation, Node, Recommendation, Row, Safeguard, Study
from hazop.services.kinds import Values, kind_of
from hazop.services.own_columns import value_text
from hazop.services.referring import numbered, placed_rows

MOST_HITS = 60
_MOST_WORDS = 12

_CITED: dict[str, type[Any]] = {"safeguards": Safeguard, "recommendations": Recommendation}
_ABOVE_ROWS: dict[type[Any], tuple[str, ...]] = {Node: (), Deviation: ("node",), Cause: ("deviation__node",)}


def words_of(query: str) -> list[str]:
    return fold(query[:500].replace("\0", " ")).split()[:_MOST_WORDS]


def matching(records: QuerySet[Any], query: str) -> QuerySet[Any]:
    for word in words_of(query):
        records = records.filter(folded__contains=word)
    return records


def search(study: Study, query: str) -> list[Values]:
    """Hits in worksheet order. A safeguard or recommendation is found in each row that cites it.

    A hit's `column` is the id of its column in the form, and `own` says whether that is the team's own.
    """
    if not words_of(query):
        return []
    form, rows = study.current_form(), placed_rows(study)
    found = [*numbered(study, query.strip()), *matching(rows, query)[:MOST_HITS]]
    for model, above in _ABOVE_ROWS.items():
        found += matching(model.objects.filter(study=study), query).select_related(*above)[:MOST_HITS]
    hits = [(record, _best_cell(form, record, query)) for record in dict.fromkeys(found)]
    unlinked = []
    for field, model in _CITED.items():
        cells = {each.id: _best_cell(form, each, query) for each in _cited(study, model, query)}
        citing = list(rows.filter(**{f"{field}__in": cells}).distinct()[:MOST_HITS])
        linked = kind_of(Row).linked_ids(field, [row.id for row in citing])
        for row in citing:
            hits += [(row, cells[each] | {"field": field}) for each in linked[row.id] if each in cells]
        unlinked += [
            _named(each) | cells[each.id] | {"number": "", "node": None}
            for each in model.objects.filter(pk__in=cells, rows=None)
        ]
    hits.sort(key=lambda hit: [each.position for each in lineage(hit[0])])
    placed = [
        _named(each) | cell | {"number": each.number, "node": lineage(each)[0].key} for each, cell in hits
    ]
    return (placed + unlinked)[:MOST_HITS]


def lineage(record: Any) -> list[Any]:
    """From the node down to this record."""
    parent = kind_of(type(record)).parent
    return [*lineage(getattr(record, parent)), record] if parent else [record]


def cell_of(form: Form, record: Any, field: str, own: str = "") -> Values:
    """Where the form shows a field of a record, or with `own` a value of its `extra`."""
    kind = kind_of(type(record))
    columns = (each for each in form.columns if (each.on, each.field) == (kind.name, field))
    column = next((each for each in columns if not own or each.id == own), None)
    label = column.label if column else own or str(kind.fields[field].verbose_name).capitalize()
    text = value_text(record.extra[own]) if own else getattr(record, field)
    return {
        "field": field,
        "column": column.id if column else None,
        "own": bool(own),
        "label": label,
        "text": text,
    }


def _cited(study: Study, model: type[Any], query: str) -> list[Any]:
    records = model.objects.filter(study=study)
    found = list(matching(records, query)[:MOST_HITS])
    if model is Recommendation:
        name = " ".join(words_of(query))
        digits = name[1:] if name[1:].isascii() and name[1:].isdigit() and len(name) < 10 else "0"
        named = records.filter(label__iexact=name) | records.filter(label="", number=digits)
        found += [each for each in named if fold(each.shown_number) == name]
    return found


def _cells(form: Form, record: Any) -> Iterator[Values]:
    for field in kind_of(type(record)).searched:
        for own in record.extra if field == "extra" else [""]:
            yield cell_of(form, record, field, own)


def _best_cell(form: Form, record: Any, query: str) -> Values:
    words = words_of(query)
    return max(_cells(form, record), key=lambda cell: sum(word in fold(cell["text"]) for word in words))


def _named(record: Any) -> Values:
    return {"kind": kind_of(type(record)).name, "id": record.id, "key": record.key}
