"""What a reader may choose about a report."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.http import QueryDict
from django.utils.translation import get_language, gettext_lazy, pgettext_lazy
from django.utils.translation import gettext as _

from hazop.services.errors import Invalid, Missing

FORMATS = ("pdf", "docx", "xlsx", "csv", "json", "opha")
# These hold the study's records, and not a report of them.
ARCHIVES = ("json", "opha")
PAPERS = ("a4", "a3", "letter", "tabloid")
LANGUAGES = tuple(code for code, _name in settings.LANGUAGES)
REPORT = "report"
# In the order in which they print, until a study gives its own.
SECTIONS = {
    "cover": gettext_lazy("Cover"),
    "control": gettext_lazy("Document control"),
    "contents": gettext_lazy("Contents"),
    "overview": gettext_lazy("Key findings"),
    "text": gettext_lazy("Own sections"),
    "summary": gettext_lazy("Summary"),
    "scope": gettext_lazy("Scope and assumptions"),
    "team": gettext_lazy("Team and attendance"),
    "matrix": gettext_lazy("Risk matrix"),
    "nodes": gettext_lazy("Nodes"),
    "drawings": gettext_lazy("Marked drawings"),
    "worksheets": gettext_lazy("Worksheets"),
    "completeness": gettext_lazy("Completeness"),
    "checklists": gettext_lazy("Checklists"),
    "incidents": gettext_lazy("Previous incidents"),
    "safeguards": gettext_lazy("Safeguards"),
    "furia": pgettext_lazy("section", "FURIA screening"),
    "lopa": gettext_lazy("LOPA sheets"),
    "human_error": gettext_lazy("Human error"),
    "event_trees": gettext_lazy("Event trees"),
    "sif": gettext_lazy("SIF data sheets"),
    "recommendations": gettext_lazy("Recommendations"),
    "references": gettext_lazy("Reference documents"),
    "abbreviations": gettext_lazy("Abbreviations"),
    "methods": gettext_lazy("Methods"),
    "responses": gettext_lazy("Action response sheets"),
    "attachments": gettext_lazy("Attached PDFs"),
}
FRONT = ("cover", "control", "contents")
# "text" and "attachments" each stand for several sections, which have their own places.
MOVABLE = tuple(name for name in SECTIONS if name not in (*FRONT, "text", "attachments"))
END = "end"
# Stands for a class, in an extract.
UNRATED = "unrated"
_LANGUAGE_OF = {"pt": "pt-br", "pt_br": "pt-br", "en-us": "en", "en-gb": "en"}


@dataclass(frozen=True)
class Extract:
    """What to print. An empty part means all of it."""

    nodes: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    recommendations: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return any(vars(self).values())


@dataclass(frozen=True)
class Options:
    """`language`, `document` and `extract` are for building a document. The others are for rendering it.

    A blank paper is that of the study's settings, or of its Word template, or else A4.
    """

    language: str = "en"
    paper: str = ""
    sections: tuple[str, ...] = tuple(SECTIONS)
    logo: bool = True
    worksheet_paper: str = ""
    template: bool = True
    document: str = REPORT
    extract: Extract = Extract()
    # The id of the user who asked. Without one, the report is for every member of the study.
    reader: int | None = None


def is_whole(sections: Collection[str]) -> bool:
    """No sections were named, so the study's settings decide."""
    return set(sections) >= set(SECTIONS)


def check_format(name: str) -> str:
    if name not in FORMATS:
        raise Missing(_("There is no such format. Use one of: %s.") % ", ".join(FORMATS))
    return name


def read_options(query: QueryDict, language: str = "") -> Options:
    """A list may be repeated parameters, or one with commas. The language defaults to the request's."""

    def one(name: str, default: str = "") -> str:
        return (query.get(name) or default).lower()

    def many(name: str) -> tuple[str, ...]:
        return tuple(filter(None, (part.strip() for each in query.getlist(name) for part in each.split(","))))

    language = one("language", language or get_language())
    language, named = _LANGUAGE_OF.get(language, language), many("sections")
    errors = {
        "language": not_one_of([language], LANGUAGES),
        **{name: not_one_of([one(name, "a4")], PAPERS) for name in ("paper", "worksheet_paper")},
        **{name: not_one_of([one(name, "true")], ("true", "false")) for name in ("logo", "template")},
        "sections": not_one_of(named, SECTIONS),
    }
    if "sections" in query and not named:
        errors["sections"] = _("Choose at least one section.")
    for name in ("nodes", "classes", "columns"):
        if name in query and not many(name):
            errors[name] = _("Choose at least one.")
    if any(errors.values()):
        raise Invalid({name: message for name, message in errors.items() if message})
    return Options(
        language=language,
        paper=one("paper"),
        sections=tuple(each for each in SECTIONS if each in named or not named),
        logo=one("logo") != "false",
        worksheet_paper=one("worksheet_paper"),
        template=one("template") != "false",
        document=one("document", REPORT),
        extract=Extract(*map(many, ("nodes", "classes", "columns", "recommendations"))),
    )


def not_one_of(values: Iterable[Any], choices: Collection[str]) -> str:
    """The message for the first that is not, or ""."""
    wrong = [str(value) for value in values if not isinstance(value, str) or value not in choices]
    message = _("“%(text)s” is not one of: %(choices)s.")
    return message % {"text": wrong[0][:80], "choices": ", ".join(choices)[:600]} if wrong else ""


def format_labels() -> dict[str, str]:
    return {
        "pdf": _("PDF report"),
        "docx": _("Word report"),
        "xlsx": _("Excel workbook"),
        "csv": _("CSV worksheet"),
        "json": _("JSON archive"),
        "opha": _("Open-PHA study"),
    }
