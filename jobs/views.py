"""Following a job from a page."""

from collections.abc import Callable
from functools import wraps

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect

from hazop.services.errors import Missing
from hazop.views.access import ask_to_sign_in, signed_in_user
from jobs.background import cancel, file_of, find_job
from jobs.models import Job
from jobs.responses import attachment


def _own_job(view: Callable[[HttpRequest, Job], HttpResponse]) -> Callable[..., HttpResponse]:
    @never_cache
    @wraps(view)
    def checked(request: HttpRequest, key: str) -> HttpResponse:
        user = signed_in_user(request)
        if user is None:
            return ask_to_sign_in(request)
        try:
            return view(request, find_job(user, key))
        except Missing:
            raise Http404 from None

    return checked


@require_safe
@_own_job
def progress(request: HttpRequest, job: Job) -> HttpResponse:
    if job.next_page:
        return HttpResponseClientRedirect(job.next_page)
    return render(request, "jobs/job.html", {"job": job})


@require_safe
@_own_job
def download(request: HttpRequest, job: Job) -> HttpResponse:
    return attachment(file_of(job))


@require_POST
@_own_job
def dismiss(request: HttpRequest, job: Job) -> HttpResponse:
    cancel(job)
    return HttpResponse()
