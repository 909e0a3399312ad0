"""Reference documents, abbreviations and attached PDFs."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from drawings.models import Drawing
from hazop.models import StoredFile
from lopa.models import HumanTask
from reports.contents import blocks
from reports.contents.blocks import narrow, table, wide
from reports.contents.source import Source
from reports.document import Line, Section
from reports.images import from_pdf
from reports.models import Abbreviation, ReferenceDocument, ReportAttachment
from sil.models import SafetyFunction


def references_section(source: Source) -> Section:
    """The study's drawings are references too."""
    listed = ReferenceDocument.objects.filter(study=source.study).order_by("position")
    lines: list[Line] = [[each.number, each.title, each.revision, blocks.day(each.date)] for each in listed]
    typed = {(each.number, each.revision) for each in listed}
    lines += (
        [each.number, each.title or each.file_name, each.revision, ""]
        for each in Drawing.objects.filter(study=source.study).order_by("position")
        if not each.number or (each.number, each.revision) not in typed
    )
    columns = [
        wide(_("Document number"), 35),
        wide(_("Title"), 80),
        narrow(_("Revision"), 20),
        narrow(_("Date"), 22),
    ]
    references = table(columns, filter(any, lines))
    return blocks.section(
        "references", [blocks.without_empty_columns(references)], [(_("References"), references)]
    )


def abbreviations_section(source: Source) -> Section:
    own = Abbreviation.objects.filter(study=source.study).order_by("id").values_list("term", "meaning")
    meanings = sorted((dict(_in_use(source)) | dict(own)).items(), key=lambda each: each[0].lower())
    listed = blocks.facts(((term, meaning or "–") for term, meaning in meanings), 28)
    return blocks.section("abbreviations", [listed], [(_("Abbreviations"), listed)])


def _in_use(source: Source) -> Iterator[tuple[str, str]]:
    has_functions = SafetyFunction.objects.filter(study=source.study).exists()
    if any(each["tolerability"] == "moderate" for each in source.classes.values()):
        yield "ALARP", _("As low as reasonably practicable")
    if source.study.risk_matrix.action_limits:
        yield _("RPN"), _("Risk priority number")
    if source.lopa_results or any(each.pfd is not None for each in source.safeguards.values()):
        yield "IPL", _("Independent protection layer")
        yield "PFD", _("Probability of failure on demand")
    if source.lopa_results:
        yield "LOPA", _("Layer of protection analysis")
        yield "RRF", _("Risk reduction factor")
    if source.lopa_results or has_functions:
        yield "SIF", _("Safety instrumented function")
        yield "SIL", _("Safety integrity level")
    if has_functions:
        yield "PFH", _("Frequency of dangerous failure per hour")
    if HumanTask.objects.filter(study=source.study).exists():
        yield "SPAR-H", _("Standardized Plant Analysis Risk method for human reliability")


def attachment_sections(source: Source) -> Iterator[Section]:
    for each in (
        ReportAttachment.objects.filter(study=source.study).order_by("position") if source.for_print else ()
    ):
        attached = from_pdf(StoredFile.read(source.study.id, each.file))
        yield blocks.section("attachments", [attached], title=each.title) | {"appendix": True}
