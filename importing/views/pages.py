"""Choosing a file, correcting its preview, and reading an import's warnings later."""

from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect

from hazop.models import Role, Study
from hazop.services.errors import Invalid, Missing, Refused
from hazop.services.receipts import stored_answer
from hazop.views.access import in_study, member
from hazop.views.pages import study_page
from importing.models import ImportRecord, Upload
from importing.reading import Choices
from importing.reading.sheet import tidy
from importing.saving import Source
from importing.tasks import is_small
from importing.uploads import import_upload, preview_upload, receipt_of, source_of, stage, uploads_of
from importing.views.choices import choices_from, grouped, preview_context
from importing.wording import refusing_unreadable
from jobs.background import find_job, start_job
from jobs.tasks import Task, ignore_progress


@never_cache
@login_required
def start(request: HttpRequest) -> HttpResponse:
    user = member(request)
    if request.method == "POST":
        upload = None
        try:
            if "file" not in request.FILES:
                raise Invalid({"file": _("Choose a file to import.")})
            source = source_of(request.FILES.getlist("file")[0], Choices())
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
    return render(request, "importing/import_preview.html", context | preview_context(upload))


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
    source = Source(upload.file_name, bytes(upload.content), choices)
    if action == "import":
        return _run(request, upload, import_upload, source, tidy(request.POST.get("save_as", ""))[:100])
    return _run(request, upload, preview_upload, source, False)


def _run(request: HttpRequest, upload: Upload, task: Task, source: Source, option: Any) -> HttpResponse:
    user = member(request)
    if is_small(source.content):
        return redirect(task(ignore_progress, source, user.id, upload.key, option).next_page)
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
    if count := len(get_object_or_404(ImportRecord, study=study).warnings):
        link = ngettext("Read its %(count)d warning", "Read its %(count)d warnings", count) % {"count": count}
        notes_url = reverse("import-notes", args=[study.id])
        messages.warning(
            request, format_html('{} <a href="{}">{}</a>', _("The study was imported."), notes_url, link)
        )
    return redirect("worksheet", study.id)


@require_safe
@in_study(Role.VIEWER)
def notes(request: HttpRequest, study: Study) -> HttpResponse:
    record = get_object_or_404(ImportRecord, study=study)
    context = {"record": record, "warning_groups": grouped(record.warnings)}
    return study_page(request, study, "importing/import_notes.html", context)
