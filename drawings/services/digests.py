"""The little of each study that others are compared with. It is kept, so no question loads every study."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import orjson
from django.db import DatabaseError, transaction

from accounts.models import User
from drawings.methods.effects import failures_of
from drawings.methods.likeness import deviation_key, words_of
from drawings.models import Digest
from drawings.services.citing import Line
from drawings.services.coverage import Coverage, state_of
from hazop.methods.fingerprints import digest
from hazop.methods.rating import severities
from hazop.models import Study
from hazop.services.bulk import batches

# Raise it when what a digest holds changes.
_FORMAT = 1
_LONGEST_TEXT = 400


class Scenario(NamedTuple):
    """What makes two teams' causes the same."""

    deviation: str
    kind: str
    mode: str


class Source(NamedTuple):
    kind: str
    id: int
    number: str
    cause: str
    consequence: str


class Rated(NamedTuple):
    line: Line
    # From 0 for the lowest severity of its matrix to 1 for the highest.
    share: float
    level: str


class Lessons(NamedTuple):
    """As plain lists, since most of them are only looked at and passed over."""

    study: Study
    scenarios: list[tuple[tuple[str, str, str], Source]]
    # The words of a consequence, the share and level of its severity, and its source.
    ratings: list[tuple[list[str], float, str, Source]]


def lessons_for(readers: Sequence[User], study: Study, *, keep: bool) -> Iterator[Lessons]:
    """Of the other studies that all of them may read now, latest first. Only `keep` writes anything."""
    readable = Study.objects.visible_to(readers[0]).exclude(pk=study.id)
    for each in readers[1:]:
        readable = readable.filter(pk__in=Study.objects.visible_to(each).values("pk"))
    others = {each.id: each for each in readable.order_by("-changed", "id")}
    for batch in batches(list(others)):
        stored = Digest.objects.in_bulk(batch)
        for other in map(others.__getitem__, batch):
            state, known = digest([_FORMAT, *map(str, state_of(other))]), stored.get(other.id)
            content = bytes(known.content) if known and known.state == state else None
            if content is None:
                content = _digested(Coverage(other))
                if keep:
                    # If the study has just gone, or the database is busy, the answer is as good.
                    with suppress(DatabaseError), transaction.atomic():
                        Digest(study=other, state=state, content=content).save()
            yield Lessons(other, *orjson.loads(content))


def _digested(coverage: Coverage) -> bytes:
    def source(line: Line) -> list[str | int]:
        return [line.kind, line.id, line.number, line.cause[:_LONGEST_TEXT], line.consequence[:_LONGEST_TEXT]]

    scenarios: dict[tuple[str, ...], Line] = {}
    for line in coverage.cited.lines:
        # What fails is usually named first.
        if first := next(scenarios_in(coverage, line), None):
            scenarios.setdefault(tuple(first), line)
    ratings: dict[tuple[frozenset[str], float], Rated] = {}
    for each in rated_in(coverage):
        ratings.setdefault((words_of(each.line.consequence), each.share), each)
    return orjson.dumps(
        [
            [(key, source(line)) for key, line in scenarios.items()],
            [(list(words), share, e.level, source(e.line)) for (words, share), e in ratings.items()],
        ]
    )


def scenarios_in(coverage: Coverage, line: Line) -> Iterator[Scenario]:
    for tag in coverage.cited.tags_in(line.cause):
        if kind := coverage.kind_of(tag):
            for failure in failures_of(kind, tag, line.cause, coverage.study.tag_pattern):
                yield Scenario(deviation_key(line.deviation), kind, failure.mode)


def rated_in(coverage: Coverage) -> Iterator[Rated]:
    matrix = coverage.study.risk_matrix
    ranks, count = matrix.severity_ranks, len(matrix.definition["severities"])
    for line in coverage.cited.lines if count > 1 else ():
        rating = (line.ratings or {}).get("current")
        if rating and (
            found := [ranks[code] for code in severities(matrix, rating).values() if code in ranks]
        ):
            rank = max(found) - min(ranks.values())
            yield Rated(line, rank / (count - 1), f"{rank + 1}/{count}")
