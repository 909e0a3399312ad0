"""From a study to its report document."""

from collections.abc import Callable, Collection
from datetime import date

from django.utils import timezone, translation
from django.utils.translation import gettext as _

from archive.exporting import one_moment
from hazop.models import StoredFile, Study
from hazop.services.errors import Missing
from reports.contents import (
    about,
    blocks,
    drawings,
    event_trees,
    furia,
    human_error,
    lopa,
    matrix,
    methods,
    registers,
    sif,
    summary,
    worksheets,
)
from reports.contents.flat import flat_worksheet
from reports.contents.flat_lopa import lopa_columns
from reports.contents.source import Source
from reports.document import FORMAT, VERSION, Document, Revision, Section
from reports.images import from_raster
from reports.letterheads import letterhead_of
from reports.options import FORMATS, SECTIONS

_BUILDERS: dict[str, Callable[[Source], Section]] = {
    "summary": summary.summary_section,
    "scope": about.scope_section,
    "team": about.team_section,
    "matrix": matrix.matrix_section,
    "nodes": about.nodes_section,
    "drawings": drawings.drawings_section,
    "worksheets": worksheets.worksheets_section,
    "safeguards": registers.safeguards_section,
    "furia": furia.furia_section,
    "lopa": lopa.lopa_section,
    "human_error": human_error.human_error_section,
    "event_trees": event_trees.event_trees_section,
    "sif": sif.sif_section,
    "recommendations": registers.recommendations_section,
    "methods": methods.methods_section,
}


def build_document(
    study_id: int,
    language: str,
    revision: Revision | None = None,
    *,
    formats: Collection[str] = FORMATS,
    sections: Collection[str] = tuple(SECTIONS),
) -> Document:
    """The whole of it, unless `formats` and `sections` say that only a part will be rendered.

    Inside a transaction the caller must hold the study's lock, as a Writer does.
    """
    for_print = "pdf" in formats or "docx" in formats
    with translation.override(language), one_moment():
        study = Study.objects.filter(pk=study_id).first()
        if study is None:
            raise Missing
        source = Source(study, for_print=for_print)
        document = _front(source, language, revision)
        if for_print or "xlsx" in formats:
            built = (build(source) for name, build in _BUILDERS.items() if name in sections)
            document["sections"] = [each for each in built if each["blocks"] or each["sheets"]]
        if "csv" in formats or ("xlsx" in formats and "worksheets" in sections):
            document["worksheet"] = flat_worksheet(source, lopa_columns(source))
        return document


def _front(source: Source, language: str, revision: Revision | None) -> Document:
    study = source.study
    letterhead = letterhead_of(study)
    dated = date.fromisoformat(revision["date"][:10]) if revision else timezone.localdate()
    issue = revision or Revision(label="", issuer="", approver="", date="")
    label = blocks.revision_name(issue["label"])
    cover = [
        (_("Client"), letterhead.client),
        (_("Site"), study.site if len(study.site) < 300 else ""),
        (_("Prepared by"), letterhead.company),
        (_("Document number"), letterhead.document_number),
        (_("Revision"), issue["label"]),
        (_("Date"), blocks.day(dated)),
        (_("Issued by"), issue["issuer"]),
        (_("Approved by"), issue["approver"]),
    ]
    return {
        "format": FORMAT,
        "version": VERSION,
        "language": language,
        "title": study.title,
        "subtitle": _("Preliminary hazard analysis (APR) report")
        if source.is_apr
        else _("HAZOP study report"),
        "date": dated.isoformat(),
        "sequence": study.sequence,
        "revision": revision,
        "reference": " · ".join(filter(None, (letterhead.document_number, label, blocks.day_text(dated)))),
        "author": letterhead.company,
        "logo": from_raster(StoredFile.read(study.id, letterhead.logo)) if letterhead.logo else None,
        "cover": blocks.facts(cover),
        "words": {
            "cover": _("Cover"),
            "contents": _("Contents"),
            "page": _("Page {page} of {pages}"),
            "volume": _("Volume {volume} of {volumes}"),
            "continued": _("(continued)"),
            "cut": _("[Too long for a cell. The CSV file has the rest.]"),
        },
        "sections": [],
        "worksheet": None,
    }
