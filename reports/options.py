"""What a reader may choose about a report."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.conf import settings
from django.http import QueryDict
from django.utils.translation import get_language, gettext_lazy, pgettext_lazy
from django.utils.translation import gettext as _

from hazop.services.errors import Invalid, Missing

FORMATS = ("pdf", "docx", "xlsx", "csv", "json")
PAPERS = ("a4", "a3")
LANGUAGES = tuple(code for code, _name in settings.LANGUAGES)
# In the order in which they print.
SECTIONS = {
    "cover": gettext_lazy("Cover"),
    "contents": gettext_lazy("Contents"),
    "summary": gettext_lazy("Summary"),
    "scope": gettext_lazy("Scope and assumptions"),
    "team": gettext_lazy("Team and attendance"),
    "matrix": gettext_lazy("Risk matrix"),
    "nodes": gettext_lazy("Nodes"),
    "drawings": gettext_lazy("Marked drawings"),
    "worksheets": gettext_lazy("Worksheets"),
    "safeguards": gettext_lazy("Safeguards"),
    "furia": pgettext_lazy("section", "FURIA screening"),
    "lopa": gettext_lazy("LOPA sheets"),
    "human_error": gettext_lazy("Human error"),
    "event_trees": gettext_lazy("Event trees"),
    "sif": gettext_lazy("SIF data sheets"),
    "recommendations": gettext_lazy("Recommendations"),
    "methods": gettext_lazy("Methods"),
}
_LANGUAGE_OF = {"pt": "pt-br", "pt_br": "pt-br", "en-us": "en", "en-gb": "en"}


@dataclass(frozen=True)
class Options:
    """`language` is for building a document. The others are for rendering it."""

    language: str = "en"
    paper: str = "a4"
    sections: tuple[str, ...] = tuple(SECTIONS)
    logo: bool = True


def check_format(name: str) -> str:
    if name not in FORMATS:
        raise Missing(_("There is no such format. Use one of: %s.") % ", ".join(FORMATS))
    return name


def read_options(query: QueryDict) -> Options:
    """Sections may be repeated parameters, or one with commas. The language defaults to the request's."""
    language = (query.get("language") or get_language()).lower()
    language = _LANGUAGE_OF.get(language, language)
    paper = (query.get("paper") or "a4").lower()
    logo = (query.get("logo") or "true").lower()
    named = [name.strip() for each in query.getlist("sections") for name in each.split(",") if name.strip()]
    errors = {
        **_unknown("language", [language], LANGUAGES),
        **_unknown("paper", [paper], PAPERS),
        **_unknown("logo", [logo], ("true", "false")),
        **_unknown("sections", named, SECTIONS),
    }
    if "sections" in query and not named:
        errors["sections"] = _("Choose at least one section.")
    if errors:
        raise Invalid(errors)
    return Options(
        language, paper, tuple(each for each in SECTIONS if each in named or not named), logo == "true"
    )


def _unknown(name: str, values: Iterable[str], choices: Iterable[str]) -> dict[str, str]:
    message = _("“%(text)s” is not one of: %(choices)s.")
    wrong = [value for value in values if value not in choices]
    return {name: message % {"text": wrong[0][:80], "choices": ", ".join(choices)}} if wrong else {}


def format_labels() -> dict[str, str]:
    return {
        "pdf": _("PDF report"),
        "docx": _("Word report"),
        "xlsx": _("Excel workbook"),
        "csv": _("CSV worksheet"),
        "json": _("JSON archive"),
    }
