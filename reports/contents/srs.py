"""The safety requirements specification, as a document of its own."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from hazop.models import Study
from reports.contents import blocks
from reports.contents.blocks import in_print, narrow, table, wide
from reports.contents.cause_effect import chart_section
from reports.contents.sif import findings_cell, left_out, section_table, verdict_cell
from reports.contents.source import Source
from reports.document import Block, Cell, Line, Section
from reports.images import from_svg
from sil.models import SafetyFunction
from sil.services.specification import Entry, Specification, specifications


def has_functions(study: Study) -> bool:
    return SafetyFunction.objects.filter(study=study).exists()


def srs_sections(source: Source) -> list[Section]:
    found = specifications(SafetyFunction.objects.filter(study=source.study))
    return [
        _overview(source, found),
        *(_of_function(srs) for srs in found if source.for_print),
        chart_section(source),
    ]


def _overview(source: Source, found: Sequence[Specification]) -> Section:
    columns = [wide(_("Safety function"), 70), narrow(_("Required SIL"), 24), narrow(_("Achieved SIL"), 22)]
    columns += [narrow(_("Verdict"), 28), narrow(_("Items missing"), 20)]
    lines: list[Line] = [
        [srs.sheet.heading, _required(srs), srs.sheet.achieved, verdict_cell(srs.sheet), _count(srs)]
        for srs in found
    ]
    about = _(
        "This specification follows the items of IEC 61511-1, clause 10. Hazards, demands, targets, devices "
        "and intervals come from the study. An item that is marked as missing has still to be specified."
    )
    heads = [wide(_("Tag"), 26), wide(_("Item"), 55), wide(_("Requirement"), 150)]
    items = ([str(srs.sheet.function), each.item.title, _cell(each)] for srs in found for each in srs.entries)
    summary = table(columns, lines)
    sheets = [(_("Safety functions"), summary), (_("SRS"), table(heads, items))]
    content: list[Block] = [blocks.paragraph(about), *left_out(source.study), summary]
    return blocks.section("srs", content, sheets, title=_("Safety functions"))


def _required(srs: Specification) -> Cell:
    if srs.sheet.result.get("moved"):
        return {"text": srs.sheet.required, "note": _("Target moved"), "fill": blocks.BAD}
    return srs.sheet.required


def _count(srs: Specification) -> Cell:
    return blocks.count(len(srs.missing)) | {"fill": blocks.DOUBTFUL} if srs.missing else blocks.count(0)


def _of_function(srs: Specification) -> Section:
    return blocks.section(
        f"srs-{srs.sheet.function.key}", _blocks(srs), title=blocks.brief(srs.sheet.heading)
    )


def _blocks(srs: Specification) -> Iterator[Block]:
    sheet = srs.sheet
    yield blocks.facts(
        [(_("Verdict"), verdict_cell(sheet, pointing=False)), (_("Findings"), findings_cell(sheet))]
    )
    for title, entries in srs.parts.items():
        yield blocks.subheading(title)
        yield blocks.facts((entry.item.title, _cell(entry)) for entry in entries)
    if sheet.function.notes:
        yield blocks.facts([(_("Notes"), sheet.function.notes)])
    if not sheet.design.parts:
        return
    for part in (sheet.working, sheet.verification):
        yield blocks.subheading(part.title)
        yield section_table(part) | {"small": True}
    if sheet.uncertainty:
        yield blocks.paragraph(in_print(" ".join(sheet.uncertainty)))
    drawn = sheet.pictures()
    captions = {"saw_tooth": _("%s: PFD over time"), "interval": _("%s: PFD by proof-test interval")}
    yield from blocks.side_by_side(
        blocks.picture(from_svg(drawn[kind]), caption % blocks.brief(str(sheet.function)), 0.48)
        for kind, caption in captions.items()
        if kind in drawn
    )


def _cell(entry: Entry) -> Cell:
    items = [["", text] for text in (*entry.known, entry.text) if text]
    if entry.is_missing:
        return {"items": [*items, [f"{_('Missing')}.", entry.lacking]], "fill": blocks.DOUBTFUL}
    return {"items": items, "note": _("Study default")} if entry.by_default else {"items": items}
