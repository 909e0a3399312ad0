"""The worksheet's scripts as one file. With DEBUG, pages load the modules as they are."""

import logging
from functools import cache
from pathlib import Path

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.templatetags.static import static
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from hazop.extensions import WORKSHEET_EXTENSIONS
from hazop.methods.joining import Unjoinable, join

WORKSHEET = "js/worksheet/page.js"


def address_of(entry: str) -> str:
    return static(entry if settings.DEBUG or script(entry) is None else f"joined/{entry}")


@cache
def script(entry: str) -> str | None:
    along = [each.module for each in WORKSHEET_EXTENSIONS] if entry == WORKSHEET else []
    try:
        return join(entry, lambda path: _modules()[path].read_text(encoding="utf-8"), along)
    except Unjoinable as error:
        logging.getLogger(__name__).warning("The scripts load one by one, which is slower. %s", error)
        return None


@cache
def _modules() -> dict[str, Path]:
    root = Path(settings.STATICFILES_DIRS[0])
    return {path.relative_to(root).as_posix(): path for path in root.glob("js/**/*.js")}


@require_safe
@gzip_page
def joined(request: HttpRequest, version: str, entry: str) -> HttpResponse:
    if entry not in _modules() or (text := script(entry)) is None:
        raise Http404
    is_current = request.path == static(f"joined/{entry}")
    kept = f"public, max-age={settings.WHITENOISE_MAX_AGE}" if is_current else "no-store"
    return HttpResponse(text, "text/javascript; charset=utf-8", headers={"Cache-Control": kept})
