"""The export page, and direct downloads."""

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from hazop.models import Role, StoredFile, Study
from hazop.services.errors import Refused
from hazop.services.writer import writing
from hazop.views.access import in_study, member
from hazop.views.pages import study_page
from jobs.background import jobs_of
from jobs.responses import attachment
from reports import letterheads
from reports.exporting import export_study, start_export
from reports.models import Letterhead
from reports.options import SECTIONS, format_labels, read_options

_TEXTS = ("company", "client", "document_number")


@require_safe
@in_study(Role.VIEWER)
def page(request: HttpRequest, study: Study) -> HttpResponse:
    letterhead = letterheads.letterhead_of(study)
    purposes = {
        "pdf": _("Ready to issue."),
        "docx": _("The same report, to edit."),
        "xlsx": _("The worksheet, and a sheet for each table."),
        "csv": _("One line for each scenario."),
        "json": _("The whole study, to keep or to move."),
    }
    context = {
        "formats": [(name, label, purposes[name]) for name, label in format_labels().items()],
        "report_sections": SECTIONS | ({"nodes": _("Subsystems")} if study.method == "apr" else {}),
        "languages": settings.LANGUAGES,
        "report_language": get_language(),
        "letterhead": letterhead,
        "letterhead_fields": [
            (field.name, field.verbose_name, getattr(letterhead, field.name), field.max_length)
            for field in Letterhead._meta.fields
            if field.name in _TEXTS
        ],
        "jobs": jobs_of(member(request)).filter(study=study),
    }
    return study_page(request, study, "reports/export.html", context)


@require_POST
@in_study(Role.VIEWER)
def start(request: HttpRequest, study: Study) -> HttpResponse:
    try:
        job = start_export(member(request), study, request.POST.get("format", ""), read_options(request.POST))
    except Refused as refusal:
        response = render(request, "jobs/refusal.html", {"refusal": refusal})
        response["HX-Retarget"], response["HX-Reswap"] = "#export-problem", "innerHTML"
        return response
    return render(request, "jobs/job.html", {"job": job})


@require_safe
@in_study(Role.VIEWER)
def download(request: HttpRequest, study: Study, format_name: str) -> HttpResponse:
    try:
        return attachment(export_study(study, format_name, read_options(request.GET)))
    except Refused as refusal:
        return HttpResponse(str(refusal), status=refusal.status, content_type="text/plain; charset=utf-8")


@require_POST
@in_study(Role.EDITOR)
def save_letterhead(request: HttpRequest, study: Study) -> HttpResponse:
    """Takes one field at a time. A text is not sent back, so it keeps its focus and what is being typed."""
    values = {name: request.POST[name] for name in _TEXTS if name in request.POST}
    values |= {"logo": ""} if "remove_logo" in request.POST else {}
    refusal = None
    try:
        logo = letterheads.read_logo(request.FILES["file"]) if "file" in request.FILES else None  # type: ignore[arg-type]
        with writing(member(request), study.id) as writer:
            letterheads.set_logo(writer, logo) if logo else letterheads.set_letterhead(writer, values)
    except Refused as error:
        refusal = error
    context = {"study": study, "letterhead": letterheads.letterhead_of(study), "refusal": refusal}
    if values.keys() & _TEXTS:
        return render(request, "jobs/refusal.html", context) if refusal else HttpResponse()
    return render(request, "reports/logo.html", context | {"can_edit": True})


@require_safe
@in_study(Role.VIEWER)
def logo(request: HttpRequest, study: Study) -> HttpResponse:
    digest = letterheads.letterhead_of(study).logo
    if not digest:
        raise Http404
    return HttpResponse(StoredFile.read(study.id, digest), content_type="image/png")
