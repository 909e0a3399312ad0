"""A study as the sections read it: each table is fetched once, and only if some section asks."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

from django.db.models import TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from dashboard.words import likelihood_word
from hazop.methods.matrix import OVERALL, MatrixDefinition
from hazop.methods.rating import STAGES, Ratings
from hazop.models import Cause, Deviation, Node, Recommendation, Row, Safeguard, Study
from hazop.services.wording import matrix_in_language
from lopa.services.sheets import Sheet, lopa_sheets
from reports.document import Rich

_DEVIATION_FIELDS = ("id", "text", "guide_word", "parameter", "status", "notes")
_ROW_FIELDS = ("id", "consequence", "detection", "notes", "alarp")
_ROW_JSON = ("ratings", "unplaced_levels", "extra")


@dataclass(slots=True)
class Scenario:
    id: int
    consequence: str
    detection: str
    notes: str
    alarp: str
    ratings: Ratings
    unplaced: dict[str, dict[str, str]]
    extra: dict[str, str]
    safeguards: tuple[int, ...]
    recommendations: tuple[int, ...]
    number: str = ""
    cause: str = ""
    deviation: str = ""

    @property
    def risk(self) -> str | None:
        return self.ratings["current"]["risk"] if "current" in self.ratings else None


@dataclass(slots=True)
class CauseEntry:
    number: str
    text: str
    rows: list[Scenario]


@dataclass(slots=True)
class DeviationEntry:
    number: str
    text: str
    guide_word: str
    parameter: str
    status: str
    notes: str
    causes: list[CauseEntry] = field(default_factory=list)


@dataclass(slots=True)
class NodeEntry:
    number: str
    record: Node
    deviations: list[DeviationEntry] = field(default_factory=list)

    def rows(self) -> Iterator[Scenario]:
        return (row for deviation in self.deviations for cause in deviation.causes for row in cause.rows)


class Source:
    """`for_print` is false when only a workbook is wanted, so pictures and printed tables can be skipped."""

    def __init__(self, study: Study, *, for_print: bool = True) -> None:
        self.study, self.for_print = study, for_print
        self.is_apr = study.method == Study.Method.APR
        self.matrix: MatrixDefinition = matrix_in_language(study.matrix_definition)
        self.classes = {each["code"]: each for each in self.matrix["classes"]}
        self.category_names = {OVERALL: _("Overall")} | {
            each["code"]: each["name"] or each["code"] for each in self.matrix["categories"]
        }
        self.node_word = _("Subsystem") if self.is_apr else _("Node")
        self.deviation_word = _("Hazard") if self.is_apr else _("Deviation")
        self.nodes_word = _("Subsystems") if self.is_apr else _("Nodes")
        self.deviations_word = _("Hazards") if self.is_apr else _("Deviations")
        self.consequence_word = _("Effect") if self.is_apr else _("Consequence")
        self.likelihood_word = likelihood_word(study.method)
        self.status_names = {code: str(name) for code, name in Recommendation.Status.choices}
        self.stage_names = {
            "before": _("Before safeguards"),
            "current": _("Current"),
            "after": _("After recommendations"),
        }

    def risk_cell(self, code: str | None) -> Rich:
        if code is None:
            return {"text": _("Incomplete"), "style": "quiet"}
        return {"text": self.classes[code]["name"] or code, "fill": self.classes[code]["colour"]}

    def node_title(self, node: NodeEntry) -> str:
        return f"{self.node_word} {node.number}: {' '.join(node.record.title.split())}"

    @cached_property
    def nodes(self) -> list[NodeEntry]:
        deviations = self._children(Deviation, "node", *_DEVIATION_FIELDS)
        causes = self._children(Cause, "deviation", "id", "text")
        rows = self._children(Row, "cause", *_ROW_FIELDS, *(Cast(name, TextField()) for name in _ROW_JSON))
        # Most rows are rated like some other. Nothing changes these values, so they can be shared.
        decoded = cache(json.loads)
        safeguards, recommendations = self._links("safeguard"), self._links("recommendation")
        nodes = []
        for record in Node.objects.filter(study=self.study).order_by("position"):
            nodes.append(node := NodeEntry(str(record.position), record))
            for position, deviation_id, *about in deviations[record.id]:
                node.deviations.append(deviation := DeviationEntry(f"{node.number}.{position}", *about))
                for position, cause_id, text in causes[deviation_id]:
                    deviation.causes.append(cause := CauseEntry(f"{deviation.number}.{position}", text, []))
                    for position, *values in rows.get(cause_id, ()):
                        values[len(_ROW_FIELDS) :] = map(decoded, values[len(_ROW_FIELDS) :])
                        values += safeguards.get(values[0], ()), recommendations.get(values[0], ())
                        values += f"{cause.number}.{position}", text, deviation.text
                        cause.rows.append(Scenario(*values))
        return nodes

    @cached_property
    def rows(self) -> dict[int, Scenario]:
        """By id, in worksheet order."""
        return {row.id: row for node in self.nodes for row in node.rows()}

    @cached_property
    def safeguards(self) -> dict[int, Safeguard]:
        return {each.id: each for each in Safeguard.objects.filter(study=self.study).order_by("id")}

    @cached_property
    def recommendations(self) -> dict[int, Recommendation]:
        return {each.id: each for each in Recommendation.objects.filter(study=self.study).order_by("number")}

    @cached_property
    def rated(self) -> dict[str, set[str]]:
        """The stages in use, each with what some row fills in: parts of a rating, and categories."""
        used: dict[str, set[str]] = defaultdict(set, current=set())
        for row in self.rows.values():
            for stage, rating in row.ratings.items():
                used[stage].update(rating["severity"])
                if rating["frequency"] is not None:
                    used[stage].add(":frequency" if rating["fuzzy_risk"] is None else ":fuzzy_risk")
            for stage, texts in row.unplaced.items():
                used[stage].update(_part_named(name) for name in texts)
        for parts in used.values():
            parts.update([":frequency"] if ":fuzzy_risk" in parts else [])
        return {stage: used[stage] for stage in STAGES if stage in used}

    def categories_of(self, stage: str) -> list[str]:
        known = [code for code in self.category_names if code in self.rated[stage]]
        others = sorted(part for part in self.rated[stage] if part[:1] != ":" and part not in known)
        return known + others or [OVERALL]

    @cached_property
    def lopa_sheets(self) -> list[Sheet]:
        return lopa_sheets(self.study)

    @cached_property
    def extra_columns(self) -> list[str]:
        return list(self.study.extra_columns)

    def _children(self, model: Any, parent: str, *fields: Any) -> dict[int, list[Any]]:
        grouped = defaultdict(list)
        records = model.objects.filter(study=self.study).order_by("position")
        for values in records.values_list(parent, "position", *fields):
            grouped[values[0]].append(values[1:])
        return grouped

    def _links(self, name: str) -> dict[int, tuple[int, ...]]:
        through = getattr(Row, f"{name}s").through.objects.filter(**{f"{name}__study": self.study})
        linked: dict[int, tuple[int, ...]] = {}
        for row_id, target in through.order_by("id").values_list("row", name):
            linked[row_id] = (*linked.get(row_id, ()), target)
        return linked


def unplaced_severities(texts: dict[str, str]) -> dict[str, str]:
    """By category."""
    return {_part_named(name): text for name, text in texts.items() if name.startswith("severity")}


def _part_named(name: str) -> str:
    return (name.partition(":")[2] or OVERALL) if name.startswith("severity") else f":{name}"
