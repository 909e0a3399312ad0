"""The register of actions as a file. Whatever people typed stays text."""

import csv
import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from io import BytesIO, StringIO
from typing import Any

from django.http import HttpResponse
from django.utils.formats import get_format
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from xlsxwriter import Workbook

from audit.models import Evidence
from hazop.models import Study
from hazop.services.actions import Action

MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
}
_READ_AS_FORMULA = re.compile(r"['\s]*[=+@-]")
_LONGEST_CELL = 32_767
_FIRST_EXCEL_DATE = date(1900, 3, 1)


def register_file(actions: Sequence[Action], file_format: str) -> HttpResponse:
    write = _workbook if file_format == "xlsx" else _delimited
    response = HttpResponse(write(_lines(actions)), MEDIA_TYPES[file_format])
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


def _delimited(lines: list[list[Any]]) -> bytes:
    """Where the decimal mark is a comma, Excel expects semicolons."""
    text = StringIO()
    writer = csv.writer(
        text, delimiter=";" if get_format("DECIMAL_SEPARATOR") == "," else ",", quoting=csv.QUOTE_ALL
    )
    writer.writerow(_columns())
    for line in lines:
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and _READ_AS_FORMULA.match(cell) else cell for cell in line
        )
    return text.getvalue().encode("utf-8-sig")


def _workbook(lines: list[list[Any]]) -> bytes:
    content, columns = BytesIO(), _columns()
    with Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet(_("Recommendations"))
        heading = book.add_format({"bold": True, "bg_color": "#e8ecf1", "bottom": 1})
        text = book.add_format({"text_wrap": True, "valign": "top", "num_format": "@"})
        day = book.add_format({"num_format": "yyyy-mm-dd", "valign": "top", "align": "left"})
        number = book.add_format({"valign": "top", "align": "left"})
        for index, (title, width) in enumerate(columns.items()):
            sheet.set_column(index, index, width)
            sheet.write_string(0, index, title, heading)
        for row, line in enumerate(lines, start=1):
            for index, cell in enumerate(line):
                if isinstance(cell, date) and cell >= _FIRST_EXCEL_DATE:
                    sheet.write_datetime(row, index, cell, day)
                elif isinstance(cell, int):
                    sheet.write_number(row, index, cell, number)
                elif cell:
                    _write_text(sheet, row, index, str(cell)[:_LONGEST_CELL], text)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(lines), len(columns) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
    return content.getvalue()


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    # XlsxWriter takes a text of this shape for its own markup, and writes it unescaped.
    looks_like_markup = text.startswith("<r>") and text.endswith("</r>")
    sheet.write_string(row, column, f" {text}" if looks_like_markup else text, style)
