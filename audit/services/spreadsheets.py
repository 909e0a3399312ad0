"""The register of actions as a file. Whatever people typed stays text."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from audit.models import Evidence
from hazop.models import Study
from hazop.services.actions import Action
from hazop.spreadsheets.delimited import CSV_TYPE, csv_file
from hazop.spreadsheets.tables import table_of
from hazop.spreadsheets.workbook import WORKBOOK_TYPE, workbook_file

MEDIA_TYPES = {"xlsx": WORKBOOK_TYPE, "csv": CSV_TYPE}
_MILLIMETRES_A_LETTER = 2


def register_file(actions: Sequence[Action], file_format: str) -> HttpResponse:
    widths = {heading: letters * _MILLIMETRES_A_LETTER for heading, letters in _columns().items()}
    table, language = table_of(widths, _lines(actions)), get_language()
    if file_format == "xlsx":
        content = workbook_file([{"name": _("Recommendations"), "table": table}], language)
    else:
        content = csv_file(table, language)
    response = HttpResponse(content, MEDIA_TYPES[file_format])
    name = f"{_('Recommendations').lower()}.{file_format}"
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response


def _columns() -> dict[str, int]:
    """Headings and widths."""
    return {
        _("Study"): 22,
        _("No."): 6,
        _("Recommendation"): 55,
        _("Priority"): 12,
        _("Owner"): 20,
        _("Due date"): 12,
        _("Overdue"): 10,
        _("Status"): 14,
        _("Response"): 45,
        _("Evidence"): 25,
        _("Closed by"): 14,
        _("Closed on"): 12,
        _("Verified by"): 14,
        _("Verified on"): 12,
        _("Rows"): 18,
    }


def _lines(actions: Sequence[Action]) -> list[list[Any]]:
    study_ids = {action.record.study_id for action in actions}
    titles = dict(Study.objects.filter(pk__in=study_ids).values_list("id", "title"))
    files = defaultdict(list)
    attached = Evidence.objects.filter(study__in=study_ids).order_by("id")
    for recommendation_id, name in attached.values_list("recommendation", "name"):
        files[recommendation_id].append(name)
    return [
        [
            *(titles[record.study_id], record.number, record.text, action.priority_name, record.owner),
            *(record.due, _("yes") if action.overdue else "", record.get_status_display(), record.response),
            "\n".join(files[record.id]),
            *(record.closed_by, record.closed_on, record.verified_by, record.verified_on),
            ", ".join(row.number for row in action.rows),
        ]
        for action in actions
        for record in [action.record]
    ]
