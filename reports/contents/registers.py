"""The registers of safeguards and recommendations, and the questions still open."""

from collections import defaultdict
from collections.abc import Sequence

from django.utils.translation import gettext as _

from hazop.models import CRITERIA, Question
from hazop.services.wording import criterion_labels
from reports.contents import blocks
from reports.contents.blocks import day, narrow, number, strong, table, wide
from reports.contents.follow_up import closed_actions, waived_findings
from reports.contents.source import Scenario, Source
from reports.document import Block, Cell, Line, Section, Table

_MOST_CITED = 40


def row_numbers(rows: Sequence[Scenario]) -> str:
    numbers = ", ".join(row.number for row in rows[:_MOST_CITED])
    if len(rows) > _MOST_CITED:
        return _("%(numbers)s and %(count)d more") % {"numbers": numbers, "count": len(rows) - _MOST_CITED}
    return numbers


def criteria_met(met: Sequence[str]) -> str:
    if set(met) >= set(CRITERIA):
        return _("All four")
    return ", ".join(name for code, name in criterion_labels().items() if code in met)


def safeguards_section(source: Source) -> Section:
    citing = _citing(source, "safeguards")
    columns = [wide(_("Tag"), 24, fixed=True), wide(_("Safeguard"), 70), narrow(_("PFD"), 21)]
    columns += [wide(_("IPL criteria met"), 34), wide(_("Scenarios"), 50)]
    lines: list[Line] = [
        [each.tag, each.text, number(each.pfd), criteria_met(each.criteria), row_numbers(citing[each.id])]
        for each in source.safeguards.values()
    ]
    register = table(columns, lines)
    content: list[Block] = [blocks.without_empty_columns(register)]
    if any(each.criteria for each in source.safeguards.values()):
        content.insert(0, blocks.note(_("An IPL is specific, independent, dependable and auditable.")))
    return blocks.section("safeguards", content, [(_("Safeguards"), register)])


def recommendations_section(source: Source) -> Section:
    citing = _citing(source, "recommendations")
    columns = [narrow(_("No."), 13), wide(_("Recommendation"), 85), wide(_("Scenarios"), 30)]
    columns += [narrow(_("Highest current risk"), 22), wide(_("Owner"), 30), narrow(_("Due date"), 21)]
    columns += [narrow(_("Status"), 23), wide(_("Response"), 50)]
    lines: list[Line] = [
        [
            *(strong(f"R{each.number}"), each.text, row_numbers(citing[each.id])),
            _highest_risk(source, citing[each.id]),
            *(each.owner, day(each.due), source.status_names[each.status], each.response),
        ]
        for each in source.recommendations.values()
    ]
    register = table(columns, lines)
    further = [(_("Closed recommendations"), closed_actions(source))]
    further += [
        (_("Open questions"), _open_questions(source)),
        (_("Waived findings"), waived_findings(source)),
    ]
    content: list[Block] = [register if lines else blocks.paragraph(_("The team made no recommendations."))]
    content += (block for title, each in further for block in blocks.titled(blocks.heading(title), each))
    sheets = [(_("Recommendations"), register), *further]
    return blocks.section("recommendations", content, sheets, landscape=bool(lines))


def _citing(source: Source, links: str) -> dict[int, list[Scenario]]:
    citing = defaultdict(list)
    for row in source.rows.values():
        for each in getattr(row, links):
            citing[each].append(row)
    return citing


def _highest_risk(source: Source, rows: Sequence[Scenario]) -> Cell:
    """A row that is not rated could be the worst, so the others give only a lower bound."""
    if not rows:
        return ""
    ranks = source.study.risk_matrix.class_ranks
    worst = max((row.risk for row in rows if row.risk), key=ranks.__getitem__, default=None)
    cell = source.risk_cell(worst)
    if worst and ranks[worst] < len(ranks) and not all(row.risk for row in rows):
        cell["note"] = _("some not rated")
    return cell


def _open_questions(source: Source) -> Table:
    questions = Question.objects.filter(study=source.study, answer="").order_by("id")
    return table(
        [wide(_("Question"), 120), wide(_("Scenario"), 22, fixed=True), wide(_("Owner"))],
        (
            [each.text, source.rows[each.row_id].number if each.row_id else "", each.owner]
            for each in questions
        ),
    )
