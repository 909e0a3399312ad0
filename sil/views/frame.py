"""What the pages of one function share."""

from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from hazop.models import Role, Study, has_role
from hazop.views.pages import study_page
from sil.models import SafetyFunction
from sil.services.data_sheet import DataSheet, data_sheet
from sil.views.registers import script_words
from sil.wording import sections
from sil.wording.names import number

TONES = {"pass": "good", "provisional": "warning", "fail": "danger"}


def sheet_of(study: Study, key: str) -> DataSheet:
    sheet = data_sheet(get_object_or_404(SafetyFunction, study=study, key=key))
    sheet.function.study = study
    return sheet


def headline(sheet: DataSheet) -> dict[str, Any]:
    figure, measure = sections.measure_of(sheet.result)
    study = sheet.function.study
    return {
        "sheet": sheet,
        "study": study,
        "tone": TONES.get(sheet.result["verdict"], ""),
        "may_settle": has_role(study.role, Role.EDITOR) and not study.closed,
        "first_shortfall": int(bool(sheet.result.get("moved"))),
        "measure": measure,
        "figure": number(sheet.result[figure]),
        "target": number(sheet.result["target"]),
        "rrf": sheet.result["lopa"] and number(sheet.result["lopa"]["rrf"]),
    }


def function_page(
    request: HttpRequest,
    sheet: DataSheet,
    template: str,
    context: Mapping[str, Any],
    loader: str = "sil_function",
) -> HttpResponse:
    function = sheet.function
    pages = {
        "sil-function": _("Design"),
        "sil-options": _("Options"),
        "sil-srs": _("SRS"),
        "sil-data-sheet": _("Data sheet"),
    }
    return study_page(
        request,
        function.study,
        template,
        headline(sheet) | {"function_pages": pages} | dict(context),
        loader=loader,
        parameters={"function": function.key},
        config=script_words() | {"function": function.key},
        tab="sil-functions",
    )
