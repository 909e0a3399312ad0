"""What the study's form, its method, its checklists and its incidents ask for."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext_lazy as _

from audit.check import wording
from audit.check.findings import Finding, Place
from audit.check.outline import Outline, recommendation_place, safeguard_place
from checklists.models import ChecklistQuestion, Incident
from hazop.models import Recommendation

_MISFIT = _("“%(value)s” no longer fits the column “%(column)s”. Correct it, or change the column.")
_LOST = _("It referred to a row that has been deleted: “%(text)s”. Rate it, or refer it to another row.")
_UNANSWERED = _("It has no answer, which is not the same as “no”.")
_UNADDRESSED = _("The answer signals a concern, and there is no comment or recommendation that stands.")
_NOT_COVERED = _("No row is linked to it. Link the rows that cover it, or add one.")
# The grid names a team's column by `encodeURIComponent`.
_LEFT_BY_BROWSERS = "!*'()"
_LONGEST_QUOTE = 120


def misfits(outline: Outline) -> Iterator[Finding]:
    for column in outline.study.own_columns:
        for place, extra in _holders(outline, column.on):
            if column.id in extra and not column.fits(value := extra[column.id]):
                named = {"value": wording.value(value), "column": column.label}
                subject = f"{place.key}:{column.on}:{column.id[:100]}"
                facts = value, column.type
                yield Finding(
                    "value_does_not_fit",
                    place,
                    f"extra.{quote(column.id, safe=_LEFT_BY_BROWSERS)}",
                    _MISFIT,
                    facts,
                    named,
                    subject,
                )


def lost_references(outline: Outline) -> Iterator[Finding]:
    for line in outline.rows:
        if line.lost_reference:
            named = {"text": line.lost_reference[:_LONGEST_QUOTE]}
            facts = line.facts(), line.lost_reference
            yield Finding("reference_lost", line.place, "consequence", _LOST, facts, named)


def method_checks(outline: Outline) -> Iterator[Finding]:
    for check in outline.study.study_method.checks:
        for line in outline.rows:
            row = {name: getattr(line, name) for name in line.__slots__}
            if not line.is_blank and check.fails(outline.matrix, row):
                yield Finding(
                    check.code, line.place, "consequence", check.message, (line.facts(), line.detection)
                )


def checklists(outline: Outline) -> Iterator[Finding]:
    standing = Recommendation.objects.filter(checklist_questions=OuterRef("pk")).exclude(
        status=Recommendation.Status.REJECTED
    )
    questions = ChecklistQuestion.objects.filter(study=outline.study).annotate(acted_on=Exists(standing))
    for question in questions.order_by("checklist__position", "position"):
        place = Place("checklist_question", question.id, question.key, "", question.text)
        facts = question.text, question.answer
        match question.state(has_recommendations=question.acted_on):
            case ChecklistQuestion.State.UNANSWERED:
                yield Finding("question_unanswered", place, "answer", _UNANSWERED, facts)
            case ChecklistQuestion.State.UNADDRESSED:
                yield Finding("concern_unaddressed", place, "comment", _UNADDRESSED, facts)


def incidents(outline: Outline) -> Iterator[Finding]:
    for incident in Incident.objects.filter(study=outline.study, rows=None).order_by("position"):
        place = Place("incident", incident.id, incident.key, "", incident.text)
        yield Finding("incident_not_covered", place, "rows", _NOT_COVERED, incident.text)


def _holders(outline: Outline, kind: str) -> list[tuple[Place, dict[str, Any]]]:
    match kind:
        case "node":
            return [(node.place, node.extra) for node in outline.nodes]
        case "row":
            return [(line.place, line.extra) for cause in outline.causes for line in cause.children]
        case "safeguard":
            return [(safeguard_place(each), each.extra) for each in outline.safeguards.values()]
    return [(recommendation_place(each), each.extra) for each in outline.recommendations.values()]
