"""Rows and other records of several studies, as plain values, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from hazop.methods.numbering import dotted
from hazop.methods.rating import governing
from hazop.models import Row, Safeguard, Study
from hazop.services.bulk import batches
from hazop.services.cross_references import referred_to
from hazop.services.kinds import KINDS, Values
from impact.index.sources import SOURCES
from lopa.services.reading import read_all

_LEVELS = ("cause__deviation__node", "cause__deviation", "cause")
_ABOVE = {
    "node_title": "cause__deviation__node__title",
    "deviation_text": "cause__deviation__text",
    "cause_text": "cause__text",
    **{
        f"{name}_{at}": f"{level}__{name}"
        for at, level in enumerate(_LEVELS)
        for name in ("serial", "position")
    },
}


def studies_by_id(ids: Iterable[int]) -> dict[int, Study]:
    """Only for ids that have passed the gate."""
    return Study.objects.only(
        "title", "method", "tag_pattern", "departed_tags", "matrix_definition", "origin"
    ).in_bulk(set(ids))


def titles_of(ids: Iterable[int]) -> dict[int, str]:
    return dict(Study.objects.filter(pk__in=set(ids)).values_list("id", "title"))


class Rows:
    """Some rows with their safeguards. One that has just been deleted is not among them."""

    def __init__(self, ids: Collection[int]) -> None:
        self.records: dict[int, Any] = {}
        self.safeguards: dict[int, list[Any]] = defaultdict(list)
        for batch in batches(sorted(ids)):
            self.records |= {row.id: row for row in read_all(Row.objects.filter(pk__in=batch), **_ABOVE)}
            cited = Row.safeguards.through.objects.filter(row__in=batch).order_by("id")
            fields = ("safeguard", "safeguard__key", "safeguard__text", "safeguard__tag")
            for row, pk, key, text, tag in cited.values_list("row", *fields):
                self.safeguards[row].append(Safeguard(id=pk, key=key, text=text, tag=tag))

    def __contains__(self, row_id: int | None) -> bool:
        return row_id in self.records

    def order(self, row_id: int) -> tuple[int, ...]:
        row = self.records[row_id]
        return row.study_id, row.position_0, row.position_1, row.position_2, row.position

    def values(self, row_id: int) -> Values:
        row = self.records[row_id]
        above = (getattr(row, f"serial_{at}") or getattr(row, f"position_{at}") for at in range(len(_LEVELS)))
        return {
            "study": row.study_id,
            "row": row.id,
            "number": dotted((*above, row.position), row.label),
            "node_title": row.node_title,
            "deviation_text": row.deviation_text,
            "cause_text": row.cause_text,
            "consequence": row.consequence,
        }

    def risk_class(self, row_id: int, study: Study) -> Values | None:
        """With its safeguards in service. A cross-reference has that of the row it refers to."""
        rating, matrix = referred_to(self.records[row_id]).ratings.get("current"), study.risk_matrix
        code = rating and (rating.get("risk") or governing(matrix, rating).risk)
        if code not in matrix.class_ranks:
            return None
        rank = matrix.class_ranks[code]
        return {**matrix.definition["classes"][rank - 1], "standing": rank / len(matrix.class_ranks)}


def safeguard_name(safeguard: Safeguard) -> str:
    """With its tag, unless its words have that."""
    squeezed, tag = ("".join(filter(str.isalnum, each.upper())) for each in (safeguard.text, safeguard.tag))
    return safeguard.text if tag in squeezed else f"{safeguard.text} ({safeguard.tag})"


def records_of(wanted: Iterable[tuple[str, int]]) -> dict[tuple[str, int], Any]:
    by_kind = defaultdict(set)
    for kind, pk in wanted:
        by_kind[kind].add(pk)
    return {
        (kind, pk): record
        for kind, ids in by_kind.items()
        for pk, record in KINDS[kind].objects.in_bulk(ids).items()
    }


def text_of(kind: str, record: Any) -> str:
    if kind == "safeguard":
        return safeguard_name(record)
    return " · ".join(SOURCES[kind].texts_of(record))[:300]


def place_values(kind: str, record: Any, titles: Mapping[int, str]) -> Values:
    """Of a record that no row shows."""
    return {
        "study": record.study_id,
        "study_title": titles.get(record.study_id, ""),
        "row": None,
        "kind": kind,
        "id": record.id,
        "text": text_of(kind, record),
    }
