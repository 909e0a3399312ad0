import sys

from django.conf import settings
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views import defaults

from guideword.middleware import answer_outage


def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse({"status": "the database cannot be reached"}, status=503)
    return JsonResponse({"status": "ok"})


def offline_worker(request: HttpRequest) -> HttpResponse:
    """Not under /static/, since a service worker sees only the addresses below its own."""
    script = (settings.RESOURCES / "static/js/offline-worker.js").read_bytes()
    return HttpResponse(script, "text/javascript", headers={"Cache-Control": "no-cache"})


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return render(request, "403.html", {"expired": True}, status=403)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _for_api(request, 400, _("The request is malformed.")) or defaults.bad_request(request, exception)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = _("There is no such route. Each one ends with a slash.")
    return _for_api(request, 404, message) or defaults.page_not_found(request, exception)


def server_error(request: HttpRequest) -> HttpResponse:
    # Middleware fails past DatabaseOutage, as when the CSRF check spools an upload to a full disk.
    if (error := sys.exception()) and (outage := answer_outage(request, error)):
        return outage
    return _for_api(request, 500, _("The server failed. Its log says why.")) or defaults.server_error(request)


def _for_api(request: HttpRequest, status: int, message: str) -> HttpResponse | None:
    """A client of the API gets JSON, even where no view was reached."""
    return JsonResponse({"detail": message}, status=status) if request.path.startswith("/api/") else None
