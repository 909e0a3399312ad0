"""The registers of safeguards and recommendations, and the questions still open."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from hazop.models import CRITERIA, Question
from hazop.services.wording import criterion_labels
from reports.contents import blocks
from reports.contents.blocks import day, narrow, number, strong, table, wide
from reports.contents.follow_up import closed_actions, waived_findings
from reports.contents.form_columns import own_cell
from reports.contents.source import RowEntry, Source
from reports.document import Block, Cell, Line, Section, Table, plain

_MOST_CITED = 40


def row_numbers(rows: Sequence[RowEntry]) -> str:
    numbers = ", ".join(row.number for row in rows[:_MOST_CITED])
    if len(rows) > _MOST_CITED:
        return _("%(numbers)s and %(count)d more") % {"numbers": numbers, "count": len(rows) - _MOST_CITED}
    return numbers


def criteria_met(met: Sequence[str]) -> str:
    if set(met) >= set(CRITERIA):
        return _("All four")
    return ", ".join(name for code, name in criterion_labels().items() if code in met)


def safeguards_section(source: Source) -> Section:
    own = [each for each in source.form.own("safeguard") if not each.hidden]
    columns = [wide(source.form.label("safeguard_tag"), 24, fixed=True), wide(_("Safeguard"), 70)]
    columns += [
        narrow(_("PFD"), 21),
        wide(_("IPL criteria met"), 34),
        *(wide(each.label, 25) for each in own),
    ]
    lines: list[Line] = []
    for key, rows in citing(source, "safeguards").items():
        each = source.safeguards[key]
        lines.append([each.tag, each.text, number(each.pfd), criteria_met(each.criteria)])
        lines[-1] += [*(own_cell(column, each.extra) for column in own), row_numbers(rows)]
    register = table([*columns, wide(_("Scenarios"), 50)], lines)
    content: list[Block] = [blocks.without_empty_columns(register)]
    if lines and any(each.criteria for each in source.safeguards.values()):
        content.insert(0, blocks.note(_("An IPL is specific, independent, dependable and auditable.")))
    return blocks.section("safeguards", content, [(_("Safeguards"), register)])


def recommendations_section(source: Source) -> Section:
    form, cited = source.form, citing(source, "recommendations")
    own = [each for each in form.own("recommendation") if not each.hidden]
    columns = [narrow(_("No."), 11), wide(_("Recommendation"), 85), wide(_("Scenarios"), 26)]
    columns += [narrow(_("Highest current risk"), 19), wide(form.label("owner"), 26)]
    columns += [
        narrow(form.label("due"), 18),
        narrow(_("Status"), 17),
        *(wide(each.label, 25) for each in own),
    ]
    lines: list[Line] = []
    for key, rows in cited.items():
        each = source.recommendations[key]
        lines.append([strong(each.shown_number), each.text, row_numbers(rows), highest_risk(source, rows)])
        lines[-1] += [each.owner, day(each.due), source.status_names[each.status]]
        lines[-1] += [*(own_cell(column, each.extra) for column in own), each.response]
    register = table([*columns, wide(_("Response"), 50)], lines)
    further = [(_("Closed recommendations"), closed_actions(source, cited))]
    if not source.leaves_out_rows:
        further += [
            (_("Open questions"), _open_questions(source)),
            (_("Waived findings"), waived_findings(source)),
        ]
    content: list[Block] = [_with_responses_under_texts(register)]
    if not source.recommendations:
        content.append(blocks.paragraph(_("The team made no recommendations.")))
    for title, listed in further:
        content += blocks.titled(blocks.heading(title), listed | {"small": True})
    return blocks.section("recommendations", content, [(_("Recommendations"), register), *further])


def _with_responses_under_texts(register: Table) -> Table:
    """So that it fits an upright page."""
    lead = f"{register['columns'][-1]['label']}:"
    lines: list[Line] = [
        [label, {"text": plain(text), "items": [[lead, plain(response)]]} if response else text, *rest]
        for label, text, *rest, response in register["lines"]
    ]
    return blocks.without_empty_columns(table(register["columns"][:-1], lines)) | {"small": True}


def citing(source: Source, links: str) -> dict[int, list[RowEntry]]:
    """For each safeguard or recommendation to print, in order, the printed rows that cite it."""
    rows: dict[int, list[RowEntry]] = {each: [] for each in getattr(source, links)}
    for row in source.printed_rows.values():
        for each in getattr(row, links):
            rows[each].append(row)
    chosen = source.extract.recommendations if links == "recommendations" else ()
    return {
        key: each
        for key, each in rows.items()
        if (each or not source.leaves_out_rows) and (not chosen or str(key) in chosen)
    }


def highest_risk(source: Source, rows: Sequence[RowEntry]) -> Cell:
    """A row that is not rated could be the worst, so the others give only a lower bound."""
    if not rows:
        return ""
    ranks, rows = source.study.risk_matrix.class_ranks, [*map(source.referred_to, rows)]
    worst = max(rows, key=lambda row: (ranks.get(row.standing_risk or "", 0), row.stage == "current"))
    cell = source.standing_cell(worst)
    if 0 < ranks.get(worst.standing_risk or "", 0) < len(ranks) and not all(
        row.standing_risk for row in rows
    ):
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
