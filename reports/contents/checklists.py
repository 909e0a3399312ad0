"""Checklists and previous incidents."""

from django.utils.translation import gettext as _

from checklists.models import Checklist, ChecklistQuestion, Incident
from reports.contents import blocks
from reports.contents.blocks import narrow, table, wide
from reports.contents.registers import row_numbers
from reports.contents.source import Source
from reports.document import Block, Line, Section

_State = ChecklistQuestion.State
_FILLS = {_State.ADDRESSED: blocks.DOUBTFUL, _State.UNADDRESSED: blocks.BAD, _State.NO_CONCERN: blocks.GOOD}


def checklists_section(source: Source) -> Section:
    columns = [narrow(_("No."), 9), wide(_("Topic"), 22), wide(_("Question"), 60), narrow(_("Answer"), 16)]
    columns += [
        narrow(_("Status"), 24),
        wide(_("Comment"), 40),
        wide(source.form.label("recommendations"), 40),
    ]
    content: list[Block] = []
    everything: list[Line] = []
    checklists = Checklist.objects.filter(study=source.study).order_by("position")
    for checklist in checklists.prefetch_related("questions__recommendations"):
        questions = sorted(checklist.questions.all(), key=lambda each: each.position)
        lines = [_line(each) for each in questions]
        content.append(blocks.heading(blocks.brief(checklist.title)))
        if checklist.library:
            content.append(
                blocks.note(_("It began as one of Guideword’s checklists, which are model-written."))
            )
        content.append(blocks.without_empty_columns(table(columns, lines)) | {"small": True})
        everything += ([checklist.title, *line] for line in lines)
    sheet = table([wide(_("Checklist"), 30), *columns], everything)
    return blocks.section("checklists", content, [(_("Checklists"), sheet)])


def _line(question: ChecklistQuestion) -> Line:
    cited = sorted(question.recommendations.all(), key=lambda each: each.number)
    state = question.state(has_recommendations=bool(cited))
    return [
        *(blocks.count(question.position), question.topic, question.text),
        question.get_answer_display() if question.answer else "",
        {"text": str(state.label), "fill": _FILLS[state]}
        if state in _FILLS
        else blocks.quiet(str(state.label)),
        *(question.comment, blocks.listed((each.shown_number, each.text) for each in cited)),
    ]


def incidents_section(source: Source) -> Section:
    columns = [
        narrow(_("Date"), 21),
        wide(_("What happened"), 60),
        wide(_("Lesson"), 50),
        wide(_("Covered by"), 28),
    ]
    lines: list[Line] = []
    for each in Incident.objects.filter(study=source.study).order_by("position").prefetch_related("rows"):
        ids = {row.id for row in each.rows.all()}
        covered = row_numbers([row for key, row in source.rows.items() if key in ids])
        lines.append(
            [blocks.day(each.date), each.text, each.lesson, covered or blocks.quiet(_("No scenario"))]
        )
    incidents = table(columns, lines)
    return blocks.section(
        "incidents", [blocks.without_empty_columns(incidents)], [(_("Previous incidents"), incidents)]
    )
