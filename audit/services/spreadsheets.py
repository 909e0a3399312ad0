"""The register of actions as a file. Whatever people typed stays text."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import Any

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from audit.models import Evidence
from hazop.form import Column, Form
from hazop.models import Study
from hazop.services.actions import Action
from hazop.services.own_columns import value_text
from hazop.spreadsheets.delimited import CSV_TYPE, csv_file
from hazop.spreadsheets.tables import table_of
from hazop.spreadsheets.workbook import WORKBOOK_TYPE, workbook_file

MEDIA_TYPES = {"xlsx": WORKBOOK_TYPE, "csv": CSV_TYPE}
_MILLIMETRES_A_LETTER = 2


def register_file(actions: Sequence[Action], file_format: str) -> HttpResponse:
    studies = Study.objects.only("title", "method", "form", "extra_columns").in_bulk(
        {each.record.study_id for each in actions}
    )
    forms = {study_id: study.current_form() for study_id, study in studies.items()}
    columns = _columns(next(iter(forms.values())) if len(forms) == 1 else None)
    own = {study_id: _own_columns(form, columns) for study_id, form in forms.items()}
    more = list(dict.fromkeys(heading for each in own.values() for heading in each))
    lines = _lines(actions, studies)
    for line, action in zip(lines, actions, strict=True):
        line += [_own_value(action, own[action.record.study_id].get(heading)) for heading in more]
    widths = {
        heading: letters * _MILLIMETRES_A_LETTER
        for heading, letters in (columns | dict.fromkeys(more, 16)).items()
    }
    table, language = table_of(widths, lines), get_language()
    if file_format == "xlsx":
        content = workbook_file([{"name": _("Recommendations"), "table": table}], language)
    else:
        content = csv_file(table, language)
    response = HttpResponse(content, MEDIA_TYPES[file_format])
    name = f"{_('Recommendations').lower()}.{file_format}"
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response


def _own_columns(form: Form, taken: Collection[str]) -> dict[str, Column]:
    """By heading. A heading cannot come twice."""
    columns: dict[str, Column] = {}
    for column in (each for each in form.own("recommendation") if not each.hidden):
        is_taken = column.label in taken or column.label in columns
        columns[f"{column.label} ({column.id})" if is_taken else column.label] = column
    return columns


def _own_value(action: Action, column: Column | None) -> Any:
    value: Any = column and action.record.extra.get(column.id)
    if column and column.type == "date" and column.fits(value):
        return date.fromisoformat(value)
    return value_text(value) if isinstance(value, bool) else value


def _columns(form: Form | None) -> dict[str, int]:
    """Headings and widths. The actions of one study go under its own names for the owner and the date."""
    names = {_("Owner"): form.label("owner"), _("Due date"): form.label("due")} if form else {}
    usual = {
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
    renamed = {names.get(heading, heading): width for heading, width in usual.items()}
    return renamed if len(renamed) == len(usual) else usual


def _lines(actions: Sequence[Action], studies: Mapping[int, Study]) -> list[list[Any]]:
    files = defaultdict(list)
    attached = Evidence.objects.filter(study__in=list(studies)).order_by("id")
    for recommendation_id, name in attached.values_list("recommendation", "name"):
        files[recommendation_id].append(name)
    return [
        [
            *(
                studies[record.study_id].title,
                record.label or record.number,
                record.text,
                action.priority_name,
                record.owner,
            ),
            *(record.due, _("yes") if action.overdue else "", record.get_status_display(), record.response),
            "\n".join(files[record.id]),
            *(record.closed_by, record.closed_on, record.verified_by, record.verified_on),
            ", ".join(row.number for row in action.rows),
        ]
        for action in actions
        for record in [action.record]
    ]
