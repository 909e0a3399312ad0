"""What in a study waits for a decision. Verdicts are LOPA's own, as it stored and words them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, F, Q, QuerySet
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from checklists.models import ChecklistQuestion
from hazop.models import Node, Recommendation, Row, Study
from lopa.models import LopaScenario
from lopa.services.verdicts import verdict_labels, worded

_SHOWN = 5


@dataclass(frozen=True)
class Matter:
    id: int
    number: str
    text: str
    state: str
    detail: str = ""


@dataclass(frozen=True)
class Matters:
    count: int
    first: list[Matter]


@dataclass(frozen=True)
class Decisions:
    verdicts: dict[str, int]
    gaps: Matters
    overdue: Matters
    unfinished: Matters
    concerns: Matters


def decisions_of(study: Study, node: int | None = None) -> Decisions:
    """Checklists belong to no node, so they count only for the whole study."""
    scenarios = LopaScenario.objects.filter(study=study)
    actions = Recommendation.objects.filter(
        study=study, status__in=Recommendation.UNFINISHED, due__lt=timezone.localdate()
    )
    nodes = Node.objects.filter(
        Q(deviation_count=0) | Q(finished_count__lt=F("deviation_count")), study=study
    )
    questions = ChecklistQuestion.objects.filter(
        study=study, answer=F("concern"), comment="", recommendations=None
    )
    if node:
        rows = Row.objects.filter(cause__deviation__node=node)
        scenarios, nodes, questions = scenarios.filter(row__in=rows), nodes.filter(pk=node), questions.none()
        actions = actions.filter(pk__in=rows.values("recommendations"))
    counted = dict(scenarios.values_list("result__verdict").annotate(Count("id")).order_by())
    gaps = scenarios.filter(result__verdict="gap").select_related("row__cause__deviation__node")
    return Decisions(
        {code: counted.get(code, 0) for code in verdict_labels()},
        _matters(gaps.order_by(*(f"row__{place}" for place in Row.WORKSHEET_ORDER)), _gap),
        _matters(actions.order_by("due", "number"), _overdue),
        _matters(nodes.order_by("position"), _unfinished),
        _matters(questions.select_related("checklist").order_by("checklist__position", "position"), _concern),
    )


def _matters(records: QuerySet[Any], describe: Callable[[Any], Matter]) -> Matters:
    first = [describe(each) for each in records[:_SHOWN]]
    return Matters(len(first) if len(first) < _SHOWN else records.count(), first)


def _gap(scenario: LopaScenario) -> Matter:
    verdict = worded(scenario.result)
    return Matter(scenario.id, scenario.row.number, scenario.row.consequence, verdict.text, verdict.reason)


def _overdue(action: Any) -> Matter:
    return Matter(action.id, action.shown_number, action.text, date_format(action.due), action.owner)


def _unfinished(node: Node) -> Matter:
    progress = _("%(done)s of %(total)s") % {"done": node.finished_count, "total": node.deviation_count}
    return Matter(node.id, node.number, node.title, progress)


def _concern(question: ChecklistQuestion) -> Matter:
    answer = question.get_answer_display()
    return Matter(question.id, str(question.position), question.text, answer, question.checklist.title)
