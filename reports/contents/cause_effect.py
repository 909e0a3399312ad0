"""The cause and effect chart."""

from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from reports.contents import blocks
from reports.contents.blocks import narrow, table, wide
from reports.contents.sif import left_out
from reports.contents.source import Source
from reports.document import Block, Cell, Column, Section, Table
from sil.services.cause_effect import Chart, Effect, Trip, chart_of

# As many as fit across a page. The workbook has them all on one sheet.
_EFFECTS_A_PAGE = 8


def chart_section(source: Source) -> Section:
    chart, title = chart_of(source.study), pgettext("SIL", "Cause and effect chart")
    notes = [*left_out(source.study), *([blocks.paragraph(chart.gaps_sentence)] if chart.gaps else [])]
    content: list[Block] = [*notes, blocks.note(chart.legend)]
    for start in range(0, len(chart.effects) or 1, _EFFECTS_A_PAGE):
        effects = chart.effects[start : start + _EFFECTS_A_PAGE]
        # A function that moves nothing yet is listed once, on the first page.
        trips = [
            trip
            for trip in chart.causes
            if any(each.device in trip.marks for each in effects) or not (trip.marks or start)
        ]
        if len(chart.effects) > _EFFECTS_A_PAGE:
            span = {"first": start + 1, "last": start + len(effects), "count": len(chart.effects)}
            content.append(blocks.subheading(_("Final elements %(first)d to %(last)d of %(count)d") % span))
        content.append(_table(chart, trips, effects))
    whole = _table(chart, chart.causes, chart.effects)
    width = len(whole["columns"])
    whole["lines"] += (
        blocks.spanning(blocks.quiet(text), width) for text in (*(n["text"] for n in notes), chart.legend)
    )
    return blocks.section(
        "cause-effect", content, [(pgettext("SIL", "Cause and effect"), whole)], title=title, landscape=True
    )


def _table(chart: Chart, trips: Sequence[Trip], effects: Sequence[Effect]) -> Table:
    widths = zip(chart.head, (22, 46, 36, 26, 18), strict=True)
    columns: list[Column] = [wide(label, width, group=_("Trips")) for label, width in widths]
    columns += (
        narrow(f"{each.tag}\n{blocks.brief(each.description)}".strip(), 20, group=_("Final elements"))
        for each in effects
    )
    return table(columns, ([*trip.texts, *(_mark(trip, each) for each in effects)] for trip in trips))


def _mark(trip: Trip, effect: Effect) -> Cell:
    mark = trip.marks.get(effect.device)
    return {"text": mark, "style": "strong", "fill": blocks.PALE} if mark else ""
