"""The register of safety functions, and a data sheet for each."""

import re
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from hazop.models import Study
from reports.contents import blocks
from reports.contents.blocks import in_print, narrow, number, table, wide
from reports.contents.source import Source
from reports.document import Block, Cell, Line, Rich, Section, Table, Words
from reports.images import from_svg
from sil.models import SafetyFunction, Verdict
from sil.services.data_sheet import DataSheet, data_sheets
from sil.services.trace import unregistered
from sil.wording import sections

_FILLS: dict[str, str] = {
    Verdict.PASS: blocks.GOOD,
    Verdict.NOT_REQUIRED: blocks.PALE,
    Verdict.PROVISIONAL: blocks.DOUBTFUL,
    Verdict.FAIL: blocks.BAD,
}
_FIGURE = re.compile(r"\d(?:[.,]\d+)?e-?\d+")
# A column whose texts are all shorter than this is as narrow as they are.
_SHORT = 20
_MM_PER_LETTER = 1.45


def sif_section(source: Source) -> Section:
    sheets = data_sheets(SafetyFunction.objects.filter(study=source.study))
    content: list[Block] = [*left_out(source.study)]
    if not sheets:
        return blocks.section("sif", content)
    columns = [wide(_("Tag"), 24, fixed=True), wide(_("Safety function"), 60), narrow(_("Required SIL"), 20)]
    columns += [narrow(_("Achieved SIL"), 20), narrow(_("Verdict"), 28)]
    lines: list[Line] = [
        [each.tag, each.text, each.required, each.achieved, verdict_cell(each)] for each in sheets
    ]
    content.append(table(columns, lines))
    content += (block for sheet in sheets if source.for_print for block in _data_sheet(sheet))
    details = _details(sheets)
    register = table(columns + details["columns"], map(list.__add__, lines, details["lines"]))
    return blocks.section("sif", content, [(_("Safety functions"), register)])


def left_out(study: Study) -> list[Words]:
    names = "; ".join(each.tag or each.text for each in unregistered(study))
    text = _("No verdict until they are in the register: %(names)s") % {"names": f"{names}."}
    return [blocks.paragraph(text)] if names else []


def verdict_cell(sheet: DataSheet, *, pointing: bool = True) -> Rich:
    """A verdict never stands without a pointer to what it rests on."""
    cell = blocks.verdict(sheet.verdict, _FILLS.get(sheet.result["verdict"]))
    return cell | {"note": _("see its findings")} if pointing and sheet.notes else cell


def findings_cell(sheet: DataSheet) -> Cell:
    return blocks.listed((f"{note.label}:", note.text) for note in sheet.notes)


def _details(sheets: Sequence[DataSheet]) -> Table:
    labels = list(dict.fromkeys(label for sheet in sheets for label, _text in sheet.facts))
    columns = [narrow(label, 20) for label in (_("Target PFD or PFH"), _("PFDavg"), "PFH")]
    lines: list[Line] = []
    for sheet in sheets:
        facts, figures = dict(sheet.facts), (sheet.result[name] for name in ("target", "pfd", "pfh"))
        lines.append(
            [*map(number, figures), *(facts.get(label, "") for label in labels), findings_cell(sheet)]
        )
    return table([*columns, *(wide(label, 32) for label in labels), wide(_("Findings"), 70)], lines)


def _data_sheet(sheet: DataSheet) -> Iterator[Block]:
    """In small type, to fit one page."""
    name = sheet.text if sheet.tag in sheet.text else f"{sheet.tag}: {sheet.text}"
    yield blocks.page(blocks.brief(name))
    sils = f"{_('Required SIL')}: {sheet.required}. {_('Achieved SIL')}: {sheet.achieved}."
    verdict: Rich = {
        "items": [[f"{sheet.verdict}.", sils]],
        "fill": _FILLS.get(sheet.result["verdict"], blocks.PALE),
    }
    about = [(_("Safety function"), name if name != blocks.brief(name) else ""), *sheet.facts]
    yield blocks.facts([*about, (_("Verdict"), verdict), (_("Findings"), findings_cell(sheet))], 32) | {
        "small": True
    }
    for part in sheet.sections:
        yield blocks.subheading(part.title)
        yield section_table(part) | {"small": True}
    drawn = sheet.pictures()
    captions = {"risk_graph": _("%s: risk graph"), "interval": _("%s: PFD by proof-test interval")}
    yield from blocks.side_by_side(
        blocks.picture(from_svg(drawn[kind]), caption % blocks.brief(sheet.tag or name), 0.4)
        for kind, caption in captions.items()
        if kind in drawn
    )


def section_table(part: sections.Section) -> Table:
    columns = []
    for label, *texts in zip(part.head, *part.rows, strict=True):
        longest = max(map(len, (label, *texts)))
        is_short = longest < _SHORT
        columns.append(
            narrow(label, 6 + longest * _MM_PER_LETTER) if is_short else wide(label, min(longest, 90) + 15)
        )
    lines: list[Line] = [
        [in_print(text) if _FIGURE.fullmatch(text) else text for text in row] for row in part.rows
    ]
    if remarks := " ".join(line if line.endswith(".") else f"{line}." for line in part.lines):
        lines.append(blocks.spanning({"text": remarks, "fill": blocks.PALE}, len(columns)))
    # The remarks take the alignment of the first column.
    columns[0]["centred"] = False
    return table(columns, lines)
