"""One function: its working page, and its data sheet."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from hazop.models import Study
from hazop.services.wording import criterion_labels
from hazop.views.access import in_study
from lopa.services import verdicts
from sil.methods.assessment import Json
from sil.methods.calibration import SCALED
from sil.services.analysis import sensitivity_of
from sil.services.data_sheet import DataSheet
from sil.views.frame import function_page, headline, sheet_of
from sil.wording import sections
from sil.wording.names import avoidance_names, number, parameter_names
from sil.wording.sensitivity import distance, shift_sentence


@in_study()
def page(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    sheet, names = sheet_of(study, key), parameter_names()
    if sheet.calibration.currency:
        names["cost"] += f" ({sheet.calibration.currency})"
    context = _results(sheet) | {
        "parameters": names,
        "scaled": {name: names[name] for name in SCALED},
        "avoidance": avoidance_names(),
        "criteria": criterion_labels(),
    }
    return function_page(request, sheet, "sil/function.html", context, "sil_design")


@in_study()
def results(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    """Every calculated part of the page at once, so that they never disagree."""
    return render(request, "sil/results.html", _results(sheet_of(study, key)))


@in_study()
def sheet_page(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    sheet = sheet_of(study, key)
    *methods, verification, trace = sheet.sections
    context = {"methods": methods, "others": [verification, trace], "pictures": sheet.pictures()}
    return function_page(request, sheet, "sil/data_sheet.html", context)


def _results(sheet: DataSheet) -> dict[str, Any]:
    def worded(shift: Json | None) -> dict[str, str] | None:
        if shift is None:
            return None
        text = shift_sentence(shift, sheet.calibration.currency)
        return {"text": text, "distance": distance(shift), "direction": shift["direction"]}

    context = headline(sheet) | {"pictures": sheet.pictures()}
    found = sensitivity_of(sheet.function, sheet.calibration.scales)
    trace = sections.trace(sheet.result, sheet.uses)
    return context | {
        "alone": [
            (parameter_names()[each["parameter"]], [worded(each["nearest_up"]), worded(each["nearest_down"])])
            for each in found["by_parameter"]
        ],
        "ranked": [worded(each) for each in found["ranked"]],
        "steps": [svg for name, svg in context["pictures"].items() if name.startswith("step_")],
        "trace": trace,
        "traced": [
            (use, texts, number(result.get("initiating_frequency")), verdicts.worded(result))
            if (result := use.scenario and use.scenario.result)
            else (use, texts, "", None)
            for use, texts in zip(sheet.uses, trace.rows, strict=True)
        ],
    }
