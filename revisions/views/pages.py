"""The revisions page, and what its forms do."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_safe

from hazop.models import Recommendation, Role, Study
from hazop.services.errors import Refused
from hazop.services.recommendations import accounts_of
from hazop.services.writer import writing
from hazop.views.access import in_study, member
from hazop.views.pages import study_page
from jobs.background import jobs_of
from jobs.models import Job
from jobs.process import run_task
from jobs.responses import attachment
from reports import issued
from reports.kinds import only
from reports.models import ReportSettings
from reports.options import format_labels, read_options
from revisions.models import Approval, Closure, Revalidation, Revision
from revisions.services.comparing import moments
from revisions.services.issuing import export_revision, start_issuing
from revisions.services.revalidation import check_revalidation, default_title, revalidate
from revisions.services.reviews import next_to_review, progress


@require_http_methods(["GET", "HEAD", "POST"])
@in_study(Role.VIEWER)
def revisions(request: HttpRequest, study: Study) -> HttpResponse:
    problems = {}
    if request.method == "POST":
        try:
            return _carry_out(request, study)
        except Refused as refusal:
            problems[request.POST.get("action", "")] = str(refusal)
    origin_id = (study.origin or {}).get("study", 0)
    found = Revision.objects.filter(study=study).select_related("signed_approval").order_by("-id")
    files = issued.files_by_source([study.id])
    context = {
        "revisions": [(each, files[study.id, each.reports]) for each in found],
        "job": jobs_of(member(request)).filter(study=study, key=request.GET.get("job", "")[:64]).first(),
        "language": only(ReportSettings, study).language,
        "accounts": accounts_of(study),
        "moments": list(moments(study).values()),
        "formats": format_labels(),
        "closures": Closure.objects.filter(study=study).order_by("-id"),
        "open_actions": Recommendation.objects.filter(
            study=study, status__in=Recommendation.UNFINISHED
        ).count(),
        "unreviewed": progress(study)["pending"] if study.origin else 0,
        "revalidation": Revalidation.objects.filter(study=study).first(),
        "origin": Study.objects.visible_to(member(request)).filter(pk=origin_id).first(),
        "copies": Study.objects.visible_to(member(request)).filter(origin__study=study.id).order_by("id"),
        "default_title": default_title(study),
        "typed": request.POST,
        "problems": problems,
    }
    return study_page(request, study, "revisions/revisions.html", context)


def _carry_out(request: HttpRequest, study: Study) -> HttpResponse:
    user, form = member(request), request.POST
    match form.get("action"):
        case "issue":
            values = {name: form.get(name) for name in ("label", "description", "approved_by")}
            job = start_issuing(user, study, values, with_numbers="freeze_numbers" in form)
            if job.state != Job.State.DONE:
                return redirect(f"{reverse('revisions', args=[study.id])}?job={job.key}")
        case "approve":
            with writing(user, study.id) as writer:
                writer.create(Approval, {"revision": form.get("revision")})
        case "revalidate":
            choices = check_revalidation(study, form.get("title"), form.get("revision"))
            return redirect("worksheet", run_task(revalidate, user.id, study.id, *choices).result["study"])
        case action:
            with writing(user, study.id) as writer:
                writer.create(Closure, {"action": action, "reason": form.get("reason")})
    return redirect("revisions", study.id)


@require_safe
@in_study(Role.VIEWER)
def export(request: HttpRequest, study: Study, revision_id: int, format_name: str) -> HttpResponse:
    revision = get_object_or_404(Revision, study=study, pk=revision_id)
    try:
        return attachment(export_revision(revision, format_name, read_options(request.GET)))
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect("revisions", study.id)


@require_safe
@in_study()
def review_progress(request: HttpRequest, study: Study) -> HttpResponse:
    return render(request, "revisions/progress.html", {"study": study})


@require_safe
@in_study()
def next_review(request: HttpRequest, study: Study) -> HttpResponse:
    row = next_to_review(study)
    if row is None:
        return redirect("worksheet", study.id)
    return redirect(reverse("go", args=[study.id, "row", row.id]) + "?column=review")
