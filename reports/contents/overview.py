"""The first page, for a manager: the worst scenarios, the gaps in protection, and what to do first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from hazop.methods.urgency import class_tolerability
from hazop.models import Recommendation
from lopa.services.verdicts import worded
from reports.contents import blocks
from reports.contents.blocks import brief, narrow, strong, subheading, table, wide
from reports.contents.registers import citing, highest_risk
from reports.contents.source import RowEntry, Source
from reports.contents.summary import highest_risks
from reports.document import Block, Cell, Line, Section, Table
from sil.models import SafetyFunction, Verdict

_MOST, _LENGTH = 5, 90
# A gap comes before a doubt.
_URGENCY = ("gap", "function", "unprotected", "incomplete", "provisional")


class Removal(NamedTuple):
    """What a recommendation takes away. The greater removes more."""

    # For each class from the worst, the scenarios that fall below it. A closed LOPA gap counts as the worst.
    leaving: tuple[int, ...]
    # In the fuzzy value or the RPN.
    fall: float
    worst_rank: int
    words: Cell


def overview_section(source: Source) -> Section:
    if not source.scenarios:
        return blocks.section("overview", [])
    gaps, ranked = _gaps(source), ranked_recommendations(source)
    parts = [
        (_("Worst scenarios"), highest_risks(source, _MOST, _LENGTH), _("No scenario is rated yet.")),
        (_("Gaps in protection"), gaps, _no_gaps(source)),
        (_("Open recommendations, by the risk that they remove"), ranked, _("No recommendation is open.")),
    ]
    content: list[Block] = [blocks.paragraph(_standing(source))]
    for title, found, otherwise in parts:
        lines, rest = found["lines"][:_MOST], len(found["lines"]) - _MOST
        if rest > 0:
            lines.append(
                blocks.spanning(
                    blocks.quiet(_("And %(count)d more.") % {"count": rest}), len(found["columns"])
                )
            )
        content += (
            subheading(title),
            found | {"lines": lines, "small": True} if lines else blocks.paragraph(otherwise),
        )
    return blocks.section("overview", content, [(_("Gaps in protection"), gaps), (_("Priorities"), ranked)])


def _standing(source: Source) -> str:
    counts = Counter(row.standing_risk for row in source.scenarios)
    classes = [code for code in (*reversed(source.classes), None) if counts[code]]
    text = _("Scenarios: %(count)d. By risk class: %(classes)s.") % {
        "count": len(source.scenarios),
        "classes": "; ".join(f"{source.risk_cell(code)['text']} {counts[code]}" for code in classes),
    }
    if before := sum(row.stage == "before" for row in source.scenarios):
        text += " " + _("Rated only before safeguards: %(count)d.") % {"count": before}
    if unexamined := sum(each.status == "open" for node in source.nodes for each in node.deviations):
        text += " " + _("Deviations not yet examined: %(count)d.") % {"count": unexamined}
    return text


def _no_gaps(source: Source) -> str:
    if any(row.id in source.lopa_results for row in source.scenarios):
        return _("Every scenario that was taken to LOPA meets its target.")
    return _("No scenario was taken to LOPA, so the protection has not been measured.")


def _scenario(row: RowEntry) -> str:
    return " → ".join(brief(each, _LENGTH) for each in (row.cause, row.consequence) if each)


def _gaps(source: Source) -> Table:
    found = sorted(_each_gap(source), key=lambda each: (_URGENCY.index(each[0]), -each[1]))
    columns = [
        narrow(source.form.label("number"), 16, centred=False),
        wide(_("Scenario"), 70),
        wide(_("Finding"), 40),
    ]
    return table(columns, (line for _kind, _size, line in found))


def _each_gap(source: Source) -> Iterator[tuple[str, float, Line]]:
    matrix = source.study.risk_matrix
    for row in source.scenarios:
        if (result := source.lopa_results.get(row.id)) is not None:
            if (code := worded(result).code) != "met":
                yield code, result.get("gap") or 0, [row.number, _scenario(row), blocks.lopa_verdict(result)]
        elif not row.safeguards and class_tolerability(matrix, row.standing_risk) in (
            "moderate",
            "intolerable",
        ):
            finding = source.risk_cell(row.standing_risk) | {"note": _("No safeguard is recorded.")}
            yield (
                "unprotected",
                matrix.class_ranks[row.standing_risk or ""],
                [row.number, _scenario(row), finding],
            )
    functions = SafetyFunction.objects.filter(study=source.study).select_related("safeguard").order_by("id")
    for function in () if source.leaves_out_rows else functions:
        if function.result.get("verdict") == Verdict.FAIL:
            finding = blocks.verdict(str(Verdict.FAIL.label), blocks.BAD) | {"note": _("Safety function")}
            yield (
                "function",
                0,
                [function.safeguard.tag, brief(function.safeguard.text, 2 * _LENGTH), finding],
            )


def ranked_recommendations(source: Source) -> Table:
    found = []
    for key, cited in citing(source, "recommendations").items():
        if (each := source.recommendations[key]).status in each.UNFINISHED:
            rows = list({row.id: row for row in map(source.referred_to, cited)}.values())
            found.append((_removal(source, each, rows), each, rows))
    found.sort(key=lambda each: each[0][:3], reverse=True)
    columns = [narrow(_("No."), 11), wide(_("Recommendation"), 70), narrow(_("Highest current risk"), 19)]
    columns += [
        wide(_("Risk removed"), 36),
        wide(source.form.label("owner"), 22),
        narrow(source.form.label("due"), 18),
    ]
    lines: list[Line] = [
        [
            *(strong(each.shown_number), brief(each.text, 2 * _LENGTH), highest_risk(source, rows)),
            *(removal.words, each.owner, blocks.day(each.due)),
        ]
        for removal, each, rows in found
    ]
    return blocks.without_empty_columns(table(columns, lines))


def _removal(source: Source, recommendation: Recommendation, rows: Sequence[RowEntry]) -> Removal:
    """A row's rating after recommendations is for all of its recommendations together."""
    ranks = source.study.risk_matrix.class_ranks
    steps, fall, closed = Counter[tuple[str, str]](), 0.0, 0
    for row in rows:
        now, after = row.ratings.get(row.stage), row.ratings.get("after")
        if now and after and now["risk"] and after["risk"]:
            steps[now["risk"], after["risk"]] += 1
            was, will_be = (each["fuzzy_risk"] or each.get("rpn") for each in (now, after))
            fall += was - will_be if was and will_be else 0
        result = source.lopa_results.get(row.id, {})
        if recommendation.proposed_pfd is not None and result.get("proposed"):
            closed += worded(result).code == "gap" and worded(result["proposed"]).code == "met"
    leaving = [
        sum(count for (was, will_be), count in steps.items() if ranks[was] >= rank > ranks[will_be])
        for rank in range(len(ranks), 0, -1)
    ]
    leaving[0] += closed
    words = [_("LOPA gaps closed: %(count)d") % {"count": closed}] * bool(closed) + [
        " → ".join(source.risk_cell(code)["text"] for code in step) + (f" (×{count})" if count > 1 else "")
        for step, count in sorted(steps.items(), key=lambda each: (-ranks[each[0][0]], ranks[each[0][1]]))
        if step[0] != step[1]
    ]
    nothing = blocks.quiet(_("The class stays") if steps else _("Not assessed"))
    worst = max((ranks.get(row.standing_risk or "", 0) for row in rows), default=0)
    return Removal(tuple(leaving), fall, worst, "\n".join(words[:3]) or nothing)
