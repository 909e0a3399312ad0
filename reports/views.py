"""The Report tab's pages, and direct downloads."""

from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from hazop.models import Node, Recommendation, Role, StoredFile, Study
from hazop.services.cleaning import LONGEST_TEXT
from hazop.services.errors import Refused
from hazop.services.wording import matrix_in_language
from hazop.services.writer import writing
from hazop.views.access import in_study, member
from hazop.views.pages import study_page
from jobs.background import jobs_of
from jobs.responses import attachment
from reports import placeholders
from reports.dressing import checked_upload
from reports.exporting import export_study, options_for, start_export, template_file
from reports.kinds import only, set_only
from reports.models import Letterhead, Paper, ReportSection, ReportSettings
from reports.options import FRONT, MOVABLE, SECTIONS, UNRATED, format_labels
from reports.outline import built_in, usual_settings
from reports.previews import preview_of
from reports.publications import PUBLICATIONS
from reports.warnings import warnings_of

_TEXTS = ("company", "client", "project", "document_number")
_UPLOADS = ("logo", "client_logo", "template", "picture", "attachment")


def _report_page(
    request: HttpRequest, study: Study, name: str, context: Mapping[str, Any], **config: Any
) -> HttpResponse:
    """A closed study's report can still be dressed."""
    keys = {"letterhead": only(Letterhead, study).key, "report_settings": only(ReportSettings, study).key}
    config |= {"closed": False, "keys": keys}
    return study_page(
        request, study, f"reports/{name}.html", {"keys": keys, **context}, loader="report", config=config
    )


@require_safe
@in_study(Role.VIEWER)
def page(request: HttpRequest, study: Study) -> HttpResponse:
    saved = only(ReportSettings, study)
    purposes = {
        "pdf": _("Ready to issue."),
        "docx": _("The same report, to edit."),
        "xlsx": _("The worksheet, and a sheet for each table."),
        "csv": _("One line for each scenario."),
        "json": _("The whole study, to keep or to move."),
        "opha": _("For a client who uses Open-PHA."),
    }
    entries = (built_in(saved, name) for name in SECTIONS)
    fields = {each.name: each for each in Letterhead._meta.fields}
    context = {
        "formats": [(name, label, purposes[name]) for name, label in format_labels().items()],
        "documents": {name: each.title for name, each in PUBLICATIONS.items() if each.offered(study)},
        "report_sections": [
            (each.name, each.title or SECTIONS[each.name], each.included) for each in entries
        ],
        "languages": settings.LANGUAGES,
        "report_language": saved.language or get_language(),
        "papers": Paper.choices,
        "saved": saved,
        "extract_parts": _extract_parts(study, saved),
        "recommendations": Recommendation.objects.filter(study=study).order_by("number"),
        "letterhead_fields": [fields[name] for name in _TEXTS],
        "signature_fields": [
            fields[f"{role}_{part}"] for role in ("prepared", "checked", "approved") for part in ("by", "on")
        ],
        "placeholders": placeholders.template_descriptions() | placeholders.descriptions(),
        "jobs": jobs_of(member(request)).filter(study=study, next_page=""),
    }
    return _report_page(request, study, "export", context)


def _extract_parts(
    study: Study, saved: ReportSettings
) -> list[tuple[str, str, list[tuple[Any, str, str, bool]]]]:
    """For each choice: its value, the name that it is remembered by, its label, and if it is ticked."""
    form, nodes = study.current_form(), Node.objects.filter(study=study).order_by("position")
    classes = {
        each["code"]: each["name"] or each["code"]
        for each in matrix_in_language(study.matrix_definition)["classes"]
    }
    columns = {
        each.id: f"{each.title or each.label} ({form.stages[each.stage]})" if each.stage else each.label
        for each in form.shown
    }
    choices: dict[str, list[tuple[Any, str, str]]] = {
        "nodes": [(each.id, each.key, f"{each.number} {each.title}") for each in nodes],
        "classes": [(code, code, name) for code, name in (classes | {UNRATED: _("Incomplete")}).items()],
        "columns": [(name, name, label) for name, label in columns.items()],
    }
    labels = (_("Nodes"), _("Risk classes"), _("Columns"))
    return [
        (name, label, [(*each, each[1] not in saved.extract.get(name, ())) for each in choices[name]])
        for name, label in zip(choices, labels, strict=True)
    ]


@require_safe
@in_study(Role.VIEWER)
def sections(request: HttpRequest, study: Study) -> HttpResponse:
    context = {"starters": ReportSection.Starter.choices, "figures": placeholders.descriptions()}
    titles = {name: str(title) for name, title in SECTIONS.items()}
    outline = {"titles": titles, "front": FRONT, "movable": MOVABLE, "usual": usual_settings()}
    return _report_page(request, study, "sections", context, outline=outline)


@require_safe
@in_study(Role.VIEWER)
def references(request: HttpRequest, study: Study) -> HttpResponse:
    return _report_page(request, study, "references", {})


@require_POST
@in_study(Role.VIEWER)
def preview(request: HttpRequest, study: Study) -> HttpResponse:
    return HttpResponse(preview_of(study, request.POST.get("text", "")[:LONGEST_TEXT].replace("\0", "")))


@require_safe
@in_study(Role.VIEWER)
def warnings(request: HttpRequest, study: Study) -> HttpResponse:
    return render(
        request,
        "reports/warnings.html",
        {"warnings": list(warnings_of(study, request.GET.get("format", "pdf")))},
    )


@require_POST
@in_study(Role.VIEWER)
def start(request: HttpRequest, study: Study) -> HttpResponse:
    try:
        options = options_for(study, request.POST, member(request))
        job = start_export(member(request), study, request.POST.get("format", ""), options)
    except Refused as refusal:
        response = render(request, "jobs/refusal.html", {"refusal": refusal})
        response["HX-Retarget"], response["HX-Reswap"] = "#export-problem", "innerHTML"
        return response
    return render(request, "jobs/job.html", {"job": job})


@require_safe
@in_study(Role.VIEWER)
def download(request: HttpRequest, study: Study, format_name: str) -> HttpResponse:
    try:
        options = options_for(study, request.GET, member(request))
        return attachment(export_study(study, format_name, options))
    except Refused as refusal:
        return HttpResponse(str(refusal), status=refusal.status, content_type="text/plain; charset=utf-8")


@require_POST
@in_study(Role.EDITOR)
def upload(request: HttpRequest, study: Study) -> HttpResponse:
    """A file, of the sort that `what` names, or else texts of the letterhead."""
    what, texts = (
        request.POST.get("what", "logo"),
        {name: request.POST[name] for name in _TEXTS if name in request.POST},
    )
    if what not in _UPLOADS:
        raise Http404
    try:
        store = None if texts else checked_upload(study, what, request.FILES.get("file"))
        with writing(member(request), study.id) as writer:
            return JsonResponse(store(writer) if store else {"key": set_only(writer, Letterhead, texts).key})
    except Refused as refusal:
        return JsonResponse({"refusal": str(refusal)})


@require_safe
@in_study(Role.VIEWER)
def logo(request: HttpRequest, study: Study) -> HttpResponse:
    letterhead = only(Letterhead, study)
    digest = letterhead.client_logo if request.GET.get("of") == "client" else letterhead.logo
    if not digest:
        raise Http404
    return HttpResponse(StoredFile.read(study.id, digest), content_type="image/png")


@require_safe
@in_study(Role.VIEWER)
def template(request: HttpRequest, study: Study) -> HttpResponse:
    return attachment(template_file(study, starter="starter" in request.GET))
