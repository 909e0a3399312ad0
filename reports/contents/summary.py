"""The study at a glance: what was covered, what was found, and what is unfinished."""

from collections import Counter
from collections.abc import Iterable, Iterator
from heapq import nsmallest
from typing import Any

from django.utils.translation import gettext as _

from dashboard.pictures import Picture, pictures_of
from dashboard.studies import figures_of
from hazop.models import Deviation
from lopa.services.verdicts import verdict_labels, worded
from reports.contents import blocks
from reports.contents.blocks import count, narrow, subheading, table, wide
from reports.contents.registers import citing
from reports.contents.source import RowEntry, Source
from reports.document import Block, Cell, Line, Section, Table
from reports.images import from_svg
from sil.models import SafetyFunction, Verdict
from sil.services.trace import unregistered

_MOST_RANKED = 10
# These show the fuzzy model and not the findings, so they go with the methods.
MODEL_CHARTS = ("surface", "memberships")
# A chart this wide fills the page, which leaves its letters the size of a table's.
_PAGE_INCHES = 9
_WIDEST_OF_A_PAIR = 6.1


def summary_section(source: Source) -> Section:
    figures, classes, ranked = (
        blocks.facts(_figures(source), 60),
        _by_class(source),
        highest_risks(source, _MOST_RANKED),
    )
    content: list[Block] = [figures]
    content += blocks.titled(subheading(_("Scenarios by risk class")), classes)
    has_charts = source.for_print and source.rows and not source.leaves_out_rows
    stage = (
        "current" if any(row.risk for row in source.scenarios) or "before" not in source.rated else "before"
    )
    charts = pictures_of(figures_of(source.study, stage)) if has_charts else {}
    content += drawn_charts(chart for name, chart in charts.items() if name not in MODEL_CHARTS)
    content += blocks.titled(subheading(_("Highest risks")), ranked)
    sheets = [(_("Summary"), figures), (_("Risk classes"), classes), (_("Highest risks"), ranked)]
    return blocks.section("summary", content, sheets)


def drawn_charts(charts: Iterable[Picture]) -> list[Block]:
    return blocks.side_by_side(
        blocks.picture(from_svg(chart.render("svg").decode()), chart.title, _share(chart)) for chart in charts
    )


def _share(chart: Picture) -> float:
    return 0.5 if chart.size[0] < _WIDEST_OF_A_PAIR else min(chart.size[0] / _PAGE_INCHES, 1)


def _figures(source: Source) -> Iterator[tuple[str, Cell]]:
    deviations = Counter(each.status for node in source.nodes for each in node.deviations)
    yield source.nodes_word, count(len(source.nodes))
    yield source.deviations_word, count(deviations.total())
    for label, status in (
        (_("No credible cause"), Deviation.Status.NO_CREDIBLE_CAUSE),
        (_("Not examined"), Deviation.Status.OPEN),
    ):
        yield f"– {label}", count(deviations[status]) if deviations[status] else ""
    yield _("Scenarios"), count(len(source.scenarios))
    references = len(source.printed_rows) - len(source.scenarios)
    yield _("Cross-references, not counted"), count(references) if references else ""
    yield _("Safeguards"), count(len(citing(source, "safeguards")))
    statuses = Counter(source.recommendations[each].status for each in citing(source, "recommendations"))
    yield _("Recommendations"), count(statuses.total())
    for code, name in source.status_names.items():
        yield f"– {name}", count(statuses[code]) if statuses[code] else ""
    yield from _analyses(source)


def _analyses(source: Source) -> Iterator[tuple[str, Cell]]:
    met = Counter(
        worded(each).code for row, each in source.lopa_results.items() if row in source.printed_rows
    )
    results = SafetyFunction.objects.filter(study=source.study).values_list("result", flat=True)
    verdicts = Counter(each.get("verdict") for each in results)
    verdicts += Counter(unregistered=unregistered(source.study).count())
    groups: list[tuple[str, Counter[Any], dict[Any, Any]]] = [
        (_("LOPA scenarios"), met, verdict_labels()),
        (_("Safety functions"), verdicts, dict(Verdict.choices) | {"unregistered": _("Not in the register")}),
    ]
    for title, counts, names in groups:
        if counts:
            yield title, count(counts.total())
            yield from ((f"– {name}", count(counts[code])) for code, name in names.items() if counts[code])


def _by_class(source: Source) -> Table:
    counts = [
        Counter(row.ratings[stage]["risk"] if stage in row.ratings else None for row in source.scenarios)
        for stage in source.rated
    ]
    columns = [wide(_("Class"), 60, fixed=True)]
    columns += [wide(source.stage_names[stage], centred=True) for stage in source.rated]
    lines: list[Line] = [
        [source.risk_cell(code), *(count(each[code]) for each in counts)] for code in reversed(source.classes)
    ]
    if any(each[None] for each in counts):
        lines.append([blocks.quiet(_("Not rated, or incomplete")), *(count(each[None]) for each in counts)])
    return table(columns, lines if source.scenarios else [])


def highest_risks(source: Source, most: int, length: int = 400) -> Table:
    """Texts are cut to `length`: the worksheet has them in full."""
    ranks = source.study.risk_matrix.class_ranks

    def order(row: RowEntry) -> tuple[int, float]:
        rating = row.ratings[row.stage]
        return -ranks[row.standing_risk or ""], -(rating["fuzzy_risk"] or rating.get("rpn") or 0)

    columns = [narrow(source.form.label("number"), 16, centred=False), wide(source.deviation_word, 28)]
    columns += [wide(source.cause_word), wide(source.consequence_word, 48), narrow(_("Risk"), 20)]
    columns += [narrow(_("Fuzzy risk"), 13), narrow(_("RPN"), 13)]
    lines: list[Line] = []
    for row in nsmallest(most, (row for row in source.scenarios if row.standing_risk), key=order):
        fuzzy, rpn = row.ratings[row.stage]["fuzzy_risk"], row.ratings[row.stage].get("rpn")
        texts = (blocks.brief(each, length) for each in (row.deviation, row.cause, row.consequence))
        figures = blocks.number(fuzzy, blocks.fixed(fuzzy)), count(rpn) if rpn else ""
        lines.append([row.number, *texts, source.standing_cell(row), *figures])
    return blocks.without_empty_columns(table(columns, lines))
