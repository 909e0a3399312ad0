"""From a document to a file. Nothing here reads the database."""

import re
from collections.abc import Callable
from importlib import import_module

from django.utils.translation import gettext as _

from hazop.methods.languages import LANGUAGES, language_of
from hazop.services.errors import Refused
from jobs.tasks import File, Progress, ignore_progress
from reports.checking import check_document
from reports.document import FORMAT, VERSION, Document
from reports.options import Options
from reports.rendering import layout

# Each module is imported when it is needed: the libraries behind them are slow to load.
_RENDERERS = {"pdf": "pdf", "docx": "word", "xlsx": "excel", "csv": "delimited"}
CONTENT_TYPES = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "opha": "application/json",
}


def render(
    document: Document, format_name: str, options: Options, progress: Progress = ignore_progress
) -> File:
    """For a stored document. It is checked, since it may have come from elsewhere."""
    if document.get("format") != FORMAT or document["version"] > VERSION:
        raise Refused(_("This report was made by a newer Guideword. Upgrade to read it."))
    check_document(document)
    return write_file(document, format_name, options, progress)


def write_file(document: Document, format_name: str, options: Options, progress: Progress) -> File:
    module = import_module(f"{__name__}.{_RENDERERS[format_name]}")
    write: Callable[[Document, Options, Progress], bytes] = module.write
    label = document["revision"]["label"] if document["revision"] else ""
    language = language_of(document["language"])
    remarks = [layout.word(document, "extract").lower()] * layout.is_extract(document, options)
    remarks += [language.spelling] * (language != LANGUAGES[0])
    name = file_name(document["title"], format_name, label, document.get("suffix", ""), ", ".join(remarks))
    return File(name, CONTENT_TYPES[format_name], write(document, options, progress))


def file_name(title: str, extension: str, revision: str = "", suffix: str = "", remark: str = "") -> str:
    """Safe on any system, and still the study's own words."""
    stem, more, label = (
        " ".join(re.sub(r"[^\w()&+,-]", " ", text).split()) for text in (title, suffix, revision)
    )
    name = " - ".join(filter(None, (stem[:80].strip() or "study", more[:60].strip(), label[:20].strip())))
    return f"{name} ({remark}).{extension}" if remark else f"{name}.{extension}"
