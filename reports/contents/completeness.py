"""The drawings' tags against the worksheet: what is still asked, and what the team set aside."""

from django.utils.translation import gettext as _

from accounts.models import User
from drawings.models import CoverageAnswer
from drawings.services import wording
from drawings.services.coverage import Coverage
from drawings.services.precedents import precedents
from drawings.services.questions import Question, questions_of
from reports.contents import blocks
from reports.contents.blocks import narrow, table, wide
from reports.contents.source import Source
from reports.document import Block, Line, Section, Table


def completeness_section(source: Source) -> Section:
    """It neither names nor quotes another study: a report's readers may not be members of those."""
    coverage = Coverage(source.study)
    if not coverage.drawings:
        return blocks.section("completeness", [])
    content: list[Block] = [blocks.paragraph(str(wording.CAUTION))]
    for drawing, pages in coverage.unread:
        unread = _("No tags have been read from it, so nothing on it is checked against the worksheet.")
        content.append(blocks.warning(f"{wording.sheets_name(drawing, pages)}: {unread}"))
    for each in coverage.orphans:
        left = str(wording.DEVICE_LEFT) % {"tags": wording.named(each.gone), "drawing": each.drawing}
        content.append(blocks.warning(f"{blocks.brief(each.safeguard.text)}: {left}"))
    questions = [*questions_of(coverage), *_precedents(source, coverage)]
    questions.sort(key=lambda each: (bool(each.answer), list(wording.GROUPS).index(each.group)))
    lines: list[Line] = []
    for question in sorted(
        questions, key=lambda q: [coverage.cited.nodes[n].position for n in q.nodes] or [10**9]
    ):
        nodes = ", ".join(coverage.cited.nodes[pk].number for pk in question.nodes)
        answer, text = question.answer, str(wording.UNSOURCED.get(question.code, question.template))
        said = (
            f"{answer.reason} ({answer.author}, {blocks.day_text(answer.written.date())})" if answer else ""
        )
        lines.append([nodes, f"{text % question.words} {wording.slip_text(question.near)}".strip(), said])
    columns = [narrow(_("Node"), 16), wide(_("Question"), 80), wide(_("Why it is not relevant"), 50)]
    if coverage.items:
        content += [_by_node(coverage), blocks.without_empty_columns(table(columns, lines))]
    return blocks.section("completeness", content, [(_("Completeness"), table(columns, lines))])


def _precedents(source: Source, coverage: Coverage) -> list[Question]:
    """From the studies that all of its readers may open, and those that this study holds an answer to."""
    members = User.objects.filter(pk__in=source.study.membership_set.values("user"))
    readers = list(members.filter(pk=source.reader) if source.reader else members)
    found = {each.id: each for each in (precedents(coverage, *readers, keep=False) if readers else ())}
    answers = CoverageAnswer.objects.filter(study=source.study, question__regex="^(precedent|rating):")
    if source.facilitator and answers.exclude(question__in=list(found)).exists():
        found |= {e.id: e for e in precedents(coverage, source.facilitator, keep=False) if e.answer}
    return list(found.values())


def _by_node(coverage: Coverage) -> Table:
    names: dict[int | None, str] = {pk: f"{n.number}. {n.title}" for pk, n in coverage.cited.nodes.items()}
    names[None] = _("Outside every node")
    counts = {pk: [0, 0] for pk in names}
    for key, item in coverage.items.items():
        for pk in coverage.nodes_of[key] or (None,):
            counts[pk][0] += 1
            counts[pk][1] += bool(coverage.uses(item.tag))
    lines: list[Line] = [
        [names[pk], *map(blocks.count, pair)] for pk, pair in counts.items() if pk or pair[0]
    ]
    return table([wide(_("Node"), 80), narrow(_("Tags"), 24), narrow(_("In a row"), 24)], lines)
