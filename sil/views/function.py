"""One function: its working page, and its data sheet."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from hazop.models import Study
from hazop.services.wording import criterion_labels
from hazop.views.access import in_study
from hazop.views.pages import study_page
from lopa.services import verdicts
from sil.methods.assessment import Json
from sil.methods.calibration import SCALED
from sil.models import SafetyFunction
from sil.services.analysis import sensitivity_of
from sil.services.data_sheet import DataSheet, data_sheet
from sil.views.registers import script_words
from sil.wording import sections
from sil.wording.sensitivity import distance, shift_sentence
from sil.wording.terms import avoidance_names, number, parameter_names

_TONES = {"pass": "good", "provisional": "warning", "fail": "danger"}


@in_study()
def page(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    sheet, names = _sheet(study, key), parameter_names()
    if sheet.calibration.currency:
        names["cost"] += f" ({sheet.calibration.currency})"
    context = _results(sheet) | {
        "parameters": names,
        "scaled": {name: names[name] for name in SCALED},
        "avoidance": avoidance_names(),
        "criteria": criterion_labels(),
    }
    config = script_words() | {"function": key}
    return study_page(
        request, study, "sil/function.html", context, loader="sil", config=config, tab="sil-functions"
    )


@in_study()
def results(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    """Every calculated part of the page at once, so that they never disagree."""
    return render(request, "sil/results.html", _results(_sheet(study, key)) | {"study": study})


@in_study()
def sheet_page(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    sheet = _sheet(study, key)
    *methods, verification, trace = sheet.sections
    context = _headline(sheet) | {"methods": methods, "others": [verification, trace]}
    return study_page(request, study, "sil/data_sheet.html", context, tab="sil-functions")


def _sheet(study: Study, key: str) -> DataSheet:
    return data_sheet(get_object_or_404(SafetyFunction, study=study, key=key))


def _headline(sheet: DataSheet) -> dict[str, Any]:
    figure, measure = sections.measure_of(sheet.result)
    return {
        "sheet": sheet,
        "pictures": sheet.pictures(),
        "tone": _TONES.get(sheet.result["verdict"], ""),
        "measure": measure,
        "figure": number(sheet.result[figure]),
        "target": number(sheet.result["target"]),
        "rrf": sheet.result["lopa"] and number(sheet.result["lopa"]["rrf"]),
    }


def _results(sheet: DataSheet) -> dict[str, Any]:
    def worded(shift: Json | None) -> dict[str, str] | None:
        if shift is None:
            return None
        text = shift_sentence(shift, sheet.calibration.currency)
        return {"text": text, "distance": distance(shift), "direction": shift["direction"]}

    context, found = _headline(sheet), sensitivity_of(sheet.function, sheet.calibration.scales)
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
