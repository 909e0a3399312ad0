import hashlib
import logging
import time
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponsePermanentRedirect, JsonResponse
from django.middleware.common import CommonMiddleware
from django.utils.translation import gettext as _

from accounts.rates import RequestCounter
from hazop.services.errors import Unavailable, is_outage

Handler = Callable[[HttpRequest], HttpResponse]

# Style attributes carry the colours of each study's matrix. Nothing inline may run.
_POLICY = (
    "default-src 'self'; style-src-attr 'unsafe-inline'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; frame-ancestors 'none'"
)

logger = logging.getLogger(__name__)


def content_security_policy(get_response: Handler) -> Handler:
    # Browsers hold a form's redirects to this rule too, and a provider may redirect to any host.
    policy = _POLICY if settings.SINGLE_SIGN_ON else f"{_POLICY}; form-action 'self'"

    def add_policy(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", policy)
        return response

    return add_policy


class _RedirectKeepingTheMethod(HttpResponsePermanentRedirect):
    status_code = 308


class AppendSlash(CommonMiddleware):
    """After a 301, clients send a write again as a GET, which succeeds and saves nothing."""

    response_redirect_class = _RedirectKeepingTheMethod


class DatabaseOutage:
    """A full disk or a restarting database is a 503, on which a page keeps its edits and tries again."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return answer_outage(request, error)


def answer_outage(request: HttpRequest, error: BaseException) -> HttpResponse | None:
    if not is_outage(error):
        return None
    logger.error("The database or the disk failed on %s %s: %s", request.method, request.path, error)
    return _try_later(request, 503, str(Unavailable(error)), seconds=2)


class RateLimit:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response
        self.counter = RequestCounter(settings.REQUESTS_A_MINUTE)

    def __call__(self, request: HttpRequest) -> HttpResponse:
        token = request.META.get("HTTP_AUTHORIZATION", "").split()[-1:]
        session = request.COOKIES.get(settings.SESSION_COOKIE_NAME)
        caller = "".join(token) or session or request.META.get("REMOTE_ADDR", "")
        if self.counter.admits(hashlib.sha256(caller.encode(errors="replace")).hexdigest()):
            return self.get_response(request)
        message = _("Too many requests: the limit is %d a minute.") % settings.REQUESTS_A_MINUTE
        return _try_later(request, 429, message, seconds=60 - int(time.time()) % 60)


def _try_later(request: HttpRequest, status: int, message: str, seconds: int) -> HttpResponse:
    """With no template, since a page's header needs the database."""
    headers = {"Retry-After": str(seconds)}
    if "text/html" in request.headers.get("Accept", "") and not request.path.startswith("/api/"):
        return HttpResponse(message, "text/plain; charset=utf-8", status, headers=headers)
    return JsonResponse({"detail": message}, status=status, headers=headers)
