"""FURIA's results, the highest risk first."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from reports.contents import blocks
from reports.contents.blocks import narrow, number, table, wide
from reports.contents.source import Source
from reports.document import Cell, Line, Section
from screening.models import Screening
from screening.services.screenings import ranked
from screening.services.wording import in_words

_FILLS = {"minor": blocks.GOOD, "moderate": blocks.DOUBTFUL, "critical": blocks.BAD}


def furia_section(source: Source) -> Section:
    screenings = ranked(Screening.objects.filter(study=source.study))
    if not screenings:
        return blocks.section("furia", [])
    columns = [narrow(_("No."), 16, centred=False), wide(_("Scenario"), 62), wide(_("Accident"), 30)]
    columns += [wide(_("Substance"), 24), wide(_("Inputs"), 58), narrow(_("Substance criticality"), 19)]
    columns += [narrow(_("FURIA risk"), 14), narrow(_("Band"), 20), wide(_("Conclusion"), 46)]
    results = blocks.without_empty_columns(table(columns, _lines(source, screenings)))
    caution = blocks.note(
        _("For screening only. Most of the terms and rules behind these values are Guideword's own design.")
    )
    return blocks.section("furia", [caution, results], [("FURIA", results)], landscape=True)


def _lines(source: Source, screenings: list[Screening]) -> Iterator[Line]:
    for screening in screenings:
        row, worded = source.rows[screening.row_id], in_words(screening.accident, screening.result)
        band: Cell = blocks.verdict(worded.band, _FILLS.get(worded.band_code))
        yield [
            row.number,
            blocks.listed([(f"{row.deviation}:", row.cause), ("→", row.consequence)]),
            worded.accident,
            screening.substance.name if screening.substance else "",
            "\n".join(f"{name}: {blocks.in_print(value)}" for name, value in worded.inputs),
            number(screening.result.get("criticality"), worded.criticality),
            number(screening.result.get("risk"), worded.risk),
            band,
            {"text": worded.advice, "note": " ".join(worded.warnings)} if worded.warnings else worded.advice,
        ]
