"""A form that is sent twice, by a double click or a reload, is carried out once.

Django masks the CSRF token afresh for each page that it draws. So the same token with the same values is
the same form again, and no form needs a field of its own for this.
"""

import hashlib
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.core.cache import cache
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.middleware.csrf import CSRF_TOKEN_LENGTH
from django.utils.crypto import salted_hmac
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

# What these do is in their answer's cookies, and doing it again does no harm.
_REPEATABLE = {"account_login", "account_logout", "set_language", "openid_connect_login"}
_WORKING, _SHOWN = "working", "shown"
_LONGEST_WORK_SECONDS = 600
_WAIT_SECONDS = 30
# Nobody can reload a redirect. Later on, the same form is someone who went back to send it again.
_REDIRECT_KEPT_SECONDS = 60
_PAGE_KEPT_SECONDS = 7 * 24 * 3600


class FormsApplyOnce:
    """After the CSRF check. htmx's requests cannot be reloaded, and core/once.js sees to the rest."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        if name := getattr(request, "claimed_form", None):
            # On a full disk the claim runs out by itself.
            with suppress(DatabaseError):
                _keep_outcome(name, response)
        return response

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        if not _is_form(request):
            return None
        name, deadline = _name_of(request), time.monotonic() + _WAIT_SECONDS
        failures = 0
        while not cache.add(name, _WORKING, _LONGEST_WORK_SECONDS):
            outcome = cache.get(name)
            failures += outcome is None
            if failures > 1:
                # The database takes no writes, which the view will find out and say.
                return None
            if outcome not in (None, _WORKING) or time.monotonic() > deadline:
                return _answer_again(request, outcome or _WORKING)
            time.sleep(0.1)
        vars(request)["claimed_form"] = name
        return None


def _is_form(request: HttpRequest) -> bool:
    return (
        request.method == "POST"
        and "HX-Request" not in request.headers
        and not request.path.startswith("/api/")
        and request.resolver_match is not None
        and request.resolver_match.url_name not in _REPEATABLE
        and len(request.POST.get("csrfmiddlewaretoken", "")) == CSRF_TOKEN_LENGTH
    )


def _name_of(request: HttpRequest) -> str:
    """Keyed, since the values may hold a password."""
    files = hashlib.sha256()
    for _field, uploads in sorted(request.FILES.lists()):
        for upload in uploads:
            for chunk in upload.chunks():
                files.update(chunk)
            upload.seek(0)
    sent = ascii([request.get_full_path(), sorted(request.POST.lists()), files.hexdigest()])
    return "form:" + salted_hmac("form", sent, algorithm="sha256").hexdigest()


def _keep_outcome(name: str, response: HttpResponse) -> None:
    """Never the page itself, which may show a secret."""
    if response.status_code >= 400 or response.has_header("Content-Disposition"):
        cache.delete(name)
    elif response.has_header("Location"):
        cache.set(name, response["Location"], _REDIRECT_KEPT_SECONDS)
    else:
        cache.set(name, _SHOWN, _PAGE_KEPT_SECONDS)


def _answer_again(request: HttpRequest, outcome: str) -> HttpResponse:
    if outcome not in (_WORKING, _SHOWN):
        return HttpResponseRedirect(outcome)
    messages.info(request, _("This form had already been sent, so it was not carried out again."))
    origin = request.headers.get("Referer", "")
    return HttpResponseRedirect(
        origin if url_has_allowed_host_and_scheme(origin, request.get_host()) else "/"
    )
