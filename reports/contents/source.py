"""A study as the sections read it: each table is fetched once, and only if some section asks."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

import orjson
from django.db.models import TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from accounts.models import User
from checklists.models import ChecklistQuestion
from hazop.methods.matrix import OVERALL, MatrixDefinition
from hazop.methods.numbering import dotted
from hazop.methods.rating import STAGES, Ratings
from hazop.models import Cause, Deviation, Node, Recommendation, Role, Row, Safeguard, Study
from hazop.services.wording import matrix_in_language
from lopa.models import LopaScenario
from lopa.services.sheets import Sheet, lopa_sheets
from reports.document import Rich
from reports.options import UNRATED, Extract

_DEVIATION_FIELDS = ("serial", "id", "text", "guide_word", "parameter", "status", "notes")
_ROW_FIELDS = ("id", "consequence", "detection", "notes", "alarp", "same_as", "lost_reference", "label")
_ROW_JSON = ("ratings", "unplaced_levels", "extra")


@dataclass(slots=True)
class RowEntry:
    id: int
    consequence: str
    detection: str
    notes: str
    alarp: str
    same_as: int | None
    lost_reference: str
    label: str
    ratings: Ratings
    unplaced: dict[str, dict[str, str]]
    extra: dict[str, Any]
    safeguards: tuple[int, ...]
    recommendations: tuple[int, ...]
    # Its place in the outline, such as 1.2.3.4, which is its number too unless the study has other ones.
    position: str
    number: str
    cause: str
    deviation: str
    node: str

    @property
    def risk(self) -> str | None:
        return self.ratings["current"]["risk"] if "current" in self.ratings else None

    @property
    def stage(self) -> str:
        """The one that it stands at: the current, or else the one before safeguards if only that is rated."""
        is_rated_before = "before" in self.ratings and self.ratings["before"]["risk"]
        return "before" if is_rated_before and not self.risk else "current"

    @property
    def standing_risk(self) -> str | None:
        return self.ratings[self.stage]["risk"] if self.stage in self.ratings else None


@dataclass(slots=True)
class CauseEntry:
    position: str
    number: str
    text: str
    rows: list[RowEntry]


@dataclass(slots=True)
class DeviationEntry:
    position: str
    number: str
    text: str
    guide_word: str
    parameter: str
    status: str
    notes: str
    causes: list[CauseEntry] = field(default_factory=list)


@dataclass(slots=True)
class NodeEntry:
    position: str
    number: str
    record: Node
    deviations: list[DeviationEntry] = field(default_factory=list)

    def rows(self) -> Iterator[RowEntry]:
        return (row for deviation in self.deviations for cause in deviation.causes for row in cause.rows)


class Source:
    """`for_print` is false when only a workbook is wanted, so pictures and printed tables can be skipped."""

    def __init__(self, study: Study, *, for_print: bool = True, extract: Extract | None = None) -> None:
        self.study, self.for_print, self.extract = study, for_print, extract or Extract()
        self.form = study.current_form()
        # Whether the worksheets go on A3 or tabloid.
        self.has_wide_paper = False
        # As in `Options`.
        self.reader: int | None = None
        self.matrix: MatrixDefinition = matrix_in_language(study.matrix_definition)
        self.classes = {each["code"]: each for each in self.matrix["classes"]}
        self.category_names = {OVERALL: _("Overall")} | {
            each["code"]: each["name"] or each["code"] for each in self.matrix["categories"]
        }
        self.node_word, self.nodes_word, self.deviations_word = _("Node"), _("Nodes"), _("Deviations")
        self.deviation_word, self.cause_word, self.consequence_word = map(
            self.form.label, ("deviation", "cause", "consequence")
        )
        likelihood = self.form.built_in["current.likelihood"]
        self.likelihood_word = likelihood.title or likelihood.label
        self.status_names = {code: str(name) for code, name in Recommendation.Status.choices}
        self.stage_names = self.form.stages

    def risk_cell(self, code: str | None) -> Rich:
        if code is None:
            return {"text": _("Incomplete"), "style": "quiet"}
        return {"text": self.classes[code]["name"] or code, "fill": self.classes[code]["colour"]}

    def standing_cell(self, row: RowEntry) -> Rich:
        cell = self.risk_cell(row.standing_risk)
        return cell if row.stage == "current" else cell | {"note": self.stage_names[row.stage]}

    def node_title(self, node: NodeEntry) -> str:
        title, name = " ".join(node.record.title.split()), f"{self.node_word} {node.number}"
        return title if re.match(rf"{re.escape(name)}(?![\w.])", title, re.IGNORECASE) else f"{name}: {title}"

    def referred_to(self, row: RowEntry) -> RowEntry:
        """The row at the end of its cross-references, which has the rating."""
        while row.same_as:
            row = self.rows[row.same_as]
        return row

    @cached_property
    def facilitator(self) -> User | None:
        """The first. What the team answered or waived about this user's other studies is everyone's."""
        leads = self.study.membership_set.filter(role=Role.FACILITATOR).order_by("id")
        return next((each.user for each in leads.select_related("user")[:1]), None)

    @cached_property
    def every_node(self) -> list[NodeEntry]:
        deviations = self._children(Deviation, "node", *_DEVIATION_FIELDS)
        causes = self._children(Cause, "deviation", "serial", "id", "text")
        rows = self._children(Row, "cause", *_ROW_FIELDS, *(Cast(name, TextField()) for name in _ROW_JSON))
        # Most rows are rated like some other. Nothing changes these values, so they can be shared.
        decoded, plain = cache(orjson.loads), len(_ROW_FIELDS)
        safeguards, recommendations = self._links("safeguard"), self._links("recommendation")
        nodes = []
        for record in Node.objects.filter(study=self.study).order_by("position"):
            nodes.append(node := NodeEntry(dotted([record.position]), record.number, record))
            for place, serial, deviation_id, *about in deviations[record.id]:
                places, counters = (record.position, place), (*record.counters, serial or place)
                node.deviations.append(deviation := DeviationEntry(dotted(places), dotted(counters), *about))
                for at, serial, cause_id, text in causes[deviation_id]:
                    cause = CauseEntry(dotted((*places, at)), dotted((*counters, serial or at)), text, [])
                    deviation.causes.append(cause)
                    for last, *values in rows.get(cause_id, ()):
                        position = dotted((*places, at, last))
                        values[plain:] = map(decoded, values[plain:])
                        values += safeguards.get(values[0], ()), recommendations.get(values[0], ())
                        values += position, values[plain - 1] or position, text, deviation.text, record.title
                        cause.rows.append(RowEntry(*values))
        return nodes

    @cached_property
    def rows(self) -> dict[int, RowEntry]:
        """The whole study's, by id, in worksheet order."""
        return {row.id: row for node in self.every_node for row in node.rows()}

    @property
    def leaves_out_rows(self) -> bool:
        return bool(self.extract.nodes or self.extract.classes)

    @cached_property
    def nodes(self) -> list[NodeEntry]:
        """Those to print, with the rows to print."""
        wanted, classes = self.extract.nodes, self.extract.classes
        nodes = [each for each in self.every_node if not wanted or str(each.record.id) in wanted]
        if not classes:
            return nodes

        def kept(entries: list[Any], levels: tuple[str, ...]) -> list[Any]:
            if not levels:
                return [row for row in entries if (self.referred_to(row).standing_risk or UNRATED) in classes]
            pruned = ((each, kept(getattr(each, levels[0]), levels[1:])) for each in entries)
            return [replace(each, **{levels[0]: children}) for each, children in pruned if children]

        return kept(nodes, ("deviations", "causes", "rows"))

    @cached_property
    def printed_rows(self) -> dict[int, RowEntry]:
        return {row.id: row for node in self.nodes for row in node.rows()} if self.extract else self.rows

    @cached_property
    def scenarios(self) -> list[RowEntry]:
        """The printed rows that count: a cross-reference does not."""
        return [row for row in self.printed_rows.values() if not row.same_as]

    @cached_property
    def lopa_results(self) -> dict[int, dict[str, Any]]:
        """As stored, by row."""
        return dict(LopaScenario.objects.filter(study=self.study).values_list("row", "result"))

    @cached_property
    def questions_citing(self) -> dict[int, list[str]]:
        """By recommendation, the questions of checklists that led to it."""
        texts = defaultdict(list)
        questions = ChecklistQuestion.objects.filter(study=self.study).order_by("id")
        for recommendation, text in questions.values_list("recommendations", "text"):
            texts[recommendation].append(text)
        return texts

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
        for ratings in {id(row.ratings): row.ratings for row in self.rows.values()}.values():
            for stage, rating in ratings.items():
                parts = used[stage]
                parts.update(rating["severity"])
                if rating["frequency"] is not None:
                    parts.add(":frequency" if rating["fuzzy_risk"] is None else ":fuzzy_risk")
                parts.update(f":likelihoods:{each}" for each in rating.get("likelihoods", ()))
                parts.update(f":quantities:{each}" for each in rating.get("quantities", ()))
        for row in self.rows.values():
            for stage, texts in row.unplaced.items():
                used[stage].update(_part_named(name) for name in texts)
        for parts in used.values():
            parts.update([":frequency"] if ":fuzzy_risk" in parts else [])
        return {stage: used[stage] for stage in STAGES if stage in used}

    def categories_of(self, stage: str) -> list[str]:
        known = [code for code in self.category_names if code in self.rated[stage]]
        others = sorted(part for part in self.rated[stage] if part[:1] != ":" and part not in known)
        return known + others or [OVERALL]

    def categories_with(self, stage: str, part: str) -> list[str]:
        """Those for which some row has `likelihoods` or `quantities`."""
        return [code for code in self.category_names if f":{part}:{code}" in self.rated[stage]]

    @cached_property
    def lopa_sheets(self) -> list[Sheet]:
        sheets = lopa_sheets(self.study) if self.lopa_results else []
        return [each for each in sheets if each.case.record.row_id in self.printed_rows]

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
