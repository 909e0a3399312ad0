"""From a study to its report document."""

from base64 import b64encode
from collections.abc import Callable, Collection, Iterator
from functools import cached_property

from django.utils import translation
from django.utils.translation import gettext as _

from hazop.models import StoredFile, Study
from hazop.services.errors import Invalid, Missing
from hazop.services.turns import one_moment
from hazop.study_methods.rewording import speaking
from reports import extracts
from reports.contents import (
    about,
    blocks,
    checklists,
    completeness,
    control,
    drawings,
    event_trees,
    furia,
    human_error,
    lopa,
    matrix,
    methods,
    overview,
    own,
    references,
    registers,
    responses,
    sif,
    summary,
    worksheets,
)
from reports.contents.flat import flat_worksheet
from reports.contents.flat_form import printed_headers, worksheet_form
from reports.contents.flat_lopa import lopa_columns
from reports.contents.live_figures import live_figures
from reports.contents.source import Source
from reports.document import FORMAT, VERSION, Document, Image, Revision, Section
from reports.images import from_raster
from reports.kinds import only
from reports.models import Letterhead, ReportSettings
from reports.options import FORMATS, FRONT, REPORT, SECTIONS, Options, is_whole, not_one_of
from reports.outline import built_in, outline_of
from reports.publications import PUBLICATIONS
from reports.rendering.layout import papers_of

_BUILDERS: dict[str, Callable[[Source], Section]] = {
    "overview": overview.overview_section,
    "summary": summary.summary_section,
    "scope": about.scope_section,
    "team": about.team_section,
    "matrix": matrix.matrix_section,
    "nodes": about.nodes_section,
    "drawings": drawings.drawings_section,
    "worksheets": worksheets.worksheets_section,
    "completeness": completeness.completeness_section,
    "checklists": checklists.checklists_section,
    "incidents": checklists.incidents_section,
    "safeguards": registers.safeguards_section,
    "furia": furia.furia_section,
    "lopa": lopa.lopa_section,
    "human_error": human_error.human_error_section,
    "event_trees": event_trees.event_trees_section,
    "sif": sif.sif_section,
    "recommendations": registers.recommendations_section,
    "references": references.references_section,
    "abbreviations": references.abbreviations_section,
    "methods": methods.methods_section,
    "responses": responses.responses_section,
}
# These cannot be cut down to some nodes or classes, so an extract has them only if it names them.
_OF_THE_WHOLE_STUDY = (
    "drawings",
    "completeness",
    "checklists",
    "incidents",
    "furia",
    "human_error",
    "event_trees",
    "sif",
)


def build_document(
    study_id: int,
    language: str,
    revision: Revision | None = None,
    *,
    formats: Collection[str] = FORMATS,
    sections: Collection[str] = tuple(SECTIONS),
    options: Options | None = None,
) -> Document:
    """The whole of it, unless `formats`, `sections` and `options` say that only a part will be rendered.

    Inside a transaction the caller must hold the study's lock, as a Writer does.
    """
    options = options or Options()
    if problem := not_one_of([options.document], (REPORT, *PUBLICATIONS)):
        raise Invalid({"document": problem})
    if options.document != REPORT and list(formats) == ["csv"]:
        raise Invalid({"document": _("Only the report’s worksheet comes as CSV.")})
    with translation.override(language), one_moment():
        study = Study.objects.filter(pk=study_id).first()
        if study is None:
            raise Missing
        with speaking(study.method):
            return _Builder(study, revision, formats, options).document(language, sections)


class _Builder:
    def __init__(
        self, study: Study, revision: Revision | None, formats: Collection[str], options: Options
    ) -> None:
        self._study, self._revision, self._formats, self._options = study, revision, formats, options
        self._source = Source(study, for_print="pdf" in formats or "docx" in formats, extract=options.extract)
        self._source.reader = options.reader
        self._letterhead, self._settings = only(Letterhead, study), only(ReportSettings, study)
        self._publication = PUBLICATIONS.get(options.document)
        with speaking(None):
            self._subtitle = str(
                self._publication.title if self._publication else study.study_method.report_title
            )

    def document(self, language: str, sections: Collection[str]) -> Document:
        source, document = self._source, self._front(language)
        source.has_wide_paper = papers_of(document, self._options).worksheets in ("a3", "tabloid")
        if self._publication:
            return document | {"sections": self._publication.sections(source), "suffix": self._subtitle}
        if source.for_print or "xlsx" in self._formats:
            document["sections"] = [
                each for each in self._sections(sections) if each["blocks"] or each["sheets"]
            ]
        if "csv" in self._formats or ("xlsx" in self._formats and "worksheets" in sections):
            sheet, columns = flat_worksheet(source, lopa_columns(source))
            document["worksheet"], document["worksheet_form"] = sheet, worksheet_form(source, sheet, columns)
        if not source.extract:
            document["carried"] = self._carried()
        return document

    def _sections(self, wanted: Collection[str]) -> Iterator[Section]:
        source, by_settings = self._source, is_whole(wanted)
        for entry in outline_of(self._study, self._settings):
            is_left_out = not entry.included or (source.leaves_out_rows and entry.name in _OF_THE_WHOLE_STUDY)
            if entry.name not in wanted or (is_left_out and (by_settings or entry.own)):
                continue
            if entry.own:
                yield own.own_section(entry.own, own.markdown_for(self._study, self._figures))
            else:
                section = _BUILDERS[entry.name](source)
                is_appendix = entry.appendix and len(wanted) > 1
                yield section | {"title": entry.title or section["title"], "appendix": is_appendix}
        if "attachments" in wanted and (built_in(self._settings, "attachments").included or not by_settings):
            yield from references.attachment_sections(source)

    @cached_property
    def _figures(self) -> dict[str, str]:
        return live_figures(self._source, self._letterhead, self._revision, self._subtitle)

    def _carried(self) -> dict[str, object]:
        study, source = self._study, self._source
        matrix_carried = {"preset": study.matrix, "definition": study.matrix_definition}
        carried = {"title": study.title, "method": study.method, "form": study.form, "matrix": matrix_carried}
        return carried | {"printed_headers": printed_headers(source) if "docx" in self._formats else []}

    def _logo(self, digest: str) -> Image | None:
        return from_raster(StoredFile.read(self._study.id, digest)) if digest else None

    def _front(self, language: str) -> Document:
        study, revision, letterhead, settings = self._study, self._revision, self._letterhead, self._settings
        dated, label = control.date_of(revision), blocks.revision_name(revision["label"] if revision else "")
        extract = extracts.described(self._source)
        chosen = (
            self._source.recommendations.get(int(each)) for each in self._options.extract.recommendations[:3]
        )
        document: Document = {
            "format": FORMAT,
            "version": VERSION,
            "name": self._options.document,
            "language": language,
            "title": study.title,
            "subtitle": self._subtitle,
            "date": dated.isoformat(),
            "sequence": study.sequence,
            "revision": revision,
            "reference": " · ".join(
                filter(None, (letterhead.document_number, label, blocks.day_text(dated)))
            ),
            "author": letterhead.company,
            "logo": self._logo(letterhead.logo),
            "client_logo": self._logo(letterhead.client_logo),
            "cover": control.cover_facts(study, letterhead, revision),
            "control": control.control_blocks(study, letterhead, revision),
            "extract": extract,
            "suffix": " ".join(each.shown_number for each in chosen if each),
            "paper": settings.paper,
            "worksheet_paper": settings.worksheet_paper,
            "left_out": [name for name in (*FRONT, "worksheets") if not built_in(settings, name).included],
            "words": {
                **{name: built_in(settings, name).title or str(SECTIONS[name]) for name in FRONT},
                "page": _("Page {page} of {pages}"),
                "volume": _("Volume {volume} of {volumes}"),
                "continued": _("(continued)"),
                "cut": _("[Too long for a cell. The CSV file has the rest.]"),
            },
            "sections": [],
            "worksheet": None,
        }
        if settings.template and "docx" in self._formats:
            content = StoredFile.read(study.id, settings.template)
            document["template"] = {"data": b64encode(content).decode(), "values": self._figures}
        return document
