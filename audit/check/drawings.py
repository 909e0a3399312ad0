"""What the study's drawings show, set against its worksheet."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from accounts.models import User
from audit.check.findings import Finding, Place
from audit.check.outline import Outline, safeguard_place
from audit.links import COMPLETENESS
from drawings.models import Drawing
from drawings.services import wording
from drawings.services.coverage import Coverage, coverage_of
from drawings.services.precedents import precedents
from drawings.services.questions import Question, questions_of
from hazop.models import Study

_RULES = {
    "kind": "equipment_question",
    "further": "equipment_question",
    "effect": "failure_elsewhere",
    "precedent": "recorded_elsewhere",
    "rating": "rated_otherwise",
    "not_examined": "tag_not_examined",
    "not_on_drawing": "tag_not_on_drawing",
}
_UNREAD = _("No tags have been read from it, so nothing on it is checked against the worksheet.")
_SLIP = _("%(tag)s is in the worksheet, and on no drawing. It may be a slip: compare %(near)s.")


def tags(outline: Outline) -> Iterator[Finding]:
    """A question that was answered "not relevant" has its reason already, and needs no waiver."""
    coverage = Coverage(outline.study)
    if not coverage.drawings:
        return
    for each in coverage.orphans:
        words = {"tags": wording.named(each.gone), "drawing": str(each.drawing)}
        place, facts = safeguard_place(each.safeguard), (each.safeguard.text, words["tags"])
        subject = f"{place.key}:{each.drawing.key}"
        yield Finding("device_left_drawing", place, "text", wording.DEVICE_LEFT, facts, words, subject)
    for drawing, pages in coverage.unread:
        place = Place("drawing", drawing.id, drawing.key, "", wording.sheets_name(drawing, pages))
        yield Finding("drawing_unread", place, "", _UNREAD, (drawing.file, pages))
    yield from (_finding(coverage, each) for each in questions_of(coverage) if not each.answer)


def from_other_studies(study: Study, reader: User, *, keep: bool = True) -> dict[str, Finding]:
    """They differ by reader. They quote no other study, since a waiver of one is printed for everybody."""
    if not Drawing.objects.filter(study=study).exists():
        return {}
    coverage, found = coverage_of(study) if keep else Coverage(study), []
    for each in precedents(coverage, reader, keep=keep):
        node = coverage.cited.nodes[each.nodes[0]]
        place = Place("node", node.id, node.key, node.number, node.title, node.position)
        for line in each.lines:
            place = Place(line.kind, line.id, line.key, line.number, line.consequence, node.position)
        if not each.answer:
            template, rule = wording.UNSOURCED[each.code], _RULES[each.group]
            found.append(Finding(rule, place, COMPLETENESS, template, each.id, each.words, each.subject))
    return {each.id: each for each in found}


def _finding(coverage: Coverage, question: Question) -> Finding:
    node = coverage.cited.nodes[question.nodes[0]].position if question.nodes else 0
    template, words, column = question.template, question.words, ""
    if tag := question.place:
        place = Place("drawing_tag", tag.id, tag.key, "", words.get("tags", tag.tag), node)
    else:
        uses = coverage.cited.uses[question.tag.key if question.tag else ""]
        line, column, _tag, text = next(use for use in uses if use.column != "recommendations")
        place = Place(
            line.kind, line.id, line.key, line.number, text, coverage.cited.nodes[line.node].position
        )
        if question.near:
            template, words = _SLIP, words | {"near": wording.named(question.near)}
    return Finding(_RULES[question.group], place, column, template, question.id, words, question.subject)
