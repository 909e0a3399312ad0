"""From a document to a file. Nothing here reads the database."""

import re
from collections.abc import Callable
from importlib import import_module

from django.utils.translation import gettext as _

from hazop.services.errors import Refused
from jobs.tasks import File, Progress, ignore_progress
from reports.checking import check_document
from reports.document import FORMAT, VERSION, Document
from reports.options import Options

# Each module is imported when it is needed: the libraries behind them are slow to load.
_RENDERERS = {"pdf": "pdf", "docx": "word", "xlsx": "excel", "csv": "delimited"}
CONTENT_TYPES = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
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
    name = file_name(document["title"], format_name, label)
    return File(name, CONTENT_TYPES[format_name], write(document, options, progress))


def file_name(title: str, extension: str, revision: str = "") -> str:
    """Safe on any system, and still the study's own words."""
    stem, label = (" ".join(re.sub(r"[^\w()&+,-]", " ", text).split()) for text in (title, revision))
    return f"{stem[:80].strip() or 'study'}{f' - {label[:20]}' if label else ''}.{extension}"
