"""The messages of the pages' scripts, in a language and in a method's words."""

from functools import cache
from pathlib import Path
from typing import Any

import polib
from django.conf import settings
from django.utils.translation import get_language
from django.views.i18n import JavaScriptCatalog

from hazop.study_methods import METHODS
from hazop.study_methods.rewording import reworded


class Messages(JavaScriptCatalog):
    def get_catalog(self) -> dict[str, Any]:
        catalogue: dict[str, Any] = super().get_catalog()
        method, language = self.request.GET.get("method"), get_language()
        if method not in METHODS:
            return catalogue
        for source, english in _in_english().items():
            text = catalogue.get(source, english)
            forms = text if isinstance(text, list) else [text]
            own = [reworded(method, language, source, form) for form in forms]
            if own != forms:
                catalogue[source] = own if isinstance(text, list) else own[0]
        return catalogue


@cache
def _in_english() -> dict[str, str | list[str]]:
    """English has no catalogue, but any other lists every message."""
    compiled = next(Path(settings.LOCALE_PATHS[0]).glob("*/LC_MESSAGES/djangojs.mo"))
    return {
        entry.msgid: [entry.msgid, entry.msgid_plural] if entry.msgid_plural else entry.msgid
        for entry in polib.mofile(str(compiled))
        if not entry.msgctxt
    }
