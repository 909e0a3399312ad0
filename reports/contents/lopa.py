"""LOPA: a table of results, then a sheet for each scenario with its arithmetic and sources."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from lopa.models import ConsequenceGroup
from lopa.pictures import bow_tie, staircase
from lopa.services import sheets as worded
from lopa.services import wording
from reports.contents import blocks
from reports.contents.blocks import in_print, narrow, number, strong, subheading, table, wide
from reports.contents.source import Source
from reports.document import Block, Cell, Column, Line, Section, Table


def lopa_section(source: Source) -> Section:
    sheets = source.lopa_sheets
    if not sheets:
        return blocks.section("lopa", [])
    members = defaultdict(list)
    for sheet in sheets:
        members[sheet.case.record.group_id].append(sheet)
    every_group = ConsequenceGroup.objects.filter(study=source.study).order_by("position")
    # A sum of which only some scenarios are printed would not add up.
    groups = [
        (each, members[each.id]) for each in every_group if members[each.id] and not source.leaves_out_rows
    ]
    sums = _group_sums(groups)
    content: list[Block] = [
        blocks.note(
            _("Frequencies are per year. The RRF and the required SIL leave out the function being sized.")
        ),
        _results(source, sheets, in_full=False) | {"small": True},
        *blocks.titled(blocks.heading(_("Scenarios with the same consequence")), sums),
    ]
    if source.for_print:
        content += [
            blocks.diagram(bow_tie(group, some), _("Bow-tie: %s") % group.name) for group, some in groups
        ]
        printed = (block for sheet in sheets for block in _sheet(source, sheet))
        # In small type, so that a sheet fits one page.
        content += (each | {"small": True} if each["type"] == "table" else each for each in printed)
    figures = table(
        [narrow(_("No."), 16, centred=False), *_line_columns()],
        (
            [sheet.number, *line]
            for sheet in sheets
            for line in _lines(sheet, (*sheet.lines, *sheet.proposals))
        ),
    )
    tables = [("LOPA", _results(source, sheets, in_full=True)), (_("LOPA figures"), figures)]
    return blocks.section("lopa", content, [*tables, (_("LOPA groups"), sums)])


def _results(source: Source, sheets: Sequence[worded.Sheet], *, in_full: bool) -> Table:
    scenario = (
        [wide(source.cause_word, 50), wide(source.consequence_word, 50)] if in_full else [wide(_("Scenario"))]
    )
    columns = [narrow(_("No."), 13, centred=False), *scenario]
    columns += [narrow(label, 16) for label in (_("Initiating frequency"), _("Mitigated frequency"))]
    columns += [narrow(_("Tolerable frequency"), 16), narrow("RRF", 12), narrow(_("Required SIL"), 15)]
    columns += [wide(_("Verdict"), 32), *([wide(_("Findings"), 70)] if in_full else [])]
    lines: list[Line] = []
    for sheet in sheets:
        result = sheet.result
        texts: Line = [sheet.cause, sheet.consequence]
        lines.append(
            [
                sheet.number,
                *(texts if in_full else [f"{sheet.cause} → {sheet.consequence}"]),
                number(sheet.case.inputs.initiating_frequency),
                number(result.mitigated_frequency),
                number(result.tolerable_frequency),
                number(result.rrf, in_print(sheet.rrf)),
                sheet.sil,
                blocks.lopa_verdict(sheet.case.record.result),
                *([_findings(sheet.notes)] if in_full else []),
            ]
        )
    return table(columns, lines)


def _sheet(source: Source, sheet: worded.Sheet) -> Iterator[Block]:
    yield blocks.page(f"LOPA {sheet.number}: {blocks.brief(sheet.consequence)}")
    yield blocks.facts(
        [
            (source.node_word, sheet.node),
            (source.deviation_word, sheet.deviation),
            (source.cause_word, sheet.cause),
            (source.consequence_word, sheet.consequence),
            (_("Notes"), sheet.case.record.notes),
        ],
        30,
    )
    yield table(_line_columns(), _lines(sheet, sheet.lines))
    has_sif = sheet.result.sif_credit is not None
    shown = next((each for each in sheet.categories if each.governs), sheet.categories[0])
    inputs: list[tuple[str, Cell]] = [
        (_("Severity"), f"{shown.severity} ({shown.name})"),
        (_("Mitigated frequency"), blocks.arithmetic(sheet.arithmetic)),
        (_("Tolerable frequency"), in_print(sheet.tolerable_frequency)),
    ]
    if len(sheet.categories) > 1:
        # The table has them, and saying them twice would push the chart onto a page of its own.
        yield _categories(sheet)
        inputs = []
    yield blocks.facts(
        [
            *inputs,
            ("RRF", in_print(sheet.rrf)),
            (_("Required SIL"), strong(sheet.sil)),
            (_("On the matrix, without the SIF") if has_sif else _("On the matrix"), sheet.placement),
            (
                _("Verdict, with the SIF") if has_sif else _("Verdict"),
                blocks.lopa_verdict(sheet.case.record.result),
            ),
            (_("Findings"), _findings([note for note in sheet.notes if not note.layer])),
        ]
    )
    if sheet.proposals:
        yield subheading(_("After recommendations"))
        yield table(_line_columns(), _lines(sheet, sheet.proposals))
        if proposed := sheet.case.record.result.get("proposed"):
            yield blocks.facts([(_("Verdict"), blocks.lopa_verdict(proposed))])
    if drawn := staircase(sheet):
        caption = _("LOPA %s: from the initiating to the tolerable frequency") % sheet.number
        yield blocks.diagram(drawn, caption, 0.8)


def _line_columns() -> list[Column]:
    columns = [wide(_("Step"), 30, fixed=True), wide(_("Description"), 50), narrow(_("Value"), 20)]
    return [*columns, narrow(_("Frequency after it"), 20), wide(_("Source, and findings"), 55)]


def _lines(sheet: worded.Sheet, lines: Sequence[worded.Line]) -> Iterator[Line]:
    inputs, result = sheet.case.inputs, sheet.result
    values = {each.key: each.probability for each in (*inputs.enabling, *inputs.modifiers)}
    values |= {each.layer.key: each.pfd for each in (*result.credits, result.sif_credit) if each}
    values |= {"": inputs.initiating_frequency}
    remaining = {step.key or "": step.frequency for step in worded.shown_category(result).steps}
    for line in lines:
        value = number(values.get(line.key), in_print(line.value)) or in_print(line.value)
        remarks = [("", line.source), *(("!", note.text) for note in line.notes)]
        yield [
            line.label,
            f"{line.name} ({line.applies_to})" if line.applies_to else line.name,
            value
            if line.credited
            else {"text": "1", "number": 1, "note": _("no credit"), "fill": blocks.DOUBTFUL},
            number(remaining.get(line.key)) if line.frequency else "",
            blocks.listed([*remarks, (f"{_('Justification')}:", line.justification)]),
        ]


def _categories(sheet: worded.Sheet) -> Table:
    columns = [
        wide(_("Category"), 26, fixed=True),
        wide(_("Severity"), 26),
        wide(_("Mitigated frequency"), 60),
    ]
    columns += [narrow(_("Tolerable frequency"), 20), narrow("RRF", 14), narrow(_("Required SIL"), 22)]
    lines: list[Line] = [
        [
            {"text": each.name, "note": _("governs"), "style": "strong"} if each.governs else each.name,
            *(each.severity, blocks.arithmetic(each.arithmetic), in_print(each.tolerable_frequency)),
            *(in_print(each.rrf), each.sil),
        ]
        for each in sheet.categories
    ]
    return table(columns, lines)


def _group_sums(groups: Sequence[tuple[ConsequenceGroup, list[worded.Sheet]]]) -> Table:
    columns = [wide(_("Consequence"), 50), wide(_("Scenarios"), 35), narrow(_("Summed frequency"), 20)]
    columns += [narrow("RRF", 14), narrow(_("Required SIL"), 17), wide(_("Verdict"), 50)]
    lines: list[Line] = []
    for group, sheets in groups:
        result = group.result
        lines.append(
            [
                *(
                    group.name,
                    ", ".join(sheet.number for sheet in sheets),
                    number(result["summed_frequency"]),
                ),
                number(result["rrf"], in_print(wording.rrf_figure(result["rrf"]))),
                *(wording.sil_label(result["sil"]), blocks.lopa_verdict(result)),
            ]
        )
    return table(columns, lines)


def _findings(notes: Sequence[worded.Note]) -> Cell:
    return blocks.bullets([f"{note.layer}: {note.text}" if note.layer else note.text for note in notes])
