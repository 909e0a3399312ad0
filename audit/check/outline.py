"""A study as the rules read it: plain values in worksheet order, from a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db.models import QuerySet

from audit.check.findings import Place
from hazop.methods.fingerprints import rating_facts
from hazop.methods.numbering import dotted
from hazop.methods.rating import Ratings
from hazop.models import Recommendation, Row, Safeguard, Study
from lopa.models import LopaScenario


@dataclass(slots=True)
class Item:
    """A node, a deviation or a cause."""

    place: Place
    text: str
    is_open: bool = False
    children: list[Any] = field(default_factory=list)
    # Its plain number, which those under it extend whatever its own label.
    counters: tuple[int, ...] = ()
    extra: dict[str, Any] = field(default_factory=dict)


@dataclass(slots=True)
class Line:
    """A row."""

    place: Place
    cause: Item
    safeguards: list[Safeguard]
    recommendations: list[Recommendation]
    consequence: str
    detection: str
    notes: str
    alarp: str
    ratings: Ratings
    extra: dict[str, Any]
    same_as: int | None
    lost_reference: str

    @property
    def standing_recommendations(self) -> list[Recommendation]:
        return [each for each in self.recommendations if each.status != Recommendation.Status.REJECTED]

    @property
    def is_blank(self) -> bool:
        cites = self.safeguards or self.recommendations or self.same_as or self.lost_reference
        return not (self.consequence or self.ratings or cites)

    def facts(self) -> tuple[Any, ...]:
        """What a judgement of this scenario rests on. Its number and its notes are no part of that."""
        return (
            self.cause.text,
            self.consequence,
            {stage: rating_facts(rating, "risk") for stage, rating in self.ratings.items()},
            sorted(each.text for each in self.safeguards),
            sorted(each.text for each in self.standing_recommendations),
        )


class CheckedRow(NamedTuple):
    """A row's LOPA scenario, with its stored result."""

    place: Place
    line: Line
    group_id: int | None
    # From an event tree, a human task, or a rate and its exposure.
    frequency_is_worked_out: bool
    result: dict[str, Any]


class Outline:
    """Someone may be editing meanwhile, so a record whose parent was not read is passed over."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.matrix = study.risk_matrix
        self.safeguards = _by_id(study.safeguard_set.defer("folded").order_by("id"))
        self.recommendations = _by_id(study.recommendation_set.defer("folded").order_by("number"))
        nodes = study.node_set.order_by("position").values_list(
            "id", "key", "position", "serial", "label", "title", "extra"
        )
        self.nodes = []
        for node_id, key, position, serial, label, title, extra in nodes:
            counters = (serial or position,)
            place = Place("node", node_id, key, dotted(counters, label), title, position)
            self.nodes.append(Item(place, title, counters=counters, extra=extra))
        self.deviations = _children("deviation", self.nodes, study.deviation_set.all(), "node", "status")
        self.causes = _children("cause", self.deviations, study.cause_set.all(), "deviation")
        self.rows = self._rows()
        self.scenarios = self._scenarios()

    def _rows(self) -> list[Line]:
        """Without the cross-references, which only their causes have: a scenario is judged once."""
        safeguards = self._cited("safeguard", self.safeguards)
        recommendations = self._cited("recommendation", self.recommendations)
        texts = (
            "consequence",
            "detection",
            "notes",
            "alarp",
            "ratings",
            "extra",
            "same_as",
            "lost_reference",
            "label",
        )
        found = _under("row", self.causes, self.study.row_set.all(), "cause", *texts)
        for cause, place, _counters, (*values, label) in found:
            place = place._replace(number=label) if label else place
            cause.children.append(
                Line(place, cause, safeguards[place.id], recommendations[place.id], *values)
            )
        return [line for cause in self.causes for line in cause.children if not line.same_as]

    def _scenarios(self) -> dict[int, CheckedRow]:
        """By the id of the row."""
        stored = LopaScenario.objects.filter(study=self.study).values_list(
            "row", "id", "key", "group", "result", "tree", "task", "exposure"
        )
        by_row: dict[int, list[Any]] = {row: values for row, *values in stored}
        scenarios = {}
        for line in self.rows:
            if line.place.id in by_row:
                number, key, group_id, result, *sources = by_row[line.place.id]
                place = line.place._replace(kind="lopa_scenario", id=number, key=key)
                scenarios[line.place.id] = CheckedRow(place, line, group_id, any(sources), result)
        return scenarios

    def _cited(self, name: str, records: dict[int, Any]) -> dict[int, list[Any]]:
        links = getattr(Row, f"{name}s").through.objects.filter(**{f"{name}__study": self.study})
        cited = defaultdict(list)
        for row, target in links.values_list("row", name):
            if target in records:
                cited[row].append(records[target])
        return cited


def safeguard_place(safeguard: Safeguard) -> Place:
    return Place("safeguard", safeguard.id, safeguard.key, "", safeguard.text)


def recommendation_place(action: Recommendation) -> Place:
    return Place("recommendation", action.id, action.key, action.shown_number, action.text)


def _by_id(records: Iterable[Any]) -> dict[int, Any]:
    return {record.id: record for record in records}


def _children(kind: str, parents: list[Item], records: QuerySet[Any], parent: str, *more: str) -> list[Item]:
    for above, place, counters, (text, *status) in _under(kind, parents, records, parent, "text", *more):
        above.children.append(Item(place, text, is_open=status == ["open"], counters=counters))
    return [child for above in parents for child in above.children]


def _under(
    kind: str, parents: list[Item], records: QuerySet[Any], parent: str, *names: str
) -> Iterable[tuple[Item, Place, tuple[int, ...], Any]]:
    """Each record's parent, place, counters and values. The first of `names` is its text."""
    by_id = {each.place.id: each for each in parents}
    read = records.order_by("position").values_list(parent, "id", "key", "position", "serial", *names)
    for parent_id, record_id, key, position, serial, *values in read:
        if above := by_id.get(parent_id):
            counters = (*above.counters, serial or position)
            place = Place(kind, record_id, key, dotted(counters), values[0], above.place.node)
            yield above, place, counters, values
