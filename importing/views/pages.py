"""Choosing a file, correcting its preview, and reading an import's warnings later."""

from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import Case, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect

from hazop.models import Role, Study, has_role
from hazop.services.errors import Invalid, Missing, Refused
from hazop.services.receipts import stored_answer
from hazop.study_methods.rewording import speaking
from hazop.views.access import in_study, member
from hazop.views.pages import study_page
from importing.cells.sheet import tidy
from importing.messages import refusing_unreadable
from importing.models import ImportRecord, Upload
from importing.notes import clear_warnings, listed_warnings
from importing.reading import Choices
from importing.sources import Source
from importing.tasks import is_small
from importing.uploads import (
    destination,
    import_upload,
    preview_upload,
    receipt_of,
    source_of,
    stage,
    uploads_of,
)
from importing.views.choices import choices_from, grouped, preview_context
from importing.views.panes import cells_pane, ledger_lines, rows_pane
from jobs.background import find_job, start_job
from jobs.tasks import Task, ignore_progress

_MOST_STUDIES = 200


@never_cache
@login_required
def start(request: HttpRequest) -> HttpResponse:
    user = member(request)
    if request.method == "POST":
        upload = None
        try:
            if "file" not in request.FILES:
                raise Invalid({"file": _("Choose a file to import.")})
            source = source_of(
                request.FILES.getlist("file")[0], Choices(), destination(user, _study_in(request))
            )
            upload = stage(user, source)
            return _run(request, upload, preview_upload, source, True)
        except Refused as refusal:
            if upload:
                upload.delete()
            messages.error(request, str(refusal))
    context = {"mappings": user.import_mappings.order_by("name"), "uploads": uploads_of(user).order_by("-id")}
    return render(request, "importing/import.html", context)


@never_cache
@login_required
def preview(request: HttpRequest, key: str) -> HttpResponse:
    user = member(request)
    upload = uploads_of(user).filter(key=key).first()
    if upload is None:
        answer = stored_answer(user, receipt_of(key))
        if not answer:
            messages.error(request, _("That upload is no longer kept. Choose the file again."))
        address = reverse("import-done", args=[answer["body"]["study"]]) if answer else reverse("import")
        return HttpResponseClientRedirect(address) if "HX-Request" in request.headers else redirect(address)
    context: dict[str, Any] = {"upload": upload}
    if request.method == "POST":
        try:
            return _act(request, upload)
        except Refused as refusal:
            context["refusal"] = refusal
    with suppress(Missing):
        context["job"] = find_job(user, request.GET["job"]) if "job" in request.GET else None
    writable = Study.objects.visible_to(user).filter(closed=False).exclude(role=Role.VIEWER)  # type: ignore[misc]
    context["studies"] = writable.order_by(
        Case(When(pk=upload.study_id, then=0), default=1), "-changed"
    ).values("id", "title")[:_MOST_STUDIES]
    with speaking(_method_of(upload)):
        context |= preview_context(upload) | cells_pane(upload, request.GET) | rows_pane(upload, request.GET)
        return render(request, "importing/import_preview.html", context)


@never_cache
@require_safe
@login_required
def view(request: HttpRequest, key: str) -> HttpResponse:
    """Another page of the file's cells, or of its rows."""
    upload = get_object_or_404(uploads_of(member(request)), key=key)
    pane, template = (rows_pane, "import_rows") if "first" in request.GET else (cells_pane, "import_cells")
    with speaking(_method_of(upload)):
        return render(request, f"importing/{template}.html", {"upload": upload} | pane(upload, request.GET))


def _method_of(upload: Upload) -> str | None:
    return ((upload.preview or {}).get("study") or {}).get("method")


def _study_in(request: HttpRequest) -> int | None:
    typed = request.POST.get("study", "")
    return int(typed) if typed.isascii() and typed.isdecimal() and len(typed) < 19 else None


def _act(request: HttpRequest, upload: Upload) -> HttpResponse:
    action = request.POST.get("action")
    if action == "discard":
        upload.delete()
        return redirect("home")
    choices = Choices()
    if action == "reset":
        Upload.objects.filter(pk=upload.id).update(mapping="")
    else:
        with refusing_unreadable():
            choices = choices_from(request.POST, Choices.from_json(upload.choices))
    study_id = _study_in(request) if "study" in request.POST else upload.study_id
    source = Source(upload.file_name, bytes(upload.content), choices, destination(member(request), study_id))
    Upload.objects.filter(pk=upload.id).update(study=study_id)
    if action == "import":
        return _run(request, upload, import_upload, source, tidy(request.POST.get("save_as", ""))[:100])
    return _run(request, upload, preview_upload, source, False)


def _run(request: HttpRequest, upload: Upload, task: Task, source: Source, option: Any) -> HttpResponse:
    user = member(request)
    if is_small(source.content):
        address = task(ignore_progress, source, user.id, upload.key, option).next_page
        # A correction leaves the panes on the pages that they show.
        shown = {name: request.POST[name] for name in ("at", "line", "first") if request.POST.get(name)}
        return redirect(f"{address}?{urlencode(shown)}" if shown and task is preview_upload else address)
    job = start_job(user, upload.file_name, task, source, user.id, upload.key, option)
    return redirect(reverse("import-preview", args=[upload.key], query={"job": job.key}))


@require_POST
@login_required
def forget_mapping(request: HttpRequest, mapping_id: int) -> HttpResponse:
    get_object_or_404(member(request).import_mappings, pk=mapping_id).delete()
    return redirect("import")


@require_safe
@in_study(Role.VIEWER)
def done(request: HttpRequest, study: Study) -> HttpResponse:
    """A banner there tells of any warnings."""
    return redirect(reverse("worksheet", args=[study.id], query=request.GET))


@require_safe
@in_study(Role.VIEWER)
def notes(request: HttpRequest, study: Study) -> HttpResponse:
    imports = []
    for record in ImportRecord.objects.filter(study=study).order_by("-id"):
        warnings = listed_warnings(record)
        waiting, cleared = (
            [each for each in warnings if bool(each["cleared"]) == wanted] for wanted in (False, True)
        )
        imports.append(
            {
                "record": record,
                "groups": grouped(waiting),
                "cleared": cleared,
                "ledger": ledger_lines(record.ledger),
            }
        )
    context = {"imports": imports, "may_write": has_role(study.role, Role.EDITOR) and not study.closed}
    return study_page(request, study, "importing/import_notes.html", context)


@require_POST
@in_study(Role.EDITOR)
def clear(request: HttpRequest, study: Study) -> HttpResponse:
    restored = request.POST.getlist("restore")
    try:
        ids = {each for value in restored or request.POST.getlist("warning") for each in value.split()}
        clear_warnings(member(request), study.id, ids or None, cleared=not restored)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect("import-notes", study.id)
