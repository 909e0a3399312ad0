"""Everywhere that a tag is named, and whether the studies agree on what it is worth."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

from django.db.models import QuerySet

from hazop.methods import tags
from hazop.methods.decimals import compare
from hazop.methods.tags import Tag
from hazop.models import Study
from hazop.services.kinds import Values
from impact.index.finding import places_of
from impact.index.keeping import caught_up
from impact.models import Part
from impact.services.asking import Asked
from impact.services.describing import Rows, place_values, records_of, titles_of

MOST_ROWS_SHOWN = 20


def uses_of_tag(studies: QuerySet[Study], item: str) -> Values:
    """One use for each record that names it, with the rows that show that. `studies` has passed the gate."""
    indexed = caught_up(studies)
    asked, patterns = Asked([item], indexed), {study.id: study.tag_pattern for study in indexed}
    by_record = defaultdict(list)
    for place in places_of(indexed, asked.tags):
        by_record[place.kind, place.record_id].append(place)
    shown = {
        name: list(dict.fromkeys(p.row_id for p in some if p.row_id)) for name, some in by_record.items()
    }
    records, rows = (
        records_of(by_record),
        Rows({row for some in shown.values() for row in some[:MOST_ROWS_SHOWN]}),
    )
    titles = titles_of(record.study_id for record in records.values())
    uses, figures = list[Values](), list[tuple[Tag, Values]]()
    for name, record in records.items():
        place = min(
            by_record[name], key=lambda p: (Part.values.index(p.part), not asked.names_exactly(p.tag))
        )
        use = place_values(name[0], record, titles) | {
            "part": place.part,
            "tag": str(place.tag),
            "exact": asked.names_exactly(place.tag),
            "pfd": getattr(record, "pfd", None),
            "lambda_du": record.datum("lambda_du") if place.part == Part.DEVICE else None,
            "row_count": len(shown[name]),
            "rows": [
                rows.values(row) for row in sorted(filter(rows.__contains__, shown[name]), key=rows.order)
            ],
            "differs": False,
        }
        del use["row"]
        uses.append(use)
        if _stands_for(place.part, place.tag, record, patterns[place.study_id]):
            figures.append((place.tag, use))
    for use in _disagreeing(figures):
        use["differs"] = True
    uses.sort(key=lambda use: (Part.values.index(use["part"]), use["study_title"], use["study"], use["id"]))
    return {
        "tag": item,
        "uses": uses,
        "pfds_differ": any(use["differs"] and use["part"] == Part.SAFEGUARD for use in uses),
        "rates_differ": any(use["differs"] and use["part"] == Part.DEVICE for use in uses),
    }


def _stands_for(part: str, tag: Tag, record: Any, pattern: str) -> bool:
    """Whether the record's figure is the tag's own. A trip and an alarm on one sensor may well differ."""
    if part != Part.SAFEGUARD:
        return part == Part.DEVICE
    return tag in tags.listed(record.tag or tags.device_tag(record.text, pattern), pattern)


def _disagreeing(figures: Sequence[tuple[Tag, Values]]) -> Iterator[Values]:
    for (tag, use), (other_tag, other) in combinations(figures, 2):
        for name in ("pfd", "lambda_du"):
            if (
                None not in (use[name], other[name])
                and tag.may_be(other_tag)
                and compare(use[name], other[name])
            ):
                yield from (use, other)
